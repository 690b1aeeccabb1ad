//! Which columns to look for in a file, and which headers mean them.

use foldhash::HashMap;

use super::layout::{LAYOUT, Layout};
use super::title::{key, likeness, split_unit};
use crate::table::{Flags, Table};
use crate::words::{nearest, quoted};
use crate::{Column, Error, Fault, Planner, Reading, Scope};

#[derive(Clone)]
pub(crate) struct Schema {
    pub(super) planner: &'static str,
    pub(super) columns: Vec<&'static Column>,
    pub(crate) required: Vec<&'static Column>,
    /// What an unnamed first column holds, unless another does.
    pub(super) first: &'static Column,
    pub(super) group: &'static Column,
    /// The column whose values may stand in many, and the layout if the user has settled it.
    pub(super) spread: Option<&'static Column>,
    pub(super) layout: Option<Layout>,
    /// The user's own headers for some columns.
    pub(super) mapped: Vec<(&'static Column, String)>,
    pub(super) role: Role,
    pub(super) sheet: Option<String>,
    /// A file and its sheet that hold another table.
    pub(super) taken_sheet: Option<(String, String)>,
    /// The user's own headers for the decisions of a plan to check.
    for_plan: Vec<(&'static Column, String)>,
    /// By the key of each name and alias.
    known: HashMap<String, (&'static Column, Match)>,
}

/// What a table is to the run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The only table.
    Whole,
    /// The main table or the table of groups. Either may supply what the other lacks.
    Joined,
    /// One column of dates, which needs no header.
    Dates,
    /// A plan to check, which leastcost may have written itself.
    Plan,
}

/// How a header came to mean a column, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Match {
    Mapped,
    Name,
    Alias,
}

impl Schema {
    pub(crate) fn of(planner: &Planner, reading: &Reading, is_checking: bool) -> Result<Self, Error> {
        let columns: Vec<_> = planner.columns.iter().copied().filter(|column| column.scope != Scope::Run).collect();
        let mut schema = Self {
            planner: planner.name,
            required: columns.iter().copied().filter(|column| column.required).collect(),
            known: spellings(&columns),
            spread: columns.iter().copied().find(|column| column.may_spread),
            layout: None,
            columns,
            group: planner.group,
            first: planner.row_name,
            mapped: Vec::new(),
            role: Role::Whole,
            for_plan: Vec::new(),
            sheet: reading.sheet.clone(),
            taken_sheet: None,
        };
        for (name, header) in &reading.columns {
            match planner.decisions.iter().find(|column| key(column.name) == key(name)) {
                Some(column) if is_checking => schema.for_plan.push((column, header.trim().to_owned())),
                _ => schema.map(name, header.trim())?,
            }
        }
        Ok(schema)
    }

    /// For a list of dates that goes with the `main` table.
    pub(crate) fn of_dates(planner: &Planner, column: &'static Column, main: &Table) -> Result<Self, Error> {
        let spellings = column.aliases.iter().chain([&column.name]);
        Ok(Self {
            columns: vec![column],
            required: vec![column],
            first: column,
            role: Role::Dates,
            known: spellings.map(|spelling| (key(spelling), (column, Match::Name))).collect(),
            ..Self::of(planner, &Reading::default(), false)?.of_groups(planner, main)
        })
    }

    fn map(&mut self, name: &str, header: &str) -> Result<(), Fault> {
        let fault = |message: String| Fault::new(format!("--column {name}={header}: {message}"));
        let Some(&(column, _)) = self.known.get(&key(name)) else {
            let fix = match self.suggestion(name) {
                Some(meant) => format!("did you mean {}?", meant.name),
                None if self.known.contains_key(&key(header)) => {
                    "write the column first, and your header second".into()
                }
                None => format!("`leastcost {} --help` lists them", self.planner),
            };
            return Err(fault(format!("{} has no column {}; {fix}", self.planner, quoted(name))));
        };
        if column.is_flag() && self.mapped.iter().any(|(known, _)| *known == column) {
            return Err(fault(format!("{} is mapped twice; only names and groups can join two headers", column.name)));
        }
        self.mapped.push((column, header.to_owned()));
        Ok(())
    }

    /// Takes the layout from the flags, if they name it or give the column that could be spread.
    pub(crate) fn lay_out(&mut self, flags: &Flags) {
        let named = flags.setting(&LAYOUT).choice().map(|choice| Layout::ALL[choice]);
        self.layout = named.or(self.spread.filter(|spread| flags.has(spread)).map(|_| Layout::Long));
    }

    /// For the main table, when a table of groups goes with it.
    pub(crate) fn joined(&self, planner: &Planner) -> Self {
        Self { required: vec![planner.group], role: Role::Joined, ..self.clone() }
    }

