//! Which worker has a job, for the message about a link that leaves its own group.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use crate::inputs::Inputs;

/// A group that has each name, worked out once if any name is not found in its own.
pub(super) struct Directory {
    inputs: Arc<Inputs>,
    groups: OnceLock<HashMap<String, usize>>,
}

impl Directory {
    pub(super) fn new(inputs: &Arc<Inputs>) -> Self {
        Self { inputs: Arc::clone(inputs), groups: OnceLock::new() }
    }

    pub(super) fn worker_of(&self, name: &str) -> Option<&str> {
        let names = |index| {
            let group = self.inputs.group(index);
            (0..group.len()).map(move |row| (group.name(row).into_owned(), index))
        };
        let groups = || (0..self.inputs.group_count()).rev().flat_map(names).collect();
        self.inputs.group_name(*self.inputs.has_groups().then(|| self.groups.get_or_init(groups))?.get(name)?)
    }
}
