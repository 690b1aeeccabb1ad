/** The variants that the form's answer is compared with. */

import type { JSX } from "preact";
import { variantField } from "../question/checking";
import type { Variant } from "../question/question";
import { differences } from "../question/variants";
import type { Session } from "../session/session";
import { isAtFault } from "./Field";

export function Variants({ session }: { session: Session }): JSX.Element | null {
  const { planner, question, run } = session;
  const { variants } = question;
  if (variants.length === 0) return null;
  const rename = (index: number, variant: Variant, name: string): void =>
    session.type({ ...question, variants: variants.with(index, { ...variant, name }) }, `naming variant ${index + 1}`);
  const remove = (index: number, { name }: Variant): void => {
    const rest = { ...question, variants: variants.toSpliced(index, 1) };
    session.tell({ question: rest, remarks: [`“${name}” is removed.`] }, `removing “${name}”`);
  };
  const describe = (variant: Variant): string => {
    const all = differences(planner, question, run.previews, variant);
    if (variant.isKept && all.length === 0) return "Kept. Change a setting or a table, and the two are compared";
    if (variant.isKept) return `Kept as it was. Unlike the form: ${all.join(", ")}`;
    return all.length > 0 ? `Follows the form, but for: ${all.join(", ")}` : "Follows the form";
  };
  return (
    <section class="card variants" aria-labelledby="variants">
      <h2 id="variants">Variants</h2>
      <p class="soft small">The answer compares each with the tables and settings now in the form, its “base”.</p>
      <ul>
        {variants.map((variant, index) => (
          <li key={index}>
            <input
              id={`field-${variantField(index)}`}
              type="text"
              autocomplete="off"
              aria-label={`Name of variant ${index + 1}`}
              aria-invalid={isAtFault(session, variantField(index))}
              value={variant.name}
              onInput={({ currentTarget }) => rename(index, variant, currentTarget.value)}
            />
            <p class="soft small">{describe(variant)}.</p>
            <button
              type="button"
              class="link"
              title="Put its tables and settings in the form"
              aria-label={`Restore ${variant.name}`}
              onClick={() => session.restore(index)}
            >
              Restore
            </button>
            <button
              type="button"
              class="link"
              aria-label={`Remove ${variant.name}`}
              onClick={() => remove(index, variant)}
            >
              Remove
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
