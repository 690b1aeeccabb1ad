//! A set of small numbers that finds its least member in a few word operations.

/// A bit per number, then a bit per word of the level below, up to a single word.
pub(super) struct RankSet {
    leaves: Vec<u64>,
    summaries: Vec<Vec<u64>>,
}

impl RankSet {
    /// An empty set of numbers below `bound`.
    pub(super) fn new(bound: usize) -> Self {
        let mut words = bound.div_ceil(64).max(1);
        let mut set = Self { leaves: vec![0; words], summaries: Vec::new() };
        while words > 1 {
            words = words.div_ceil(64);
            set.summaries.push(vec![0; words]);
        }
        set
    }

    #[inline]
    pub(super) fn insert(&mut self, mut rank: usize) {
        self.leaves[rank / 64] |= 1 << (rank % 64);
        for level in &mut self.summaries {
            rank /= 64;
            level[rank / 64] |= 1 << (rank % 64);
        }
    }

    /// Removes `rank` if `condition` holds, without a branch for the processor to guess.
    #[inline]
    pub(super) fn remove_if(&mut self, condition: bool, mut rank: usize) {
        let clear = |level: &mut [u64], bit: usize, condition: bool| {
            level[bit / 64] &= !(u64::from(condition) << (bit % 64));
            level[bit / 64] == 0
        };
        let mut emptied = clear(&mut self.leaves, rank, condition);
        for level in &mut self.summaries {
            rank /= 64;
            emptied = clear(level, rank, emptied);
        }
    }

    #[inline]
    pub(super) fn least(&self) -> Option<usize> {
        let descend = |word: usize, level: &Vec<u64>| {
            (level[word] != 0).then(|| word * 64 + level[word].trailing_zeros() as usize)
        };
        descend(self.summaries.iter().rev().try_fold(0, descend)?, &self.leaves)
    }
}
