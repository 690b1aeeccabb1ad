//! How a planner declares its columns.

use crate::diagnostics::Term;
use crate::schema::Signature;
use crate::schema::title::key;
use crate::words::{Sense, Senses};

/// A column of a planner's table, a flag, or as a rule both. Columns are statics, and are told apart by address.
#[derive(Debug)]
pub struct Column {
    /// In lower case, with underscores.
    pub name: &'static str,
    pub signature: Signature,
    /// Some headers that have its signature, for the help and the manual.
    pub examples: &'static [&'static str],
    /// What its numbers measure.
    pub measure: Measure,
    /// What else its cells may hold.
    pub notation: Notation,
    /// What its cells hold.
    pub kind: Kind,
    /// What one value describes.
    pub scope: Scope,
    /// Whether the table or a flag must give it.
    pub required: bool,
    /// With this other column, it is not required after all.
    pub stand_in: Option<&'static Column>,
    /// What holds without it, in words for the help.
    pub default: &'static str,
    /// What it means, in a phrase.
    pub help: &'static str,
    /// Whether it is a limit, which an empty cell lifts.
    pub is_limit: bool,
    /// Whether a dash could mean 0 as well as that there is no such thing, so that it is asked about.
    pub doubts_dash: bool,
    /// Its values may stand in many columns, each headed by one of these.
    pub across: Option<&'static Column>,
    /// Whether they then stay side by side, as they are too many to be given a row each.
    pub may_spread: bool,
    /// Whether a cell lists other rows by their names. Several columns of such lists are one.
    pub is_list: bool,
    /// Whether tables often have it, so that it is offered for a header that says nothing.
    pub is_usual: bool,
    /// Whether a required column may have a header and no values.
    pub may_be_blank: bool,
    /// Whether a value may be a percentage, of whatever its planner says.
    pub takes_percent: bool,
    /// Whether it is nothing else, so that a bare 15 is 15%.
    pub is_percentage: bool,
    /// Where a table has both an ID and a name for this, the column that takes the name.
    pub label: Option<&'static Column>,
    /// Whether, in the table of groups, it says which groups are wanted.
    pub is_wanted: bool,
    /// Whether it is goods that are there or are needed, so that several things cannot each have all of one value.
    pub adds_up: bool,
    /// The column that names whose it is, if that is neither the row's nor the group's.
    pub owner: Option<&'static Column>,
    /// If there are any, it changes no plan unless one of these is given.
    pub matters_with: &'static [&'static Column],
}

/// What the cells of a [`Column`] hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The name of a row.
    Name,
    /// The name of a group of rows, which is a problem of its own.
    Group,
    /// Any text.
    Text,
    /// A number from 0 up.
    Number,
    /// A number that may be negative.
    Signed,
    /// A number from 0 up, or a date.
    Moment,
    /// Yes or no.
    YesNo,
    /// One of some choices. Each is given as its spellings, the proper one first.
    Choice(&'static [&'static [&'static str]]),
    /// A flag that takes no value.
    Switch,
}

/// What the numbers of a run are in. Each has one unit, to which all others are converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Time,
    Length,
    Goods,
    Money,
    /// A fraction, which may be written as a percentage. It has no unit of the run's.
    Share,
}

/// What the numbers of a [`Column`] measure, such as money per goods and time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measure {
    /// `None` for a count.
    pub of: Option<Dimension>,
    pub per: &'static [Dimension],
}

impl Measure {
    pub const NONE: Self = Self { of: None, per: &[] };
    pub const TIME: Self = Self::of(Dimension::Time);
    pub const LENGTH: Self = Self::of(Dimension::Length);
    pub const GOODS: Self = Self::of(Dimension::Goods);
    pub const MONEY: Self = Self::of(Dimension::Money);
    pub const SHARE: Self = Self::of(Dimension::Share);
    pub const PRICE: Self = Self::MONEY.per(&[Dimension::Goods]);

    const fn of(dimension: Dimension) -> Self {
        Self { of: Some(dimension), per: &[] }
    }

    pub const fn per(self, per: &'static [Dimension]) -> Self {
        Self { per, ..self }
    }
}

/// What the cells of a [`Column`] of numbers may hold beside those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Plain,
    /// `n/a` or a dash says that there is no such thing to be had.
    Offer,
    /// The same for `n/a`, while a dash is 0.
    NotApplicable,
    /// `20-99` and `100+` stand for where they start.
    Range,
    /// `12+500`
    Chainage,
}

