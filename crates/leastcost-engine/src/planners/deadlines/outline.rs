//! Which rows only sum up others, by their outline levels or their WBS codes.

use foldhash::HashMap;
use leastcost::Number;
use leastcost::internal::SharedSort;
use leastcost_table::cell::Slot;
use leastcost_table::diagnostics::words::quoted;
use leastcost_table::diagnostics::{Error, Remarks};
use leastcost_table::store::{Data, Slots, Stored, Table, Texts};

use super::columns::{IS_ACTIVE, OUTLINE_LEVEL, WBS};

/// The most summaries above a row.
const MOST_DEPTH: usize = 100;

/// Its rows are those of the whole table.
pub(super) struct Outline {
    parents: Vec<Option<usize>>,
    children: HashMap<usize, Vec<usize>>,
}

impl Outline {
    /// `None` if no row is under another.
    pub(super) fn of(table: &Table, remarks: &mut Remarks) -> Result<Option<Self>, Error> {
        let parents = match (&table.schedule, table.slots(&OUTLINE_LEVEL), table.texts(&WBS)) {
            (Some(file), ..) => file.schedule.tasks[..table.len].iter().map(|task| task.parent).collect(),
            (_, Some(levels), _) => {
                let mut rows: Vec<_> = (0..table.len).collect();
                rows.order_by_key(|&row| table.origin.place(row));
                let lacking = |row| table.fault(row, &OUTLINE_LEVEL, "no level is given; give every row one");
                let level = |row| levels.get(row).number().map(|level| (row, level)).ok_or_else(|| lacking(row));
                by_level(Error::gather(rows.into_iter().map(level))?.into_iter())
            }
            (.., Some(codes)) => by_code(table, codes, remarks),
            _ => return Ok(None),
        };
        let mut outline = Self { parents, children: HashMap::default() };
        for row in 0..outline.parents.len() {
            if outline.above(row).nth(MOST_DEPTH).is_some() {
                let message = format!("the outline is more than {MOST_DEPTH} levels deep; flatten it");
                return Err(table.origin.fault(Some(table.origin.record(row)), None, message).into());
            }
            outline.parents[row].into_iter().for_each(|parent| outline.children.entry(parent).or_default().push(row));
        }
        Ok(Some(outline).filter(|outline| !outline.children.is_empty()))
    }

    pub(super) fn is_summary(&self, row: usize) -> bool {
        self.children.contains_key(&row)
    }

    /// The summaries above a row, from the nearest.
    pub(super) fn above(&self, row: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.parents[row], |&parent| self.parents[parent])
    }

    /// The rows under a summary that are none themselves.
    pub(super) fn leaves(&self, row: usize) -> Vec<usize> {
        self.children.get(&row).map_or(vec![row], |rows| rows.iter().flat_map(|&child| self.leaves(child)).collect())
    }
}

/// Makes the marked jobs inactive, and those under them. They keep their rows, since links and prices name them.
pub(super) fn deactivate(table: &mut Table, is_out: &[bool]) {
    let outline = Outline::of(table, &mut Remarks::default()).ok().flatten();
    let mut active = Slots::default();
    for row in 0..table.len {
        let is_out = is_out[row] || outline.iter().flat_map(|outline| outline.above(row)).any(|above| is_out[above]);
        let own = table.slots(&IS_ACTIVE).map_or(Slot::EMPTY, |cells| cells.get(row));
        active.push(if is_out { Slot::decimal(0, 0) } else { own });
    }
    table.columns.retain(|stored| stored.column != &IS_ACTIVE);
    table.columns.push(Stored::new(&IS_ACTIVE, IS_ACTIVE.name.into(), Data::Slots(active)));
}

/// The parents of rows that come in the order of the file.
fn by_level(rows: impl ExactSizeIterator<Item = (usize, Number)>) -> Vec<Option<usize>> {
    let (mut parents, mut open) = (vec![None; rows.len()], Vec::<(usize, Number)>::new());
    for (row, level) in rows {
        open.truncate(open.partition_point(|(_, above)| *above < level));
        parents[row] = open.last().map(|&(parent, _)| parent);
        open.push((row, level));
    }
    parents
}

fn by_code(table: &Table, codes: &Texts, remarks: &mut Remarks) -> Vec<Option<usize>> {
    let code = |row: usize| codes.get(row).trim_end_matches('.').trim_end_matches(".0");
    let (mut rows, coded) = (HashMap::default(), (0..table.len).filter(|&row| !code(row).is_empty()));
    let repeated = coded.filter(|&row| rows.insert(code(row), row).is_some()).min();
    let parent = |row: usize| {
        let starts = code(row).match_indices('.').take(MOST_DEPTH + 1).map(|(end, _)| &code(row)[..end]);
        starts.filter_map(|start| rows.get(start).copied()).last()
    };
    let parents: Vec<_> = (0..table.len).map(parent).collect();
    // Where codes repeat, they tell which package a job is in, and the package has no row.
    let Some(row) = repeated.filter(|_| parents.iter().any(Option::is_some)) else { return parents };
    let message = format!("{} is on several rows, so no row is taken to sum up others", quoted(codes.get(row)));
    remarks.warnings.push(table.fault(row, &WBS, message));
    Vec::new()
}
