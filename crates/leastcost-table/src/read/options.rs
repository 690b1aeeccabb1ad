//! What reading goes by, beside the file and the schema.

use std::sync::Arc;

use super::Previews;
use crate::cell::{Conventions, Slot};
use crate::diagnostics::words::{either, quoted};
use crate::diagnostics::{Fault, MAIN, Term};
use crate::work::{Progress, Threads};

/// What the user says about the tables, as typed. Whatever is left out is worked out from the file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hints {
    /// A sheet's name, or its number from 1.
    pub sheet: Option<String>,
    /// Columns, each with the header that holds it. Like a header to ignore, a column may be for one table alone, as
    /// in `sellers:seller`.
    pub columns: Vec<(String, String)>,
    /// Headers that are not read, whatever they are called.
    pub ignore: Vec<String>,
    /// Headers whose cells are copied to the results.
    pub keep: Vec<String>,
    /// The decimal mark: `point` or `comma`.
    pub decimal: Option<String>,
    /// The order of day, month and year, such as `dmy`.
    pub date_format: Option<String>,
    /// The encoding of text files, such as `windows-1252`.
    pub encoding: Option<String>,
    /// Whether all that is not read is set aside.
    pub ignore_rest: bool,
    /// `none` or `first`, for whether the main table has a header. A further table's name may come first: `groups:none`.
    pub header: Vec<String>,
    /// `keep` or `skip`, for the rows that a filter hides.
    pub hidden_rows: Option<String>,
    /// `keep` or `skip`, for the rows that may or may not be totals.
    pub totals: Option<String>,
    /// `fold` or `exact`, for names that are spelt nearly alike.
    pub names: Option<String>,
    /// `zero` or `none`, for a dash that could be either.
    pub dash: Option<String>,
    /// Currencies with their rates, as in `USD=0.92`.
    pub exchange: Vec<String>,
}

impl Hints {
    pub fn conventions(&self) -> Result<Conventions, Fault> {
        let is_zero = is_first(self.dash.as_deref(), "dash", ["zero", "none"])?;
        Ok(Conventions {
            dash: is_zero.map(|is_zero| if is_zero { Slot::decimal(0, 0) } else { Slot::NONE }),
            keeps_currency: !self.exchange.is_empty(),
            ..Conventions::of(self.decimal.as_deref(), self.date_format.as_deref())?
        })
    }

    /// Refuses a word that its setting does not have.
    pub fn check(&self) -> Result<(), Fault> {
        let word = |typed: &String| is_first(typed.rsplit(':').next(), "header", HEADER_WORDS).map(drop);
        self.header.iter().try_for_each(word)?;
        self.keeps_hidden_rows().and(self.keeps_totals()).and(self.folds_names()).map(drop)
    }

    pub(super) fn keeps_hidden_rows(&self) -> Result<Option<bool>, Fault> {
        is_first(self.hidden_rows.as_deref(), "hidden_rows", ["keep", "skip"])
    }

    pub fn keeps_totals(&self) -> Result<Option<bool>, Fault> {
        is_first(self.totals.as_deref(), "totals", ["keep", "skip"])
    }

    pub fn folds_names(&self) -> Result<Option<bool>, Fault> {
        is_first(self.names.as_deref(), "names", ["fold", "exact"])
    }

    pub(super) fn has_header(&self, table: &str) -> Option<bool> {
        let mut said = self.header.iter().map(|typed| typed.split_once(':').unwrap_or((MAIN, typed)));
        is_first(said.rfind(|(name, _)| *name == table).map(|(_, word)| word), "header", HEADER_WORDS).ok()?
    }
}

const HEADER_WORDS: [&str; 2] = ["first", "none"];

/// Whether a setting has the first of its two words, if it is given.
fn is_first(typed: Option<&str>, setting: &'static str, words: [&str; 2]) -> Result<Option<bool>, Fault> {
    let Some(typed) = typed else { return Ok(None) };
    match words.iter().position(|word| word.eq_ignore_ascii_case(typed.trim())) {
        Some(index) => Ok(Some(index == 0)),
        None => Err(Fault::in_setting(
            Term::Setting(setting),
            format!("{} cannot be used; give {}", quoted(typed), either(words)),
        )),
    }
}

/// Marks a table as some of a larger one's rows. All of them are then data, and a column may be empty.
#[derive(Clone, Debug, Default)]
pub struct Excerpt {
    /// The number of each row in the whole table, from 1.
    pub rows: Arc<[usize]>,
    /// Whether its columns are those that were found to be in use in the whole table.
    pub is_surveyed: bool,
}

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub hints: &'a Hints,
    pub threads: Threads,
    pub progress: &'a Progress,
    pub excerpt: Option<&'a Excerpt>,
    pub previews: Option<&'a Previews>,
}
