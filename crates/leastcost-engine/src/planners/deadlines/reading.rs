//! What the units and the doubtful headers of a table of jobs come to.

use foldhash::HashSet;
use leastcost::Number;
use leastcost_table::cell::{Family, UnitName};
use leastcost_table::diagnostics::{Error, Remarks};
use leastcost_table::read::has_clues;
use leastcost_table::schema::title::key;
use leastcost_table::schema::{Column, Kind};
use leastcost_table::store::{Unused, ignoring};
use leastcost_table::{cell, says};

use super::columns::*;
use crate::inputs::{Basis, Inputs};

/// What a header may be made of that could be the most time saved, or as well the shortest duration.
static LIKE_MAX_CUT: Column = Column::new("max_cut", Kind::Number, "")
    .clues(&["cut", "crashing", "reduction", "compression"], &["maximum", "possible", "time", "crash"]);
/// How the words in a header of links start.
const LINKING: [&str; 8] = ["pred", "prec", "prereq", "depend", "wait", "follow", "succ", "block"];
/// The words of a header whose cells list the jobs that come later. `after` would read those links backwards.
const LATER: [&str; 14] = [
    "succ",
    "successor",
    "successors",
    "succeeded",
    "succeeding",
    "followed",
    "following",
    "followers",
    "next",
    "precedes",
    "blocks",
    "blocking",
    "dependents",
    "dependants",
];

/// How long the units of time are, in hours of work.
pub(super) struct Clock {
    pub(super) hours_per_day: Number,
    pub(super) days_per_week: Number,
}

impl Clock {
    fn hours(&self, name: UnitName) -> Option<Number> {
        let weeks = |weeks: i64| Some(&self.hours_per_day * &self.days_per_week * Number::from(weeks));
        match name {
            UnitName::MINUTE => Number::ratio(1, 60),
            UnitName::HOUR => Some(1.into()),
            UnitName::DAY | UnitName::WORKING_DAY => Some(self.hours_per_day.clone()),
            UnitName::WEEK => weeks(1),
            UnitName::MONTH => weeks(4),
            _ => None,
        }
    }

    /// How many of `base` one `name` is.
    pub(super) fn size(&self, name: UnitName, base: UnitName) -> Option<Number> {
        self.hours(name)?.checked_div(&self.hours(base)?)
    }
}

/// What the lags of links are converted by.
pub(super) struct Units {
    clock: Clock,
    /// That of all times, if the durations or the calendar tell it.
    pub(super) time: Option<UnitName>,
    /// The same, or else the one that another header names.
    pub(super) implied: Option<UnitName>,
}

impl Units {
    pub(super) fn new(inputs: &Inputs, clock: Clock, time: Option<UnitName>) -> Self {
        let named = ALL.iter().filter(|_| time.is_none()).flat_map(|column| inputs.units_of(column));
        let mut names = named.flat_map(|unit| [unit.of, unit.per[0]]).flatten();
        Self { clock, time, implied: time.or_else(|| names.find(|name| name.family() == Family::Time)) }
    }

    /// The time in one of a unit. Where nothing tells what times are in, they can only be days.
    pub(super) fn size(&self, name: UnitName) -> Option<Number> {
        match self.implied {
            Some(base) if base != name => self.clock.size(name, base),
            None if name != UnitName::DAY => None,
            _ => Some(1.into()),
        }
    }

    /// The same for a unit on the clock, by the share of a week that is worked.
    pub(super) fn elapsed_size(&self, name: UnitName) -> Option<Number> {
        let all_hours = Clock { hours_per_day: 24.into(), days_per_week: 7.into() };
        match self.implied? {
            UnitName::CALENDAR_DAY => all_hours.size(name, UnitName::DAY),
            _ => Some(all_hours.size(name, UnitName::WEEK)? * self.size(UnitName::WEEK)?),
        }
    }
}

/// The unit in the duration's header, or else the one that its cells name, or days if they differ.
pub(super) fn table_unit(inputs: &Inputs) -> Option<UnitName> {
    let names =
        inputs.units_of(&DURATION).into_iter().filter_map(|unit| unit.of).filter(|name| name.family() == Family::Time);
    names.reduce(|one, other| if one == other { one } else { UnitName::DAY })
}

pub(super) fn convert(
    inputs: &Inputs,
    clock: &Clock,
    time: Option<UnitName>,
    remarks: &mut Remarks,
) -> Result<(), Error> {
    let basis = Basis {
        time,
        size: &|name, base, _| clock.size(name, base),
        telling_time: "name the unit in the duration's header, as in \"Duration (days)\"".into(),
        anchors: &[],
        may_adopt: &|_, _| true,
        flow: &|_| None,
    };
    inputs.convert(&basis, remarks)
}

pub(super) fn check_headers(inputs: &Inputs, remarks: &mut Remarks) -> Result<(), Error> {
    let table = inputs.table();
    let price = table.stored(&COST_PER_UNIT).filter(|stored| !stored.is_mapped && key(&stored.header) == "price");
    remarks.warnings.extend(price.map(|stored| {
        let message = says![
            "this is taken for the price of each unit of time saved; if it is what the job earns or costs, give ",
            ignoring(&stored.header)
        ];
        table.origin.fault(None, Some(&stored.header), message)
    }));
    let names = std::cell::LazyCell::new(|| -> HashSet<String> {
        let name =
            |row: usize| table.texts(&JOB).map_or_else(|| (row + 1).to_string(), |names| names.get(row).to_owned());
        (0..table.len).map(name).collect()
    });
    let lists_jobs = |unused: &Unused| {
        let parts = unused.sample.iter().flat_map(|cell| cell.split([',', ';'])).map(str::trim);
        let listed: Vec<_> =
            parts.filter(|part| !["", "-", "–", "—", "none"].contains(&&*part.to_lowercase())).collect();
        let is_headed_so =
            cell::split_words(&unused.header).iter().any(|word| LINKING.iter().any(|start| word.starts_with(start)));
        // Numbers may be anything, and a column that has each name once is a copy of the names.
        let is_telling = listed.iter().any(|part| part.parse::<f64>().is_err())
            && listed.iter().collect::<HashSet<_>>().len() < table.len.min(90);
        !listed.is_empty() && (is_headed_so || is_telling) && listed.iter().all(|part| names.contains(*part))
    };
    Error::refuse(table.unused.iter().filter_map(|unused| match () {
        _ if !inputs.has(&AFTER) && !inputs.has(&FROM_NODE) && lists_jobs(unused) => {
            Some(if cell::split_words(&unused.header).iter().any(|word| LATER.contains(&word.as_str())) {
                let why = "its cells list the jobs that come later, and links need a column of predecessors";
                unused.doubt(table, why, None)
            } else {
                unused.doubt(table, "its cells list other jobs, and no link was read", Some(&AFTER))
            })
        }
        _ if !inputs.has(&MIN_DURATION)
            && !inputs.has(&MAX_CUT)
            && has_clues(&unused.header, &LIKE_MAX_CUT)
            && unused.has_numbers() =>
        {
            Some(unused.doubt(
                table,
                "it looks like the most time that can be saved, and no min_duration was read",
                Some(&MAX_CUT),
            ))
        }
        _ => None,
    }))
}
