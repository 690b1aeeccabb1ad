//! microlp, which needs only Rust. It has no callback, so it is run in slices of time.

use std::time::Duration;

use microlp::{ComparisonOp, Error, OptimizationDirection, Problem, ResumeOptions, SolveOptions, TerminationReason};
use web_time::Instant;

use super::protocol::{Backend, Ending, Found, Program, Settings, Standing, Watch};

const SLICE: Duration = Duration::from_millis(50);

pub struct Microlp;

impl Backend for Microlp {
    fn name(&self) -> String {
        "microlp 0.9".into()
    }

    fn solve(&self, program: &Program, settings: &Settings, watch: Watch<'_>) -> Result<Found, String> {
        let started = Instant::now();
        let (problem, variables) = state(program);
        let mut options = SolveOptions::default();
        options.time_limit = Some(SLICE.min(settings.time));
        options.mip_gap = settings.gap;
        options.int_tol = settings.tolerance;
        options.presolve = settings.presolves;
        options.tolerances.feasibility = options.tolerances.feasibility.min(settings.tolerance);
        let start = program.start.iter().map(|&(variable, value)| (variables[variable as usize], value));
        options.warm_start = Some(start.collect()).filter(|_| !program.start.is_empty());

        let mut solved = problem.solve_with(options);
        loop {
            let outcome = match solved {
                Err(Error::Infeasible) => {
                    return Ok(Found { ending: Ending::Infeasible, values: None, bound: f64::INFINITY });
                }
                Err(Error::Unbounded) => return Err("the cost can fall without end".into()),
                other => other.map_err(|error| error.to_string())?,
            };
            let best = outcome.solution().map(|solution| solution.objective());
            let bound = best.filter(|_| outcome.is_optimal()).or(outcome.stats().best_bound);
            let bound = bound.unwrap_or(f64::NEG_INFINITY);
            let is_done = outcome.termination_reason() != TerminationReason::TimeLimit;
            let standing = Standing { best, bound, nodes: outcome.stats().nodes_solved };
            if is_done || !watch(standing) || started.elapsed() >= settings.time {
                let values =
                    outcome.solution().map(|solution| variables.iter().map(|&own| solution.var_value(own)).collect());
                return Ok(Found { ending: if is_done { Ending::Done } else { Ending::Stopped }, values, bound });
            }
            let mut options = ResumeOptions::default();
            options.time_limit = Some(SLICE);
            options.mip_gap = Some(settings.gap);
            solved = outcome.resume_with(options);
        }
    }
}

fn state(program: &Program) -> (Problem, Vec<microlp::Variable>) {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let add = |index: usize| {
        let bounds = (program.lower[index], program.upper[index]);
        match program.is_integer[index] {
            true => problem.add_integer_var(program.costs[index], bounds),
            false => problem.add_var(program.costs[index], bounds),
        }
    };
    let variables: Vec<_> = (0..program.costs.len()).map(add).collect();
    problem.add_var(program.offset, (1.0, 1.0));
    for (row, &[start, end]) in program.row_starts.array_windows().enumerate() {
        let term = |at: i32| (variables[program.variables[at as usize] as usize], program.coefficients[at as usize]);
        let (sense, side) = match [program.row_lower[row], program.row_upper[row]] {
            [lower, upper] if lower == upper => (ComparisonOp::Eq, lower),
            [f64::NEG_INFINITY, upper] => (ComparisonOp::Le, upper),
            [lower, _] => (ComparisonOp::Ge, lower),
        };
        problem.add_constraint(Vec::from_iter((start..end).map(term)), sense, side);
    }
    (problem, variables)
}
