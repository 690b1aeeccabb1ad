// Puts the script, the styles and the engine into one file, with a policy that allows those and nothing else.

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

const worker = bundled("src/engine/worker.ts", { alias: { "leastcost-host": "./src/engine/host.ts" } });
const script = bundled("src/main.tsx", { loader: { ".csv": "text" }, define: { WORKER: JSON.stringify(worker) } });
/** @type {Record<string, string>} */
const parts = {
  script: `<script>${script}</script>`,
  hash: createHash("sha256").update(script).digest("base64"),
  style: `<style>${bundled("src/view/style.css")}</style>`,
  engine: gzipSync(readFileSync("generated/engine_bg.wasm"), { level: 9 }).toString("base64"),
};
const page = readFileSync("src/index.html", "utf8").replace(
  /(?:<!--|\{)(\w+)(?:-->|\})/g,
  (_, name) => `${parts[name]}`,
);
if (Buffer.byteLength(page) >= MOST_BYTES)
  throw new Error(`the page has ${page.length} bytes, too many to send by mail`);
mkdirSync("../target/dist", { recursive: true });
writeFileSync("../target/dist/leastcost.html", page);
