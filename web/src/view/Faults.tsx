/** Faults or warnings, each with the way to its cell and its fields. */

import type { JSX } from "preact";
import type { Fault } from "../engine/protocol";
import { fieldsAtFault } from "../question/checking";
import { labelOf } from "../question/fields";
import type { Session } from "../session/session";
import { goToField } from "./Field";

/** A table can give a warning for each of its rows. */
const MOST = 12;

interface Props {
  session: Session;
  kind: "problem" | "warning";
  faults: Fault[];
  hasMore: boolean;
  hasPlace(fault: Fault): boolean;
  point(fault: Fault): void;
}

export function Faults({ session, kind, faults, hasMore, hasPlace, point }: Props): JSX.Element | null {
  if (faults.length === 0) return null;
  return (
    <div class={`card ${kind}`} role={kind === "problem" ? "alert" : undefined}>
      <h2>{kind === "problem" ? "Fix this to get a plan" : "Worth checking"}</h2>
      <ul>
        {faults.slice(0, MOST).map((fault) => (
          <li key={JSON.stringify(fault)}>
            {fault.file && <Place fault={fault} point={hasPlace(fault) ? point : undefined} />}
            <span>{sentence(fault)}</span>
            {fault.scenario && kind === "problem" && (
              <span>Restore the variant “{fault.scenario}” to change it, or remove it.</span>
            )}
            {[...new Set(fault.fields)].map((setting) => {
              const [label, [field]] = [
                labelOf(session.planner, setting),
                fieldsAtFault(fault, setting, session.question),
              ];
              return (
                label &&
                field && (
                  <button key={setting} type="button" class="link" onClick={() => goToField(field)}>
                    Go to {label}
                  </button>
                )
              );
            })}
          </li>
        ))}
      </ul>
      {(hasMore || faults.length > MOST) && <p>There are more after these.</p>}
    </div>
  );
}

export const sentence = ({ text }: Fault): string => text.replace(/[^.?]$/, "$&.");

export function Place({ fault, point }: { fault: Fault; point?(fault: Fault): void }): JSX.Element {
  const { file, sheet, row, column } = fault;
  const cell = [row && `row ${row}`, column && `column “${column}”`].filter(Boolean).join(", ");
  return (
    <div class="place">
      <bdi>{sheet ? `${file}, sheet “${sheet}”` : file}</bdi>
      {cell && ", "}
      {cell && point ? (
        <button type="button" class="link" onClick={() => point(fault)}>
          {cell}
        </button>
      ) : (
        cell
      )}
    </div>
  );
}
