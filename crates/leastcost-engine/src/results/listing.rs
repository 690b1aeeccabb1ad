//! A table of the results: the plan, the curve of a sweep, a comparison, or one of the planner's named lists.

use std::ops::Range;

use leastcost_table::read::KEPT;
use leastcost_table::schema::Column;
use leastcost_table::store::{Stored, Table};

use crate::inputs::Inputs;
use crate::planner::{List, SharedView};
use crate::results::{Comparison, Results, Sweep, add_kept, ends};
use crate::value::{Heading, Shape, Value};

/// One of the planner's lists, and where its rows are.
pub(super) struct Named {
    list: List,
    /// For each shared view, how many rows there are up to its end.
    ends: Vec<usize>,
    /// Those rows by rank, if the list is ranked.
    order: Vec<usize>,
}

impl Named {
    pub(super) fn new(index: usize, mut list: List, shared: &[Box<dyn SharedView>], inputs: &Inputs) -> Self {
        let own = list.headings.len();
        if list.has_kept {
            add_kept(inputs, &mut list.headings);
        }
        list.has_kept = list.headings.len() > own;
        let ranked = shared.iter().filter(|_| list.is_ranked);
        let ranks = ranked.flat_map(|view| (0..view.row_count(index)).map(move |row| view.rank(index, row)));
        let mut ranks: Vec<_> = ranks.zip(0..).collect();
        ranks.sort_unstable();
        let order = ranks.into_iter().map(|(_, row)| row).collect();
        Self { list, ends: ends(shared.iter().map(|view| view.row_count(index))), order }
    }
}

/// Rows under headings.
#[derive(Clone, Copy)]
pub struct Listing<'a> {
    pub(crate) results: &'a Results,
    rows: Rows<'a>,
}

/// What a column of the results holds of the input.
pub enum Source<'a> {
    Nothing,
    /// Names that were headers, or the numbers of rows.
    Names,
    /// The names in a column, after its table's name.
    Cells(&'static str, &'a Stored),
}

#[derive(Clone, Copy)]
enum Rows<'a> {
    Plan,
    Curve(&'a Sweep),
    Groups,
    Facts,
    Scenarios,
    Changes,
    /// By its index.
    Named(usize),
}

impl Results {
    /// The rows of all plans.
    pub fn plan(&self) -> Listing<'_> {
        Listing { results: self, rows: Rows::Plan }
    }

    /// The points of the sweep, if there is one.
    pub fn curve(&self) -> Option<Listing<'_>> {
        self.sweep.as_ref().map(|sweep| Listing { results: self, rows: Rows::Curve(sweep) })
    }

    /// A row for each group, if there are several.
    pub fn groups(&self) -> Option<Listing<'_>> {
        (self.answers.len() > 1).then_some(Listing { results: self, rows: Rows::Groups })
    }

    /// A row for each group, with its costs by kind and its other facts in place of a sentence.
    pub fn group_facts(&self) -> Listing<'_> {
        Listing { results: self, rows: Rows::Facts }
    }

    /// A row for each scenario, the base first, if there are any.
    pub fn scenarios(&self) -> Option<Listing<'_>> {
        (!self.comparison.scenarios.is_empty()).then_some(Listing { results: self, rows: Rows::Scenarios })
    }

    /// A row for each decision that differs, if there are scenarios or a plan was checked.
    pub fn changes(&self) -> Option<Listing<'_>> {
        (self.scenarios().is_some() || self.check.is_some()).then_some(Listing { results: self, rows: Rows::Changes })
    }

    /// The listing with this name. That of groups is there even for one.
    pub fn listing(&self, name: &str) -> Option<Listing<'_>> {
        self.listings().chain([Listing { results: self, rows: Rows::Groups }]).find(|listing| listing.name() == name)
    }

    /// The planner's lists beside the plan.
    pub fn lists(&self) -> impl Iterator<Item = Listing<'_>> {
        (0..self.lists.len()).map(|list| Listing { results: self, rows: Rows::Named(list) })
    }

    /// Those that the user acts on, unless they are empty.
    pub(crate) fn leading(&self) -> impl Iterator<Item = Listing<'_>> {
        self.lists().filter(|list| list.leads())
    }

    /// The curve, the comparison, the plan and the lists.
    pub fn listings(&self) -> impl Iterator<Item = Listing<'_>> {
        self.curve().into_iter().chain(self.scenarios()).chain(self.changes()).chain([self.plan()]).chain(self.lists())
    }

    /// Has the formats with room for one table hold this one.
    pub fn choose_list(&mut self, name: &str) {
        self.chosen_list = Some(name.into());
    }

    /// What a format with room for one table holds: what was asked for.
    pub(crate) fn main_listing(&self) -> Listing<'_> {
        let chosen = self.chosen_list.as_deref().and_then(|name| self.listing(name));
        chosen.or(self.curve()).unwrap_or(self.plan())
    }
}

