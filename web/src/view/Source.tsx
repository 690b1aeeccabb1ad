/** The ways in which a table comes: a file that is dropped or chosen, cells that are pasted, or another sheet. */

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Table, unsaved } from "../question/question";
import { opened } from "./files";

interface Props {
  pastedName: string;
  take(table: Table): void;
  /** The sheets of the workbooks that are open already. */
  sheets?: Table[];
  /** The table that is there, which a drop or a paste replaces. */
  children?: ComponentChildren;
}

export function Source({ pastedName, take, sheets = [], children }: Props): JSX.Element {
  const [refusal, setRefusal] = useState("");
  const [isOver, setOver] = useState(false);
  const [typed, setTyped] = useState("");
  const chooser = useRef<HTMLInputElement>(null);
  const accept = (table: Table): void => {
    setRefusal("");
    setTyped("");
    take(table);
  };
  const open = (files?: FileList | null): void => {
    if (files && files.length > 1) setRefusal("Give one file at a time. Each further table has its own place.");
    else if (files?.[0]) opened(files[0]).then(accept, (error: Error) => setRefusal(error.message));
  };

  // A plain effect would come a frame after the place for a table is drawn, and miss a quick paste.
  useLayoutEffect(() => {
    const listening = new AbortController();
    const on = <K extends keyof DocumentEventMap>(name: K, listener: (event: DocumentEventMap[K]) => void): void =>
      document.addEventListener(name, listener, { signal: listening.signal });
    on("dragover", ({ dataTransfer }) => setOver(dataTransfer?.types.includes("Files") ?? false));
    on("dragleave", () => setOver(false));
    on("drop", ({ dataTransfer }) => {
      setOver(false);
      open(dataTransfer?.files);
    });
    on("paste", (event) => {
      // A spreadsheet offers a picture of the cells too, so text comes first.
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (event.target instanceof HTMLInputElement || typed) return;
      if (text.trim().includes("\n")) {
        event.preventDefault();
        accept(unsaved(pastedName, text));
      } else if (!text && !children) open(event.clipboardData?.files);
    });
    return () => listening.abort();
  });

  return (
    <div class={isOver ? "source over" : "source"}>
      {refusal && (
        <p class="card problem" role="alert">
          {refusal}
        </p>
      )}
      {children ?? (
        <div class="ways">
          <div class="drop">
            <strong>Drop a file here</strong>
            <button type="button" class="primary" onClick={() => chooser.current?.click()}>
              Choose a file
            </button>
            <span class="soft">Excel, CSV, ods or JSON, but not Parquet</span>
            <input type="file" hidden ref={chooser} onChange={({ currentTarget }) => open(currentTarget.files)} />
          </div>
          <div class="paste">
            <textarea
              aria-label="Paste cells"
              placeholder="Or copy cells in your spreadsheet, with their headers, and paste them here"
              spellcheck={false}
              value={typed}
              onInput={({ currentTarget }) => setTyped(currentTarget.value)}
            />
            {typed && (
              <button type="button" onClick={() => accept(unsaved(pastedName, typed))}>
                Use these cells
              </button>
            )}
          </div>
          {sheets.length > 0 && (
            <div class="buttons">
              <span class="soft">Or take a sheet:</span>
              {sheets.map((table) => (
                <button
                  key={`${table.name}#${table.sheet}`}
                  type="button"
                  title={table.name}
                  onClick={() => accept(table)}
                >
                  {table.sheet}
                </button>
              ))}
            </div>
          )}
        </div>
      )}
    </div>
  );
}
