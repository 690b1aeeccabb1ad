/** Keeps an answer in step with a request. */

import { useEffect, useRef, useState } from "preact/hooks";
import { Abandoned, areSame, Crash, Engine } from "../engine/client";
import type { Answer, Fault, Preview, Request } from "../engine/protocol";

/** Typing pauses for this many milliseconds before a run begins. */
const PAUSE = 250;

interface State {
  /** The last that there was. It stays in view, dimmed, until the next. */
  answer?: Answer;
  /** The request that was answered, or that `problem` is about. */
  settled?: Request;
  /** How each table was read, by its role. */
  previews: Record<string, (Preview & { content: Blob }) | undefined>;
  problem?: string;
}

export interface Run extends State {
  isBusy: boolean;
  progress: string;
  /** Whether stopping now would give the best plan so far, and not just end the run. */
  canStop: boolean;
  stop(): void;
  retry(): void;
}

const CRASHED =
  "The engine could not go on. Most likely a table is too large for this browser, or a workbook is damaged. " +
  "Try a part of the table, save it as CSV, or use the leastcost command.";
const CANCELLED = "The run was ended before it gave a plan. With a “Time limit”, a search ends with its best plan.";

export function useRun(engine: Engine, asked: Request | Fault[] | undefined): Run {
  const last = useRef<Request | undefined>(undefined);
  const given = Array.isArray(asked) ? undefined : asked;
  const request = areSame(given, last.current) ? last.current : given;
  const [state, setState] = useState<State>({ previews: {} });
  const [progress, setProgress] = useState("");
  const [isStopping, setStopping] = useState(false);
  /** The run that waits for a pause in the typing. */
  const pending = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);
  const fail = (problem: string): void => setState(({ previews }) => ({ previews, problem, settled: request }));
  /** Forgets the last run's progress, and that it was asked to stop. */
  const reset = (): void => {
    setStopping(false);
    setProgress("");
  };

  const solve = (request: Request): void => {
    clearTimeout(pending.current);
    pending.current = undefined;
    engine.onProgress = setProgress;
    engine.onCrash = () => fail(CRASHED);
    engine.solve(request).then(
      (answer) => {
        // A table that the run did not get to, as after a fault in a setting, stays as it was shown.
        setState(({ previews }) => {
          const read = request.tables.map(({ role, content }, index) => {
            const preview = answer.tables[index];
            return [role, preview ? { ...preview, content } : previews[role]];
          });
          return { answer, settled: request, previews: Object.fromEntries(read) };
        });
      },
      (error: Error) => error instanceof Abandoned || error instanceof Crash || fail(error.message),
    );
  };

  useEffect(() => {
    const isNewTable = request?.tables[0]?.content !== last.current?.tables[0]?.content;
    last.current = request;
    reset();
    if (isNewTable) setState(({ previews }) => ({ previews }));
    if (!request) return undefined;
    pending.current = setTimeout(() => solve(request), isNewTable ? 0 : PAUSE);
    return () => {
      clearTimeout(pending.current);
      engine.abandon();
    };
  }, [request]);

  const canStop = Engine.canStop && !isStopping;
  return {
    ...state,
    ...(Array.isArray(asked) && {
      answer: { tables: [], faults: asked, hasMoreFaults: false, warnings: [], found: null },
      problem: undefined,
    }),
    isBusy: request !== undefined && state.settled !== request,
    progress,
    canStop,
    stop() {
      setStopping(true);
      if (pending.current !== undefined && request) solve(request);
      if (canStop) return engine.stop();
      engine.abandon();
      fail(CANCELLED);
    },
    retry() {
      reset();
      setState(({ previews }) => ({ previews }));
      if (request) solve(request);
    },
  };
}
