//! How a planner declares its columns.

use crate::diagnostics::Term;
use crate::schema::title::key;

/// A column of a planner's table, a flag, or as a rule both. Columns are statics, and are told apart by address.
#[derive(Debug)]
pub struct Column {
    /// In lower case, with underscores.
    pub name: &'static str,
    /// The other headers that mean the same.
    pub aliases: &'static [&'static str],
    /// The names that it shares with like columns of other planners. They rank below its own.
    pub shared: &'static [&'static str],
    /// What a header that is not known may be made of, if it plainly means this: one of the first words, and else only the second.
    pub clues: [&'static [&'static str]; 2],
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
    /// For a limit, a dash could mean 0 as well as no limit, so it is refused.
    pub is_limit: bool,
    /// Whether its values may stand in many columns, one for each name or for each group.
    pub may_spread: bool,
    /// Whether its values may stand in a column for each name, if the user says so.
    pub may_unfold: bool,
    /// Whether a required column may have a header and no values.
    pub may_be_blank: bool,
    /// Whether a value may be a percentage, of whatever its planner says.
    pub takes_percent: bool,
    /// Where a table has both an ID and a name for this, the column that takes the name.
    pub label: Option<&'static Column>,
    /// Whether, in the table of groups, it says which groups are wanted.
    pub is_wanted: bool,
    /// A header does not mean it where one of these is given.
    pub yields_to: &'static [&'static Column],
    /// Whether a header means it only if most of the cells fit.
    pub is_tentative: bool,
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
            aliases: &[],
            shared: &[],
            clues: [&[], &[]],
            measure: Measure::NONE,
            notation: Notation::Plain,
            kind,
            scope: Scope::Row,
            required: false,
            stand_in: None,
            default: "",
            help,

            is_limit: false,
            may_spread: false,
            may_unfold: false,
            may_be_blank: false,
            takes_percent: false,
            label: None,
            is_wanted: false,
            yields_to: &[],
            is_tentative: false,
        }
    }

    pub const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn shared(self, shared: &'static [&'static str]) -> Self {
        Self { shared, ..self }
    }

    pub const fn clues(self, leading: &'static [&'static str], others: &'static [&'static str]) -> Self {
        Self { clues: [leading, others], ..self }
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

    pub const fn label(self, label: &'static Column) -> Self {
        Self { label: Some(label), ..self }
    }

    pub const fn unfolds(self) -> Self {
        Self { may_unfold: true, ..self }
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

    pub const fn yielding_to(self, yields_to: &'static [&'static Column]) -> Self {
        Self { yields_to, ..self }
    }

    /// Marks a column whose header tables may have for something else, which must not make them an error.
    pub const fn tentative(self, yields_to: &'static [&'static Column]) -> Self {
        Self { is_tentative: true, yields_to, ..self }
    }

    pub const fn default(self, default: &'static str) -> Self {
        Self { default, ..self }
    }

    /// Marks a limit, which does not apply by default.
    pub const fn limit(self) -> Self {
        Self { is_limit: true, default: "none", ..self }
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