impl<'a> Listing<'a> {
    /// Whether the user acts on it rather than on the plan.
    pub fn leads(self) -> bool {
        matches!(self.rows, Rows::Named(list) if self.results.lists[list].list.leads) && self.row_count() > 0
    }

    pub fn row_count(self) -> usize {
        match self.rows {
            Rows::Plan => self.results.row_count(),
            Rows::Curve(sweep) => sweep.points.len(),
            Rows::Groups | Rows::Facts => self.results.answers.len(),
            Rows::Scenarios => self.results.comparison.scenarios.len(),
            Rows::Changes => self.results.comparison.change_count(),
            Rows::Named(list) => self.results.lists[list].ends.last().copied().unwrap_or(0),
        }
    }

    /// Its key in JSON, and its sheet in a workbook.
    pub fn name(self) -> &'static str {
        match self.rows {
            Rows::Plan => "plan",
            Rows::Curve(_) => "sweep",
            Rows::Groups | Rows::Facts => "groups",
            Rows::Scenarios => "scenarios",
            Rows::Changes => "changes",
            Rows::Named(list) => self.results.lists[list].list.name,
        }
    }

    pub fn headings(self) -> Vec<Heading> {
        match self.rows {
            Rows::Plan => self.results.headings.clone(),
            Rows::Curve(sweep) => sweep.headings(),
            Rows::Groups => self.results.group_headings(),
            Rows::Facts => self.results.fact_headings().into(),
            Rows::Scenarios => Comparison::scenario_headings(),
            Rows::Changes => self.results.change_headings(),
            Rows::Named(list) => self.results.lists[list].list.headings.clone(),
        }
    }

    /// The names of its columns.
    pub fn columns(self) -> Vec<String> {
        self.headings().into_iter().map(|heading| heading.name.into_owned()).collect()
    }

    /// The names of periods that the input spells otherwise, each with that spelling.
    pub fn typed_periods(self) -> &'a foldhash::HashMap<String, String> {
        &self.results.typed_periods
    }

    /// For each of its columns, what it holds of the input.
    pub fn sources(self) -> Vec<Source<'a>> {
        let Results { planner, inputs, .. } = self.results;
        let all = |of: fn(&Table) -> &[Stored]| {
            inputs.all_tables().flat_map(move |table| of(table).iter().map(|stored| (table.origin.table, stored)))
        };
        let mut kept = all(|table| &table.kept);
        let source = |heading: &Heading| {
            let name = heading.of.unwrap_or(&heading.name);
            let column = planner.columns.iter().find(|column| column.name == name && column.holds_text());
            let read = |column: &Column| all(|table| &table.columns).find(|(_, stored)| stored.column == column);
            let found = match column {
                _ if heading.of == Some(KEPT.name) => kept.next(),
                Some(column) if matches!(heading.shape, Shape::Text | Shape::Period) => {
                    read(column).or_else(|| read(column.stand_in?))
                }
                _ => return Source::Nothing,
            };
            found.map_or(Source::Names, |(table, stored)| Source::Cells(table, stored))
        };
        self.headings().iter().map(source).collect()
    }

    /// Visits some of its rows, each with a value for every column.
    #[inline]
    pub fn for_each_row(self, rows: Range<usize>, mut visit: impl FnMut(&[Value<'_>])) {
        match self.rows {
            Rows::Plan => self.results.for_each_row(rows, visit),
            Rows::Curve(sweep) => rows.for_each(|index| visit(&sweep.row(index))),
            Rows::Groups => rows.for_each(|group| visit(&self.results.group_row(group))),
            Rows::Facts => rows.for_each(|group| visit(&self.results.fact_row(group))),
            Rows::Scenarios => rows.for_each(|index| visit(&self.results.comparison.scenario_row(index))),
            Rows::Changes => rows.for_each(|index| visit(&self.results.change_row(index))),
            Rows::Named(list) => {
                let (Named { list: List { has_kept, .. }, ends, order }, mut values) =
                    (&self.results.lists[list], Vec::new());
                for row in rows.map(|row| order.get(row).copied().unwrap_or(row)) {
                    let owner = ends.partition_point(|&end| end <= row);
                    let start = owner.checked_sub(1).map_or(0, |before| ends[before]);
                    values.clear();
                    let view = &self.results.shared[owner];
                    view.row(list, row - start, &mut values);
                    if *has_kept {
                        let (group, row) = view.input_row(list, row - start);
                        let (group, mut all) = (self.results.inputs.group(group), values.clone());
                        group.kept(row, &mut all);
                        visit(&all);
                    } else {
                        visit(&values);
                    }
                }
            }
        }
    }
}
