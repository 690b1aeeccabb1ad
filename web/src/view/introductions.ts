/** How each planner is presented, with the manual's examples. A planner that is not listed here still works. */

import bakeries from "../../../examples/bakeries.csv";
import generators from "../../../examples/generators.csv";
import sales from "../../../examples/lots-sales.csv";
import stock from "../../../examples/lots-stock.csv";
import project from "../../../examples/project.csv";
import quotes from "../../../examples/quotes.csv";
import barns from "../../../examples/salt-barns.csv";
import type { Planner } from "../engine/protocol";
import { BLANK, MAIN, type Question, type Table, textFile } from "../question/question";

interface Introduction {
  title: string;
  pitch: string;
  /** What the main table needs at least. */
  needs: string;
  icon: string;
  examples: [title: string, question: Question][];
}

const table = (name: string, text: string): Table => ({ file: textFile(name, text, "example") });

const example = (name: string, text: string, fields = {}, tables = {}): Question => ({
  ...BLANK,
  tables: { [MAIN]: table(name, text), ...tables },
  fields,
});

const INTRODUCTIONS: Record<string, Introduction> = {
  deadlines: {
    title: "Deadlines",
    pitch: "A project with links, or one crew’s jobs. See what to speed up, and the cheapest day to finish.",
    needs:
      "Your table needs a row for each job, with its duration and the price of shortening it. Project XML and Primavera XER work too.",
    icon: "M4 6h8M8 12h9M13 18h7",
    examples: [["A project with links", example("project.csv", project, { crews: "unlimited", deadline: "14" })]],
  },
  depots: {
    title: "Depots",
    pitch: "Sites on a map, on roads or along a route. See which depots to open, and whom each serves.",
    needs: "Your table needs a row for each site, with its place, its quantity and the cost of building there.",
    icon: "M12 21s-6.5-6-6.5-11a6.5 6.5 0 0 1 13 0c0 5-6.5 11-6.5 11zM12 8a2 2 0 1 0 0 4 2 2 0 0 0 0-4",
    examples: [
      ["Bakeries on a map", example("bakeries.csv", bakeries, { haul_cost: "0.9" })],
      ["Salt barns along a road", example("salt-barns.csv", barns, { direction: "both", haul_cost: "6" })],
    ],
  },
  lots: {
    title: "Lots",
    pitch: "A forecast and an item master. Get purchase orders that weigh order costs, deliveries and stock.",
    needs: "Your table needs the demand of each period, in a column or side by side, for one item or many.",
    icon: "M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9",
    examples: [
      [
        "Purchase orders from a forecast",
        example("sales.csv", sales, { holding_rate: "25%" }, { groups: table("stock.csv", stock) }),
      ],
    ],
  },
  allocate: {
    title: "Allocate",
    pitch: "Quotes with price breaks and delivery fees, or plants with running costs. See what to take from whom.",
    needs: "Your table needs a row for each offer, with its source and its price, and the quantity that you want.",
    icon: "M3 12h6c4 0 4-6 8-6h4M9 12c4 0 4 6 8 6h4M9 12h12",
    examples: [
      ["A basket from three sellers", example("quotes.csv", quotes)],
      ["Generators to run", example("generators.csv", generators, { quantity: "520", multiple: "0.001" })],
    ],
  },
};

export function introduction(planner: Planner): Introduction {
  const own = INTRODUCTIONS[planner.name] ?? { title: planner.name, pitch: "", needs: "", icon: "", examples: [] };
  return { ...own, examples: [...own.examples, ["A starter table", example(`${planner.name}.csv`, planner.example)]] };
}
