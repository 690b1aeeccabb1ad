//! The jobs of a scheduler's file: its open tasks, then its junctions, then one for each date that a job cannot state.

use foldhash::HashMap;
use jiff::ToSpan;
use jiff::civil::DateTime;
use leastcost::Number;
use leastcost::deadlines::Event::{self, Finish, Start};
use leastcost::deadlines::{Crews, Job, Link};
use leastcost_schedule::{Placement, Role, Schedule, Task};
use leastcost_table::diagnostics::{Answer, Error, Fault, Remarks, Setting, Term};
use leastcost_table::says;
use leastcost_table::store::Table;

use super::cautions::{LEFT_OUT, SUMMARIES};
use super::clocks::Clocks;
use super::columns::{CREWS, IS_ACTIVE, PROJECT, RESCHEDULE};
use super::plain_links::{is_plain, with_links};
use super::roster::Roster;
use crate::inputs::{Group, Inputs};

/// Asks whether to go on if the file's own dates do not follow from it, and refuses its flags without one.
pub(super) fn check(inputs: &Inputs, remarks: &mut Remarks) -> Result<(), Error> {
    let table = inputs.table();
    let Some(file) = &table.schedule else {
        let message = says!["it is for a Primavera or Microsoft Project file; drop ", Term::ThisSetting];
        let flags = [&PROJECT, &RESCHEDULE].into_iter().filter(|column| inputs.has_flag(column));
        return Error::refuse(flags.map(|column| Fault::in_setting(column.flag(), message.clone())));
    };
    let Some(difference) = file.schedule.difference() else { return Ok(()) };
    let ([own, stored], task) = (difference.finishes.map(DateTime::date), &file.schedule.tasks[difference.task]);
    if inputs.setting(&RESCHEDULE).is_yes() {
        remarks.assume(format!("Went by the links and calendars, which end on {own}. The file stores {stored}."));
        return Ok(());
    }
    let message = format!(
        "the file ends on {stored}, but its links and calendars give {own}; the first task that differs is {} ({}), \
         which ends on {} in the file and on {} by its links",
        task.name,
        task.id,
        difference.stored.date(),
        difference.own.date()
    );
    let answer = Answer::new("go by the links and calendars", Setting::Switch(RESCHEDULE.name));
    remarks.doubts.push(table.origin.warning(message).asking([answer]));
    Ok(())
}

pub(super) struct Scheduled<'a> {
    clocks: &'a Clocks,
    /// With the run's start and holidays, and without the tasks that it leaves out.
    pub(super) schedule: Schedule,
    /// Those that are jobs, in their order.
    pub(super) tasks: Vec<usize>,
    open_count: usize,
    /// Whether any job or lag counts other time than the project's.
    pub(super) is_mixed: bool,
    /// The junctions of the tasks that may end only when their calendars next work.
    mornings: HashMap<usize, usize>,
}

fn event(own: leastcost_schedule::Event) -> Event {
    if own == leastcost_schedule::Event::Start { Start } else { Finish }
}

/// Adds the junctions that the tasks wait for. Any other must not put the finish off.
fn add_awaited(schedule: &Schedule, tasks: &mut Vec<usize>) {
    let mut is_job = vec![false; schedule.tasks.len()];
    tasks.iter().for_each(|&task| is_job[task] = true);
    let mut followed = 0;
    while let Some(&task) = tasks.get(followed) {
        let earlier = schedule.tasks[task].links.iter().map(|link| link.task);
        tasks.extend(earlier.filter(|&earlier| !std::mem::replace(&mut is_job[earlier], true)));
        followed += 1;
    }
}

/// A task may have its work done, and yet end only later, in a break of its calendar or on the next morning. This gives
/// the junction that puts the project's finish off until then.
fn add_end(schedule: &mut Schedule, index: usize, mornings: &mut HashMap<usize, usize>) -> Option<usize> {
    let (task, start) = (&schedule.tasks[index], leastcost_schedule::Event::Start);
    let with = |task| vec![leastcost_schedule::Link { task, from: start, to: start, lag: 0, calendar: 0 }];
    let (links, date) = match (task.is_instant(), task.placement) {
        _ if schedule.calendars[task.calendar].is_elapsed => return None,
        (true, Placement::Early | Placement::Late | Placement::AtStart) if task.calendar == 0 => return None,
        (true, Placement::Early | Placement::Late) => (task.links.clone(), task.not_before[0].max(task.not_before[1])),
        (true, Placement::AtStart) => (with(index), None),
        _ => (with(*mornings.entry(index).insert_entry(schedule.add_morning(index)?).get()), None),
    };
    schedule.tasks.push(Task { role: Role::Junction, links, not_before: [date, None], ..Task::default() });
    Some(schedule.tasks.len() - 1)
}

impl<'a> Scheduled<'a> {
    pub(super) fn new(group: &Group, original: &Schedule, clocks: &'a Clocks) -> Self {
        let mut schedule = Schedule { start: clocks.start, calendars: clocks.shifts.clone(), ..original.clone() };
        let active = group.field(&IS_ACTIVE);
        for row in (0..group.len()).filter(|&row| active.slot(row).choice() == Some(0)) {
            if schedule.tasks[row].role != Role::Summary {
                schedule.leave_out(row);
            }
        }
        let mut tasks: Vec<_> = (0..schedule.listed).filter(|&task| schedule.tasks[task].role == Role::Open).collect();
        let open_count = tasks.len();
        add_awaited(&schedule, &mut tasks);
        let has_own =
            |task: &Task| task.calendar > 0 || task.links.iter().any(|link| link.calendar > 0 && link.lag != 0);
        let is_mixed = tasks.iter().any(|&task| has_own(&schedule.tasks[task]));
        let mut mornings = HashMap::default();
        if is_mixed {
            let ends = (0..open_count).filter_map(|job| add_end(&mut schedule, tasks[job], &mut mornings));
            tasks.extend(Vec::from_iter(ends));
            add_awaited(&schedule, &mut tasks);
        }
        Self { clocks, schedule, tasks, open_count, is_mixed, mornings }
    }

