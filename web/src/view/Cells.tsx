/** A table's first rows, with a menu over each column that says how it was read and changes that. */

import type { HTMLAttributes, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Column, Fault, Preview } from "../engine/protocol";
import { IGNORE, KEEP, type Meanings } from "../question/question";

interface Props {
  name: string;
  meanings: Meanings;
  preview: Preview;
  faults: Fault[];
  warnings: Fault[];
  pointed?: { fault: Fault };
  set(meanings: Meanings): void;
}

export function Cells({ name, meanings, preview, faults, warnings, pointed, set }: Props): JSX.Element {
  const frame = useRef<HTMLElement>(null);
  const { columns, rows } = preview;
  const isListed = (row?: number | null): boolean => rows.some(([number]) => number === row);
  const isHeader = (column?: string | null): boolean => columns.some(({ header }) => header === column);
  /** The marks of a cell. A fault without a row is at its header, and one without a column at its row's number. */
  const marks = (row?: number, column?: string): HTMLAttributes<HTMLTableCellElement> => {
    if (faults.length + warnings.length === 0) return {};
    const isHere = (fault: Fault): boolean =>
      (row === undefined ? !isListed(fault.row) : fault.row === row) &&
      (column === undefined ? !isHeader(fault.column) : fault.column === column);
    const [fault, warning] = [faults.find(isHere), warnings.find(isHere)];
    const isPointed = pointed && [...faults, ...warnings].includes(pointed.fault) && isHere(pointed.fault);
    if (!fault && !warning) return {};
    return {
      class: fault ? "faulty" : "doubtful",
      title: (fault ?? warning)?.text,
      tabIndex: -1,
      id: isPointed ? "pointed" : undefined,
    };
  };
  useEffect(() => {
    const cell = frame.current?.querySelector<HTMLElement>(".faulty");
    if (cell) frame.current?.scrollTo(cell.offsetLeft - frame.current.clientWidth / 2, cell.offsetTop - 110);
  }, [preview]);
  useEffect(() => {
    const place = pointed && (document.getElementById("pointed") ?? frame.current);
    place?.scrollIntoView({ block: "center", inline: "center" });
    place?.focus();
  }, [pointed]);

  const chosenFor = ({ header }: Column): Meanings[number] | undefined =>
    meanings.find((each) => each.header === header);
  const choose = (column: Column, meaning: string): void => {
    const isSole = preview.choices.some(({ name, mayJoin }) => name === meaning && !mayJoin);
    const others = meanings.filter((each) => each.header !== column.header && !(isSole && each.meaning === meaning));
    set(meaning ? [...others, { header: column.header, meaning, usual: chosenFor(column)?.usual ?? column }] : others);
  };
  const cut = [
    preview.hasMoreRows && "the first rows",
    columns.length < preview.width && `${columns.length} of ${preview.width.toLocaleString("en")} columns`,
  ].filter(Boolean);
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section class="scroll cells" tabIndex={0} aria-label={name} ref={frame}>
        <table>
          <thead>
            <tr>
              <th scope="col">
                <span class="unseen">Row</span>
              </th>
              {columns.map((column, index) => (
                <th key={index} scope="col" {...marks(undefined, column.header)}>
                  <Meaning {...{ column, preview, choose }} chosen={chosenFor(column)} />
                  <bdi title={column.header}>{column.header || "\u00a0"}</bdi>
                  {column.unit && <span class="unit">{column.unit}</span>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([number, cells]) => (
              <tr key={number}>
                <th scope="row" {...marks(number)}>
                  {number}
                </th>
                {columns.map(({ header, usage }, index) => (
                  <td key={index} class={usage === "unused" ? "soft" : ""} {...marks(number, header)}>
                    <bdi>{cells[index]}</bdi>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {cut.length > 0 && <p class="soft small">This shows {cut.join(" and ")}. The whole table is planned.</p>}
    </>
  );
}

interface MeaningProps {
  column: Column;
  preview: Preview;
  chosen?: Meanings[number];
  choose(column: Column, meaning: string): void;
}

function Meaning({ column, preview, chosen, choose }: MeaningProps): JSX.Element {
  const { header, usage, name, label } = chosen?.usual ?? column;
  const asRead = { unused: "Not used", as: label, spread: label, kept: "Keep", unfolded: "Read across" }[usage];
  const isUsed = chosen ? chosen.meaning !== IGNORE : usage !== "unused";
  const choices = preview.choices.filter((each) => each.name !== name);
  return (
    <select
      class={isUsed ? "meaning used" : "meaning"}
      aria-label={`Meaning of ${header || "the column without a header"}`}
      disabled={!header || (preview.choices.length === 0 && usage !== "unfolded")}
      value={chosen?.meaning ?? ""}
      onChange={({ currentTarget }) => choose(column, currentTarget.value)}
    >
      <option value="">{asRead}</option>
      <option value={IGNORE}>Ignore</option>
      {preview.mayKeep && (
        <option value={KEEP}>
          {chosen?.meaning === KEEP && column.usage === "as" ? `${column.label}, and keep` : "Keep"}
        </option>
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
