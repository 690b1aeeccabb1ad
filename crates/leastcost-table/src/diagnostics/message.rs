//! Sentences whose references to settings and files are typed parts, so that each face can word them for its users.

use serde::{Deserialize, Serialize};

use super::name::{Name, unpack};

/// Something that a sentence refers to, and that the faces call differently.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Term {
    /// A setting, by its name with underscores.
    Setting(#[serde(deserialize_with = "unpack")] Name),
    /// A setting that takes no value, turned on.
    Switch(#[serde(deserialize_with = "unpack")] Name),
    /// A setting with one of its words.
    Choice(#[serde(deserialize_with = "unpack")] Name, #[serde(deserialize_with = "unpack")] Name),
    /// A setting with a number, a date, quoted text or a placeholder.
    Value(#[serde(deserialize_with = "unpack")] Name, String),
    /// The setting that the sentence is about.
    ThisSetting,
    /// Taking a header for a column. The header is as it is to be shown, and empty if it is left unsaid.
    Mapping(String, String),
    /// Taking two headers together for a column.
    Joining(#[serde(deserialize_with = "unpack")] Name),
    /// A table, as the user named it.
    File(String),
    /// Writing a file of this name.
    Save(#[serde(deserialize_with = "unpack")] Name),
    /// Getting every row of this list.
    AllRows(#[serde(deserialize_with = "unpack")] Name),
    /// Getting every rule that a checked plan breaks.
    AllViolations,
    /// What prints this planner's starter table.
    Example(#[serde(deserialize_with = "unpack")] Name),
    /// What lists this planner's columns.
    Help(#[serde(deserialize_with = "unpack")] Name),
}

impl Term {
    /// Taking a header, which the user is to fill in, for this column.
    pub fn any_header(column: &str) -> Self {
        Self::Mapping(column.into(), "HEADER".into())
    }
}

/// How a face words a term.
pub type Wording = fn(&Term) -> String;

/// The wording of a face that has no syntax of its own.
pub fn in_plain_words(term: &Term) -> String {
    match term {
        Term::Setting(name) | Term::Switch(name) => (*name).into(),
        Term::Choice(name, word) => format!("{name} {word}"),
        Term::Value(name, value) => format!("{name} {value}"),
        Term::ThisSetting => "the setting".into(),
        Term::Mapping(column, header) if header.is_empty() => format!("the header for {column}"),
        Term::Mapping(column, header) => format!("{header} for {column}"),
        Term::Joining(column) => format!("both headers for {column}"),
        Term::File(name) => name.clone(),
        Term::Save(name) => format!("saving {name}"),
        Term::AllRows(list) => format!("saving {list}.csv"),
        Term::AllViolations => "JSON".into(),
        Term::Example(planner) => format!("the example of {planner}"),
        Term::Help(planner) => format!("the manual of {planner}"),
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Part {
    Text(String),
    Term(Term),
}

/// Text and terms. It has no `Display`, so that no term can become text before a face words it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message(Vec<Part>);

impl Message {
    #[must_use]
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.append(&mut more.into().0);
        self
    }

    pub fn ends_with(&self, end: &Self) -> bool {
        self.0.ends_with(&end.0)
    }

    /// What it refers to, in order.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.0.iter().filter_map(|part| if let Part::Term(term) = part { Some(term) } else { None })
    }

    pub fn worded(&self, wording: impl Fn(&Term) -> String) -> String {
        let word = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Term(term) => wording(term),
        };
        self.0.iter().map(word).collect()
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Term> for Message {
    fn from(term: Term) -> Self {
        Self(vec![Part::Term(term)])
    }
}

impl<T: Into<Message>> From<Option<T>> for Message {
    fn from(part: Option<T>) -> Self {
        part.map(Into::into).unwrap_or_default()
    }
}

/// A [`Message`] of these parts: format strings, terms, messages, or options of those.
#[macro_export]
macro_rules! says {
    (@part $text:literal) => { format!($text) };
    (@part $other:expr) => { $other };
    ($($part:expr),+ $(,)?) => { $crate::diagnostics::Message::default()$(.then($crate::says!(@part $part)))+ };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_terms_are_worded() {
        let typed = "--start";
        let message = says!["{typed} is odd; give ", Term::Setting("start"), None::<Term>];
        assert_eq!(message.worded(|_| "<field>".into()), "--start is odd; give <field>");
    }
}
