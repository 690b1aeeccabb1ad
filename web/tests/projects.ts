/** Projects whose jobs have options, which the general solver picks. */

import type { User } from "./user";

export interface Project {
  jobs: string;
  options: string;
}

/** It takes 21 days. One of 18 costs 650 at least, one of 17 costs 700, and none is shorter than 14. */
export const KITCHEN: Project = {
  jobs: "job,duration,after\nStrip,5,\nWire,6,Strip\nPlumb,4,Strip\nFit,10,Wire;Plumb",
  options: [
    "job,option,duration,extra_cost",
    "Strip,Second skip,4,250",
    "Wire,Two electricians,4,400",
    "Fit,Ready-made units,6,700",
  ].join("\n"),
};

/** Seeded jobs in layers, each after up to three of the layer before. With 30 layers of 20, no test outlasts the search. */
export function layered(layers: number, width = 20): Project {
  let seed = 1;
  const below = (limit: number): number => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  const [jobs, options] = [["job,duration,after"], ["job,option,duration,extra_cost"]];
  for (let job = 0; job < width * layers; job++) {
    const first = job - (job % width) - width;
    const after = new Set(first < 0 ? [] : [0, 1, 2].map(() => `J${first + below(width)}`));
    let [duration, cost] = [60 + below(40), 0];
    jobs.push(`J${job},${duration},${[...after].join(";")}`);
    for (const option of ["Brisk", "Fast", "Fastest"]) {
      duration -= 5 + below(14);
      cost += 100 + below(900);
      options.push(`J${job},${option},${duration},${cost}`);
    }
  }
  return { jobs: jobs.join("\n"), options: options.join("\n") };
}

/** Drops the project with a study, `project.toml`, that has these further lines. */
export async function plan(user: User, { jobs, options }: Project, settings: string): Promise<void> {
  const study = `format = 1
planner = "deadlines"
table = "jobs.csv"
options = "options.csv"
crews = "unlimited"
${settings}`;
  await user.open();
  await user.drop({ "project.toml": study, "jobs.csv": jobs, "options.csv": options });
}
