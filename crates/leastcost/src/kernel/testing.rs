//! What the solvers' unit tests share.

use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;

/// The same `cases` on every run. Set `PROPTEST_RNG_SEED` and `PROPTEST_CASES` to try others.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}
