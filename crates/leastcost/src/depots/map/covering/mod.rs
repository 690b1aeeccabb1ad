//! Set covering: hauls cost nothing and depots have no capacity, so a plan costs only its depots.
//!
//! The greedy rule gives a plan at once. Reductions then leave some parts, each of which gets ever more effort until its
//! bound meets its cost: row weighting and a Lagrangian bound, the tree, and last the general solver.

mod bound;
mod cutting;
mod matrix;
mod weighting;

use dashu_int::IBig;

use super::bounding::Search;
use super::scaled::Scaled;
use super::tiles::{TILE, arrange};
use crate::Proof;
use crate::limits::Budget;
use crate::number::Int;
use matrix::{ENTRY_BYTES, Matrix};
use weighting::Weighting;

/// Costs up to this add up in 64 bits, and floats hold their sums.
const MOST_COST: i64 = 1 << 32;
/// Beyond so many entries, only a sample of the candidates is looked at.
const MOST_ENTRIES: usize = 48 << 20;
/// The most entries of a part for the tree and the general solver.
const MOST_FOR_PROOFS: usize = 400_000;
/// For each row, the steps that row weighting takes without a gain: at first, and once the tree has failed.
const PATIENCE: [usize; 2] = [5, 200];
/// The tree's work before that.
const TREE_WORK: usize = 200_000_000;

/// What is known of the least cost.
pub(super) struct Bound {
    pub(super) grains: IBig,
    pub(super) proof: Proof,
    /// Whether the other methods have nothing to add.
    pub(super) is_final: bool,
}

