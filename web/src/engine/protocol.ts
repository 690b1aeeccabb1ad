/** What crates/leastcost-web takes and gives, and the messages between the page and its worker. */

import type { News, Task } from "../highs/protocol";

export interface Named {
  name: string;
  label: string;
  help: string;
}

export interface Setting extends Named {
  kind: "number" | "text" | "choice" | "switch";
  choices: string[];
  default: string;
  isCommon: boolean;
}

export interface Planner {
  name: string;
  about: string;
  example: string;
  settings: Setting[];
  tables: Named[];
  /** The columns that each kind of what-if takes. */
  whatIfs: Record<"scale" | "set" | "without", string[]>;
  /** The keywords that hold for a whole study, so that no variant has its own. */
  shared: string[];
}

/** A keyword of a study, and its text as typed after the command's flag. A table's is `FILE` or `FILE#SHEET`. */
export type Pair = [keyword: string, text: string];

export interface Study {
  planner: string;
  settings: Pair[];
  /** The settings of one that is not whole override the study's. */
  scenarios: { name: string; settings: Pair[]; isWhole: boolean }[];
}

export interface Request extends Study {
  files: { name: string; content: Blob }[];
  /** Those for which the user has chosen a meaning, whether or not a table has them. */
  headers: string[];
}

/** One setting of an answer. `table` is a role. */
export type Change =
  | { kind: "column"; table: string | null; column: string; header: string }
  | { kind: "ignore"; table: string | null; header: string }
  | { kind: "sheet"; table: string; file: string; sheet: string }
  | { kind: "value"; name: string; value: string }
  /** Only the user knows the value. It starts with `prefix`, and `placeholder` stands for the rest. */
  | { kind: "blank"; name: string; prefix: string; placeholder: string };

/** An answer to a doubt. */
export interface Reply {
  meaning: string;
  changes: Change[];
}

export interface Fault {
  /** Without its place. */
  text: string;
  /** The settings that it names. */
  fields: string[];
  file?: string | null;
  sheet?: string | null;
  row?: number | null;
  column?: string | null;
  /** The likeliest first. */
  answers?: Reply[];
  /** The scenario that it is in, if the base is sound. */
  scenario?: string | null;
  /** Whether leaving out all that is not read settles it too. */
  isUnread?: boolean;
}

/** Whether a fault is a question. */
export const isDoubt = ({ answers = [] }: Fault): boolean => answers.length > 0;

export interface Column {
  header: string;
  usage: "unused" | "as" | "spread" | "kept" | "unfolded";
  name: string;
  label: string;
  unit: string;
}

export interface Preview {
  role: string;
  file: string;
  /** How it spells each of the request's headers, or null if it is known to lack that. */
  spellings: [asked: string, own: string | null][];
  sheet: string | null;
  choices: (Named & { mayJoin: boolean })[];
  mayKeep: boolean;
  columns: Column[];
  width: number;
  rows: [number: number, cells: string[]][];
  hasMoreRows: boolean;
}

export interface List {
  name: string;
  label: string;
  rowCount: number;
  columns: { label: string; isNumber: boolean }[];
}

export interface Found {
  headline: string;
  /** This and the next three are HTML, in which the engine has escaped all that came from the user. */
  curve: string;
  summary: string;
  sections: string;
  assumptions: string;
  lists: List[];
  /** That of the scheduler's file which the plan can be written into. */
  scheduleEnding: string | null;
}

export interface Answer {
  /** As far as reading got. */
  tables: Preview[];
  faults: Fault[];
  hasMoreFaults: boolean;
  warnings: Fault[];
  found: Found | null;
  /** How the general solver failed, as a clause, if that may have left a search unfinished. */
  solverFailure: string | null;
}

export interface Query {
  selection: { list: string; search: string; sortBy: number | null; isDescending: boolean };
  start: number;
  count: number;
}

export interface Rows {
  total: number;
  rows: string[][];
}

export interface Calls {
  start(module: WebAssembly.Module): Promise<Planner[]>;
  sheets(workbook: Blob): Promise<string[]>;
  /** It is refused with its faults, one to a line. */
  readStudy(file: { name: string; content: Blob }): Promise<Study>;
  writeStudy(study: Study): Promise<string>;
  /** All the settings of each scenario. */
  unfoldStudy(study: Study): Promise<Pair[][]>;
  solve(request: Request): Promise<Answer>;
  rows(query: Query): Promise<Rows>;
  save(file: { ending: string; list: string }): Promise<Blob>;
}

export type ToWorker =
  { id: number; call: keyof Calls; argument: unknown } | { rehearse: Request[] } | { news: News } | "stop";

export type FromWorker =
  | { id: number; value: unknown }
  /** The engine said no, and is still sound. */
  | { id: number; refusal: string }
  | { crash: string }
  | { progress: string }
  /** What HiGHS is to work on. With null it is to give up the last. */
  | { task: Task | null }
  /** How the tables were read, ahead of an answer that takes a while. */
  | { tables: Preview[] };

/** JavaScript Promise Integration, which lets the engine pause in the middle of a search. Not every browser has it. */
export const pausing = WebAssembly as {
  Suspending?: new (pause: () => Promise<unknown>) => unknown;
  promising?: (work: () => void) => () => Promise<void>;
};
