//! The jobs as events in whole ticks of work, and the passes along their links.
//!
//! Jobs go by their place in the topological order. The one at place `p` starts at event `2p` and finishes at `2p + 1`.
//! A last job of no length, on the project's calendar, stands for the finish.

use std::ops::Range;

use super::crossing::Crossing;
use crate::Number;
use crate::deadlines::problem::Problem;
use crate::deadlines::{Calendar, Event, Link};

/// Later than any event.
pub(super) const NEVER: i64 = 1 << 61;

/// The count of work at each event.
pub(super) type Times = Vec<i64>;

pub(super) struct Task {
    pub(super) calendar: usize,
    pub(super) least: i64,
    pub(super) full: i64,
    pub(super) release: i64,
    pub(super) deadline: i64,
    pub(super) is_first_of: bool,
    is_morning: bool,
    /// Its links among all.
    links: Range<usize>,
}

/// One event holds another back.
#[derive(Clone, Copy)]
pub(super) struct Edge<'a> {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) delay: Delay<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Delay<'a> {
    Plain(i64),
    Across(Crossing<'a>),
}

impl Delay<'_> {
    #[inline]
    pub(super) fn earliest(&self, time: i64) -> i64 {
        match self {
            Self::Plain(lag) => time + lag,
            Self::Across(crossing) => crossing.earliest(time),
        }
    }

    fn latest(&self, time: i64) -> i64 {
        match self {
            _ if time == NEVER => NEVER,
            Self::Plain(lag) => time - lag,
            Self::Across(crossing) => crossing.latest(time),
        }
    }
}

pub(super) struct Network<'a> {
    pub(super) problem: &'a Problem,
    pub(super) tasks: Vec<Task>,
    pub(super) links: Vec<Edge<'a>>,
}

