/** Changes to the tables' values that need no editing of the files. */

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { whatIfField } from "../question/checking";
import { WHAT_IFS } from "../question/fields";
import { inWords, type WhatIf } from "../question/question";
import type { Session } from "../session/session";
import { columnsRead, isAtFault } from "./Field";

const KINDS: [keyword: WhatIf["keyword"], help: string, placeholder: string][] = [
  ["scale", "Raise or lower every value of a column", "+20%"],
  ["set", "Give every row one value, whatever its cell says", "value"],
  ["without", "Leave out the rows with a name, in every table", "name"],
];

export function WhatIfs({ session }: { session: Session }): JSX.Element {
  const { question } = session;
  const { whatIfs } = question;
  const group = useRef<HTMLFieldSetElement>(null);
  const isAdding = useRef(false);
  const add = (keyword: WhatIf["keyword"]): void => {
    isAdding.current = true;
    session.change({ ...question, whatIfs: [...whatIfs, { keyword, column: "", value: "" }] }, "adding a what-if");
  };
  useLayoutEffect(() => {
    if (isAdding.current) [...(group.current?.querySelectorAll("select") ?? [])].at(-1)?.focus();
    isAdding.current = false;
  }, [whatIfs]);
  return (
    <fieldset class="what-ifs" ref={group}>
      <legend>What if</legend>
      {whatIfs.map((whatIf, index) => (
        <Row key={index} {...{ session, whatIf, index }} />
      ))}
      <div class="buttons">
        {KINDS.map(([keyword, help]) => (
          <button key={keyword} type="button" title={help} onClick={() => add(keyword)}>
            + {WHAT_IFS[keyword]}
          </button>
        ))}
      </div>
      {whatIfs.length === 0 && (
        <p class="soft small">Try costs up 20%, or leave a name out. The files stay as they are.</p>
      )}
    </fieldset>
  );
}

function Row({ session, whatIf, index }: { session: Session; whatIf: WhatIf; index: number }): JSX.Element {
  const { planner, question } = session;
  const { keyword, column, value } = whatIf;
  const [, help, placeholder] = KINDS.find(([each]) => each === keyword) ?? [];
  const title = `${WHAT_IFS[keyword]} ${index + 1}`;
  const set = (change: Partial<WhatIf>): void =>
    session.type(
      { ...question, whatIfs: question.whatIfs.with(index, { ...whatIf, ...change }) },
      `the change of what-if ${index + 1}`,
    );
  const remove = (): void =>
    session.change({ ...question, whatIfs: question.whatIfs.toSpliced(index, 1) }, "removing a what-if");
  const columns = planner.whatIfs[keyword];
  const isGiven = (name: string): boolean => columnsRead(session).includes(name) || Boolean(question.fields[name]);
  const options = (label: string, some: string[]): JSX.Element | false =>
    some.length > 0 && (
      <optgroup label={label}>
        {some.map((name) => (
          <option key={name} value={name}>
            {inWords(name)}
          </option>
        ))}
      </optgroup>
    );
  const meaning = column && value.trim() ? (keyword === "scale" ? gloss(value) : "") : help;
  return (
    <div class="what-if">
      <b>{WHAT_IFS[keyword]}</b>
      <button type="button" class="link" aria-label={`Remove ${title}`} onClick={remove}>
        Remove
      </button>
      <select
        aria-label={`Column of ${title}`}
        aria-invalid={!column && value.trim() !== ""}
        value={column}
        onChange={({ currentTarget }) => set({ column: currentTarget.value })}
      >
        {!columns.includes(column) && <option value={column}>{inWords(column) || "Choose…"}</option>}
        {options("In use", columns.filter(isGiven))}
        {options(
          "Others",
          columns.filter((each) => !isGiven(each)),
        )}
      </select>
      <input
        id={`field-${whatIfField(index)}`}
        type="text"
        autocomplete="off"
        spellcheck={false}
        list={`values-${index}`}
        aria-label={`Value of ${title}`}
        aria-invalid={isAtFault(session, whatIfField(index))}
        placeholder={placeholder}
        value={value}
        onInput={({ currentTarget }) => set({ value: currentTarget.value })}
      />
      <datalist id={`values-${index}`}>
        {suggestions(session, whatIf).map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
      {meaning && <p class="soft small">{meaning}</p>}
    </div>
  );
}

/** Says what a scale does, since "20%" is easily typed for "+20%". */
function gloss(typed: string): string {
  const [, sign, digits, unit] = typed.replaceAll(" ", "").match(/^([+-]?)([\d.]+)(%?)$/) ?? [];
  if (!unit && (sign || Number(digits) > 10)) return "";
  const percent = sign ? 100 + Number(sign + digits) : Number(digits) * (unit ? 1 : 100);
  const change = Math.abs(percent - 100).toLocaleString("en");
  if (!(percent >= 0)) return "";
  return percent === 100 ? "No change" : `${change}% ${percent > 100 ? "more" : "less"}`;
}

/** The words that a column takes, or the names in the rows that are on show. */
function suggestions({ planner, run }: Session, { keyword, column }: WhatIf): string[] {
  if (keyword !== "without") return planner.settings.find(({ name }) => name === column)?.choices ?? [];
  const names = Object.values(run.previews).flatMap((preview) => {
    const place = preview?.columns.findIndex(({ name }) => name === column) ?? -1;
    return preview?.rows.map(([, cells]) => cells[place] ?? "") ?? [];
  });
  return [...new Set(names)].filter(Boolean);
}
