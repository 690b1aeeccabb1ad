//! The values that results are made of.

mod packing;
mod spelling;

use std::borrow::Cow;

use jiff::civil::Date;
use leastcost::Number;
use serde::{Deserialize, Serialize};

pub use packing::{Packer, Unpacker};
pub(crate) use spelling::{
    append_each, append_json, append_object, append_plain, append_text as append_json_text, as_float,
};

/// A cell of a plan, or a fact about a group.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Value<'a> {
    /// Nothing.
    Null,
    /// A name or a sentence.
    Text(Cow<'a, str>),
    /// The name of a row that has only its number. It is written as text.
    Ordinal(usize),
    /// An exact number.
    Number(Number),
    /// Yes or no.
    Bool(bool),
    /// A day.
    Date(Date),
    /// Several values.
    List(Vec<Value<'a>>),
    /// Several values, each with its key.
    Object(#[serde(skip)] Vec<(&'static str, Value<'a>)>),
}

impl Value<'_> {
    /// Those of a list, and otherwise none.
    #[cfg(feature = "parquet")]
    pub(crate) fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }
}

impl From<Number> for Value<'_> {
    #[inline]
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl From<&Number> for Value<'_> {
    fn from(number: &Number) -> Self {
        Self::Number(number.clone())
    }
}

impl<'a> From<&'a str> for Value<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// A column of a plan.
#[derive(Clone, Debug)]
pub struct Heading {
    pub name: Cow<'static, str>,
    pub shape: Shape,
    /// The column of the input whose names it holds, if that has another name.
    pub of: Option<&'static str>,
}

impl Heading {
    #[must_use]
    pub const fn of(mut self, column: &'static str) -> Self {
        self.of = Some(column);
        self
    }
}

/// Which values a column of a plan has, apart from null, and how people are shown them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Text,
    /// Text that is a day or a month in ISO 8601, which a workbook holds as a date.
    Period,
    Number,
    /// Shown with two decimals.
    Money,
    /// Money per unit, shown with two decimals or a few more.
    Price,
    Bool,
    Date,
    /// A list of lists of two numbers.
    Pairs,
}

impl Shape {
    pub const fn named(self, name: &'static str) -> Heading {
        Heading { name: Cow::Borrowed(name), shape: self, of: None }
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Money | Self::Price)
    }
}
