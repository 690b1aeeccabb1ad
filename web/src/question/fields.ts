/** The fields of the form that no planner declares, and how the text of any setting goes into the form. */

import type { Named, Planner, Setting } from "../engine/protocol";
import { type Fields, MAIN, type Question, roles, type WhatIf } from "./question";

const field = (name: string, label: string, help: string, usual: string, choices: string[] = []): Setting => {
  return { name, label, help, default: usual, choices, kind: choices.length > 0 ? "choice" : "text", isCommon: false };
};

export const headerField = (role: string): string => (role === MAIN ? "header" : `header_${role}`);

/** The fields that say how to read these tables. */
export function reading(planner: Planner, tables: Question["tables"]): Setting[] {
  const header = ({ name, label }: Named): Setting =>
    name === MAIN
      ? field(headerField(name), "Header", "None if the first row is data, and first if it is the header", "detected", [
          "none",
          "first",
        ])
      : field(headerField(name), `Header of ${label.toLowerCase()}`, "", "detected", ["none", "first"]);
  return [
    ...READING,
    ...roles(planner)
      .filter(({ name }) => tables[name])
      .map(header),
  ];
}

/** The rates that are typed in one field, each as `USD=0.92`. A comma without a space after it is a decimal mark. */
export function ratesIn(typed = ""): string[] {
  return typed
    .replace(/\s*=\s*/g, "=")
    .split(/[,;]?\s+|;/)
    .filter(Boolean);
}

export const READING: Setting[] = [
  {
    ...field("ignore_rest", "Ignore rest", "Plan without every column and sheet that is not read", ""),
    kind: "switch",
  },
  field("hidden_rows", "Hidden rows", "The rows that a filter hides", "ask", ["keep", "skip"]),
  field("totals", "Totals", "Rows that may or may not be totals", "ask", ["keep", "skip"]),
  field("names", "Names", "Fold takes names that are spelt nearly alike for one", "ask", ["fold", "exact"]),
  field("dash", "Dash", "What a dash means, where it could be either", "ask", ["zero", "none"]),
  field("exchange", "Exchange", "What money in other currencies is multiplied by, as in USD=0.92 GBP=1.17", ""),
  field("decimal", "Decimal", "The decimal mark, where the file does not settle it", "as in the file", [
    "point",
    "comma",
  ]),
  field("date_format", "Date format", "The order of day, month and year", "as in the file", ["dmy", "mdy", "ymd"]),
  field("encoding", "Encoding", "That of a text file, such as windows-1252", "detected"),
];

export const LIMITS: Setting[] = [
  field("time_limit", "Time limit", "Searches end after this many seconds, with their best plan", "60"),
  field("gap", "Gap", "A search ends once its plan is proven to be within this many percent of the cheapest", "0"),
];

export const SWEEP: Setting = field(
  "sweep",
  "Sweep",
  "Solves again for each value, in every row, and draws how the cost changes",
  "nothing",
);

export const SWEEP_RANGE: Setting[] = [
  field("sweep_from", "From", "", ""),
  field("sweep_to", "To", "", ""),
  field("sweep_step", "Step", "", "1"),
];

export const WHAT_IFS: Record<WhatIf["keyword"], string> = { scale: "Scale", set: "Set", without: "Without" };

export const isWhatIf = (keyword: string): keyword is WhatIf["keyword"] => Object.hasOwn(WHAT_IFS, keyword);

/** From its text as it is typed after its flag. */
export function whatIfOf(keyword: WhatIf["keyword"], text: string): WhatIf {
  const [column = "", ...value] = text.split("=");
  return { keyword, column, value: value.join("=") };
}

/** The label of the form's field for a setting, if it has one. */
export function labelOf(planner: Planner, name: string): string | undefined {
  if (isWhatIf(name)) return WHAT_IFS[name];
  const all = [...planner.settings, ...READING, ...LIMITS, SWEEP, ...SWEEP_RANGE];
  return name === "header" ? "Header" : all.find((each) => each.name === name)?.label;
}

/** The fields, with a setting as it is typed after its flag. */
export function withSetting(fields: Fields, name: string, text: string): Fields {
  switch (name) {
    case "header": {
      const [word, role = MAIN] = text.split(":").reverse();
      return { ...fields, [headerField(role)]: word };
    }
    case "exchange": {
      const currency = (rate: string): string | undefined => rate.split("=")[0];
      const others = ratesIn(fields.exchange).filter((rate) => currency(rate) !== currency(text));
      return { ...fields, exchange: [...others, text].join(" ") };
    }
    case "sweep": {
      const [swept = "", from, to, ...step] = text.split(/[=:]/).map((part) => part.trim());
      return {
        ...fields,
        sweep: swept.replaceAll("-", "_"),
        sweep_from: from,
        sweep_to: to,
        sweep_step: step.join(":"),
      };
    }
    case "gap":
      // The field is in percent, and the flag a share unless it says otherwise.
      return { ...fields, gap: Number(text) >= 0 ? `${Number((100 * Number(text)).toPrecision(12))}%` : text };
    default:
      return { ...fields, [name]: text };
  }
}

export const typedIn = (fields: Fields, name: string): string => fields[name]?.trim() ?? "";
