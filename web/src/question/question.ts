/** What the user has given for one planner. */

import type { Column, Named, Pair, Planner, Preview } from "../engine/protocol";

export const MAIN = "table";
export const CHECK = "check";

/** Tables that are read from one file share this very object. */
export interface DataFile {
  /** No other file of its question has it. A study's may have folders in front. */
  name: string;
  /** A file that a study names is *wanted* until the user gives it. */
  content?: Blob;
  /** None unless it is a workbook. */
  sheets: string[];
  /** The user has only one from the disk. One of the page's was pasted, or has had to take another name. */
  origin: "disk" | "page" | "example";
}

export interface Table {
  file: DataFile;
  /** Without one, the engine takes the sheet that fits, or asks. */
  sheet?: string;
}

/** What the user takes a header for. It stays while a table lacks that header, and holds again when one has it. */
export interface Choice {
  /** Without one, it is for every table. */
  role?: string;
  header: string;
  meaning: string;
  /** Whether it takes the meaning away from headers for which that was chosen earlier. */
  isSole?: boolean;
  /** What the header was read as before. */
  usual?: Column;
}

/** These three are by the tables' roles, or the fields' names. */
export type Tables = Record<string, Table | undefined>;
export type Previews = Record<string, Preview | undefined>;
export type Fields = Record<string, string | undefined>;

/** A change to the tables' values that leaves the files as they are. */
export interface WhatIf {
  keyword: keyof Planner["whatIfs"];
  column: string;
  value: string;
}

/** What the form is compared with: an answer that the user has kept, or a scenario of a study that was opened. */
export interface Variant {
  name: string;
  /** A kept one has every role among its tables, and no new file takes the place of its own. */
  isKept: boolean;
  /** In a role that is not among them it has the form's table. */
  tables: Tables;
  /** All but the tables. Unless they are whole, they override the form's. */
  settings: Pair[];
  isWhole: boolean;
}

export interface Question {
  tables: Tables;
  /** In the order in which they were made. */
  choices: Choice[];
  /** As typed. */
  fields: Fields;
  whatIfs: WhatIf[];
  /** The keywords of a study that the form has no field for. */
  others: Pair[];
  variants: Variant[];
  /** Files that have come, of which it is not known what tables they are. */
  spare: DataFile[];
  /** Those that were open before its study was. The user may take them for the study's own. */
  earlier?: DataFile[];
  /** The file of the study that it was opened from. */
  studyName?: string;
}

export const BLANK: Question = {
  tables: {},
  choices: [],
  fields: {},
  whatIfs: [],
  others: [],
  variants: [],
  spare: [],
};

export function textFile(name: string, text: string, origin: DataFile["origin"]): DataFile {
  return { name, content: new Blob([text]), sheets: [], origin };
}

/** The tables that are there, each after its role. */
export function given(tables: Tables): [role: string, table: Table][] {
  return Object.entries(tables).flatMap(([role, table]) => (table ? [[role, table]] : []));
}

export function filesOf(tables: Tables): DataFile[] {
  return [...new Set(given(tables).map(([, { file }]) => file))];
}

/** Those of the form and of its variants. */
export function allFiles({ tables, variants }: Question): DataFile[] {
  return [...new Set([tables, ...variants.map((variant) => variant.tables)].flatMap(filesOf))];
}

export const wantedBy = (question: Question): DataFile[] => allFiles(question).filter(({ content }) => !content);

/** The question with each table changed, in the form and in its variants. */
export function withEachTable(
  question: Question,
  change: (table: Table, variant?: Variant) => Table | undefined,
): Question {
  const changed = (tables: Tables, variant?: Variant): Tables =>
    Object.fromEntries(Object.entries(tables).map(([role, table]) => [role, table && change(table, variant)]));
  const variants = question.variants.map((variant) => ({ ...variant, tables: changed(variant.tables, variant) }));
  return { ...question, tables: changed(question.tables), variants };
}

export const withoutFolder = (path: string): string => path.replace(/.*[/\\]/, "");

/** The tables that a planner takes, in the order that the engine reads them. */
export function roles(planner: Planner): Named[] {
  const help = "A plan to price and check, such as the list “Plan”, downloaded and edited";
  return [{ name: MAIN, label: "Table", help: "" }, ...planner.tables, { name: CHECK, label: "Your own plan", help }];
}

export function tabOf(planner: Planner, role: string): string {
  return roles(planner).find(({ name }) => name === role)?.label ?? role;
}

/** A name with underscores, in words. */
export function inWords(name: string): string {
  const words = name.trim().replaceAll("_", " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const listed = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);
