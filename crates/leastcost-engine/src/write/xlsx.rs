//! A workbook with a sheet for the plan and one for the summary. Text is always written as text, never as a formula.

use std::io;

use jiff::civil::Date;
use leastcost_table::diagnostics::words::{amount, printable, shortened};
use leastcost_table::format::without_panic;
use rust_xlsxwriter::{
    Chart, DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};
use unicode_width::UnicodeWidthStr;

use super::{BATCH, Out, text};
use crate::results::{Listing, Results, Sentence};
use crate::value::{Heading, Shape, Value, as_float};

/// The rows that a sheet has below its header.
const SHEET_ROWS: usize = (1 << 20) - 1;
/// The rows whose content sets the columns' widths.
const SAMPLE_ROWS: usize = 200;

pub(super) fn write(results: &Results, out: &mut Out<'_>) -> io::Result<()> {
    let too_much = |what: String| io::Error::other(format!("{what}; write a .csv or .parquet file"));
    if let Some(listing) = results.listings().find(|listing| listing.row_count() > SHEET_ROWS) {
        let (name, most) = (listing.name(), amount(&SHEET_ROWS.into()));
        return Err(too_much(format!("the {name} has more than a sheet's {most} rows")));
    }
    // The library panics if it cannot write to the temporary file of a large sheet.
    let full = || {
        io::Error::other(
            "the folder for temporary files has no room for so large a sheet; free some, or write a .csv file",
        )
    };
    let bytes = without_panic(|| workbook(results)).ok_or_else(full)?.map_err(|error| match error {
        XlsxError::IoError(error) => error,
        XlsxError::MaxStringLengthExceeded => too_much("a cell has more than a sheet's 32,767 characters".into()),
        other => too_much(other.to_string()),
    })?;
    out.write_all(&bytes)
}

fn workbook(results: &Results) -> Result<Vec<u8>, XlsxError> {
    let (mut workbook, styles) = (Workbook::new(), Styles::new());
    // With the time of writing in it, the same input would not give the same bytes.
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    for listing in results.leading().chain([results.plan()]).chain(results.lists().filter(|list| !list.leads())) {
        table(listing, sheet_for(listing, &mut workbook)?, &styles)?;
    }
    summary(results, workbook.add_worksheet().set_name("summary")?, &styles)?;
    if let Some(curve) = results.curve() {
        table(curve, workbook.add_worksheet().set_active(true), &styles)?;
    }
    if let Some(scenarios) = results.scenarios() {
        comparison(scenarios, workbook.add_worksheet().set_active(results.sweep.is_none()), &styles)?;
    }
    if let Some(changes) = results.changes() {
        table(changes, sheet_for(changes, &mut workbook)?, &styles)?;
    }
    workbook.save_to_buffer()
}

/// The scenarios, and beside them a chart of their costs with what changes under it.
fn comparison(scenarios: Listing<'_>, sheet: &mut Worksheet, styles: &Styles) -> Result<(), XlsxError> {
    const CHART_ROWS: u32 = 16;
    table(scenarios, sheet, styles)?;
    let (name, last, beside) = (scenarios.name(), scenarios.row_count() as u32, scenarios.headings().len() as u16 + 1);
    let mut chart = Chart::new_column();
    chart.add_series().set_categories((name, 1, 0, last, 0)).set_values((name, 1, 2, last, 2));
    chart.title().set_name("Total cost by scenario");
    chart.legend().set_hidden();
    // A spreadsheet would cut the axis, and so make a small difference look large.
    if scenarios.results.comparison.scenarios.iter().flat_map(|own| &own.total_cost).all(|cost| !cost.is_negative()) {
        chart.y_axis().set_min(0);
    }
    sheet.insert_chart(1, beside, &chart)?;
    let mut sentences = (CHART_ROWS + 1..).zip(scenarios.results.scenario_sentences(SAMPLE_ROWS));
    sentences.try_for_each(|(row, line)| sheet.write_string(row, beside, shortened(&line.line(), 4000)).map(drop))
}

/// Streaming the rows needs a temporary file, which a small table can do without, and WebAssembly does not have.
fn sheet_for<'w>(listing: Listing<'_>, workbook: &'w mut Workbook) -> Result<&'w mut Worksheet, XlsxError> {
    match listing.row_count() > 16 * BATCH {
        #[cfg(not(target_arch = "wasm32"))]
        true => workbook.add_worksheet_with_constant_memory(),
        _ => Ok(workbook.add_worksheet()),
    }
}

fn table(listing: Listing<'_>, sheet: &mut Worksheet, styles: &Styles) -> Result<(), XlsxError> {
    let (headings, count) = (&listing.headings(), listing.row_count());
    let mut widths: Vec<_> = headings.iter().map(|heading| heading.name.len() + 2).collect();
    listing.for_each_row(0..count.min(SAMPLE_ROWS), |values| {
        for ((width, value), heading) in widths.iter_mut().zip(values).zip(headings) {
            *width = text::shown(value, heading.shape).width().max(*width);
        }
    });
    (0..)
        .zip(widths)
        .try_for_each(|(column, width)| sheet.set_column_width(column, width.min(60) as f64 + 3.0).map(drop))?;
    sheet.set_name(listing.name())?.set_freeze_panes(1, 0)?.autofilter(
        0,
        0,
        count as u32,
        headings.len() as u16 - 1,
    )?;
    styles.header(sheet, 0, headings)?;
    let (mut row, mut written) = (0, Ok(()));
    for start in (0..count).step_by(BATCH) {
        listing.results.step()?;
        listing.for_each_row(start..count.min(start + BATCH), |values| {
            row += 1;
            if written.is_ok() {
                written = styles.row(sheet, row, values, headings);
            }
        });
    }
    written
}

