/** What a header is taken for: the menu over a column, its likeliest meanings, and the choices that have no menu. */

import type { JSX } from "preact";
import type { Change, Column, Fault, Preview } from "../engine/protocol";
import { headerIn, holding, IGNORE, KEEP, withChoice } from "../question/choices";
import { type Choice, inWords, MAIN } from "../question/question";
import type { Session } from "../session/session";

/** More buttons would push the cells out of view. */
const MOST_LIKELY = 2;

function hasMenu({ header, usage }: Column, { choices }: Preview): boolean {
  return header !== "" && (choices.length > 0 || usage === "unfolded");
}

/** The choice that stands in each menu of the table on show, by its header. */
export function choicesInMenus({ question, run, role }: Session): Map<string, Choice> {
  const { previews } = run;
  const preview = previews[role];
  const entries = holding(question, previews).flatMap((choice): [string, Choice][] => {
    const header = headerIn(choice, role, preview);
    const column = preview?.columns.find((column) => column.header === header && hasMenu(column, preview));
    return column ? [[column.header, choice]] : [];
  });
  return new Map(entries);
}

interface MenuProps {
  session: Session;
  column: Column;
  preview: Preview;
  chosen?: Choice;
  isAsked: boolean;
}

export function Menu({ session, column, preview, chosen, isAsked }: MenuProps): JSX.Element {
  const { header } = column;
  const { usage, name, label } = chosen?.usual ?? column;
  const choose = (meaning: string): void => {
    const { question, run, role } = session;
    const isSole = preview.choices.some(({ name, mayJoin }) => name === meaning && !mayJoin);
    // The arrow keys pass through every meaning on their way, and one Undo takes all that back.
    session.type(withChoice(question, run.previews, { role, header, meaning, isSole }), `the choice for “${header}”`);
  };
  const unused = isAsked ? "In doubt" : "Not used";
  const asRead = { unused, as: label, spread: label, kept: "Keep", unfolded: "Read across" }[usage];
  const isUsed = chosen ? chosen.meaning !== IGNORE : usage !== "unused";
  const choices = preview.choices.filter((each) => each.name !== name);
  const meaning = chosen?.meaning ?? "";
  // An answer may add a unit, or confirm what the column was taken for.
  const isListed = ["", IGNORE, KEEP, ...choices.map(({ name }) => name)].includes(meaning);
  return (
    <select
      class={isUsed ? "meaning used" : "meaning"}
      aria-label={`Meaning of ${header || "the column without a header"}`}
      disabled={!hasMenu(column, preview)}
      value={meaning}
      onChange={({ currentTarget }) => choose(currentTarget.value)}
    >
      <option value="">{meaning !== "" && meaning === name ? "As it is read" : asRead}</option>
      {!isListed && <option value={meaning}>{inWords(meaning)}</option>}
      <option value={IGNORE}>Ignore</option>
      {preview.mayKeep && (
        <option value={KEEP}>{meaning === KEEP && column.usage === "as" ? `${column.label}, and keep` : "Keep"}</option>
      )}
      {choices.length > 0 && (
        <optgroup label="Take it for">
          {choices.map(({ name, label, help }) => (
            <option key={name} value={name} title={help}>
              {label}
            </option>
          ))}
        </optgroup>
      )}
    </select>
  );
}

/** The answers to a doubt that only say what its column is. */
export function Likeliest(props: { doubt: Fault; reply(doubt: Fault, changes: Change[]): void }): JSX.Element | null {
  const { doubt, reply } = props;
  const offers = (doubt.answers ?? []).flatMap(({ meaning: phrase, changes }) => {
    const [only] = changes;
    if (changes.length > 1 || !only || !("header" in only) || only.header !== doubt.column) return [];
    return [{ phrase, changes, meaning: only.kind === "column" ? only.column : IGNORE }];
  });
  if (offers.length === 0) return null;
  const likeliest = offers.filter(({ meaning }) => meaning !== IGNORE).slice(0, MOST_LIKELY);
  return (
    <div class="likeliest">
      {[...likeliest, ...offers.filter(({ meaning }) => meaning === IGNORE)].map(({ phrase, changes, meaning }) => (
        <button
          key={meaning}
          type="button"
          title={phrase}
          aria-label={`${doubt.column}: ${inWords(meaning)}`}
          onClick={() => reply(doubt, changes)}
        >
          {inWords(meaning)}
        </button>
      ))}
    </div>
  );
}

/** The choices that no menu shows: those for headers down the side or out of view, and those that do not hold. */
export function Unlisted({ session }: { session: Session }): JSX.Element | null {
  const { question, run, role } = session;
  const { previews } = run;
  const holds = holding(question, previews);
  const inMenus = [...choicesInMenus(session).values()];
  const isHere = (choice: Choice): boolean => headerIn(choice, role, previews[role]) !== undefined;
  // One for every table that none of them takes is listed under the main one.
  const isListed = (choice: Choice): boolean =>
    holds.includes(choice) ? isHere(choice) : (choice.role ?? MAIN) === role;
  const unlisted = question.choices.filter((choice) => isListed(choice) && !inMenus.includes(choice));
  if (unlisted.length === 0) return null;
  const why = (choice: Choice): string =>
    holds.includes(choice)
      ? ""
      : isHere(choice)
        ? ", but another header has that now"
        : ", but this table has no such header";
  const forget = (choice: Choice): void =>
    session.change(
      { ...question, choices: question.choices.filter((each) => each !== choice) },
      `forgetting “${choice.header}”`,
    );
  return (
    <ul class="unlisted" aria-label="Other choices of meaning">
      {unlisted.map((choice, index) => (
        <li key={index} class={why(choice) && "soft"}>
          “<bdi>{choice.header}</bdi>”: {inWords(choice.meaning)}
          {why(choice)}{" "}
          <button type="button" class="link" aria-label={`Forget ${choice.header}`} onClick={() => forget(choice)}>
            Forget
          </button>
        </li>
      ))}
    </ul>
  );
}
