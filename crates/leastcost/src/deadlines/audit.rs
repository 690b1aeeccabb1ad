//! The price of any plan, straight from the definitions. It reads the problem by its public methods alone.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::link::{Event, Link};
use super::problem::{Crews, Problem};
use crate::{Number, Violation};

impl Problem {
    /// What it costs to shorten each job by the time given, with the price of the finish, worked out without the solver.
    ///
    /// # Errors
    /// Each job that is shortened beyond its limit, or that ends late. For this, one crew always works on the most
    /// urgent job that is ready, and unlimited crews start each job as early as they can. On calendars, each event
    /// counts to the nearest tick.
    pub fn cost_of(&self, shortened_by: &[Number]) -> Result<Number, Vec<Violation>> {
        Violation::unless_miscounted(shortened_by.len(), self.job_count())?;
        let mut violations = Vec::new();
        for (index, bought) in shortened_by.iter().enumerate() {
            let most =
                self.cost_per_unit(index).map_or(Number::ZERO, |_| self.duration(index) - self.min_duration(index));
            if bought.is_negative() || *bought > most {
                violations
                    .push(Violation::new(Some(index), format!("is shortened by {bought}, but 0 to {most} is allowed")));
            }
        }

        let lengths = self.lengths(shortened_by);
        let ends = match self.crews() {
            Crews::One => self.ends_in_turn(lengths),
            Crews::Unlimited => self.ends_side_by_side(&lengths),
        };
        let on_project = |(job, end)| self.after_lag(end, &Link::new(job, Event::Finish, Event::Finish, 0), None);
        let finish = ends.iter().enumerate().map(on_project).max().unwrap_or_default();
        for (index, end) in ends.into_iter().enumerate() {
            if let Some(deadline) = self.deadline(index).filter(|&deadline| end > *deadline) {
                violations
                    .push(Violation::new(Some(index), format!("ends at {end}, after its deadline of {deadline}")));
            }
        }

        let costs = shortened_by.iter().enumerate().filter_map(|(job, bought)| Some(self.cost_per_unit(job)? * bought));
        let off_target = self
            .target_finish()
            .map(|target| (&finish - target) * if finish > *target { self.late_penalty() } else { self.early_bonus() });
        let costs = costs.chain(off_target).chain([self.overhead_cost() * &finish]);
        if violations.is_empty() { Ok(costs.sum()) } else { Err(violations) }
    }

    /// When each job ends, in the work of its own calendar.
    fn ends_side_by_side(&self, lengths: &[Number]) -> Vec<Number> {
        let mut ends = vec![Number::ZERO; lengths.len()];
        for &job in self.topological_order() {
            let asked = self.ends_asked(job, lengths, &ends);
            let by_links = if self.is_first_of(job) { asked.min() } else { asked.max() };
            ends[job] = by_links.into_iter().fold(self.release(job) + &lengths[job], Ord::max);
        }
        ends
    }

    /// The end that each of a job's links asks of it, with those that it comes after first.
    fn ends_asked(&self, job: usize, lengths: &[Number], ends: &[Number]) -> impl Iterator<Item = Number> {
        let until_end = |job: usize, event| if event == Event::Start { lengths[job].clone() } else { Number::ZERO };
        let plain = self.after(job).iter().map(|&earlier| Link::new(earlier, Event::Finish, Event::Start, 0));
        plain.chain(self.links(job).iter().cloned()).map(move |link| {
            let event = &ends[link.job] - until_end(link.job, link.from);
            self.after_lag(&event, &link, Some(job)) + until_end(job, link.to)
        })
    }

    /// The work on the `later` job's calendar, or else the project's, by the end of a link's lag, if its earlier event is at this time.
    fn after_lag(&self, event: &Number, link: &Link, later: Option<usize>) -> Number {
        let (is_morning, later) = later.map_or((false, 0), |job| (self.is_morning(job), self.calendar(job)));
        let calendars = self.calendars();
        let Some(of_lag) = calendars.get(link.calendar) else { return event + &link.lag };
        let earlier = &calendars[self.calendar(link.job)];
        let ticks = |time: &Number, tick| time.checked_div(tick).and_then(|ticks| ticks.round(0).to_i64()).unwrap_or(0);
        let [work, lag] = [ticks(event, earlier.tick()), ticks(&link.lag, of_lag.tick())];
        let moment = if link.from == Event::Start { earlier.start_of(work) } else { earlier.end_of(work) };
        let moment = match (lag, of_lag.work_before(moment) + lag) {
            (0, _) => moment,
            (_, ..0) => 0,
            (1.., work) => of_lag.end_of(work),
            (_, work) if is_morning && link.from == Event::Finish => of_lag.end_of(work),
            (_, work) => of_lag.start_of(work),
        };
        let later = &calendars[later];
        Number::from(if is_morning { later.work_before_break(moment) } else { later.work_before(moment) })
            * later.tick()
    }

    fn lengths(&self, shortened_by: &[Number]) -> Vec<Number> {
        shortened_by.iter().enumerate().map(|(job, cut)| (self.duration(job) - cut).max(Number::ZERO)).collect()
    }

    /// Each job that waits only for the first of its links, with the index of that.
    pub(super) fn first_links(&self, shortened_by: &[Number]) -> Vec<(usize, usize)> {
        let lengths = self.lengths(shortened_by);
        let ends = self.ends_side_by_side(&lengths);
        let first = |job: usize| Some((job, self.ends_asked(job, &lengths, &ends).zip(0..).min()?.1));
        (0..self.job_count()).filter(|&job| self.is_first_of(job)).filter_map(first).collect()
    }

    /// A job is as urgent as any that waits for it. If this order misses a deadline, so does every other.
    fn ends_in_turn(&self, mut left: Vec<Number>) -> Vec<Number> {
        let jobs = self.job_count();
        let mut urgency: Vec<_> = (0..jobs).map(|job| self.deadline(job).map(Reverse)).collect();
        let mut followers = vec![Vec::new(); jobs];
        for &index in self.topological_order().iter().rev() {
            for &earlier in self.after(index) {
                urgency[earlier] = urgency[earlier].max(urgency[index]);
                followers[earlier].push(index);
            }
        }

        let mut awaited: Vec<_> = (0..jobs).map(|job| self.after(job).len()).collect();
        let arrival = |index: usize| Reverse((self.release(index), index));
        let mut coming: BinaryHeap<_> = (0..jobs).filter(|&index| awaited[index] == 0).map(arrival).collect();
        let (mut ready, mut clock, mut ends) = (BinaryHeap::new(), Number::ZERO, vec![Number::ZERO; jobs]);
        loop {
            while let Some(&Reverse((_, index))) = coming.peek().filter(|next| *next.0.0 <= clock) {
                coming.pop();
                ready.push((urgency[index], Reverse(index)));
            }
            let next_release = coming.peek().map(|next| next.0.0);
            let Some(&(_, Reverse(index))) = ready.peek() else {
                let Some(release) = next_release else { return ends };
                clock = release.clone();
                continue;
            };
            clock += &left[index];
            if let Some(release) = next_release.filter(|&release| *release < clock) {
                (left[index], clock) = (&clock - release, release.clone());
                continue;
            }
            ready.pop();
            ends[index] = clock.clone();
            for &later in &followers[index] {
                awaited[later] -= 1;
                coming.extend((awaited[later] == 0).then(|| arrival(later)));
            }
        }
    }
}
