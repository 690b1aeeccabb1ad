//! What deciding each shared thing has gained so far, to choose what to branch on (Bénichou and others, 1971).

use std::sync::Arc;

#[derive(Default)]
pub(crate) struct Pseudocosts {
    /// By thing, for closing it and for opening it: the sum of the gains, and their number.
    known: Arc<Vec<[[f64; 2]; 2]>>,
    /// What this copy has learnt.
    observations: Vec<(usize, bool, f64)>,
}

impl Pseudocosts {
    /// Notes what the bound gained for each unit by which a thing's share had to move.
    pub(crate) fn learn(&mut self, thing: usize, is_opened: bool, gain: f64) {
        let known = Arc::make_mut(&mut self.known);
        known.resize(known.len().max(thing + 1), [[0.0; 2]; 2]);
        let [sum, count] = &mut known[thing][usize::from(is_opened)];
        (*sum, *count) = (*sum + gain, *count + 1.0);
        self.observations.push((thing, is_opened, gain));
    }

    /// The mean gains of closing and of opening it, once both have been tried.
    pub(crate) fn of(&self, thing: usize) -> Option<[f64; 2]> {
        let sides = self.known.get(thing).filter(|sides| sides.iter().all(|side| side[1] > 0.0))?;
        Some(sides.map(|[sum, count]| sum / count))
    }

    pub(super) fn fork(&self) -> Self {
        Self { known: Arc::clone(&self.known), observations: Vec::new() }
    }

    pub(super) fn join(&mut self, fork: Self) {
        fork.observations.into_iter().for_each(|(thing, is_opened, gain)| self.learn(thing, is_opened, gain));
        self.observations.clear();
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn forks_add_up_to_the_means_of_all_gains(
            rounds in vec(vec(vec((0..4usize, any::<bool>(), 0..50u32), 0..4), 0..3), 0..4),
        ) {
            let mut shared = Pseudocosts::default();
            for round in &rounds {
                let mut forks = Vec::from_iter(round.iter().map(|_| shared.fork()));
                for (fork, task) in forks.iter_mut().zip(round) {
                    task.iter().for_each(|&(thing, is_opened, gain)| fork.learn(thing, is_opened, gain.into()));
                }
                forks.into_iter().for_each(|fork| shared.join(fork));
            }
            for thing in 0..5 {
                let mean = |is_opened: bool| {
                    let own = rounds.iter().flatten().flatten().filter(|seen| (seen.0, seen.1) == (thing, is_opened));
                    let gains = Vec::from_iter(own.map(|seen| f64::from(seen.2)));
                    (!gains.is_empty()).then(|| gains.iter().sum::<f64>() / gains.len() as f64)
                };
                prop_assert_eq!(shared.of(thing), mean(false).zip(mean(true)).map(Into::into));
            }
        }
    }
}
