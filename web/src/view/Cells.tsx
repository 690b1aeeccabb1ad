/** A table's first rows, with a menu over each column that says how it was read and changes that. */

import type { HTMLAttributes, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type Change, type Column, type Fault, isDoubt, type Preview } from "../engine/protocol";
import type { Session } from "../session/session";
import { choicesInMenus, Likeliest, Menu } from "./Meaning";

interface Props {
  session: Session;
  preview: Preview;
  faults: Fault[];
  warnings: Fault[];
  pointed?: { fault: Fault };
  reply(doubt: Fault, changes: Change[]): void;
}

export function Cells({ session, preview, faults, warnings, pointed, reply }: Props): JSX.Element {
  const frame = useRef<HTMLElement>(null);
  const { columns, rows } = preview;
  const inMenus = choicesInMenus(session);
  const isListed = (row?: number | null): boolean => rows.some(([number]) => number === row);
  const isHeader = (column?: string | null): boolean => columns.some(({ header }) => header === column);
  const isInDoubt = (header: string): boolean =>
    faults.some((fault) => isDoubt(fault) && !fault.row && fault.column === header);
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
      class: fault ? (isDoubt(fault) ? "asked" : "faulty") : "doubtful",
      title: (fault ?? warning)?.text,
      tabIndex: -1,
      id: isPointed ? "pointed" : undefined,
    };
  };
  useEffect(() => {
    const cell = frame.current?.querySelector<HTMLElement>(".faulty, .asked");
    if (!cell || !frame.current) return;
    const left = cell.offsetLeft - (frame.current.clientWidth - cell.offsetWidth) / 2;
    const headers = frame.current.querySelector("thead")?.offsetHeight ?? 0;
    frame.current.scrollTo(left, cell.closest("thead") ? 0 : cell.offsetTop - headers - 45);
  }, [preview]);
  useEffect(() => {
    const place = pointed && (document.getElementById("pointed") ?? frame.current);
    place?.scrollIntoView({ block: "center", inline: "center" });
    place?.focus();
  }, [pointed]);

  const heading = (column: Column): JSX.Element => {
    const doubt = faults.find((fault) => isDoubt(fault) && fault.column === column.header);
    return (
      <>
        <Menu {...{ session, column, preview, chosen: inMenus.get(column.header) }} isAsked={doubt !== undefined} />
        <bdi title={column.header}>{column.header || "\u00a0"}</bdi>
        {column.unit && <span class="unit">{column.unit}</span>}
        {doubt && <Likeliest {...{ doubt, reply }} />}
      </>
    );
  };
  const cut = [
    preview.hasMoreRows && "the first rows",
    columns.length < preview.width && `${columns.length} of ${preview.width.toLocaleString("en")} columns`,
  ].filter(Boolean);
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section class="scroll cells" tabIndex={0} aria-label={preview.file} ref={frame}>
        <table>
          <thead>
            <tr>
              <th scope="col">
                <span class="unseen">Row</span>
              </th>
              {columns.map((column, index) => (
                <th key={index} scope="col" {...marks(undefined, column.header)}>
                  {heading(column)}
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
                  <td
                    key={index}
                    class={isInDoubt(header) ? "open" : usage === "unused" ? "soft" : ""}
                    {...marks(number, header)}
                  >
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
