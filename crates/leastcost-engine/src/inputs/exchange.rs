//! The one currency of a run, and the rates that turn others into it.

use leastcost::Number;
use leastcost_table::cell::Currency;
use leastcost_table::diagnostics::words::quoted;
use leastcost_table::diagnostics::{Answer, Fault, Setting, Term};
use leastcost_table::says;
use leastcost_table::store::Table;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Rates(Vec<(Currency, Number)>);

impl Rates {
    /// Each is typed as in `USD=0.92`.
    pub fn read(typed: &[String], has_decimal_comma: bool) -> Result<Self, Fault> {
        let mark = if has_decimal_comma { ',' } else { '.' };
        let rate = |text: &String| {
            let read = text.split_once('=').and_then(|(name, rate)| {
                Some((Currency::named(name.trim())?, rate.trim().replace(mark, ".").parse().ok()?))
            });
            read.filter(|(_, rate): &(_, Number)| *rate > Number::ZERO).ok_or_else(|| {
                let message =
                    format!("{} is no known currency with a rate above 0; write it like USD=0.92", quoted(text));
                Fault::in_setting(Term::Setting("exchange"), message)
            })
        };
        typed.iter().map(rate).collect::<Result<_, _>>().map(Self)
    }

    /// Of several for one currency, the last counts.
    pub(super) fn of(&self, currency: Currency) -> Option<&Number> {
        let mut rates = self.0.iter().rev();
        let exact = rates.clone().find(|(known, _)| known.code() == currency.code());
        let alike = || rates.find(|(known, _)| Currency::common(Some(*known), Some(currency)).is_ok());
        exact.or_else(alike).map(|(_, rate)| rate)
    }

    /// The first currency without a rate. Any other is asked about.
    pub(super) fn settle<'a>(
        &self,
        tables: impl Iterator<Item = &'a Table>,
        doubts: &mut Vec<Fault>,
    ) -> Option<Currency> {
        let mut unrated: Vec<(Currency, &Fault)> = Vec::new();
        for (currency, place) in tables.flat_map(|table| &table.currencies).filter(|(own, _)| self.of(*own).is_none()) {
            let common = |known: Currency| Currency::common(Some(known), Some(*currency)).ok().flatten();
            match unrated.iter_mut().find_map(|(known, _)| Some((common(*known)?, known))) {
                Some((common, known)) => *known = common,
                None => unrated.push((*currency, place)),
            }
        }
        let (&(own, first), others) = unrated.split_first()?;
        doubts.extend(others.iter().map(|&(currency, place)| {
            let row = first.row.map(|row| format!(" on row {row}"));
            let file =
                first.file.clone().filter(|_| first.file != place.file).map(|file| says![" of ", Term::File(file)]);
            let message = says![
                place.message.clone(),
                " means the currency {currency}, but ",
                first.message.clone(),
                row,
                file,
                " means {own}"
            ];
            Fault { message, ..place.clone() }.asking(answers(currency, own).into_iter().take(if others.len() == 1 {
                2
            } else {
                1
            }))
        }));
        Some(own)
    }
}

/// Giving either of two currencies a rate.
pub(super) fn answers(one: Currency, other: Currency) -> [Answer; 2] {
    [(one, other), (other, one)].map(|(from, to)| {
        let rate = Setting::Blank { name: "exchange", prefix: format!("{}=", from.code()), placeholder: "RATE" };
        Answer::new(format!("what 1 {} is in {}", from.code(), to.code()), rate)
    })
}
