//! The values given as flags, and whether any row has taken them.

use std::sync::atomic::{AtomicBool, Ordering};

use leastcost_table::cell;
use leastcost_table::cell::{Conventions, Currency, Slot, Typed, Unit};
use leastcost_table::diagnostics::{Error, Fault, Message, Term};
use leastcost_table::schema::{Column, Kind, Scope};
use serde::{Deserialize, Serialize};

use super::assignment::{column_named, sides};

#[derive(Serialize, Deserialize)]
pub struct Flags(Vec<Flag>);

#[derive(Serialize, Deserialize)]
pub(super) struct Flag {
    pub(super) column: &'static Column,
    pub(super) text: String,
    pub(super) slot: Slot,
    pub(super) unit: Unit,
    pub(super) currency: Option<Currency>,
    /// Whether it holds in every row, whatever the cells say.
    pub(super) is_set: bool,
    is_used: AtomicBool,
}

impl Flag {
    fn read(column: &'static Column, text: &str, is_set: bool, conventions: Conventions) -> Result<Self, Fault> {
        let (text, is_used) = (text.trim().to_owned(), AtomicBool::new(column.scope == Scope::Run));
        let flag = Self { column, text, slot: Slot::EMPTY, unit: Unit::default(), currency: None, is_set, is_used };
        let Typed { slot, unit, currency } =
            cell::flag(column, &flag.text, conventions).map_err(|message| flag.fault(message))?;
        Ok(Self { slot, unit, currency, ..flag })
    }

    /// Notes that a row relies on it.
    #[inline]
    pub(super) fn mark_used(&self) -> &Self {
        // Reading first keeps the threads from fighting over the cache line.
        if !self.is_used.load(Ordering::Relaxed) {
            self.is_used.store(true, Ordering::Relaxed);
        }
        self
    }

    pub(super) fn fault(&self, message: impl Into<Message>) -> Fault {
        let term = if self.is_set { Term::Choice("set", self.column.name) } else { self.column.flag() };
        Fault::in_setting(term, message)
    }
}

impl Flags {
    /// Reads the names of some of a planner's `columns`, each with its value as typed, and each `COLUMN=VALUE` that is
    /// `set`. The last value of a column counts, and those that are set come last.
    pub fn read(
        given: &[(String, String)],
        set: &[String],
        columns: &[&'static Column],
        conventions: Conventions,
    ) -> Result<Self, Error> {
        let columns: Vec<_> = columns.iter().copied().filter(|column| column.is_flag()).collect();
        let given = given.iter().map(|(name, text)| {
            let unknown = || Fault::new(format!("there is no setting called {name}"));
            Flag::read(columns.iter().find(|column| column.name == name).ok_or_else(unknown)?, text, false, conventions)
        });
        let set = set.iter().map(|text| {
            let (name, value) = sides("set", text, "order_cost=60")?;
            Flag::read(column_named("set", name, &columns, &[])?, value, true, conventions)
        });
        let mut flags = Self(Vec::new());
        for flag in Error::gather(given.chain(set))? {
            flags.retain(|earlier| earlier.column != flag.column);
            flags.0.push(flag);
        }
        Ok(flags)
    }

    pub fn has(&self, column: &Column) -> bool {
        self.get(column).is_some()
    }

    /// The value of the flag with this name, as typed.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|flag| flag.column.name == name).map(|flag| flag.text.as_str())
    }

    /// The proper word for the choice that the flag with this name has.
    pub fn word(&self, name: &str) -> Option<&'static str> {
        let flag = self.0.iter().find(|flag| flag.column.name == name)?;
        let Kind::Choice(choices) = flag.column.kind else { return None };
        Some(choices[flag.slot.choice()?][0])
    }

    #[inline]
    pub(super) fn get(&self, column: &Column) -> Option<&Flag> {
        self.0.iter().find(|flag| flag.column == column)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Flag> {
        self.0.iter()
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Flag> {
        self.0.iter_mut()
    }

    pub(super) fn retain(&mut self, keeps: impl FnMut(&Flag) -> bool) {
        self.0.retain(keeps);
    }

    pub fn columns(&self) -> impl Iterator<Item = &'static Column> {
        self.0.iter().map(|flag| flag.column)
    }

    pub fn is_set(&self, column: &Column) -> bool {
        self.get(column).is_some_and(|flag| flag.is_set)
    }

    /// Gives a column without a flag its default as one, if that is a number other than 0. No row need take it.
    pub(super) fn add_default(&mut self, column: &'static Column) {
        let default = Flag::read(column, column.default, false, Conventions::default()).ok();
        let is_number = |flag: &Flag| flag.slot.number().is_some_and(|number| !number.is_zero());
        if let Some(flag) = default.filter(|flag| is_number(flag) && !self.has(column)) {
            flag.mark_used();
            self.0.push(flag);
        }
    }

    pub(super) fn unused(&self) -> impl Iterator<Item = &Flag> {
        self.0.iter().filter(|flag| !flag.is_used.load(Ordering::Relaxed))
    }
}
