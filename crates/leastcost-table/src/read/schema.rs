//! Which columns to look for in a file, and which headers mean them.

use super::names::{Match, Names};
use crate::diagnostics::words::{nearest, quoted};
use crate::diagnostics::{Error, Fault, Message, Term};
use crate::says;
use crate::schema::title::likeness;
use crate::schema::{Column, Role, Scope, TableSpec};
use crate::store::{Layout, Table};

#[derive(Clone)]
pub struct Schema {
    pub(super) planner: &'static str,
    pub(super) columns: Vec<&'static Column>,
    pub required: Vec<&'static Column>,
    /// What an unnamed first column holds, unless another does.
    pub(super) first: &'static Column,
    pub(super) group: &'static Column,
    /// The column whose values may stand in many, and the layout if the user has settled it.
    pub(super) spread: Option<&'static Column>,
    pub(super) layout: Option<Layout>,
    /// The user's own headers for some columns.
    pub(super) mapped: Vec<(&'static Column, String)>,
    pub(super) role: Part,
    pub sheet: Option<String>,
    /// A file and its sheet that hold another table.
    pub(super) taken_sheet: Option<(String, String)>,
    /// The columns that flags or other tables give, which no header is inferred to mean.
    pub given: Vec<&'static Column>,
    /// If the table has this column, a name may stand on several rows.
    pub repeats_with: Option<&'static Column>,
    /// The column of unit prices, if the user says that there is one for each name.
    pub(super) unfolds: Option<&'static Column>,
    /// The columns of a table that may be a matrix.
    pub(super) pairs: Option<[&'static Column; 3]>,
    /// Headers that mean these columns where they all stand, and no other but the group's is known.
    pub(super) together: &'static [(&'static Column, &'static str)],
    /// Whether headers may be kept for the results.
    pub(super) keeps: bool,
    names: Names,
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
            required: columns.iter().copied().filter(|column| column.required).collect(),
            names: Names::of(&columns),
            given: Vec::new(),
            repeats_with: None,
            unfolds: None,
            pairs: None,
            together: &[],
            keeps: true,
            spread: columns.iter().copied().find(|column| column.may_spread),
            layout: None,
            columns,
            group,
            first,
            mapped: Vec::new(),
            role: Part::Whole,
            sheet: None,
            taken_sheet: None,
        }
    }

    /// The columns that name the rows and the groups.
    pub fn keys(&self) -> [&'static Column; 2] {
        [self.first, self.group]
    }

