//! A table with a row for each link, as a database gives it: a job with several predecessors stands on as many rows.

use foldhash::HashSet;
use leastcost_table::store::{Data, Stored, Table, Texts};

use super::columns::JOB;

/// Makes one row of neighbours that have the same job and values, and each link to another job by its name.
pub(super) fn merge(table: &mut Table) {
    let is_list = |stored: &&Stored| stored.column.is_list;
    let (Some(jobs), true) = (table.texts(&JOB), table.columns.iter().any(|stored| is_list(&stored))) else { return };
    let known = std::cell::LazyCell::new(|| jobs.iter().collect::<HashSet<_>>());
    let is_alike = |stored: &Stored, row: usize| match &stored.data {
        Data::Slots(slots) => {
            slots.get(row - 1) == slots.get(row) && slots.units().get(row - 1) == slots.units().get(row)
        }
        Data::Texts(texts) => texts.get(row - 1) == texts.get(row),
    };
    let has_links = |stored: &Stored, row: usize| {
        stored.data.texts().is_some_and(|links| [row - 1, row].into_iter().all(|row| known.contains(links.get(row))))
    };
    let goes_on = |row: usize| {
        let mut differing = table.columns.iter().filter(|stored| !is_alike(stored, row)).peekable();
        differing.peek().is_some() && differing.all(|stored| is_list(&stored) && has_links(stored, row))
    };
    let is_repeat = |row: usize| row > 0 && jobs.get(row) == jobs.get(row - 1) && !jobs.get(row).is_empty();
    if !(0..table.len).any(is_repeat) {
        return;
    }
    let firsts: Vec<_> = (0..table.len).filter(|&row| !(is_repeat(row) && goes_on(row))).collect();
    let ends = || firsts[1..].iter().copied().chain([table.len]);
    let joined = |links: &Texts| {
        let mut joined = Texts::default();
        for (&first, end) in firsts.iter().zip(ends()) {
            let mut own: Vec<_> = (first..end).map(|row| links.get(row)).collect();
            own.dedup();
            joined.push(&own.join("; "));
        }
        Data::Texts(joined)
    };
    let lists: Vec<_> =
        table.columns.iter().filter(is_list).filter_map(|stored| stored.data.texts()).map(joined).collect();
    table.arrange(firsts.iter().map(|&row| row as u32).collect());
    table
        .columns
        .iter_mut()
        .filter(|stored| stored.column.is_list)
        .zip(lists)
        .for_each(|(stored, data)| stored.data = data);
}
