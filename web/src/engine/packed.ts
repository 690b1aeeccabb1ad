/**
 * Compiles a WebAssembly module as the page holds it: gzipped, and in base 85. The digits start at "%", with "z" for "<",
 * and come after the number of bytes that pad the last word.
 */

export async function compiled(packed: string): Promise<WebAssembly.Module> {
  const text = packed.replaceAll("z", "<");
  const words = new DataView(new ArrayBuffer(4 * Math.floor(text.length / 5)));
  for (let word = 0; 4 * word < words.byteLength; word++) {
    let value = 0;
    for (let digit = 1; digit <= 5; digit++) value = 85 * value + text.charCodeAt(5 * word + digit) - 37;
    words.setUint32(4 * word, value);
  }
  const bytes = new Uint8Array(words.buffer).subarray(0, words.byteLength - Number(text[0]));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  // A `Response` would call a damaged module a failure to fetch.
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  await stream.pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
  return WebAssembly.compile(await new Blob(chunks).arrayBuffer());
}