    /// One worker goes through plain links on one calendar.
    pub(super) fn check_crews(&self, table: &Table, crews: Crews) -> Result<(), Fault> {
        let is_beyond = |task: &Task| {
            let is_typed = task.links.iter().any(|link| !is_plain(&self.link(link, 0)));
            is_typed
                || task.calendar > 0
                || task.role == Role::FirstOf
                || task.not_before[1].or(task.not_after[0]).is_some()
        };
        let found = self.tasks.iter().find(|&&task| crews == Crews::One && is_beyond(&self.schedule.tasks[task]));
        let Some(&task) = found else { return Ok(()) };
        let message = says![
            "one crew cannot keep links with a type or a lag, other calendars, or such constraints; give ",
            Term::Choice(CREWS.name, "unlimited")
        ];
        Err(table.origin.fault((task < table.len).then(|| table.origin.record(task)), None, message))
    }

    fn link(&self, link: &leastcost_schedule::Link, job: usize) -> Link {
        let calendar = if link.lag == 0 { 0 } else { link.calendar };
        Link::new(job, event(link.from), event(link.to), self.clocks.time(calendar, link.lag)).on_calendar(calendar)
    }

    /// `job_of` gives that of a row, with its dates but without its links. Deadlines move by `grace`.
    pub(super) fn jobs(
        &self,
        job_of: impl Fn(usize) -> Result<Job, Error>,
        deadline_of: impl Fn(usize) -> Result<Option<Number>, Error>,
        grace: Option<&Number>,
    ) -> Result<(Vec<Job>, Roster), Error> {
        let mut places = vec![0; self.schedule.tasks.len()];
        self.tasks.iter().enumerate().for_each(|(job, &task)| places[task] = job);
        let (mut jobs, mut dated) = (Vec::with_capacity(self.tasks.len()), Vec::new());
        for (job, &index) in self.tasks.iter().enumerate() {
            let task = &self.schedule.tasks[index];
            let time = |moment| self.clocks.time_until(task.calendar, moment);
            let milestone = || Job::new(0).calendar(task.calendar);
            let mut links: Vec<_> = task.links.iter().map(|link| self.link(link, places[link.task])).collect();
            if let Some(release) = task.not_before[1].map(time).filter(|release| *release > Number::ZERO) {
                links.push(Link::new(self.tasks.len() + dated.len(), Finish, Finish, 0));
                dated.push((index, milestone().release(release)));
            }
            if let Some(deadline) = task.not_after[0].map(time).filter(|_| task.role == Role::Open) {
                let deadline =
                    self.clocks.rounded(task.calendar, &grace.into_iter().fold(deadline, |due, more| due + more));
                dated.push((index, milestone().links([Link::new(job, Start, Start, 0)]).deadline(deadline)));
            }
            jobs.push(match task.role {
                Role::Open => {
                    let own = job_of(index)?;
                    if let Some(&morning) = self.mornings.get(&index)
                        && let Some(deadline) = deadline_of(index)?.and_then(|own| self.deadline_of_morning(task, own))
                    {
                        let link = Link::new(places[morning], Start, Start, 0);
                        dated.push((index, milestone().links([link]).deadline(deadline)));
                    }
                    with_links(own, links)
                }
                Role::Morning => {
                    let is_in_a_break = |&date: &DateTime| time(date.saturating_sub(1.minute())) == time(date);
                    let release = task.not_before[0].filter(is_in_a_break).map(time).unwrap_or_default();
                    Job::morning(links).calendar(task.calendar).release(release.max(Number::ZERO))
                }
                Role::FirstOf => Job::first_of(links).calendar(task.calendar),
                _ => with_links(
                    milestone().release(task.not_before[0].map(time).unwrap_or_default().max(0.into())),
                    links,
                ),
            });
        }
        let (owners, dated): (Vec<_>, Vec<_>) = dated.into_iter().unzip();
        jobs.extend(dated);
        Ok((jobs, self.roster(owners)))
    }

    /// A morning's deadline: if its task's lies in a break, the task must end before work goes on.
    fn deadline_of_morning(&self, task: &Task, deadline: Number) -> Option<Number> {
        let own = task.not_after[1].into_iter().chain(self.schedule.must_finish_by).min();
        let [stop, resume] = [true, false].map(|is_finish| self.clocks.moment(task.calendar, &deadline, is_finish));
        let is_in_a_break = deadline.is_negative() || !deadline.is_zero() && stop < resume && own != Some(resume);
        is_in_a_break.then(|| deadline - self.clocks.time(task.calendar, 1))
    }

    /// `owners` are the tasks whose dates the last jobs stand for.
    fn roster(&self, owners: Vec<usize>) -> Roster {
        let listed = &self.schedule.tasks[..self.schedule.listed];
        let summaries = listed.iter().filter(|task| task.role == Role::Summary).count();
        let cautions = vec![(&SUMMARIES, summaries), (&LEFT_OUT, listed.len() - summaries - self.open_count)];
        let rows = self.tasks.iter().copied().chain(owners).map(|task| if task < listed.len() { task } else { 0 });
        Roster::of_rows(rows.collect(), self.open_count, cautions)
    }
}
