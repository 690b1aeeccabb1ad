//! Bad input: where it is, and how to fix it.

use serde::{Deserialize, Serialize};

use super::{Answer, Doubt, Message, Setting, Term};
use crate::diagnostics::words::{printable, quoted};
use crate::says;

/// The most faults that an error lists beside its questions: a screenful.
pub const MOST_FAULTS: usize = 12;
/// The most questions, which is more than anybody answers one by one.
const MOST_DOUBTS: usize = 200;
/// From this many on, columns are left out all at once.
const MANY_IGNORED: usize = 3;

/// One thing that is wrong, with as much of its place as is known.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    /// The file, as the user named it.
    pub file: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The row as a spreadsheet shows it, or the place of a record in JSON, Parquet or a data frame, from 1.
    pub row: Option<usize>,
    /// The header as it stands in the file.
    pub column: Option<String>,
    /// What is wrong, with the value and a fix.
    pub message: Message,
    /// If settings can answer it.
    #[serde(skip)]
    pub doubt: Option<Box<Doubt>>,
}

impl Fault {
    /// A fault without a place.
    pub fn new(message: impl Into<Message>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    /// A fault in a setting.
    pub fn in_setting(setting: Term, message: impl Into<Message>) -> Self {
        Self::new(says![setting, ": ", message])
    }

    /// The same as a question with these answers, if there are any.
    #[must_use]
    pub fn asking(self, answers: impl IntoIterator<Item = Answer>) -> Self {
        let answers: Vec<_> = answers.into_iter().collect();
        let doubt = Doubt { answers, ..*self.doubt.unwrap_or_default() };
        Self { doubt: (!doubt.answers.is_empty()).then(|| Box::new(doubt)), ..self }
    }

    /// Marks a question as one about something that is not read.
    #[must_use]
    pub fn unread(mut self) -> Self {
        self.doubt.iter_mut().for_each(|doubt| doubt.is_unread = true);
        self
    }

    /// The same, where the headers that its answers name are those of this table.
    #[must_use]
    pub fn in_table(mut self, name: &'static str) -> Self {
        if let Some(doubt) = &mut self.doubt {
            doubt.answers = doubt.answers.drain(..).map(|answer| answer.in_table(name)).collect();
        }
        self
    }

    /// The likeliest first.
    pub fn answers(&self) -> &[Answer] {
        self.doubt.as_ref().map_or(&[], |doubt| &doubt.answers)
    }

    /// The settings of all its answers.
    pub fn settings_mut(&mut self) -> impl Iterator<Item = &mut Setting> {
        self.doubt.iter_mut().flat_map(|doubt| &mut doubt.answers).flat_map(|answer| &mut answer.settings)
    }

    pub fn is_unread(&self) -> bool {
        self.doubt.as_ref().is_some_and(|doubt| doubt.is_unread)
    }

    /// The place and the message, on one line.
    pub fn worded(&self, wording: impl Fn(&Term) -> String) -> String {
        let parts = [
            self.file.clone().map(|file| wording(&Term::File(file))),
            self.sheet.as_ref().map(|sheet| format!("sheet {}", quoted(sheet))),
            self.row.map(|row| format!("row {row}")),
            self.column.as_ref().map(|column| format!("column {}", quoted(column))),
        ];
        let place = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let colon = if place.is_empty() { "" } else { ": " };
        format!("{}{colon}{}", printable(&place), printable(&self.message.worded(wording)))
    }
}

/// Why a run gave no results: up to a screenful of faults. While it has none, it serves to collect them.
#[derive(Clone, Debug, Default)]
pub struct Error {
    faults: Vec<Fault>,
    has_more: bool,
}

impl Error {
    /// The first faults found.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// Whether more were found than are listed.
    pub fn has_more(&self) -> bool {
        self.has_more
    }

    /// The settings that give each question its likeliest answer.
    pub fn suggested(&self) -> Vec<Setting> {
        let leaves_out =
            |fault: &&Fault| fault.is_unread() && matches!(fault.answers()[0].settings[..], [Setting::Ignore { .. }]);
        let is_rest = self.faults.iter().filter(leaves_out).count() >= MANY_IGNORED;
        let firsts = self.faults.iter().filter(|fault| !(is_rest && leaves_out(fault)));
        let mut settings = Vec::new();
        for setting in firsts.filter_map(|fault| fault.answers().first()).flat_map(|answer| &answer.settings) {
            if !settings.contains(setting) {
                settings.push(setting.clone());
            }
        }
        settings.extend(is_rest.then_some(Setting::Switch("ignore_rest")));
        settings
    }

    /// One line for each fault.
    pub fn worded(&self, wording: impl Fn(&Term) -> String) -> String {
        let more = self.has_more.then(|| "there are more faults after these".to_owned());
        self.faults.iter().map(|fault| fault.worded(&wording)).chain(more).collect::<Vec<_>>().join("\n")
    }

    /// Adds faults. One that is listed already, as that of a flag is for each group, counts once.
    pub fn add(&mut self, more: impl Into<Error>) {
        let more = more.into();
        self.has_more |= more.has_more;
        for fault in more.faults {
            if self.faults.contains(&fault) {
                continue;
            }
            let alike = self.faults.iter().filter(|known| known.doubt.is_some() == fault.doubt.is_some()).count();
            let most = if fault.doubt.is_some() { MOST_DOUBTS } else { MOST_FAULTS };
            if alike < most { self.faults.push(fault) } else { self.has_more = true }
        }
    }

    /// The value, or else `None` with its faults added.
    #[inline]
    pub fn keep<T>(&mut self, result: Result<T, impl Into<Error>>) -> Option<T> {
        result.map_err(|faults| self.add(faults)).ok()
    }

    /// The same faults, each saying when it arose. A question holds whenever it does.
    pub fn with_context(mut self, context: &Message) -> Self {
        self.faults
            .iter_mut()
            .filter(|fault| fault.doubt.is_none())
            .for_each(|fault| fault.message = says![fault.message.clone(), " (", context.clone(), ")"]);
        self
    }

    #[must_use]
    pub fn changing(mut self, change: impl FnMut(&mut Fault)) -> Self {
        self.faults.iter_mut().for_each(change);
        self
    }

    /// Fails if any fault was added.
    pub fn into_result(self) -> Result<(), Self> {
        if self.faults.is_empty() { Ok(()) } else { Err(self) }
    }

    /// Fails if there are any faults.
    pub fn refuse(faults: impl IntoIterator<Item = Fault>) -> Result<(), Self> {
        Self::gather(faults.into_iter().map(Err::<(), _>)).map(drop)
    }

    /// Every value, or the faults of those that have some.
    #[inline]
    pub fn gather<T, E: Into<Self>>(results: impl IntoIterator<Item = Result<T, E>>) -> Result<Vec<T>, Self> {
        let (mut error, results) = (Self::default(), results.into_iter());
        let mut values = Vec::with_capacity(results.size_hint().0);
        for result in results {
            match result {
                Ok(value) => values.push(value),
                Err(_) if error.has_more => break,
                Err(faults) => error.add(faults),
            }
        }
        error.into_result().map(|()| values)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self { faults: vec![fault], has_more: false }
    }
}
