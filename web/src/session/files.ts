/** Files in and out of the page. */

import type { Engine } from "../engine/client";
import { type DataFile, withoutFolder } from "../question/question";

/** The engine must hold a file, its columns and its plan within the 4 GiB of WebAssembly. */
const MOST_BYTES = 1e9;

/** A file that is among the `known` already stays one file, so that its tables are renewed together. */
export async function opened(file: File, known: DataFile[], clerk: Engine): Promise<DataFile> {
  const bytes = await bytesOf(file);
  for (const each of known.filter(({ name, origin }) => withoutFolder(name) === file.name && origin === "disk")) {
    if (each.content && (await holds(each.content, bytes))) return each;
  }
  // A copy, since the browser would refuse to read the file again once it has changed on the disk.
  const content = new Blob([bytes]);
  // A workbook that crashes the engine does so again when it is read, and is reported then.
  const sheets = mayBeWorkbook(bytes)
    ? await clerk
        .prepared()
        .call("sheets", content)
        .catch(() => [])
    : [];
  return { name: file.name, content, sheets, origin: "disk" };
}

export async function bytesOf(file: File): Promise<Uint8Array<ArrayBuffer>> {
  if (file.size > MOST_BYTES) {
    throw new Error(`${file.name} is over 1 GB, too large for a browser. Split it, or use the leastcost command.`);
  }
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be read. Check that it is a file, and that no other program holds it.`);
  });
  return new Uint8Array(buffer);
}

async function holds(content: Blob, bytes: Uint8Array): Promise<boolean> {
  if (content.size !== bytes.length) return false;
  return new Uint8Array(await content.arrayBuffer()).every((byte, index) => byte === bytes[index]);
}

/** A zip archive or an old Office file. This spares copying a large text into the worker. */
function mayBeWorkbook([first, second]: Uint8Array): boolean {
  return (first === 0x50 && second === 0x4b) || (first === 0xd0 && second === 0xcf);
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: withoutFolder(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
