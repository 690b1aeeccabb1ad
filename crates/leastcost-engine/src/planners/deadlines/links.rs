//! The links that each row states: in `after` or by its nodes.

use std::cell::Cell;

use leastcost::Number;
use leastcost::deadlines::Event::{Finish, Start};
use leastcost::deadlines::{Crews, Link};
use leastcost_table::diagnostics::words::{nearest, quoted};
use leastcost_table::diagnostics::{Answer, Error, Fault, Message, Term, words};
use leastcost_table::says;
use unicode_normalization::UnicodeNormalization;

use super::arrows;
use super::cautions::{ARROWS, ASSUMED_DAYS, ELAPSED, NUMBERED};
use super::columns::{AFTER, BEFORE, CREWS, DURATION, FROM_NODE};
use super::directory::Directory;
use super::names::{Entry, LagUnit, Names};
use super::plain_links::is_plain;
use super::settings::Settings;
use crate::inputs::{Field, Group};
use crate::planner::{Caution, given};

/// The most jobs of a cycle that a message names.
const MOST_IN_CYCLE: usize = 20;

enum Source<'a> {
    After(Names<'a>, &'a Directory),
    Arrows(Vec<Vec<usize>>),
}

/// Those of one group. A link's `job` is a row of that group.
pub(super) struct Links<'a> {
    group: &'a Group,
    settings: &'a Settings,
    crews: Option<Crews>,
    after: Field<'a>,
    source: Source<'a>,
    /// For each row, the links that other rows give it in `before`.
    given: Vec<Vec<Link>>,
    /// How many links went by a row's number, had an elapsed lag, and had a lag in days beside times in no unit.
    counts: [Cell<usize>; 3],
}

impl<'a> Links<'a> {
    /// `None` if nothing links the rows.
    pub(super) fn new(group: &'a Group, settings: &'a Settings, crews: Option<Crews>) -> Result<Option<Self>, Error> {
        let (table, rows) = (group.table(), group.first_row()..group.first_row() + group.len());
        let source = match &settings.directory {
            Some(directory) => Some(Source::After(Names::new(table, rows), directory)),
            None if crews == Some(Crews::Unlimited) || crews.is_some() && table.stored(&FROM_NODE).is_some() => {
                arrows::links(table, rows)?.map(Source::Arrows)
            }
            None => None,
        };
        let (after, counts) = (group.field(&AFTER), Default::default());
        let Some(source) = source else { return Ok(None) };
        let links = Self { group, settings, crews, after, source, given: Vec::new(), counts };
        Ok(Some(Self { given: links.turned_around()?, ..links }))
    }

    fn turned_around(&self) -> Result<Vec<Vec<Link>>, Error> {
        let before = self.group.field(&BEFORE);
        let is_absent = before.is_absent() && self.group.table().stored(&BEFORE).is_none();
        let (Source::After(names, directory), false) = (&self.source, is_absent) else { return Ok(Vec::new()) };
        let mut given = vec![Vec::new(); self.group.len()];
        Error::gather((0..self.group.len()).map(|row| {
            let fault = |message| before.fault(row, message);
            let cell: String = before.texts()(row).nfc().collect();
            let entries = names.entries(&cell).map_err(|name| fault(self.unknown(names, directory, row, name)))?;
            // The jobs that a flag names do not wait for themselves, or for each other.
            if !before.is_filled(row) && entries.iter().any(|entry| entry.row == row) {
                return Ok(());
            }
            for entry in entries {
                let link = self.link(&Entry { row, ..entry.clone() });
                given[entry.row].push(link.map_err(|why| fault(says![quoted(entry.text), " ", why]))?);
            }
            Ok::<_, Fault>(())
        }))?;
        Ok(given)
    }

    /// Those of a row of the whole table. Only one that `is_job` is in the group for sure, and takes the flag's.
    pub(super) fn of(&self, row: usize, is_job: bool) -> Result<Vec<Link>, Error> {
        let (table, own) = (self.group.table(), row.wrapping_sub(self.group.first_row()));
        let (names, directory) = match &self.source {
            Source::After(names, directory) => (names, directory),
            Source::Arrows(links) => {
                return Ok(links.get(own).into_iter().flatten().map(|&row| Link::new(row, Finish, Start, 0)).collect());
            }
        };
        let cell = table.texts(&AFTER).map_or("", |cells| cells.get(row));
        let flagged: String =
            if cell.is_empty() && is_job { self.after.texts()(own).nfc().collect() } else { String::new() };
        let fault = |message| if is_job { self.after.fault(own, message) } else { table.fault(row, &AFTER, message) };
        let entries = names.entries(if cell.is_empty() { &flagged } else { cell });
        let entries = entries.map_err(|name| fault(self.unknown(names, directory, own, name)))?;
        let given = self.given.get(own).into_iter().flatten().cloned();
        // The jobs that a flag names do not wait for themselves, or for each other.
        if cell.is_empty() && entries.iter().any(|entry| entry.row == own) {
            return Ok(given.collect());
        }
        if entries.iter().any(|entry| entry.is_numbered) {
            self.check_gaps(row)?;
        }
        let link = |entry: &Entry<'_>| self.link(entry).map_err(|why| fault(says![quoted(entry.text), " ", why]));
        Ok(entries.iter().map(link).chain(given.map(Ok)).collect::<Result<_, _>>()?)
    }

