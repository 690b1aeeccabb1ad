/** A question that has no table yet. */

import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Request } from "../engine/protocol";
import { requestOf } from "../question/request";
import type { Desk } from "../session/desk";
import type { Session } from "../session/session";
import { Files } from "./Files";
import { introduction } from "./introductions";
import { Refusal } from "./Notices";
import { Source } from "./Source";
import { Resume } from "./Start";
import { Travel } from "./Toolbar";

export function Welcome({ desk, session }: { desk: Desk; session: Session }): JSX.Element {
  const { planner, run } = session;
  const { needs, examples } = introduction(planner);
  // The first answer comes sooner if the engine warms up while the user looks for a file.
  useEffect(() => run.rehearse(examples.map(([, example]) => requestOf(planner, example, {}) as Request)), []);
  return (
    <main class="start">
      <h1 tabIndex={-1}>{planner.about}</h1>
      <p>
        {needs} {session.history.future.length > 0 && <Travel session={session} way="forth" />}
      </p>
      <Refusal desk={desk} />
      <Files {...{ desk, session }} />
      <div class="card">
        <Source {...{ desk, session }} />
      </div>
      <h2>Or start from an example</h2>
      <div class="buttons">
        {examples.map(([title, example]) => (
          <button key={title} type="button" onClick={() => session.openExample(example)}>
            {title}
          </button>
        ))}
      </div>
      <Resume desk={desk} />
    </main>
  );
}
