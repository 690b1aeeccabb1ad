//! How a question calls the library: within limits, and so that what was found can be given again without a search.

use std::sync::Arc;

use leastcost::internal::{Reader, Storable, Writer, map_plan};
use leastcost::{Limits, Outcome};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::value::{Packer, Unpacker};

/// Packs an outcome. It shares its plan with the views.
pub type Finding = Box<dyn Fn(&mut Packer) + Send + Sync>;

pub struct Solver<'a> {
    source: Source<'a>,
    /// Each outcome, if they are noted.
    findings: Option<Vec<Finding>>,
}

enum Source<'a> {
    Search(Limits),
    Packed(&'a mut Unpacker),
}

impl<'a> Solver<'a> {
    pub fn searching(limits: Limits, takes_notes: bool) -> Self {
        Self { source: Source::Search(limits), findings: takes_notes.then(Vec::new) }
    }

    /// It gives the outcomes that a search of the same question noted, in their order.
    pub fn repeating(from: &'a mut Unpacker) -> Self {
        Self { source: Source::Packed(from), findings: Some(Vec::new()) }
    }

    pub(super) fn into_findings(self) -> Vec<Finding> {
        self.findings.unwrap_or_default()
    }

    pub fn solve<P, R>(
        &mut self,
        problem: &P::Problem,
        solve: impl FnOnce(&P::Problem, &Limits) -> Outcome<P, R>,
    ) -> Outcome<Arc<P>, R>
    where
        P: Storable + Send + Sync + 'static,
        R: Clone + Serialize + DeserializeOwned + Send + Sync + 'static,
    {
        let outcome = match &mut self.source {
            Source::Search(limits) => map_plan(solve(problem, limits), Arc::new),
            Source::Packed(from) => {
                let outcome: Outcome<(), R> = from.take().expect("the same question makes the same calls");
                map_plan(outcome, |()| Arc::new(P::load(problem, *from).expect("its plan follows an outcome")))
            }
        };
        if let Some(findings) = &mut self.findings {
            let found = outcome.clone();
            findings.push(Box::new(move |to| {
                to.put(&map_plan(found.clone(), drop));
                found.plan().into_iter().for_each(|plan| plan.store(to));
            }));
        }
        outcome
    }
}
