//! Settles a file's decimal mark and order of dates, from the evidence of all its cells.

use leastcost::internal::SharedSort;

use super::Reader;
use super::collect::Found;
use super::header::{Entry, Header};
use crate::cell;
use crate::cell::{Cell, Clue, Conventions, Evidence, Spot, UNSETTLED_DATE, Witness, date_orders};
use crate::diagnostics::words::quoted;
use crate::diagnostics::{Answer, Error, Fault, Message, Term};
use crate::format::grid::Grid;
use crate::says;
use crate::schema::{Column, Kind};
use crate::store::Data;

/// Gives the cells that waited for it their meaning.
pub(super) fn conventions(
    grid: &dyn Grid,
    header: &Header,
    found: &mut Found,
    reader: &mut Reader<'_>,
) -> Result<(), Error> {
    let said = reader.options.hints.conventions()?;
    let mut judge = Judge { evidence: &mut found.evidence, header, reader };
    let mut error = Error::default();
    let is_comma = error.keep(judge.decimal_mark(grid, said.decimal_comma)).flatten();
    let month_first = error.keep(judge.date_order()).flatten();
    error.into_result()?;
    for data in &mut found.columns {
        let Data::Slots(slots) = data else { continue };
        is_comma.into_iter().for_each(|is_comma| slots.update(|slot| slot.with_decimal_mark(is_comma)));
        month_first.into_iter().for_each(|month_first| slots.update(|slot| slot.with_date_order(month_first)));
    }
    Ok(())
}

struct Judge<'a, 'b> {
    evidence: &'a mut Evidence,
    header: &'a Header,
    reader: &'a mut Reader<'b>,
}

impl Judge<'_, '_> {
    fn fault(&self, witness: &Witness, message: impl Into<Message>) -> Fault {
        let Spot { record, place } = witness.spot;
        self.reader.origin.fault(
            Some(record),
            Some(&self.header.titles[place]),
            says![quoted(&witness.text), " ", message],
        )
    }

    fn cite(&self, witness: &Witness) -> String {
        format!("{} on row {}", quoted(&witness.text), self.reader.origin.number_of(witness.spot.record))
    }

    /// Which of two rival clues the file has, as its index and witness. `names` says what each shows.
    fn one_of(&self, clues: [Clue; 2], names: [&str; 2], fix: &str) -> Result<Option<(usize, Witness)>, Fault> {
        let mut seen: Vec<_> =
            (0..2).filter_map(|side| Some((side, self.evidence.first(clues[side])?.clone()))).collect();
        seen.order_by_key(|(_, witness)| witness.spot);
        if let [(side, earlier), (other, later)] = &seen[..] {
            return Err(self.fault(
                later,
                format!("has {}, but {} has {}; {fix}", names[*other], self.cite(earlier), names[*side]),
            ));
        }
        Ok(seen.pop())
    }

