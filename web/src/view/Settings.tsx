/** The form, which is made from the planner's declarations. */

import type { ComponentChildren, JSX } from "preact";
import type { Setting } from "../engine/protocol";
import { LIMITS, reading, SWEEP, SWEEP_RANGE } from "../question/fields";
import { phrase } from "../question/phrases";
import { inWords } from "../question/question";
import type { Session } from "../session/session";
import { columnsRead, Field } from "./Field";
import { WhatIfs } from "./WhatIfs";

export function Settings({ session }: { session: Session }): JSX.Element {
  const { planner, question } = session;
  const { fields, tables } = question;
  const read = columnsRead(session);
  const field = (setting: Setting): JSX.Element => (
    <Field
      key={setting.name}
      session={session}
      setting={read.includes(setting.name) ? { ...setting, default: "as in the table" } : setting}
    />
  );
  const folded = (title: string, settings: Setting[], more?: ComponentChildren): JSX.Element => {
    const given = settings.filter(({ name }) => fields[name]).length;
    return (
      <details>
        <summary>
          {title} {given > 0 && <span class="count">{given} set</span>}
        </summary>
        {settings.map(field)}
        {more}
      </details>
    );
  };
  const numeric = planner.settings.flatMap(({ name, kind }) => (kind === "number" ? [name] : []));
  const sweep: Setting = { ...SWEEP, kind: "choice", choices: numeric };
  return (
    <section class="card settings" aria-labelledby="settings">
      <h2 id="settings">Settings</h2>
      <p class="soft small">A setting holds wherever the table gives no value.</p>
      {planner.settings.filter(({ isCommon }) => isCommon).map(field)}
      <WhatIfs session={session} />
      {folded(
        "More settings",
        planner.settings.filter(({ isCommon }) => !isCommon),
      )}
      {folded("Sweep a value", [sweep], fields.sweep && <div class="range">{SWEEP_RANGE.map(field)}</div>)}
      {folded("Reading", reading(planner, tables))}
      {folded("Limits", LIMITS)}
      <Others session={session} />
    </section>
  );
}

/** The keywords of a study that have no field. */
function Others({ session }: { session: Session }): JSX.Element | null {
  const { question } = session;
  if (question.others.length === 0) return null;
  const remove = (index: number, text: string): void =>
    session.change({ ...question, others: question.others.toSpliced(index, 1) }, `removing “${text}”`);
  return (
    <details open>
      <summary>Also in the study</summary>
      <ul class="unlisted">
        {question.others
          .map((pair) => inWords(phrase(pair)))
          .map((text, index) => (
            <li key={text}>
              {text}{" "}
              <button type="button" class="link" aria-label={`Remove ${text}`} onClick={() => remove(index, text)}>
                Remove
              </button>
            </li>
          ))}
      </ul>
    </details>
  );
}
