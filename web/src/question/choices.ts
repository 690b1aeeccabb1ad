/** The user's choices of meaning: which of them hold for the tables as they are, and how one is made. */

import type { Preview } from "../engine/protocol";
import { type Choice, given, type Previews, type Question } from "./question";

/** What a header is taken for, beside a planner's columns. No column's name starts with a space. */
export const IGNORE = " ignore";
export const KEEP = " keep";

/** A column's name without the unit in brackets that may follow it. */
const bare = (meaning: string): string => meaning.replace(/\s*[([].*/, "");

/** A choice's header as the table in this role spells it, unless the choice is not about that table. */
export function headerIn(choice: Choice, role: string, preview?: Preview): string | undefined {
  if ((choice.role ?? role) !== role) return undefined;
  const spelling = preview?.spellings.find(([asked]) => asked === choice.header);
  // Until the table has been read, it is taken to have the header.
  return spelling ? (spelling[1] ?? undefined) : choice.header;
}

/** Those whose header is there, and whose meaning no later choice has taken. */
export function holding({ tables, choices }: Question, previews: Previews): Choice[] {
  const rolesOf = (choice: Choice): string[] =>
    given(tables).flatMap(([role]) => (headerIn(choice, role, previews[role]) === undefined ? [] : [role]));
  const present = choices.filter((choice) => rolesOf(choice).length > 0);
  const takesFrom = (later: Choice, earlier: Choice): boolean =>
    later.isSole === true &&
    later.meaning === bare(earlier.meaning) &&
    rolesOf(earlier).some((role) => role === later.role);
  return present.filter((choice, index) => !present.slice(index + 1).some((later) => takesFrom(later, choice)));
}

/** The question with a header of one table taken for something, or with "" left to the engine again. */
export function withChoice(question: Question, previews: Previews, made: Choice & { role: string }): Question {
  const { role, header } = made;
  const isReplaced = (choice: Choice): boolean => headerIn(choice, role, previews[role]) === header;
  /** A choice for every table goes on holding in the others that it fits. */
  const elsewhere = (choice: Choice): Choice[] =>
    given(question.tables).flatMap(([other]) => {
      const preview = previews[other];
      const fits = [IGNORE, KEEP, ...(preview?.choices.map(({ name }) => name) ?? [])].includes(bare(choice.meaning));
      return other !== role && fits && headerIn(choice, other, preview) ? [{ ...choice, role: other }] : [];
    });
  const others = question.choices.flatMap((choice) => (isReplaced(choice) ? elsewhere(choice) : [choice]));
  const earlier = question.choices.find(isReplaced);
  const usual = earlier ? earlier.usual : previews[role]?.columns.find((column) => column.header === header);
  return { ...question, choices: made.meaning ? [...others, { ...made, usual }] : others };
}
