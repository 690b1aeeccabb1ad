//! Leaves out the rows that are totals, and asks about those that may be.

use leastcost::internal::SharedSort;

use super::Reader;
use super::label::{Label, PeriodKind};
use super::sums::{Figure, Lines, Verdict};
use crate::diagnostics::words::{list, quoted};
use crate::diagnostics::{Answer, Error, Fault};
use crate::store::{Layout, Records, Slots, Table, Texts};

/// A firm may be called Total or Summa, but none is called Subtotal or Grand total.
const LONGEST_NAME: usize = 6;

/// A row that may be a total. Its faults count only if it turns out to be data.
pub(super) struct Suspect {
    pub(super) row: usize,
    pub(super) label: Label,
    pub(super) text: String,
    pub(super) faults: Vec<Fault>,
    /// Whether, faults aside, it could be a row like the others.
    pub(super) reads_as_data: bool,
}

impl Suspect {
    pub(super) fn new(row: usize, label: Label, text: &str) -> Self {
        Self { row, label, text: text.into(), faults: Vec::new(), reads_as_data: true }
    }
}

/// Returns the records that are gone.
pub(super) fn leave_out(
    table: &mut Table,
    mut suspects: Vec<Suspect>,
    reader: &mut Reader<'_>,
) -> Result<Vec<usize>, Error> {
    // In a plan, the input's names tell rows from totals. An unfolded table has none left.
    if reader.schema.is_plan() || reader.is_batch() || table.origin.unfolding.is_some() {
        return Error::refuse(suspects.into_iter().flat_map(|each| each.faults)).map(|()| Vec::new());
    }
    let numeric = table.columns.iter().filter(|stored| stored.column.holds_numbers());
    let columns: Vec<&Slots> = numeric.filter_map(|stored| stored.data.slots()).collect();
    let figure = |row: usize, position: usize| Figure::of(columns[position].get(row));
    let lines = Lines { len: table.len, positions: columns.len(), figure };
    add_unlabelled(table, lines.may_end_in_sum(), &mut suspects, reader);
    if suspects.is_empty() {
        return Ok(Vec::new());
    }
    let needed = table.columns.iter().filter(|stored| stored.column.required && !stored.column.may_be_blank);
    for stored in needed.filter(|stored| stored.column.across.is_none() || table.layout == Layout::Long) {
        let is_usual = (0..table.len).any(|row| stored.data.is_filled(row));
        let gaps =
            suspects.iter_mut().filter(|each| each.label == Label::Sum && is_usual && !stored.data.is_filled(each.row));
        gaps.for_each(|each| each.reads_as_data = false);
    }
    let verdicts = lines.judge(&Vec::from_iter(suspects.iter().map(|each| (each.row, each.label))));
    let gone = decide(suspects, verdicts, |row| table.origin.record(row), reader)?;
    let records = gone.iter().map(|&row| table.origin.record(row)).collect();
    if !gone.is_empty() {
        let rows: Vec<_> = (0..table.len as u32).filter(|&row| gone.binary_search(&(row as usize)).is_err()).collect();
        let mut kept = Records::default();
        rows.iter().enumerate().for_each(|(row, &before)| kept.note(row, table.origin.record(before as usize)));
        table.select(&rows);
        table.origin.records = kept;
    }
    Ok(records)
}

/// Adds the rows that no word marks: periods that are unlike the others, and a last row that is large enough.
fn add_unlabelled(table: &Table, may_end_in_sum: bool, suspects: &mut Vec<Suspect>, reader: &Reader<'_>) {
    let periods = reader.schema.spread().and_then(|_| table.texts(reader.schema.first));
    let odd = periods.map_or(Vec::new(), |periods| odd_periods(periods, table.len));
    for row in odd {
        match suspects.iter_mut().find(|each| each.row == row) {
            Some(known) => known.reads_as_data = false,
            None => {
                let text = periods.map_or("", |periods| periods.get(row));
                suspects.push(Suspect { reads_as_data: false, ..Suspect::new(row, Label::Apart, text) });
            }
        }
    }
    let names: Vec<_> = table
        .columns
        .iter()
        .filter(|stored| !stored.column.is_flag())
        .filter_map(|stored| stored.data.texts())
        .collect();
    if may_end_in_sum && !names.is_empty() && suspects.iter().all(|each| each.row + 1 < table.len) {
        let last = table.len - 1;
        let name = names.iter().map(|names| names.get(last)).find(|name| !name.is_empty());
        let is_apart = name.is_none() && names.iter().any(|names| !names.get(0).is_empty());
        suspects.push(Suspect::new(last, if is_apart { Label::Apart } else { Label::Plain }, name.unwrap_or_default()));
    }
    suspects.order_by_key(|each| each.row);
}

