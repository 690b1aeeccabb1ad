//! Covers by the greedy rule, and by local search with row weighting.
//!
//! The search keeps a set that is just cheaper than the best cover, and swaps columns to cover what is left. Each step
//! makes the rows that are left weigh more, which leads it out of any local optimum.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::matrix::Matrix;

const NOWHERE: u32 = u32::MAX;

/// A set of indices with a list of them.
struct Members {
    list: Vec<u32>,
    places: Vec<u32>,
}

impl Members {
    fn new(count: usize) -> Self {
        Self { list: Vec::new(), places: vec![NOWHERE; count] }
    }

    fn insert(&mut self, member: u32) {
        self.places[member as usize] = self.list.len() as u32;
        self.list.push(member);
    }

    fn remove(&mut self, member: u32) {
        let place = self.places[member as usize] as usize;
        self.list.swap_remove(place);
        self.list.get(place).into_iter().for_each(|&moved| self.places[moved as usize] = place as u32);
    }
}

pub(super) struct Weighting<'a> {
    matrix: &'a Matrix,
    taken: Members,
    cost: i64,
    uncovered: Members,
    /// By row: its weight, how many columns cover it, and their indices in exclusive or.
    weights: Vec<i64>,
    counts: Vec<u32>,
    owners: Vec<u32>,
    /// By column: the weight that it would cover, or if it is taken, that it alone covers.
    scores: Vec<i64>,
    /// By column: the step at which it last moved, and whether any near it has since it was dropped.
    moved: Vec<usize>,
    may_return: Vec<bool>,
    pub(super) steps: usize,
    random: u64,
}

impl<'a> Weighting<'a> {
    pub(super) fn new(matrix: &'a Matrix) -> Self {
        let [rows, columns] = [matrix.rows.len(), matrix.columns.len()];
        let mut uncovered = Members::new(rows);
        (0..rows as u32).for_each(|row| uncovered.insert(row));
        Self {
            matrix,
            taken: Members::new(columns),
            cost: 0,
            uncovered,
            weights: vec![1; rows],
            counts: vec![0; rows],
            owners: vec![0; rows],
            scores: matrix.columns.iter().map(|rows| rows.len() as i64).collect(),
            moved: vec![0; columns],
            may_return: vec![true; columns],
            steps: 0,
            random: 1,
        }
    }

    /// A cover in which no column is spare, by Chvátal's rule. Every row must have a column.
    pub(super) fn greedy(&mut self) -> Vec<u32> {
        let entry = |own: &Self, column: u32| (own.merit(column).to_bits(), Reverse(column));
        let mut heap = BinaryHeap::from_iter((0..self.scores.len() as u32).map(|column| entry(self, column)));
        while !self.uncovered.list.is_empty()
            && let Some(best @ (_, Reverse(column))) = heap.pop()
        {
            if best == entry(self, column) { self.take(column) } else { heap.push(entry(self, column)) }
        }
        for column in self.taken.list.clone() {
            if self.scores[column as usize] == 0 {
                self.drop(column);
            }
        }
        self.taken.list.clone()
    }

    /// One step toward a cover for less than `most`, and that cover if it is there.
    pub(super) fn step(&mut self, most: i64) -> Option<Vec<u32>> {
        self.steps += 1;
        while self.cost >= most && self.drop_weakest(NOWHERE) {}
        if !self.uncovered.list.is_empty() {
            self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let row = self.uncovered.list[(self.random >> 33) as usize % self.uncovered.list.len()];
            let rank = |&column: &u32| {
                (self.may_return[column as usize], self.merit(column).to_bits(), Reverse(self.moved[column as usize]))
            };
            let column = self.matrix.rows[row as usize].iter().copied().max_by_key(rank)?;
            self.take(column);
            while self.cost >= most && self.drop_weakest(column) {}
        }
        for &row in &self.uncovered.list {
            self.weights[row as usize] += 1;
            self.matrix.rows[row as usize].iter().for_each(|&column| self.scores[column as usize] += 1);
        }
        (self.uncovered.list.is_empty() && self.cost < most).then(|| self.taken.list.clone())
    }

    #[inline]
    fn merit(&self, column: u32) -> f64 {
        self.scores[column as usize] as f64 / self.matrix.costs[column as usize] as f64
    }

    /// Tells whether there is any but the one that is spared.
    fn drop_weakest(&mut self, spared: u32) -> bool {
        let others = self.taken.list.iter().copied().filter(|&column| column != spared);
        let weakest = others.min_by_key(|&column| (self.merit(column).to_bits(), self.moved[column as usize]));
        weakest.map(|column| self.drop(column)).is_some()
    }

    fn take(&mut self, column: u32) {
        let own = column as usize;
        let score = self.scores[own];
        self.taken.insert(column);
        self.cost += self.matrix.costs[own];
        for &row in &self.matrix.columns[own] {
            let at = row as usize;
            match self.counts[at] {
                0 => {
                    self.uncovered.remove(row);
                    self.spread(at, -self.weights[at]);
                }
                1 => self.scores[self.owners[at] as usize] -= self.weights[at],
                _ => {}
            }
            self.counts[at] += 1;
            self.owners[at] ^= column;
        }
        (self.scores[own], self.moved[own]) = (score, self.steps);
    }

    fn drop(&mut self, column: u32) {
        let own = column as usize;
        let score = self.scores[own];
        self.taken.remove(column);
        self.cost -= self.matrix.costs[own];
        for &row in &self.matrix.columns[own] {
            let at = row as usize;
            self.counts[at] -= 1;
            self.owners[at] ^= column;
            match self.counts[at] {
                0 => {
                    self.uncovered.insert(row);
                    self.spread(at, self.weights[at]);
                }
                1 => self.scores[self.owners[at] as usize] += self.weights[at],
                _ => {}
            }
        }
        (self.scores[own], self.moved[own], self.may_return[own]) = (score, self.steps, false);
    }

    /// Changes the scores of a row's columns.
    #[inline]
    fn spread(&mut self, row: usize, change: i64) {
        for &column in &self.matrix.rows[row] {
            self.scores[column as usize] += change;
            self.may_return[column as usize] = true;
        }
    }
}
