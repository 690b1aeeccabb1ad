/** Turns an answer to one of the engine's doubts into the choices and fields that the user could have set. */

import type { Change } from "../engine/protocol";
import { IGNORE, withChoice } from "./choices";
import { isWhatIf, whatIfOf, withSetting } from "./fields";
import { filesOf, type Previews, type Question, type WhatIf } from "./question";

/** `about` is the role of the table that the doubt is about. */
export function answered(question: Question, changes: Change[], about: string, previews: Previews): Question {
  return changes.reduce((changed, change) => applied(changed, change, about, previews), question);
}

/** A blank, with what the user typed for it. */
export function filled(change: Change, typed: string): Change {
  if (change.kind !== "blank") return change;
  const { name, prefix } = change;
  if (name !== "column") return { kind: "value", name, value: prefix + typed };
  const [, table = null, column = ""] = prefix.match(/^(?:(\w+):)?(.*)=$/) ?? [];
  return { kind: "column", table, column, header: typed };
}

function applied(question: Question, change: Change, about: string, previews: Previews): Question {
  switch (change.kind) {
    case "column":
    case "ignore": {
      const has = (role: string): boolean =>
        previews[role]?.columns.some(({ header }) => header === change.header) ?? false;
      const role = change.table ?? [about, ...Object.keys(previews)].find(has) ?? about;
      const meaning = change.kind === "column" ? change.column : IGNORE;
      return withChoice(question, previews, { role, header: change.header, meaning });
    }
    case "sheet": {
      const file = filesOf(question.tables).find(({ name }) => name === change.file);
      return file
        ? { ...question, tables: { ...question.tables, [change.table]: { file, sheet: change.sheet } } }
        : question;
    }
    case "value":
      if (isWhatIf(change.name)) return withWhatIf(question, whatIfOf(change.name, change.value));
      return { ...question, fields: withSetting(question.fields, change.name, change.value) };
    case "blank":
      return question;
  }
}

/** The answer takes the place of the what-if that was asked about. */
function withWhatIf(question: Question, answer: WhatIf): Question {
  const { whatIfs } = question;
  const index = whatIfs.findLastIndex(({ keyword, column }) => keyword === answer.keyword && column === answer.column);
  return { ...question, whatIfs: index < 0 ? [...whatIfs, answer] : whatIfs.with(index, answer) };
}
