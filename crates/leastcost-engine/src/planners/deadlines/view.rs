//! A schedule as rows and sentences.

use jiff::civil::Date;
use leastcost::Number;
use leastcost::deadlines::{Bottleneck, Crews};
use leastcost::internal::SharedSort;
use leastcost_table::cell::UnitName;
use leastcost_table::diagnostics::words::{agree, amount, count, list, shortened};
use leastcost_table::store::Texts;

use super::Worker;
use super::columns::{LATENESS_COST, OPTIONS};
use super::planned::{Planned, shown};
use super::reason::Stretch;
use crate::inputs::Inputs;
use crate::planner::PlanView;
use crate::planner::chart::{Chart, largest};
use crate::value::{Heading, Shape, Value};

/// The most bottlenecks, and resources, that get a sentence each.
const MOST_BOTTLENECKS: usize = 5;
const MOST_OVERLOADS: usize = 5;
/// More cuts than a sentence names.
const MOST_CUTS: usize = 32;
/// A plan has its jobs in another order than the table. This many are fetched at once, so that the waits for memory overlap.
const ROWS_AHEAD: usize = 32;

pub(super) fn headings(inputs: &Inputs, has_dates: bool, has_slack: bool) -> Vec<Heading> {
    let [workers, names] = shown(inputs.table());
    let texts = [workers.map(|_| "worker"), Some("job"), names.map(|_| "name")];
    let mut headings: Vec<_> = texts.into_iter().flatten().map(|name| Shape::Text.named(name)).collect();
    headings.extend([Shape::Number.named("start"), Shape::Number.named("end")]);
    if has_dates {
        headings.extend([Shape::Date.named("start_date"), Shape::Date.named("end_date")]);
    }
    headings.extend(inputs.further(&OPTIONS).is_some().then_some(Shape::Text.named("option")));
    headings.extend([Shape::Number.named("shortened_by"), Shape::Money.named("extra_cost")]);
    headings.extend(inputs.has(&LATENESS_COST).then_some(Shape::Number.named("late_by")));
    headings.extend(has_slack.then_some(Shape::Number.named("slack")));
    headings.push(Shape::Pairs.named("pieces"));
    headings
}