/// Runs the tree on a problem within some work, and gives its bound unless it ended.
pub(super) type Tree<'a> = &'a dyn Fn(&Scaled<'_>, &Budget<'_>, &mut Search<'_>) -> Option<IBig>;

struct Part {
    matrix: Matrix,
    cover: Vec<u32>,
    bound: i64,
}

impl Part {
    fn is_open(&self) -> bool {
        self.bound < self.matrix.cost_of(&self.cover)
    }
}

struct Covering<'a, 'b> {
    scaled: &'a Scaled<'a>,
    search: &'a mut Search<'b>,
    /// By candidate.
    costs: Vec<i64>,
    /// The candidates that are open in any case.
    taken: Vec<usize>,
    parts: Vec<Part>,
    /// Whether the bounds are only those of a sample.
    is_sample: bool,
}

/// Offers plans, if the problem is one of covering in which every client can be reached.
pub(super) fn solve(
    scaled: &Scaled<'_>,
    budget: &Budget<'_>,
    search: &mut Search<'_>,
    tree: Tree<'_>,
) -> Option<Bound> {
    scaled.is_cover().then_some(())?;
    let costs = scaled.builds.iter().map(|cost| cost.to_i64().filter(|&cost| cost <= MOST_COST));
    let costs: Vec<_> = costs.collect::<Option<_>>()?;
    let (taken, others): (Vec<_>, Vec<_>) =
        (0..costs.len()).partition(|&own| costs[own] == 0 || scaled.is_required(own));
    let columns = sample(scaled, &others, budget);
    let matrix = Matrix::of(scaled, [&taken, &columns], &costs, &|bytes| scaled.is_small() || budget.allows(bytes))?;
    let is_sample = columns.len() < others.len();
    let mut covering = Covering { scaled, search, costs, taken, parts: Vec::new(), is_sample };
    covering.begin(matrix, budget)?;
    let proof = covering.deepen(budget, tree);
    // With too many depots the cover is no plan, though its bound holds.
    let is_final = !is_sample && covering.open(None).len() <= scaled.max_depots;
    Some(Bound { grains: covering.bound().into(), proof, is_final })
}

/// All of the candidates, or if they would make too many entries, some from everywhere. Near ones come together.
fn sample(scaled: &Scaled<'_>, candidates: &[usize], budget: &Budget<'_>) -> Vec<usize> {
    let most_entries = MOST_ENTRIES.min(budget.memory() / ENTRY_BYTES);
    let mut sites = Vec::from_iter(candidates.iter().map(|&candidate| scaled.candidates[candidate]));
    if scaled.spots.is_empty() || sites.len().saturating_mul(scaled.clients.len()) <= most_entries / 16 {
        return candidates.into();
    }
    let tried = Vec::from_iter(scaled.clients.iter().copied().step_by(scaled.clients.len().div_ceil(TILE)));
    let mut entries = 0;
    let mut count = |_, row: &mut [i128]| entries += row.iter().filter(|&&steps| steps <= scaled.reach).count();
    scaled.problem.metric.rows(&tried, &sites, &|_| true, &mut count);
    let entries = entries.saturating_mul(scaled.clients.len()) / tried.len();
    let granted = budget.memory_for(ENTRY_BYTES * entries.min(most_entries)) / ENTRY_BYTES;
    let stride = entries.div_ceil(granted.max(1)).max(1);
    arrange(&mut sites, &scaled.spots, stride.max(4));
    sites.iter().step_by(stride).map(|site| scaled.candidates.partition_point(|other| other < site)).collect()
}

impl Covering<'_, '_> {
    /// Offers the greedy cover, and makes the parts. `None` if a client is out of reach.
    fn begin(&mut self, mut matrix: Matrix, budget: &Budget<'_>) -> Option<()> {
        if matrix.rows.iter().any(Vec::is_empty) {
            self.is_sample.then_some(())?;
            matrix = self.with_nearest(matrix)?;
        }
        let part = |matrix: Matrix| Part { cover: Weighting::new(&matrix).greedy(), matrix, bound: 0 };
        self.parts = vec![part(matrix)];
        if self.offer(None) {
            let whole = self.parts.pop()?.matrix;
            let parts = whole.reduced(&mut self.taken, &budget.part(10)).components();
            self.parts = parts.into_iter().map(part).collect();
        }
        Some(())
    }

    /// The matrix of a sample, and of the nearest candidate to each client that the sample does not reach.
    fn with_nearest(&self, matrix: Matrix) -> Option<Matrix> {
        let scaled = self.scaled;
        let lone = matrix.rows.iter().zip(&matrix.clients).filter(|(row, _)| row.is_empty());
        let lone = Vec::from_iter(lone.map(|(_, &client)| scaled.clients[client]));
        let mut candidates = matrix.candidates;
        let mut add = |_, row: &mut [i128]| candidates.extend((0..row.len()).min_by_key(|&candidate| row[candidate]));
        scaled.problem.metric.rows(&lone, &scaled.candidates, &|_| true, &mut add);
        candidates.sort_unstable();
        candidates.dedup();
        let matrix = Matrix::of(scaled, [&self.taken, &candidates], &self.costs, &|_| true)?;
        (!matrix.rows.iter().any(Vec::is_empty)).then_some(matrix)
    }

    /// Raises the effort on the parts that are open, and tells what the bounds then rest on.
    fn deepen(&mut self, budget: &Budget<'_>, tree: Tree<'_>) -> Proof {
        let is_small = |part: &Part| part.matrix.entries() <= MOST_FOR_PROOFS;
        self.for_each_open(|own, place, _| own.raise(place, &budget.part(5)));
        self.for_each_open(|own, place, left| own.weigh(place, PATIENCE[0], &budget.part(4 * left)));
        if self.is_sample {
            return Proof::Exact;
        }
        self.for_each_open(|own, place, left| {
            if is_small(&own.parts[place]) {
                own.branch(place, Some(TREE_WORK), &budget.part(4 * left), tree);
            }
        });
        self.for_each_open(|own, place, left| match is_small(&own.parts[place]) {
            true => own.weigh(place, PATIENCE[1], &budget.part(3 * left)),
            false => own.weigh(place, usize::MAX, &budget.part(left)),
        });
        let mut proof = Proof::Exact;
        self.for_each_open(|own, place, left| {
            let budget = budget.part(left);
            if budget.backend().has_cuts() && is_small(&own.parts[place]) && own.cut(place, &budget) {
                proof = Proof::Numerical;
            } else if is_small(&own.parts[place]) {
                own.branch(place, None, &budget, tree);
            }
        });
        proof
    }

    /// Works on each open part, with the number of those that are left, for as long as that is of use.
    fn for_each_open(&mut self, mut work: impl FnMut(&mut Self, usize, usize)) {
        let open = Vec::from_iter((0..self.parts.len()).filter(|&place| self.parts[place].is_open()));
        for (done, &place) in open.iter().enumerate() {
            // Each offer goes over all parts, so among many only some are made.
            if done % open.len().div_ceil(64) == 0 && !self.offer(None) {
                return;
            }
            work(self, place, open.len() - done);
        }
        self.offer(None);
    }

    fn raise(&mut self, place: usize, budget: &Budget<'_>) {
        if !self.is_sample {
            let Part { matrix, cover, bound } = &mut self.parts[place];
            *bound = bound::of(matrix, matrix.cost_of(cover), |_| budget.allows(0));
        }
    }

    fn weigh(&mut self, place: usize, patience: usize, budget: &Budget<'_>) {
        let matrix = std::mem::take(&mut self.parts[place].matrix);
        let mut weighting = Weighting::new(&matrix);
        weighting.greedy();
        let mut cost = matrix.cost_of(&self.parts[place].cover);
        let patience = patience.saturating_mul(matrix.rows.len());
        let mut last_step = patience;
        while cost > self.parts[place].bound
            && weighting.steps < last_step
            && (!weighting.steps.is_multiple_of(64) || budget.allows(0))
        {
            if let Some(cover) = weighting.step(cost) {
                cost = matrix.cost_of(&cover);
                last_step = patience.saturating_add(2 * weighting.steps);
                self.parts[place].cover = cover;
                if place + 1 == self.parts.len() && !self.offer(Some(&matrix)) {
                    break;
                }
            }
        }
        self.parts[place].matrix = matrix;
    }

    fn branch(&mut self, place: usize, most_work: Option<usize>, budget: &Budget<'_>, tree: Tree<'_>) {
        let Part { matrix, cover, bound } = &mut self.parts[place];
        // The tree has the candidates in their own order.
        let mut columns = Vec::from_iter(0..matrix.columns.len());
        columns.sort_unstable_by_key(|&column| matrix.candidates[column]);
        let candidates = Vec::from_iter(columns.iter().map(|&column| matrix.candidates[column]));
        let scaled = self.scaled.among(&matrix.clients, &candidates);
        let budget = budget.unobserved();
        let mut search = Search::new(&budget, &scaled.grain).content_with((*bound).into());
        let known = (0..columns.len()).filter(|&own| cover.contains(&(columns[own] as u32)));
        search.offer(matrix.cost_of(cover).into(), Vec::from_iter(known));
        let stopped = search.for_at_most(most_work, |search| tree(&scaled, &budget, search));
        let (cost, open) = search.best().expect("it started with one");
        *cover = open.iter().map(|&own| columns[own] as u32).collect();
        *bound = i64::from_big(stopped.as_ref().unwrap_or(cost).min(cost)).max(*bound);
    }

    /// Tells whether the general solver did its work.
    fn cut(&mut self, place: usize, budget: &Budget<'_>) -> bool {
        let part = &self.parts[place];
        let rest = self.scaled.money(&(self.bound() - part.bound).into());
        // Its standing is that of the whole only if all other parts are settled.
        let is_last = self.parts.iter().filter(|part| part.is_open()).count() == 1;
        let budget = if is_last { budget } else { &budget.unobserved() };
        let Some((cover, bound)) = cutting::solve(&part.matrix, &part.cover, [&rest, &self.scaled.grain], budget)
        else {
            return false;
        };
        let part = &mut self.parts[place];
        (part.cover, part.bound) = (cover, bound.max(part.bound));
        true
    }

    /// The open candidates. The last part may have lent its matrix.
    fn open(&self, lent: Option<&Matrix>) -> Vec<usize> {
        let mut open = self.taken.clone();
        for (place, part) in self.parts.iter().enumerate() {
            let matrix = lent.filter(|_| place + 1 == self.parts.len()).unwrap_or(&part.matrix);
            open.extend(part.cover.iter().map(|&column| matrix.candidates[column as usize]));
        }
        open.sort_unstable();
        open
    }

    fn bound(&self) -> i64 {
        let taken: i64 = self.taken.iter().map(|&candidate| self.costs[candidate]).sum();
        if self.is_sample { 0 } else { taken + self.parts.iter().map(|part| part.bound).sum::<i64>() }
    }

    /// Offers the plan as it stands, and tells whether to go on.
    fn offer(&mut self, lent: Option<&Matrix>) -> bool {
        let open = self.open(lent);
        if open.len() <= self.scaled.max_depots {
            self.search.offer(open.iter().map(|&candidate| self.costs[candidate]).sum::<i64>().into(), open);
        }
        !self.search.settles_for(self.bound() as f64) && self.search.may_go_on()
    }
}
