//! The kernel: take jobs by deadline, and when one would be late, buy the cheapest time among those so far.
//!
//! The limits on the time kept are nested (each deadline covers the jobs before it), so they form a polymatroid,
//! and giving up the cheapest time first is optimal. O(n log₆₄ n), given the order and the prices' ranks.

use super::rank_set::RankSet;
use crate::number::Int;

/// A job, scaled to integers. `T` must hold every deadline and the sum of the durations.
#[derive(Clone)]
pub(super) struct Task<T> {
    pub(super) deadline: T,
    pub(super) duration: T,
    /// How much of the duration can be bought.
    pub(super) reducible: T,
    /// The rank of its price, from 0 for the cheapest.
    pub(super) rank: usize,
}

/// The time on offer at one price.
#[derive(Clone, Default)]
pub(super) struct Offer<T> {
    left: T,
    pub(super) bought: T,
}

/// Buys the cheapest time that gets `tasks`, which come by deadline, done in time; `None` if there is not enough.
///
/// `offers` has one empty entry per rank. Which of the jobs at one price give the time is left open: taking it
/// from the earliest of them is always valid, since earlier savings help every later deadline.
#[inline]
pub(super) fn buy_time<T: Int>(tasks: impl Iterator<Item = Task<T>>, offers: &mut [Offer<T>]) -> Option<()> {
    let mut on_offer = RankSet::new(offers.len());
    let mut clock = T::ZERO;
    for task in tasks {
        offers[task.rank].left += &task.reducible;
        on_offer.insert(task.rank);
        clock += &task.duration;
        while clock > task.deadline {
            let rank = on_offer.least()?;
            let offer = &mut offers[rank];
            let taken = clock.minus(&task.deadline).min(offer.left.clone());
            offer.left -= &taken;
            offer.bought += &taken;
            clock -= &taken;
            on_offer.remove_if(offer.left == T::ZERO, rank);
        }
    }
    Some(())
}
