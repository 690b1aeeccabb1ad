/** The study and the request that a question makes. */

import type { Fault, Planner, Request, Study } from "../engine/protocol";
import { fieldFaults } from "./checking";
import { allFiles, MAIN, type Previews, type Question, type Variant, wantedBy } from "./question";
import { settingsOf, tablePairs, withoutTables } from "./settings";
import { differences } from "./variants";

export function studyOf(planner: Planner, question: Question, previews: Previews): Study {
  const scenario = ({ name, tables, settings, isWhole }: Variant): Study["scenarios"][number] => {
    if (!isWhole) {
      return { name, isWhole, settings: [...tablePairs(planner, tables), ...withoutTables(tables), ...settings] };
    }
    return { name, isWhole, settings: [...tablePairs(planner, { ...question.tables, ...tables }), ...settings] };
  };
  return {
    planner: planner.name,
    settings: [...tablePairs(planner, question.tables), ...settingsOf(planner, question, previews)],
    scenarios: question.variants.map(scenario),
  };
}

/** Nothing while a table is lacking, and the faults of the fields that only the page reads if they have any. */
export function requestOf(planner: Planner, question: Question, previews: Previews): Request | Fault[] | undefined {
  if (!question.tables[MAIN] || wantedBy(question).length > 0) return undefined;
  const faults = fieldFaults(question);
  if (faults.length > 0) return faults;
  // An answer that has just been kept is the one on show, and needs no second search.
  const variants = question.variants.filter(
    (each) => !each.isKept || differences(planner, question, previews, each).length > 0,
  );
  return {
    ...studyOf(planner, { ...question, variants }, previews),
    files: allFiles({ ...question, variants }).flatMap(({ name, content }) => (content ? [{ name, content }] : [])),
    headers: [...new Set(question.choices.map(({ header }) => header))],
  };
}
