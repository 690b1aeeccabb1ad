/** What the engine asks of HiGHS, and what it hears back. Its side of this is crates/leastcost-web/src/highs.rs. */

/** The library's `Program` with its `Settings`. A bound is null where there is none. */
export interface Program {
  offset: number;
  costs: number[];
  lower: (number | null)[];
  upper: (number | null)[];
  isInteger: boolean[];
  rowLower: (number | null)[];
  rowUpper: (number | null)[];
  rowStarts: number[];
  variables: number[];
  coefficients: number[];
  start: [variable: number, value: number][];
  isReduced: boolean;
  seconds: number;
  gap: number;
  tolerance: number;
  presolves: boolean;
}

export interface Task {
  /** News of an earlier task may still be on their way. */
  id: number;
  /** That of a `Program`. */
  json: string;
}

export interface Standing {
  state: "searching" | "done" | "stopped" | "infeasible" | "failed";
  /** The cost of the `values`. */
  best: number | null;
  values?: Float64Array;
  bound: number | null;
  nodes: number;
  /** How it failed, as a clause. */
  failure?: string;
}

export interface News {
  id: number;
  change: Partial<Standing>;
}

export interface ToHighs extends Task {
  module: WebAssembly.Module;
}

/** The news that it could not do `what`, with the words of the error. */
export function failed(id: number, what: "be loaded" | "go on", error: unknown): News {
  const words = error instanceof Error ? error.message : String(error ?? "");
  const cause = words.trim().replace(/\.$/, "");
  return { id, change: { state: "failed", failure: `it could not ${what}${cause && ` (${cause})`}` } };
}
