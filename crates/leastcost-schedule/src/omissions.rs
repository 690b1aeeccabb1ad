//! The count of what a file has and the schedule does not.

use crate::words::amount;

/// A noun, and what became of the thing.
pub(crate) type Omission = [&'static str; 2];

pub(crate) const OUTSIDE_LINK: Omission = ["link", "from outside the project, left out"];
pub(crate) const MISSING_CALENDAR: Omission = ["calendar", "missing, taken as Monday to Friday with 8 hours"];
pub(crate) const MIXED_RESOURCES: Omission = ["task", "whose resources' calendars differ, planned on all at once"];

/// How often each thing was left out or simplified.
#[derive(Clone, Debug, Default)]
pub struct Omissions(Vec<(Omission, usize)>);

impl Omissions {
    pub(crate) fn note(&mut self, omission: Omission) {
        match self.0.iter_mut().find(|(known, _)| *known == omission) {
            Some((_, times)) => *times += 1,
            None => self.0.push((omission, 1)),
        }
    }

    /// The warning, if there is anything to warn of.
    pub fn sentence(&self) -> Option<String> {
        let counted = |&([noun, fate], times): &(Omission, usize)| {
            format!("{} {noun}{} {fate}", amount(times), if times == 1 { "" } else { "s" })
        };
        let each: Vec<_> = self.0.iter().map(counted).collect();
        (!each.is_empty()).then(|| format!("not all of the schedule is modelled: {}", each.join("; ")))
    }
}