impl Planned {
    fn stretch<'a>(&self, bottleneck: &'a Bottleneck) -> Stretch<'a> {
        Stretch::new(&bottleneck.from, &bottleneck.until, self.worker.settings.calendar.as_ref())
    }

    /// The dearest cuts come first.
    fn decision(&self) -> String {
        let Self { worker, plan, .. } = self;
        let is_changed = |&job: &usize| !plan.shortened_by(job).is_zero() || plan.option(job).is_some();
        let cut: Vec<_> = self.order().iter().copied().filter(is_changed).collect();
        let dearest = &largest(cut.len(), MOST_CUTS, |place| plan.extra_cost(cut[place]).to_f64());
        let has_option = cut.iter().any(|&job| plan.option(job).is_some());
        let words = |job: usize| match (self.option_name(job), has_option) {
            (Some(number), _) if number.parse::<u32>().is_ok() => {
                format!("option {number} for {}", worker.short_name(job))
            }
            (Some(option), _) => format!("{} for {}", shortened(option, 40), worker.short_name(job)),
            (None, true) => format!("{} off {}", amount(&plan.shortened_by(job)), worker.short_name(job)),
            (None, false) => format!("{} by {}", worker.short_name(job), amount(&plan.shortened_by(job))),
        };
        let (cut, words) = (&cut, &words);
        match list((0..cut.len()).map(|rank| std::fmt::from_fn(move |f| f.write_str(&words(cut[dearest[rank]]))))) {
            _ if self.row_count() == 0 => "No job is left to do.".into(),
            _ if cut.is_empty() && (worker.has_priced_finish() || worker.settings.has_lateness) => {
                "No job is worth shortening.".into()
            }
            _ if cut.is_empty()
                && (0..worker.problem.job_count()).all(|job| worker.problem.deadline(job).is_none()) =>
            {
                "No job has a deadline, so none is shortened.".into()
            }
            _ if cut.is_empty() => "Every deadline holds without shortening any job.".into(),
            cuts if has_option => format!("Take {cuts}."),
            cuts => format!("Shorten {cuts}."),
        }
    }

    fn option_name(&self, job: usize) -> Option<&str> {
        Some(&self.worker.options(job)[self.plan.option(job)?].name)
    }

    fn describe_lateness(&self) -> Option<String> {
        let Self { worker, plan, .. } = self;
        let jobs = plan.order().iter().filter(|_| worker.settings.has_lateness);
        let late: Vec<_> = jobs.filter(|&&job| !plan.late_by(job).is_zero()).collect();
        let words = late.iter().map(|&&job| format!("{} by {}", worker.short_name(job), amount(&plan.late_by(job))));
        (!late.is_empty()).then(|| format!("It is cheapest to be late with {}.", list(words)))
    }

    fn describe_finish(&self) -> String {
        let [normal, shortest] = self.worker.finishes();
        let finish = self.finish();
        format!("The finish is {finish}: it is {normal} with nothing shortened, and {shortest} at the soonest.")
    }

    /// Those that would save most, in order of time.
    fn describe_bottlenecks(&self) -> Vec<String> {
        let all = self.plan.bottlenecks();
        let mut named: Vec<_> = all.iter().filter_map(|one| Some((one, one.saving.as_ref()?))).collect();
        if named.len() > MOST_BOTTLENECKS {
            named.select_nth_unstable_by(MOST_BOTTLENECKS, |one, other| {
                other.1.cmp(one.1).then(one.0.from.cmp(&other.0.from))
            });
            named.truncate(MOST_BOTTLENECKS);
            named.order_by_key(|(bottleneck, _)| &bottleneck.from);
        }
        let others = all.len() - named.len();
        let others = (others > 0).then(|| {
            format!("There {} {}; JSON lists all.", agree(others, "is", "are"), count(others, "more bottleneck"))
        });
        let sentence = |(bottleneck, saving)| {
            let (stretch, saving) = (self.stretch(bottleneck).words(), self.worker.group.money(saving));
            format!("The time {stretch} is full; one more {} in it would save {saving}.", self.unit())
        };
        named.into_iter().map(sentence).chain(others).collect()
    }

    fn describe_overloads(&self) -> impl Iterator<Item = String> {
        let resources = self.worker.replay.as_ref().map_or(&[][..], |replay| &replay.schedule.resources);
        let run = |[first, last]: &[Date; 2]| {
            if first == last { format!("on {first}") } else { format!("from {first} to {last}") }
        };
        let named = self.overloads.iter().take(MOST_OVERLOADS).map(move |(resource, runs)| {
            let (name, limit) =
                (shortened(&resources[*resource].name, 40), Number::scientific(resources[*resource].limit, -2));
            format!(
                "The plan needs more of {name} than the {} that the file allows {}.",
                amount(&limit),
                list(runs.iter().map(run))
            )
        });
        let rest = self.overloads.len().saturating_sub(MOST_OVERLOADS);
        named.chain((rest > 0).then(|| format!("It does so of {} too.", count(rest, "more resource"))))
    }

    fn unit(&self) -> &'static str {
        self.worker.settings.units.time.map_or("unit", UnitName::singular)
    }
}

impl PlanView for Planned {
    fn total_cost(&self) -> &Number {
        self.plan.total_cost()
    }

    fn costs(&self) -> Vec<(&'static str, Number)> {
        let (plan, problem) = (&self.plan, &self.worker.problem);
        let charges = [
            ("overhead", plan.overhead().clone(), problem.overhead_cost()),
            ("penalty", plan.penalty().clone(), problem.late_penalty()),
            ("bonus", -plan.bonus().clone(), problem.early_bonus()),
        ];
        let charges = charges.into_iter().filter(|(.., price)| !price.is_zero()).map(|(kind, cost, _)| (kind, cost));
        let lateness = self.worker.settings.has_lateness.then(|| ("lateness", plan.lateness().clone()));
        let charges = lateness.into_iter().chain(charges);
        let mut costs = vec![("shortening", plan.total_cost().clone())];
        for (kind, cost) in charges {
            costs[0].1 -= &cost;
            costs.push((kind, cost));
        }
        costs
    }

    fn facts(&self) -> Vec<(&'static str, Value<'_>)> {
        let bottleneck = |bottleneck: &Bottleneck| {
            let mut facts = self.stretch(bottleneck).facts();
            facts.push(("saving", bottleneck.saving.as_ref().into()));
            Value::Object(facts)
        };
        let [normal, shortest] = self.worker.finishes();
        let finish = self.finish();
        let mut facts = vec![
            ("finish", finish.time.into()),
            ("normal_finish", (&normal.time).into()),
            ("shortest_finish", (&shortest.time).into()),
        ];
        facts.extend(finish.date.map(|date| ("finish_date", Value::Date(date))));
        facts.push(("bottlenecks", Value::List(self.plan.bottlenecks().iter().map(bottleneck).collect())));
        let names = |(_, jobs): (_, Vec<usize>)| {
            jobs.into_iter().map(|job| self.worker.group.name_value(self.worker.roster.row(job))).collect()
        };
        facts.extend(self.critical().map(|critical| ("critical_jobs", Value::List(names(critical)))));
        facts
    }

