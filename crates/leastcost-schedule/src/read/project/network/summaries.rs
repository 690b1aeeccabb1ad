//! What summaries pass to the rows under them, and take from them.

use super::{Inherited, Network, Source, immediately};
use crate::Event::{self, Finish, Start};
use crate::Role;
use crate::read::constraint::Side;

impl Network<'_, '_, '_> {
    pub(super) fn summary(&mut self, index: usize, mut inherited: Inherited) -> Inherited {
        let row = &self.rows[index];
        let mut deadline = row.deadline;
        match row.constraint {
            Some((Start, Side::NotBefore | Side::On, date)) => {
                inherited.not_before = inherited.not_before.max(Some(date))
            }
            Some((Finish, Side::NotAfter | Side::On, date)) => deadline = deadline.into_iter().chain([date]).min(),
            Some(_) => self.omissions.note(["constraint", "that a summary cannot have, left out"]),
            None => {}
        }
        inherited.deadline = deadline.into_iter().chain(inherited.deadline).min();
        if let Some(start) = row.date(Start).filter(|_| row.is_manual) {
            return Inherited { gate: None, not_before: Some(start), ..inherited };
        }
        let (mut links, to_finish): (Vec<_>, Vec<_>) = self.links(index).into_iter().partition(|link| link.to == Start);
        let [start_date, finish_date] = std::mem::take(&mut self.tasks[index].not_before);
        if !to_finish.is_empty() || finish_date.is_some() {
            self.omissions.note(["summary task", "whose finish waits for a link, planned without it"]);
        }
        inherited.not_before = inherited.not_before.max(start_date);
        if !links.is_empty() {
            links.extend(inherited.gate.map(|gate| immediately(gate, Start)));
            let gate = self.add_junction(index, Role::Junction);
            self.tasks[gate].links = links;
            inherited.gate = Some(gate);
        }
        inherited
    }

    /// A summary starts with the first of the rows under it, and finishes with the last.
    pub(super) fn summary_event(&mut self, index: usize, event: Event) -> Source {
        let sources: Vec<_> = self.children[index].clone().into_iter().map(|child| self.source(child, event)).collect();
        let dates = sources.iter().filter_map(|source| source.date);
        let date = if event == Start { dates.min() } else { dates.max() };
        let links: Vec<_> = sources.iter().filter_map(|source| Some(immediately(source.task?, event))).collect();
        if links.is_empty() || (event == Start && date.is_some()) {
            return Source { task: None, date };
        }
        let junction = self.add_junction(index, if event == Start { Role::FirstOf } else { Role::Junction });
        self.tasks[junction].links = links;
        Source { task: Some(junction), date }
    }
}
