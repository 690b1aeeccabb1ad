//! One column of one group. A filled cell wins over the table of groups, and that over the flag.

use leastcost::Number;
use leastcost_table::diagnostics::words::{amount, quoted};
use leastcost_table::diagnostics::{Error, Fault, Message};
use leastcost_table::says;
use leastcost_table::schema::{Column, Kind};
use leastcost_table::store::{Slots, Table};

use super::flags::Flag;
use crate::inputs::{Entry, Group};

pub struct Field<'a> {
    group: &'a Group,
    pub(super) column: &'static Column,
    cells: Option<&'a Slots>,
    /// What converts the cells, unless some name units of their own.
    factor: Option<&'a Number>,
    is_mixed: bool,
    /// From the group's row in the table of groups.
    of_group: Entry<'a>,
    flag: Option<(&'a Flag, Entry<'a>)>,
}

impl Group {
    pub fn field(&self, column: &'static Column) -> Field<'_> {
        Field::new(self, column)
    }

    /// Places an error of the library. Its field is among `columns`, and `rows_of` finds the rows behind its index.
    pub fn place<R: IntoIterator<Item = usize>>(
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

impl<'a> Field<'a> {
    fn new(group: &'a Group, column: &'static Column) -> Self {
        let (inputs, stored) = (&*group.inputs, group.inputs.table().stored(column));
        let (cells, unit) =
            (stored.and_then(|stored| stored.data.slots()), stored.map(|stored| stored.unit).unwrap_or_default());
        let of_group = master_row(group).map_or(Entry::EMPTY, |(master, row)| inputs.entry(master, column, row));
        let flag = inputs.flags.get(column).map(|flag| (flag, inputs.setting(column)));
        let is_mixed = cells.is_some_and(|cells| !cells.units().is_empty());
        Self { group, column, cells, factor: inputs.factor(column, unit), is_mixed, of_group, flag }
    }

    /// The row's own cell.
    #[inline(always)]
    pub fn cell(&self, row: usize) -> Entry<'a> {
        let Some(cells) = self.cells else { return Entry::EMPTY };
        let row = self.group.rows.start + row;
        Entry { slot: cells.get(row), factor: if self.is_mixed { self.own_factor(row) } else { self.factor } }
    }

    #[cold]
    fn own_factor(&self, row_of_table: usize) -> Option<&'a Number> {
        self.group.inputs.entry(self.group.table(), self.column, row_of_table).factor
    }

    /// Whether neither a column, nor the table of groups, nor a flag gives any row a value.
    #[inline]
    pub fn is_absent(&self) -> bool {
        self.cells.is_none() && self.of_group.is_empty() && self.flag.is_none()
    }

    /// Whether the row's own cell has something in it.
    pub fn is_filled(&self, row: usize) -> bool {
        let stored = self.group.inputs.table().stored(self.column);
        stored.is_some_and(|stored| stored.data.is_filled(self.group.rows.start + row))
    }

    /// Whether the row would get a value, without taking a flag's.
    pub fn would_give(&self, row: usize) -> bool {
        [self.cell(row)]
            .into_iter()
            .chain(self.fallbacks())
            .find(|entry| !entry.is_empty())
            .is_some_and(Entry::has_value)
    }

    /// What the table of groups and the flag give, without taking either.
    pub(super) fn fallbacks(&self) -> [Entry<'a>; 2] {
        [self.of_group, self.flag.map_or(Entry::EMPTY, |(_, entry)| entry)]
    }

    #[inline]
    fn fallback(&self) -> Entry<'a> {
        match self.flag {
            Some((flag, entry)) if self.of_group.is_empty() => {
                flag.mark_used();
                entry
            }
            _ => self.of_group,
        }
    }

