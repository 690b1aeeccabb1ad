//! What Project's XML says about each task, and about how all are scheduled.

use foldhash::HashMap;
use jiff::civil::DateTime;

use crate::Event::{self, Finish, Start};
use crate::limits;
use crate::read::DurationField;
use crate::read::calendars::PROJECT;
use crate::read::constraint::Side;
use crate::read::field::{Field, span};
use crate::read::xml::Element;
use crate::words::quoted;

pub(super) struct Settings {
    pub(super) start: DateTime,
    pub(super) status_date: Option<DateTime>,
    /// Constraints win over links.
    pub(super) honors_constraints: bool,
    /// The rest of a task that began out of sequence waits for its predecessors.
    pub(super) splits_in_progress: bool,
}

impl Settings {
    pub(super) fn read(project: Element<'_, '_>) -> Result<Self, String> {
        let start = project.field("StartDate").required_date_time()?;
        Ok(Self {
            start,
            status_date: project.field("StatusDate").date_time()?.filter(|&date| date > start),
            honors_constraints: project.field("HonorConstraints").is_true(),
            splits_in_progress: !project.field("SplitsInProgressTasks").is_false(),
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Open,
    Summary,
    Finished,
    Inactive,
    /// It stands for a task of another project.
    External,
}

pub(super) struct Row<'d, 'a> {
    pub(super) element: Element<'d, 'a>,
    pub(super) state: State,
    level: i64,
    pub(super) parent: Option<usize>,
    pub(super) is_manual: bool,
    pub(super) is_elapsed: bool,
    pub(super) duration: Option<i64>,
    pub(super) remaining: i64,
    pub(super) stored: Option<[DateTime; 2]>,
    pub(super) actual: [Option<DateTime>; 2],
    /// Where the work that is done ends.
    pub(super) stop: Option<DateTime>,
    pub(super) resume: Option<DateTime>,
    pub(super) constraint: Option<(Event, Side, DateTime)>,
    pub(super) is_late: bool,
    pub(super) deadline: Option<DateTime>,
    pub(super) leveling_delay: Lag,
    pub(super) predecessors: Vec<Predecessor<'d>>,
    /// The one that its lags count on.
    pub(super) own_calendar: usize,
    /// The one that its work counts on, which its resources narrow.
    pub(super) calendar: usize,
    pub(super) paused: i64,
}

pub(super) struct Predecessor<'d> {
    pub(super) uid: &'d str,
    pub(super) is_cross_project: bool,
    pub(super) events: [Event; 2],
    pub(super) lag: Lag,
}

#[derive(Clone, Copy)]
pub(super) struct Lag {
    /// Minutes, or else hundredths of the predecessor's duration.
    pub(super) amount: i64,
    pub(super) is_percent: bool,
    pub(super) is_elapsed: bool,
}

impl Lag {
    fn read(amount: Field<'_>, format: Field<'_>) -> Result<Self, String> {
        let is_percent = matches!(format.code()? % 32, 19 | 20);
        Ok(Self {
            amount: amount.times(if is_percent { 1.0 } else { 0.1 })?,
            is_percent,
            is_elapsed: is_elapsed(format)?,
        })
    }
}

/// By the unit that a time is shown in, which is 32 more if it is only an estimate. Each has an elapsed one after it.
fn is_elapsed(format: Field<'_>) -> Result<bool, String> {
    Ok(matches!(format.code()? % 32, 4 | 6 | 8 | 10 | 12 | 20))
}

/// A duration such as `PT7H30M0S`, in minutes.
pub(super) fn minutes(field: Field<'_>) -> Result<Option<i64>, String> {
    if field.is_empty() {
        return Ok(None);
    }
    let mut rest = field.text.strip_prefix("PT").ok_or_else(|| field.unreadable())?;
    let mut minutes = 0;
    for (letter, size) in [('H', 60.0), ('M', 1.0), ('S', 1.0 / 60.0)] {
        if let Some((text, after)) = rest.split_once(letter) {
            minutes += Field { text, ..field }.times(size).map_err(|_| field.unreadable())?;
            rest = after;
        }
    }
    if rest.is_empty() && (0..=limits::MINUTES).contains(&minutes) {
        Ok(Some(minutes))
    } else {
        Err(field.unreadable())
    }
}

impl<'d, 'a> Row<'d, 'a> {
    pub(super) fn read(
        element: Element<'d, 'a>,
        index: usize,
        durations: &mut Vec<DurationField<'a>>,
    ) -> Result<Self, String> {
        let field = |name| element.field(name);
        let mut read_duration = |name| {
            let found = minutes(field(name))?;
            let place = |minutes| DurationField {
                task: index,
                written: element.written(name),
                minutes,
                has_decimal_comma: false,
            };
            durations.extend(found.map(place));
            Ok::<_, String>(found)
        };
        let duration = read_duration("Duration")?;
        let remaining = read_duration("RemainingDuration")?;
        let is_manual = field("Manual").is_true();
        if is_manual {
            read_duration("ManualDuration")?;
        }
        let percent_done = field("PercentComplete").times(1.0)?.clamp(0, 100);
        let actual = [field("ActualStart").date_time()?, field("ActualFinish").date_time()?];
        // Some programs write 0 as the rest of a task that has not begun.
        let remaining = remaining.filter(|&minutes| minutes > 0 || actual[0].is_some());
        let constraint_type = field("ConstraintType");
        Ok(Self {
            element,
            state: match () {
                _ if field("Active").is_false() => State::Inactive,
                _ if field("ExternalTask").is_true() => State::External,
                _ if percent_done == 100 || actual[1].is_some() => State::Finished,
                _ => State::Open,
            },
            level: field("OutlineLevel").code()?,
            parent: None,
            is_manual,
            is_elapsed: is_elapsed(field("DurationFormat"))?,
            duration: duration.or(remaining),
            remaining: remaining.unwrap_or(duration.unwrap_or(0) * (100 - percent_done) / 100),
            stored: span([field("Start"), field("Finish")])?,
            actual,
            stop: field("Stop").date_time()?,
            resume: field("Resume").date_time()?,
            constraint: constraint(constraint_type, field("ConstraintDate"))?,
            is_late: constraint_type.text == "1",
            deadline: field("Deadline").date_time()?,
            leveling_delay: Lag::read(field("LevelingDelay"), field("LevelingDelayFormat"))?,
            predecessors: element.all("PredecessorLink").map(predecessor).collect::<Result<_, _>>()?,
            own_calendar: PROJECT,
            calendar: PROJECT,
            paused: 0,
        })
    }

    /// The minutes of it that are done.
    pub(super) fn done(&self) -> i64 {
        (self.duration.unwrap_or(0) - self.remaining).max(0)
    }

    /// When the work that is left starts and finishes, by the file.
    pub(super) fn stored_rest(&self) -> Option<[DateTime; 2]> {
        let [start, finish] = self.stored?;
        let resume = self.resume.filter(|_| self.has_started());
        Some([resume.map_or(start, |resume| resume.min(finish).max(start)), finish])
    }

    pub(super) fn has_started(&self) -> bool {
        match self.state {
            State::Open => self.actual[0].is_some() || self.done() > 0,
            State::Finished => true,
            State::Summary | State::Inactive | State::External => false,
        }
    }

    /// When an event happened, or else when the file expects it.
    pub(super) fn date(&self, event: Event) -> Option<DateTime> {
        self.actual[event as usize].or(self.stored.map(|dates| dates[event as usize]))
    }
}

fn constraint(kind: Field<'_>, date: Field<'_>) -> Result<Option<(Event, Side, DateTime)>, String> {
    let (event, side) = match kind.code()? {
        0 | 1 => return Ok(None),
        2 => (Start, Side::On),
        3 => (Finish, Side::On),
        4 => (Start, Side::NotBefore),
        5 => (Start, Side::NotAfter),
        6 => (Finish, Side::NotBefore),
        7 => (Finish, Side::NotAfter),
        _ => return Err(kind.unreadable()),
    };
    Ok(Some((event, side, date.required_date_time()?)))
}

fn predecessor<'d>(link: Element<'d, '_>) -> Result<Predecessor<'d>, String> {
    let events = match link.text("Type") {
        "0" => [Finish, Finish],
        "1" | "" => [Finish, Start],
        "2" => [Start, Finish],
        "3" => [Start, Start],
        text => return Err(Field { name: "a link's Type", text }.unreadable()),
    };
    let lag = Lag::read(link.field("LinkLag"), link.field("LagFormat"))?;
    Ok(Predecessor {
        uid: link.text("PredecessorUID"),
        is_cross_project: link.field("CrossProject").is_true(),
        events,
        lag,
    })
}

/// Each row's index, by its UID.
pub(super) fn indices<'d>(rows: &[Row<'d, '_>]) -> Result<HashMap<&'d str, usize>, String> {
    limits::check(rows.iter().map(|row| row.predecessors.len()).sum(), limits::LINKS, "links")?;
    let mut indices = HashMap::default();
    for (index, row) in rows.iter().enumerate() {
        let uid = row.element.text("UID");
        if indices.insert(uid, index).is_some() {
            return Err(format!("two tasks have the UID {}; export the schedule again", quoted(uid)));
        }
    }
    Ok(indices)
}

/// A row that deeper rows follow is their summary.
pub(super) fn outline(rows: &mut [Row<'_, '_>]) -> Result<(), String> {
    let mut above: Vec<usize> = Vec::new();
    for index in 0..rows.len() {
        // The other project's outline is not this one's.
        if rows[index].state == State::External {
            continue;
        }
        while above.pop_if(|&mut last| rows[last].level >= rows[index].level).is_some() {}
        if let Some(&parent) = above.last() {
            rows[index].parent = Some(parent);
            // A summary is active if any row under it is.
            if rows[parent].state != State::Inactive || rows[index].state != State::Inactive {
                rows[parent].state = State::Summary;
            }
        }
        above.push(index);
        limits::check(above.len(), limits::OUTLINE_LEVELS, "levels in its outline")?;
    }
    Ok(())
}
