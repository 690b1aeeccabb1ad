//! The price of any plan, straight from the definitions. It reads the problem by its public methods alone.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::job::JobOption;
use super::link::{Event, Link};
use super::plan::{Plan, Slot};
use super::problem::{Crews, Problem};
use crate::kernel::threads;
use crate::{Error, Number, Violation};

/// The jobs that one thread takes at a time.
const PART_JOBS: usize = 1 << 15;

/// What some jobs come to, before the price of the finish.
#[derive(Default)]
struct Part {
    cost: Number,
    finish: Number,
    violations: Vec<Violation>,
}

fn misplaced(job: usize) -> Violation {
    Violation::new(Some(job), "cannot be done when the plan says")
}

impl Problem {
    /// What it costs to shorten each job by the time given, with lateness and the price of the finish, worked out without
    /// the solver. For a job with options, give the number of its option from 1, or 0 for none.
    ///
    /// # Errors
    /// Each job that is shortened beyond its limit, or that misses its deadline. For this, one crew always works on the
    /// most urgent job that is ready, and unlimited crews start each job as early as they can. On calendars, each event
    /// counts to the nearest tick.
    pub fn cost_of(&self, decisions: &[Number]) -> Result<Number, Error> {
        Violation::unless_miscounted(decisions.len(), self.job_count())?;
        let lengths = self.lengths_with(decisions);
        let ends = match self.crews() {
            Crews::One => self.ends_in_turn(lengths),
            Crews::Unlimited => self.ends_side_by_side(&lengths),
        };
        self.cost_of_parts(vec![self.part((0..self.job_count()).map(|job| (job, &decisions[job], &ends[job])))])
    }

    /// What a plan costs, if its jobs can be done when it says.
    pub(super) fn audit(&self, plan: &Plan, threads: usize) -> Result<Number, Error> {
        Violation::unless_miscounted(plan.order().len(), self.job_count())?;
        if self.crews() == Crews::One {
            // The walk through the turns goes first, since it is the longest task.
            let firsts = (0..self.job_count()).step_by(PART_JOBS).map(Some);
            let check = |first: Option<usize>| match first {
                Some(first) => self.part_in_turn(plan, first..self.job_count().min(first + PART_JOBS)),
                None => Part { violations: self.overlaps(plan), ..Part::default() },
            };
            let threads = if self.job_count() > PART_JOBS { threads } else { 1 };
            return self.cost_of_parts(threads::map([None].into_iter().chain(firsts).collect(), threads, check));
        }
        let decisions = plan.decisions();
        let ends = self.ends_side_by_side(&self.lengths_with(&decisions));
        let is_misplaced = |(job, slot, _): &(usize, &Slot, _)| self.calendar(*job) == 0 && slot.end != ends[*job];
        let violations = plan.by_turn().filter(is_misplaced).map(|(job, ..)| misplaced(job)).collect();
        let priced = self.part(plan.order().iter().map(|&job| (job, &decisions[job], &ends[job])));
        self.cost_of_parts(vec![Part { violations, ..Part::default() }, priced])
    }

    /// Where the one worker would do two things at once, or an interrupted job is not done whole.
    fn overlaps(&self, plan: &Plan) -> Vec<Violation> {
        let (mut turns, mut violations) = (Turns::default(), Vec::new());
        for (job, slot, pauses) in plan.by_turn() {
            let is_whole = pauses.is_empty() || worked(slot, pauses) + &slot.shortened_by == *self.duration(job);
            violations.extend((!turns.admits(slot, pauses) || !is_whole).then(|| misplaced(job)));
        }
        violations.extend((!turns.works_until(None)).then(|| Violation::new(None, "two jobs overlap")));
        violations
    }

    /// Jobs are larger than slots, so it is the jobs that are read in order.
    fn part_in_turn(&self, plan: &Plan, jobs: Range<usize>) -> Part {
        let mut violations = Vec::new();
        let mut part = self.part(plan.by_job(jobs).map(|(job, slot)| {
            let is_ready = slot.start >= *self.release(job)
                && self.after(job).iter().all(|&earlier| plan.end(earlier) <= slot.start);
            let is_whole = worked(slot, &[]) + &slot.shortened_by == *self.duration(job) || plan.is_interrupted(job);
            violations.extend((!is_ready || !is_whole).then(|| misplaced(job)));
            (job, &slot.shortened_by, &slot.end)
        }));
        part.violations.append(&mut violations);
        part
    }

    fn cost_of_parts(&self, parts: Vec<Part>) -> Result<Number, Error> {
        let finish = parts.iter().map(|part| &part.finish).max().cloned().unwrap_or_default();
        let off_target = self
            .target_finish()
            .map(|target| (&finish - target) * if finish > *target { self.late_penalty() } else { self.early_bonus() });
        let charges = off_target.unwrap_or_default() + self.overhead_cost() * &finish;
        let cost = parts.iter().map(|part| &part.cost).sum::<Number>() + charges;
        Error::unless_broken(parts.into_iter().flat_map(|part| part.violations).collect(), || cost)
    }

