//! Units, as headers, cells and flags name them. What they come to in a run is for the engine to settle.

use std::fmt;

use leastcost::Number;
use serde::{Deserialize, Serialize};

use super::Currency;
use crate::words::{in_english, split_words};

/// Units of one family can be converted to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// How long a week is depends on the planner.
    Time,
    Length,
    Mass,
    Volume,
    /// Energy counts as the power that gives it in an hour.
    Power,
    Pieces,
    /// A box and a pallet are of one family, but have no sizes.
    Package,
    /// "Unit" and "item", which stand for whatever is counted.
    Any,
    Percent,
}

/// Each unit's family, its size in that family's smallest or else 0, and its spellings, the singular and plural first.
const UNITS: &[(Family, i64, &[&str])] = &[
    (Family::Time, 0, &["minute", "minutes", "min", "mins"]),
    (Family::Time, 0, &["hour", "hours", "h", "hr", "hrs"]),
    (Family::Time, 0, &["day", "days", "d", "dy", "dys"]),
    (Family::Time, 0, &["working day", "working days", "workday", "workdays", "wd"]),
    (Family::Time, 0, &["calendar day", "calendar days", "eday", "edays"]),
    (Family::Time, 0, &["week", "weeks", "w", "wk", "wks"]),
    (Family::Time, 0, &["month", "months", "mo", "mos", "mon", "mons", "mth", "mths"]),
    (Family::Time, 0, &["quarter", "quarters", "qtr", "qtrs"]),
    (Family::Time, 0, &["year", "years", "y", "yr", "yrs", "annum", "pa"]),
    (Family::Length, 10_000, &["metre", "metres", "m", "meter", "meters"]),
    (Family::Length, 3_048, &["foot", "feet", "ft"]),
    (Family::Length, 10_000_000, &["km", "km", "kms", "kilometre", "kilometres", "kilometer", "kilometers"]),
    (Family::Length, 16_093_440, &["mile", "miles", "mi", "milepost", "postmile"]),
    (Family::Percent, 0, &["percent", "percent", "%", "pct", "percentage"]),
    (Family::Percent, 0, &["fraction", "fractions"]),
    (Family::Mass, 100_000, &["gram", "grams", "g"]),
    (Family::Mass, 100_000_000, &["kg", "kg", "kgs", "kilo", "kilos", "kilogram", "kilograms"]),
    (Family::Mass, 100_000_000_000, &["tonne", "tonnes", "t", "mt"]),
    (Family::Mass, 45_359_237, &["lb", "lb", "lbs"]),
    // Short, long or metric.
    (Family::Mass, 0, &["ton", "tons"]),
    (Family::Volume, 1, &["ml", "ml"]),
    (Family::Volume, 1_000, &["litre", "litres", "l", "liter", "liters"]),
    (Family::Volume, 1_000_000, &["m³", "m³", "cbm"]),
    (Family::Volume, 0, &["gallon", "gallons", "gal"]),
    (Family::Power, 1, &["kW", "kW", "kwh"]),
    (Family::Power, 1_000, &["MW", "MW", "mwh"]),
    (Family::Power, 1_000_000, &["GW", "GW", "gwh"]),
    (Family::Pieces, 1, &["piece", "pieces", "pc", "pcs"]),
    (Family::Pieces, 12, &["dozen", "dozen", "doz", "dozens"]),
    (Family::Package, 0, &["pack", "packs", "package", "packages", "pk"]),
    (Family::Package, 0, &["box", "boxes"]),
    (Family::Package, 0, &["case", "cases", "carton", "cartons"]),
    (Family::Package, 0, &["pallet", "pallets"]),
    (Family::Package, 0, &["reel", "reels", "roll", "rolls"]),
    (Family::Package, 0, &["bag", "bags", "sack", "sacks"]),
    (Family::Package, 0, &["truck", "trucks", "truckload", "truckloads"]),
    (Family::Any, 1, &["unit", "units", "item", "items", "each", "ea"]),
];

/// Words that scale a number, each with its power of ten.
const SCALES: &[(i8, &[&str])] = &[
    (-2, &["cent", "cents", "ct", "pence"]),
    (2, &["hundred", "hundreds"]),
    (3, &["k", "000", "000s", "1000s", "thousand", "thousands", "keur", "kusd", "teur"]),
    (6, &["million", "millions", "mio", "mn", "meur", "musd"]),
];

