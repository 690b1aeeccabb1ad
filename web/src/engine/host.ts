/** What the engine calls while it works. */

import { type FromWorker, pausing } from "./protocol";

export { begin_search, can_pause, end_search, search_news, wait_for_search } from "./search";

export const stop = { isAsked: false };

export function report(progress: string): void {
  postMessage({ progress } satisfies FromWorker);
}

export function show(tables: string): void {
  postMessage({ tables: JSON.parse(tables) } satisfies FromWorker);
}

// A file on a disk may not share memory between threads, so a Stop can only come as a message, in a pause.
const channel = new MessageChannel();
const pause = (): Promise<number> =>
  new Promise((resume) => {
    channel.port1.onmessage = () => resume(Number(stop.isAsked));
    channel.port2.postMessage(null);
  });

export const is_stop_asked: unknown = pausing.Suspending ? new pausing.Suspending(pause) : () => 0;
