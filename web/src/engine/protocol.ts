/** What crates/leastcost-web takes and gives, and the messages between the page and its worker. */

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
}

export interface RequestedTable {
  role: string;
  name: string;
  sheet?: string;
  content: Blob;
  columns: [name: string, header: string][];
  ignore: string[];
}

export interface Request {
  planner: string;
  /** The main one first, and a plan to check last. */
  tables: RequestedTable[];
  flags: [name: string, value: string][];
  keep: string[];
  decimal?: string;
  dateFormat?: string;
  encoding?: string;
  sweep?: string;
  seconds?: number;
  gap?: number;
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
}

export interface Column {
  header: string;
  usage: "unused" | "as" | "spread" | "kept" | "unfolded";
  name: string;
  label: string;
  unit: string;
}

export interface Preview {
  sheets: string[];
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
  /** This and the next two are HTML, in which the engine has escaped all that came from the user. */
  summary: string;
  sections: string;
  assumptions: string;
  lists: List[];
}

export interface Answer {
  /** In the order of the request, as far as reading got. */
  tables: Preview[];
  faults: Fault[];
  hasMoreFaults: boolean;
  warnings: Fault[];
  found: Found | null;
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
  solve(request: Request): Promise<Answer>;
  rows(query: Query): Promise<Rows>;
  save(file: { ending: string; list: string }): Promise<Blob>;
}

export type ToWorker = { id: number; call: keyof Calls; argument: unknown } | { rehearse: Request[] } | "stop";

export type FromWorker =
  | { id: number; value: unknown }
  /** The engine said no, and is still sound. */
  | { id: number; refusal: string }
  | { crash: string }
  | { progress: string };

/** JavaScript Promise Integration, which lets the engine pause in the middle of a search. Not every browser has it. */
export const pausing = WebAssembly as {
  Suspending?: new (pause: () => Promise<number>) => unknown;
  promising?: (work: () => void) => () => Promise<void>;
};
