/** The first screen: the choice of a question, or of a study. */

import type { JSX } from "preact";
import { listed } from "../question/question";
import type { Desk } from "../session/desk";
import { OpenStudy } from "./Chooser";
import { Icon } from "./Icon";
import { introduction } from "./introductions";
import { Refusal } from "./Notices";

export function Start({ desk }: { desk: Desk }): JSX.Element {
  const { held, sessions } = desk;
  return (
    <main class="start">
      <h1 tabIndex={-1}>The cheapest plan, proven, from the spreadsheet that you already have</h1>
      <p>Choose a question. All the work is done in this page, which cannot send anything anywhere.</p>
      <Refusal desk={desk} />
      <div class="notice" role="status">
        {held.length > 0 && (
          <div class="card buttons">
            <p>
              Which question {held.length > 1 ? "are" : "is"} <b>{listed(held.map(({ name }) => name))}</b> for? Choose
              it below, or open a study.
            </p>
            <button type="button" class="link" onClick={() => desk.release()}>
              Cancel
            </button>
          </div>
        )}
      </div>
      <ul>
        {sessions.map(({ planner }) => {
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
      <Resume desk={desk} />
    </main>
  );
}

export function Resume({ desk }: { desk: Desk }): JSX.Element {
  return (
    <>
      <h2>Or go on with a study</h2>
      <div class="resume">
        <OpenStudy desk={desk} />
        <p class="soft">
          The page stores nothing, so closing it forgets your work. A study that you save holds your settings and
          variants. Drop it here beside the new files.
        </p>
      </div>
    </>
  );
}