/// Words that may stand in a unit and say nothing.
const FILLERS: [&str; 12] =
    ["in", "of", "a", "and", "s", "x", "period", "periods", "order", "dollars", "euros", "metric"];

/// One of the known units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UnitName(u8);

impl UnitName {
    pub const MINUTE: Self = Self(0);
    pub const HOUR: Self = Self(1);
    pub const DAY: Self = Self(2);
    pub const WORKING_DAY: Self = Self(3);
    pub const CALENDAR_DAY: Self = Self(4);
    pub const WEEK: Self = Self(5);
    pub const MONTH: Self = Self(6);
    pub const QUARTER: Self = Self(7);
    pub const YEAR: Self = Self(8);
    pub const METRE: Self = Self(9);
    pub const FOOT: Self = Self(10);
    pub const PERCENT: Self = Self(13);
    pub const FRACTION: Self = Self(14);
    pub const ANY: Self = Self(UNITS.len() as u8 - 1);

    pub fn spelt(word: &str) -> Option<Self> {
        let is_it = |spelling: &&str| spelling.eq_ignore_ascii_case(word);
        UNITS.iter().position(|(.., spellings)| spellings.iter().any(is_it)).map(|index| Self(index as u8))
    }

    /// The unit in a word such as "weekly".
    pub(crate) fn of_adjective(word: &str) -> Option<Self> {
        Some(match word {
            "hourly" => Self::HOUR,
            "daily" => Self::DAY,
            "weekly" => Self::WEEK,
            "monthly" => Self::MONTH,
            "quarterly" => Self::QUARTER,
            "yearly" | "annual" | "annually" => Self::YEAR,
            _ => return None,
        })
    }

    pub fn family(self) -> Family {
        UNITS[usize::from(self.0)].0
    }

    pub fn singular(self) -> &'static str {
        UNITS[usize::from(self.0)].2[0]
    }

    pub fn plural(self) -> &'static str {
        UNITS[usize::from(self.0)].2[1]
    }

    /// How many of `other` one of these is, where that is the same for everybody.
    pub fn size_in(self, other: Self) -> Option<Number> {
        let [(family, size, _), (other_family, other_size, _)] = [self, other].map(|name| UNITS[usize::from(name.0)]);
        if self == other || family == Family::Any || other_family == Family::Any {
            return Some(if family == Family::Pieces && self != other { size.into() } else { 1.into() });
        }
        Number::from(size).checked_div(&other_size.into()).filter(|_| family == other_family && size > 0)
    }
}

/// Such as "thousand kg", "per 100" or "% per year". The default names none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unit {
    pub of: Option<UnitName>,
    /// The power of ten that the number counts in.
    pub power: i8,
    pub per: [Option<UnitName>; 2],
    /// The 100 of "per 100", or else 0.
    pub per_count: u16,
    /// That of money, if it is to be exchanged.
    pub currency: Option<Currency>,
}

impl From<UnitName> for Unit {
    fn from(name: UnitName) -> Self {
        Self { of: Some(name), ..Self::default() }
    }
}

impl Unit {
    #[inline]
    pub fn is_none(self) -> bool {
        self == Self::default()
    }

    /// This, with what it leaves unsaid from `general`.
    #[must_use]
    pub fn over(self, general: Self) -> Self {
        let (top, bottom) = (self.of.is_some() || self.power != 0, self.per[0].is_some() || self.per_count > 0);
        let (top, bottom) = (if top { self } else { general }, if bottom { self } else { general });
        Self { of: top.of, power: top.power, currency: self.currency.or(general.currency), ..bottom }
    }

    /// The unit in a text that says nothing else. A currency alone gives the unit that names none.
    pub fn exactly(text: &str) -> Option<Self> {
        let words: Vec<_> = split_words(text).iter().map(|word| in_english(word).to_owned()).collect();
        Some(Self::among(&words)).filter(|&(_, is_all)| is_all).map(|(unit, _)| unit)
    }

