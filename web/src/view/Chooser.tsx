/** A button that opens the browser's choice of files. */

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Desk } from "../session/desk";

interface Props {
  label: string;
  /** For a screen reader, where several have one label. */
  name?: string;
  isPrimary?: boolean;
  take(files: File[]): void;
}

export function Chooser({ label, name, isPrimary, take }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const chosen = (chooser: HTMLInputElement): void => {
    const files = [...(chooser.files ?? [])];
    // Or choosing the same file again, once it is corrected, would be no change.
    chooser.value = "";
    if (files.length > 0) take(files);
  };
  return (
    <>
      <button type="button" class={isPrimary ? "primary" : ""} aria-label={name} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input type="file" multiple hidden ref={input} onChange={({ currentTarget }) => chosen(currentTarget)} />
    </>
  );
}

export function OpenStudy({ desk }: { desk: Desk }): JSX.Element {
  return <Chooser label="Open study" take={(files) => desk.openStudy(files)} />;
}
