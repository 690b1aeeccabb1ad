//! What a planner reads its problems from: the tables and the flags, group by group.

use std::sync::Arc;

use super::{Flags, Group, Slot, Table, Tables};
use crate::read::Currency;

use crate::{Column, Error};

pub(crate) struct Inputs {
    pub(super) tables: Arc<Tables>,
    pub(super) flags: Flags,
}

impl Inputs {
    pub(crate) fn new(tables: Arc<Tables>, flags: Flags) -> Self {
        Self { tables, flags }
    }

    /// The main table, with each group's rows side by side.
    pub(crate) fn table(&self) -> &Table {
        &self.tables.main
    }

    pub(crate) fn table_of_groups(&self) -> Option<&Table> {
        self.tables.master.as_ref().map(|(master, _)| master)
    }

    pub(crate) fn row_count(&self) -> usize {
        self.table().len
    }

    pub(crate) fn has_groups(&self) -> bool {
        self.group_name(0).is_some()
    }

    pub(crate) fn group_count(&self) -> usize {
        self.tables.group_count()
    }

    pub(crate) fn group_name(&self, group: usize) -> Option<&str> {
        self.tables.group_name(group)
    }

    pub(crate) fn group(self: &Arc<Self>, index: usize) -> Group {
        let names = self.table().columns.iter().position(|stored| stored.column == self.tables.row_name);
        Group { inputs: Arc::clone(self), index, rows: self.tables.rows(index), names }
    }

    /// Whether either table or a flag gives the column.
    pub(crate) fn has(&self, column: &Column) -> bool {
        let in_master = self.tables.master.as_ref().is_some_and(|(master, _)| master.stored(column).is_some());
        self.table().stored(column).is_some() || in_master || self.flags.has(column)
    }

    pub(crate) fn has_flag(&self, column: &Column) -> bool {
        self.flags.has(column)
    }

    /// The value of a flag that holds for the whole run.
    pub(crate) fn setting(&self, column: &Column) -> Slot {
        self.flags.setting(column)
    }

    /// The same, as typed.
    pub(crate) fn setting_text(&self, column: &Column) -> Option<&str> {
        self.flags.get(column).map(|flag| flag.text.as_str())
    }

    pub(crate) fn currency(&self) -> Option<Currency> {
        self.table().currency.or_else(|| self.flags.iter().find_map(|flag| flag.currency))
    }

    /// Refuses flags that are in another currency, or that no row has taken if these are all rows.
    pub(crate) fn check_flags(&self, has_all_rows: bool) -> Result<(), Error> {
        let mut error = Error::default();
        for flag in self.flags.unused().filter(|_| has_all_rows) {
            let name = flag.column.name;
            error.add(flag.fault(format!(
                "it would change nothing, since every row has its own {name} or a value that takes its place; \
                 drop the flag, or empty the cells that it should fill"
            )));
        }
        for flag in self.flags.iter() {
            error.keep(Currency::common(self.currency(), flag.currency).map_err(|[other, own]| {
                flag.fault(format!("it is in {own}, but other money is in {other}; use one currency"))
            }));
        }
        error.into_result()
    }
}
