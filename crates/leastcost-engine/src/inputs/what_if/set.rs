//! `set`: a value that holds in every row, as if it were typed into each cell.

use std::sync::Arc;

use leastcost_table::cell::Unit;
use leastcost_table::diagnostics::words::shortened;
use leastcost_table::diagnostics::{Fault, Remarks};
use leastcost_table::schema::Column;
use leastcost_table::store::{Data, Stored, Table, Texts};

use super::{all_stored, in_words};
use crate::inputs::flags::Flag;
use crate::inputs::{Flags, Tables};

/// Ways to say one thing, such as a price, each by its columns. A value that is set in one puts the others out of force.
pub type Rivals = &'static [&'static [&'static Column]];

/// The columns that give way to one that is set.
fn rivals_of(column: &'static Column, all: &'static [Rivals]) -> impl Iterator<Item = &'static Column> {
    let ways = all.iter().filter(move |ways| ways.iter().any(|way| way.contains(&column)));
    ways.flat_map(|ways| *ways).filter(move |way| !way.contains(&column)).flat_map(|way| way.iter().copied())
}

impl Flags {
    /// Writes the flags that are set into the tables, which are copied only if they have such a column.
    pub fn write_into(
        &mut self,
        tables: &mut Arc<Tables>,
        rivals: &'static [Rivals],
        remarks: &mut Remarks,
    ) -> Result<(), Fault> {
        let set: Vec<_> = self.iter().filter(|flag| flag.is_set).map(|flag| flag.column).collect();
        let beaten: Vec<_> = set.iter().flat_map(|column| rivals_of(column, rivals)).collect();
        self.retain(|flag| flag.is_set || !beaten.contains(&flag.column));
        let is_beaten = |stored: &Stored| beaten.contains(&stored.column) && !set.contains(&stored.column);
        if tables.all().flat_map(all_stored).any(is_beaten) {
            Arc::make_mut(tables).all_mut().for_each(|table| table.columns.retain(|stored| !is_beaten(stored)));
        }
        for flag in self.iter_mut().filter(|flag| flag.is_set) {
            let value = shortened(&flag.text, 40);
            remarks.assume(format!("Set {} to {value} throughout.", in_words(flag.column)));
            let is_own = |stored: &&Stored| stored.column.name == flag.column.name;
            let Some(first) = tables.all().flat_map(all_stored).find(is_own) else { continue };
            if tables.main.schedule.is_some() && tables.main.stored(flag.column).is_some() {
                return Err(flag.fault("a scheduler's file gives each task its own; scale it instead"));
            }
            // A bare number is in the header's unit, also for the rows that only the flag reaches.
            let power = if flag.currency.is_some() { 0 } else { first.unit.power };
            let unit = flag.unit.over(Unit { power, ..first.unit });
            Arc::make_mut(tables).all_mut().for_each(|table| fill(table, flag));
            flag.unit = unit;
            flag.mark_used();
        }
        Ok(())
    }
}

fn fill(table: &mut Table, flag: &Flag) {
    let all = table.columns.iter_mut().chain(&mut table.spread);
    for stored in all.filter(|stored| stored.column.name == flag.column.name) {
        // The user has named the column, so its header is no longer in doubt.
        stored.is_own_name = true;
        stored.remember_units();
        // As in a flag, an amount with its currency is not in the header's thousands or cents.
        stored.unit.power = if flag.currency.is_some() { 0 } else { stored.unit.power };
        match &mut stored.data {
            Data::Slots(slots) => slots.fill(flag.slot, flag.unit),
            Data::Texts(texts) => *texts = Texts::from_iter(std::iter::repeat_n(flag.text.as_str(), table.len)),
        }
    }
}