    #[inline(always)]
    pub fn slot(&self, row: usize) -> Entry<'a> {
        let cell = self.cell(row);
        if cell.is_empty() { self.fallback() } else { cell }
    }

    /// The same for a row of a further table.
    pub fn slot_in(&self, table: &Table, row: usize) -> Entry<'a> {
        let cell = self.group.inputs.entry(table, self.column, row);
        if cell.is_empty() { self.fallback() } else { cell }
    }

    #[inline(always)]
    pub fn number(&self, row: usize) -> Option<Number> {
        self.slot(row).number()
    }

    /// What a column of text has in each row, or else what its flag has.
    pub fn texts(&self) -> impl Fn(usize) -> &'a str + use<'a> {
        let (cells, start, flag) = (self.group.inputs.table().texts(self.column), self.group.rows.start, self.flag);
        move |row| match cells.map_or("", |cells| cells.get(start + row)) {
            "" => flag.map_or("", |(flag, _)| &flag.mark_used().text),
            text => text,
        }
    }

    #[inline(always)]
    pub fn required(&self, row: usize) -> Result<Number, Error> {
        self.number(row).ok_or_else(|| self.missing(row))
    }

    /// The one value that some rows have between them. `noun` says what they describe, such as a source.
    #[inline]
    pub fn shared(&self, rows: impl Iterator<Item = usize>, noun: &str) -> Result<Entry<'a>, Error> {
        let rows = rows.take(if self.cells.is_some() { usize::MAX } else { 0 });
        let mut filled = rows.map(|row| (row, self.cell(row))).filter(|(_, cell)| !cell.is_empty());
        let Some((first, value)) = filled.next() else { return Ok(self.fallback()) };
        match filled.find(|(_, other)| *other != value) {
            Some((row, _)) => {
                let doubt = self.group.inputs.varying(self.column, noun);
                Err(doubt.map_or_else(
                    || self.clash(row, value, format!("row {}", self.group.row_number(first)).into(), noun),
                    Error::from,
                ))
            }
            None => Ok(value),
        }
    }

    /// The one value of the whole group.
    pub fn of_group(&self) -> Result<Entry<'a>, Error> {
        let (noun, rows) =
            (self.group.inputs.tables.group.name, 0..self.group.len() + usize::from(self.group.has_stub));
        let value = self.shared(rows.clone(), noun)?;
        match master_row(self.group).filter(|_| !self.of_group.is_empty() && self.of_group != value) {
            Some((master, row)) => {
                let place = says![format!("row {} of ", master.origin.row_number(row)), master.origin.term()];
                let filled = rows.into_iter().find(|&row| self.is_filled(row)).unwrap_or(0);
                Err(self.clash(filled, self.of_group, place, noun))
            }
            None => Ok(value),
        }
    }

    /// The first row with a value of its own, or 0 if only the table of groups has one. A flag's does not count.
    pub fn stating_row(&self) -> Option<usize> {
        let own = self.cells.and_then(|_| (0..self.group.len()).find(|&row| self.is_filled(row)));
        own.or((!self.of_group.is_empty()).then_some(0))
    }

    /// The first text that the group's rows, the table of groups or the flag have, and the fault if it is not the only.
    pub fn text_of_group(&self) -> (&'a str, Option<Fault>) {
        let (table, name) = (self.group.inputs.table(), self.column.name);
        let own = table.texts(self.column).into_iter();
        let own = own.flat_map(|texts| self.group.rows.clone().map(move |row| (table, row, texts.get(row))));
        let listed =
            master_row(self.group).and_then(|(master, row)| Some((master, row, master.texts(self.column)?.get(row))));
        let mut texts = own.chain(listed).filter(|(.., text)| !text.is_empty());
        let Some((.., first)) = texts.next() else { return (self.texts()(0), None) };
        let clash = texts.find(|&(.., text)| text != first).map(|(table, row, text)| {
            let (own, first, noun) = (quoted(text), quoted(first), self.group.inputs.tables.group.name);
            table.fault(row, self.column, format!("{own} differs from {first}; give each {noun} one {name}"))
        });
        (first, clash)
    }

    /// The same as [`of_group`](Self::of_group) for a count of `things`, which is rounded up if it names a unit. One that is too large to count stops at the most that can be.
    pub fn count_of_group(&self, things: &str) -> Result<Option<usize>, Error> {
        let Some(count) = self.of_group()?.number() else { return Ok(None) };
        let count = if self.group.inputs.names_unit(self.column) { count.ceil() } else { count };
        if count != count.floor() {
            let row = (0..self.group.len()).find(|&row| self.is_filled(row)).unwrap_or(0);
            let fix = format!("{count} is not a whole number of {things}; use {} or {}", count.floor(), count.ceil());
            return Err(self.fault(row, fix).into());
        }
        Ok(Some(count.to_i64().and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX)))
    }

    #[cold]
    fn clash(&self, row: usize, other: Entry<'_>, place: Message, noun: &str) -> Error {
        let ([own, other], name) = ([self.cell(row), other].map(|slot| self.show(slot)), self.column.name);
        self.fault(row, says!["{own} differs from {other} on ", place, "; give each {noun} one {name}"]).into()
    }

    fn show(&self, slot: Entry<'_>) -> String {
        match (self.column.kind, slot.choice(), slot.number(), slot.date()) {
            (Kind::Choice(choices), Some(choice), ..) => quoted(choices[choice][0]),
            (Kind::YesNo, Some(yes), ..) => ["no", "yes"][yes].into(),
            (.., Some(number), _) => amount(&number),
            (.., date) => date.map_or("none".into(), |date| date.to_string()),
        }
    }

    /// The error for a row that needs a value and has none.
    #[cold]
    pub fn missing(&self, row: usize) -> Error {
        if !self.group.inputs.has(self.column) {
            return self.group.inputs.lacking(self.column).into();
        }
        let (name, flag) = (self.column.name, self.column.flag());
        let message = match self.slot(row).is_empty() {
            true => says!["no {name} is given; fill the cell, or give ", flag, " for the rows that have none"],
            false => says!("a {name} is needed here; replace \"none\" with a value"),
        };
        self.fault(row, message).into()
    }

    /// A fault in the value that a row has, placed in the cell or the flag that it came from.
    #[cold]
    pub fn fault(&self, row: usize, message: impl Into<Message>) -> Fault {
        let table = self.group.inputs.table();
        let master = master_row(self.group).filter(|_| !self.of_group.is_empty());
        match (self.is_filled(row), master, self.flag) {
            (false, Some((master, row)), _) => master.fault(row, self.column, message),
            (false, None, Some((flag, _))) => self.group.fault(row, flag.fault(message).message),
            _ => table.fault(self.group.rows.start + row, self.column, message),
        }
    }
}

fn master_row(group: &Group) -> Option<(&Table, usize)> {
    let (master, rows) = group.inputs.tables.master.as_ref()?;
    Some((master, rows[group.index]?))
}
