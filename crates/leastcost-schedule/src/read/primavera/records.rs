//! What both of Primavera's formats say about one project. Records refer to each other by the file's own keys.

use foldhash::HashMap;
use jiff::civil::{Date, DateTime};

use crate::calendar::Shifts;
use crate::read::constraint::Constraint;
use crate::read::field::Field;
use crate::{Error, Event};

pub(super) struct Project<'k, 'a> {
    pub(super) calendar: &'k str,
    pub(super) data_date: DateTime,
    pub(super) planned_start: Option<DateTime>,
    pub(super) must_finish_by: Option<DateTime>,
    pub(super) stored_finish: Option<DateTime>,
    pub(super) options: Options,
    pub(super) activities: Vec<Activity<'k, 'a>>,
    /// The file's other projects' activities, with their calendars and dates.
    pub(super) outside: HashMap<&'k str, (&'k str, [DateTime; 2])>,
    pub(super) relationships: Vec<Relationship<'k>>,
    pub(super) resources: Vec<Resource<'k>>,
    pub(super) assignments: Vec<Assignment<'k>>,
    pub(super) has_decimal_comma: bool,
}

/// The schedule options. The defaults are Primavera's.
#[derive(Default)]
pub(super) struct Options {
    pub(super) out_of_sequence: OutOfSequence,
    pub(super) lag_calendar: LagCalendar,
    /// What is left of a lag from a start runs from the data date, even if the work that is left must wait.
    pub(super) lags_from_actual_start: bool,
    pub(super) ignores_other_projects: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum OutOfSequence {
    #[default]
    RetainedLogic,
    ProgressOverride,
    ActualDates,
}

#[derive(Clone, Copy, Default)]
pub(super) enum LagCalendar {
    #[default]
    Predecessor,
    Successor,
    TwentyFourHour,
    Project,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    TaskDependent,
    ResourceDependent,
    StartMilestone,
    FinishMilestone,
    LevelOfEffort,
    WbsSummary,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Status {
    NotStarted,
    InProgress,
    Completed,
}

pub(super) struct Activity<'k, 'a> {
    pub(super) key: &'k str,
    pub(super) id: &'k str,
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) status: Status,
    pub(super) calendar: &'k str,
    pub(super) remaining: i64,
    /// The fields that shrink with it, as they are written and in minutes.
    pub(super) durations: Vec<(&'a str, i64)>,
    pub(super) actual: [Option<DateTime>; 2],
    pub(super) stored: Option<[DateTime; 2]>,
    pub(super) constraints: Vec<Constraint>,
    pub(super) is_late: bool,
    pub(super) resume: Option<DateTime>,
    pub(super) external_start: Option<DateTime>,
}

pub(super) struct Relationship<'k> {
    pub(super) predecessor: &'k str,
    pub(super) successor: &'k str,
    pub(super) events: [Event; 2],
    pub(super) lag: i64,
}

pub(super) struct Resource<'k> {
    pub(super) key: &'k str,
    pub(super) name: &'k str,
    pub(super) calendar: &'k str,
    /// Each limit in hundredths, after the date from which it holds.
    pub(super) limits: Vec<(Option<DateTime>, i64)>,
}

pub(super) struct Assignment<'k> {
    pub(super) activity: &'k str,
    pub(super) resource: &'k str,
    /// In hundredths.
    pub(super) units: i64,
}

/// One calendar's own days, without those of its base.
#[derive(Default)]
pub(super) struct CalendarRecord<'k> {
    pub(super) name: &'k str,
    pub(super) base: &'k str,
    /// None if it lists no day of the week.
    pub(super) week: Option<[Shifts; 7]>,
    pub(super) exceptions: Vec<(Date, Shifts)>,
}

impl<'k> Project<'k, '_> {
    pub(super) fn add_outside(&mut self, activity: &Activity<'k, '_>) {
        let [start, finish] = [0, 1].map(|event| activity.actual[event].or(activity.stored.map(|dates| dates[event])));
        if let Some(dates) = start.zip(finish) {
            self.outside.insert(activity.key, (activity.calendar, dates.into()));
        }
    }
}

impl<'a> Activity<'_, 'a> {
    pub(super) fn has_work_of_its_own(&self) -> bool {
        !matches!(self.kind, Kind::LevelOfEffort | Kind::WbsSummary)
    }

    /// Each field comes with its spelling in the file. Until work starts, the planned duration shrinks too.
    pub(super) fn set_durations(
        &mut self,
        remaining: (Field<'_>, &'a str),
        planned: (Field<'_>, &'a str),
    ) -> Result<(), String> {
        let is_milestone = matches!(self.kind, Kind::StartMilestone | Kind::FinishMilestone);
        if is_milestone || self.status == Status::Completed || !self.has_work_of_its_own() {
            return Ok(());
        }
        let planned = (self.status == Status::NotStarted).then_some(planned);
        for (field, written) in [remaining].into_iter().chain(planned).filter(|(field, _)| !field.is_empty()) {
            self.durations.push((written, duration(field)?));
        }
        self.remaining = self.durations.first().ok_or_else(|| remaining.0.unreadable())?.1;
        Ok(())
    }
}

/// A duration in hours, as minutes.
pub(super) fn duration(hours: Field<'_>) -> Result<i64, String> {
    Some(hours.times(60.0)?).filter(|&minutes| minutes >= 0).ok_or_else(|| hours.unreadable())
}

/// A project that could be meant.
pub(super) struct Candidate<'k> {
    pub(super) name: &'k str,
    /// It is in the file only as a baseline, or for its links to another.
    pub(super) is_reference: bool,
    pub(super) has_activities: bool,
    pub(super) has_work_left: bool,
}

/// The index of the project of that name, or else of the only one with work of its own.
pub(super) fn choose(projects: &[Candidate<'_>], name: Option<&str>) -> Result<usize, Error> {
    let rank = |project: &Candidate<'_>| (project.has_activities, !project.is_reference, project.has_work_left);
    let names = |indices: &[usize]| indices.iter().map(|&index| projects[index].name.to_owned()).collect();
    if projects.is_empty() {
        return Err("the file holds no project; export one, with its activities".into());
    }
    let all = Vec::from_iter(0..projects.len());
    let mut meant = all.clone();
    if let Some(name) = name {
        meant.retain(|&index| projects[index].name.to_lowercase() == name.to_lowercase());
        if meant.iter().any(|&index| projects[index].name == name) {
            meant.retain(|&index| projects[index].name == name);
        }
    }
    let best = meant.iter().map(|&index| rank(&projects[index])).max();
    meant.retain(|&index| Some(rank(&projects[index])) == best);
    match meant[..] {
        [] => Err(Error::NoSuchProject(names(&all))),
        [first, ..] if !projects[first].has_activities => {
            Err("the file holds no activities of the project; export it with them".into())
        }
        [_, _, ..] if name.is_none() => Err(Error::SeveralProjects(names(&meant))),
        [first, ..] => Ok(first),
    }
}
