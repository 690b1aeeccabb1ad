/** One list of the answer, a page at a time. The engine sorts and searches it. */

import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Engine } from "../engine/client";
import type { List, Query, Rows } from "../engine/protocol";

const PAGE = 50;

interface Props {
  engine: Engine;
  list: List;
  /** More buttons. */
  children?: ComponentChildren;
}

export function Listing({ engine, list, children }: Props): JSX.Element {
  const [selection, setSelection] = useState<Query["selection"]>({
    list: list.name,
    search: "",
    sortBy: null,
    isDescending: false,
  });
  const [start, setStart] = useState(0);
  const [{ total, rows }, setRows] = useState<Rows>({ total: list.rowCount, rows: [] });
  useEffect(() => {
    const take = (found: Rows): void => (start > 0 && start >= found.total ? setStart(0) : setRows(found));
    // A crash is told elsewhere, and an abandoned answer is about to be replaced.
    const ask = (): unknown => engine.call("rows", { selection, start, count: PAGE }).then(take, () => {});
    // Searching a long list takes a while, so it waits for a pause in the typing.
    const timer = setTimeout(ask, selection.search && list.rowCount > 10_000 ? 250 : 0);
    return () => clearTimeout(timer);
  }, [engine, list, selection, start]);

  const select = (change: Partial<Query["selection"]>): void => {
    setSelection({ ...selection, ...change });
    setStart(0);
  };
  const { sortBy, isDescending } = selection;
  // A third press gives the list's own order again.
  const sort = (column: number): void =>
    select({
      sortBy: column === sortBy && isDescending ? null : column,
      isDescending: column === sortBy && !isDescending,
    });
  const [first, last, all] = [start + 1, start + rows.length, total].map((number) => number.toLocaleString("en"));
  const classOf = (column: number): string =>
    list.columns[column]?.isNumber ? "number" : rows.some((cells) => `${cells[column]}`.length > 24) ? "long" : "";
  const classes = list.columns.map((_, column) => classOf(column));
  return (
    <div class="listing">
      <div class="buttons">
        <input
          type="search"
          aria-label={`Search ${list.label}`}
          placeholder="Search"
          value={selection.search}
          onInput={({ currentTarget }) => select({ search: currentTarget.value })}
        />
        <span class="soft small" role="status">
          {total === 0
            ? "No row matches"
            : total > PAGE
              ? `${first} to ${last} of ${all}`
              : total < list.rowCount && `${all} found`}
        </span>
        {total > PAGE && (
          <>
            <button type="button" disabled={start === 0} onClick={() => setStart(start - PAGE)}>
              Previous
            </button>
            <button type="button" disabled={start + PAGE >= total} onClick={() => setStart(start + PAGE)}>
              Next
            </button>
          </>
        )}
        {children}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section class="scroll" tabIndex={0} aria-label={list.label}>
        <table>
          <thead>
            <tr>
              {list.columns.map(({ label }, column) => (
                <th
                  key={column}
                  scope="col"
                  class={classes[column]}
                  aria-sort={column !== sortBy ? undefined : isDescending ? "descending" : "ascending"}
                >
                  <button type="button" onClick={() => sort(column)}>
                    {label}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((cell, column) => (
                  <td key={column} class={classes[column]}>
                    <bdi>{cell}</bdi>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
    </div>
  );
}
