/** The faults that only the page can pin to a field. */

import type { Fault } from "../engine/protocol";
import { SWEEP_RANGE, typedIn } from "./fields";
import type { Fields, Question, Variant } from "./question";

/** What the results call the form, beside its variants. */
const BASE = "base";

export const variantField = (index: number): string => `variant_${index}`;

export function fieldFaults({ fields, variants }: Question): Fault[] {
  return [...sweepFaults(fields), ...nameFaults(variants)];
}

/** The engine reads a sweep as one text, and could not say which of its fields is wrong. */
function sweepFaults(fields: Fields): Fault[] {
  if (!typedIn(fields, "sweep")) return [];
  return SWEEP_RANGE.flatMap(({ name, label }) => {
    const fix = name === "sweep_step" ? stepFix(typedIn(fields, name)) : endFix(typedIn(fields, name));
    return fix ? [{ text: `“${label}”: ${fix}`, fields: [name] }] : [];
  });
}

function stepFix(typed: string): string | undefined {
  return !typed || /^[^:]*[1-9][^:]*$/.test(typed) ? undefined : "give a number above 0";
}

function endFix(typed: string): string | undefined {
  if (!typed) return "a sweep needs this end of its range";
  return /^[^:]*\d[^:]*$/.test(typed) ? undefined : "give a number or a date";
}

function nameFaults(variants: Variant[]): Fault[] {
  const names = variants.map(({ name }) => name.trim());
  return names.flatMap((name, index) => {
    if (name && name !== BASE && names.indexOf(name) === index) return [];
    const text = name ? `The name “${name}” is taken; give the variant another` : "A variant needs a name";
    return [{ text, fields: [variantField(index)] }];
  });
}

/** The fields that a fault is about. Of a sweep's, those are the ones that it quotes, or else all. */
export function fieldsAtFault(fault: Fault, fields: Fields): string[] {
  const range = SWEEP_RANGE.map(({ name }) => name);
  const quoted = range.filter((name) => fault.text.includes(`"${typedIn(fields, name)}"`));
  const ofSweep = quoted.length > 0 ? quoted : range;
  return fault.scenario ? [] : fault.fields.flatMap((name) => (name === "sweep" ? ofSweep : [name]));
}
