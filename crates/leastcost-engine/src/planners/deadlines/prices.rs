//! How far each job can be shortened and at what price: by its cells, or else the table of prices, or else the flags.

use leastcost::Number;
use leastcost::deadlines::Job;
use leastcost_table::diagnostics::words::{amount, quoted};
use leastcost_table::diagnostics::{Error, Fault, Remarks};
use leastcost_table::says;
use leastcost_table::schema::Column;
use leastcost_table::store::Table;

use super::columns::*;
use super::joining;
use crate::inputs::{Entry, Field, Forms, Group, Inputs};

static COLUMNS: [&Column; 8] =
    [&COST_PER_UNIT, &SPEEDUP, &NORMAL_COST, &CRASH_COST, &MIN_DURATION, &MAX_CUT, &DEADLINE, &LATENESS_COST];
const LEAST: usize = 4;
const CUT: usize = 5;
const DUE: usize = 6;
const LATENESS: usize = 7;

/// Whether anything gives any job a price.
pub(super) fn are_given(inputs: &Inputs) -> bool {
    COLUMNS[..LEAST].iter().any(|column| inputs.has(column)) || inputs.further(&OPTIONS).is_some()
}

/// For each row of the main table, the row of prices with its ID, or else with its name.
pub(super) fn join(
    inputs: &Inputs,
    ignores_rest: bool,
    remarks: &mut Remarks,
) -> Result<Option<Vec<Option<usize>>>, Error> {
    let (main, Some(prices)) = (inputs.table(), inputs.further(&PRICES)) else { return Ok(None) };
    let Some(keys) = prices.texts(&JOB).filter(|_| COLUMNS.iter().any(|column| prices.stored(column).is_some())) else {
        let message = "a table of prices needs a job column with IDs or names, and a price, a min_duration or a deadline; add them";
        return Err(prices.origin.fault(None, None, message).into());
    };
    let mut joined = vec![None; main.len];
    Error::refuse(joining::join(main, prices, ignores_rest, remarks)?.into_iter().filter_map(|[listed, row]| {
        let before = prices.origin.row_number(joined[row].replace(listed)?);
        let message = format!("{} is on row {before} too; keep one row for each job", quoted(keys.get(listed)));
        Some(prices.fault(listed, &JOB, message))
    }))?;
    Ok(Some(joined))
}

/// Those of one group.
pub(super) struct Prices<'a> {
    group: &'a Group,
    fields: [Field<'a>; 8],
    table: Option<(&'a Table, &'a [Option<usize>])>,
}

impl<'a> Prices<'a> {
    /// `rows` are those of [`join`].
    pub(super) fn new(group: &'a Group, rows: Option<&'a [Option<usize>]>) -> Self {
        let table = group.inputs().further(&PRICES).zip(rows);
        Self { group, fields: COLUMNS.map(|column| group.field(column)), table }
    }

    #[inline]
    fn listing(&self, row: usize) -> Option<(&'a Table, usize)> {
        self.table.and_then(|(table, rows)| Some((table, rows[self.group.first_row() + row]?)))
    }

