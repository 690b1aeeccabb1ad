//! `without`: leaves out the rows that have a name, in every table, and loses nothing that they say of others.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use leastcost_table::diagnostics::words::{count, nearest, quoted};
use leastcost_table::diagnostics::{Error, Fault, Remarks, Term};
use leastcost_table::schema::{Column, Kind, Scope};
use leastcost_table::store::{Data, Layout, Stored, Table, Texts};

use super::in_words;
use crate::inputs::assignment::{column_named, one_of, sides};
use crate::inputs::{Read, folded};

/// Takes the marked rows of a main table out of the plan, where removing them would break what refers to them.
pub type LeaveOut = fn(&mut Table, &[bool]);

fn fault(message: String) -> Fault {
    Fault::in_setting(Term::Setting("without"), message)
}

/// Applies each `COLUMN=NAME`, where a table's name may come first, as in `candidates:site=York`.
pub fn leave_out(
    read: &mut Read,
    typed: &[String],
    columns: &[&'static Column],
    keeping_rows: Option<LeaveOut>,
    remarks: &mut Remarks,
) -> Result<(), Error> {
    if typed.is_empty() {
        return Ok(());
    }
    let mut marks: Vec<_> = read.all().map(Marks::none).collect();
    let mut groups = HashSet::default();
    Error::gather(typed.iter().map(|text| {
        let omission = Omission::read(text, read, columns)?;
        let rows = omission.mark(read, &mut marks, &mut groups)?;
        let rows = if rows == 0 { String::new() } else { format!(" ({})", count(rows, "row")) };
        remarks.assume(format!("Left out {} {}{rows}.", in_words(omission.column), quoted(omission.name)));
        Ok::<_, Fault>(())
    }))?;

    let (group, may_be_bare) = (read.group(), columns.iter().any(|column| column.is_wanted));
    let owners = Owners::of(read);
    let mut stubs = Vec::new();
    for (index, (table, mut marks)) in read.all_mut().zip(marks).enumerate() {
        let of_groups: Vec<_> = (0..table.len).map(|row| groups.contains(text_in(table, group, row))).collect();
        if let Some(leave_out) = keeping_rows {
            let rows = std::mem::replace(&mut marks.rows, vec![false; table.len]);
            if index == 0 && rows.iter().zip(&of_groups).any(|(&is_out, &is_gone)| is_out && !is_gone) {
                leave_out(table, &rows);
            }
        }
        if index == 0 && table.layout == Layout::Columns {
            marks
                .spread
                .iter_mut()
                .zip(&table.spread)
                .for_each(|(is_out, own)| *is_out |= groups.contains(&own.header));
        }
        marks.rows.iter_mut().zip(&of_groups).for_each(|(is_out, is_gone)| *is_out |= is_gone);
        if index == 0 && may_be_bare {
            stubs = spare_last_rows(table, group, &mut marks.rows, &of_groups);
        }
        owners.hand_over(table, &marks.rows);
        marks.remove_from(table);
    }
    read.stubs = stubs;
    if read.main.len == 0 || read.main.layout != Layout::Long && read.main.spread.is_empty() {
        return Err(fault("it leaves nothing to plan; leave out less".into()).into());
    }
    Ok(())
}

/// What goes of one table.
struct Marks {
    rows: Vec<bool>,
    spread: Vec<bool>,
}

impl Marks {
    fn none(table: &Table) -> Self {
        Self { rows: vec![false; table.len], spread: vec![false; table.spread.len()] }
    }

    fn remove_from(self, table: &mut Table) {
        let mut spread = self.spread.into_iter();
        table.spread.retain(|_| spread.next() == Some(false));
        if self.rows.contains(&true) {
            table.columns.iter_mut().for_each(Stored::remember_units);
            table.arrange((0..).zip(self.rows).filter(|(_, is_out)| !is_out).map(|(row, _)| row).collect());
        }
    }
}

struct Omission<'t> {
    table: Option<&'t str>,
    column: &'static Column,
    name: &'t str,
}

