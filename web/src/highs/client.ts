/** The page's hold on a worker that runs HiGHS. That reads no message while it searches, so a search is ended with it. */

import { failed, type News, type Task, type ToHighs } from "./protocol";

/** What all workers start from. */
interface Makings {
  code: string;
  module: WebAssembly.Module;
}

export class Highs {
  onNews: (news: News) => void = () => {};
  private worker?: Worker;
  private task?: Task;

  private constructor(private readonly makings: () => Promise<Makings>) {}

  /** It and all others share one module, which is compiled for the first task, and again only if that failed. */
  static first(compile: () => Promise<WebAssembly.Module>): Highs {
    let makings: Promise<Makings> | undefined;
    const make = async (): Promise<Makings> => ({
      module: await compile(),
      code: URL.createObjectURL(new Blob([HIGHS_WORKER], { type: "text/javascript" })),
    });
    return new Highs(() => {
      makings ??= make().catch((error: unknown) => {
        makings = undefined;
        throw error;
      });
      return makings;
    });
  }

  /** One with a worker of its own, which starts when it is first needed. */
  another(): Highs {
    return new Highs(this.makings);
  }

  async begin(task: Task): Promise<void> {
    this.task = task;
    try {
      const { code, module } = await this.makings();
      if (this.task !== task) return;
      this.worker ??= new Worker(code);
      this.worker.onmessage = ({ data }: MessageEvent<News>) => this.tell(task, data);
      this.worker.onerror = (event) => this.tell(task, failed(task.id, "go on", event.message));
      this.worker.postMessage({ ...task, module } satisfies ToHighs);
    } catch (error) {
      this.tell(task, failed(task.id, "be loaded", error));
    }
  }

  end(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.task = undefined;
  }

  private tell(task: Task, news: News): void {
    if (this.task === task) this.onNews(news);
  }
}
