//! The jobs of a group's rows, and the problem that they make.

use leastcost::Number;
use leastcost::deadlines::{Builder, Crews, Job, Problem};
use leastcost::internal::link_order;
use leastcost_schedule::Schedule;
use leastcost_table::diagnostics::{Error, Message, Term};
use leastcost_table::says;
use leastcost_table::schema::Column;
use leastcost_table::work::Threads;

use super::clocks::Clocks;
use super::columns::*;
use super::links::{Links, cycle_fault};
use super::network::Network;
use super::options::JobOption;
use super::prices::Prices;
use super::reading::is_elapsed;
use super::replay::Replay;
use super::roster::Roster;
use super::scheduled::Scheduled;
use super::settings::Settings;
use super::workers::{self, crews};
use crate::inputs::{Entry, Field, Group};
use crate::planner::given;

/// A job's dates, on its own calendar.
struct Window {
    release: Option<Number>,
    /// What must hold.
    deadline: Option<Number>,
    /// What may be missed, and the cost of each unit.
    due: Option<(Number, Number)>,
}

/// Reads one group's rows.
pub(super) struct Rows<'a> {
    group: &'a Group,
    settings: &'a Settings,
    fields: [Field<'a>; 4],
    prices: Prices<'a>,
    schedule: Option<&'a Schedule>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(group: &'a Group, settings: &'a Settings) -> Self {
        let fields = [&DURATION, &RELEASE, &DEADLINE, &PERCENT_COMPLETE].map(|column| group.field(column));
        let schedule = group.table().schedule.as_ref().map(|file| &file.schedule);
        Self { group, settings, fields, prices: Prices::new(group, settings.price_rows.as_deref()), schedule }
    }

    /// Whether anything says how short the row's job can be.
    pub(super) fn has_least(&self, row: usize) -> bool {
        self.prices.least(row, &Number::ZERO).is_some()
    }

    /// The index of a row's calendar among the clocks.
    fn calendar(&self, row: usize) -> usize {
        let is_elapsed =
            || self.settings.clocks.is_some() && is_elapsed(self.group.table(), self.group.first_row() + row);
        self.schedule.map_or_else(|| is_elapsed().into(), |schedule| schedule.tasks[row].calendar)
    }

    /// A row's job, without its links.
    #[inline]
    fn job(&self, row: usize) -> Result<Job, Error> {
        let ([duration, .., done], clocks) = (&self.fields, self.settings.clocks.as_ref());
        let (calendar, scheduled) = (self.calendar(row), self.schedule.zip(clocks));
        let minute = scheduled.map(|(_, clocks)| clocks.time(calendar, 1));
        let duration = given(duration.required(row)?, minute, |minutes, minute| minutes * minute);
        let options = self.settings.options.of(self.group.first_row() + row);
        let least = options.is_empty().then(|| self.prices.least(row, &duration)).flatten().unwrap_or_default();
        let left = done.share(row)?.map(|done| Number::from(1) - done);
        let paused = scheduled.map(|(schedule, clocks)| clocks.time(calendar, schedule.tasks[row].paused));
        let rounded = |time: Number| given(time, clocks, |time, clocks| clocks.rounded(calendar, &time));
        // A fault is told in the numbers as they were given.
        let rest = |time: &Number| {
            let rest = given(time.clone(), left.as_ref().filter(|_| least <= duration), |time, left| time * left);
            given(rounded(rest), paused.as_ref(), |rest, paused| rest + paused)
        };
        let job = Job::new(rest(&duration)).min_duration(rest(&least)).calendar(calendar);
        let Window { release, deadline, due } = self.window(row, calendar)?;
        // Only a date before the start is negative, and such a job is simply ready.
        let job = given(job, release.filter(|release| !release.is_negative()).map(rounded), Job::release);
        let job = given(job, deadline.map(|deadline| self.with_grace(deadline, calendar)), Job::deadline);
        let job =
            given(job, due, |job, (date, cost)| job.due_date(self.with_grace(date, calendar)).lateness_cost(cost));
        if options.is_empty() {
            return self.prices.priced(job, row, || &duration - &least, left.as_ref());
        }
        self.prices.refuse_price(row)?;
        let cost = |option: &JobOption| given(option.extra_cost.clone(), left.as_ref(), |cost, left| cost * left);
        Ok(job.options(options.iter().map(|option| (rest(&option.duration), cost(option)))))
    }

    #[inline]
    fn with_grace(&self, deadline: Number, calendar: usize) -> Number {
        let deadline = given(deadline, self.settings.grace.as_ref(), |deadline, grace| deadline + grace);
        given(deadline, self.settings.clocks.as_ref(), |time, clocks| clocks.rounded(calendar, &time))
    }

    /// A row's dates, with those of the summaries above it or of a scheduler's file. Only its own deadline may be missed.
    #[inline]
    fn window(&self, row: usize, calendar: usize) -> Result<Window, Error> {
        let (table, settings) = (self.group.table(), self.settings);
        let [_, releases, deadlines, _] = &self.fields;
        let own = |field: &Field<'_>, entry, is_end| {
            self.time(entry, calendar, is_end).map_err(|message| settings.fault(field, row, message))
        };
        let sooner = |one: Option<Number>, other: Option<Number>| one.into_iter().chain(other).min();
        let mut release = own(releases, releases.slot(row), false)?;
        let mut deadline = own(deadlines, self.prices.deadline(row), true)?;
        let mut inherited = None;
        if let Some((schedule, clocks)) = self.schedule.zip(settings.clocks.as_ref()) {
            let task = &schedule.tasks[row];
            let time = |moment: Option<_>| Some(clocks.time_until(calendar, moment?));
            release = release.max(time(task.not_before[0]));
            deadline = sooner(deadline, time(task.not_after[1]));
            inherited = time(schedule.must_finish_by);
        } else if let Some(outline) = &settings.outline {
            for summary in outline.above(self.group.first_row() + row) {
                let time = |column: &Column, entry| {
                    self.time(entry, calendar, column == &DEADLINE)
                        .map_err(|message| table.fault(summary, column, message))
                };
                let entry = |column| self.group.inputs().entry(table, column, summary);
                release = release.max(time(&RELEASE, entry(&RELEASE))?);
                let until = match summary.checked_sub(self.group.first_row()).filter(|&own| own < self.group.len()) {
                    Some(own) if self.prices.lateness_cost(own).is_some() => continue,
                    Some(own) => self.prices.own_deadline(own),
                    None => entry(&DEADLINE),
                };
                inherited = sooner(inherited, time(&DEADLINE, until)?);
            }
        }
        let due = deadline
            .as_ref()
            .and_then(|_| self.prices.lateness_cost(row))
            .and_then(|cost| Some((deadline.take()?, cost)));
        Ok(Window { release, deadline: sooner(deadline, inherited), due })
    }

    /// A summary that may be late pays once, for its last job.
    fn add_due_summaries(&self, network: &mut Network<'_>) -> Result<(), Error> {
        let Some(outline) = &self.settings.outline else { return Ok(()) };
        for row in (0..self.group.len()).filter(|&row| outline.is_summary(self.group.first_row() + row)) {
            let date = self.time(self.prices.own_deadline(row), 0, true);
            let date = date.map_err(|message| self.settings.fault(&self.fields[2], row, message))?;
            if let Some((date, cost)) = date.and_then(|date| Some((date, self.prices.lateness_cost(row)?))) {
                network
                    .change_finish(outline, row, |end| end.due_date(self.with_grace(date, 0)).lateness_cost(cost))?;
            }
        }
        Ok(())
    }

    /// A date, or a time on the project's calendar, as a time on a job's.
    #[inline]
    fn time(&self, entry: Entry<'_>, calendar: usize, is_end: bool) -> Result<Option<Number>, Message> {
        let time = self.settings.time_of(entry, is_end)?;
        let Some(clocks) = self.settings.clocks.as_ref().filter(|_| calendar > 0) else { return Ok(time) };
        let of_number = |time: Number| {
            if time.is_negative() { time } else { clocks.time_until(calendar, clocks.moment(0, &time, is_end)) }
        };
        Ok(entry.date().map(|date| clocks.time_of_date(calendar, date, is_end)).or_else(|| time.map(of_number)))
    }

    fn network(&self) -> Result<Network<'a>, Error> {
        let (group, settings) = (self.group, self.settings);
        let (links, roster) =
            (Links::new(group, settings, crews(group)?)?, Roster::new(group, settings.outline.as_ref())?);
        Ok(Network::new(group, settings, links, roster))
    }

    fn crews(&self) -> Result<Crews, Error> {
        if let Some(crews) = crews(self.group)? {
            return Ok(crews);
        }
        let is_linked =
            |links: &Links<'_>, row| links.of(self.group.first_row() + row, true).map_or(true, |own| !own.is_empty());
        let links = Links::new(self.group, self.settings, None)?;
        let Some(row) = links.and_then(|links| (0..self.group.len()).find(|&row| is_linked(&links, row))) else {
            return Ok(Crews::One);
        };
        Err(self
            .group
            .field(&AFTER)
            .fault(row, "the jobs are linked, but nothing says how many can run at once")
            .asking(workers::answers())
            .into())
    }

    /// The group's crews, and the price of its finish.
    fn builder(&self, jobs: Vec<Job>) -> Result<Builder, Error> {
        let (group, target) = (self.group, self.group.field(&TARGET_FINISH));
        let row = || (0..group.len()).find(|&row| target.is_filled(row)).unwrap_or(0);
        let target = self
            .settings
            .time_of(target.of_group()?, true)
            .map_err(|message| self.settings.fault(&target, row(), message))?;
        let target =
            target.map(|time| given(time, self.settings.clocks.as_ref(), |time, clocks| clocks.rounded(0, &time)));
        let price = |column| group.field(column).of_group().map(|entry| entry.number().unwrap_or_default());
        let builder = given(Problem::builder(jobs).crews(self.crews()?), target, Builder::target_finish);
        Ok(builder
            .overhead_cost(price(&OVERHEAD_COST)?)
            .late_penalty(price(&LATE_PENALTY)?)
            .early_bonus(price(&EARLY_BONUS)?))
    }

    /// Asks for unlimited crews where options or lateness need them.
    fn check_crews(&self) -> Result<(), Error> {
        let group = self.group;
        let may_need = self.settings.has_lateness || self.settings.has_options;
        let need = |row: usize| match self.settings.options.of(group.first_row() + row) {
            [] => self.prices.lateness_cost(row).map(|_| (row, "a lateness_cost")),
            _ => Some((row, "options")),
        };
        let Some((row, what)) = (0..if may_need { group.len() } else { 0 }).find_map(need) else { return Ok(()) };
        let [unlimited, _] = workers::answers();
        let message = says!["a job with {what} needs ", Term::Choice(CREWS.name, "unlimited")];
        match crews(group)? {
            Some(Crews::Unlimited) => Ok(()),
            Some(_) => Err(group.fault(row, message).into()),
            None => Err(group.fault(row, message).asking([unlimited]).into()),
        }
    }

    /// Those of the rows with their links, unless any has a fault.
    fn jobs(&self, network: &mut Network<'_>, threads: Threads) -> Option<Vec<Job>> {
        let roster = &network.roster;
        let mut jobs = threads.map_rows(roster.count, |job| self.job(roster.row(job)).ok(), || Job::new(0))?;
        for (index, job) in jobs.iter_mut().enumerate() {
            network.link(job, network.roster.row(index)).ok()?;
        }
        Some(jobs)
    }

    pub(super) fn problem(&self, threads: Threads) -> Result<(Problem, Roster, Option<Replay>), Error> {
        self.check_crews()?;
        let clocks = self.settings.clocks.as_ref();
        if let Some((schedule, clocks)) = self.schedule.zip(clocks) {
            return self.of_schedule(Scheduled::new(self.group, schedule, clocks), clocks);
        }
        let mut network = self.network()?;
        let mut jobs = self.jobs(&mut network, threads).ok_or_else(|| self.faults(None))?;
        self.add_due_summaries(&mut network)?;
        let roster = network.finish(&mut jobs)?;
        let builder = self.builder(jobs).map_err(|_| self.faults(None))?;
        let builder = given(builder, clocks, |builder, clocks| builder.calendars(clocks.calendars.clone()));
        let problem = builder.build().map_err(|error| self.faults(Some(error)))?;
        let replay = clocks.map(|clocks| Replay::of_table(&problem, roster.count, clocks));
        Ok((problem, roster, replay))
    }

    fn of_schedule(
        &self,
        scheduled: Scheduled<'_>,
        clocks: &Clocks,
    ) -> Result<(Problem, Roster, Option<Replay>), Error> {
        scheduled.check_crews(self.group.table(), self.crews()?)?;
        let deadline = |row| {
            let Window { deadline, .. } = self.window(row, self.calendar(row))?;
            Ok(deadline.map(|deadline| self.with_grace(deadline, self.calendar(row))))
        };
        let (jobs, roster) = scheduled.jobs(|row| self.job(row), deadline, self.settings.grace.as_ref())?;
        let calendars = if scheduled.is_mixed { clocks.calendars.clone() } else { Vec::new() };
        let problem = self.builder(jobs)?.calendars(calendars).build().map_err(|error| {
            let priced = error.row().and_then(|job| self.prices.place(&error, roster.row(job)));
            priced.unwrap_or_else(|| self.group.place(&error, ALL, |job| [roster.row(job)]))
        })?;
        let Scheduled { schedule, mut tasks, .. } = scheduled;
        tasks.truncate(roster.count);
        let replay =
            (problem.crews() == Crews::Unlimited).then(|| Replay::of_schedule(schedule, tasks, &problem, clocks));
        Ok((problem, roster, replay))
    }

    /// Every fault of the group. The library stops at its `first`, so it is asked about each row alone.
    #[cold]
    fn faults(&self, first: Option<leastcost::Error>) -> Error {
        let (mut error, mut linked) = (Error::default(), Vec::new());
        error.keep(self.builder(Vec::new()));
        let Some(mut network) = error.keep(self.network()) else { return error };
        for job in 0..network.roster.count {
            let row = network.roster.row(job);
            if let Some(Err(fault)) = error
                .keep(self.job(row))
                .map(|job| Problem::builder(vec![job.calendar(0)]).crews(Crews::Unlimited).build())
            {
                error.add(self.prices.place(&fault, row).unwrap_or_else(|| self.group.place(&fault, ALL, |_| [row])));
            }
            linked.push(Job::new(0));
            error.keep(network.link(&mut linked[job], row));
            if error.has_more() {
                return error;
            }
        }
        let Some(roster) = error.keep(network.finish(&mut linked)) else { return error };
        let rows = |cycle: Vec<usize>| Vec::from_iter(cycle.into_iter().map(|job| roster.row(job)));
        error.keep(link_order(&linked).map_err(|cycle| cycle_fault(self.group, &rows(cycle))));
        match first {
            Some(first) if error.faults().is_empty() => self.group.place(&first, ALL, |job| [roster.row(job)]).into(),
            _ => error,
        }
    }
}
