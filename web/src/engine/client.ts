/** The page's hold on the worker, which it replaces whenever a run is abandoned or the engine crashes. */

import { Highs } from "../highs/client";
import {
  type Answer,
  type Calls,
  type FromWorker,
  type Planner,
  type Preview,
  pausing,
  type Request,
  type ToWorker,
} from "./protocol";

/** The call was given up for a newer one, or by the user. */
export class Abandoned extends Error {}

/** The engine ended in the middle of its work, as it does when the browser grants it no more memory. */
export class Crash extends Error {}

/** Whether two requests ask the same. */
export function areSame(one?: Request, other?: Request): boolean {
  const hasSameContent = one?.files.every(({ content }, index) => content === other?.files[index]?.content);
  return hasSameContent !== false && JSON.stringify(one) === JSON.stringify(other);
}

type Waiting = { resolve(value: unknown): void; reject(error: Error): void };

export class Engine {
  /** Whether a search can be stopped and still give its best plan. */
  static readonly canStop = pausing.Suspending !== undefined;
  onProgress: (progress: string) => void = () => {};
  onTables: (tables: Preview[]) => void = () => {};
  onCrash: (crash: Crash) => void = () => {};
  private readonly code = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));
  private readonly waiting = new Map<number, Waiting>();
  private worker?: Worker;
  private lastId = 0;

  private constructor(
    private readonly module: WebAssembly.Module,
    private readonly highs: Highs,
  ) {
    highs.onNews = (news) => this.worker?.postMessage({ news } satisfies ToWorker);
  }

  /** `compileHighs` is not called until a run needs the general solver. */
  static async start(
    module: Promise<WebAssembly.Module>,
    compileHighs: () => Promise<WebAssembly.Module>,
  ): Promise<{ engine: Engine; planners: Planner[] }> {
    const engine = new Engine(await module, Highs.first(compileHighs));
    return { engine, planners: await engine.spawn() };
  }

  /** One with a worker of its own, which starts when it is first needed. */
  another(): Engine {
    return new Engine(this.module, this.highs.another());
  }

  /** Abandons any work under way. */
  solve(request: Request): Promise<Answer> {
    this.abandon();
    return this.prepared().call("solve", request);
  }

  call<C extends keyof Calls>(call: C, argument: Parameters<Calls[C]>[0]): ReturnType<Calls[C]> {
    return new Promise((resolve, reject) => {
      if (!this.worker) return reject(new Abandoned());
      this.waiting.set(++this.lastId, { resolve, reject });
      this.worker.postMessage({ id: this.lastId, call, argument } satisfies ToWorker);
    }) as ReturnType<Calls[C]>;
  }

  /** Has the worker solve these for a moment, or until the next call. That drops the last results. */
  rehearse(requests: Request[]): void {
    this.prepared().worker?.postMessage({ rehearse: requests } satisfies ToWorker);
  }

  /** Has the searches end with their best plans. */
  stop(): void {
    this.worker?.postMessage("stop" satisfies ToWorker);
  }

  abandon(): void {
    if (this.waiting.size > 0) this.end();
  }

  /** Starts a worker, if there is none. */
  prepared(): this {
    // If the new worker fails, so does the call after it.
    if (!this.worker) this.spawn().catch(() => {});
    return this;
  }

  private spawn(): Promise<Planner[]> {
    this.worker = new Worker(this.code);
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.take(data);
    this.worker.onerror = (event) => this.take({ crash: event.message });
    return this.call("start", this.module);
  }

  private take(message: FromWorker): void {
    if ("progress" in message) {
      this.onProgress(message.progress);
    } else if ("tables" in message) {
      this.onTables(message.tables);
    } else if ("task" in message) {
      if (message.task) this.highs.begin(message.task);
      else this.highs.end();
    } else if ("crash" in message) {
      this.end(new Crash(message.crash));
      this.onCrash(new Crash(message.crash));
    } else {
      const waiting = this.waiting.get(message.id);
      this.waiting.delete(message.id);
      if ("value" in message) waiting?.resolve(message.value);
      else waiting?.reject(new Error(message.refusal));
    }
  }

  private end(why: Error = new Abandoned()): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.highs.end();
    for (const { reject } of this.waiting.values()) reject(why);
    this.waiting.clear();
  }
}
