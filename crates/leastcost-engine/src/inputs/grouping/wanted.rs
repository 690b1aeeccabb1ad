//! The groups of a run whose table of groups says what is wanted: a shopping list beside a price list.

use std::ops::Range;

use foldhash::HashMap;
use leastcost_table::diagnostics::words::{agree, count, list, quoted};
use leastcost_table::diagnostics::{Error, Remarks};
use leastcost_table::says;
use leastcost_table::store::Table;

use super::Tables;

/// A group's rows, and its row in the table of groups.
type Chosen = (Range<usize>, Option<usize>);

/// `None` if `master`, which has the row of each name `listed`, does not say what is wanted.
///
/// A group that is wanted may have no rows. If the main table names no groups, each has all of its rows.
pub(super) fn choose(
    tables: &Tables,
    master: &Table,
    listed: &HashMap<&str, usize>,
    remarks: &mut Remarks,
) -> Result<Option<Vec<Chosen>>, Error> {
    let (main, noun) = (&tables.main, tables.group.name);
    if tables.group_name(0).is_none() {
        let (counted, row) = (count(master.len, noun), tables.row_name.name);
        remarks
            .assumed
            .push(says![main.origin.term(), " names no {noun}, so every {row} is offered to the {counted}."]);
        return Ok(Some((0..master.len).map(|row| (0..main.len, Some(row))).collect()));
    }
    let Some(wanted) = master.columns.iter().find(|stored| stored.column.is_wanted) else { return Ok(None) };
    let has_own = |rows: Range<usize>| {
        let is_filled =
            |stored: &leastcost_table::store::Stored| rows.into_iter().any(|row| stored.data.is_filled(row));
        tables.schema.given.contains(&wanted.column) || main.stored(wanted.column).is_some_and(is_filled)
    };
    let (mut chosen, mut has_rows) = (Vec::new(), vec![false; master.len]);
    let (mut unlisted, mut unwanted) = (Vec::new(), Vec::new());
    for group in 0..tables.group_count() {
        let (name, rows) = (tables.group_name(group).unwrap_or_default(), tables.rows(group));
        match listed.get(name) {
            Some(&row) => has_rows[row] = true,
            None if has_own(rows.clone()) => unlisted.push(name),
            None => {
                unwanted.push(name);
                continue;
            }
        }
        chosen.push((rows, listed.get(name).copied()));
    }
    let is_wanted =
        |&row: &usize| !has_rows[row] && wanted.data.slots().is_some_and(|slots| slots.get(row).has_value());
    let bare: Vec<_> = (0..master.len).filter(is_wanted).collect();
    chosen.extend(bare.iter().map(|&row| (0..0, Some(row))));

    let names = master.texts(tables.group).expect("the table of groups has their column");
    // A batch may be a sample, and the status tells of these anyway.
    let bare: Vec<_> = bare.into_iter().filter(|_| main.origin.numbers.is_none()).map(|row| names.get(row)).collect();
    let left_out = says![" here, and ", agree(unwanted.len(), "is", "are"), " left out"];
    for (names, place) in [(unlisted, says![" here"]), (unwanted, left_out), (bare, says![" in ", main.origin.term()])]
    {
        let (counted, have) = (count(names.len(), noun), agree(names.len(), "has", "have"));
        let named = list(names.iter().map(|name| quoted(name)));
        remarks.warnings.extend(
            (!names.is_empty()).then(|| master.origin.warning(says!["{counted} {have} no row", place, ": {named}"])),
        );
    }
    if chosen.is_empty() {
        let message = says!["it wants no {noun} of ", main.origin.term(), "; name them alike in both"];
        return Err(master.origin.fault(None, None, message).into());
    }
    Ok(Some(chosen))
}
