//! `scale`: multiplies a column's numbers, in every table, in its flag and in its default.

use std::sync::Arc;

use leastcost::Number;
use leastcost_table::cell::{self, Conventions, Slot, UnitName};
use leastcost_table::diagnostics::words::{amount, quoted};
use leastcost_table::diagnostics::{Answer, Error, Fault, Message, Remarks, Term};
use leastcost_table::schema::{Column, Dimension, Kind};
use leastcost_table::store::{Data, Stored};

use super::{all_stored, in_words};
use crate::inputs::assignment::{column_named, one_of, sides};
use crate::inputs::{Flags, Tables};

/// A larger factor without a percent sign may be meant as a percentage.
const MOST_BARE: i64 = 10;
/// The factors that are taken, beside 0, lie between this and its inverse.
const MOST_FACTOR: i64 = 1_000_000_000;

static FACTOR: Column = Column::new("factor", Kind::Signed, "");

pub struct Scaling {
    pub column: &'static Column,
    factor: Slot,
}

fn fault(message: impl Into<Message>) -> Fault {
    Fault::in_setting(Term::Setting("scale"), message)
}

/// `110%` and `1.1` are the same as `+10%`.
fn factor(name: &str, text: &str, conventions: Conventions) -> Result<Slot, Fault> {
    let unusable = || fault(format!("{} is no factor; write it like {name}=110% or {name}=1.1", quoted(text)));
    let percent = text.strip_suffix('%');
    let digits = percent.unwrap_or(text).trim().trim_start_matches('+');
    let typed = cell::flag(&FACTOR, digits, conventions).ok().filter(|typed| typed.currency.is_none());
    let slot = typed.map(|typed| typed.slot).ok_or_else(unusable)?;
    let number = slot.number().ok_or_else(unusable)?;
    let factor = match (percent, text.starts_with(['+', '-'])) {
        (Some(_), true) => {
            let billionths = ((number + Number::from(100)) * Number::scientific(1, 7)).round(0);
            Slot::decimal(billionths.to_i64().ok_or_else(unusable)?, -9)
        }
        (Some(_), false) => slot.times(Slot::decimal(1, -2)),
        (None, true) => return Err(unusable()),
        (None, false) if number > MOST_BARE.into() => {
            let readings =
                [(format!("{number}%"), number.clone()), (format!("{number} times"), &number * Number::from(100))];
            let message = format!("{number} could mean {} or {}", readings[0].0, readings[1].0);
            let answer =
                |(words, percent)| Answer::word(format!("it is {words}"), "scale", &format!("{name}={percent}%"));
            return Err(fault(message).asking(readings.map(answer)));
        }
        (None, false) => slot,
    };
    let size = factor.number().unwrap_or_default();
    let is_moderate = size <= MOST_FACTOR.into() && &size * Number::from(MOST_FACTOR) >= 1.into();
    if size.is_zero() || is_moderate { Ok(factor) } else { Err(unusable()) }
}

impl Scaling {
    /// Reads each `COLUMN=FACTOR`. Of several for one column, the last counts.
    pub fn read(
        typed: &[String],
        columns: &[&'static Column],
        tables: &Tables,
        conventions: Conventions,
    ) -> Result<Vec<Self>, Error> {
        let tables: Vec<_> = tables.all().collect();
        let stored = tables.iter().flat_map(|table| all_stored(table)).map(|stored| stored.column);
        let numeric: Vec<_> = columns.iter().copied().chain(stored).filter(|column| column.holds_numbers()).collect();
        let read = Error::gather(typed.iter().map(|text| {
            let (name, value) = sides("scale", text, "demand=110%")?;
            let column = column_named("scale", name, &numeric, &tables)?;
            Ok::<_, Fault>(Self { column, factor: factor(name, value, conventions)? })
        }))?;
        let mut all: Vec<Self> = Vec::new();
        for scaling in read {
            all.retain(|earlier| earlier.column.name != scaling.column.name);
            all.push(scaling);
        }
        Ok(all)
    }

    pub fn factor(&self) -> Number {
        self.factor.number().unwrap_or_default()
    }

    /// Unless the tables have all rows, the column may be filled in other batches only.
    pub fn apply(
        &self,
        tables: &mut Arc<Tables>,
        flags: &mut Flags,
        has_all_rows: bool,
        remarks: &mut Remarks,
    ) -> Result<(), Fault> {
        let (column, name) = (self.column, self.column.name);
        let is_own = |stored: &Stored| stored.column.name == name;
        let is_dated = |stored: &Stored, len: usize| {
            stored.data.slots().is_some_and(|slots| (0..len).any(|row| slots.get(row).date().is_some()))
        };
        let has_dates = column.kind == Kind::Moment
            && (tables
                .all()
                .any(|table| all_stored(table).any(|stored| is_own(stored) && is_dated(stored, table.len)))
                || flags.get(column).is_some_and(|flag| flag.slot.date().is_some()));
        if has_dates {
            return Err(fault(format!("{name} holds dates, which cannot be multiplied; set it instead")));
        }
        let is_stored = tables.all().flat_map(all_stored).any(is_own);
        if is_stored {
            let all =
                Arc::make_mut(tables).all_mut().flat_map(|table| table.columns.iter_mut().chain(&mut table.spread));
            for stored in all.filter(|stored| is_own(stored)) {
                if let Data::Slots(slots) = &mut stored.data {
                    slots.update(|slot| slot.times(self.factor));
                }
            }
        }
        flags.add_default(column);
        let percent = format!("{}%", amount(&(self.factor() * Number::from(100))));
        let flag = flags.iter_mut().find(|flag| flag.column == column);
        match flag {
            Some(flag) => {
                // A share that was plainly a fraction must not become one that is asked about.
                let is_fraction = flag.slot.number().is_some_and(|number| number <= 1.into());
                if column.measure.of == Some(Dimension::Share) && flag.unit.is_none() && is_fraction {
                    flag.slot = flag.slot.times(Slot::decimal(100, 0));
                    flag.unit = UnitName::PERCENT.into();
                }
                flag.slot = flag.slot.times(self.factor);
                flag.text = format!("{} × {percent}", flag.text);
            }
            None if is_stored || !has_all_rows => {}
            None => {
                let given = tables.all().flat_map(all_stored).map(|stored| stored.column).chain(flags.columns());
                let others: Vec<_> = given.filter(|other| other.holds_numbers()).map(|other| other.name).collect();
                return Err(fault(format!("nothing gives a {name}; give one, or scale {}", one_of(others))));
            }
        }
        remarks.assume(format!("Scaled {} to {percent}.", in_words(column)));
        Ok(())
    }
}
