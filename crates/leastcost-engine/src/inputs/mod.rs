//! What a planner reads its problems from: the tables and the flags, group by group.

mod assignment;
mod entry;
mod exchange;
mod field;
mod flags;
mod forms;
mod group;
mod grouping;
mod joined;
mod names;
mod read;
mod shares;
mod spelling;
mod units;
mod what_if;

use std::sync::{Arc, OnceLock};

use leastcost::Number;
use leastcost::internal::{Reader, Writer};
use leastcost_table::cell::{Currency, Unit};
use leastcost_table::diagnostics::{Answer, Error, Fault, Term};
use leastcost_table::read::{Schema, may_mean, meaning_of};
use leastcost_table::says;
use leastcost_table::schema::{Column, Scope, TableSpec};
use leastcost_table::store::{Stored, Table};

use crate::value::{Packer, Unpacker};
use units::Conversion;

pub use entry::Entry;
pub use exchange::Rates;
pub use field::Field;
pub use flags::Flags;
pub use forms::Forms;
pub use group::Group;
pub use grouping::Tables;
pub use joined::spread_over_parts;
pub use read::Read;
pub use spelling::{folded, unify_names};
pub use units::Basis;
pub use what_if::{LeaveOut, Rivals, Scaling, leave_out};

pub struct Inputs {
    tables: Arc<Tables>,
    flags: Flags,
    conversions: OnceLock<Vec<Conversion>>,
    /// The power of ten that money counts in.
    money_power: OnceLock<i8>,
}

impl Inputs {
    pub fn new(tables: Arc<Tables>, flags: Flags) -> Self {
        Self { tables, flags, conversions: OnceLock::new(), money_power: OnceLock::new() }
    }

    pub fn pack(&self, to: &mut Packer) {
        self.tables.pack(to);
        to.put(&self.flags);
    }

    /// `schema` is that of the main table, and `specs` are those of the further ones.
    pub fn unpack(from: &mut Unpacker, schema: Schema, specs: &[&'static TableSpec]) -> Option<Self> {
        Some(Self::new(Tables::unpack(from, schema, specs)?.into(), from.take()?))
    }

    /// The main table, with each group's rows side by side.
    pub fn table(&self) -> &Table {
        &self.tables.main
    }

    pub fn table_of_groups(&self) -> Option<&Table> {
        self.tables.master.as_ref().map(|(master, _)| master)
    }

    /// A further table that is not that of groups, if it was given.
    pub fn further(&self, spec: &TableSpec) -> Option<&Table> {
        self.tables.further.iter().find(|(known, _)| *known == spec).map(|(_, table)| table)
    }

    pub fn row_count(&self) -> usize {
        self.table().len
    }

    pub fn has_groups(&self) -> bool {
        self.group_name(0).is_some()
    }

    /// Whether the table of groups says which are wanted, so that some may have no rows, or all the same.
    pub fn lists_wanted(&self) -> bool {
        self.tables.wanted.is_some()
    }

    pub fn group_count(&self) -> usize {
        self.tables.group_count()
    }

    pub fn group_name(&self, group: usize) -> Option<&str> {
        self.tables.group_name(group)
    }

    pub fn group(self: &Arc<Self>, index: usize) -> Group {
        let names = self.table().columns.iter().position(|stored| stored.column == self.tables.row_name);
        let rows = self.tables.rows(index);
        let has_stub = rows.len() == 1 && self.tables.is_stub(rows.start);
        let rows = if has_stub { rows.start..rows.start } else { rows };
        Group { inputs: Arc::clone(self), index, rows, has_stub, names }
    }

    /// The main table first.
    pub fn all_tables(&self) -> impl Iterator<Item = &Table> {
        self.tables.all()
    }

    /// Whether any table or a flag gives the column.
    pub fn has(&self, column: &Column) -> bool {
        self.all_tables().any(|table| table.stored(column).is_some()) || self.flags.has(column)
    }

    /// The fault of a column that is needed and that nothing gives.
    pub fn lacking(&self, column: &'static Column) -> Fault {
        if self.table().blank.contains(&column) {
            let message = says!["the whole ", column.name, " column is empty; fill it in, or give ", column.flag()];
            return self.table().origin.fault(None, None, message);
        }
        self.tables.schema.lacking(column, &self.all_tables().collect::<Vec<_>>())
    }

    /// The same, where only this table or a flag can give it.
    pub fn lacking_in(&self, table: &Table, column: &'static Column) -> Fault {
        self.tables.schema.lacking(column, &[table])
    }

    /// The question about a column whose values differ where each `noun` has one, if its header may mean something else.
    #[cold]
    pub fn varying(&self, column: &'static Column, noun: &str) -> Option<Fault> {
        let stored = self.table().stored(column).filter(|stored| !stored.is_own_name && !stored.is_mapped)?;
        let message = format!("it was taken for the {}, but it differs within one {noun}", column.name);
        Some(self.table().doubt(None, column, message, self.other_meanings(stored)))
    }

    /// What else a header may mean that was taken for a column: one that measures the same, or nothing.
    fn other_meanings(&self, stored: &Stored) -> Vec<Answer> {
        let schema = &self.tables.schema;
        let is_alike = |other: &&&Column| {
            other.measure == stored.column.measure && other.scope == Scope::Row && !self.has(other) && other.is_flag()
        };
        let others = schema.columns().iter().filter(is_alike);
        let usual = others.filter(|other| other.is_usual || Some(**other) == schema.repeats_with);
        let (likely, unlikely): (Vec<_>, Vec<_>) = usual.copied().partition(|other| may_mean(&stored.header, other));
        let take = |other: &Column| Answer::taking(meaning_of(other), other.name, &stored.header);
        let likely = likely.into_iter().map(take).chain([Answer::ignoring(&stored.header)]);
        likely.chain(unlikely.into_iter().map(take)).collect()
    }

    /// A cell of any table, in the run's units.
    pub fn entry(&self, table: &Table, column: &Column, row: usize) -> Entry<'_> {
        let Some((stored, slots)) = table.stored(column).and_then(|stored| Some((stored, stored.data.slots()?))) else {
            return Entry::EMPTY;
        };
        let unit = slots.units().get(row).map_or(stored.unit, |own| own.over(stored.unit));
        Entry { slot: slots.get(row), factor: self.factor(column, unit) }
    }

