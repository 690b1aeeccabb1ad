//! Brings each group's rows together, and finds its row in the table of groups.

use std::ops::Range;

use foldhash::HashMap;

use super::{Table, Texts};
use crate::read::{Currency, Layout};
use crate::results::Remarks;
use crate::words::{agree, count, list, quoted};
use crate::{Column, Error, Planner};

/// Rows put together by name. Names come in the order that they first appear, and rows keep their order.
pub(crate) struct Partition {
    len: usize,
    /// Where each name's rows start in the new order, and then where the last end. Empty if each row is alone.
    starts: Vec<usize>,
    /// `None` if the rows are together already.
    order: Option<Vec<u32>>,
}

impl Partition {
    pub(crate) fn of<'a>(len: usize, name: impl Fn(usize) -> &'a str) -> Self {
        let mut known: HashMap<&str, u32> = HashMap::default();
        // The start of each run of rows with one name, and that name's index.
        let mut runs: Vec<(u32, u32)> = Vec::new();
        for row in (0..len).filter(|&row| row == 0 || name(row) != name(row - 1)) {
            let next = known.len() as u32;
            runs.push((row as u32, *known.entry(name(row)).or_insert(next)));
        }
        let ends = runs.iter().skip(1).map(|&(start, _)| start).chain([len as u32]);
        let spans = runs.iter().zip(ends).map(|(&(start, index), end)| (index as usize, start..end));
        let mut starts = vec![0; known.len() + 1];
        spans.clone().for_each(|(index, rows)| starts[index + 1] += rows.len());
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let order = (runs.len() > known.len()).then(|| {
            let (mut order, mut next) = (vec![0; len], starts.clone());
            for (index, row) in spans.flat_map(|(index, rows)| rows.map(move |row| (index, row))) {
                order[next[index]] = row;
                next[index] += 1;
            }
            order
        });
        Self { len: known.len(), starts, order }
    }

    /// Each row by itself.
    pub(crate) fn singles(len: usize) -> Self {
        Self { len, starts: Vec::new(), order: None }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The rows that have the name at `index`.
    #[inline]
    pub(crate) fn rows(&self, index: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        let places = if self.starts.is_empty() { index..index + 1 } else { self.starts[index]..self.starts[index + 1] };
        places.map(|place| self.order.as_ref().map_or(place, |order| order[place] as usize))
    }
}

/// The tables of a run, with each group's rows side by side. Groups that are columns each have all rows.
pub(crate) struct Tables {
    pub(crate) main: Table,
    /// The table of groups, and each group's row in it.
    pub(super) master: Option<(Table, Vec<Option<usize>>)>,
    pub(super) group: &'static Column,
    pub(super) row_name: &'static Column,
    starts: Vec<usize>,
}

impl Tables {
    pub(crate) fn new(
        planner: &Planner,
        mut main: Table,
        master: Option<Table>,
        remarks: &mut Remarks,
    ) -> Result<Self, Error> {
        let (group, mut starts) = (planner.group, vec![0, main.len]);
        if let Some(names) = filled_names(&main, group)? {
            let partition = Partition::of(main.len, |row| names.get(row));
            starts = partition.starts;
            partition.order.iter().for_each(|order| main.select(order));
            main.origin.order = partition.order;
        }
        let mut tables = Self { main, master: None, group, row_name: planner.row_name, starts };
        if let Some(master) = master {
            let rows = tables.join(&master, remarks)?;
            tables.master = Some((master, rows));
        }
        Ok(tables)
    }

    pub(super) fn group_count(&self) -> usize {
        if self.main.layout == Layout::Columns { self.main.spread.len() } else { self.starts.len() - 1 }
    }

    #[inline]
    pub(super) fn rows(&self, group: usize) -> Range<usize> {
        if self.main.layout == Layout::Columns { 0..self.main.len } else { self.starts[group]..self.starts[group + 1] }
    }

    pub(super) fn group_name(&self, group: usize) -> Option<&str> {
        if self.main.layout == Layout::Columns {
            return Some(&self.main.spread[group].header);
        }
        Some(self.main.texts(self.group)?.get(self.starts[group]))
    }

    fn join(&mut self, master: &Table, remarks: &mut Remarks) -> Result<Vec<Option<usize>>, Error> {
        let noun = self.group.name;
        self.main.currency = Currency::common(self.main.currency, master.currency).map_err(|[main, own]| {
            let file = &self.main.origin.file;
            master.origin.fault(None, None, format!("its money is in {own}, but {file} has {main}; use one currency"))
        })?;
        let names = filled_names(master, self.group)?.expect("the table of groups must have their column");
        let mut rows = HashMap::default();
        Error::gather((0..master.len).map(|row| {
            rows.insert(names.get(row), row).map_or(Ok(()), |before| {
                let (name, before) = (quoted(names.get(row)), master.origin.row_number(before));
                Err(master.fault(
                    row,
                    self.group,
                    format!("{name} is on row {before} too; keep one row for each {noun}"),
                ))
            })
        }))?;

        let names = || (0..self.group_count()).filter_map(|group| self.group_name(group));
        let missing: Vec<_> = names().filter(|name| !rows.contains_key(name)).collect();
        if !missing.is_empty() {
            let (counted, have) = (count(missing.len(), noun), agree(missing.len(), "has", "have"));
            let named = list(missing.iter().map(|name| quoted(name)));
            remarks.warnings.push(master.origin.warning(format!("{counted} {have} no row here: {named}")));
        }
        Ok(names().map(|name| rows.get(name).copied()).collect())
    }
}

fn filled_names<'a>(table: &'a Table, group: &Column) -> Result<Option<&'a Texts>, Error> {
    let names = table.texts(group);
    let message = format!("the cell is empty; name the {} on every row, also where cells are merged", group.name);
    Error::gather(
        names.iter().flat_map(|names| names.blanks()).map(|row| Err::<(), _>(table.fault(row, group, &message))),
    )?;
    Ok(names)
}
