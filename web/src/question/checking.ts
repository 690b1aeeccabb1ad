/** The faults that only the page can pin to a field. */

import type { Fault } from "../engine/protocol";
import { isWhatIf, SWEEP_RANGE, typedIn } from "./fields";
import type { Fields, Question, Variant, WhatIf } from "./question";

/** What the results call the form, beside its variants. */
const BASE = "base";

export const variantField = (index: number): string => `variant_${index}`;
export const whatIfField = (index: number): string => `what_if_${index}`;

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

/** The fields of a setting that a fault names. Of several, those are the ones that it speaks of, or else all. */
export function fieldsAtFault(fault: Fault, setting: string, { fields, whatIfs }: Question): string[] {
  const quotes = (typed: string): boolean => fault.text.includes(`"${typed.trim()}"`);
  const some = (all: [field: string, isMeant: boolean][]): string[] => {
    const meant = all.filter(([, isMeant]) => isMeant);
    return (meant.length > 0 ? meant : all).map(([field]) => field);
  };
  if (fault.scenario) return [];
  if (setting === "sweep") return some(SWEEP_RANGE.map(({ name }) => [name, quotes(typedIn(fields, name))]));
  if (!isWhatIf(setting)) return [setting];
  const isMeant = ({ value }: WhatIf): boolean => quotes(value) || fault.text.includes(`: ${value.trim()} could`);
  return some(
    whatIfs.flatMap((each, index) => (each.keyword === setting ? [[whatIfField(index), isMeant(each)]] : [])),
  );
}