    /// For a further table that goes with this one.
    pub fn of_further(&self, spec: &TableSpec) -> Self {
        let of = |columns: &[&'static Column], role| Self {
            role,
            spread: None,
            keeps: false,
            ..Self::new(self.planner, columns, columns[0], self.group)
        };
        match spec.role {
            Role::Columns(columns) => {
                // What the main table may have too can come from either, or from a flag.
                let is_needed = |column: &&Column| column.required && !self.columns.contains(column);
                Self { required: columns.iter().copied().filter(is_needed).collect(), ..of(columns, Part::Joined) }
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
                    given: self.given.iter().copied().chain(self.spread).collect(),
                    ..of(&columns, Part::Joined)
                }
            }
        }
    }

    /// For a plan to check against this table, with these columns of decisions, or else all the headers `together`.
    pub fn of_plan(&self, decisions: &[&'static Column], together: &'static [(&'static Column, &'static str)]) -> Self {
        let columns = [&[self.first, self.group], decisions].concat();
        Self {
            together,
            required: Vec::new(),
            role: Part::Plan,
            keeps: false,
            ..Self::new(self.planner, &columns, self.first, self.group)
        }
    }

    /// For the main table, when others may supply all but these columns.
    pub fn joined(&self, required: Vec<&'static Column>) -> Self {
        Self { required, role: Part::Joined, ..self.clone() }
    }

    /// The same, but not for the sheet that `main` was read from.
    pub fn beside(self, main: &Table) -> Self {
        Self { taken_sheet: main.origin.sheet.clone().map(|sheet| (main.origin.file.clone(), sheet)), ..self }
    }

    /// Takes `header` for the column that `name` means, and tells whether there is one.
    pub fn map(&mut self, name: &str, header: &str) -> Result<bool, Fault> {
        let Some((column, _)) = self.names.named(name) else { return Ok(false) };
        if column.is_flag() && self.mapped.iter().any(|(known, _)| *known == column) {
            let message = format!("{} is mapped twice; only names and groups can join two headers", column.name);
            return Err(Fault::in_setting(Term::Mapping(name.into(), header.into()), message));
        }
        self.mapped.push((column, header.to_owned()));
        Ok(true)
    }

    /// The fault of taking `header` for a column that no table has.
    pub fn unknown(&self, name: &str, header: &str) -> Fault {
        let fix = match self.suggestion(name) {
            Some(meant) => says!["did you mean ", meant.name, "?"],
            None if self.names.named(header).is_some() => "write the column first, and your header second".into(),
            None => says![Term::Help(self.planner), " lists them"],
        };
        let message = says![self.planner, " has no column ", quoted(name), "; ", fix];
        Fault::in_setting(Term::Mapping(name.into(), header.into()), message)
    }

    /// Takes the layout that the user has chosen, or else the long one if a flag gives the column that could be spread.
    pub fn lay_out(&mut self, named: Option<Layout>, has_flag: impl Fn(&Column) -> bool) {
        self.unfolds = self.columns.iter().copied().find(|column| column.may_unfold && named == Some(Layout::Wide));
        self.layout = named.or(self.spread.filter(|spread| has_flag(spread)).map(|_| Layout::Long));
    }

    /// Refuses required and mapped columns that none of the tables has. The first is the main one.
    pub fn check_joined(&self, tables: &[&Table]) -> Result<(), Error> {
        let main = tables[0];
        let has = |column: &Column| {
            let is_spread = main.spread.first().is_some_and(|stored| stored.column == column);
            is_spread || tables.iter().any(|table| table.stored(column).is_some() || table.blank.contains(&column))
        };
        let mut error = Error::default();
        let unused: Vec<_> =
            tables.iter().flat_map(|table| &table.unused).map(|unused| unused.header.as_str()).collect();
        // A further table may have a column of its own by the same name.
        let is_named = |column: &Column| {
            tables.iter().flat_map(|table| &table.columns).any(|stored| stored.column.name == column.name)
        };
        let required = self.required.iter().filter(|column| !column.stand_in.is_some_and(has));
        let mapped = self.mapped.iter().map(|(column, _)| column).filter(|column| !is_named(column));
        for column in required.chain(mapped).filter(|column| !has(column)) {
            error.add(main.origin.fault(None, None, self.lacking(column, &unused)));
        }
        error.into_result()
    }

    /// Whether the run has other tables, so that this one need not have every column.
    pub(super) fn is_partial(&self) -> bool {
        self.role != Part::Whole
    }

    pub(super) fn is_plan(&self) -> bool {
        self.role == Part::Plan
    }

    /// The column that a header means without the user's word.
    pub fn meaning(&self, header: &str) -> Option<(&'static Column, Match)> {
        self.names.meaning(header)
    }

    /// The same, or else the column that the user has taken it for.
    pub(super) fn column_for(&self, header: &str) -> Option<&'static Column> {
        let mapped = self.mapped.iter().find(|(_, own)| likeness(own, header).is_some()).map(|&(column, _)| column);
        mapped.or_else(|| Some(self.meaning(header)?.0))
    }

    /// The column that a header looks like a misspelling of.
    pub fn suggestion(&self, header: &str) -> Option<&'static Column> {
        self.names.suggestion(header)
    }

    /// What to say when a column is needed and none of the `unused` headers is known to mean it.
    pub fn lacking(&self, column: &Column, unused: &[&str]) -> Message {
        let name = column.name;
        if let Some((_, header)) = self.mapped.iter().find(|(mapped, _)| *mapped == column) {
            if unused.contains(&header.as_str()) {
                return says![
                    Term::Mapping(name.into(), String::new()),
                    ": ",
                    quoted(header),
                    " is in a table that cannot give the {name}; see that the main table and its sheet are the right ones"
                ];
            }
            let fix = nearest(header, unused.iter().map(|&header| (header, header)))
                .map_or("spell it as the file does".into(), |meant| format!("did you mean {}?", quoted(meant)));
            return says![
                Term::Mapping(name.into(), String::new()),
                ": no column is headed ",
                quoted(header),
                "; {fix}"
            ];
        }
        let yours = Term::any_header(name);
        let fix =
            match unused.iter().find(|header| self.suggestion(header) == Some(column)).map(|header| quoted(header)) {
                Some(header) => says![
                    ", but {header} looks like it; rename it, or give ",
                    Term::Mapping(name.into(), header.clone())
                ],
                None if column.may_spread => {
                    let [wide, columns] = ["wide", "columns"].map(|layout| Term::Choice("layout", layout));
                    says!["; name yours with ", yours, ", or if it is spread over many, give ", wide, " or ", columns]
                }
                None if column.may_unfold => says![
                    "; name yours with ",
                    yours,
                    ", give ",
                    column.flag(),
                    " for all rows, or if each ",
                    self.first.name,
                    " has a column of its own, give ",
                    Term::Choice("layout", "wide")
                ],
                None if column.is_flag() => {
                    says!["; add one, name yours with ", yours, ", or give ", column.flag(), " for all rows"]
                }
                None => says!["; add one, or name yours with ", yours],
            };
        says!["there is no {name} column", fix]
    }
}
