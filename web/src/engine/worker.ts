/** Runs the engine, away from the thread that draws the page. */

import instantiate, * as engine from "../../generated/engine";
import { stop } from "./host";
import { type Calls, type FromWorker, pausing, type Request, type ToWorker } from "./protocol";
import { hear } from "./search";

/** In milliseconds. */
const REHEARSAL = 1000;

let solve: () => unknown;

const bytesOf = async (content: Blob): Promise<Uint8Array> => new Uint8Array(await content.arrayBuffer());

const calls: Calls = {
  async start(module) {
    const bare = await instantiate({ module_or_path: module });
    solve = pausing.promising?.(bare.solve) ?? bare.solve;
    return JSON.parse(engine.declarations());
  },
  sheets: async (workbook) => engine.sheets(await bytesOf(workbook)),
  readStudy: async ({ name, content }) => JSON.parse(engine.read_study(name, await bytesOf(content))),
  writeStudy: async (study) => engine.write_study(JSON.stringify(study)),
  unfoldStudy: async (study) => JSON.parse(engine.unfold_study(JSON.stringify(study))),
  async solve(request) {
    for (const { content } of request.files) engine.add_file(await bytesOf(content));
    engine.ask(JSON.stringify(request));
    await solve();
    return JSON.parse(engine.answer());
  },
  rows: async (query) => JSON.parse(engine.rows(JSON.stringify(query))),
  save: async ({ ending, list }) => new Blob([engine.save(ending, list) as Uint8Array<ArrayBuffer>]),
};

let queue: Promise<void> = Promise.resolve();
let latest: ToWorker;

/** A browser compiles a function when it is first called, and optimises it only once it has run for a while. */
async function rehearse(message: { rehearse: Request[] }): Promise<void> {
  const end = performance.now() + REHEARSAL;
  for (let turn = 0; latest === message && performance.now() < end; turn++) {
    await calls.solve(message.rehearse[turn % message.rehearse.length] as Request);
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data === "stop") {
    stop.isAsked = true;
    return;
  }
  if ("news" in data) return hear(data.news);
  latest = data;
  if ("rehearse" in data) {
    queue = queue.then(() => rehearse(data)).catch((error: unknown) => postMessage({ crash: String(error) }));
    return;
  }
  const { id, call, argument } = data;
  if (call === "solve") stop.isAsked = false;
  queue = queue
    .then((): Promise<unknown> => calls[call](argument as never))
    .then(
      (value): FromWorker => ({ id, value }),
      (error: unknown): FromWorker => (typeof error === "string" ? { id, refusal: error } : { crash: String(error) }),
    )
    .then((reply) => postMessage(reply));
};
