//! HiGHS, through its C interface.
//!
//! It is held to one thread, the caller's. Its scheduler is local to that and starts no other, so a process that has
//! used it can fork, and groups can be solved side by side.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_void};

use highs_sys::*;

use super::protocol::{Backend, Ending, Found, Program, Settings, Standing, Watch};

/// These took a third to a half of the time on reduced models.
const FOR_RAW_MODELS: [&CStr; 3] =
    [c"mip_allow_restart", c"mip_heuristic_run_root_reduced_cost", c"mip_heuristic_run_feasibility_jump"];
/// And these a third, where the start was as good as any plan that they found.
const FOR_PLANS: [&CStr; 2] = [c"mip_heuristic_run_rins", c"mip_heuristic_run_rens"];

pub(super) struct Highs;

impl Backend for Highs {
    fn name(&self) -> String {
        // SAFETY: the version is a static string.
        format!("HiGHS {}", unsafe { CStr::from_ptr(Highs_version()) }.to_string_lossy())
    }

    fn has_cuts(&self) -> bool {
        true
    }

    fn solve(&self, program: &Program, settings: &Settings, watch: Watch<'_>) -> Result<Found, String> {
        let instance = Instance::new();
        instance.configure(settings, program)?;
        instance.load(program)?;
        let has_integers = program.is_integer.contains(&true);
        let ending = match instance.run(has_integers, watch) {
            MODEL_STATUS_OPTIMAL | MODEL_STATUS_MODEL_EMPTY => Ending::Done,
            MODEL_STATUS_INFEASIBLE => Ending::Infeasible,
            MODEL_STATUS_REACHED_TIME_LIMIT | MODEL_STATUS_REACHED_INTERRUPT | MODEL_STATUS_REACHED_MEMORY_LIMIT => {
                Ending::Stopped
            }
            MODEL_STATUS_UNBOUNDED | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => {
                return Err("the cost can fall without end".into());
            }
            status => return Err(format!("it ended with the status {status}")),
        };
        let bound = match (has_integers, ending) {
            (true, _) => instance.figure(c"mip_dual_bound"),
            (false, Ending::Done) => instance.figure(c"objective_function_value"),
            (false, _) => None,
        };
        Ok(Found { ending, values: instance.solution(program), bound: bound.unwrap_or(f64::NEG_INFINITY) })
    }
}

/// Owns a live instance, which every call below relies on.
struct Instance(*mut c_void);

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: it is not used again.
        unsafe { Highs_destroy(self.0) }
    }
}

fn checked(status: HighsInt, what: &str) -> Result<(), String> {
    if status == STATUS_ERROR { Err(format!("it refused {what}")) } else { Ok(()) }
}

impl Instance {
    fn new() -> Self {
        // SAFETY: it has no conditions.
        Self(unsafe { Highs_create() })
    }

    fn configure(&self, settings: &Settings, program: &Program) -> Result<(), String> {
        let is_raw = !program.is_reduced;
        let switches = FOR_RAW_MODELS.map(|name| (name, is_raw)).into_iter();
        let switches = switches.chain(FOR_PLANS.map(|name| (name, is_raw || program.start.is_empty())));
        let numbers = [
            (c"time_limit", settings.time.as_secs_f64()),
            (c"mip_rel_gap", settings.gap),
            (c"mip_abs_gap", 0.0),
            (c"mip_feasibility_tolerance", settings.tolerance),
            (c"primal_feasibility_tolerance", settings.tolerance.min(1e-7)),
        ];
        let presolve = if settings.presolves { c"choose" } else { c"off" };
        // SAFETY: the names and the word end in a null, and are copied.
        let statuses = unsafe {
            [
                Highs_setBoolOptionValue(self.0, c"output_flag".as_ptr(), 0),
                Highs_setIntOptionValue(self.0, c"threads".as_ptr(), 1),
                Highs_setStringOptionValue(self.0, c"presolve".as_ptr(), presolve.as_ptr()),
            ]
            .into_iter()
            .chain(switches.map(|(name, is_on)| Highs_setBoolOptionValue(self.0, name.as_ptr(), is_on.into())))
            .chain(numbers.map(|(name, value)| Highs_setDoubleOptionValue(self.0, name.as_ptr(), value)))
        };
        statuses.into_iter().try_for_each(|status| checked(status, "a setting"))
    }

