//! What a planner reads its problems from: the tables and the flags, group by group.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::{Field, Flags, Slot, Table, Tables};
use crate::read::Currency;
use crate::value::Value;
use crate::words::{self, list};
use crate::{Column, Error, Fault};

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

/// The rows of one problem. Its methods count them from 0, in the order of the file.
#[derive(Clone)]
pub(crate) struct Group {
    pub(super) inputs: Arc<Inputs>,
    pub(super) index: usize,
    pub(super) rows: Range<usize>,
    /// The place of the names among the table's columns.
    names: Option<usize>,
}

impl Group {
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// Its place among the groups.
    pub(crate) fn index(&self) -> usize {
        self.index
    }

    pub(crate) fn group_name(&self) -> Option<&str> {
        self.inputs.group_name(self.index)
    }

    #[inline]
    pub(crate) fn table(&self) -> &Table {
        self.inputs.table()
    }

    /// Where its rows start in the table.
    #[inline]
    pub(crate) fn first_row(&self) -> usize {
        self.rows.start
    }

    pub(crate) fn field(&self, column: &'static Column) -> Field<'_> {
        Field::new(self, column)
    }

    /// The row's name as typed; empty if it has none.
    #[inline(always)]
    pub(crate) fn typed_name(&self, row: usize) -> &str {
        let names = self.names.and_then(|place| self.inputs.table().columns[place].data.texts());
        names.map_or("", |names| names.get(self.rows.start + row))
    }

    fn ordinal(&self, row: usize) -> usize {
        self.inputs.table().origin.ordinal(self.rows.start + row)
    }

    /// The row's name, or else its number among the file's rows of data.
    pub(crate) fn name(&self, row: usize) -> Cow<'_, str> {
        Some(self.typed_name(row))
            .filter(|name| !name.is_empty())
            .map_or_else(|| self.ordinal(row).to_string().into(), Cow::from)
    }

    /// The same, as a cell of a plan.
    #[inline(always)]
    pub(crate) fn name_value(&self, row: usize) -> Value<'_> {
        match self.typed_name(row) {
            "" => Value::Ordinal(self.ordinal(row)),
            name => name.into(),
        }
    }

    /// The same, short enough for a sentence.
    pub(crate) fn short_name(&self, row: usize) -> String {
        words::shortened(&self.name(row), 40).into_owned()
    }

    /// "a, b and c", for a sentence.
    pub(crate) fn list_names(&self, rows: impl IntoIterator<Item = usize>) -> String {
        list(rows.into_iter().map(|row| std::fmt::from_fn(move |f| f.write_str(&self.short_name(row)))))
    }

    /// The number that the user knows a row by.
    pub(crate) fn row_number(&self, row: usize) -> usize {
        self.inputs.table().origin.row_number(self.rows.start + row)
    }

    /// A fault in a row as a whole.
    pub(crate) fn fault(&self, row: usize, message: impl Into<String>) -> Fault {
        let origin = &self.inputs.table().origin;
        origin.fault(Some(origin.record(self.rows.start + row)), None, message)
    }

    /// Places an error of the library. Its field is among `columns`, and `rows_of` finds the rows behind its index.
    pub(crate) fn place<R: IntoIterator<Item = usize>>(
        &self,
        error: &leastcost::Error,
        columns: &[&'static Column],
        rows_of: impl FnOnce(usize) -> R,
    ) -> Fault {
        let rows: Vec<_> =
            error.row().map_or_else(|| (0..self.len()).collect(), |row| rows_of(row).into_iter().collect());
        match columns.iter().find(|column| Some(column.name) == error.field()) {
            Some(column) => {
                let field = self.field(column);
                field.fault(rows.iter().copied().find(|&row| field.is_filled(row)).unwrap_or(rows[0]), error.message())
            }
            None => self.fault(rows[0], error.message()),
        }
    }
}
