//! Compares the pass with the dates that the file stores.

use jiff::civil::DateTime;

use crate::moment::moment;
use crate::order::order;
use crate::timeline::Timeline;
use crate::{Role, Schedule};

/// How the file's links and calendars disagree with the finish that it stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    /// Where the difference begins. If no task has stored dates, it is the last to finish.
    pub task: usize,
    /// That task's finish by the pass.
    pub own: DateTime,
    /// Its finish in the file, or the project's if it has none.
    pub stored: DateTime,
    /// The project's finish by the pass, and in the file.
    pub finishes: [DateTime; 2],
}

impl Schedule {
    /// How the finish differs from the stored one with nothing shortened, if that is by more than a working day.
    pub fn difference(&self) -> Option<Difference> {
        let dates = self.dates(&[]);
        let open = || (0..self.tasks.len()).filter(|&task| self.tasks[task].role == Role::Open);
        let own = |task: usize| dates[task].map(|[_, finish]| finish);
        let stored = |task: usize| self.tasks[task].stored.map(|[_, finish]| finish);
        let own_last = open().max_by_key(|&task| own(task))?;
        let stored_last = open().max_by_key(|&task| stored(task))?;
        // The project's own field may count what is left out, so it serves only if the last task has no dates.
        let stored_finish = match stored(own_last) {
            Some(_) => stored(stored_last)?,
            None => self.stored_finish.max(stored(stored_last))?,
        };
        let finishes = [own(own_last)?, stored_finish];

        let timeline = Timeline::new(&self.calendars[0]);
        let work = |date: DateTime| timeline.work(moment(date));
        let excess = work(finishes[0]) - work(finishes[1]);
        if excess.abs() <= self.calendars[0].day_minutes() {
            return None;
        }
        let last = if excess < 0 && stored(stored_last) == Some(stored_finish) { stored_last } else { own_last };
        let task = self.cause(last, |task| Some((work(own(task)?) - work(stored(task)?)) * excess.signum()));
        Some(Difference { task, own: own(task)?, stored: stored(task).unwrap_or(stored_finish), finishes })
    }

    /// Follows a task's error back for as long as a predecessor's accounts for at least half of it.
    fn cause(&self, last: usize, error: impl Fn(usize) -> Option<i64>) -> usize {
        // Each task's error, and where that began.
        let mut traced: Vec<Option<(i64, usize)>> = vec![None; self.tasks.len()];
        for index in order(&self.tasks).tasks {
            let task = &self.tasks[index];
            let inherited = task.links.iter().filter_map(|link| traced[link.task]).max_by_key(|&(error, _)| error);
            traced[index] = match error(index).filter(|_| task.role == Role::Open) {
                None => inherited,
                Some(..=0) => None,
                Some(own) => Some((own, inherited.filter(|&(error, _)| 2 * error >= own).map_or(index, |from| from.1))),
            };
        }
        traced[last].map_or(last, |(_, cause)| cause)
    }
}
