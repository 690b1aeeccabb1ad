/** Runs HiGHS, away from the engine, which so can stop however long HiGHS is silent. */

import load, { type Highs, type InitOptions } from "highs";
import { failed, type News, type Standing, type ToHighs } from "./protocol";
import { solve } from "./solve";

/** The loader declares `wasmModule` but does not read it. It does call this hook of Emscripten's. */
interface Hooked extends InitOptions {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
}

function instantiate(module: WebAssembly.Module): Promise<Highs> {
  const options: Hooked = { instantiateWasm: (imports, receive) => receive(new WebAssembly.Instance(module, imports)) };
  return load(options);
}

let highs: Highs | undefined;

self.onmessage = async ({ data: { id, json, module } }: MessageEvent<ToHighs>) => {
  const tell = (change: Partial<Standing>): void => postMessage({ id, change } satisfies News);
  try {
    highs ??= await instantiate(module);
    tell(solve(highs, JSON.parse(json), tell));
  } catch (error) {
    postMessage(failed(id, highs ? "go on" : "be loaded", error));
  }
};