    #[inline]
    fn factor(&self, column: &Column, unit: Unit) -> Option<&Number> {
        if unit.is_none() {
            return None;
        }
        if let Some(share) = entry::share_factor(unit).filter(|_| column.takes_percent) {
            return Some(share);
        }
        let mut conversions = self.conversions.get().expect("a planner settles its units first").iter();
        conversions
            .find(|each| each.column == column && each.unit == unit)
            .filter(|each| each.factor.to_i64() != Some(1) || each.is_in_packs)
            .map(|each| &each.factor)
    }

    /// Whether a value is in packs or per pack, so that its row's multiple converts it.
    #[inline]
    pub fn is_in_packs(&self, entry: Entry<'_>) -> bool {
        let all = || self.conversions.get().into_iter().flatten();
        entry.factor.is_some_and(|factor| all().any(|each| each.is_in_packs && std::ptr::eq(&each.factor, factor)))
    }

    /// Whether any value is.
    pub fn has_packs(&self) -> bool {
        self.conversions.get().is_some_and(|all| all.iter().any(|each| each.is_in_packs))
    }

    /// Whether any of a column's numbers name their unit.
    pub fn names_unit(&self, column: &Column) -> bool {
        self.conversions.get().is_some_and(|all| all.iter().any(|each| each.column == column))
    }

    pub fn has_flag(&self, column: &Column) -> bool {
        self.flags.has(column)
    }

    /// The value of a flag that holds for the whole run.
    pub fn setting(&self, column: &Column) -> Entry<'_> {
        self.flags
            .get(column)
            .map_or(Entry::EMPTY, |flag| Entry { slot: flag.slot, factor: self.factor(column, flag.unit) })
    }

    /// The same, as typed.
    pub fn setting_text(&self, column: &Column) -> Option<&str> {
        self.flags.get(column).map(|flag| flag.text.as_str())
    }

    pub fn currency(&self) -> Option<Currency> {
        let flagged =
            || self.flags.iter().filter_map(|flag| flag.currency).find(|&own| self.tables.rates.of(own).is_none());
        self.tables.currency.or_else(flagged)
    }

    /// A sum of money for a sentence, with the input's currency if it has one and counts in that.
    pub fn labelled(&self, digits: String) -> String {
        let currency = self.currency().filter(|_| self.money_power() == 0);
        currency.map(|currency| currency.label(&digits)).unwrap_or(digits)
    }

    pub fn money_power(&self) -> i8 {
        self.money_power.get().copied().unwrap_or(0)
    }

    /// Refuses flags that are in another currency, or that no row has taken if these are all rows.
    ///
    /// A flag may stand by for groups that their table leaves out. If it leaves out none, that is only one of the `warnings`.
    pub fn check_flags(&self, has_all_rows: bool, mut warnings: Option<&mut Vec<Fault>>) -> Result<(), Error> {
        let mut error = Error::default();
        for flag in self.flags.unused().filter(|_| has_all_rows) {
            let name = flag.column.name;
            let is_standby = self.table_of_groups().is_some_and(|master| master.stored(flag.column).is_some());
            if let Some(warnings) = warnings.as_mut().filter(|_| is_standby) {
                warnings.push(flag.fault(says!["it is not used, since the table of groups gives each its own {name}"]));
                continue;
            }
            if let Some(stored) =
                self.table().stored(flag.column).filter(|stored| !stored.is_own_name && !stored.is_mapped)
            {
                let message = says!["it was taken for the {name}, but ", flag.column.flag(), " gives that"];
                error.add(self.table().doubt(None, flag.column, message, self.other_meanings(stored)));
                continue;
            }
            error.add(flag.fault(says![
                "it would change nothing, since every row has its own {name} or a value that takes its place; drop ",
                Term::ThisSetting,
                ", or give it to every row with ",
                Term::Setting("set")
            ]));
        }
        for flag in self.flags.iter() {
            let own = flag.currency.filter(|&own| self.tables.rates.of(own).is_none());
            error.keep(Currency::common(self.currency(), own).map_err(|[other, own]| {
                flag.fault(format!("it is in {own}, but other money is in {other}"))
                    .asking(exchange::answers(own, other))
            }));
        }
        error.into_result()
    }
}
