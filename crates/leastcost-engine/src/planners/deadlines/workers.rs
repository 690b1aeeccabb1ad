//! Whether the workers of a table are planned apart, or are only the trades of one project.

use foldhash::HashSet;
use leastcost::deadlines::Crews;
use leastcost_table::diagnostics::words::quoted;
use leastcost_table::diagnostics::{Answer, Error, Remarks};
use leastcost_table::store::{Data, Table, Texts};

use super::arrows;
use super::columns::{AFTER, BEFORE, CREWS, FROM_NODE, OUTLINE_LEVEL, SHOWN_WORKER, WBS, WORKER};
use super::names::{Names, has_lists};
use super::outline::Outline;
use crate::inputs::{Flags, Group, Inputs};

/// Makes the table one project if crews are unlimited and anything ties two workers. Otherwise a summary that has no
/// worker goes with its first job.
pub(super) fn regroup(table: &mut Table, flags: &Flags) {
    let Some(workers) = table.texts(&WORKER).filter(|_| table.origin.numbers.is_none()) else { return };
    let outline = Outline::of(table, &mut Remarks::default()).ok().flatten();
    let filled = outline.as_ref().map(|outline| {
        let mut filled = Texts::default();
        let own = |row: usize| if workers.get(row).is_empty() { outline.leaves(row)[0] } else { row };
        (0..table.len).for_each(|row| filled.push(workers.get(own(row))));
        filled
    });
    let is_one = is_unlimited(table, flags) && is_tied(table, filled.as_ref().unwrap_or(workers), outline.as_ref());
    let stored = table.columns.iter_mut().find(|stored| stored.column == &WORKER).expect("there are workers");
    match filled {
        _ if is_one => stored.column = &SHOWN_WORKER,
        Some(filled) => stored.data = Data::Texts(filled),
        None => {}
    }
}

/// A worker shares nothing if its links stay among its own jobs, and the table has no outline or arrows.
pub(super) fn shares(group: &Group) -> Option<Vec<String>> {
    let table = group.table();
    let rows = group.first_row()..group.first_row() + group.len();
    let names = Names::new(table, rows.clone());
    let mut lists = [&AFTER, &BEFORE].into_iter().filter_map(|column| table.texts(column));
    let is_flat = [&OUTLINE_LEVEL, &WBS, &FROM_NODE]
        .iter()
        .all(|column| table.stored(column).is_none() && !table.blank.contains(column));
    (is_flat && lists.all(|cells| rows.clone().all(|row| names.entries(cells.get(row)).is_ok()))).then(Vec::new)
}

/// What the user says, or else a scheduler's file.
pub(super) fn crews(group: &Group) -> Result<Option<Crews>, Error> {
    let said = group.field(&CREWS).of_group()?.choice().map(|choice| [Crews::One, Crews::Unlimited][choice]);
    Ok(said.or(group.table().schedule.as_ref().map(|_| Crews::Unlimited)))
}

/// The answers to how many jobs can run at once.
pub(super) fn answers() -> [Answer; 2] {
    [("any number, as in a project", "unlimited"), ("one at a time", "one")]
        .map(|(meaning, word)| Answer::word(meaning, CREWS.name, word))
}

fn is_unlimited(table: &Table, flags: &Flags) -> bool {
    let said =
        || table.slots(&CREWS).into_iter().flat_map(|cells| (0..table.len).filter_map(|row| cells.get(row).choice()));
    let flag = flags.word(CREWS.name).map(|word| usize::from(word == "unlimited"));
    said().chain(flag).min() == Some(1)
}

fn is_tied(table: &Table, workers: &Texts, outline: Option<&Outline>) -> bool {
    let differ = |one: usize, other: usize| workers.get(one) != workers.get(other);
    let spans = |outline: &Outline| (0..table.len).any(|row| outline.above(row).any(|above| differ(row, above)));
    let names = Names::new(table, 0..table.len);
    let lists: Vec<_> = [&AFTER, &BEFORE].into_iter().filter_map(|column| table.texts(column)).collect();
    let crosses = |cells: &&Texts| {
        (0..table.len).any(|row| names.entries(cells.get(row)).iter().flatten().any(|entry| differ(row, entry.row)))
    };
    let has_crossing_arrow = || {
        let links = arrows::links(table, 0..table.len).ok().flatten().unwrap_or_default();
        links.iter().zip(0..).any(|(earlier, row)| earlier.iter().any(|&other| differ(row, other)))
    };
    // Names that repeat are each worker's own.
    names.len() == table.len
        && (outline.is_some_and(spans) || lists.iter().any(crosses) || lists.is_empty() && has_crossing_arrow())
}

/// Refuses a worker's cell that lists several known ones, since one crew each cannot share a job.
pub(super) fn check(inputs: &std::sync::Arc<Inputs>, remarks: &mut Remarks) -> Result<(), Error> {
    if inputs.table().stored(&SHOWN_WORKER).is_some() {
        remarks.assume("Links join the workers, so the table is one project.");
    }
    let is_alone = |group: usize| !matches!(crews(&inputs.group(group)), Ok(Some(Crews::Unlimited)));
    let (table, is_unsaid) =
        (inputs.table(), !inputs.has(&CREWS) && !has_lists(inputs) && inputs.table().schedule.is_none());
    if is_unsaid && arrows::links(table, 0..table.len).is_ok_and(|links| links.is_some()) {
        let message = "the jobs form an arrow network, but nothing says how many can run at once";
        remarks.doubts.push(table.origin.warning(message).asking(answers()));
    } else if let Some(stored) = table.stored(&FROM_NODE).filter(|_| has_lists(inputs)) {
        let message = "the jobs list their links, so the nodes are not used";
        remarks.warnings.push(inputs.table().origin.fault(None, Some(&stored.header), message));
    }
    let names = || (0..inputs.group_count()).filter_map(|group| Some((group, inputs.group_name(group)?)));
    let known = std::cell::LazyCell::new(|| names().map(|(_, name)| name).collect::<HashSet<_>>());
    Error::refuse(names().filter_map(|(group, name)| {
        let parts = || name.split([',', ';', '&', '+', '/']).flat_map(|part| part.split(" and ")).map(str::trim);
        parts().nth(1)?;
        parts().filter(|part| known.contains(part)).nth(1).filter(|_| is_alone(group))?;
        let message =
            format!("{} lists several workers; give the job to one, or give each a row with their part", quoted(name));
        Some(inputs.table().fault(inputs.group(group).first_row(), &WORKER, message))
    }))
}
