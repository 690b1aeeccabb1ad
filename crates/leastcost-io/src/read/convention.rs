//! What the user says about how numbers and dates are written, and flags, which have only that to go by.

use super::cell::{self, Clue, Currency, DateOrder, Evidence, Spot};
use super::grid::Cell;
use crate::table::Slot;
use crate::words::quoted;
use crate::{Column, Fault, Reading};

/// What the user has said, and so need not be worked out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Conventions {
    pub(super) decimal_comma: Option<bool>,
    pub(super) date_order: Option<DateOrder>,
}

impl Conventions {
    pub(crate) fn of(reading: &Reading) -> Result<Self, Fault> {
        let mark = |text: &String| match text.trim().to_lowercase().as_str() {
            "." | "point" | "dot" | "period" => Ok(false),
            "," | "comma" => Ok(true),
            _ => Err(Fault::new(format!("--decimal: {} is not a decimal mark; give point or comma", quoted(text)))),
        };
        let order = |text: &String| {
            let unknown =
                || format!("--date-format: {} has no order of day and month; give dmy, mdy or ymd", quoted(text));
            DateOrder::of_pattern(text).ok_or_else(|| Fault::new(unknown()))
        };
        let decimal_comma = reading.decimal.as_ref().map(mark).transpose()?;
        Ok(Self { decimal_comma, date_order: reading.date_format.as_ref().map(order).transpose()? })
    }
}

/// Reads the value of a flag. It stands alone, so it must be clear without the file's evidence.
pub(crate) fn flag(column: &Column, text: &str, said: Conventions) -> Result<(Slot, Option<Currency>), String> {
    if text.is_empty() {
        return Err("the value is empty; give one, or drop the flag".into());
    }
    if column.holds_text() {
        return Ok((Slot::EMPTY, None));
    }
    let mut evidence = Evidence::default();
    let slot = cell::slot(column, &Cell::text(text), Spot::default(), said, &mut evidence)?;
    let has = |clue| evidence.first(clue).is_some();
    let is_unclear = match said.decimal_comma {
        None => has(Clue::CommaOrThousands),
        Some(is_comma) => is_comma && has(Clue::PointOrThousands),
    };
    if is_unclear {
        let (whole, decimal) = (text.replace([',', '.'], ""), text.replace(',', "."));
        return Err(format!("{text} could be {whole} or {decimal}; write {whole} or {decimal}0"));
    }
    if has(Clue::DayOrMonth) {
        return Err(format!("{text} could have the day or the month first; write it like 2027-03-31"));
    }
    let slot = slot.with_decimal_mark(said.decimal_comma == Some(true)).with_date_order(false);
    Ok((slot, evidence.currencies.first().map(|(currency, _)| *currency)))
}