/// What one value of a [`Column`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// A job, site, period or source.
    Row,
    /// A whole group. Any of its rows may give it.
    Group,
    /// The whole run. It is a flag only.
    Run,
}

impl Column {
    pub const fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self {
            name,
            signature: Signature::NONE,
            examples: &[],
            measure: Measure::NONE,
            notation: Notation::Plain,
            kind,
            scope: Scope::Row,
            required: false,
            stand_in: None,
            default: "",
            help,
            is_limit: false,
            doubts_dash: false,
            across: None,
            may_spread: false,
            is_list: false,
            is_usual: false,
            may_be_blank: false,
            takes_percent: false,
            is_percentage: false,
            label: None,
            is_wanted: false,
            adds_up: false,
            owner: None,
            matters_with: &[],
        }
    }

    pub const fn means(self, phrases: &'static [&'static [Sense]]) -> Self {
        Self { signature: Signature { phrases, ..self.signature }, ..self }
    }

    pub const fn or_else(self, fallbacks: &'static [&'static [Sense]]) -> Self {
        Self { signature: Signature { fallbacks, ..self.signature }, ..self }
    }

    pub const fn about(self, senses: &[Sense]) -> Self {
        Self { signature: Signature { about: Senses::of(senses), ..self.signature }, ..self }
    }

    pub const fn examples(self, examples: &'static [&'static str]) -> Self {
        Self { examples, ..self }
    }

    pub const fn measure(self, measure: Measure) -> Self {
        Self { measure, ..self }
    }

    pub const fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    pub const fn takes_percent(self) -> Self {
        Self { takes_percent: true, ..self }
    }

    pub const fn percentage(self) -> Self {
        Self { takes_percent: true, is_percentage: true, ..self }
    }

    pub const fn label(self, label: &'static Column) -> Self {
        Self { label: Some(label), ..self }
    }

    pub const fn across(self, names: &'static Column) -> Self {
        Self { across: Some(names), ..self }
    }

    pub const fn adding_up(self) -> Self {
        Self { adds_up: true, ..self }
    }

    pub const fn usual(self) -> Self {
        Self { is_usual: true, ..self }
    }

    pub const fn list(self) -> Self {
        Self { is_list: true, ..self }
    }

    pub const fn doubting_dash(self) -> Self {
        Self { doubts_dash: true, ..self }
    }

    pub const fn scope(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    pub const fn required_without(self, stand_in: &'static Self) -> Self {
        Self { required: true, stand_in: Some(stand_in), ..self }
    }

    /// Names the column that does as well.
    pub const fn or_by(self, stand_in: &'static Self) -> Self {
        Self { stand_in: Some(stand_in), ..self }
    }

    /// The column that gives the same as a percentage.
    pub fn as_share(&self) -> Option<&'static Self> {
        self.stand_in.filter(|other| other.measure.of == Some(Dimension::Share))
    }

    /// Marks a required column in which an empty cell has a meaning.
    pub const fn may_be_blank(self) -> Self {
        Self { may_be_blank: true, ..self }
    }

    pub const fn wanted(self) -> Self {
        Self { is_wanted: true, ..self }
    }

    pub const fn owned_by(self, owner: &'static Column) -> Self {
        Self { owner: Some(owner), ..self }
    }

    pub const fn matters_with(self, matters_with: &'static [&'static Column]) -> Self {
        Self { matters_with, ..self }
    }

    pub const fn default(self, default: &'static str) -> Self {
        Self { default, ..self }
    }

    /// Marks a limit, which does not apply by default.
    pub const fn limit(self) -> Self {
        Self { is_limit: true, doubts_dash: true, default: "none", ..self }
    }

    pub const fn spread(self) -> Self {
        Self { may_spread: true, ..self }
    }

    /// Whether it can be given as a flag, which all but names can.
    pub fn is_flag(&self) -> bool {
        !matches!(self.kind, Kind::Name | Kind::Group)
    }

    /// Whether this is its own name, whatever the case and spacing.
    pub fn is_named(&self, name: &str) -> bool {
        key(self.name) == key(name)
    }

    /// Its flag, for a message.
    pub fn flag(&self) -> Term {
        if self.kind == Kind::Switch { Term::Switch(self.name) } else { Term::Setting(self.name) }
    }

    /// Whether it names periods, so that its labels are dates or count up.
    pub fn is_period(&self) -> bool {
        self.signature.phrases.contains(&&[Sense::Period][..])
    }

    pub fn holds_text(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Group | Kind::Text)
    }

    pub fn holds_numbers(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Signed | Kind::Moment)
    }
}

impl PartialEq for Column {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
