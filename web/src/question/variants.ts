/** Keeps the form as a variant, says how a variant differs from it, and brings one back. */

import type { Pair, Planner } from "../engine/protocol";
import { withSettings } from "./opening";
import { absence, phrase } from "./phrases";
import { BLANK, CHECK, type Previews, type Question, roles, type Table, tabOf, type Variant } from "./question";
import { settingsOf, tablePairs } from "./settings";

const ownRoles = (planner: Planner): string[] =>
  roles(planner).flatMap(({ name }) => (planner.shared.includes(name) ? [] : [name]));

/** The form as it is now, less what holds for the whole study. */
function snapshot(planner: Planner, question: Question, previews: Previews): Omit<Variant, "name"> {
  const tables = Object.fromEntries(ownRoles(planner).map((role) => [role, question.tables[role]]));
  const settings = settingsOf(planner, { ...question, tables, variants: [] }, previews);
  return { isKept: true, tables, settings: settings.filter(([name]) => !planner.shared.includes(name)), isWhole: true };
}

export function withFormKept(planner: Planner, question: Question, previews: Previews): Question {
  let count = question.variants.length + 1;
  while (question.variants.some(({ name }) => name === `Variant ${count}`)) count++;
  const variant = { name: `Variant ${count}`, ...snapshot(planner, question, previews) };
  return { ...question, variants: [...question.variants, variant] };
}

/** In words. There are none if it asks what the form does. */
export function differences(planner: Planner, question: Question, previews: Previews, variant: Variant): string[] {
  const form = snapshot(planner, question, previews);
  const isSame = (one?: Table, other?: Table): boolean => one?.file === other?.file && one?.sheet === other?.sheet;
  const tables = Object.entries(variant.tables).flatMap(([role, table]) => {
    if (isSame(table, form.tables[role])) return [];
    const [tab, sheet] = [`“${tabOf(planner, role)}”`, table?.sheet === undefined ? "" : ` › ${table.sheet}`];
    return [table ? `${tab} from ${table.file.name}${sheet}` : `no ${tab}`];
  });
  const isIn = (pairs: Pair[], [keyword, text]: Pair): boolean =>
    pairs.some((each) => each[0] === keyword && each[1] === text);
  const own = variant.settings.filter((pair) => !variant.isWhole || !isIn(form.settings, pair));
  const isReplaced = (pair: Pair): boolean => own.some((each) => subjectOf(each) === subjectOf(pair));
  const lacking = form.settings.filter((pair) => variant.isWhole && !isIn(variant.settings, pair) && !isReplaced(pair));
  return [...tables, ...own.map((pair) => phrase(pair)), ...lacking.map((pair) => absence(pair))];
}

/** What a setting gives a value to. A header that is ignored or kept, or a name that is left out, is its own. */
function subjectOf([keyword, text]: Pair): string {
  if (["ignore", "keep", "without", "header"].includes(keyword)) return `${keyword} ${text}`;
  return text.includes("=") ? `${keyword} ${text.split("=")[0]}` : keyword;
}

/**
 * The question with a variant's tables and settings in its form. `wholes` has all the settings of each variant, since
 * one that overrides the form must go on asking what it did.
 */
export function withRestored(
  planner: Planner,
  question: Question,
  previews: Previews,
  index: number,
  wholes: Pair[][],
): Question {
  const restored = question.variants[index];
  if (!restored) return question;
  const isOwn = ([keyword]: Pair): boolean => !planner.shared.includes(keyword) && !ownRoles(planner).includes(keyword);
  const moved = Object.keys(restored.tables).filter((role) => {
    const [before, after] = [question, restored].map(({ tables }) => tablePairs(planner, { [role]: tables[role] }));
    return `${before}` !== `${after}`;
  });
  const left = Object.fromEntries(moved.map((role) => [role, question.tables[role]]));
  const variants = question.variants.map((variant, place) => ({
    ...variant,
    tables: { ...left, ...variant.tables },
    settings: variant.isWhole ? variant.settings : (wholes[place] ?? []).filter(isOwn),
    isWhole: true,
  }));
  const shared = settingsOf(planner, question, previews).filter(([keyword]) => planner.shared.includes(keyword));
  const settings = (variants[index]?.settings ?? []).filter(([, text]) => !text.startsWith(`${CHECK}:`));
  const form = {
    ...BLANK,
    tables: { ...question.tables, ...restored.tables },
    choices: question.choices.filter(({ role }) => role === CHECK),
    fields: { header_check: question.fields.header_check },
    studyName: question.studyName,
    variants,
  };
  return withSettings(planner, form, [...settings, ...shared]);
}
