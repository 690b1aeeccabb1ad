//! A schedule as a Gantt chart.

use jiff::civil::Date;
use leastcost::Number;
use leastcost::deadlines::Event::{self, Finish, Start};
use leastcost_table::diagnostics::words::{amount, count, money};

use super::planned::Planned;
use super::reason::Stretch;
use super::worker;
use crate::planner::chart::{Axis, Chart, Form, Ink, Lane, Layer, Mark, Panel, Symbol, Upright, largest, runs};

/// Up to this many jobs get a lane each. More share half as many lanes.
const MOST_LANES: usize = 40;
/// The most pieces of a job, and the most bottlenecks, that are drawn apart.
const MOST_PIECES: usize = 20;
const MOST_BOTTLENECKS: usize = 40;
const MOST_LINKS: usize = 120;
/// A deadline is drawn up to this many times the length of the plan, so that the jobs stay readable.
const REACH: f64 = 2.0;

#[derive(Default)]
struct Gantt {
    lanes: Vec<Lane>,
    work: Vec<Mark>,
    critical: Vec<Mark>,
    bought: Vec<Mark>,
    releases: Vec<Mark>,
    /// Each with its time.
    deadlines: Vec<(f64, Mark)>,
    links: Vec<Mark>,
    notes: Vec<String>,
}

/// An axis of times at which work starts, or else finishes.
pub(super) fn axis(planned: &Planned, is_finish: bool) -> Axis<'_> {
    let Some(calendar) = &planned.worker.settings.calendar else {
        return Axis::numbers(if is_finish { "Finish" } else { "Time" });
    };
    Axis::named(if is_finish { "Last working day" } else { "Start of the working day" }, move |time| {
        let time = Number::from(time as i64);
        (if is_finish { calendar.date_until(&time) } else { calendar.date_from(&time) }).map(|date| date.to_string())
    })
}

/// That of a project also shows the finish, before and after.
pub(super) fn gantt(planned: &Planned, is_project: bool) -> Chart<'_> {
    let (plan, order, mut gantt) = (&planned.plan, planned.order(), Gantt::default());
    let (least_slack, all) = (planned.critical().map(|(slack, _)| slack), count(order.len(), "job"));
    if order.len() <= MOST_LANES || least_slack.is_some() {
        let urgency = |job| (plan.extra_cost(job).to_f64(), plan.slack(job).map(|slack| -slack.to_f64()));
        let mut places = largest(order.len(), MOST_LANES, |place| urgency(order[place]));
        places.sort_unstable();
        let jobs: Vec<_> = places.into_iter().map(|place| order[place]).collect();
        jobs.iter().for_each(|&job| gantt.add_job(planned, job, least_slack.as_ref()));
        gantt.add_links(planned, &jobs);
        let cut = format!("These are the {MOST_LANES} of {all} that cost most, and then have the least slack.");
        gantt.notes.extend((order.len() > MOST_LANES).then_some(cut));
    } else {
        runs(order.len(), MOST_LANES / 2).for_each(|run| gantt.add_run(planned, run.start, &order[run]));
        gantt.notes.push(format!(
            "The {all} are merged in the order that they start. A lane has the deadline of its job that ends last."
        ));
    }
    // With unlimited crews, the critical jobs say more than the one bottleneck.
    let bands = if is_project { Vec::new() } else { bottlenecks(planned, &mut gantt.notes) };
    let end = order.iter().map(|&job| plan.end(job).to_f64()).fold(0.0, f64::max);
    let far = gantt.deadlines.extract_if(.., |(time, _)| end > 0.0 && *time > end * REACH).count();
    gantt.notes.extend((far > 0).then(|| format!("Not drawn: {} far beyond the plan's end.", count(far, "deadline"))));
    let height = gantt.lanes.len() as f64;
    let upright = |name: &str, ink, finish: &worker::Finish| {
        let line = Form::Line(vec![[finish.time.to_f64(), 0.0], [finish.time.to_f64(), height]]);
        Layer::new(name, ink, is_project.then(|| line.tip(format!("{name}: {finish}"))))
    };
    let layers = vec![
        Layer::new("Bottleneck", Ink::Alert, bands),
        Layer::new("Link", Ink::Given, gantt.links),
        upright("Finish with nothing shortened", Ink::Limit, &planned.worker.finishes()[0]),
        upright("Finish", Ink::Plan, &planned.finish()),
        Layer::new("Work", Ink::Plan, gantt.work),
        Layer::new("Critical work", Ink::Alert, gantt.critical),
        Layer::new("Time bought", Ink::Paid, gantt.bought),
        Layer::new("Release", Ink::Limit, gantt.releases),
        Layer::new("Deadline", Ink::Limit, gantt.deadlines.into_iter().map(|(_, mark)| mark)),
    ];
    let panel = Panel { title: "Job".into(), upright: Upright::Lanes(gantt.lanes, "Extra cost"), layers };
    Chart { title: "The schedule".into(), notes: gantt.notes, axis: axis(planned, false), panels: vec![panel] }
}

impl Gantt {
    fn add_job(&mut self, planned: &Planned, job: usize, least_slack: Option<&Number>) {
        let (plan, lane, name) = (&planned.plan, self.lanes.len(), planned.worker.short_name(job));
        let mut pieces: Vec<_> = planned.pieces(job).take(MOST_PIECES + 1).collect();
        if pieces.len() > MOST_PIECES {
            self.notes.push(format!("{name} is interrupted too often to show."));
        }
        if pieces.is_empty() || pieces.len() > MOST_PIECES {
            pieces = vec![planned.span(job).into()];
        }
        let is_critical = least_slack.is_some() && plan.slack(job).as_ref() == least_slack;
        let bars = if is_critical { &mut self.critical } else { &mut self.work };
        let days = planned.days(job).filter(|_| pieces.len() == 1);
        bars.extend(pieces.iter().map(|(start, end)| bar(planned, lane, &name, [start, end], days)));
        let release = Some(planned.worker.on_project(job, planned.worker.problem.release(job), false).0);
        self.releases.extend(release.filter(|time| *time > Number::ZERO).map(|time| {
            Form::on_lane(lane, Symbol::Stroke, time.to_f64()).tip(format!("{name}: released at {}", amount(&time)))
        }));
        self.end_lane(planned, name, job, &plan.shortened_by(job), &plan.extra_cost(job));
    }