    /// For the table of groups.
    pub(crate) fn of_groups(&self, planner: &Planner, main: &Table) -> Self {
        let taken_sheet = main.origin.sheet.clone().map(|sheet| (main.origin.file.clone(), sheet));
        let mut schema = Self { first: planner.group, spread: None, sheet: None, taken_sheet, ..self.joined(planner) };
        let is_kept = |column: &Column| column == planner.group || !column.holds_text();
        schema.columns.retain(|column| is_kept(column));
        schema.mapped.retain(|(column, _)| is_kept(column));
        schema.known.retain(|_, (column, _)| is_kept(column));
        schema
    }

    /// For a plan to check against the `main` table.
    pub(crate) fn of_plan(&self, planner: &Planner, main: &Table) -> Self {
        let columns = [&[planner.row_name, planner.group], planner.decisions].concat();
        let names = self.mapped.iter().filter(|(column, _)| !column.is_flag());
        Self {
            known: spellings(&columns),
            columns,
            required: Vec::new(),
            mapped: names.chain(&self.for_plan).cloned().collect(),
            first: planner.row_name,
            role: Role::Plan,
            ..self.of_groups(planner, main)
        }
    }

    /// Refuses required and mapped columns that neither table has.
    pub(crate) fn check_joined(&self, main: &Table, master: &Table) -> Result<(), Error> {
        let has = |column: &Column| {
            let is_spread = main.spread.first().is_some_and(|stored| stored.column == column);
            is_spread
                || [main, master].iter().any(|table| table.stored(column).is_some() || table.blank.contains(&column))
        };
        let mut error = Error::default();
        let unused: Vec<_> = main.unused.iter().chain(&master.unused).map(String::as_str).collect();
        for column in
            self.required.iter().chain(self.mapped.iter().map(|(column, _)| column)).filter(|column| !has(column))
        {
            error.add(main.origin.fault(None, None, self.lacking(column, &unused)));
        }
        error.into_result()
    }

    /// Whether the run has other tables, so that this one need not have every column.
    pub(super) fn is_partial(&self) -> bool {
        self.role != Role::Whole
    }

    pub(super) fn is_plan(&self) -> bool {
        self.role == Role::Plan
    }

    /// The column that a header means without the user's word.
    pub(super) fn meaning(&self, header: &str) -> Option<(&'static Column, Match)> {
        if header.len() > 200 || !header.contains(char::is_alphabetic) {
            return None;
        }
        let without_unit =
            || Some(split_unit(header)).filter(|(_, unit)| !unit.is_empty()).map(|(title, _)| key(&title));
        self.known.get(&key(header)).or_else(|| self.known.get(&without_unit()?)).copied()
    }

    /// Whether the header means anything, by itself or by the user's word.
    pub(super) fn knows(&self, header: &str) -> bool {
        self.meaning(header).is_some() || self.mapped.iter().any(|(_, own)| likeness(own, header).is_some())
    }

    /// The column that a header looks like a misspelling of.
    pub(crate) fn suggestion(&self, header: &str) -> Option<&'static Column> {
        let mut spellings: Vec<_> = self.known.iter().collect();
        spellings.sort_by_key(|&(spelling, &(_, how))| (how, spelling));
        let spellings = spellings.into_iter().map(|(spelling, &(column, _))| (spelling.as_str(), column));
        nearest(&key(&split_unit(header).0), spellings)
    }

    /// What to say when a column is needed and none of the `unused` headers is known to mean it.
    pub(super) fn lacking(&self, column: &Column, unused: &[&str]) -> String {
        let name = column.name;
        if let Some((_, header)) = self.mapped.iter().find(|(mapped, _)| *mapped == column) {
            let fix = nearest(header, unused.iter().map(|&header| (header, header)))
                .map_or("spell it as the file does".into(), |meant| format!("did you mean {}?", quoted(meant)));
            return format!("--column {name}: no column is headed {}; {fix}", quoted(header));
        }
        match unused.iter().find(|header| self.suggestion(header) == Some(column)).map(|header| quoted(header)) {
            Some(header) => format!(
                "there is no {name} column, but {header} looks like it; rename it, or give --column {name}={header}"
            ),
            None if column.may_spread => format!(
                "there is no {name} column; name yours with --column {name}=HEADER, or if it is spread over many, \
                 give --layout wide or --layout columns"
            ),
            None if column.is_flag() => format!(
                "there is no {name} column; add one, name yours with --column {name}=HEADER, or give {} for all rows",
                column.flag()
            ),
            None => format!("there is no {name} column; add one, or name yours with --column {name}=HEADER"),
        }
    }
}

fn spellings(columns: &[&'static Column]) -> HashMap<String, (&'static Column, Match)> {
    let of_column = |&column: &&'static Column| {
        let aliases = column.aliases.iter().map(move |alias| (key(alias), (column, Match::Alias)));
        aliases.chain([(key(column.name), (column, Match::Name))])
    };
    columns.iter().flat_map(of_column).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_header_means_two_columns() {
        for planner in crate::PLANNERS {
            let schema = Schema::of(planner, &Reading::default(), false).unwrap();
            for &column in &schema.columns {
                for header in column.aliases.iter().chain([&column.name]) {
                    assert_eq!(schema.meaning(header).unwrap().0.name, column.name, "{header}");
                }
            }
        }
    }
}
