/** The frame of the page, and the choice of a question. Each question keeps its own tables and settings. */

import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Service } from "../engine/client";
import type { Planner } from "../engine/protocol";
import { BLANK, type Question } from "../question/question";
import { introduction } from "./introductions";
import { Workspace } from "./Workspace";

export function App({ services }: { services: Service[] }): JSX.Element {
  const [hash, setHash] = useState(location.hash);
  const [questions, setQuestions] = useState<Record<string, Question>>({});
  const planners = services.map(({ planner }) => planner);
  const { planner, engine } = services.find(({ planner }) => hash === `#${planner.name}`) ?? {};
  useLayoutEffect(() => {
    window.onhashchange = () => setHash(location.hash);
    // A file that is dropped beside its place must not replace the page.
    window.ondragover = window.ondrop = (event) =>
      void (event.dataTransfer?.types.includes("Files") && event.preventDefault());
  }, []);
  useLayoutEffect(() => {
    document.title = planner ? `${introduction(planner).title}: leastcost` : "leastcost";
    document.querySelector("h1")?.focus();
  }, [planner]);

  return (
    <>
      <header class="bar">
        <a class="brand" href="#start">
          <Icon path="M4 6c3 9 5 12 8 12s5-3 8-12M12 17.5v1" />
          leastcost
        </a>
        {planner && (
          <nav aria-label="Questions">
            {planners.map((each) => (
              <a key={each.name} href={`#${each.name}`} aria-current={each === planner ? "page" : undefined}>
                {introduction(each).title}
              </a>
            ))}
          </nav>
        )}
        <p class="private">
          <Icon path="M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3" />
          Your data stays on this device
        </p>
      </header>
      {planner && engine ? (
        <Workspace
          key={planner.name}
          engine={engine}
          planner={planner}
          question={questions[planner.name] ?? BLANK}
          change={(how) => setQuestions((all) => ({ ...all, [planner.name]: how(all[planner.name] ?? BLANK) }))}
        />
      ) : (
        <Start planners={planners} />
      )}
    </>
  );
}

function Start({ planners }: { planners: Planner[] }): JSX.Element {
  return (
    <main class="start">
      <h1 tabIndex={-1}>The cheapest plan, proven, from the spreadsheet that you already have</h1>
      <p>Choose a question. All the work is done in this page, which cannot send anything anywhere.</p>
      <ul>
        {planners.map((planner) => {
          const { title, pitch, icon } = introduction(planner);
          return (
            <li key={planner.name}>
              <a class="card" href={`#${planner.name}`}>
                <span class="kind">
                  <Icon path={icon} />
                  {title}
                </span>
                <strong>{planner.about}</strong>
                <span class="soft">{pitch}</span>
              </a>
            </li>
          );
        })}
      </ul>
    </main>
  );
}

function Icon({ path }: { path: string }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={path} />
    </svg>
  );
}