    /// The links between the jobs that have these lanes. Of one from a summary, the part from its last job is drawn.
    fn add_links(&mut self, planned: &Planned, jobs: &[usize]) {
        let problem = &planned.worker.problem;
        let links = |job: usize| {
            let typed = problem.links(job).iter().map(|link| (link.job, link.from, link.to));
            problem.after(job).iter().map(|&earlier| (earlier, Finish, Start)).chain(typed)
        };
        let at = |job, event: Event| planned.span(job)[event as usize].to_f64();
        let word = |event| if event == Start { "start" } else { "finish" };
        for (lane, &job) in jobs.iter().enumerate() {
            for (mut earlier, mut from, to) in links(job) {
                if earlier >= planned.worker.roster.count {
                    let last = links(earlier).max_by(|one, other| at(one.0, one.1).total_cmp(&at(other.0, other.1)));
                    let Some(last) = last else { continue };
                    (earlier, from, _) = last;
                }
                let Some(above) = jobs.iter().position(|&shown| shown == earlier) else { continue };
                let ([left, right], [top, bottom]) =
                    ([at(earlier, from), at(job, to)], [above, lane].map(|lane| lane as f64 + 0.5));
                let [name, other] = [job, earlier].map(|job| planned.worker.short_name(job));
                let tip = format!("The {} of {name} waits for the {} of {other}", word(to), word(from));
                self.links.push(Form::Line(vec![[left, top], [left, bottom], [right, bottom]]).tip(tip));
            }
        }
        if self.links.len() > MOST_LINKS {
            self.notes.push(format!("Not drawn: {}.", count(std::mem::take(&mut self.links).len(), "link")));
        }
    }

    /// One lane for jobs that start one after another, with `before` jobs ahead of them.
    fn add_run(&mut self, planned: &Planned, before: usize, jobs: &[usize]) {
        let (plan, [first, last]) =
            (&planned.plan, [before + 1, before + jobs.len()].map(|place| amount(&place.into())));
        let name = if jobs.len() == 1 { first } else { format!("{first}–{last}") };
        let latest = jobs.iter().copied().max_by_key(|&job| plan.end(job)).expect("a run has a job");
        let days = planned.days(jobs[0]).zip(planned.days(latest)).map(|(first, last)| [first[0], last[1]]);
        self.work.push(bar(
            planned,
            self.lanes.len(),
            &name,
            [&planned.span(jobs[0])[0], &planned.span(latest)[1]],
            days,
        ));
        let bought: Number = jobs.iter().map(|&job| plan.shortened_by(job)).sum();
        self.end_lane(planned, name, latest, &bought, &jobs.iter().map(|&job| plan.extra_cost(job)).sum());
    }

    /// Adds the time bought, as what would have followed the lane's last job, and that job's deadline.
    fn end_lane(&mut self, planned: &Planned, name: String, last: usize, bought: &Number, cost: &Number) {
        let (lane, end) = (self.lanes.len(), planned.span(last)[1].to_f64());
        let tip = format!("{name}: shortened by {} for {}", amount(bought), money(cost));
        self.bought
            .extend((*bought > Number::ZERO).then(|| Form::in_lane(lane, [end, end + bought.to_f64()]).tip(tip)));
        let problem = &planned.worker.problem;
        let deadline = problem.deadline(last).or(problem.due_date(last)).cloned();
        self.deadlines.extend(deadline.map(|time| {
            let (time, date) = planned.worker.on_project(last, &time, true);
            let tip = format!("{name}: due by {}", date.map_or_else(|| amount(&time), |date| date.to_string()));
            (time.to_f64(), Form::on_lane(lane, Symbol::Diamond, time.to_f64()).tip(tip))
        }));
        self.lanes.push(Lane { name, value: if bought.is_zero() { String::new() } else { money(cost) } });
    }
}

fn bar(
    planned: &Planned,
    lane: usize,
    name: &str,
    [start, end]: [&Number; 2],
    days: Option<[Option<Date>; 2]>,
) -> Mark {
    let stretch = Stretch::new(start, end, planned.worker.settings.calendar.as_ref()).on(days).words();
    Form::in_lane(lane, [start.to_f64(), end.to_f64()]).tip(format!("{name}: {stretch}"))
}

fn bottlenecks(planned: &Planned, notes: &mut Vec<String>) -> Vec<Mark> {
    let all = planned.plan.bottlenecks();
    if all.len() > MOST_BOTTLENECKS {
        notes.push(format!("Shaded are the {MOST_BOTTLENECKS} longest of {}.", count(all.len(), "bottleneck")));
    }
    let longest = largest(all.len(), MOST_BOTTLENECKS, |index| all[index].until.to_f64() - all[index].from.to_f64());
    let band = |index: usize| {
        let (from, until) = (&all[index].from, &all[index].until);
        let stretch = Stretch::new(from, until, planned.worker.settings.calendar.as_ref()).words();
        Form::Band([from.to_f64(), until.to_f64()]).tip(format!("The time {stretch} is full"))
    };
    longest.into_iter().map(band).collect()
}
