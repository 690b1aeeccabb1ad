// Puts the script, the styles, the engine and HiGHS into one file, with a policy that allows those and nothing else.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const MOST_BYTES = 8_000_000;

/** @type {(entry: string, options?: import("esbuild").BuildOptions) => string} */
const bundled = (entry, options) => {
  const { outputFiles } = buildSync({ entryPoints: [entry], bundle: true, minify: true, ...options, write: false });
  return outputFiles.map((file) => file.text).join("");
};

/**
 * Gzipped, and in base 85, which is a sixteenth shorter than base 64. `src/engine/packed.ts` reads it.
 * @type {(path: string) => string}
 */
const packed = (path) => {
  const bytes = gzipSync(readFileSync(path), { level: 9 });
  const padding = -bytes.length & 3;
  const words = Buffer.concat([bytes, Buffer.alloc(padding)]);
  const digit = (/** @type {number} */ at) =>
    Math.floor(words.readUInt32BE(4 * Math.floor(at / 5)) / 85 ** (4 - (at % 5))) % 85;
  const text = Buffer.from(Uint8Array.from({ length: (words.length / 4) * 5 }, (_, at) => 37 + digit(at)));
  return padding + text.toString("latin1").replaceAll("<", "z");
};

const worker = bundled("src/engine/worker.ts", {
  alias: { "leastcost-host": "./src/engine/host.ts" },
  // The engine's glue names the host again for each bare import.
  logOverride: { "duplicate-object-key": "silent" },
});
// HiGHS's loader also has a way for Node.js, and one to fetch its module. Neither is taken.
const highsWorker = bundled("src/highs/worker.ts", {
  external: ["node:*"],
  define: { "globalThis.process": "undefined", "import.meta.url": '""' },
});
const script = bundled("src/main.tsx", {
  loader: { ".csv": "text" },
  define: { WORKER: JSON.stringify(worker), HIGHS_WORKER: JSON.stringify(highsWorker) },
});
/** @type {Record<string, string>} */
const parts = {
  script: `<script>${script}</script>`,
  hash: createHash("sha256").update(script).digest("base64"),
  style: `<style>${bundled("src/view/style.css")}</style>`,
  engine: packed("generated/engine_bg.wasm"),
  highs: packed("node_modules/highs/build/highs.wasm"),
  licence: readFileSync("node_modules/highs/LICENSE", "utf8"),
};
const page = readFileSync("src/index.html", "utf8").replace(
  /(?:<!--|\{)(\w+)(?:-->|\})/g,
  (_, name) => `${parts[name]}`,
);
if (Buffer.byteLength(page) >= MOST_BYTES)
  throw new Error(`the page has ${page.length} bytes, too many to send by mail`);
mkdirSync("../target/dist", { recursive: true });
writeFileSync("../target/dist/leastcost.html", page);