impl<'t> Omission<'t> {
    fn read(text: &'t str, read: &Read, columns: &[&'static Column]) -> Result<Self, Fault> {
        let (typed, name) = sides("without", text, "seller=Acme")?;
        let tables: Vec<_> = read.all().collect();
        let qualified = typed.split_once(':').filter(|(own, _)| tables.iter().any(|table| table.origin.table == *own));
        let stored = tables.iter().flat_map(|table| &table.columns).map(|stored| stored.column);
        let is_naming = |column: &&Column| column.holds_text() && !column.is_list && column.scope != Scope::Run;
        let namings: Vec<_> = columns.iter().copied().chain(stored).filter(is_naming).collect();
        let column = column_named("without", qualified.map_or(typed, |(_, rest)| rest), &namings, &tables)?;
        Ok(Self { table: qualified.map(|(table, _)| table), column, name })
    }

    /// Marks what has the name, and adds the groups that go as a whole. Returns how many rows have it.
    fn mark(&self, read: &Read, marks: &mut [Marks], groups: &mut HashSet<String>) -> Result<usize, Fault> {
        let (wanted, group) = (folded(self.name), read.group());
        let (mut rows, mut is_found, mut known) = (0, false, HashMap::<String, bool>::default());
        let mut is_meant = |name: &str| match known.get(name) {
            Some(&is_meant) => is_meant,
            None => *known.entry(name.into()).or_insert(folded(name) == wanted),
        };
        for (index, (table, marks)) in read.all().zip(marks).enumerate() {
            if self.table.is_some_and(|own| own != table.origin.table) {
                continue;
            }
            let is_main = index == 0;
            let is_of_group = self.column.kind == Kind::Group || self.column.scope == Scope::Group;
            let takes_group = is_of_group && (is_main || read.is_of_groups(index)) && self.table.is_none();
            let naming = Naming::of(table, self.column, is_main.then_some(read));
            for row in (0..table.len).filter(|&row| naming.names(row).any(|name| is_meant(&name))) {
                rows += 1;
                marks.rows[row] = true;
                let own = Some(text_in(table, group, row)).filter(|name| takes_group && !name.is_empty());
                groups.extend(own.map(str::to_owned));
            }
            // A matrix between places has a column for each.
            let is_matrix = !is_main && read.is_of_pairs(index) && self.column == read.row_name();
            if is_matrix || is_main && table.spread_by(group).is_some_and(|heading| heading.name == self.column.name) {
                for (is_out, stored) in marks.spread.iter_mut().zip(&table.spread) {
                    *is_out |= is_meant(&stored.header);
                    is_found |= is_meant(&stored.header);
                }
            }
        }
        if rows > 0 || is_found {
            return Ok(rows);
        }
        let mut names: Vec<_> = known.keys().map(String::as_str).collect();
        names.sort_unstable();
        let fix = match nearest(self.name, names.iter().map(|&name| (name, name))) {
            Some(meant) => format!("did you mean {}?", quoted(meant)),
            None if names.is_empty() => "no table has that column".into(),
            None => format!("give {}", one_of(names.into_iter().map(quoted).collect())),
        };
        Err(fault(format!("there is no {} {}; {fix}", self.column.name, quoted(self.name))))
    }
}

fn texts_named<'a>(table: &'a Table, name: &str) -> Option<&'a Texts> {
    table.columns.iter().find(|stored| stored.column.name == name)?.data.texts()
}

fn text_in<'a>(table: &'a Table, column: &Column, row: usize) -> &'a str {
    table.texts(column).map_or("", |texts| texts.get(row))
}

