//! The values given as flags, and whether any row has taken them.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Slot;
use crate::read::{self, Currency};
use crate::{Column, Error, Fault, Request, Scope};

pub(crate) struct Flags(Vec<Flag>);

pub(super) struct Flag {
    pub(super) column: &'static Column,
    pub(super) text: String,
    pub(super) slot: Slot,
    pub(super) currency: Option<Currency>,
    is_used: AtomicBool,
}

impl Flag {
    /// Notes that a row relies on it.
    #[inline]
    pub(super) fn mark_used(&self) -> &Self {
        // Reading first keeps the threads from fighting over the cache line.
        if !self.is_used.load(Ordering::Relaxed) {
            self.is_used.store(true, Ordering::Relaxed);
        }
        self
    }

    pub(super) fn fault(&self, message: impl AsRef<str>) -> Fault {
        Fault::new(format!("{}: {}", self.column.flag(), message.as_ref()))
    }
}

impl Flags {
    pub(crate) fn read(request: &Request) -> Result<Self, Error> {
        let conventions = read::Conventions::of(&request.reading)?;
        let read = |(name, text): &(String, String)| {
            let mut columns = request.planner.columns.iter().copied();
            let unknown = || Fault::new(format!("{} has no flag for {name}", request.planner.name));
            let column = columns.find(|column| column.is_flag() && column.name == name).ok_or_else(unknown)?;
            let (text, is_used) = (text.trim().to_owned(), AtomicBool::new(column.scope == Scope::Run));
            let flag = Flag { column, text, slot: Slot::EMPTY, currency: None, is_used };
            let (slot, currency) =
                read::flag(column, &flag.text, conventions).map_err(|message| flag.fault(message))?;
            Ok::<_, Fault>(Flag { slot, currency, ..flag })
        };
        Error::gather(request.flags.iter().map(read)).map(Self)
    }

    pub(crate) fn has(&self, column: &Column) -> bool {
        self.get(column).is_some()
    }

    /// The value of a flag that holds for the whole run.
    pub(crate) fn setting(&self, column: &Column) -> Slot {
        self.get(column).map_or(Slot::EMPTY, |flag| flag.slot)
    }

    #[inline]
    pub(super) fn get(&self, column: &Column) -> Option<&Flag> {
        self.0.iter().find(|flag| flag.column == column)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Flag> {
        self.0.iter()
    }

    pub(super) fn unused(&self) -> impl Iterator<Item = &Flag> {
        self.0.iter().filter(|flag| !flag.is_used.load(Ordering::Relaxed))
    }
}
