/** Finds the table of each file that comes without the user saying. One that cannot be told is left spare. */

import type { Planner } from "../engine/protocol";
import { type DataFile, filesOf, given, type Previews, type Question, wantedBy, withoutFolder } from "./question";
import { type Outcome, withFile, withWanted } from "./replacing";

const exact = (name: string): string => withoutFolder(name).toLowerCase();
/** A browser or a file manager calls a second copy "quotes (1).xlsx". */
const uncopied = (name: string): string => exact(name).replace(/\s*(\(\d+\)|[- ]+copy)(?=\.\w+$)/, "");
/** Next week's file differs in its date, or even in its format. */
const undated = (name: string): string => uncopied(name).replace(/\.\w+$|[^\p{L}]/gu, "");

/** A lone file whose name says nothing goes to the table in `role`, unless files are wanted. */
export function withFiles(
  planner: Planner,
  question: Question,
  previews: Previews,
  role: string,
  files: DataFile[],
): Outcome {
  const wanted = wantedBy(question);
  const inForm = filesOf(question.tables).filter(({ origin }) => origin !== "example");
  const matches = new Map<DataFile, DataFile>();
  const match = (places: DataFile[], key: (name: string) => string): void => {
    const vacant = places.filter((place) => !matches.has(place));
    const loose = files.filter((file) => ![...matches.values()].includes(file));
    for (const file of loose) {
      const isAlike = ({ name }: DataFile): boolean => key(name) === key(file.name);
      const [place, ...rivals] = vacant.filter(isAlike);
      if (place && rivals.length === 0 && loose.filter(isAlike).length === 1) matches.set(place, file);
    }
  };
  for (const key of [exact, uncopied]) match([...new Set([...wanted, ...inForm])], key);
  // A variant's own file is an old one, so no guess may put next week's in its place.
  const guessed = inForm.filter((file) => wanted.length === 0 || wanted.includes(file));
  if (wanted.length > 0 || files.length > 1) match(guessed, undated);
  if (wanted.length > 0) match(guessed, () => "");
  const [only] = files;
  if (only && files.length === 1 && matches.size === 0 && wanted.length === 0) {
    return withFile(planner, question, previews, role, only);
  }

  const spare = files.filter((file) => ![...matches.values()].includes(file));
  let outcome: Outcome = { question: { ...question, spare: [...question.spare, ...spare] }, remarks: [] };
  for (const [place, file] of matches) {
    const roles = given(question.tables).flatMap(([own, table]) => (table.file === place ? [own] : []));
    const own = roles.includes(role) ? role : (roles[0] ?? role);
    const next = place.content
      ? withFile(planner, outcome.question, previews, own, file)
      : withWanted(outcome.question, place, file);
    const otherwise = matches.size === 1 ? next.otherwise : undefined;
    outcome = { question: next.question, remarks: [...outcome.remarks, ...next.remarks], otherwise };
  }
  return outcome;
}
