//! The other ways to do each job, from `--options`.

use foldhash::HashMap;
use leastcost::Number;
use leastcost_table::diagnostics::words::quoted;
use leastcost_table::diagnostics::{Error, Remarks};

use super::columns::{EXTRA_COST, OPTION, OPTION_DURATION, OPTIONS};
use super::joining::join;
use crate::inputs::{Inputs, folded};

pub(super) struct JobOption {
    /// Or else its number among the job's.
    pub(super) name: String,
    pub(super) duration: Number,
    pub(super) extra_cost: Number,
}

/// Those of each row of the main table that has any.
#[derive(Default)]
pub(super) struct Options(HashMap<usize, Vec<JobOption>>);

impl Options {
    /// `is_summary` tells the rows that are no jobs.
    pub(super) fn read(
        inputs: &Inputs,
        is_summary: impl Fn(usize) -> bool,
        ignores_rest: bool,
        remarks: &mut Remarks,
    ) -> Result<Self, Error> {
        let Some(table) = inputs.further(&OPTIONS) else { return Ok(Self::default()) };
        let mut all = HashMap::<_, Vec<JobOption>>::default();
        let mut joined = join(inputs.table(), table, ignores_rest, remarks)?;
        joined.sort_unstable();
        Error::gather(joined.into_iter().map(|[listed, row]| {
            let number = |column| {
                let number = inputs.entry(table, column, listed).number();
                number.ok_or_else(|| table.fault(listed, column, "an option needs a number here; fill it in"))
            };
            let own = all.entry(row).or_default();
            let typed = table.texts(&OPTION).map(|names| names.get(listed)).filter(|name| !name.is_empty());
            let name = typed.map_or_else(|| (own.len() + 1).to_string(), str::to_owned);
            if is_summary(row) {
                let message = "it is for a summary, which has no duration of its own; name a job under that";
                return Err(table.origin.fault(Some(table.origin.record(listed)), None, message));
            }
            if own.iter().any(|other| folded(&other.name) == folded(&name)) {
                let message = format!("the job has two options called {}; rename one", quoted(&name));
                return Err(table.fault(listed, &OPTION, message));
            }
            own.push(JobOption { name, duration: number(&OPTION_DURATION)?, extra_cost: number(&EXTRA_COST)? });
            Ok(())
        }))?;
        Ok(Self(all))
    }

    /// Those of a row of the main table.
    #[inline]
    pub(super) fn of(&self, row: usize) -> &[JobOption] {
        if self.0.is_empty() { &[] } else { self.0.get(&row).map_or(&[], Vec::as_slice) }
    }
}
