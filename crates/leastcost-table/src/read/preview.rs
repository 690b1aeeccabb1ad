//! The first rows of each table and what its headers were taken for, for a face that shows them.
//!
//! They are noted while the table is read, so they are there even if reading then fails.

use std::sync::{Mutex, MutexGuard, PoisonError};

use leastcost::Number;
use leastcost_schedule::{Schedule, Task};

use super::header::{Header, KEPT, Source};
use super::wide::Shape;
use super::{Reader, Schema};
use crate::cell::{Currency, Unit, UnitName, unit_in_header};
use crate::diagnostics::Fault;
use crate::diagnostics::words::{amount, shortened};
use crate::format::grid::Grid;
use crate::format::{without_panic, workbook};
use crate::schema::title::likeness;
use crate::schema::{Column, Dimension};

use crate::store::{Layout, Stored, Table};

/// A wide table gets fewer rows, since drawing more cells than this takes longer than solving.
const CELLS: usize = 1200;
const ROWS: usize = 100;
const COLUMNS: usize = 120;
const CELL_CHARS: usize = 200;

/// Collects a [`Preview`] of each table that is begun, in that order.
#[derive(Default)]
pub struct Previews {
    tables: Mutex<Vec<Preview>>,
    faults: Vec<Fault>,
}

#[derive(Default)]
pub struct Preview {
    /// The table's name in the request, and its file's.
    pub table: &'static str,
    pub file: String,
    /// The one that was read, if the file is a workbook.
    pub sheet: Option<String>,
    /// What a header may be taken for. There is nothing if the file's layout leaves no choice.
    pub choices: Vec<&'static Column>,
    pub may_keep: bool,
    pub columns: Vec<Headed>,
    /// How many columns the file has, shown or not.
    pub width: usize,
    /// The number that the user knows each by, and a cell for each of `columns`.
    pub rows: Vec<(usize, Vec<String>)>,
    pub has_more_rows: bool,
    /// The headers that reading has met, shown or not.
    titles: Vec<String>,
    /// Whether more of them may stand down the side.
    is_unfolding: bool,
}

/// A column of the file.
pub struct Headed {
    pub header: String,
    pub usage: Usage,
    /// What the header or the table names, in words.
    pub unit: String,
    place: usize,
}

pub enum Usage {
    Unused,
    As(&'static Column),
    /// It is one of many that hold this column.
    Spread(&'static Column),
    Kept,
    /// It is one of many that become rows, or has those rows' labels.
    Unfolded,
}

impl Previews {
    /// Has them show the cells of these faults too, however far down or across.
    pub fn around(faults: &[Fault]) -> Self {
        Self { faults: faults.to_vec(), ..Self::default() }
    }

    pub fn take(&self) -> Vec<Preview> {
        std::mem::take(&mut self.tables())
    }

    fn tables(&self) -> MutexGuard<'_, Vec<Preview>> {
        self.tables.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn begin(&self, schema: &Schema, file: &str) {
        self.tables().push(Preview {
            table: schema.table,
            file: file.into(),
            choices: schema.columns.clone(),
            may_keep: schema.keeps,
            ..Preview::default()
        });
    }
}

impl Reader<'_> {
    /// Changes the preview of this table, if one is wanted.
    pub(super) fn preview(&self, change: impl FnOnce(&mut Preview)) {
        let Some(previews) = self.options.previews else { return };
        let mut tables = previews.tables();
        let preview = tables.last_mut().expect("the table was begun");
        let titles = self.remarks.titles.iter().filter(|(table, _)| *table == self.schema.table);
        preview.titles = titles.map(|(_, title)| title.clone()).collect();
        change(preview);
    }

    pub(super) fn preview_cells(&self, grid: &dyn Grid, header: &Header) {
        let Some(Previews { faults, .. }) = self.options.previews else { return };
        let faults: Vec<_> = faults.iter().filter(|fault| fault.file.as_ref() == Some(&self.origin.file)).collect();
        let is_near_fault =
            |number: usize| faults.iter().flat_map(|fault| fault.row).any(|row| row.abs_diff(number) < 2);
        let last = faults.iter().flat_map(|fault| fault.row).max().unwrap_or(0);
        let is_shown = |&(place, title): &(usize, &String)| {
            let is_filled = header.sources[place] != Source::Letters || !header.cells_at(place).is_empty();
            is_filled && (place < COLUMNS || faults.iter().any(|fault| fault.column.as_ref() == Some(title)))
        };
        let headed = |(place, title): (_, &String)| Headed {
            header: title.clone(),
            usage: Usage::Unused,
            unit: String::new(),
            place,
        };
        self.preview(|preview| {
            preview.columns = header.titles.iter().enumerate().filter(is_shown).map(headed).collect();
            preview.width = preview.columns.iter().filter(|each| each.place < COLUMNS).count()
                + header.titles.len().saturating_sub(COLUMNS);
            let most_rows = ROWS.min(CELLS / preview.columns.len().max(1));
            let (mut before, mut goes_on) = (0, true);
            for part in 0..grid.part_count() {
                let scanned = grid.scan(part, &mut |record, cells| {
                    if before + record < header.start || cells.iter().all(|cell| cell.is_empty()) {
                        return true;
                    }
                    let number = self.origin.number_of(before + record);
                    if preview.rows.len() < most_rows || is_near_fault(number) {
                        let shown =
                            |each: &Headed| Some(shortened(&cells.get(each.place)?.shown(), CELL_CHARS).into_owned());
                        preview
                            .rows
                            .push((number, preview.columns.iter().map(shown).map(Option::unwrap_or_default).collect()));
                    } else {
                        (preview.has_more_rows, goes_on) = (true, number < last);
                    }
                    goes_on
                });
                match scanned {
                    Ok(records) if goes_on => before += records,
                    _ => break,
                }
            }
        });
    }
}

impl Preview {
    /// The names of a file's sheets. There are none unless it is a sound workbook.
    pub fn sheets_in(bytes: &[u8]) -> Vec<String> {
        let sheets = without_panic(|| Some(workbook::open(bytes).ok()?.sheets())).flatten();
        sheets.into_iter().flatten().map(|sheet| sheet.name).collect()
    }