    /// Whether the decimal mark is a comma; `None` if no cell depends on it.
    fn decimal_mark(&mut self, grid: &dyn Grid, said: Option<bool>) -> Result<Option<bool>, Fault> {
        let (clues, names) = ([Clue::Point, Clue::Comma], ["a decimal point", "a decimal comma"]);
        let waiting = [Clue::CommaOrThousands, Clue::PointOrThousands].map(|clue| self.evidence.first(clue).cloned());
        let open = waiting.iter().flatten().next();
        // What was said of the input need not hold for a plan, which has decimal points if leastcost wrote it.
        let is_own = self.reader.schema.is_plan() && grid.dialect().leans_to_point && waiting[0].is_none();
        if let Some(is_comma) = said.filter(|_| !is_own) {
            let (contrary, name) = (self.evidence.first(clues[usize::from(!is_comma)]), names[usize::from(is_comma)]);
            let refuse = |witness| {
                Err(self.fault(
                    witness,
                    says!["is not a number with {name}, as ", Term::Setting("decimal"), " asks; correct one of them"],
                ))
            };
            return contrary.map_or(Ok(open.map(|_| is_comma)), refuse);
        }
        let fix = "write all numbers the same way";
        let proof = self.one_of(clues, names, fix)?;
        let Some(open) = open else { return Ok(None) };
        let is_usual = grid.dialect().leans_to_point && waiting[0].is_none();
        let Some((side, witness)) =
            proof.or_else(|| (!is_usual).then(|| in_unused_columns(grid, self.header)).flatten())
        else {
            if let Some(grouped) = waiting[0].as_ref().filter(|_| {
                grid.dialect().separator == Some(',') || self.evidence.first(Clue::DollarThousands).is_some()
            }) {
                self.reader.remarks.note(format!(
                    "{} is read as {}.",
                    quoted(&grouped.text),
                    grouped.text.replace(',', "")
                ));
                return Ok(Some(false));
            }
            if !is_usual {
                let answers =
                    ["point", "comma"].map(|mark| Answer::word(format!("decimals follow a {mark}"), "decimal", mark));
                let doubt = self
                    .fault(open, "could have a decimal mark or a thousands mark, and nothing in the file settles it");
                self.reader.ask(doubt.asking(answers));
            }
            return Ok(Some(false));
        };
        if let Some(grouped) = &waiting[side] {
            let (text, whole) = (quoted(&grouped.text), grouped.text.replace([',', '.'], ""));
            let remark = format!("{text} is read as {whole}, since {} has {}", self.cite(&witness), names[side]);
            // A comma-separated file with one stray decimal comma must not pass in silence.
            if side == 1 && grid.dialect().leans_to_point {
                self.reader.warn(remark)
            } else {
                self.reader.remarks.note(remark + ".")
            }
        }
        Ok(Some(side == 1))
    }

    /// Whether dates have the month first; `None` if no cell depends on it.
    fn date_order(&mut self) -> Result<Option<bool>, Fault> {
        let proof = self.one_of(
            [Clue::DayFirst, Clue::MonthFirst],
            ["the day first", "the month first"],
            "write all dates the same way",
        )?;
        match (proof, self.evidence.first(Clue::DayOrMonth), self.evidence.first(Clue::DottedDate)) {
            (_, None, None) => Ok(None),
            (Some((side, _)), ..) => Ok(Some(side == 1)),
            (None, Some(open), _) => {
                let doubt = self.fault(open, UNSETTLED_DATE);
                self.reader.ask(doubt.asking(date_orders()));
                Ok(Some(false))
            }
            (None, None, Some(dotted)) => {
                self.reader.remarks.note(format!("Dates like {} are read with the day first.", dotted.text));
                Ok(Some(false))
            }
        }
    }
}

/// The decimal mark that the unused columns agree on, as far as they hold nothing but numbers.
fn in_unused_columns(grid: &dyn Grid, header: &Header) -> Option<(usize, Witness)> {
    static ANY_NUMBER: Column = Column::new("number", Kind::Signed, "");
    let unused = (0..header.titles.len()).filter(|&place| header.ledger[place] != Entry::Read);
    let mut columns: Vec<_> = unused.map(|place| (place, Evidence::default())).collect();
    let mut before = 0;
    for part in 0..grid.part_count() {
        columns.first()?;
        let scanned = grid.scan(part, &mut |record, cells| {
            columns.retain_mut(|(place, evidence)| {
                let (spot, cell) =
                    (Spot { record: before + record, place: *place }, cells.get(*place).unwrap_or(&Cell::Empty));
                spot.record < header.start
                    || cell::slot(&ANY_NUMBER, cell, spot, Conventions::default(), evidence).is_ok()
            });
            !columns.is_empty()
        });
        before += scanned.ok()?;
    }
    match [Clue::Point, Clue::Comma].map(|clue| columns.iter().find_map(|(_, evidence)| evidence.first(clue))) {
        [Some(point), None] => Some((0, point.clone())),
        [None, Some(comma)] => Some((1, comma.clone())),
        _ => None,
    }
}
