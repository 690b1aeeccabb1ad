//! The pass beside a twin that walks the clock minute by minute, and knows only the comments of the model.

use jiff::ToSpan;
use jiff::civil::{DateTime, date};
use leastcost_schedule::Event::{self, Finish, Start};
use leastcost_schedule::{Calendar, Link, Placement, Role, Schedule, Shifts, Task};
use proptest::collection::{btree_map, vec};
use proptest::option::weighted;
use proptest::prelude::*;

const ORIGIN: DateTime = date(2027, 1, 1).at(0, 0, 0, 0);
const DAYS: i64 = 300;

fn minute(time: DateTime) -> usize {
    time.duration_since(ORIGIN).as_mins() as usize
}

/// Whether each minute from `ORIGIN` on is worked.
struct Clock(Vec<bool>);

impl Clock {
    fn new(calendar: &Calendar) -> Self {
        let mut worked = vec![false; 1440 * DAYS as usize];
        for (day, minutes) in (0..DAYS).zip(worked.chunks_mut(1440)) {
            for &[from, until] in calendar.shifts_on(ORIGIN.date() + day.days()) {
                minutes[from as usize..until as usize].fill(true);
            }
        }
        Self(worked)
    }

    fn next_start(&self, at: usize) -> usize {
        (at..).find(|&at| self.0[at]).unwrap()
    }

    fn last_finish(&self, at: usize) -> usize {
        (0..=at).rfind(|&at| self.0[at - 1]).unwrap()
    }

    fn walk(&self, at: usize, work: i64) -> usize {
        (0..work.abs()).fold(at, |at, _| if work > 0 { self.next_start(at) + 1 } else { self.last_finish(at) - 1 })
    }
}

/// Each task's two events. Links must come from earlier tasks.
fn twin(schedule: &Schedule, clocks: &[Clock]) -> Vec<[usize; 2]> {
    let mut events: Vec<[usize; 2]> = Vec::new();
    for task in &schedule.tasks {
        let clock = &clocks[task.calendar];
        let length = task.remaining + task.paused;
        let start_for = |event, at| clock.next_start(if event == Start { at } else { clock.walk(at, -length) });
        let links = task.links.iter().map(|link| {
            start_for(link.to, clocks[link.calendar].walk(events[link.task][link.from as usize], link.lag))
        });
        let linked = if task.role == Role::FirstOf { links.min() } else { links.max() };
        let dated =
            [Start, Finish].map(|event| task.not_before[event as usize].map(|date| start_for(event, minute(date))));
        let start =
            dated.into_iter().chain([linked]).flatten().fold(start_for(Start, minute(schedule.start)), usize::max);
        events.push([start, clock.last_finish(clock.walk(start, length))]);
    }
    events
}

fn shifts() -> impl Strategy<Value = Shifts> {
    let choices =
        [vec![], vec![[480, 720], [780, 1020]], vec![[0, 1440]], vec![[0, 121], [1320, 1440]], vec![[601, 660]]];
    proptest::sample::select(choices.to_vec())
}

fn calendar() -> impl Strategy<Value = Calendar> {
    let days = (50..90_i64).prop_map(|day| ORIGIN.date() + day.days());
    (proptest::array::uniform7(shifts()), btree_map(days, shifts(), 0..12))
        .prop_map(|(week, exceptions)| Calendar { week, exceptions, is_elapsed: false })
        .prop_filter("enough work", |calendar| {
            calendar.week.iter().flatten().map(|[from, until]| until - from).sum::<i64>() > 900
        })
}

fn time() -> impl Strategy<Value = DateTime> {
    (60 * 24..80 * 24_i64, prop_oneof![Just(0), 0..60_i64])
        .prop_map(|(hour, minute)| ORIGIN + (60 * hour + minute).minutes())
}

fn task() -> impl Strategy<Value = Task> {
    let event = || proptest::sample::select(vec![Event::Start, Event::Finish]);
    let work = || prop_oneof![Just(0), Just(240), Just(480), 0..700_i64];
    let link = (0..99_usize, event(), event(), work(), -1..=1_i64, 0..3_usize)
        .prop_map(|(task, from, to, lag, sign, calendar)| Link { task, from, to, lag: lag * sign, calendar });
    let role = prop_oneof![6 => Just(Role::Open), 1 => Just(Role::Junction), 1 => Just(Role::FirstOf)];
    let not_before = proptest::array::uniform2(weighted(0.2, time()));
    (role, 0..3_usize, work(), 0..2_i64, vec(link, 0..3), not_before).prop_map(
        |(role, calendar, work, pauses, links, not_before)| {
            let [remaining, paused] = if role == Role::Open { [work, 30 * pauses] } else { [0, 0] };
            Task { role, calendar, remaining, paused, links, not_before, ..Task::default() }
        },
    )
}

fn schedule() -> impl Strategy<Value = Schedule> {
    (time(), vec(calendar(), 3), vec(task(), 1..9)).prop_map(|(start, calendars, mut tasks)| {
        tasks[0].links.clear();
        for (index, task) in tasks.iter_mut().enumerate() {
            task.links.iter_mut().for_each(|link| link.task %= index);
        }
        let listed = tasks.len();
        Schedule { start, calendars, tasks, listed, must_finish_by: None, stored_finish: None, resources: Vec::new() }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_pass_gives_the_twins_dates(schedule in schedule()) {
        let clocks: Vec<_> = schedule.calendars.iter().map(Clock::new).collect();
        for ((task, dates), events) in schedule.tasks.iter().zip(schedule.dates(&[])).zip(twin(&schedule, &clocks)) {
            prop_assert_eq!(dates.is_none(), task.role == Role::FirstOf);
            let Some([start, finish]) = dates.map(|dates| dates.map(minute)) else { continue };
            let clock = &clocks[task.calendar];
            prop_assert_eq!([clock.next_start(start), clock.last_finish(finish)], events);
            prop_assert!(start == events[0] || start == finish);
        }
    }

    #[test]
    fn late_tasks_delay_no_other(mut schedule in schedule(), is_late in vec(any::<bool>(), 9)) {
        let early = schedule.dates(&[]);
        for (task, &is_late) in schedule.tasks.iter_mut().zip(&is_late) {
            if is_late && task.role == Role::Open {
                task.placement = Placement::Late;
            }
        }
        // Held at the dates that they are shown at, they must leave every task where it is shown.
        let late = schedule.dates(&[]);
        for (task, dates) in schedule.tasks.iter_mut().zip(&late) {
            if task.placement == Placement::Late {
                task.not_before[0] = dates.map(|[start, _]| start);
            }
        }
        let clocks: Vec<_> = schedule.calendars.iter().map(Clock::new).collect();
        for (index, [start, _]) in twin(&schedule, &clocks).into_iter().enumerate() {
            let task = &schedule.tasks[index];
            if task.role == Role::Open {
                let starts = [&early, &late].map(|dates| minute(dates[index].unwrap()[0]));
                let [early, late] = starts.map(|start| clocks[task.calendar].next_start(start));
                prop_assert_eq!(start, late);
                prop_assert!(late == early || late > early && is_late[index]);
            }
        }
    }
}
