/** What the engine calls to follow a search by HiGHS, whose news come as messages while the engine is paused. */

import type { News, Standing } from "../highs/protocol";
import { type FromWorker, pausing } from "./protocol";

/** The longest pause, in milliseconds. After it the engine looks at its limits and for a Stop. */
const MOMENT = 50;

const UNHEARD: Standing = { state: "searching", best: null, bound: null, nodes: 0 };

let id = 0;
let standing = UNHEARD;
let resume = (): void => {};

export function hear(news: News): void {
  if (news.id !== id) return;
  standing = { ...standing, ...news.change };
  if (standing.state !== "searching") resume();
}

export const can_pause = (): boolean => pausing.Suspending !== undefined;

export function begin_search(json: string): void {
  standing = UNHEARD;
  postMessage({ task: { id: ++id, json } } satisfies FromWorker);
}

const pause = (): Promise<void> =>
  new Promise((resolve) => {
    if (standing.state !== "searching") return resolve();
    const timer = setTimeout(resolve, MOMENT);
    resume = () => {
      clearTimeout(timer);
      resolve();
    };
  });

export const wait_for_search: unknown = pausing.Suspending ? new pausing.Suspending(pause) : () => {};

export const search_news = (): string => JSON.stringify({ ...standing, values: undefined });

export function end_search(): Float64Array | undefined {
  const { state, values } = standing;
  // One that has failed may have left its memory in any state.
  if (state === "searching" || state === "failed") postMessage({ task: null } satisfies FromWorker);
  standing = UNHEARD;
  return values;
}