    /// The header that the user means, as the table spells it.
    pub fn header_like(&self, typed: &str) -> Option<&str> {
        let alike = self.titles.iter().filter_map(|title| Some((likeness(typed, title)?, title.as_str())));
        alike.min_by_key(|&(distance, _)| distance).map(|(_, title)| title)
    }

    /// Whether reading got far enough to tell that a header is not there.
    pub fn has_all_headers(&self) -> bool {
        !self.columns.is_empty() && !self.is_unfolding
    }

    pub(super) fn bind(&mut self, header: &Header, schema: &Schema) {
        let spread = schema.wide.filter(|_| header.layout != Layout::Long);
        for headed in &mut self.columns {
            let Some(binding) = header.bindings.iter().find(|binding| binding.places.contains(&headed.place)) else {
                continue;
            };
            headed.usage = match binding.column {
                column if *column == KEPT => Usage::Kept,
                column if Some(column) == spread => Usage::Spread(column),
                column => {
                    headed.unit = unit_in_header(&binding.header, column).to_string();
                    Usage::As(column)
                }
            };
        }
    }

    pub(super) fn unfold(&mut self, shape: &Shape) {
        self.is_unfolding = true;
        let is_unfolded =
            |headed: &&mut Headed| shape.across.contains(&headed.place) || Some(headed.place) == shape.labels;
        self.columns.iter_mut().filter(is_unfolded).for_each(|headed| headed.usage = Usage::Unfolded);
    }

    /// Adds what only the whole table tells: its currency, or a scheduler's tasks.
    pub(super) fn finish(&mut self, table: &Table) {
        self.is_unfolding = false;
        if let Some(file) = &table.schedule {
            self.show_tasks(table, &file.schedule);
        }
        let currency = table.currencies.iter().try_fold(None, |common, (own, _)| Currency::common(common, Some(*own)));
        let currency = currency.unwrap_or_default();
        for headed in &mut self.columns {
            if let (Usage::As(column), Some(currency)) = (&headed.usage, currency)
                && column.measure.of == Some(Dimension::Money)
            {
                headed.unit = format!("{currency} {}", headed.unit).trim_end().into();
            }
        }
    }

    /// Durations are in the working days that a schedule is planned in.
    fn show_tasks(&mut self, table: &Table, schedule: &Schedule) {
        let units = [Unit::default(), Unit::default(), UnitName::WORKING_DAY.into()];
        let headed = |(place, (stored, unit)): (usize, (&Stored, Unit))| Headed {
            header: stored.header.clone(),
            usage: Usage::As(stored.column),
            unit: unit.to_string(),
            place,
        };
        let cells = |task: &Task| {
            let days = Number::ratio(task.remaining, schedule.calendars[0].day_minutes());
            vec![task.id.clone(), task.name.clone(), amount(&days.expect("a schedule has a working day"))]
        };
        self.columns = table.columns.iter().zip(units).enumerate().map(headed).collect();
        self.rows = (1..=ROWS).zip(schedule.tasks.iter().map(cells)).collect();
        self.choices.clear();
        self.width = units.len();
        self.has_more_rows = table.len > ROWS;
    }
}