/// The few rows whose period is a word among numbers or dates, or is no month among months.
fn odd_periods(periods: &Texts, len: usize) -> Vec<usize> {
    /// More than these are a kind of their own.
    const MOST_ODD: usize = 1000;
    let starts_with_digit = |label: &str| label.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    let is_odd: &dyn Fn(&str) -> bool = match (len > 2).then(|| periods.get(0)) {
        Some(first) if starts_with_digit(first) => {
            &|label| !starts_with_digit(label) && PeriodKind::of(label) != Some(PeriodKind::Date)
        }
        Some(first) if len < MOST_ODD * 10 && PeriodKind::of(first) == Some(PeriodKind::Month) => {
            &|label| PeriodKind::of(label) != Some(PeriodKind::Month)
        }
        _ => return Vec::new(),
    };
    let odd: Vec<_> =
        (0..len).filter(|&row| !periods.get(row).is_empty() && is_odd(periods.get(row))).take(MOST_ODD + 1).collect();
    if odd.len() <= MOST_ODD && 2 * odd.len() < len { odd } else { Vec::new() }
}

/// The rows to leave out, by the verdicts and the user's word on those in doubt. `record` places a row in the file.
pub(super) fn decide(
    suspects: Vec<Suspect>,
    verdicts: Vec<Verdict>,
    record: impl Fn(usize) -> usize,
    reader: &mut Reader<'_>,
) -> Result<Vec<usize>, Error> {
    let said = reader.options.hints.keeps_totals()?;
    let (mut gone, mut doubtful, mut error) = (Vec::new(), Vec::new(), Error::default());
    for (each, verdict) in suspects.into_iter().zip(verdicts) {
        let is_no_data = !each.reads_as_data
            || each.label == Label::Sum && (!each.faults.is_empty() || each.text.len() > LONGEST_NAME);
        let is_doubtful = verdict == Verdict::Doubtful || verdict == Verdict::Data && is_no_data;
        match said {
            _ if verdict == Verdict::Total => gone.push(each),
            None if is_doubtful => doubtful.push(each),
            Some(false) if is_doubtful => gone.push(each),
            _ => each.faults.into_iter().for_each(|fault| error.add(fault)),
        }
    }
    let cite = |each: &Suspect| match (reader.origin.number_of(record(each.row)), each.text.as_str()) {
        (row, "") => format!("row {row}"),
        (row, text) => format!("row {row} ({})", quoted(text)),
    };
    let (left_out, rows) = (list(gone.iter().map(cite)), list(doubtful.iter().map(cite)));
    if let Some(first) = doubtful.first() {
        let why = match first.label {
            Label::Plain => "it sums up the rows above, but is named like them",
            Label::Apart => "it is unlike the other periods, but does not sum them up",
            _ => "it is named like one, but its numbers do not show it",
        };
        let may_be_data = doubtful.iter().all(|each| each.faults.is_empty());
        let keep = may_be_data.then(|| Answer::word("it is data", "totals", "keep"));
        let fault = reader.origin.fault(Some(record(first.row)), None, format!("{rows} may be a total: {why}"));
        reader.ask(fault.asking([Answer::word("leave it out", "totals", "skip")].into_iter().chain(keep)));
    }
    if !gone.is_empty() {
        reader.warn(format!("left out {left_out} as totals"));
    }
    let mut gone: Vec<_> = gone.iter().chain(&doubtful).map(|each| each.row).collect();
    gone.sort_unstable();
    error.into_result().map(|()| gone)
}
