//! Dijkstra's method one junction at a time, for searches that end early. A new start costs only what the last one reached.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::NO_WAY;

pub(super) struct Walk {
    /// Where each junction's legs begin among them all, and then where the last one's end.
    firsts: Vec<usize>,
    legs: Vec<(usize, i128)>,
    lengths: Vec<i128>,
    reached: Vec<usize>,
    heap: BinaryHeap<Reverse<(i128, usize)>>,
}

impl Walk {
    /// Each leg goes from one junction to another, and has a length.
    pub(super) fn new(junctions: usize, given: impl Iterator<Item = (usize, usize, i128)> + Clone) -> Self {
        let mut firsts = vec![0; junctions + 1];
        given.clone().for_each(|(from, ..)| firsts[from] += 1);
        (0..junctions).for_each(|junction| firsts[junction + 1] += firsts[junction]);
        let mut legs = vec![(0, 0); firsts[junctions]];
        for (from, to, length) in given {
            firsts[from] -= 1;
            legs[firsts[from]] = (to, length);
        }
        Self { firsts, legs, lengths: vec![NO_WAY; junctions], reached: Vec::new(), heap: BinaryHeap::new() }
    }

    pub(super) fn legs(&self, junction: usize) -> &[(usize, i128)] {
        &self.legs[self.firsts[junction]..self.firsts[junction + 1]]
    }

    pub(super) fn start(&mut self, junction: usize) {
        self.reached.drain(..).for_each(|reached| self.lengths[reached] = NO_WAY);
        self.heap.clear();
        self.heap.push(Reverse((0, junction)));
        self.reached.push(junction);
        self.lengths[junction] = 0;
    }

    /// Goes on as far as it takes to know this.
    pub(super) fn length_to(&mut self, junction: usize) -> i128 {
        while self.heap.peek().is_some_and(|next| next.0.0 < self.lengths[junction]) {
            self.next();
        }
        self.lengths[junction]
    }
}

impl Iterator for Walk {
    /// The next nearest junction, after its length.
    type Item = (i128, usize);

    fn next(&mut self) -> Option<Self::Item> {
        let Reverse((length, at)) =
            std::iter::from_fn(|| self.heap.pop()).find(|own| own.0.0 == self.lengths[own.0.1])?;
        for &(next, leg) in &self.legs[self.firsts[at]..self.firsts[at + 1]] {
            if length + leg < self.lengths[next] {
                self.lengths[next] = length + leg;
                self.heap.push(Reverse((length + leg, next)));
                self.reached.push(next);
            }
        }
        Some((length, at))
    }
}
