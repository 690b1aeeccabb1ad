/** The files that a study wants, and those that have come without a place. */

import type { JSX } from "preact";
import { type DataFile, given, listed, roles, tabOf, wantedBy } from "../question/question";
import type { Desk } from "../session/desk";
import type { Session } from "../session/session";
import { Chooser } from "./Chooser";

export function Files({ desk, session }: { desk: Desk; session: Session }): JSX.Element | null {
  const { planner, question } = session;
  const wanted = wantedBy(question);
  if (wanted.length + question.spare.length === 0) return null;
  const leaveOut = (file: DataFile): void =>
    session.change({ ...question, spare: question.spare.filter((each) => each !== file) }, `leaving out ${file.name}`);
  return (
    <section class="card warning doubts" aria-labelledby="files">
      <h2 id="files">{wanted.length > 0 ? "The study needs its files" : "Which table is each file?"}</h2>
      {wanted.length > 0 && <p class="small">Drop them on this page. They may have other names.</p>}
      <ul>
        {wanted.map((file) => (
          <li key={file.name}>
            <span>
              <b>{file.name}</b> is wanted for {listed(usesOf(session, file))}.
            </span>
            <div class="buttons">
              {[...question.spare, ...(question.earlier ?? [])].map((spare, index) => (
                <button
                  key={index}
                  type="button"
                  aria-label={`Use ${spare.name} for ${file.name}`}
                  onClick={() => session.take(spare, file)}
                >
                  Use {spare.name}
                </button>
              ))}
              <Chooser
                label="Choose a file"
                name={`Choose a file for ${file.name}`}
                take={(files) => desk.receive(files, file)}
              />
            </div>
          </li>
        ))}
        {wanted.length === 0 &&
          question.spare.map((file, index) => (
            <li key={index}>
              <b>{file.name}</b>
              <div class="buttons">
                {roles(planner).map(({ name, label }) => (
                  <button
                    key={name}
                    type="button"
                    aria-label={`Use ${file.name} for ${label}`}
                    onClick={() => session.take(file, name)}
                  >
                    {label}
                  </button>
                ))}
                <button type="button" class="link" aria-label={`Leave out ${file.name}`} onClick={() => leaveOut(file)}>
                  Leave out
                </button>
              </div>
            </li>
          ))}
      </ul>
    </section>
  );
}

function usesOf({ planner, question }: Session, file: DataFile): string[] {
  const owners = [{ name: "", tables: question.tables }, ...question.variants];
  return owners.flatMap(({ name, tables }) =>
    given(tables)
      .filter(([, table]) => table.file === file)
      .map(([role, { sheet }]) => {
        const owner = name && ` of the variant “${name}”`;
        return `“${tabOf(planner, role)}”${owner}${sheet ? ` (sheet “${sheet}”)` : ""}`;
      }),
  );
}