fn summary(results: &Results, sheet: &mut Worksheet, styles: &Styles) -> Result<(), XlsxError> {
    sheet.set_column_range_width(0, 2, 20)?.set_column_width(3, 80)?;
    sheet.write_string_with_format(0, 0, printable(&results.headline()), &Format::new().set_bold())?;
    let mut row = 1;
    let sentences = results.sentences(SAMPLE_ROWS).into_iter().chain(results.check_sentences(SAMPLE_ROWS));
    let sentences = sentences.chain(results.check_changes());
    let warnings = results.warnings().take(SAMPLE_ROWS).map(|warning| format!("Warning: {warning}"));
    for line in results.assumed().chain(sentences.map(Sentence::line)).chain(results.notes()).chain(warnings) {
        sheet.write_string(row, 0, shortened(&line, 4000))?;
        row += 1;
    }
    let costs = results.costs().into_iter().map(|(kind, cost)| (kind, cost.into()));
    let overview = results.overview().into_iter().filter(|(key, _)| *key != "costs");
    for (key, value) in overview.chain(costs) {
        row += 1;
        styles.row(sheet, row, &[key.into(), value], &[Shape::Text.named(""), Shape::Money.named("")])?;
    }
    if let Some(study) = results.study() {
        let headings = ["setting", "value", "scenario"].map(|name| Shape::Text.named(name));
        let headings = &headings[..if study.scenarios.is_empty() { 2 } else { 3 }];
        row += 2;
        styles.header(sheet, row, headings)?;
        for (scenario, settings) in study.all() {
            for (name, text) in settings.iter() {
                row += 1;
                styles.row(
                    sheet,
                    row,
                    &[name.into(), Value::Text(shortened(text, 4000)), scenario.into()],
                    headings,
                )?;
            }
        }
    }
    if results.inputs.has_groups() {
        let headings = results.group_headings();
        styles.header(sheet, row + 2, &headings)?;
        (row + 3..=SHEET_ROWS as u32)
            .zip(results.group_rows())
            .try_for_each(|(row, values)| styles.row(sheet, row, &values, &headings))?;
    }
    Ok(())
}

struct Styles {
    money: Format,
    price: Format,
    date: Format,
    month: Format,
}

impl Styles {
    fn new() -> Self {
        let [money, price, date, month] =
            ["#,##0.00", "#,##0.00####", "yyyy-mm-dd", "yyyy-mm"].map(|pattern| Format::new().set_num_format(pattern));
        Self { money, price, date, month }
    }

    fn period(&self, label: &str) -> Option<(Date, &Format)> {
        let (day, style) = if label.len() == "2027-03".len() {
            (format!("{label}-01"), &self.month)
        } else {
            (label.to_owned(), &self.date)
        };
        Some((day.parse().ok().filter(|date: &Date| date.year() > 1900 && label.contains('-'))?, style))
    }

    fn header(&self, sheet: &mut Worksheet, row: u32, headings: &[Heading]) -> Result<(), XlsxError> {
        let style = Format::new().set_bold().set_border_bottom(FormatBorder::Thin).set_align(FormatAlign::Left);
        (0..).zip(headings).try_for_each(|(column, heading)| {
            sheet.write_string_with_format(row, column, &*heading.name, &style).map(drop)
        })
    }

    fn row(
        &self,
        sheet: &mut Worksheet,
        row: u32,
        values: &[Value<'_>],
        headings: &[Heading],
    ) -> Result<(), XlsxError> {
        for (column, (value, heading)) in (0..).zip(values.iter().zip(headings)) {
            match (value, heading.shape) {
                (Value::Null, _) => continue,
                (Value::Number(number), shape) => match (as_float(number), shape) {
                    (float, _) if float.is_infinite() => sheet.write_string(row, column, value.text())?,
                    (float, Shape::Money | Shape::Price) if float != 0.0 && float.abs() < 0.005 => {
                        sheet.write_number(row, column, float)?
                    }
                    (float, Shape::Money) => sheet.write_number_with_format(row, column, float, &self.money)?,
                    (float, Shape::Price) => sheet.write_number_with_format(row, column, float, &self.price)?,
                    (float, _) => sheet.write_number(row, column, float)?,
                },
                (Value::Bool(is_true), _) => sheet.write_boolean(row, column, *is_true)?,
                (Value::Date(date), _) if date.year() > 1900 => {
                    sheet.write_datetime_with_format(row, column, date, &self.date)?
                }
                (Value::Text(label), Shape::Period) if let Some((date, style)) = self.period(label) => {
                    sheet.write_datetime_with_format(row, column, date, style)?
                }
                (other, _) => sheet.write_string(row, column, other.text())?,
            };
        }
        Ok(())
    }
}
