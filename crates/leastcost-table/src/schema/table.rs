//! How a planner declares the tables that it takes beside its main one.

use super::Column;

/// A further table. Like columns, these are statics, and are told apart by address.
#[derive(Debug)]
pub struct TableSpec {
    /// That of its flag or keyword, with underscores.
    pub name: &'static str,
    /// What it holds, in a phrase.
    pub help: &'static str,
    pub role: Role,
}

/// What a further table holds.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    /// A row for each group, with any of the main table's columns that are not text, or are per group.
    Groups,
    /// One column of dates, which needs no header.
    Dates(&'static Column),
    /// These columns. The first names the rows.
    Columns(&'static [&'static Column]),
    /// Two names and a value in each row, or a matrix with the first names down and the second across.
    Pairs([&'static Column; 3]),
}

impl TableSpec {
    /// Those that it declares itself.
    pub fn columns(&self) -> &[&'static Column] {
        match &self.role {
            Role::Groups => &[],
            Role::Dates(column) => std::slice::from_ref(column),
            Role::Columns(columns) => columns,
            Role::Pairs(columns) => columns,
        }
    }
}

impl PartialEq for TableSpec {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
