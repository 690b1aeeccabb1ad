/** What can be done with a question as a whole. */

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Desk } from "../session/desk";
import type { Session } from "../session/session";
import { OpenStudy } from "./Chooser";

export function Toolbar({ desk, session }: { desk: Desk; session: Session }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const closing = (then: () => unknown) => (): void => {
    dialog.current?.close();
    then();
  };
  return (
    <div class="buttons">
      <Travel session={session} way="back" />
      <Travel session={session} way="forth" />
      <OpenStudy desk={desk} />
      <button
        type="button"
        title="Download the settings and variants, to open beside new files"
        onClick={() => session.saveStudy()}
      >
        Save study
      </button>
      <button
        type="button"
        onClick={() => (session.hasUnsavedWork ? dialog.current?.showModal() : session.startOver())}
      >
        Start over
      </button>
      <dialog class="card" aria-labelledby="forget" ref={dialog}>
        <h2 id="forget">Forget this work?</h2>
        <p>The page stores nothing. These tables, settings and variants will be gone, unless you save them first.</p>
        <div class="buttons">
          <button type="button" onClick={() => dialog.current?.close()}>
            Go back
          </button>
          <button type="button" class="primary" onClick={closing(() => session.saveStudy())}>
            Save first
          </button>
          <button type="button" onClick={closing(() => session.startOver())}>
            Forget it
          </button>
        </div>
      </dialog>
    </div>
  );
}

export function Travel({ session, way }: { session: Session; way: "back" | "forth" }): JSX.Element {
  const { past, future } = session.history;
  const [verb, step] = way === "back" ? ["Undo", past.at(-1)] : ["Redo", future.at(-1)];
  return (
    <button type="button" title={step && `${verb} ${step.deed}`} disabled={!step} onClick={() => session.travel(way)}>
      {verb}
    </button>
  );
}
