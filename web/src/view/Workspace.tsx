/** One question: its tables, its settings and its answer. */

import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Change, type Fault, isDoubt } from "../engine/protocol";
import { answered } from "../question/answering";
import { MAIN, roles } from "../question/question";
import type { Desk } from "../session/desk";
import type { Session } from "../session/session";
import { Doubts, title } from "./Doubts";
import { Faults } from "./Faults";
import { Files } from "./Files";
import { Notice, Refusal } from "./Notices";
import { Progress } from "./Progress";
import { Result } from "./Result";
import { Settings } from "./Settings";
import { isAbout, Tables } from "./Tables";
import { Toolbar } from "./Toolbar";
import { Variants } from "./Variants";
import { Welcome } from "./Welcome";

export function Workspace({ desk, session }: { desk: Desk; session: Session }): JSX.Element {
  const { planner, question, run } = session;
  const { answer, settled, isBusy, problem } = run;
  const [pointed, setPointed] = useState<{ fault: Fault }>();
  const roleOf = (fault: Fault): string | undefined =>
    Object.keys(question.tables).find((role) => isAbout(fault, question.tables[role], run.previews[role]));
  const hasReplied = useRef(false);
  const reply = (doubt: Fault, changes: Change[]): void => {
    hasReplied.current = true;
    session.change(
      answered(session.question, changes, roleOf(doubt) ?? MAIN, run.previews),
      "the answer to a question",
    );
  };

  const hasTable = question.tables[MAIN] !== undefined;
  // What had the focus has just gone.
  useLayoutEffect(() => document.querySelector("h1")?.focus(), [hasTable]);
  // The button that was pressed goes with its question.
  useLayoutEffect(() => {
    if (hasReplied.current && document.activeElement === document.body)
      document.querySelector<HTMLElement>(".doubts, .answer")?.focus({ preventScroll: true });
    hasReplied.current = false;
  }, [answer]);
  useLayoutEffect(() => {
    if (!hasReplied.current && document.activeElement === document.body)
      document.querySelector<HTMLElement>(".tables [aria-pressed=true]")?.focus({ preventScroll: true });
  }, [question]);

  if (!hasTable) return <Welcome {...{ desk, session }} />;

  const doubts = answer?.faults.filter(isDoubt) ?? [];
  const faults = answer?.faults.filter((fault) => !isDoubt(fault)) ?? [];
  const point = (fault: Fault): void => {
    session.showTable(roleOf(fault) ?? MAIN);
    setPointed({ fault });
  };
  const pointing = { session, point, hasPlace: (fault: Fault) => roleOf(fault) !== undefined };
  return (
    <main class="workspace">
      <div class="heading">
        <h1 tabIndex={-1}>{planner.about}</h1>
        <Toolbar {...{ desk, session }} />
      </div>
      <div class="inputs">
        <Refusal desk={desk} />
        <Notice session={session} />
        <Files {...{ desk, session }} />
        <Tables {...{ desk, session, reply, pointed }} />
        <Doubts
          {...{ ...pointing, doubts, reply }}
          isStale={isBusy}
          roles={roles(planner).map(({ name }) => name)}
          showTable={(role) => session.showTable(role)}
        />
      </div>
      <Settings session={session} />
      <p class="unseen" role="status">
        {!isBusy && (doubts.length > 0 ? title(doubts) : answer?.found?.headline)}
      </p>
      <div class="outputs">
        <Variants session={session} />
        <section tabIndex={-1} class="answer" aria-label="Answer" aria-busy={isBusy}>
          {isBusy && <Progress run={run} />}
          {problem && !isBusy && (
            <div class="card problem" role="alert">
              <p>{problem}</p>
              <button type="button" onClick={() => run.retry()}>
                Try again
              </button>
            </div>
          )}
          <div class="outcome" inert={isBusy}>
            {answer && <Faults {...pointing} kind="problem" faults={faults} hasMore={answer.hasMoreFaults} />}
            {answer && <Faults {...pointing} kind="warning" faults={answer.warnings} hasMore={false} />}
            {answer?.found && settled && <Result session={session} found={answer.found} request={settled} />}
          </div>
        </section>
      </div>
    </main>
  );
}
