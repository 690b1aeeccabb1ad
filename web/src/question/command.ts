/** The command that asks the same as the page, for a POSIX shell. */

import type { Planner, Preview, Request } from "../engine/protocol";
import { MAIN } from "./question";

const quoted = (word: string): string => (/^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function option(name: string, value: string | number | undefined): string[] {
  const flag = `--${name.replaceAll("_", "-")}`;
  if (value === undefined) return [];
  return String(value).startsWith("-") ? [`${flag}=${value}`] : [flag, String(value)];
}

/** A header whose meaning was chosen in one table, and that another has too. The command would take it alike in both. */
export function sharedHeader({ tables }: Request, previews: Preview[]): string | undefined {
  const isBeside = (header: string, own: number): boolean =>
    previews.some(
      ({ columns }, other) =>
        other !== own && columns.some((each) => each.header.toLowerCase() === header.toLowerCase()),
    );
  const chosen = tables.map(({ columns, ignore }) => [...columns.map(([, header]) => header), ...ignore]);
  return chosen.flatMap((headers, own) => headers.filter((header) => isBeside(header, own)))[0];
}

export function commandOf(planner: Planner, request: Request): string {
  const isSwitch = (name: string): boolean =>
    planner.settings.some((each) => each.name === name && each.kind === "switch");
  const words = [
    ["leastcost", planner.name],
    ...request.tables.map(({ role, name, sheet }) => {
      const path = `${name.startsWith("-") ? "./" : ""}${name}${sheet === undefined ? "" : `#${sheet}`}`;
      return role === MAIN ? [path] : option(role, path);
    }),
    ...request.flags.map(([name, value]) => option(name, value).slice(0, isSwitch(name) ? 1 : 2)),
    ...request.tables.flatMap(({ columns }) => columns).map(([name, header]) => option("column", `${name}=${header}`)),
    ...request.tables.flatMap(({ ignore }) => ignore).map((header) => option("ignore", header)),
    ...request.keep.map((header) => option("keep", header)),
    option("decimal", request.decimal),
    option("date_format", request.dateFormat),
    option("encoding", request.encoding),
    option("sweep", request.sweep),
    option("time_limit", request.seconds),
    option("gap", request.gap && Number(request.gap.toPrecision(12))),
  ];
  return words.flat().map(quoted).join(" ");
}
