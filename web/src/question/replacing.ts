/** What becomes of a question when a file comes for one of its tables. */

import type { Planner } from "../engine/protocol";
import {
  allFiles,
  BLANK,
  type DataFile,
  filesOf,
  given,
  listed,
  MAIN,
  type Previews,
  type Question,
  type Table,
  type Tables,
  tabOf,
  withEachTable,
  withoutFolder,
} from "./question";

/** A changed question, and what the user must be told of the change. */
export interface Outcome {
  question: Question;
  remarks: string[];
  /** What the user may have meant instead. */
  otherwise?: { label: string; question: Question };
}

const sheetLike = (file: DataFile, sheet?: string): string | undefined =>
  file.sheets.find((each) => each.trim().toLowerCase() === sheet?.trim().toLowerCase());

/** A file that comes under the name of a study's is taken to lie in the same folder. */
function inFolderOf(file: DataFile, former?: DataFile): DataFile {
  const hasFolder = former && former.name !== file.name && withoutFolder(former.name) === file.name;
  return hasFolder ? { ...file, name: former.name } : file;
}

/**
 * The table keeps its sheet if the file has it. Whatever the file is called, it is a new edition of the table's
 * workbook for each other table whose sheet it has too.
 */
export function withFile(
  planner: Planner,
  question: Question,
  previews: Previews,
  role: string,
  come: DataFile,
): Outcome {
  const former = question.tables[role];
  if (former && !former.file.content) return withWanted(question, former.file, come);
  if (role === MAIN && former?.file.origin === "example") return afterExample(question, come);

  const file = inFolderOf(come, former?.file);
  const [renewed, left] = fellows(question, previews, role, file);
  const moved = (role: string): Table => {
    const chosen = question.tables[role]?.sheet;
    // No other sheet is taken unasked for one that is gone. The engine reports that, and names those that there are.
    return { file, sheet: sheetLike(file, chosen) ?? (file.sheets.length > 1 ? chosen : undefined) };
  };
  const placed = (roles: string[]): Question => {
    const tables = { ...question.tables, ...Object.fromEntries(roles.map((role) => [role, moved(role)])) };
    return { ...question, tables };
  };
  const named = (question: Question): Question => withDistinctNames(question, file, role, former?.file);
  // A study's scenario that reads another sheet of the workbook goes along. An answer that was kept never does.
  const all = withEachTable(placed([role, ...renewed]), (table, variant) => {
    const goesAlong = variant?.isKept === false && table.file === former?.file && sheetLike(file, table.sheet);
    return goesAlong ? { ...table, file } : table;
  });
  const changed = named(all);

  const tabs = (roles: string[]): string =>
    `${listed(roles.map((role) => `“${tabOf(planner, role)}”`))} ${roles.length > 1 ? "are" : "is"}`;
  const remarks: string[] = [];
  if (former) {
    const old = former.file.name === file.name ? "the earlier one" : former.file.name;
    remarks.push(`${file.name} has taken the place of ${old} in “${tabOf(planner, role)}”.`);
  }
  const isGone = former?.sheet && file.sheets.length > 0 && !sheetLike(file, former.sheet);
  if (isGone) remarks.push(`It has no sheet “${former.sheet}”.`);
  if (renewed.length > 0) remarks.push(`${tabs(renewed)} now read from ${file.name} too.`);
  if (left[0]) remarks.push(`${tabs(left)} still read from ${changed.tables[left[0]]?.file.name}.`);
  const otherwise = { label: `Use it only for “${tabOf(planner, role)}”`, question: named(placed([role])) };
  return { question: changed, remarks, otherwise: renewed.length > 0 ? otherwise : undefined };
}

/** The roles of the other tables that a file renews, and of those that stay behind in the file that it replaces. */
function fellows({ tables }: Question, previews: Previews, role: string, file: DataFile): [string[], string[]] {
  const former = tables[role]?.file;
  const sheetOf = (role: string): string | undefined => tables[role]?.sheet ?? previews[role]?.sheet ?? undefined;
  const isEarlier = (own: DataFile): boolean => own === former || (own.name === file.name && own.sheets.length > 0);
  const related = given(tables).flatMap(([other, table]) =>
    other !== role && table.file !== file && isEarlier(table.file) ? [other] : [],
  );
  // A plan to check may stand in the main table's own cells.
  const twins = related.filter((other) => role === MAIN && sheetOf(other) === sheetOf(MAIN));
  const found = related.filter((other) => sheetOf(other) !== sheetOf(role) && sheetLike(file, sheetOf(other)));
  // If the others would take all its sheets, it is another workbook, whose "Sheet1" is not theirs.
  const renewed = [...twins, ...(found.length < file.sheets.length ? found : [])];
  return [renewed, related.filter((other) => !renewed.includes(other) && tables[other]?.file === former)];
}

/** The question with a file in place of one that its study names. The engine reports a sheet that it lacks. */
export function withWanted(question: Question, wanted: DataFile, come: DataFile): Outcome {
  const file = inFolderOf(come, wanted);
  const isBook = file.sheets.length > 0;
  // A file without sheets can stand in for only one sheet of a workbook.
  const all = [question, ...question.variants].flatMap(({ tables }) => given(tables));
  const first = all.find(([, table]) => table.file === wanted)?.[1];
  const supplied = withEachTable(question, (table) => {
    if (table.file !== wanted || !(isBook || table.sheet === first?.sheet)) return table;
    return { file, sheet: isBook ? (sheetLike(file, table.sheet) ?? table.sheet) : undefined };
  });
  const sheet = !isBook && first?.sheet ? `the sheet “${first.sheet}” of ` : "";
  return {
    question: withDistinctNames(supplied, file, "other"),
    remarks: file.name === wanted.name ? [] : [`${file.name} stands in for ${sheet}${wanted.name}.`],
  };
}

/** Only the user's own further tables outlast an example. */
function afterExample({ tables, choices, spare }: Question, file: DataFile): Outcome {
  const own: Tables = Object.fromEntries(given(tables).filter(([, table]) => table.file.origin !== "example"));
  const question = {
    ...BLANK,
    tables: { ...own, [MAIN]: { file } },
    choices: choices.filter(({ role }) => role && own[role]),
    spare,
  };
  return {
    question: withDistinctNames(question, file, MAIN),
    remarks: ["The example’s tables, settings and variants are gone."],
  };
}

/**
 * Two files of one name could not lie in one folder. The new `file` takes the name from the one that it replaces, or
 * from a variant's. If another table of the form has the name, it gets the `prefix` itself.
 */
function withDistinctNames(question: Question, file: DataFile, prefix: string, former?: DataFile): Question {
  const files = allFiles(question);
  const namesake = files.find((each) => each !== file && each.name === file.name);
  if (!namesake) return question;
  const isInForm = filesOf(question.tables).includes(namesake);
  const [old, word] = namesake.content && (namesake === former || !isInForm) ? [namesake, "earlier"] : [file, prefix];
  const nameWith = (count: number): string => `${word}-${count > 1 ? `${count}-` : ""}${withoutFolder(old.name)}`;
  let count = 1;
  while (files.some(({ name }) => name === nameWith(count))) count++;
  const renamed: DataFile = { ...old, name: nameWith(count), origin: old.origin === "example" ? "example" : "page" };
  return withEachTable(question, (table) => (table.file === old ? { ...table, file: renamed } : table));
}
