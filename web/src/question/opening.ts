/** The form that a study's keywords fill. Whatever has no field is kept as it is. */

import type { Pair, Planner, Study } from "../engine/protocol";
import { IGNORE, KEEP } from "./choices";
import { isWhatIf, labelOf, whatIfOf, withSetting } from "./fields";
import { BLANK, type DataFile, MAIN, type Question, roles, type Tables, type Variant } from "./question";

/** Every file of it is wanted. */
export function questionOf(planner: Planner, study: Study): Question {
  const files = new Map<string, DataFile>();
  const fileNamed = (name: string): DataFile => {
    const file = files.get(name) ?? { name, sheets: [], origin: "disk" };
    files.set(name, file);
    return file;
  };
  const isTable = ([keyword]: Pair): boolean =>
    keyword === "sheet" || roles(planner).some(({ name }) => name === keyword);
  const tablesIn = (pairs: Pair[], base: Pair[] = []): Tables => {
    const { sheet, ...named } = Object.fromEntries(pairs.filter(isTable));
    const { sheet: baseSheet, [MAIN]: baseTable } = Object.fromEntries(base);
    // The keyword `sheet` is the main table's, which here knows its own.
    if (sheet !== undefined && baseTable) named[MAIN] ??= baseTable;
    const tables = Object.entries(named).map(([role, text]) => {
      const [, name = text, own] = text.match(/^(.*?\.(?:xls\w?|ods))#(.*)$/i) ?? [];
      const chosen = own ?? (role === MAIN ? (sheet ?? baseSheet) : undefined);
      return [role, text ? { file: fileNamed(name), sheet: chosen || undefined } : undefined];
    });
    return Object.fromEntries(tables);
  };
  const rest = (pairs: Pair[]): Pair[] => pairs.filter((pair) => !isTable(pair));
  const form = withSettings(planner, { ...BLANK, tables: tablesIn(study.settings) }, rest(study.settings));
  const variant = ({ name, settings }: Study["scenarios"][number]): Variant => {
    return {
      name,
      isKept: false,
      tables: tablesIn(settings, study.settings),
      settings: rest(settings),
      isWhole: false,
    };
  };
  return { ...form, variants: study.scenarios.map(variant) };
}

/** The question with more settings, none of which is a table. */
export function withSettings(planner: Planner, question: Question, settings: Pair[]): Question {
  return settings.reduce((changed, pair) => withPair(planner, changed, pair), question);
}

function withPair(planner: Planner, question: Question, pair: Pair): Question {
  const [keyword, text] = pair;
  const mayNameTable = ["columns", "ignore", "header"].includes(keyword);
  const role = mayNameTable ? roles(planner).find(({ name }) => text.startsWith(`${name}:`))?.name : undefined;
  const own = role ? text.slice(role.length + 1) : text;
  const [, key = "", value = ""] = own.match(/^(.*?)=(.*)$/s) ?? [];
  const choosing = (header: string, meaning: string): Question => ({
    ...question,
    choices: [...question.choices, { role, header, meaning }],
  });
  const asItIs = { ...question, others: [...question.others, pair] };

  if (role && !question.tables[role]) return asItIs;
  if (keyword === "columns") return choosing(value.trim(), key.trim());
  if (keyword === "ignore") return choosing(own, IGNORE);
  if (keyword === "keep") return choosing(own, KEEP);
  if (isWhatIf(keyword)) return { ...question, whatIfs: [...question.whatIfs, whatIfOf(keyword, text)] };
  return labelOf(planner, keyword) ? { ...question, fields: withSetting(question.fields, keyword, text) } : asItIs;
}
