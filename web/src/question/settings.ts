/** The form as the keywords of a study. */

import type { Pair, Planner } from "../engine/protocol";
import { holding, IGNORE, KEEP } from "./choices";
import { headerField, READING, ratesIn, SWEEP_RANGE, typedIn } from "./fields";
import {
  type Choice,
  given,
  MAIN,
  type Previews,
  type Question,
  roles,
  type Table,
  type Tables,
  type WhatIf,
} from "./question";

const textOf = ({ file, sheet }: Table): string => (sheet === undefined ? file.name : `${file.name}#${sheet}`);

export function tablePairs(planner: Planner, tables: Tables): Pair[] {
  return roles(planner).flatMap(({ name }): Pair[] => (tables[name] ? [[name, textOf(tables[name])]] : []));
}

/** The overrides that take away the tables whose roles are named but empty. */
export function withoutTables(tables: Tables): Pair[] {
  return Object.keys(tables).flatMap((role): Pair[] => (tables[role] ? [] : [[role, ""]]));
}

/** All but the tables. */
export function settingsOf(planner: Planner, question: Question, previews: Previews): Pair[] {
  const typed = (name: string): string => typedIn(question.fields, name);
  const followers = question.variants.filter(({ isWhole }) => !isWhole);
  const hasOneTable = [question, ...followers].every(({ tables }) => given(tables).every(([role]) => role === MAIN));
  const choicePair = ({ role, header, meaning }: Choice): Pair => {
    const table = role && !hasOneTable ? `${role}:` : "";
    if (meaning === KEEP) return ["keep", header];
    return meaning === IGNORE ? ["ignore", table + header] : ["columns", `${table}${meaning}=${header}`];
  };
  const headerPair = ([role]: [string, Table]): Pair => {
    const word = typed(headerField(role));
    return ["header", role === MAIN || !word ? word : `${role}:${word}`];
  };
  const readingPairs = (name: string): Pair[] =>
    name === "exchange" ? ratesIn(typed(name)).map((rate) => [name, rate]) : [[name, typed(name)]];
  const range = SWEEP_RANGE.map(({ name }) => typed(name)).filter(Boolean);
  const pairs: Pair[] = [
    ...planner.settings.map(({ name }): Pair => [name, typed(name)]),
    ...question.whatIfs.map(whatIfPair),
    ...holding(question, previews).map(choicePair),
    ...READING.flatMap(({ name }) => readingPairs(name)),
    ...given(question.tables).map(headerPair),
    ["sweep", typed("sweep") && `${typed("sweep")}=${range.join(":")}`],
    ["time_limit", withPoint(typed("time_limit"))],
    ["gap", withPoint(typed("gap")).replace(/\d$/, "$&%")],
    ...question.others,
  ];
  return pairs.filter(([, text]) => text);
}

/** One or two digits after a comma are decimals, and three could be thousands. */
const withPoint = (typed: string): string => typed.replace(/,(\d\d?)(?!\d)/, ".$1");

function whatIfPair({ keyword, column, value }: WhatIf): Pair {
  return [keyword, column && value.trim() && `${column}=${value.trim()}`];
}