    /// The unit that some words name, and whether they all belong to it.
    pub(crate) fn among(words: &[String]) -> (Self, bool) {
        let (mut unit, mut is_all, mut is_per, mut count) = (Self::default(), true, false, None);
        for (at, word) in words.iter().map(String::as_str).enumerate() {
            let before = at.checked_sub(1).map_or("", |before| &words[before]);
            let scale = SCALES.iter().find(|(_, spellings)| spellings.contains(&word)).map(|&(power, _)| power);
            let scale = scale.or((word == "m" && Currency::named(before).is_some()).then_some(6));
            let name = match (before, UnitName::spelt(word)) {
                ("working" | "work" | "business", Some(UnitName::DAY)) => Some(UnitName::WORKING_DAY),
                ("calendar" | "elapsed", Some(UnitName::DAY)) => Some(UnitName::CALENDAR_DAY),
                // As in "with 20% tax".
                (_, Some(UnitName::PERCENT)) if before.ends_with(|c: char| c.is_ascii_digit()) => None,
                (_, name) => name,
            };
            match (word, scale, name) {
                ("per" | "/", ..) => is_per = true,
                (_, Some(power @ (2 | 3)), _) if is_per => unit.per_count = 10u16.pow(power as u32),
                (_, Some(power), _) => unit.power = power,
                ("pa", ..) => unit.add_per(UnitName::YEAR),
                ("tkm", ..) => ["t", "km"].into_iter().filter_map(UnitName::spelt).for_each(|name| unit.add_per(name)),
                (.., Some(name)) if is_per => unit.add_per(name),
                // As in "100 pcs".
                (.., Some(name)) if count.is_some() && name.family() != Family::Time => {
                    unit.per_count = count.take().unwrap_or(0);
                    unit.add_per(name);
                }
                (.., Some(name)) => unit.of = unit.of.or(Some(name)),
                _ if let Some(name) = UnitName::of_adjective(word) => unit.add_per(name),
                _ if let Ok(number @ 1..) = word.parse::<u16>() => {
                    // A case of 12 is 12.
                    unit.per[0].take_if(|name| before == "of" && name.family() == Family::Package);
                    if is_per { unit.per_count = number } else { count = Some(number) }
                }
                ("working" | "work" | "business" | "calendar" | "elapsed", ..) => is_all &= at + 1 < words.len(),
                _ => {
                    is_all &= FILLERS.contains(&word) || Currency::named(word).is_some();
                    count = None;
                }
            }
        }
        (unit, is_all && count.is_none())
    }

    fn add_per(&mut self, name: UnitName) {
        if let Some(free) = self.per.iter_mut().find(|per| per.is_none()) {
            *free = Some(name);
        }
    }
}

/// In words, such as "cents per 100 pieces".
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = match self.power {
            0 => "",
            -2 => "cents",
            2 => "hundred",
            3 => "thousand",
            _ => "million",
        };
        let mut words = vec![scale.to_owned(), self.of.map_or("", UnitName::plural).into()];
        let mut per = self.per.into_iter().flatten();
        if self.per_count > 0 {
            words.extend([format!("per {}", self.per_count), per.next().map_or("", UnitName::plural).into()]);
        }
        words.extend(per.map(|name| format!("per {}", name.singular())));
        words.retain(|word| !word.is_empty());
        f.write_str(&words.join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str) -> String {
        let Unit { of, power, per, per_count, .. } = Unit::exactly(text).unwrap_or_else(|| panic!("{text} is a unit"));
        let per: Vec<_> = per.into_iter().flatten().map(UnitName::singular).collect();
        format!("e{power} {} / {per_count} {}", of.map_or("", UnitName::singular), per.join(" "))
    }

    #[test]
    fn usual_spellings_give_their_unit() {
        for (text, expected) in [
            ("in working days", "e0 working day / 0 "),
            ("€/t·km", "e0  / 0 tonne km"),
            ("% p.a.", "e0 percent / 0 year"),
            ("$ per 1,000 pcs", "e0  / 1000 piece"),
            ("$m", "e6  / 0 "),
            ("'000s kg", "e3 kg / 0 "),
            ("USD/kWh", "e0  / 0 kW"),
            ("per case of 12", "e0  / 12 "),
            ("100 pcs", "e0  / 100 piece"),
        ] {
            assert_eq!(shown(text), expected, "{text}");
        }
        assert!(["last month", "2027", "20% tax"].iter().all(|text| Unit::exactly(text).is_none()));
    }

    #[test]
    fn only_units_with_a_size_convert() {
        let size = |one, other| UnitName::spelt(one).unwrap().size_in(UnitName::spelt(other).unwrap());
        assert_eq!(size("mile", "km"), "1.609344".parse().ok());
        assert_eq!([size("ton", "kg"), size("kg", "ton"), size("box", "pallet"), size("kg", "l")], [const { None }; 4]);
    }
}
