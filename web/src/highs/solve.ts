/** Solves a program with HiGHS, and tells of each better solution and bound, since it may be ended at any moment. */

import type { CallbackEvent, Highs, HighsCallbackMap, Model, ModelData } from "highs";
import type { Program, Standing } from "./protocol";

type Tell = (change: Partial<Standing>) => void;

/** Beyond the root, where each bound is told, one is told only after this many milliseconds. */
const QUIET = 50;
/** For filling in a start, as in HiGHS's own `mip_max_start_nodes`. */
const START_NODES = 500;

/** Gives the last news. */
export function solve(highs: Highs, program: Program, tell: Tell): Partial<Standing> {
  const end = performance.now() + 1000 * program.seconds;
  const { mipImprovingSolution, mipInterrupt } = highs.constants.callbackType;
  const hasIntegers = program.isInteger.includes(true);
  const start = program.start.length > 0 ? completedStart(highs, program) : undefined;
  if (start) tell(start);
  return highs.withModel(modelData(program), (model) => {
    configure(model, { ...program, seconds: Math.max(0, end - performance.now()) / 1000 });
    if (start) model.setSolution({ colValue: start.values });
    const callbacks: HighsCallbackMap = {
      [mipImprovingSolution]: ({ data }) => {
        tell({ best: data.objective_function_value, values: data.mip_solution });
      },
      [mipInterrupt]: boundTeller(tell),
    };
    const { modelStatus } = model.run(hasIntegers ? callbacks : undefined);
    const ending = endingOf(highs, modelStatus);
    if (ending.state === "failed" || ending.state === "infeasible") return ending;
    const solution = solutionOf(highs, model);
    const ofLinear = ending.state === "done" ? solution?.best : undefined;
    return { ...ending, ...solution, bound: finite(hasIntegers ? model.info.get("mip_dual_bound") : ofLinear) };
  });
}

type Solution = { best: number; values: Float64Array };

/**
 * A solution that has the start's values. HiGHS would fill them in too, but its callbacks would then give the bounds
 * of that narrower search, which do not hold for the program.
 */
function completedStart(highs: Highs, program: Program): Solution | undefined {
  const [lower, upper] = [[...program.lower], [...program.upper]];
  for (const [variable, value] of program.start) {
    lower[variable] = value;
    upper[variable] = value;
  }
  return highs.withModel(modelData({ ...program, lower, upper }), (model) => {
    configure(model, program);
    model.options.set("mip_max_nodes", START_NODES);
    // A start that it refuses is only a help lost.
    model.raw.run();
    return solutionOf(highs, model);
  });
}

function modelData(program: Program): ModelData {
  const size = { numCols: program.costs.length, numRows: program.rowLower.length };
  const below = (bound: number | null): number => bound ?? Number.NEGATIVE_INFINITY;
  const above = (bound: number | null): number => bound ?? Number.POSITIVE_INFINITY;
  return {
    ...size,
    offset: program.offset,
    colCost: program.costs,
    colLower: program.lower.map(below),
    colUpper: program.upper.map(above),
    rowLower: program.rowLower.map(below),
    rowUpper: program.rowUpper.map(above),
    matrix: {
      ...size,
      format: "csr",
      starts: program.rowStarts,
      indices: program.variables,
      values: program.coefficients,
    },
    integrality: Int32Array.from(program.isInteger, Number),
  };
}

function configure(model: Model, { seconds, gap, tolerance, presolves, isReduced }: Program): void {
  model.options.set({
    output_flag: false,
    presolve: presolves ? "choose" : "off",
    mip_allow_restart: !isReduced,
    mip_heuristic_run_root_reduced_cost: !isReduced,
    mip_heuristic_run_feasibility_jump: !isReduced,
    time_limit: seconds,
    mip_rel_gap: gap,
    mip_abs_gap: 0,
    mip_feasibility_tolerance: tolerance,
    primal_feasibility_tolerance: Math.min(tolerance, 1e-7),
  });
}

function boundTeller(tell: Tell): (event: CallbackEvent) => undefined {
  let told: number | null = null;
  let due = 0;
  return ({ data }) => {
    const [bound, nodes] = [finite(data.mip_dual_bound), Math.max(0, Number(data.mip_node_count ?? 0))];
    if (nodes === 0 ? bound === told : performance.now() < due) return;
    told = bound;
    due = performance.now() + QUIET;
    tell({ bound, nodes });
  };
}

function endingOf({ constants: { modelStatus } }: Highs, status: number): Pick<Standing, "state" | "failure"> {
  switch (status) {
    case modelStatus.optimal:
    case modelStatus.empty:
      return { state: "done" };
    case modelStatus.infeasible:
      return { state: "infeasible" };
    case modelStatus.timeLimit:
      return { state: "stopped" };
    case modelStatus.unbounded:
    case modelStatus.unboundedOrInfeasible:
      return { state: "failed", failure: "the cost can fall without end" };
    default:
      return { state: "failed", failure: `it ended with the status ${status}` };
  }
}

function solutionOf(highs: Highs, model: Model): Solution | undefined {
  if (model.info.get("primal_solution_status") !== highs.constants.solutionStatus.feasible) return undefined;
  return { best: model.getObjectiveValue(), values: model.getSolution().colValue };
}

const finite = (figure?: number | bigint): number | null => (Number.isFinite(figure) ? Number(figure) : null);
