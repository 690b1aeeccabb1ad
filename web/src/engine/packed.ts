/** Compiles a WebAssembly module as the page holds it: gzipped, and in base64. */

export async function compiled(packed: string): Promise<WebAssembly.Module> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  // A `Response` would call a damaged module a failure to fetch.
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  await stream.pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
  return WebAssembly.compile(await new Blob(chunks).arrayBuffer());
}
