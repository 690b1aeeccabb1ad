//! Brings each group's rows together, and finds its row in the table of groups.

mod wanted;

use std::ops::Range;

use foldhash::HashMap;
use leastcost::internal::SharedSort;
use leastcost::internal::{Reader, Writer};
use leastcost_table::cell::Currency;
use leastcost_table::diagnostics::words::{agree, count, list, quoted};
use leastcost_table::diagnostics::{Error, Remarks};
use leastcost_table::read::Schema;
use leastcost_table::says;
use leastcost_table::schema::{Column, Role, Scope, TableSpec};
use leastcost_table::store::{Layout, Partition, Stored, Table};

use super::{Rates, Read};
use crate::value::{Packer, Unpacker};

/// The tables of a run, with each group's rows side by side. Groups that are columns each have all rows.
#[derive(Clone)]
pub struct Tables {
    pub main: Table,
    /// The table of groups, and each group's row in it.
    pub(super) master: Option<(Table, Vec<Option<usize>>)>,
    pub(super) further: Vec<(&'static TableSpec, Table)>,
    pub(super) group: &'static Column,
    pub(super) row_name: &'static Column,
    pub(super) schema: Schema,
    pub(super) rates: Rates,
    pub(super) currency: Option<Currency>,
    starts: Vec<usize>,
    /// As in [`Read`], in order.
    stubs: Vec<usize>,
    /// The rows of each group in place of those, if the table of groups says which are wanted.
    pub(super) wanted: Option<Vec<Range<usize>>>,
}

impl Tables {
    pub fn new(read: Read, remarks: &mut Remarks) -> Result<Self, Error> {
        let Read { mut main, mut further, schema, rates, stubs } = read;
        let [row_name, group] = schema.keys();
        let master = further.extract_if(.., |(spec, _)| matches!(spec.role, Role::Groups)).next();
        let others = master.iter().chain(&further).map(|(_, table)| table);
        let currency = rates.settle([&main].into_iter().chain(others), &mut remarks.doubts);
        let mut starts = vec![0, main.len];
        main.refuse_blanks(group)?;
        if let Some(names) = main.texts(group) {
            let partition = Partition::of(main.len, |row| names.get(row));
            starts = partition.starts;
            partition.order.into_iter().for_each(|order| main.arrange(order));
        }
        let mut tables =
            Self { main, master: None, further, group, row_name, schema, rates, currency, starts, stubs, wanted: None };
        if let Some((_, master)) = master {
            master.refuse_blanks(group)?;
            let listed = master.rows_by_name(group)?;
            let rows = match wanted::choose(&tables, &master, &listed, remarks)? {
                Some(chosen) => {
                    let (wanted, rows) = chosen.into_iter().unzip();
                    tables.wanted = Some(wanted);
                    rows
                }
                None => tables.join(&master, listed, remarks),
            };
            tables.master = Some((master, rows));
        }
        Ok(tables)
    }

    pub(super) fn pack(&self, to: &mut Packer) {
        let further: Vec<_> = self.further.iter().map(|(spec, table)| (spec.name, table)).collect();
        to.put(&(
            &self.main,
            &self.master,
            further,
            &self.rates,
            self.currency,
            &self.starts,
            &self.stubs,
            &self.wanted,
        ));
    }

    pub(super) fn unpack(from: &mut Unpacker, schema: Schema, specs: &[&'static TableSpec]) -> Option<Self> {
        let (main, master, further, rates, currency, starts, stubs, wanted): (_, _, Vec<_>, _, _, _, _, _) =
            from.take()?;
        let declared = |(name, table): (String, _)| Some((*specs.iter().find(|spec| spec.name == name)?, table));
        let (further, [row_name, group]) = (further.into_iter().map(declared).collect::<Option<_>>()?, schema.keys());
        Some(Self { main, master, further, group, row_name, schema, rates, currency, starts, stubs, wanted })
    }

    /// The main table first.
    pub fn all(&self) -> impl Iterator<Item = &Table> {
        let master = self.master.iter().map(|(master, _)| master);
        [&self.main].into_iter().chain(master).chain(self.further.iter().map(|(_, table)| table))
    }

    pub(super) fn all_mut(&mut self) -> impl Iterator<Item = &mut Table> {
        let master = self.master.iter_mut().map(|(master, _)| master);
        [&mut self.main].into_iter().chain(master).chain(self.further.iter_mut().map(|(_, table)| table))
    }

    pub(super) fn is_stub(&self, row: usize) -> bool {
        self.stubs.binary_search(&self.main.origin.place(row)).is_ok()
    }

    pub(super) fn group_count(&self) -> usize {
        if let Some(wanted) = &self.wanted {
            return wanted.len();
        }
        if self.main.layout == Layout::Columns { self.main.spread.len() } else { self.starts.len() - 1 }
    }

    #[inline]
    pub(super) fn rows(&self, group: usize) -> Range<usize> {
        if let Some(wanted) = &self.wanted {
            return wanted[group].clone();
        }
        if self.main.layout == Layout::Columns { 0..self.main.len } else { self.starts[group]..self.starts[group + 1] }
    }

    pub(super) fn group_name(&self, group: usize) -> Option<&str> {
        if self.main.layout == Layout::Columns {
            return Some(&self.main.spread[group].header);
        }
        if let Some((master, rows)) = self.master.as_ref().filter(|_| self.wanted.is_some())
            && let Some(row) = rows[group]
        {
            return Some(master.texts(self.group)?.get(row));
        }
        Some(self.main.texts(self.group)?.get(self.rows(group).start))
    }

    fn join(&self, master: &Table, mut rows: HashMap<&str, usize>, remarks: &mut Remarks) -> Vec<Option<usize>> {
        let (noun, is_batch) = (self.group.name, self.main.origin.numbers.is_some());
        let names = || (0..self.group_count()).filter_map(|group| self.group_name(group));
        let missing: Vec<_> = names().filter(|name| !rows.contains_key(name)).collect();
        if !missing.is_empty() {
            let (counted, have) = (count(missing.len(), noun), agree(missing.len(), "has", "have"));
            let named = list(missing.iter().map(|name| quoted(name)));
            remarks.warnings.push(master.origin.warning(format!("{counted} {have} no row here: {named}")));
        }
        let found = names().map(|name| rows.remove(name)).collect();
        // An item master may list far more than is planned, but a list of what is wanted may not lose a row unseen.
        let is_wanted = |stored: &Stored| stored.column.required && stored.column.scope == Scope::Group;
        if !rows.is_empty() && !is_batch && master.columns.iter().any(is_wanted) {
            let mut left: Vec<_> = rows.into_iter().collect();
            left.order_by_key(|&(_, row)| row);
            let (counted, file) = (count(left.len(), noun), self.main.origin.term());
            let (has, named) = (agree(left.len(), "has", "have"), list(left.iter().map(|(name, _)| quoted(name))));
            remarks.warnings.push(master.origin.warning(says![
                "{counted} {has} no row in ",
                file,
                ", and no plan: {named}"
            ]));
        }
        found
    }
}
