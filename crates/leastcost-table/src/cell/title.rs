//! The words of a header, and the unit that they name.

use super::{Currency, Family, Unit, UnitName};
use crate::schema::title::split_unit;
use crate::schema::{Column, Dimension};
use crate::words::{Sense, Senses, Word, understand};

pub(crate) struct Title {
    /// Those outside brackets.
    pub(crate) words: Vec<Word>,
    pub(crate) in_brackets: Vec<Word>,
}

impl Word {
    pub(crate) fn unit(&self) -> Option<UnitName> {
        UnitName::spelt(&self.text)
    }

    pub(crate) fn is_per(&self) -> bool {
        matches!(&*self.text, "per" | "/")
    }

    pub(crate) fn is_number(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether it says something of a unit, or is a word that may stand in one.
    pub(crate) fn is_of_unit(&self) -> bool {
        Unit::among(std::slice::from_ref(&self.text)).1
    }
}

impl Title {
    pub(crate) fn of(header: &str) -> Self {
        let (outside, inside) = split_unit(header);
        let mut title = Self { words: understand(&outside), in_brackets: understand(&inside) };
        title.settle_min();
        title
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Word> + Clone {
        self.words.iter().chain(&self.in_brackets)
    }

    /// "Min" is minutes after "per", or at the end of a time that names no other unit. Elsewhere it is the least.
    fn settle_min(&mut self) {
        let is_time_unit =
            |word: &Word| word.text != "min" && word.unit().is_some_and(|name| name.family() == Family::Time);
        let may_be_minutes = self.all().any(|word| word.senses.has_any(&[Sense::Time, Sense::Due, Sense::Ready]))
            && !self.all().any(is_time_unit);
        let count = self.all().count();
        let mut is_after_per = false;
        for (at, word) in self.words.iter_mut().chain(&mut self.in_brackets).enumerate() {
            if word.text == "min" {
                let is_minutes = is_after_per || may_be_minutes && at + 1 == count;
                word.senses = Senses::of(&[if is_minutes { Sense::Time } else { Sense::Least }]);
                word.text = if is_minutes { "min" } else { "minimum" }.into();
            }
            is_after_per = word.is_per();
        }
    }

    /// A code such as PEN or TRY is a word too, so the first word is none unless it is a sign.
    pub(crate) fn currency(&self) -> Option<Currency> {
        let is_code = |at: usize, word: &Word| at > 0 || !word.text.starts_with(char::is_alphabetic);
        self.all().enumerate().filter(|&(at, word)| is_code(at, word)).find_map(|(_, word)| Currency::named(&word.text))
    }
}

/// The currency that a header names.
pub(crate) fn currency_in_header(header: &str) -> Option<Currency> {
    Currency::in_unit(&split_unit(header).1).or_else(|| Title::of(header).currency())
}

fn texts<'a>(words: impl IntoIterator<Item = &'a Word>) -> Vec<String> {
    words.into_iter().map(|word| word.text.clone()).collect()
}

/// The unit that a header gives a column.
pub fn unit_in_header(header: &str, column: &Column) -> Unit {
    let Some(dimension) = column.measure.of.filter(|_| header != column.name) else { return Unit::default() };
    let mut title = Title::of(header);
    // Over a least time, "min" says so unless another word does.
    if column.signature.is_bound()
        && !title.all().any(|word| word.senses.has_any(&[Sense::Least, Sense::Most, Sense::Crash, Sense::Cut]))
    {
        title.words.retain(|word| word.text != "min");
        title.in_brackets.retain(|word| word.text != "min");
    }
    // Over a time, the letter in "(t)" is a symbol, and no tonne.
    let is_symbol = |word: &Word| word.text.len() == 1 && word.unit().is_some_and(|name| name.family() == Family::Mass);
    title.in_brackets.retain(|word| dimension != Dimension::Time || !is_symbol(word));
    let (name, per) = title.words.split_at(title.words.iter().position(Word::is_per).unwrap_or(title.words.len()));
    let (in_brackets, is_exact) = Unit::among(&texts(&title.in_brackets));
    let in_name = (0..name.len()).filter(|&at| is_unit_in_name(name, at, dimension)).map(|at| &name[at]);
    // Beside a unit in brackets, a letter is a symbol or an index.
    let in_name = in_name.filter(|word| in_brackets.is_none() || word.text.len() > 1);
    let mut unit = in_brackets.over(Unit::among(&texts(in_name.chain(per))).0);
    if matches!(dimension, Dimension::Goods | Dimension::Money)
        && let Some(name) = unit.of.filter(|name| name.family() == Family::Time)
    {
        // Goods may be hours of work or days of cover, and "(month)" is per month. "Last 12 months" is a remark.
        let is_cover =
            title.in_brackets.first().is_some_and(|word| word.text.ends_with('s') && word.unit() == Some(name));
        unit.of.take_if(|_| !is_cover && name != UnitName::HOUR);
        unit.per[0] = unit.per[0].or(Some(name).filter(|_| is_exact && unit.of.is_none()));
    }
    unit
}

/// Without brackets, "per" or "in", a word such as "pack" or "month" is as a rule part of the name.
fn is_unit_in_name(words: &[Word], at: usize, dimension: Dimension) -> bool {
    let word = &words[at];
    let is_last = at + 1 == words.len();
    if word.text.chars().count() == 1 && word.text.starts_with(char::is_alphabetic) && (at == 0 || !is_last) {
        return false;
    }
    let Some(name) = word.unit() else {
        return word.is_of_unit()
            || word.senses.has(Sense::Filler)
            || word.text.parse().is_ok_and(|count: u16| count <= 1000);
    };
    let is_natural = match name.family() {
        Family::Time => dimension == Dimension::Time || dimension == Dimension::Money && !word.text.ends_with('s'),
        Family::Length => matches!(dimension, Dimension::Length | Dimension::Money),
        Family::Mass | Family::Volume | Family::Power | Family::Pieces => dimension != Dimension::Time,
        Family::Percent => true,
        Family::Package => dimension == Dimension::Money || word.text.ends_with('s'),
        Family::Any => false,
    };
    is_natural || at > 0 && words[at - 1].text == "in"
}
