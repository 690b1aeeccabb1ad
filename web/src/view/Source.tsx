/** The ways in which a table comes: a file that is dropped or chosen, cells that are pasted, or another sheet. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { filesOf, given, type Table } from "../question/question";
import type { Desk } from "../session/desk";
import type { Session } from "../session/session";
import { Chooser } from "./Chooser";

export function Source({ desk, session }: { desk: Desk; session: Session }): JSX.Element {
  const { question, role } = session;
  const [typed, setTyped] = useState("");
  const sheets = freeSheets(session);
  const takeSheet = (table: Table): void =>
    session.change({ ...question, tables: { ...question.tables, [role]: table } }, "the choice of sheet");
  return (
    <div class="ways">
      <div class="drop">
        <strong>Drop a file here</strong>
        <Chooser label="Choose a file" isPrimary take={(files) => desk.receive(files, role)} />
        <span class="soft">Excel, CSV, ods or JSON, but not Parquet</span>
      </div>
      <div class="paste">
        <textarea
          aria-label="Paste cells"
          placeholder="Or copy cells in your spreadsheet, with their headers, and paste them here"
          spellcheck={false}
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
        {typed && (
          <button type="button" onClick={() => desk.paste(typed)}>
            Use these cells
          </button>
        )}
      </div>
      {sheets.length > 0 && (
        <div class="buttons">
          <span class="soft">Or take a sheet:</span>
          {sheets.map((table) => (
            <button
              key={`${table.file.name}#${table.sheet}`}
              type="button"
              title={table.file.name}
              onClick={() => takeSheet(table)}
            >
              {table.sheet}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

/** The sheets of the open workbooks that no table is read from. */
function freeSheets({ question, run }: Session): Table[] {
  const isRead = ({ file, sheet }: Table): boolean =>
    given(question.tables).some(
      ([role, table]) => table.file === file && (table.sheet ?? run.previews[role]?.sheet) === sheet,
    );
  const all = filesOf(question.tables).flatMap((file) => file.sheets.map((sheet) => ({ file, sheet })));
  return all.filter((table) => !isRead(table));
}