    /// Blank rows may or may not count, where links go by the rows' numbers.
    fn check_gaps(&self, row: usize) -> Result<(), Fault> {
        let table = self.group.table();
        let has_gaps = || table.origin.records.first_gap(table.origin.header + 1, table.len).is_some();
        let Some(stored) = table.stored(&AFTER).filter(|stored| !stored.is_mapped && has_gaps()) else { return Ok(()) };
        let message = "links go by the numbers of rows, but some rows are blank; if those count, add a column of IDs";
        Err(table.doubt(
            Some(row),
            &AFTER,
            message,
            [Answer::taking("blank rows do not count", AFTER.name, &stored.header)],
        ))
    }

    fn link(&self, entry: &Entry<'_>) -> Result<Link, Message> {
        let (units, mut lag) = (&self.settings.units, Number::ZERO);
        let count = |index: usize, is_met: bool| self.counts[index].update(|count| count + usize::from(is_met));
        count(0, entry.is_numbered);
        let clocks = self.settings.clocks.as_ref();
        let calendar = usize::from(clocks.is_some() && matches!(entry.lag, Some((_, LagUnit::Elapsed(_)))));
        if let Some((size, unit)) = &entry.lag {
            count(1, matches!(unit, LagUnit::Elapsed(_)) && calendar == 0);
            count(2, units.implied.is_none() && matches!(unit, LagUnit::Worked(_)));
            let unconverted = "has a lag that cannot be converted to the unit of the other times; write it without \
                               a unit, or name theirs in the duration's header, as in \"Duration (days)\"";
            let factor = match *unit {
                LagUnit::Plain => 1.into(),
                LagUnit::Worked(name) => units.size(name).ok_or(unconverted)?,
                LagUnit::Elapsed(name) if calendar > 0 => units.size_on_the_clock(name).ok_or(unconverted)?,
                LagUnit::Elapsed(name) => units.elapsed_size(name).ok_or(unconverted)?,
                LagUnit::Percent => {
                    let duration = self.group.field(&DURATION).number(entry.row);
                    duration.ok_or("is a percentage of a duration that is not given; write the lag itself")?
                        * Number::scientific(1, -2)
                }
            };
            lag = given(size * factor, clocks, |lag, clocks| clocks.rounded(calendar, &lag));
        }
        let link = Link::new(entry.row, entry.events[0], entry.events[1], lag).on_calendar(calendar);
        if self.crews == Some(Crews::One) && !is_plain(&link) { Err(needs_crews()) } else { Ok(link) }
    }

    /// What the links read so far have assumed.
    pub(super) fn cautions(&self) -> [(&'static Caution, usize); 4] {
        let [numbered, elapsed, in_days] = self.counts.each_ref().map(Cell::get);
        let arrows = if matches!(self.source, Source::Arrows(_)) { self.group.len() } else { 0 };
        [(&NUMBERED, numbered), (&ELAPSED, elapsed), (&ASSUMED_DAYS, in_days), (&ARROWS, arrows)]
    }

    #[cold]
    fn unknown(&self, names: &Names<'_>, directory: &Directory, row: usize, name: &str) -> Message {
        let others = names.all().into_iter().filter(|&(other, _)| other != row).map(|(_, name)| (name, name));
        let message = match (directory.worker_of(name), nearest(name, others)) {
            (Some(worker), _) => format!(
                "is a job of {}, not of {}, and each worker is planned alone; give both jobs to one, or use a release",
                quoted(worker),
                quoted(self.group.group_name().unwrap_or_default()),
            ),
            (None, Some(meant)) => format!("is not a job; did you mean {}?", quoted(meant)),
            (None, None) => {
                "is not a job; use the jobs' names, separated by , or ; and with any lag as in 12FS-3".into()
            }
        };
        says![quoted(name), " {message}"]
    }
}

fn needs_crews() -> Message {
    says![
        "has a type or a lag, which one crew cannot keep; give ",
        Term::Choice(CREWS.name, "unlimited"),
        ", or drop it"
    ]
}

/// The fault of a cycle, in which each row comes after the next and the last after the first.
pub(super) fn cycle_fault(group: &Group, cycle: &[usize]) -> Fault {
    let named = |&row: &usize| format!("{} (row {})", quoted(&group.name(row)), group.row_number(row));
    let mut steps: Vec<_> = cycle.iter().take(MOST_IN_CYCLE).map(named).collect();
    steps.extend((cycle.len() > MOST_IN_CYCLE).then(|| words::count(cycle.len() - MOST_IN_CYCLE, "more job")));
    steps.push(quoted(&group.name(cycle[0])));
    let message = format!("these form a cycle, so none can start: {}; remove one of the links", steps.join(" after "));
    group.field(&AFTER).fault(cycle[0], message)
}
