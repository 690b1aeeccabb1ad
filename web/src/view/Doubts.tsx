/** What the engine asks before it plans, each point with its answers. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Change, Fault, Reply } from "../engine/protocol";
import { filled } from "../question/answering";
import { Place, sentence } from "./Faults";

/** The others come into view as these are answered. */
const MOST = 12;
const IGNORE_REST: Change = { kind: "value", name: "ignore_rest", value: "yes" };

interface Props {
  doubts: Fault[];
  /** Whether the form has changed since they were asked, so that an answer could undo the change. */
  isStale: boolean;
  /** The roles of the tables that the planner takes. */
  roles: string[];
  hasPlace(fault: Fault): boolean;
  point(fault: Fault): void;
  showTable(role: string): void;
  reply(doubt: Fault, changes: Change[]): void;
}

export function Doubts({ doubts, isStale, roles, hasPlace, point, showTable, reply }: Props): JSX.Element | null {
  if (doubts.length === 0) return null;
  const unread = doubts.find(({ isUnread }) => isUnread);
  const offer = (doubt: Fault, answer: Reply): JSX.Element => {
    const give = (changes: Change[]): void => reply(doubt, changes);
    const blank = answer.changes.find((change) => change.kind === "blank");
    if (blank && !roles.includes(blank.name)) return <Blank key={answer.meaning} {...{ answer, blank, give }} />;
    return (
      <button key={answer.meaning} type="button" onClick={() => (blank ? showTable(blank.name) : give(answer.changes))}>
        {answer.meaning}
      </button>
    );
  };
  return (
    <section class="card warning doubts" aria-labelledby="doubts" tabIndex={-1} inert={isStale}>
      <div class="buttons">
        <h2 id="doubts">{title(doubts)}</h2>
        {unread && (
          <button type="button" title="Plan without all that is not read" onClick={() => reply(unread, [IGNORE_REST])}>
            Leave the rest out
          </button>
        )}
      </div>
      <ul>
        {doubts.slice(0, MOST).map((doubt) => (
          <li key={JSON.stringify(doubt)}>
            {doubt.file && <Place fault={doubt} point={hasPlace(doubt) ? point : undefined} />}
            <span>{sentence(doubt)}</span>
            <div class="buttons">{doubt.answers?.map((answer) => offer(doubt, answer))}</div>
          </li>
        ))}
      </ul>
      {doubts.length > MOST && <p>And {doubts.length - MOST} more after these.</p>}
    </section>
  );
}

export function title({ length }: Fault[]): string {
  return `${length === 1 ? "One question" : `${length} questions`} before planning`;
}

interface BlankProps {
  answer: Reply;
  blank: Change & { kind: "blank" };
  give(changes: Change[]): void;
}

function Blank({ answer, blank, give }: BlankProps): JSX.Element {
  const [typed, setTyped] = useState("");
  const use = (): void => {
    if (typed.trim()) give(answer.changes.map((change) => filled(change, typed.trim())));
  };
  // The page's policy forbids forms.
  return (
    <div class="blank">
      <label>
        {answer.meaning}
        <input
          type="text"
          autocomplete="off"
          spellcheck={false}
          placeholder={blank.placeholder.toLowerCase()}
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          onKeyDown={({ key }) => key === "Enter" && use()}
        />
      </label>
      <button type="button" disabled={!typed.trim()} onClick={use}>
        Use
      </button>
    </div>
  );
}
