//! The days on which a plan needs more of a resource than there is.

use std::collections::BTreeMap;

use jiff::civil::{Date, DateTime};

use crate::moment::{DAY, Moment, date_of, moment};
use crate::timeline::Timeline;
use crate::{Resource, Role, Schedule};

/// Tasks whose calendars have not met in this many days are taken never to work at once.
const MOST_DAYS_SEARCHED: usize = 366;

/// How much of a resource the tasks under way need, by their calendar.
type Loads = BTreeMap<usize, i64>;

impl Schedule {
    /// Each resource that is over its limit at these [`dates`](Self::dates), with the first and last day of each run of
    /// such days. The project's days off do not end a run.
    pub fn overloads(&self, dates: &[Option<[DateTime; 2]>]) -> Vec<(usize, Vec<[Date; 2]>)> {
        let timeline = Timeline::new(&self.calendars[0]);
        let runs = |resource| {
            let mut runs = self.overloaded_days(resource, dates);
            runs.dedup_by(|next, last| {
                let goes_on = timeline.work(next[0] * DAY) <= timeline.work((last[1] + 1) * DAY);
                if goes_on {
                    last[1] = next[1];
                }
                goes_on
            });
            runs.into_iter().map(|run| run.map(date_of)).collect::<Vec<_>>()
        };
        self.resources.iter().map(runs).enumerate().filter(|(_, runs)| !runs.is_empty()).collect()
    }

    /// The first and last such day of each span in which the same tasks are under way.
    fn overloaded_days(&self, resource: &Resource, dates: &[Option<[DateTime; 2]>]) -> Vec<[i64; 2]> {
        let mut changes = Vec::new();
        for &(index, units) in &resource.uses {
            let task = &self.tasks[index];
            if let (Role::Open, Some(&Some([start, finish]))) = (task.role, dates.get(index)) {
                changes.extend([(moment(start), task.calendar, units), (moment(finish), task.calendar, -units)]);
            }
        }
        changes.sort_unstable();
        let mut loads = Loads::new();
        let mut runs = Vec::new();
        for &[(from, calendar, change), (until, ..)] in changes.array_windows() {
            *loads.entry(calendar).or_default() += change;
            loads.retain(|_, load| *load != 0);
            if from == until || loads.values().sum::<i64>() <= resource.limit {
                continue;
            }
            let days = from.div_euclid(DAY)..=(until - 1).div_euclid(DAY);
            let is_over = |&day: &i64| self.peak(&loads, day, [from, until]) > resource.limit;
            let first = days.clone().take(MOST_DAYS_SEARCHED).find(is_over);
            let last = days.rev().take(MOST_DAYS_SEARCHED).find(is_over);
            runs.extend(first.or(last).zip(last.or(first)).map(<[i64; 2]>::from));
        }
        runs
    }

    /// The most that is needed at once in the part of a day that lies between two moments.
    fn peak(&self, loads: &Loads, day: i64, [from, until]: [Moment; 2]) -> i64 {
        let mut changes = Vec::new();
        for (&calendar, &load) in loads {
            for shift in self.calendars[calendar].shifts_on(date_of(day)) {
                let [start, end] = shift.map(|minute| (day * DAY + minute).clamp(from, until));
                changes.extend([(start, load), (end, -load)]);
            }
        }
        changes.sort_unstable();
        let mut load = 0;
        let mut peak = 0;
        for (_, change) in changes {
            load += change;
            peak = peak.max(load);
        }
        peak
    }
}