    /// Takes each job with its decision and its end.
    #[inline]
    fn part<'a>(&self, jobs: impl Iterator<Item = (usize, &'a Number, &'a Number)>) -> Part {
        let mut violations = Vec::new();
        let mut finish = Number::ZERO;
        let mut lateness = Vec::new();
        let mut late = Vec::new();
        let cost = |(job, decision, end): (usize, &Number, &Number)| {
            match self.calendar(job) {
                0 if *end <= finish => {}
                0 => finish = end.clone(),
                _ => {
                    finish =
                        self.after_lag(end, &Link::new(job, Event::Finish, Event::Finish, 0), None).max(finish.clone())
                }
            }
            if let Some(deadline) = self.deadline(job).filter(|&deadline| end > deadline) {
                late.push(Violation::new(Some(job), format!("ends at {end}, after its deadline of {deadline}")));
            }
            if let Some((due, cost)) = self.due_date(job).zip(self.lateness_cost(job)).filter(|&(due, _)| end > due) {
                lateness.push((end - due) * cost);
            }
            let cost = (!decision.is_zero()).then(|| self.cost_of_decision(job, decision))?;
            cost.map_err(|fault| violations.push(Violation::new(Some(job), fault))).ok()
        };
        let bought: Number = jobs.filter_map(cost).sum();
        violations.append(&mut late);
        Part { cost: bought + lateness.into_iter().sum::<Number>(), finish, violations }
    }

    #[inline]
    fn cost_of_decision(&self, job: usize, decision: &Number) -> Result<Number, String> {
        if let count @ 1.. = self.options(job).len() {
            let option = self.option_numbered(job, decision).map(|option| option.extra_cost.clone());
            return option.ok_or_else(|| format!("takes option {decision}, but 0 to {count} is allowed"));
        }
        let price = self.cost_per_unit(job);
        let most = price.map_or(Number::ZERO, |_| self.duration(job) - self.min_duration(job));
        let cost = price.filter(|_| !decision.is_negative() && *decision <= most).map(|price| price * decision);
        cost.ok_or_else(|| format!("is shortened by {decision}, but 0 to {most} is allowed"))
    }

    fn option_numbered(&self, job: usize, number: &Number) -> Option<&JobOption> {
        self.options(job).get(usize::try_from(number.to_i64()?).ok()?.checked_sub(1)?)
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

    fn lengths_with(&self, decisions: &[Number]) -> Vec<Number> {
        let length = |(job, decision): (usize, &Number)| match self.options(job) {
            [] => (self.duration(job) - decision).max(Number::ZERO),
            _ => self.option_numbered(job, decision).map_or(self.duration(job), |option| &option.duration).clone(),
        };
        decisions.iter().enumerate().map(length).collect()
    }

    /// Each job that waits only for the first of its links, with the index of that.
    pub(super) fn first_links(&self, shortened_by: &[Number]) -> Vec<(usize, usize)> {
        let lengths = self.lengths_with(shortened_by);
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

#[inline]
fn worked(slot: &Slot, pauses: &[[Number; 2]]) -> Number {
    pauses.iter().fold(&slot.end - &slot.start, |worked, [from, until]| worked - (until - from))
}

/// Follows one worker through a plan's jobs, in the order that they start.
#[derive(Default)]
struct Turns<'a> {
    /// The worker is busy until then.
    clock: Option<&'a Number>,
    /// The pieces of interrupted jobs that are still to come.
    resumed: BinaryHeap<Reverse<[&'a Number; 2]>>,
}

impl<'a> Turns<'a> {
    /// Whether the job's pieces are in order, and overlap none before them.
    #[inline]
    fn admits(&mut self, slot: &'a Slot, pauses: &'a [[Number; 2]]) -> bool {
        let mut is_free = self.works_until(Some(&slot.start));
        let mut from = &slot.start;
        for [until, next] in pauses.iter().map(<[_; 2]>::each_ref).chain([[&slot.end; 2]]) {
            is_free &= from <= until && until <= next;
            match std::ptr::eq(from, &slot.start) {
                true => is_free &= self.works([from, until]),
                false => self.resumed.push(Reverse([from, until])),
            }
            from = next;
        }
        is_free
    }

    /// Does the resumed pieces that start before a time, or all of them. Tells whether none overlaps another.
    #[inline]
    fn works_until(&mut self, time: Option<&Number>) -> bool {
        let mut is_free = true;
        while let Some(&Reverse(piece)) = self.resumed.peek().filter(|next| time.is_none_or(|time| next.0[0] < time)) {
            self.resumed.pop();
            is_free &= self.works(piece);
        }
        is_free
    }

    #[inline]
    fn works(&mut self, [from, until]: [&'a Number; 2]) -> bool {
        from == until || self.clock.replace(until).is_none_or(|clock| clock <= from)
    }
}
