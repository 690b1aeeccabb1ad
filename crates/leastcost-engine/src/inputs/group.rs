//! The rows of one problem: their names and the places of their faults.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use leastcost::Number;
use leastcost_table::diagnostics::words::list;
use leastcost_table::diagnostics::{Fault, Message, words};
use leastcost_table::store::{Stored, Table};

use crate::inputs::Inputs;
use crate::value::Value;

/// The rows of one problem. Its methods count them from 0, in the order of the file.
#[derive(Clone)]
pub struct Group {
    pub(super) inputs: Arc<Inputs>,
    pub(super) index: usize,
    pub(super) rows: Range<usize>,
    /// Whether all of its rows were left out. One then stands where they would start, with the group's own values.
    pub(super) has_stub: bool,
    /// The place of the names among the table's columns.
    pub(super) names: Option<usize>,
}

impl Group {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Its place among the groups, as the only one of a question.
    pub fn alone(&self) -> &[usize] {
        std::slice::from_ref(&self.index)
    }

    /// Its place among the groups.
    pub fn index(&self) -> usize {
        self.index
    }

    pub fn group_name(&self) -> Option<&str> {
        self.inputs.group_name(self.index)
    }

    #[inline]
    pub fn table(&self) -> &Table {
        self.inputs.table()
    }

    /// Where its rows start in the table.
    #[inline]
    pub fn first_row(&self) -> usize {
        self.rows.start
    }

    /// The row's name as typed; empty if it has none.
    #[inline(always)]
    pub fn typed_name(&self, row: usize) -> &str {
        let names = self.names.and_then(|place| self.inputs.table().columns[place].data.texts());
        names.map_or("", |names| names.get(self.rows.start + row))
    }

    /// Its number among the file's rows of data.
    pub fn ordinal(&self, row: usize) -> usize {
        self.inputs.table().origin.ordinal(self.rows.start + row)
    }

    /// The row's name, or else its number among the file's rows of data.
    pub fn name(&self, row: usize) -> Cow<'_, str> {
        Some(self.typed_name(row))
            .filter(|name| !name.is_empty())
            .map_or_else(|| self.ordinal(row).to_string().into(), Cow::from)
    }

    /// The same, as a cell of a plan.
    #[inline(always)]
    pub fn name_value(&self, row: usize) -> Value<'_> {
        match self.typed_name(row) {
            "" => Value::Ordinal(self.ordinal(row)),
            name => name.into(),
        }
    }

    /// The same for a sentence, in which a bare number would read as an amount. An ID follows its label.
    pub fn short_name(&self, row: usize) -> String {
        let labels = self.inputs.tables.row_name.label.and_then(|label| self.table().texts(label));
        let label = labels.map_or("", |labels| labels.get(self.rows.start + row));
        match self.typed_name(row) {
            _ if !label.is_empty() => {
                format!("{} ({})", words::shortened(label, 40), words::shortened(&self.name(row), 20))
            }
            "" => format!("{} {}", self.inputs.tables.row_name.name, self.ordinal(row)),
            name => words::shortened(name, 40).into_owned(),
        }
    }

    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    /// For a sentence, with the input's currency.
    pub fn money(&self, value: &Number) -> String {
        self.inputs.labelled(words::money(value))
    }

    /// Appends the cell of each header that is kept. Without a row, only the table of groups has any.
    pub fn kept<'a>(&'a self, row: Option<usize>, values: &mut Vec<Value<'a>>) {
        let master = self.inputs.tables.master.as_ref().map(|(master, rows)| (master, rows[self.index]));
        for (table, row) in [(self.table(), row.map(|row| self.rows.start + row))].into_iter().chain(master) {
            let cell = |stored: &'a Stored| Some(stored.data.texts()?.get(row?)).filter(|text| !text.is_empty());
            values.extend(table.kept.iter().map(|stored| Value::from(cell(stored))));
        }
    }

    /// "a, b and c", for a sentence.
    pub fn list_names(&self, rows: impl IntoIterator<Item = usize>) -> String {
        list(rows.into_iter().map(|row| std::fmt::from_fn(move |f| f.write_str(&self.short_name(row)))))
    }

    /// The number that the user knows a row by.
    pub fn row_number(&self, row: usize) -> usize {
        self.inputs.table().origin.row_number(self.rows.start + row)
    }

    /// A fault in a row as a whole.
    pub fn fault(&self, row: usize, message: impl Into<Message>) -> Fault {
        let origin = &self.inputs.table().origin;
        origin.fault(Some(origin.record(self.rows.start + row)), None, message)
    }
}
