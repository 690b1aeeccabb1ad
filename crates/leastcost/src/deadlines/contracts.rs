//! The kernel on small whole numbers, for callers that want only the least pay and want it at once.

use super::earliest_first::{Offer, Task, buy_time};
use crate::Number;
use crate::sort::radix_sort;

/// A job that can be cut to nothing, in eight bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contract(u64);

impl Contract {
    /// Packs `[speedup, duration, deadline]`, which must [fit](Self::fits).
    #[inline]
    pub fn new([speedup, duration, deadline]: [u64; 3]) -> Self {
        Self(deadline << 32 | duration << 16 | speedup)
    }

    /// Whether the speedup is positive, and the three fit 16, 16 and 32 bits.
    #[inline]
    pub fn fits([speedup, duration, deadline]: [u64; 3]) -> bool {
        (speedup != 0) & ((speedup | duration) >> 16 | deadline >> 32 == 0)
    }

    /// The speedup, duration and deadline.
    #[inline]
    pub fn parts(self) -> [u64; 3] {
        [self.0 & 0xffff, self.0 >> 16 & 0xffff, self.0 >> 32]
    }
}

/// Buffers that are kept from one set of contracts to the next, since fresh pages cost as much as solving.
#[derive(Default)]
pub struct ContractSolver {
    scratch: Vec<Contract>,
    offers: Vec<Offer<i64>>,
}

impl ContractSolver {
    /// The least pay that meets every deadline. Leaves `contracts` in another order.
    pub fn least_pay(&mut self, contracts: &mut [Contract]) -> Number {
        self.scratch.resize(contracts.len().max(self.scratch.len()), Contract::default());
        radix_sort(contracts, &mut self.scratch, |contract| contract.parts()[2]);

        // The larger the speedup, the cheaper the time, so the speedups are ranks already.
        let fastest = contracts.iter().map(|contract| contract.parts()[0]).max().unwrap_or(0) as i64;
        self.offers.clear();
        self.offers.resize(fastest as usize, Offer::default());
        let tasks = contracts.iter().map(|contract| {
            let [speedup, duration, deadline] = contract.parts().map(|part| part as i64);
            Task { deadline, duration, reducible: duration, rank: (fastest - speedup) as usize }
        });
        buy_time(tasks, &mut self.offers).expect("contracts can be cut to nothing");

        let purchases = self.offers.iter().zip((1..=fastest).rev()).filter(|(offer, _)| offer.bought != 0);
        purchases.map(|(offer, speedup)| Number::ratio(&offer.bought, &speedup)).sum()
    }
}
