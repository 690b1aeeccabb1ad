//! A table to write: the plan, or the curve of a sweep.

use std::ops::Range;

use crate::Results;
use crate::sweep::Sweep;
use crate::value::{Heading, Value};

/// Rows under headings.
#[derive(Clone, Copy)]
pub struct Listing<'a> {
    pub(super) results: &'a Results,
    sweep: Option<&'a Sweep>,
}

impl Results {
    /// The rows of all plans.
    pub fn plan(&self) -> Listing<'_> {
        Listing { results: self, sweep: None }
    }

    /// The points of the sweep, if there is one.
    pub fn curve(&self) -> Option<Listing<'_>> {
        self.sweep.as_ref().map(|sweep| Listing { results: self, sweep: Some(sweep) })
    }

    /// What a format with room for one table holds: what was asked for.
    pub(super) fn main_listing(&self) -> Listing<'_> {
        self.curve().unwrap_or(self.plan())
    }
}

impl Listing<'_> {
    /// How many rows it has.
    pub fn row_count(self) -> usize {
        self.sweep.map_or(self.results.row_count(), |sweep| sweep.points.len())
    }

    /// Its key in JSON, and its sheet in a workbook.
    pub(super) fn name(self) -> &'static str {
        if self.sweep.is_some() { "sweep" } else { "plan" }
    }

    pub(super) fn headings(self) -> Vec<Heading> {
        self.sweep.map_or_else(|| self.results.headings.clone(), Sweep::headings)
    }

    /// The names of its columns.
    pub fn columns(self) -> Vec<&'static str> {
        self.headings().iter().map(|heading| heading.name).collect()
    }

    /// Visits some of its rows, each with a value for every column.
    #[inline]
    pub fn for_each_row(self, rows: Range<usize>, mut visit: impl FnMut(&[Value<'_>])) {
        match self.sweep {
            Some(sweep) => rows.for_each(|index| visit(&sweep.row(index))),
            None => self.results.for_each_row(rows, visit),
        }
    }
}
