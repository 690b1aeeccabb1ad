/** One field of the form. */

import type { JSX } from "preact";
import type { Fault, Setting } from "../engine/protocol";
import { fieldsAtFault } from "../question/checking";
import { CHECK, inWords } from "../question/question";
import type { Session } from "../session/session";

export function goToField(name: string): void {
  const field = document.getElementById(`field-${name}`);
  field?.closest("details")?.setAttribute("open", "");
  field?.scrollIntoView({ block: "center" });
  field?.focus();
}

export function isAtFault({ question, run }: Session, name: string): boolean {
  const isAbout = (fault: Fault): boolean =>
    fault.fields.some((setting) => fieldsAtFault(fault, setting, question).includes(name));
  return run.answer?.faults.some(isAbout) ?? false;
}

/** The names of the planner's columns that the tables have. */
export function columnsRead({ run }: Session): string[] {
  const read = Object.entries(run.previews).flatMap(([role, preview]) =>
    role === CHECK ? [] : (preview?.columns ?? []),
  );
  return read.map(({ name }) => name);
}

export function Field({ session, setting }: { session: Session; setting: Setting }): JSX.Element {
  const { question } = session;
  const { name, label, help, kind, choices } = setting;
  const value = question.fields[name] ?? "";
  const set = (value: string): void =>
    session.type({ ...question, fields: { ...question.fields, [name]: value } }, `the change of “${label}”`);
  const shared = {
    id: `field-${name}`,
    "aria-describedby": help ? `help-${name}` : undefined,
    "aria-invalid": isAtFault(session, name),
  };
  // A long default would be cut off in the field.
  const isBrief = setting.default.length <= 24;
  const usual = isBrief ? setting.default : "";
  return (
    <div class={`field ${kind}`}>
      <label for={shared.id}>{label}</label>
      {kind === "switch" ? (
        <input
          {...shared}
          type="checkbox"
          checked={value !== ""}
          onChange={({ currentTarget }) => set(currentTarget.checked ? "yes" : "")}
        />
      ) : kind === "choice" ? (
        <select
          {...shared}
          class={value ? "" : "soft"}
          value={value}
          onChange={({ currentTarget }) => set(currentTarget.value)}
        >
          <option value="">{choices.includes(usual) ? `${usual}, by default` : usual || "not set"}</option>
          {/* A study may spell a choice in another way. */}
          {[...new Set([...choices, value])].filter(Boolean).map((choice) => (
            <option key={choice} value={choice}>
              {name === "sweep" ? inWords(choice) : choice}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...shared}
          type="text"
          autocomplete="off"
          spellcheck={false}
          placeholder={usual}
          value={value}
          onInput={({ currentTarget }) => set(currentTarget.value)}
        />
      )}
      {help && <p id={`help-${name}`}>{isBrief ? help : `${help}. By default: ${setting.default}`}</p>}
    </div>
  );
}