impl<'a> Network<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let mut network = Self { problem, tasks: Vec::new(), links: Vec::new() };
        let mut places = vec![0; problem.jobs.len()];
        for (place, &index) in problem.order.iter().enumerate() {
            places[index] = place;
            let job = &problem.jobs[index];
            let plain = job.after.iter().map(|&earlier| Link::new(earlier, Event::Finish, Event::Start, 0));
            let links = plain.chain(job.links.iter().cloned()).map(|link| Link { job: places[link.job], ..link });
            let ticks = |time| network.ticks(job.calendar as usize, time);
            let task = Task {
                calendar: job.calendar as usize,
                least: ticks(problem.least(index)),
                full: ticks(&job.duration),
                release: ticks(&job.release),
                deadline: job.deadline.as_ref().map_or(NEVER, ticks),
                is_first_of: job.is_first_of,
                is_morning: job.is_morning,
                links: 0..0,
            };
            network.add(task, links);
        }
        let mut is_last = vec![true; places.len()];
        for link in network.links.iter().filter(|link| link.from % 2 == 1 && !network.tasks[link.to / 2].is_first_of) {
            is_last[link.from / 2] &= !matches!(link.delay, Delay::Plain(0..));
        }
        let last = (0..places.len()).filter(|&place| is_last[place]);
        let finish = Task {
            calendar: 0,
            least: 0,
            full: 0,
            release: 0,
            deadline: NEVER,
            is_first_of: false,
            is_morning: false,
            links: 0..0,
        };
        network.add(finish, last.map(|place| Link::new(place, Event::Finish, Event::Start, 0)));
        network
    }

    /// The links name the earlier jobs by their places.
    fn add(&mut self, task: Task, links: impl Iterator<Item = Link>) {
        let first = self.links.len();
        for link in links {
            let (earlier, lag) = (self.tasks[link.job].calendar, self.ticks(link.calendar, &link.lag));
            let calendars = [earlier, if lag == 0 { earlier } else { link.calendar }, task.calendar];
            let delay = match calendars == [earlier; 3] && !task.is_morning {
                true => Delay::Plain(lag),
                false => {
                    let calendars = calendars.map(|index| &self.problem.calendars[index]);
                    Delay::Across(Crossing { from: link.from, calendars, lag, is_morning: task.is_morning })
                }
            };
            let to = 2 * self.tasks.len() + link.to as usize;
            self.links.push(Edge { from: 2 * link.job + link.from as usize, to, delay });
        }
        self.tasks.push(Task { links: first..self.links.len(), ..task });
    }

    pub(super) fn ticks(&self, calendar: usize, time: &Number) -> i64 {
        self.problem.calendars[calendar].ticks(time).expect("the builder has checked every time")
    }

    /// The time in some ticks of the project's calendar.
    pub(super) fn time(&self, ticks: i64) -> Number {
        self.problem.calendars[0].time(ticks)
    }

    /// The event at which the last job ends.
    pub(super) fn finish(&self) -> usize {
        2 * self.tasks.len() - 1
    }

    pub(super) fn calendar(&self, place: usize) -> &Calendar {
        &self.problem.calendars[self.tasks[place].calendar]
    }

    /// The time on the project's calendar at which an event has this count of work.
    pub(super) fn project_time(&self, event: usize, work: i64) -> Number {
        let own = self.calendar(event / 2);
        let moment = if event.is_multiple_of(2) { own.start_of(work) } else { own.end_of(work) };
        self.time(if work < 0 { work } else { self.problem.calendars[0].work_before(moment) })
    }

    pub(super) fn links_of(&self, place: usize) -> &[Edge<'a>] {
        &self.links[self.tasks[place].links.clone()]
    }

    /// Every link, and the two edges that keep each job's length within its range.
    pub(super) fn edges(&self) -> impl Iterator<Item = Edge<'a>> {
        let lengths = self.tasks.iter().zip((0..).step_by(2)).flat_map(|(task, start)| {
            let shortest = Edge { from: start, to: start + 1, delay: Delay::Plain(task.least) };
            [shortest, Edge { from: start + 1, to: start, delay: Delay::Plain(-task.full) }]
        });
        self.links.iter().copied().chain(lengths)
    }

    /// The earliest start and finish that a job's release and links allow, whatever its length.
    pub(super) fn bounds(&self, place: usize, times: &[i64]) -> [i64; 2] {
        let task = &self.tasks[place];
        let asked = self.links_of(place).iter().map(|link| (link.to % 2, link.delay.earliest(times[link.from])));
        if task.is_first_of {
            return [asked.map(|(_, time)| time).min().unwrap_or(0).max(task.release), 0];
        }
        let mut bounds = [task.release, 0];
        asked.for_each(|(event, time)| bounds[event] = bounds[event].max(time));
        bounds
    }

    /// A forward pass, in which `place` puts each job somewhere from its bounds on.
    pub(super) fn forward(&self, mut place: impl FnMut(usize, [i64; 2]) -> [i64; 2]) -> Times {
        let mut times = Vec::with_capacity(2 * self.tasks.len());
        for own in 0..self.tasks.len() {
            let span = place(own, self.bounds(own, &times));
            times.extend(span);
        }
        times
    }

    /// The earliest events, if each job's length is in this range.
    pub(super) fn earliest(&self, lengths: impl Fn(usize) -> [i64; 2]) -> Times {
        self.forward(|place, [start, finish]| {
            let [least, most] = lengths(place);
            [start.max(finish - most), finish.max(start + least)]
        })
    }

    /// The latest events that are no later than `times`, if each job's length is in this range.
    pub(super) fn latest(&self, mut times: Times, lengths: impl Fn(usize) -> [i64; 2]) -> Times {
        for place in (0..self.tasks.len()).rev() {
            let ([least, most], start, finish) = (lengths(place), times[2 * place], times[2 * place + 1]);
            times[2 * place] = start.min(Delay::Plain(least).latest(finish));
            times[2 * place + 1] = finish.min(Delay::Plain(-most).latest(start));
            for link in self.links_of(place) {
                if times[link.from] == NEVER || link.delay.earliest(times[link.from]) > times[link.to] {
                    times[link.from] = times[link.from].min(link.delay.latest(times[link.to]));
                }
            }
        }
        times
    }

    /// The deadlines alone, with one for the finish.
    pub(super) fn deadlines(&self, finish: i64) -> Times {
        let mut times: Times = self.tasks.iter().flat_map(|task| [NEVER, task.deadline]).collect();
        times[self.finish()] = finish;
        times
    }

    pub(super) fn any_length(&self, place: usize) -> [i64; 2] {
        [self.tasks[place].least, self.tasks[place].full]
    }

    pub(super) fn full_length(&self, place: usize) -> [i64; 2] {
        [self.tasks[place].full; 2]
    }
}

pub(super) fn length(times: &[i64], place: usize) -> i64 {
    times[2 * place + 1] - times[2 * place]
}
