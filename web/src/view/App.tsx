/** The frame of the page. Each question keeps its own tables, settings and search. */

import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Desk } from "../session/desk";
import { Icon } from "./Icon";
import { introduction } from "./introductions";
import { Start } from "./Start";
import { useArrivals } from "./useArrivals";
import { Workspace } from "./Workspace";

export function App({ desk }: { desk: Desk }): JSX.Element {
  const [, setDrawings] = useState(0);
  const { shown, sessions } = desk;
  const isFileOver = useArrivals(desk);
  useLayoutEffect(() => {
    desk.onChange = () => setDrawings((count) => count + 1);
    window.onhashchange = () => desk.show(location.hash.slice(1));
    window.onbeforeunload = (event) => {
      if (desk.hasUnsavedWork) event.preventDefault();
    };
  }, []);
  useLayoutEffect(() => {
    // A study turns to its own question.
    if (shown) location.hash = shown.planner.name;
    document.title = shown ? `${introduction(shown.planner).title}: leastcost` : "leastcost";
    document.querySelector("h1")?.focus();
  }, [shown]);

  return (
    <>
      <header class="bar">
        <a class="brand" href="#start">
          <Icon path="M4 6c3 9 5 12 8 12s5-3 8-12M12 17.5v1" />
          leastcost
        </a>
        {shown && (
          <nav aria-label="Questions">
            {sessions.map(({ planner }) => (
              <a
                key={planner.name}
                href={`#${planner.name}`}
                aria-current={planner === shown.planner ? "page" : undefined}
              >
                {introduction(planner).title}
              </a>
            ))}
          </nav>
        )}
        <p class="private">
          <Icon path="M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3" />
          Nothing is sent or stored
        </p>
      </header>
      {shown ? <Workspace key={shown.planner.name} desk={desk} session={shown} /> : <Start desk={desk} />}
      {isFileOver && <div class="over" />}
    </>
  );
}
