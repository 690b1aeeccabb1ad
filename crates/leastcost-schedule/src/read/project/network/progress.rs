//! Where the rest of a task that is under way stands.

use jiff::civil::DateTime;

use super::Network;
use crate::Event::{Finish, Start};
use crate::Link;
use crate::read::constraint::Side;
use crate::read::project::row::Row;

impl Network<'_, '_, '_> {
    pub(super) fn resume(&mut self, index: usize) {
        let row = &self.rows[index];
        let mut resume = row.resume.unwrap_or_else(|| self.implied_resume(row));
        if self.settings.splits_in_progress && !row.is_manual {
            let links = self.links(index);
            if links.iter().any(|link| self.explains(link, row, resume)) {
                resume = row.stop.max(self.settings.status_date).map_or(resume, |free| free.min(resume));
            }
            self.tasks[index].links = links;
        }
        let task = &mut self.tasks[index];
        // This replaces the dates from finished predecessors, which it has shown that it does not wait for.
        task.not_before = [Some(resume), None];
        if let Some((Finish, Side::NotAfter | Side::On, date)) = row.constraint {
            task.limit(Finish, date);
        }
    }

    /// Where work goes on in a file without `Resume`. The stored finish says whether it was moved to the status date.
    fn implied_resume(&self, row: &Row<'_, '_>) -> DateTime {
        let work = |date| self.calendars.work(row.calendar, date);
        let was_moved =
            |&status: &DateTime| row.stored.is_none_or(|[_, finish]| work(finish) >= work(status) + row.remaining);
        let unbroken = self.calendars.after(row.calendar, self.began(row), row.done());
        match (self.settings.status_date.filter(was_moved), row.stored) {
            (Some(status), None) => status.max(self.began(row)),
            (Some(status), Some(_)) => status.max(unbroken),
            (None, _) => unbroken,
        }
    }

    /// When a task that is under way began. If the file does not say, its work so far ends where all work goes on.
    pub(super) fn began(&self, row: &Row<'_, '_>) -> DateTime {
        let today = self.settings.status_date.unwrap_or(self.settings.start);
        row.date(Start).unwrap_or_else(|| self.calendars.after(row.calendar, today, -row.done()))
    }

    /// Whether a link ends just where a task resumes. The task then moves up if its predecessor does.
    fn explains(&self, link: &Link, row: &Row<'_, '_>, resume: DateTime) -> bool {
        let work = |date| self.calendars.work(row.calendar, date);
        let from = self.rows.get(link.task).and_then(|predecessor| predecessor.date(link.from));
        link.to == Start
            && from.is_some_and(|from| work(self.calendars.after(link.calendar, from, link.lag)) == work(resume))
    }
}
