/** The command that asks the same as the page, for a POSIX shell. */

import type { Pair, Planner, Request } from "../engine/protocol";
import { MAIN } from "./question";

const SWITCHES = ["ignore_rest", "strict"];

const quoted = (word: string): string => (/^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const path = (name: string): string => (name.startsWith("-") ? `./${name}` : name);

/** Only a study's file can hold scenarios. */
export function commandOf(planner: Planner, request: Request, studyName: string): string {
  if (request.scenarios.length > 0) return `leastcost run ${quoted(path(studyName))}`;
  const switches = [...SWITCHES, ...planner.settings.flatMap(({ name, kind }) => (kind === "switch" ? [name] : []))];
  const words = ([keyword, text]: Pair): string[] => {
    const flag = keyword === "columns" ? "--column" : `--${keyword.replaceAll("_", "-")}`;
    if (keyword === MAIN) return [path(text)];
    if (switches.includes(keyword)) return [flag];
    return text.startsWith("-") ? [`${flag}=${text}`] : [flag, text];
  };
  return ["leastcost", planner.name, ...request.settings.flatMap(words)].map(quoted).join(" ");
}
