//! A schedule in the same terms for every format. The readers reduce progress and each scheduler's habits to these.
//!
//! Lengths of time are minutes of work on some calendar. A calendar or a task goes by its index.

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use crate::Calendar;

/// One project of a scheduler's file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Schedule {
    /// When the work that is left can begin. No open task starts earlier.
    pub start: DateTime,
    /// The project's comes first. Each is used and has working time in its week, and no two are alike.
    pub calendars: Vec<Calendar>,
    /// The file's, in its order, and then any junctions that the reader adds.
    pub tasks: Vec<Task>,
    /// How many of those are the file's.
    pub listed: usize,
    /// A deadline for every open task.
    pub must_finish_by: Option<DateTime>,
    /// When the file says that the project finishes.
    pub stored_finish: Option<DateTime>,
    /// Those whose number the file limits.
    pub resources: Vec<Resource>,
}

/// What a task is to the plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// Work that is left, or a milestone. It is a row of the plan.
    #[default]
    Open,
    /// It takes no time and is not shown, but passes on its links and dates, as a summary's finish does, or a task that
    /// was finished out of sequence.
    Junction,
    /// A junction that waits only for the first of its links, as a summary's start does. It has no dates.
    FirstOf,
    /// A junction that waits for the minute before each of its links and dates ends. If that is not worked, it starts
    /// when work goes on, as the finish of a task with those bounds is shown. It has no dates.
    Morning,
    /// A summary's own row. It has no links, and none comes from it.
    Summary,
    /// Finished, inactive or no work of its own. It has no links, and none comes from it.
    LeftOut,
}

/// A row of the file, or a junction.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Task {
    /// What people know it by.
    pub id: String,
    /// What it is called.
    pub name: String,
    /// What it is to the plan.
    pub role: Role,
    /// The summary that it stands under.
    pub parent: Option<usize>,
    /// That of its work.
    pub calendar: usize,
    /// The work that is left, which may be shortened.
    pub remaining: i64,
    /// What splits add to that.
    pub paused: i64,
    /// With those of the summaries above it.
    pub links: Vec<Link>,
    /// For its start and for its finish, with those of the summaries above it. They hold it back.
    pub not_before: [Option<DateTime>; 2],
    /// The same for its deadlines, which move nothing.
    pub not_after: [Option<DateTime>; 2],
    /// When the file says that the work left starts and finishes.
    pub stored: Option<[DateTime; 2]>,
    /// For the pass alone: those of its deadlines that it keeps even against its links. None is before `not_after`.
    pub mandatory: [Option<DateTime>; 2],
    /// For the pass alone: which of the dates that delay nothing else it is shown at.
    pub placement: Placement,
}

/// Where a task is shown. It changes nothing for any other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Placement {
    /// As soon as it can be. If it takes no time, that is the very moment that it waits for, even a day's end.
    #[default]
    Early,
    /// A milestone at the next moment of work.
    AtStart,
    /// A milestone at the end of the last minute of work, or at the next moment of work if it waits for longer.
    AtFinish,
    /// As late as it can be without delaying a successor or the finish, or breaking a deadline.
    Late,
}

/// One end of a task. As a number, it is the index into a pair of dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Event {
    /// Its first moment of work.
    Start,
    /// The end of its last minute of work.
    Finish,
}

/// The task's event `to` comes no earlier than `lag` after the event `from` of another.
///
/// A start is the next moment of work on its task's calendar, and a finish the end of its last minute of work, even if
/// the task takes no time. A lag of more than 0 ends like a finish, and one of less than 0 like a start.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Link {
    /// The predecessor.
    pub task: usize,
    /// The predecessor's event.
    pub from: Event,
    /// The event that waits.
    pub to: Event,
    /// In minutes of work.
    pub lag: i64,
    /// That of the lag.
    pub calendar: usize,
}

/// People or machines of one kind.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Resource {
    /// What it is called.
    pub name: String,
    /// In hundredths of a person or machine.
    pub limit: i64,
    /// Each open task that needs it, and how much.
    pub uses: Vec<(usize, i64)>,
}

impl Task {
    /// Whether it takes no time.
    pub fn is_instant(&self) -> bool {
        self.remaining + self.paused == 0
    }
}

impl Schedule {
    /// Takes a task out of the plan, with its links both ways and its use of resources.
    pub fn leave_out(&mut self, task: usize) {
        self.tasks[task].role = Role::LeftOut;
        self.tasks[task].links.clear();
        for other in &mut self.tasks {
            other.links.retain(|link| link.task != task);
        }
        for resource in &mut self.resources {
            resource.uses.retain(|&(user, _)| user != task);
        }
    }
}
