//! Which columns to look for in a file, and what the user and the other tables say of them.

use super::matching::Matcher;
use crate::diagnostics::words::quoted;
use crate::diagnostics::{Fault, MAIN, PLAN, Term};
use crate::says;
use crate::schema::title::{likeness, split_unit};
use crate::schema::{Column, Role, Scope, TableSpec};
use crate::store::Layout;
use crate::words::Senses;

#[derive(Clone)]
pub struct Schema {
    pub(super) planner: &'static str,
    /// What the table is called in the run.
    pub(super) table: &'static str,
    pub(super) columns: Vec<&'static Column>,
    pub required: Vec<&'static Column>,
    /// What names the rows.
    pub(super) first: &'static Column,
    pub(super) group: &'static Column,
    /// The column whose values may stand side by side, and the layout if the user has settled it.
    pub(super) wide: Option<&'static Column>,
    pub(super) layout: Option<Layout>,
    /// The user's own headers for some columns.
    pub(super) mapped: Vec<Mapping>,
    pub(super) role: Part,
    pub sheet: Option<String>,
    /// Which of those in a scheduler's file is read.
    pub project: Option<String>,
    /// The files and sheets that hold other tables.
    pub taken_sheets: Vec<(String, String)>,
    /// The further tables that were not given, which another sheet may hold.
    pub absent: Vec<&'static TableSpec>,
    /// The columns that flags give.
    pub given: Vec<&'static Column>,
    /// Those that flags give most often.
    pub common: &'static [&'static Column],
    /// Those that other tables give, or may.
    pub elsewhere: Vec<&'static Column>,
    /// The headers of a plan to check that stands in the same table.
    pub(super) decided: Vec<String>,
    /// If the table has this column, a name may stand on several rows.
    pub repeats_with: Option<&'static Column>,
    /// What no plan of this planner depends on, beyond what none does.
    pub idle: Senses,
    /// The columns of a table that may be a matrix.
    pub(super) pairs: Option<[&'static Column; 3]>,
    /// Whether headers may be kept for the results.
    pub(super) keeps: bool,
    pub(super) matcher: Matcher,
}

#[derive(Clone)]
pub(super) struct Mapping {
    pub(super) column: &'static Column,
    pub(super) header: String,
    /// What the user says that its numbers are in, if anything.
    pub(super) unit: String,
}

/// What a table is to the run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    /// The only table.
    Whole,
    /// One of several, any of which may supply what the others lack.
    Joined,
    /// One column of dates, which needs no header.
    Dates,
    /// A plan to check, which leastcost may have written itself.
    Plan,
}

impl Schema {
    /// For a planner's main table, whose rows are named by `first` and put together by `group`.
    pub fn new(
        planner: &'static str,
        columns: &[&'static Column],
        first: &'static Column,
        group: &'static Column,
    ) -> Self {
        let columns: Vec<_> = columns.iter().copied().filter(|column| column.scope != Scope::Run).collect();
        Self {
            planner,
            table: MAIN,
            required: columns.iter().copied().filter(|column| column.required).collect(),
            matcher: Matcher::of(&columns),
            wide: columns.iter().copied().find(|column| column.across.is_some()),
            columns,
            first,
            group,
            layout: None,
            mapped: Vec::new(),
            role: Part::Whole,
            sheet: None,
            project: None,
            taken_sheets: Vec::new(),
            absent: Vec::new(),
            given: Vec::new(),
            common: &[],
            elsewhere: Vec::new(),
            decided: Vec::new(),
            repeats_with: None,
            idle: Senses::NONE,
            pairs: None,
            keeps: true,
        }
    }

    /// The columns that name the rows and the groups.
    pub fn keys(&self) -> [&'static Column; 2] {
        [self.first, self.group]
    }

    /// For a further table that goes with this one.
    pub fn of_further(&self, spec: &TableSpec) -> Self {
        let of = |columns: &[&'static Column], role| Self {
            table: spec.name,
            role,
            keeps: false,
            given: self.given.clone(),
            idle: self.idle,
            ..Self::new(self.planner, columns, columns[0], self.group)
        };
        match spec.role {
            Role::Columns(columns) => {
                // What the main table may have too can come from either, or from a flag.
                let is_needed = |column: &&Column| column.required && !self.columns.contains(column);
                let own = of(columns, Part::Joined);
                Self {
                    required: columns.iter().copied().filter(is_needed).collect(),
                    wide: own.wide.filter(|values| !values.may_spread),
                    ..own
                }
            }
            Role::Pairs(columns) => Self { pairs: Some(columns), ..of(&columns, Part::Joined) },
            Role::Dates(column) => Self { required: vec![column], ..of(&[column], Part::Dates) },
            Role::Groups => {
                let is_kept =
                    |column: &&Column| *column == self.group || !column.holds_text() || column.scope == Scope::Group;
                let columns: Vec<_> = self.columns.iter().copied().filter(is_kept).collect();
                Self {
                    first: self.group,
                    required: vec![self.group],
                    keeps: true,
                    wide: None,
                    ..of(&columns, Part::Joined)
                }
            }
        }
    }

    /// For a plan to check against this table, with these columns.
    pub fn of_plan(&self, decisions: &[&'static Column]) -> Self {
        let columns = [&[self.first, self.group], decisions].concat();
        Self {
            table: PLAN,
            required: Vec::new(),
            role: Part::Plan,
            keeps: false,
            ..Self::new(self.planner, &columns, self.first, self.group)
        }
    }

    /// Leaves the `decisions` to a `plan` that is read from the same table.
    pub fn share_with(&mut self, plan: &Self, decisions: &[&Column]) {
        let mapped = plan.mapped.iter().filter(|mapping| decisions.contains(&mapping.column));
        let headers = mapped.map(|mapping| mapping.header.clone());
        self.decided = decisions.iter().map(|column| column.name.into()).chain(headers).collect();
    }

    /// Marks the main table as one that others may complete.
    pub fn join(&mut self) {
        self.role = Part::Joined;
    }

    pub fn columns(&self) -> &[&'static Column] {
        &self.columns
    }

    /// What is typed for this table: all of it, or what follows its name and a colon.
    pub fn own_part<'a>(&self, typed: &'a str) -> &'a str {
        typed.strip_prefix(self.table).and_then(|rest| rest.strip_prefix(':')).unwrap_or(typed)
    }

