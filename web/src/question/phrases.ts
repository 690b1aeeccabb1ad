/** Settings in words, to be listed in a sentence. */

import type { Pair } from "../engine/protocol";

const spaced = (name: string): string => name.replaceAll("_", " ");

function sides(text: string): [key: string, value: string] {
  const [key = "", ...value] = text.split("=");
  return [spaced(key), value.join("=")];
}

/** Among overrides, a setting without a value takes the form's away. */
export function phrase(pair: Pair): string {
  const [keyword, text] = pair;
  const [key, value] = sides(text);
  if (!text || text.endsWith("=")) return absence(pair);
  switch (keyword) {
    case "scale":
      return /^[+-]/.test(value) ? `${key} ${value}` : `${key} × ${value}`;
    case "set":
      return `${key} ${value} in every row`;
    case "without":
      return `without ${key} ${value}`;
    case "columns":
      return `“${value}” as ${key}`;
    case "ignore":
    case "keep":
      return `“${text}” ${keyword === "keep" ? "kept" : "ignored"}`;
    default:
      return `${spaced(keyword)} ${text}`;
  }
}

/** What holds where a setting is not given. */
export function absence([keyword, text]: Pair): string {
  const [key, value] = sides(text);
  switch (text && keyword) {
    case "scale":
    case "set":
      return `${key} as given`;
    case "without":
      return value ? `with ${key} ${value}` : `with every ${key}`;
    case "columns":
      return `no header chosen for ${key}`;
    case "ignore":
    case "keep":
      return `“${text}” not ${keyword === "keep" ? "kept" : "ignored"}`;
    default:
      return `${spaced(keyword)} not set`;
  }
}
