/** The question's tables, one at a time, with a place for each further one that the planner takes. */

import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { type Change, type Fault, isDoubt, type Named, type Preview } from "../engine/protocol";
import { MAIN, roles, type Table, tabOf } from "../question/question";
import type { Desk } from "../session/desk";
import type { Session } from "../session/session";
import { Cells } from "./Cells";
import { Unlisted } from "./Meaning";
import { Source } from "./Source";

export function isAbout(fault: Fault, table?: Table, preview?: Preview): boolean {
  return table !== undefined && fault.file === table.file.name && (fault.sheet ?? null) === (preview?.sheet ?? null);
}

function within({ question, run }: Session, role: string, faults: Fault[] = []): Fault[] {
  return faults.filter((fault) => isAbout(fault, question.tables[role], run.previews[role]));
}

interface Props {
  desk: Desk;
  session: Session;
  /** The fault whose cell the user asked to see. */
  pointed?: { fault: Fault };
  reply(doubt: Fault, changes: Change[]): void;
}

export function Tables({ desk, session, pointed, reply }: Props): JSX.Element {
  const { planner, question, run, role } = session;
  const [table, preview] = [question.tables[role], run.previews[role]];
  // The table stays until another has come, so that the new one can take over its sheet.
  const [isReplacing, setReplacing] = useState(false);
  useLayoutEffect(() => setReplacing(false), [role, table]);
  const isThere = table?.file.content !== undefined;
  const help = roles(planner).find(({ name }) => name === role)?.help;
  return (
    <section class="card tables" aria-label="Tables">
      <div class="tabs">
        {roles(planner).map((each) => (
          <Tab key={each.name} session={session} role={each} />
        ))}
      </div>
      {table ? <Caption {...{ session, table, isReplacing, setReplacing }} /> : <p class="soft">{help}.</p>}
      {(!table || isReplacing) && <Source key={role} {...{ desk, session }} />}
      {preview && preview.columns.length > 0 && !isReplacing && (
        <Cells
          {...{ session, preview, pointed, reply }}
          faults={within(session, role, run.answer?.faults)}
          warnings={within(session, role, run.answer?.warnings)}
        />
      )}
      {table && !isReplacing && <Unlisted session={session} />}
      {isThere && !preview && !run.isBusy && <p class="soft">It will be shown once all before it can be read.</p>}
    </section>
  );
}

function Tab({ session, role: { name, label, help } }: { session: Session; role: Named }): JSX.Element {
  const table = session.question.tables[name];
  const faults = within(session, name, session.run.answer?.faults);
  const sheet = table?.sheet ?? session.run.previews[name]?.sheet;
  const state = faults.length === 0 ? "" : faults.every(isDoubt) ? "asked" : "faulty";
  const source = table && (sheet ? `${table.file.name} › ${sheet}` : table.file.name);
  return (
    <button
      type="button"
      class={table ? (table.file.content ? state : "asked") : "vacant"}
      title={source ?? help}
      aria-pressed={name === session.role}
      onClick={() => session.showTable(name)}
    >
      <span class="role">{table ? label : `+ ${label}`}</span>{" "}
      {table && (
        <small>
          <bdi>{table.file.name}</bdi>
          {sheet && <bdi>{`\u00a0› ${sheet}`}</bdi>}
        </small>
      )}
    </button>
  );
}

interface CaptionProps {
  session: Session;
  table: Table;
  isReplacing: boolean;
  setReplacing(isReplacing: boolean): void;
}

function Caption({ session, table, isReplacing, setReplacing }: CaptionProps): JSX.Element {
  const { question, role, run } = session;
  const { file } = table;
  const read = run.previews[role]?.sheet;
  const withTable = (table?: Table): typeof question => ({
    ...question,
    tables: { ...question.tables, [role]: table },
  });
  const remove = (): void => {
    const tab = `“${tabOf(session.planner, role)}”`;
    session.tell({ question: withTable(undefined), remarks: [`${tab} is removed.`] }, `removing ${tab}`);
  };
  return (
    <div class="caption">
      <bdi title={file.name}>
        {file.name}
        {file.origin === "example" && ", an example"}
        {!file.content && " is wanted"}
      </bdi>
      {(file.sheets.length > 1 || (file.content && table.sheet)) && (
        <label>
          Sheet{" "}
          <select
            value={table.sheet ?? ""}
            onChange={({ currentTarget }) =>
              session.type(
                withTable({ file, sheet: currentTarget.value || undefined }),
                `the choice of sheet in ${file.name}`,
              )
            }
          >
            <option value="">{!table.sheet && read ? `${read}, as found` : "not chosen"}</option>
            {[...new Set([...file.sheets, table.sheet ?? []].flat())].map((sheet) => (
              <option key={sheet} value={sheet}>
                {sheet}
              </option>
            ))}
          </select>
        </label>
      )}
      {file.origin !== "disk" && (
        <button type="button" class="link" onClick={() => session.saveFile(file)}>
          Save
        </button>
      )}
      <button type="button" class="link" onClick={() => setReplacing(!isReplacing)}>
        {isReplacing ? "Cancel" : "Replace"}
      </button>
      {role !== MAIN && (
        <button type="button" class="link" onClick={remove}>
          Remove
        </button>
      )}
    </div>
  );
}