    /// The column that the user means by a name, and whether that is its own.
    pub fn column_named(&self, typed: &str) -> Option<(&'static Column, bool)> {
        let name = split_unit(self.own_part(typed)).0;
        let by_parts = || self.matcher.meaning(&name, &[]).filter(|_| !name.contains(':'));
        self.matcher.named(&name).map(|column| (column, true)).or_else(|| Some((by_parts()?.0, false)))
    }

    /// Takes `header` for the column that `name` means, and tells whether there is one.
    pub fn map(&mut self, name: &str, header: &str) -> bool {
        let column = self.column_named(name);
        self.mapped.extend(column.map(|(column, _)| Mapping {
            column,
            header: header.to_owned(),
            unit: split_unit(name).1,
        }));
        column.is_some()
    }

    /// The fault of taking `header` for a column that no table has.
    pub fn unknown(&self, name: &str, header: &str) -> Fault {
        let fix = match self.matcher.misspelt(name) {
            Some(meant) => says!["did you mean ", meant.name, "?"],
            None if self.matcher.named(header).is_some() => "write the column first, and your header second".into(),
            None => says![Term::Help(self.planner), " lists them"],
        };
        let message = says![self.planner, " has no column ", quoted(name), "; ", fix];
        Fault::in_setting(Term::Mapping(name.into(), header.into()), message)
    }

    /// Takes the layout that the user has chosen, or else the long one if a flag gives the column that could be spread.
    pub fn lay_out(&mut self, named: Option<Layout>, has_flag: impl Fn(&Column) -> bool) {
        self.layout = named.or(self.spread().filter(|spread| has_flag(spread)).map(|_| Layout::Long));
    }

    /// The column of a main table whose values may stay side by side.
    pub(super) fn spread(&self) -> Option<&'static Column> {
        self.wide.filter(|values| values.may_spread && self.pairs.is_none())
    }

    /// Its name, unless it is the main table.
    pub(super) fn further_name(&self) -> Option<&'static str> {
        Some(self.table).filter(|&table| table != MAIN)
    }

    /// Whether the run has other tables, so that this one need not have every column.
    pub(super) fn is_partial(&self) -> bool {
        self.role != Part::Whole
    }

    pub(super) fn is_plan(&self) -> bool {
        self.role == Part::Plan
    }

    /// Whether a column could change the plan, where this table `has` some others.
    pub(super) fn matters(&self, column: &Column, has: impl Fn(&Column) -> bool) -> bool {
        let is_there = |other: &&Column| has(other) || self.given.contains(other) || self.elsewhere.contains(other);
        column.matters_with.is_empty() || column.matters_with.iter().any(is_there)
    }

    /// The column that the user has taken a header for, or else the one that it means whatever its cells are.
    pub fn column_for(&self, header: &str) -> Option<&'static Column> {
        let mapped = self.mapped.iter().find(|mapping| likeness(&mapping.header, header).is_some());
        mapped.map(|mapping| mapping.column).or_else(|| Some(self.matcher.meaning(header, &[])?.0))
    }
}