    fn sentences(&self) -> Vec<String> {
        let (mut sentences, critical) = (vec![self.decision()], self.critical());
        sentences.extend(self.describe_lateness().into_iter().chain([self.describe_finish()]));
        if critical.is_none() && !self.worker.has_priced_finish() {
            sentences.extend(self.describe_bottlenecks());
            return sentences;
        }
        sentences.extend(critical.map(|(slack, jobs)| {
            let spare = if slack.is_zero() { String::new() } else { format!(", with a slack of {}", amount(&slack)) };
            let (are, rows) =
                (agree(jobs.len(), "job is", "jobs are"), jobs.iter().map(|&job| self.worker.roster.row(job)));
            format!("The critical {are} {}{spare}.", self.worker.group.list_names(rows))
        }));
        let savings = self.plan.bottlenecks().iter().filter_map(|bottleneck| bottleneck.saving.as_ref());
        let unit = self.unit();
        sentences.extend(savings.map(|saving| {
            format!("One more {unit} for every deadline would save {}.", self.worker.group.money(saving))
        }));
        sentences.extend(self.describe_overloads());
        sentences
    }

    fn cuts(&self) -> Vec<(usize, i64)> {
        let Worker { group, settings, problem, roster, .. } = &*self.worker;
        let Some((file, clocks)) = group.table().schedule.as_ref().zip(settings.clocks.as_ref()) else {
            return Vec::new();
        };
        let cut = |job: usize| {
            let task = &file.schedule.tasks[roster.row(job)];
            let length = clocks.minutes(task.calendar, &(problem.duration(job) - self.plan.shortened_by(job)));
            (roster.row(job), task.remaining + task.paused - length)
        };
        (0..roster.count).map(cut).filter(|&(_, minutes)| minutes != 0).collect()
    }

    fn decision(&self, job: usize) -> Number {
        self.plan.option(job).map_or_else(|| self.plan.shortened_by(job), |index| (index + 1).into())
    }

    fn charts(&self) -> Vec<Chart<'_>> {
        let is_project = self.worker.problem.crews() == Crews::Unlimited || self.worker.has_priced_finish();
        let gantt = (self.row_count() > 0).then(|| super::chart::gantt(self, is_project));
        gantt.into_iter().chain(is_project.then(|| super::curve::chart(self)).flatten()).collect()
    }

    fn row_count(&self) -> usize {
        self.worker.roster.count
    }

    fn input_row(&self, row: usize) -> Option<usize> {
        Some(self.worker.roster.row(self.order()[row]))
    }

    fn row<'a>(&'a self, row: usize, values: &mut Vec<Value<'a>>) {
        let (Worker { group, settings, roster, .. }, plan, job) = (&*self.worker, &self.plan, self.order()[row]);
        if row.is_multiple_of(ROWS_AHEAD) {
            for &job in self.order()[row..].iter().take(ROWS_AHEAD) {
                std::hint::black_box((group.typed_name(roster.row(job)).len(), plan.start(job)));
            }
        }
        if self.shows_more {
            let cell =
                |texts: &'a Texts| Some(texts.get(group.first_row() + roster.row(job))).filter(|text| !text.is_empty());
            let [worker, name] = shown(group.table()).map(|texts| texts.map(|texts| cell(texts).into()));
            values.extend([worker, Some(group.name_value(roster.row(job))), name].into_iter().flatten());
        } else {
            values.push(group.name_value(roster.row(job)));
        }
        let [start, end] = self.span(job);
        values.push(start.into());
        values.push(end.into());
        if let Some(days) = self.days(job) {
            values.extend(days.map(|date| date.map(Value::Date).into()));
        }
        if settings.has_options {
            values.push(self.option_name(job).into());
        }
        values.push(plan.shortened_by(job).into());
        values.push(plan.extra_cost(job).into());
        if settings.has_lateness {
            values.push(plan.late_by(job).into());
        }
        if settings.has_slack {
            values.push(plan.slack(job).into());
        }
        let pieces = self.pieces(job).map(|(start, end)| Value::List(vec![start.into(), end.into()]));
        values.push(Value::List(pieces.collect()));
    }
}