    #[inline]
    fn listed(&self, index: usize, row: usize) -> Option<Entry<'a>> {
        let (table, row) = self.listing(row)?;
        Some(self.group.inputs().entry(table, COLUMNS[index], row)).filter(|entry| !entry.is_empty())
    }

    /// The row's cell, or else that of its prices.
    #[inline]
    fn own(&self, index: usize, row: usize) -> Entry<'a> {
        let cell = self.fields[index].cell(row);
        if cell.is_empty() { self.listed(index, row).unwrap_or(cell) } else { cell }
    }

    /// The same, or else the group's value or the flag.
    #[inline]
    fn any(&self, index: usize, row: usize) -> Entry<'a> {
        let listed = self.listed(index, row).filter(|_| self.fields[index].cell(row).is_empty());
        listed.unwrap_or_else(|| self.fields[index].slot(row))
    }

    #[inline]
    pub(super) fn deadline(&self, row: usize) -> Entry<'a> {
        self.any(DUE, row)
    }

    #[inline]
    pub(super) fn lateness_cost(&self, row: usize) -> Option<Number> {
        self.any(LATENESS, row).number()
    }

    /// The deadline of a summary, which no flag gives, since that reaches each job under it.
    pub(super) fn own_deadline(&self, row: usize) -> Entry<'a> {
        self.own(DUE, row)
    }

    /// Refuses a price in a cell of a job that has options.
    pub(super) fn refuse_price(&self, row: usize) -> Result<(), Fault> {
        let Some(index) = (0..LEAST).find(|&index| self.own(index, row).has_value()) else { return Ok(()) };
        let message =
            says!["the job has options, and so no ", COLUMNS[index].name, "; empty the cell, or drop its options"];
        Err(match self.listing(row).filter(|_| !self.fields[index].is_filled(row)) {
            Some((table, listed)) => table.fault(listed, COLUMNS[index], message),
            None => self.fields[index].fault(row, message),
        })
    }

    #[inline]
    fn required(&self, index: usize, row: usize) -> Result<Number, Error> {
        self.own(index, row).number().map_or_else(|| self.fields[index].required(row), Ok)
    }

    /// The library's fault, if it is in a value from the table of prices.
    pub(super) fn place(&self, error: &leastcost::Error, row: usize) -> Option<Fault> {
        let index = COLUMNS.iter().position(|column| Some(column.name) == error.field())?;
        let (table, listed) =
            self.listed(index, row).and(self.listing(row)).filter(|_| !self.fields[index].is_filled(row))?;
        Some(table.fault(listed, COLUMNS[index], error.message()))
    }

    /// The shortest duration, if anything limits it. Where both columns do, both hold.
    #[inline]
    pub(super) fn least(&self, row: usize, duration: &Number) -> Option<Number> {
        let is_given = |entries: &[Entry<'_>; 2]| entries.iter().any(|entry| !entry.is_empty());
        let [least, cut] = Some([LEAST, CUT].map(|index| self.fields[index].cell(row)))
            .filter(is_given)
            .or_else(|| Some([LEAST, CUT].map(|index| self.own(index, row))).filter(is_given))
            .unwrap_or_else(|| [LEAST, CUT].map(|index| self.fields[index].slot(row)));
        let time = |entry: Entry<'_>| entry.number().map(|time| if entry.is_share() { time * duration } else { time });
        match time(cut) {
            Some(cut) => time(least).max(Some((duration - cut).max(Number::ZERO))),
            None => time(least),
        }
    }

    /// The job with its price. `reducible` gives the most that could be saved at first, of which a share is `left`.
    #[inline]
    pub(super) fn priced(
        &self,
        job: Job,
        row: usize,
        reducible: impl Fn() -> Number,
        left: Option<&Number>,
    ) -> Result<Job, Error> {
        let form = self.form(row, reducible)?;
        // One price that is not applicable leaves another form open, but without a shortest duration there is none.
        let lacks = |index: &usize| self.own(*index, row).is_not_applicable();
        let is_priced = || [0, 1, 3].iter().any(|&index| self.own(index, row).has_value());
        if [LEAST, CUT].iter().any(lacks) || [0, 1, 3].iter().any(lacks) && !is_priced() {
            return Ok(job);
        }
        let rest = |index| self.required(index, row).map(|cost| left.into_iter().fold(cost, |cost, left| cost * left));
        Ok(match form {
            None => job,
            Some(0) => job.cost_per_unit(self.required(0, row)?),
            Some(1) => job.speedup(self.required(1, row)?),
            Some(_) if self.required(3, row)? < self.required(2, row)? => {
                job.normal_and_crash_cost(self.required(2, row)?, self.required(3, row)?)
            }
            Some(_) => job.normal_and_crash_cost(rest(2)?, rest(3)?),
        })
    }

    /// Which of a price per unit, a speedup, and the normal and crash costs the row has.
    #[inline]
    fn form(&self, row: usize, reducible: impl Fn() -> Number) -> Result<Option<usize>, Error> {
        let [per_unit, speedup, normal, crash, ..] = &self.fields;
        let mut given = [per_unit, speedup, normal, crash].map(|field| field.cell(row).has_value());
        let listing = self.listing(row).filter(|_| given == [false; 4] && !per_unit.cell(row).is_none());
        if listing.is_some() {
            given = [0, 1, 2, 3].map(|index| self.own(index, row).has_value());
        }
        let fault = |message: String| match listing {
            Some((table, row)) => table.fault(row, &COST_PER_UNIT, message),
            None => per_unit.fault(row, message),
        };
        match given {
            [true, false, false, false] => Ok(Some(0)),
            [false, true, false, false] => Ok(Some(1)),
            [false, false, true, _] | [false, false, _, true] => Ok(Some(2)),
            [true, false, true, true] => {
                let (stated, extra) = (self.required(0, row)?, self.required(3, row)? - self.required(2, row)?);
                let decimals = (0..18).find(|&decimals| stated.round(decimals) == stated).unwrap_or(18);
                match extra.checked_div(&reducible()).filter(|slope| slope.round(decimals) != stated) {
                    Some(slope) => Err(fault(format!(
                        "{} differs from the {} a unit that the normal and crash costs give; correct one, or give only one form of price",
                        amount(&stated),
                        amount(&slope)
                    ))
                    .into()),
                    None => Ok(Some(2)),
                }
            }
            _ if listing.is_some() && given != [false; 4] => {
                Err(fault("this job has two forms of price; give only one".into()).into())
            }
            _ => Forms(&[&[per_unit], &[speedup], &[normal, crash]]).pick(row..row + 1),
        }
    }
}
