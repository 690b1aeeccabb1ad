//! Resources' limits and calendars.

use foldhash::HashMap;
use jiff::civil::DateTime;

use super::Reducer;
use crate::omissions::MIXED_RESOURCES;
use crate::read::calendars::PROJECT;
use crate::read::primavera::records::{self, Kind};
use crate::{Resource, Role};

impl Reducer<'_, '_, '_> {
    /// Gives the limited resources, and puts resource-dependent activities on their resources' calendars.
    pub(super) fn assign_resources(&mut self) -> Result<Vec<Resource>, String> {
        let project = self.project;
        let indices: HashMap<_, usize> =
            project.resources.iter().zip(0..).map(|(row, index)| (row.key, index)).collect();
        let mut resources: Vec<_> = project.resources.iter().map(|row| limited(row, project.data_date)).collect();
        let mut worked_on = Vec::new();
        for assignment in &project.assignments {
            let task = self.indices.get(assignment.activity).filter(|&&task| self.tasks[task].role == Role::Open);
            let (Some(&task), Some(&resource)) = (task, indices.get(assignment.resource)) else { continue };
            resources[resource].uses.extend((assignment.units > 0).then_some((task, assignment.units)));
            if project.activities[task].kind == Kind::ResourceDependent {
                worked_on.push((task, self.calendar(project.resources[resource].calendar)?));
            }
        }
        worked_on.sort_unstable();
        worked_on.dedup();
        for team in worked_on.chunk_by(|one, other| one.0 == other.0) {
            if team.len() > 1 {
                self.omissions.note(MIXED_RESOURCES);
            }
            let union = self.calendars.union(&Vec::from_iter(team.iter().map(|&(_, calendar)| calendar)))?;
            self.move_to(team[0].0, union.unwrap_or(PROJECT));
        }
        resources.retain(|resource| resource.limit > 0 && !resource.uses.is_empty());
        Ok(resources)
    }

    /// Primavera gives such an activity the duration that its resources' dates span on its own calendar. Their work is
    /// what the same dates span on theirs.
    fn move_to(&mut self, task: usize, calendar: usize) {
        let task = &mut self.tasks[task];
        if let Some([start, finish]) = task.stored {
            let span = |calendar| self.calendars.work(calendar, finish) - self.calendars.work(calendar, start);
            if span(calendar) != task.remaining {
                task.remaining = (task.remaining + span(calendar) - span(task.calendar)).max(0);
            }
        }
        task.calendar = calendar;
    }
}

/// A resource with the limit that holds on a date, or else its first.
fn limited(resource: &records::Resource<'_>, date: DateTime) -> Resource {
    let current = resource.limits.iter().filter(|(from, _)| *from <= Some(date)).max();
    let limit = current.or(resource.limits.iter().min()).map_or(0, |&(_, limit)| limit);
    Resource { name: resource.name.into(), limit, uses: Vec::new() }
}
