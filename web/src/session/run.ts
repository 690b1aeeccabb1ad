/** Keeps an answer in step with a question, whether or not the user is looking at it. */

import { Abandoned, areSame, Crash, type Engine } from "../engine/client";
import type { Answer, Fault, Planner, Preview, Request } from "../engine/protocol";
import { BLANK, given, MAIN, type Previews, type Question, type Table } from "../question/question";
import { requestOf } from "../question/request";

/** Typing pauses for this many milliseconds before a run begins. */
const PAUSE = 250;
/** Reading shows which choices hold, and those may change the reading. That must not go round for ever. */
const MOST_REVISIONS = 3;

const CRASHED =
  "The engine could not go on. Most likely a table is too large for this browser, or a workbook is damaged. " +
  "Try a part of the table, save it as CSV, or use the leastcost command.";
const CANCELLED = "The run was ended before it gave a plan. With a “Time limit”, a search ends with its best plan.";
const solverFailed = (how: string): string =>
  `The general solver, HiGHS, failed: ${how}. A plan that is marked “stopped” keeps every rule, but may be far from ` +
  "the cheapest. Try again, or use the leastcost command.";

export class Run {
  /** The request that was answered, or that `problem` is about. */
  settled?: Request;
  problem?: string;
  progress = "";
  /** When the run under way began, and when it was asked to stop, in milliseconds. */
  startedAt = 0;
  stoppedAt?: number;
  private question = BLANK;
  private request?: Request;
  private lastAnswer?: Answer;
  /** Those of the fields that only the page reads. */
  private faults: Fault[] = [];
  private revisions = 0;
  /** The run that waits for a pause in the typing. */
  private pending?: ReturnType<typeof setTimeout>;
  /** How the table of each role was last read, and which table that was. */
  private readonly readings = new Map<string, { table: Table; preview: Preview }>();

  constructor(
    private readonly planner: Planner,
    readonly engine: Engine,
    private readonly changed: () => void,
  ) {
    engine.onProgress = (progress) => {
      this.progress = progress;
      changed();
    };
    engine.onTables = (tables) => this.take(tables);
    engine.onCrash = () => this.fail(CRASHED);
  }

  /** The last that there was. It stays in view, dimmed, until the next. */
  get answer(): Answer | undefined {
    if (this.faults.length === 0) return this.lastAnswer;
    return { tables: [], faults: this.faults, hasMoreFaults: false, warnings: [], found: null, solverFailure: null };
  }

  get isBusy(): boolean {
    return this.request !== undefined && this.settled !== this.request;
  }

  /** Of the tables that are there now, and never of one that they have replaced. */
  get previews(): Previews {
    const previews = given(this.question.tables).map(([role, { file, sheet }]) => {
      const { table, preview } = this.readings.get(role) ?? {};
      return [role, table && table.file.content === file.content && table.sheet === sheet ? preview : undefined];
    });
    return Object.fromEntries(previews);
  }

  follow(question: Question): void {
    const isNewTable = question.tables[MAIN]?.file.content !== this.question.tables[MAIN]?.file.content;
    const isTyped = question.tables === this.question.tables;
    this.question = question;
    this.revisions = 0;
    if (isNewTable) this.lastAnswer = undefined;
    this.revise(isTyped ? PAUSE : 0);
  }

  /** Has the searches end with their best plans. */
  stop(): void {
    if (this.pending !== undefined) this.solve();
    this.stoppedAt ??= Date.now();
    this.engine.stop();
    this.changed();
  }

  cancel(): void {
    clearTimeout(this.pending);
    this.engine.abandon();
    this.fail(CANCELLED);
  }

  /** Warms the engine up, unless it has work. */
  rehearse(requests: Request[]): void {
    if (!this.request) this.engine.rehearse(requests);
  }

  retry(): void {
    this.settled = undefined;
    this.begin(0);
  }

  /** Begins again if the question now makes another request. */
  private revise(pause: number): void {
    const asked = requestOf(this.planner, this.question, this.previews);
    const request = Array.isArray(asked) ? undefined : asked;
    this.faults = Array.isArray(asked) ? asked : [];
    if (areSame(request, this.request)) return;
    this.request = request;
    // No answer may stand beside tables that it is not about.
    if (!request) this.lastAnswer = undefined;
    this.begin(pause);
  }

  private begin(pause: number): void {
    clearTimeout(this.pending);
    this.engine.abandon();
    this.problem = undefined;
    this.progress = "";
    this.startedAt = Date.now();
    this.stoppedAt = undefined;
    this.pending = this.request && setTimeout(() => this.solve(), pause);
    this.changed();
  }

  private solve(): void {
    const { request } = this;
    clearTimeout(this.pending);
    this.pending = undefined;
    if (!request) return;
    const settle = (answer: Answer): void => {
      if (this.request === request) this.take(answer.tables);
      if (this.request !== request) return;
      this.lastAnswer = { ...answer, faults: answer.faults.map((fault) => answerable(fault, request)) };
      this.problem = answer.solverFailure === null ? undefined : solverFailed(answer.solverFailure);
      this.settled = request;
      this.changed();
    };
    const fail = (error: Error): void => {
      if (!(error instanceof Abandoned || error instanceof Crash)) this.fail(error.message);
    };
    this.engine.solve(request).then(settle, fail);
  }

  /** A table that the run did not get to, as after a fault in a setting, stays as it was shown. */
  private take(previews: Preview[]): void {
    // A rehearsal reads tables too.
    if (!this.isBusy || this.pending !== undefined) return;
    for (const [role, table] of given(this.question.tables)) {
      const preview = previews.find((each) => each.role === role);
      if (preview?.file === table.file.name) this.readings.set(role, { table, preview });
    }
    const wasStopped = this.stoppedAt !== undefined;
    if (this.revisions++ < MOST_REVISIONS) this.revise(0);
    if (wasStopped && this.stoppedAt === undefined && this.isBusy) this.stop();
    this.changed();
  }

  private fail(problem: string): void {
    this.lastAnswer = undefined;
    this.problem = problem;
    this.settled = this.request;
    this.changed();
  }
}

/** An answer goes into the form, so it would never reach a scenario that has all its own settings. */
function answerable(fault: Fault, { scenarios }: Request): Fault {
  return scenarios.some(({ name, isWhole }) => isWhole && name === fault.scenario) ? { ...fault, answers: [] } : fault;
}
