//! What xlsx and xls share: calamine's sheets, merges and values as ours.

use std::io::{Read, Seek};

use calamine::{Data, Dimensions, ExcelDateTime, SheetType, SheetVisible};
use jiff::civil::Date;

use super::{Sheet, TIME_FORMAT};
use crate::cell::{Cell, failed_formula};
use crate::format::sparse::Merge;

pub(super) fn worksheets<R: Read + Seek>(book: &impl calamine::Reader<R>) -> Vec<Sheet> {
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    sheets.map(|sheet| Sheet { name: sheet.name.clone(), is_hidden: sheet.visible != SheetVisible::Visible }).collect()
}

pub(super) fn merge(area: &Dimensions) -> Merge {
    Merge { first: area.start.0 as usize, last: area.end.0 as usize, column: area.start.1 as usize }
}

pub(super) fn cell(data: &Data) -> Cell<'static> {
    match data {
        Data::Empty => Cell::Empty,
        Data::Int(value) => Cell::Whole(*value),
        Data::Float(value) => Cell::Float(*value),
        Data::Bool(value) => Cell::Bool(*value),
        Data::String(text) => Cell::owned_text(text),
        Data::DateTime(moment) => date(moment).unwrap_or(Cell::Unusable(TIME_FORMAT.into())),
        Data::DateTimeIso(text) => Cell::iso_date(text),
        Data::DurationIso(_) => Cell::Unusable(TIME_FORMAT.into()),
        Data::Error(error) => Cell::Unusable(failed_formula(&error.to_string()).into()),
    }
}

fn date(moment: &ExcelDateTime) -> Option<Cell<'static>> {
    let serial = Some(moment.as_f64()).filter(|serial| moment.is_datetime() && (1.0..3e6).contains(serial))?;
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    Some(Cell::Date(Date::new(year as i16, month as i8, day as i8).ok()?, serial.fract() != 0.0))
}
