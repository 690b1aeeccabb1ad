//! Says why a text is not a number, and how to fix it.

use super::number::{Flaw, formatted};
use crate::diagnostics::words::quoted;
use crate::schema::{Column, Kind};

impl Flaw {
    pub(super) fn explain(&self, text: &str, column: &Column) -> String {
        let retyped = text.replace(['O', 'o'], "0").replace(['l', 'I'], "1");
        let wanted = if column.kind == Kind::Moment { "a number or a date" } else { "a number" };
        let lower = text.to_lowercase();
        let is_no_limit = ["inf", "infinity", "∞", "unlimited", "no limit"].contains(&lower.as_str());
        let fix = match self {
            Self::TooLarge => return format!("{} is too large; numbers must be below 1e309", quoted(text)),
            Self::NoDigits if text.starts_with("##") => {
                "widen the column in the spreadsheet, and export it again".into()
            }
            Self::NoDigits if is_no_limit && column.is_limit => {
                "for no limit, leave the cell empty or write none".into()
            }
            Self::NoDigits if is_no_limit || ["nan", "na", "n/a", "null", "tbd", "?"].contains(&lower.as_str()) => {
                if column.required {
                    "type the value".into()
                } else {
                    "type the value, or leave the cell empty".into()
                }
            }
            Self::NoDigits => "type one, or remove it if it is a unit, a header or a note".into(),
            _ if retyped != text && formatted(&retyped).is_ok() => format!("did you mean {retyped}?"),
            _ if text.starts_with('=') => "type the formula's result".into(),
            Self::Beside(word) if word == "%" => "write the amount itself, not a percentage".into(),
            Self::Beside(word) => format!("remove {}, and keep a column in one unit", quoted(word)),
            Self::Malformed => "write it like 1234.5".into(),
        };
        format!("{} is not {wanted}; {fix}", quoted(text))
    }
}