/// Where the rows of one table have their names in a column.
struct Naming<'a> {
    table: &'a Table,
    own: Option<&'a Texts>,
    /// What names a row whose own cell is empty, as its source does for a seller.
    stand_in: Option<&'a Texts>,
    label: Option<&'a Texts>,
    is_numbered: bool,
    /// If a source has a row for each price break: the name on any of them, by the group and the source.
    stated: HashMap<[&'a str; 2], &'a str>,
    keys: Option<[&'static Column; 2]>,
}

impl<'a> Naming<'a> {
    /// `read` is given for the main table.
    fn of(table: &'a Table, column: &'static Column, read: Option<&Read>) -> Self {
        let keys = read.map(|read| [read.group(), read.row_name()]);
        let row_name = keys.map(|[_, row_name]| row_name);
        let other = match row_name {
            Some(row_name) if row_name == column => column.stand_in,
            _ => row_name.filter(|row_name| row_name.stand_in.is_some_and(|other| other.name == column.name)),
        };
        let own = texts_named(table, column.name);
        let has_breaks = read.and_then(|read| read.schema.repeats_with).is_some_and(|own| table.stored(own).is_some());
        let mut stated = HashMap::default();
        if let Some((own, keys)) = own.zip(keys).filter(|_| has_breaks && other == row_name) {
            let named = (0..table.len).filter(|&row| !own.get(row).is_empty());
            stated.extend(named.map(|row| (keys.map(|key| text_in(table, key, row)), own.get(row))));
        }
        let (stand_in, label) =
            (other.and_then(|other| table.texts(other)), column.label.and_then(|own| table.texts(own)));
        Self { table, own, stand_in, label, is_numbered: row_name == Some(column), stated, keys }
    }

    fn name(&self, row: usize) -> Option<Cow<'a, str>> {
        let cell = |texts: Option<&'a Texts>| Some(texts?.get(row)).filter(|text| !text.is_empty());
        let stated = || self.stated.get(&self.keys?.map(|key| text_in(self.table, key, row))).copied();
        let number = || (self.is_numbered && self.table.layout != Layout::Wide).then(|| self.table.origin.ordinal(row));
        let typed = cell(self.own).or_else(stated).or_else(|| cell(self.stand_in));
        typed.map(Cow::from).or_else(|| Some(number()?.to_string().into()))
    }

    fn names(&self, row: usize) -> impl Iterator<Item = Cow<'a, str>> {
        self.name(row).into_iter().chain(self.label.map(|labels| labels.get(row).into()))
    }
}

/// A group that is still wanted keeps its first row as a stub, which names it and says how much, but offers nothing.
/// Returns the places of those.
fn spare_last_rows(table: &Table, group: &Column, is_out: &mut [bool], is_gone: &[bool]) -> Vec<usize> {
    let kept = (0..table.len).filter(|&row| !is_out[row]);
    let mut present: HashSet<_> = kept.map(|row| text_in(table, group, row)).collect();
    let is_stub = |&row: &usize| is_out[row] && !is_gone[row] && present.insert(text_in(table, group, row));
    let stubs: Vec<_> = (0..table.len).filter(is_stub).collect();
    stubs.iter().for_each(|&row| is_out[row] = false);
    stubs.into_iter().map(|row| table.origin.place(row)).collect()
}

/// Whose values the rows hold. A group's or a seller's may stand on any one of its rows.
struct Owners {
    keys: [&'static Column; 2],
    /// For a column such as the supplier, each group's name in it.
    of_groups: HashMap<(&'static str, String), String>,
}

impl Owners {
    fn of(read: &Read) -> Self {
        let (group, mut of_groups) = (read.group(), HashMap::default());
        for table in read.all() {
            for stored in table.columns.iter().filter(|stored| stored.column.scope == Scope::Group) {
                let Some(names) = stored.data.texts() else { continue };
                for row in (0..table.len).filter(|&row| !names.get(row).is_empty()) {
                    let key = (stored.column.name, text_in(table, group, row).to_owned());
                    of_groups.entry(key).or_insert_with(|| names.get(row).to_owned());
                }
            }
        }
        Self { keys: [group, read.row_name()], of_groups }
    }

    fn name(&self, table: &Table, owner: &'static Column, row: usize) -> String {
        let [group, row_name] = self.keys;
        if owner.scope == Scope::Group {
            let key = (owner.name, text_in(table, group, row).to_owned());
            return self.of_groups.get(&key).cloned().unwrap_or_default();
        }
        let own = texts_named(table, owner.name).map_or("", |names| names.get(row));
        if own.is_empty() && owner != group { text_in(table, row_name, row) } else { own }.into()
    }

    /// Copies each such value from a row that goes to the empty cells of its owner's other rows.
    fn hand_over(&self, table: &mut Table, is_out: &[bool]) {
        for place in (0..table.columns.len()).filter(|_| is_out.contains(&true)) {
            let (column, data) = (table.columns[place].column, &table.columns[place].data);
            let Some(owner) = column.owner.or((column.scope == Scope::Group).then_some(self.keys[0])) else { continue };
            let givers = (0..table.len).filter(|&row| is_out[row] && data.is_filled(row));
            let givers: HashMap<_, _> = givers.map(|row| (self.name(table, owner, row), row)).collect();
            let source = |row: usize| match data.is_filled(row) {
                true => row as u32,
                false => givers.get(&self.name(table, owner, row)).copied().unwrap_or(row) as u32,
            };
            let handed: Data = data.select(&Vec::from_iter((0..table.len).map(source)));
            table.columns[place].data = handed;
        }
    }
}