    fn load(&self, program: &Program) -> Result<(), String> {
        let (columns, rows, terms) = (program.costs.len(), program.row_lower.len(), program.variables.len());
        assert!([program.lower.len(), program.upper.len(), program.is_integer.len()] == [columns; 3]);
        assert!([program.row_upper.len() + 1, program.row_starts.len()] == [rows + 1; 2]);
        assert!(program.coefficients.len() == terms && program.row_starts[rows] as usize == terms);
        let kinds: Vec<HighsInt> = program.is_integer.iter().map(|&is_integer| is_integer.into()).collect();
        // SAFETY: each array is as long as its count says, and is copied. HiGHS checks the indices in them.
        let status = unsafe {
            Highs_passMip(
                self.0,
                columns as HighsInt,
                rows as HighsInt,
                terms as HighsInt,
                MATRIX_FORMAT_ROW_WISE,
                OBJECTIVE_SENSE_MINIMIZE,
                program.offset,
                program.costs.as_ptr(),
                program.lower.as_ptr(),
                program.upper.as_ptr(),
                program.row_lower.as_ptr(),
                program.row_upper.as_ptr(),
                program.row_starts.as_ptr(),
                program.variables.as_ptr(),
                program.coefficients.as_ptr(),
                kinds.as_ptr(),
            )
        };
        checked(status, "the model, whose numbers may be too large")?;
        let (variables, values): (Vec<_>, Vec<_>) = program.start.iter().copied().unzip();
        if !values.is_empty() {
            // SAFETY: as above. A start that it refuses is only a help lost.
            unsafe { Highs_setSparseSolution(self.0, values.len() as HighsInt, variables.as_ptr(), values.as_ptr()) };
        }
        Ok(())
    }

    /// Gives the model's status.
    fn run(&self, has_integers: bool, mut watch: Watch<'_>) -> HighsInt {
        let kind = if has_integers { kHighsCallbackMipInterrupt } else { kHighsCallbackSimplexInterrupt };
        // SAFETY: `watch` outlives the run, in which alone the callback is called, and on this thread.
        unsafe {
            Highs_setCallback(self.0, Some(tell), (&raw mut watch).cast());
            Highs_startCallback(self.0, kind);
            Highs_run(self.0);
            Highs_stopCallback(self.0, kind);
            Highs_getModelStatus(self.0)
        }
    }

    fn figure(&self, name: &CStr) -> Option<f64> {
        let mut value = 0.0;
        // SAFETY: it writes one float.
        let status = unsafe { Highs_getDoubleInfoValue(self.0, name.as_ptr(), &mut value) };
        (status == STATUS_OK).then_some(value)
    }

    fn solution(&self, program: &Program) -> Option<Vec<f64>> {
        let (mut status, mut values) = (SOLUTION_STATUS_NONE, vec![0.0; program.costs.len()]);
        let none = std::ptr::null_mut();
        // SAFETY: it writes one status, and then a value for each variable. It leaves out what has no array.
        unsafe {
            Highs_getIntInfoValue(self.0, c"primal_solution_status".as_ptr(), &mut status);
            (status == SOLUTION_STATUS_FEASIBLE)
                .then(|| Highs_getSolution(self.0, values.as_mut_ptr(), none, none, none))
        }
        .map(|_| values)
    }
}

unsafe extern "C" fn tell(
    kind: c_int,
    _: *const c_char,
    told: *const HighsCallbackDataOut,
    answer: *mut HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: HiGHS passes its own two structures to a callback that can interrupt, and the pointer that `run` gave it.
    let (told, answer, watch) = unsafe { (&*told, &mut *answer, &mut *watch.cast::<Watch<'_>>()) };
    let standing = match kind == kHighsCallbackMipInterrupt {
        true => Standing {
            best: Some(told.mip_primal_bound).filter(|best| best.is_finite()),
            bound: told.mip_dual_bound,
            nodes: told.mip_node_count.max(0) as u64,
        },
        false => Standing { best: None, bound: f64::NEG_INFINITY, nodes: 0 },
    };
    answer.user_interrupt |= c_int::from(!watch(standing));
}
