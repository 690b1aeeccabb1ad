//! Currency signs and codes. Several currencies may share a sign.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Each sign, and the codes of the currencies that use it.
static SIGNS: [(&str, &[&str]); 32] = [
    ("$", &["USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN", "ARS", "CLP", "COP", "TWD"]),
    ("€", &["EUR"]),
    ("£", &["GBP", "EGP"]),
    ("¥", &["JPY", "CNY", "RMB"]),
    ("元", &["CNY", "RMB", "TWD"]),
    ("円", &["JPY"]),
    ("₹", &["INR"]),
    ("Rs", &["INR", "PKR", "LKR"]),
    ("₩", &["KRW"]),
    ("₽", &["RUB"]),
    ("руб", &["RUB"]),
    ("₺", &["TRY"]),
    ("₪", &["ILS"]),
    ("₫", &["VND"]),
    ("₴", &["UAH"]),
    ("₦", &["NGN"]),
    ("₱", &["PHP"]),
    ("฿", &["THB"]),
    ("kr", &["SEK", "NOK", "DKK", "ISK"]),
    ("zł", &["PLN"]),
    ("Kč", &["CZK"]),
    ("Fr", &["CHF"]),
    ("lei", &["RON"]),
    ("Rp", &["IDR"]),
    ("RM", &["MYR"]),
    ("R$", &["BRL"]),
    ("US$", &["USD"]),
    ("CA$", &["CAD"]),
    ("C$", &["CAD"]),
    ("A$", &["AUD"]),
    ("NZ$", &["NZD"]),
    ("HK$", &["HKD"]),
];

/// Currencies that are written by their code alone.
const OTHER_CODES: [&str; 10] = ["AED", "BDT", "BGN", "HUF", "KES", "MAD", "PEN", "QAR", "SAR", "ZAR"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Currency(u8);

/// Each sign and each code, with what it may stand for.
fn all() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
    let codes = SIGNS.iter().flat_map(|(_, codes)| *codes).chain(&OTHER_CODES);
    SIGNS.iter().copied().chain(codes.map(|code| (*code, std::slice::from_ref(code))))
}

impl Currency {
    pub fn named(text: &str) -> Option<Self> {
        let text = text.trim_end_matches('.');
        let is_it = |(index, (shown, _)): (usize, (&str, _))| {
            if index < SIGNS.len() { shown == text } else { shown.eq_ignore_ascii_case(text) }
        };
        all().enumerate().position(is_it).map(|index| Self(index as u8))
    }

    fn shown(self) -> &'static str {
        all().nth(self.0.into()).map_or("", |(shown, _)| shown)
    }

    fn codes(self) -> &'static [&'static str] {
        all().nth(self.0.into()).map_or(&[], |(_, codes)| codes)
    }

    /// Whether those who write it before a number put a comma between thousands.
    pub(crate) fn has_comma_thousands(self) -> bool {
        ["$", "US$", "£", "¥", "₹"].contains(&self.shown())
    }

    /// The currency in a header's unit, such as `€/kg`.
    pub(crate) fn in_unit(unit: &str) -> Option<Self> {
        unit.split(['/', ' ', ',']).find_map(Self::named)
    }

    /// The more telling of two that may be the same, or else both.
    pub fn common(one: Option<Self>, other: Option<Self>) -> Result<Option<Self>, [Self; 2]> {
        match (one, other) {
            (Some(one), Some(other))
                if one != other && !one.codes().iter().any(|code| other.codes().contains(code)) =>
            {
                Err([one, other])
            }
            _ => Ok(one.into_iter().chain(other).min_by_key(|currency| currency.codes().len())),
        }
    }

    /// Its usual code.
    pub fn code(self) -> &'static str {
        self.codes()[0]
    }

    /// An amount of it, for people.
    pub fn label(self, amount: &str) -> String {
        match (self.shown().ends_with(char::is_alphabetic), amount.strip_prefix('-')) {
            (true, _) => format!("{amount} {self}"),
            (false, Some(size)) => format!("-{self}{size}"),
            (false, None) => format!("{self}{amount}"),
        }
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.shown())
    }
}
