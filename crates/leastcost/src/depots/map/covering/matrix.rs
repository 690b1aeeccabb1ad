//! Which candidates reach which clients, and the reductions that keep a cheapest cover.

use crate::depots::map::scaled::Scaled;
use crate::kernel::components::components;
use crate::kernel::shared_sort::SharedSort;
use crate::limits::Budget;

/// For each entry, in a row and in a column, and again while a part is taken out.
pub(super) const ENTRY_BYTES: usize = 4 * size_of::<u32>();

/// Rows are to be covered by columns. Every list is in rising order.
#[derive(Default)]
pub(super) struct Matrix {
    pub(super) rows: Vec<Vec<u32>>,
    pub(super) columns: Vec<Vec<u32>>,
    /// By column, and above 0.
    pub(super) costs: Vec<i64>,
    /// The client of each row, and the candidate of each column.
    pub(super) clients: Vec<usize>,
    pub(super) candidates: Vec<usize>,
}

impl Matrix {
    pub(super) fn new(rows: Vec<Vec<u32>>, costs: Vec<i64>, clients: Vec<usize>, candidates: Vec<usize>) -> Self {
        let mut sizes = vec![0; costs.len()];
        rows.iter().flatten().for_each(|&column| sizes[column as usize] += 1);
        let mut columns = Vec::from_iter(sizes.into_iter().map(Vec::with_capacity));
        for (row, own) in (0..).zip(&rows) {
            own.iter().for_each(|&column| columns[column as usize].push(row));
        }
        Self { rows, columns, costs, clients, candidates }
    }

    /// Of the clients that must be served and that no `free` candidate reaches. `None` if it may not go on.
    pub(super) fn of(
        scaled: &Scaled<'_>,
        [free, others]: [&[usize]; 2],
        costs: &[i64],
        may_go_on: &dyn Fn(usize) -> bool,
    ) -> Option<Self> {
        let sites = Vec::from_iter(free.iter().chain(others).map(|&candidate| scaled.candidates[candidate]));
        let (mut rows, mut clients) = (Vec::new(), Vec::new());
        let mut add = |client: usize, places: &[u32]| {
            if scaled.unserved[client].is_none() && places.first().is_none_or(|&first| first as usize >= free.len()) {
                rows.push(Vec::from_iter(places.iter().map(|place| place - free.len() as u32)));
                clients.push(client);
            }
        };
        scaled.rows_in_reach(&sites, &|entries| may_go_on(ENTRY_BYTES * entries), &mut add).then_some(())?;
        Some(Self::new(rows, others.iter().map(|&candidate| costs[candidate]).collect(), clients, others.into()))
    }

    pub(super) fn entries(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    pub(super) fn cost_of(&self, columns: &[u32]) -> i64 {
        columns.iter().map(|&column| self.costs[column as usize]).sum()
    }

    /// Some rows and columns, each in rising order. `places` has room for every column.
    fn part(&self, rows: &[usize], columns: &[usize], places: &mut [u32]) -> Self {
        (0..).zip(columns).for_each(|(place, &column)| places[column] = place);
        let is_kept = |&(column, place): &(u32, u32)| columns.get(place as usize) == Some(&(column as usize));
        let row = |&row: &usize| {
            let all = self.rows[row].iter().map(|&column| (column, places[column as usize]));
            all.filter(is_kept).map(|(_, place)| place).collect()
        };
        let costs = columns.iter().map(|&column| self.costs[column]).collect();
        let candidates = columns.iter().map(|&column| self.candidates[column]).collect();
        Self::new(
            rows.iter().map(row).collect(),
            costs,
            rows.iter().map(|&row| self.clients[row]).collect(),
            candidates,
        )
    }

    /// Takes each column that is a row's only one into `taken`, as its candidate. It drops each row that is covered
    /// whenever another is, and each column that another does the work of for no more (Toregas and ReVelle, 1972).
    pub(super) fn reduced(mut self, taken: &mut Vec<usize>, budget: &Budget<'_>) -> Self {
        while budget.allows(0) {
            let mut has_row = vec![true; self.rows.len()];
            let mut has_column = Vec::from_iter(self.columns.iter().map(|rows| !rows.is_empty()));
            for only in
                self.rows.iter().filter_map(|row| <[u32; 1]>::try_from(&row[..]).ok()).map(|[only]| only as usize)
            {
                if std::mem::take(&mut has_column[only]) {
                    taken.push(self.candidates[only]);
                    self.columns[only].iter().for_each(|&row| has_row[row as usize] = false);
                }
            }
            for row in (0..self.rows.len()).take_while(|row| row % 64 != 0 || budget.allows(0)) {
                if has_row[row] {
                    supersets(row, &self.rows, &self.columns).for_each(|other| has_row[other] = false);
                }
            }
            for column in (0..self.columns.len()).take_while(|column| column % 64 != 0 || budget.allows(0)) {
                let is_no_worse = |other: usize| has_column[other] && self.costs[other] <= self.costs[column];
                has_column[column] =
                    has_column[column] && !supersets(column, &self.columns, &self.rows).any(is_no_worse);
            }
            let [rows, columns] = [has_row, has_column].map(|has| Vec::from_iter((0..has.len()).filter(|&at| has[at])));
            let before = self.rows.len() + self.columns.len();
            self = self.part(&rows, &columns, &mut vec![0; self.columns.len()]);
            if 1000 * (rows.len() + columns.len()) >= 999 * before {
                break;
            }
        }
        self
    }

    /// The parts that share no column, from the smallest up.
    pub(super) fn components(self) -> Vec<Self> {
        let of_row = |row: usize| self.rows[row].iter().map(|&column| column as usize);
        let parts = components(self.rows.len(), self.columns.len(), of_row);
        if parts.len() == 1 {
            return vec![self];
        }
        let mut places = vec![0; self.columns.len()];
        let part = |rows: &Vec<usize>| {
            let is_first = |row: usize, column: usize| self.columns[column][0] as usize == row;
            let mut columns =
                Vec::from_iter(rows.iter().flat_map(|&row| of_row(row).filter(move |&own| is_first(row, own))));
            columns.sort_unstable();
            self.part(rows, &columns, &mut places)
        };
        let mut parts = Vec::from_iter(parts.iter().map(part));
        parts.order_by_key(|part| part.rows.len());
        parts
    }
}

/// The other `sets` that hold all of one. `holders` has the sets that hold each member.
fn supersets<'a>(set: usize, sets: &'a [Vec<u32>], holders: &'a [Vec<u32>]) -> impl Iterator<Item = usize> + 'a {
    let own = &sets[set];
    let rarest = own.iter().map(|&member| &holders[member as usize][..]).min_by_key(|holders| holders.len());
    let holds_all = move |&other: &usize| {
        let has = |member: &u32| sets[other].binary_search(member).is_ok();
        // Neighbours differ at their edges as a rule, which are at the ends of the lists.
        other != set && sets[other].len() >= own.len() && own.last().is_none_or(has) && own.iter().all(has)
    };
    rarest.unwrap_or_default().iter().map(|&other| other as usize).filter(holds_all)
}
