//! The links between a group's jobs.
//!
//! A summary's links go to each job under it. Links from a summary leave a *junction*, a job of no length that follows
//! the starts or the finishes of those under it, so that linking two summaries takes the sum of their jobs and not the
//! product. A finished job leaves one too, and a lag that is running counts from one at time 0. Junctions come after the real jobs, and no result shows them.

use foldhash::HashMap;
use leastcost::Number;
use leastcost::deadlines::Event::{self, Finish, Start};
use leastcost::deadlines::{Job, Link};
use leastcost_table::diagnostics::words::quoted;
use leastcost_table::diagnostics::{Answer, Error, Fault};
use leastcost_table::format::limits::{LINKS, too_many_links};

use super::cautions::STRICTER;
use super::columns::{AFTER, DURATION, IS_ACTIVE, PERCENT_COMPLETE};
use super::links::Links;
use super::outline::Outline;
use super::plain_links::with_links;
use super::roster::Roster;
use super::settings::Settings;
use crate::inputs::Group;

pub(super) struct Network<'a> {
    group: &'a Group,
    settings: &'a Settings,
    outline: Option<&'a Outline>,
    stated: Option<Links<'a>>,
    pub(super) roster: Roster,
    junctions: Vec<Job>,
    /// The junction of a summary's event, if any job is left under it.
    junction_of: HashMap<(usize, Event), Option<usize>>,
    /// The links of each summary, by its row in the table.
    inherited: HashMap<usize, Vec<Link>>,
    /// That under each summary.
    progress_of: HashMap<usize, (Option<Number>, bool)>,
    origin: Option<usize>,
    /// The finished rows whose junctions have no links yet, with those.
    passages: Vec<(usize, usize)>,
    link_count: usize,
    stricter_count: usize,
}

impl<'a> Network<'a> {
    pub(super) fn new(group: &'a Group, settings: &'a Settings, stated: Option<Links<'a>>, roster: Roster) -> Self {
        let (junctions, junction_of, inherited, link_count, stricter_count) = Default::default();
        let (outline, origin, passages) = (settings.outline.as_ref(), None, Vec::new());
        Self {
            group,
            settings,
            outline,
            origin,
            passages,
            progress_of: HashMap::default(),
            stated,
            roster,
            junctions,
            junction_of,
            inherited,
            link_count,
            stricter_count,
        }
    }

    /// Gives the job the links of its row, and of the summaries above it.
    #[inline]
    pub(super) fn link(&mut self, job: &mut Job, row: usize) -> Result<(), Error> {
        if self.stated.is_some() {
            let links = self.links(row)?;
            *job = with_links(std::mem::replace(job, Job::new(0)), links);
        }
        Ok(())
    }

    fn links(&mut self, row: usize) -> Result<Vec<Link>, Error> {
        let in_table = self.group.first_row() + row;
        let mut links = self.between_jobs(in_table, true)?;
        for summary in self.outline.into_iter().flat_map(|outline| outline.above(in_table)) {
            if !self.inherited.contains_key(&summary) {
                let own = self.between_jobs(summary, false)?;
                self.inherited.insert(summary, own);
            }
            self.link_count += self.inherited[&summary].len();
            if self.link_count > LINKS {
                return Err(self.group.table().origin.fault(None, None, too_many_links()).into());
            }
            links.extend_from_slice(&self.inherited[&summary]);
        }
        Ok(links)
    }

    /// The links that a row of the table states, each from a job or a junction.
    fn between_jobs(&mut self, row: usize, is_job: bool) -> Result<Vec<Link>, Error> {
        let stated = self.stated.as_ref().map_or(Ok(Vec::new()), |stated| stated.of(row, is_job))?;
        if self.roster.rows.is_none() && is_job {
            return Ok(stated);
        }
        let mut links = Vec::with_capacity(stated.len());
        for link in stated {
            self.stricter_count += usize::from(!is_job && link.to == Finish);
            let summary = self.outline.filter(|outline| outline.is_summary(self.group.first_row() + link.job));
            let (worked, is_finished) = self.progress_under(summary, link.job)?;
            let mut link = link;
            if let Some(worked) = worked.filter(|_| link.from == Start) {
                link.lag = (&link.lag - self.spent(&worked, &link)).max(Number::ZERO);
                if !is_finished {
                    links.extend((!link.lag.is_zero()).then(|| moved(link, self.origin(row), Finish)));
                    continue;
                }
            }
            if is_finished {
                if !is_job || !self.is_finished(row - self.group.first_row()) {
                    self.check_spent(row, &link)?;
                }
                link.lag = Number::ZERO;
                if link.from == Start {
                    continue;
                }
            }
            links.extend(match summary {
                Some(outline) => self.junction(outline, link.job, link.from)?.map(|job| moved(link, job, Finish)),
                None => self.job_or_passage(link.job).map(|job| moved(link.clone(), job, link.from)),
            });
        }
        Ok(links)
    }

    /// The work done on an active row that has begun, and whether that is all.
    fn progress(&self, row: usize) -> Option<(Number, bool)> {
        let done = self.group.field(&PERCENT_COMPLETE).share(row).ok()??;
        let is_active = self.group.field(&IS_ACTIVE).slot(row).choice() != Some(0);
        let duration = self.group.field(&DURATION).cell(row).number().unwrap_or_default();
        (is_active && !done.is_zero()).then(|| (duration * &done, done == 1.into()))
    }

