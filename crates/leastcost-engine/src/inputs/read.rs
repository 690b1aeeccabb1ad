//! The tables of a run as they were read, before their rows are put into groups.

use leastcost_table::read::Schema;
use leastcost_table::schema::{Column, Role, TableSpec};
use leastcost_table::store::Table;

use super::Rates;

#[derive(Clone)]
pub struct Read {
    pub main: Table,
    pub further: Vec<(&'static TableSpec, Table)>,
    /// That of `main`.
    pub schema: Schema,
    pub rates: Rates,
    /// The places of the main table's rows that were left out, and only stand for a group that has no other.
    pub stubs: Vec<usize>,
}

impl Read {
    /// The main table first.
    pub fn all(&self) -> impl Iterator<Item = &Table> {
        [&self.main].into_iter().chain(self.further.iter().map(|(_, table)| table))
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Table> {
        [&mut self.main].into_iter().chain(self.further.iter_mut().map(|(_, table)| table))
    }

    /// Whether the table at this index of [`all`](Self::all) is that of groups.
    pub fn is_of_groups(&self, index: usize) -> bool {
        index.checked_sub(1).is_some_and(|index| matches!(self.further[index].0.role, Role::Groups))
    }

    pub(super) fn is_of_pairs(&self, index: usize) -> bool {
        index.checked_sub(1).is_some_and(|index| matches!(self.further[index].0.role, Role::Pairs(_)))
    }

    pub(super) fn row_name(&self) -> &'static Column {
        self.schema.keys()[0]
    }

    pub(super) fn group(&self) -> &'static Column {
        self.schema.keys()[1]
    }
}
