/** Files in and out of the page. */

import type { Table } from "../question/question";

/** The engine must hold a file, its columns and its plan within the 4 GiB of WebAssembly. */
const MOST_BYTES = 1e9;

/** Copies the file, which the browser would refuse to read again once it has changed on the disk. */
export async function opened(file: File): Promise<Table> {
  if (file.size > MOST_BYTES) {
    throw new Error(`${file.name} is over 1 GB, too large for a browser. Split it, or use the leastcost command.`);
  }
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be read. Check that it is a file, and that no other program holds it.`);
  });
  return { name: file.name, content: new Blob([bytes]), isUnsaved: false };
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