    /// The most work done on a row or on any under it, and whether all are finished.
    fn progress_under(&mut self, summary: Option<&Outline>, row: usize) -> Result<(Option<Number>, bool), Error> {
        let Some(outline) = summary else {
            return Ok(self.progress(row).map_or((None, false), |(worked, is_all)| (Some(worked), is_all)));
        };
        if !self.progress_of.contains_key(&row) {
            let rows = self.leaves(outline, row)?;
            let worked = rows.iter().filter_map(|&row| Some(self.progress(row)?.0)).max();
            self.progress_of.insert(row, (worked, rows.iter().all(|&row| self.is_finished(row))));
        }
        Ok(self.progress_of[&row].clone())
    }

    fn is_finished(&self, row: usize) -> bool {
        self.progress(row).is_some_and(|(_, is_all)| is_all)
    }

    /// How much of a lag some work has used up.
    fn spent(&self, worked: &Number, link: &Link) -> Number {
        let Some(clocks) = &self.settings.clocks else { return worked.clone() };
        let in_week = |calendar: usize| clocks.shifts[calendar].week.iter().filter(|day| !day.is_empty()).count();
        let ratio = Number::ratio(in_week(link.calendar), in_week(0)).expect("a week has work");
        clocks.rounded(link.calendar, &(worked * ratio))
    }

    /// Nothing says when a finished job ended, and so whether a lag after it is over.
    fn check_spent(&self, row: usize, link: &Link) -> Result<(), Fault> {
        let table = self.group.table();
        let stored = table.stored(&PERCENT_COMPLETE).filter(|stored| !stored.is_mapped && link.lag > Number::ZERO);
        let Some(stored) = stored else { return Ok(()) };
        let message = format!(
            "{} is finished, but nothing says whether the lag after it is over; if not, give this row a release",
            self.group.short_name(link.job)
        );
        let over = Answer::taking("the lags after finished jobs are over", PERCENT_COMPLETE.name, &stored.header);
        Err(table.doubt(Some(row), &AFTER, message, [over]))
    }

    /// A junction at time 0. `row` is one of the table that needs it.
    fn origin(&mut self, row: usize) -> usize {
        let own = row.saturating_sub(self.group.first_row()).min(self.group.len() - 1);
        let origin = self.origin.unwrap_or_else(|| self.add_junction(own, Job::new(0)));
        *self.origin.insert(origin)
    }

    fn add_junction(&mut self, row: usize, junction: Job) -> usize {
        self.junctions.push(junction);
        self.roster.rows.as_mut().expect("not every row is a plain job").push(row);
        self.roster.count + self.junctions.len() - 1
    }

    /// A row's job. One that was finished out of sequence passes on what it should have waited for.
    fn job_or_passage(&mut self, row: usize) -> Option<usize> {
        if !self.is_finished(row) {
            return self.roster.job(row);
        }
        if let Some(&known) = self.junction_of.get(&(row, Finish)) {
            return known;
        }
        // Its links are read later, as a chain of finished jobs may be of any length.
        let passage = self.add_junction(row, Job::new(0));
        self.passages.push((row, passage));
        self.junction_of.insert((row, Finish), Some(passage));
        Some(passage)
    }

    /// The group's rows under a summary.
    fn leaves(&self, outline: &Outline, summary: usize) -> Result<Vec<usize>, Error> {
        let group = self.group;
        let own = |leaf: usize| leaf.checked_sub(group.first_row()).filter(|&row| row < group.len());
        outline.leaves(group.first_row() + summary).into_iter().map(own).collect::<Option<_>>().ok_or_else(|| {
            let name = quoted(&group.name(summary));
            let message =
                format!("a job comes after {name}, whose jobs have several workers, each planned alone; use a release");
            group.fault(summary, message).into()
        })
    }

    fn junction(&mut self, outline: &Outline, summary: usize, event: Event) -> Result<Option<usize>, Error> {
        if let Some(&known) = self.junction_of.get(&(summary, event)) {
            return Ok(known);
        }
        let mut links = Vec::new();
        for row in self.leaves(outline, summary)? {
            links.extend(self.job_or_passage(row).map(|job| Link::new(job, event, Start, 0)));
        }
        let junction = (!links.is_empty()).then(|| {
            self.add_junction(
                summary,
                if event == Start { Job::first_of(links) } else { with_links(Job::new(0), links) },
            )
        });
        self.junction_of.insert((summary, event), junction);
        Ok(junction)
    }

    /// Changes the junction at a summary's finish, if any job is left under it.
    pub(super) fn change_finish(
        &mut self,
        outline: &Outline,
        summary: usize,
        change: impl FnOnce(Job) -> Job,
    ) -> Result<(), Error> {
        if let Some(junction) = self.junction(outline, summary, Finish)? {
            let junction = &mut self.junctions[junction - self.roster.count];
            *junction = change(junction.clone());
        }
        Ok(())
    }

    /// Appends the junctions to the jobs.
    pub(super) fn finish(mut self, jobs: &mut Vec<Job>) -> Result<Roster, Error> {
        while let Some((row, passage)) = self.passages.pop() {
            let links = self.links(row)?.into_iter().filter(|link| link.from == Finish);
            let waits = links.map(|link| Link::new(link.job, Finish, Start, 0)).collect();
            self.junctions[passage - self.roster.count] = with_links(Job::new(0), waits);
        }
        jobs.append(&mut self.junctions);
        let of_links = self.stated.iter().flat_map(Links::cautions).chain([(&STRICTER, self.stricter_count)]);
        self.roster.cautions.extend(of_links.filter(|&(_, count)| count > 0));
        Ok(self.roster)
    }
}

/// The same link from another job's event.
fn moved(mut link: Link, job: usize, from: Event) -> Link {
    (link.job, link.from) = (job, from);
    link
}
