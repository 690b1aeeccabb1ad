//! The most that is read. All are far above real use, and are there so that a wrong or hostile file fails at once.

use crate::words::amount;

pub(super) const FILE_BYTES: u64 = 16 << 30;
/// Rows are counted in 32 bits.
pub(super) const ROWS: usize = 200_000_000;
pub(super) const COLUMNS: usize = 1 << 20;
pub(super) const CELL_BYTES: usize = 1 << 20;

pub(super) fn file_too_large() -> String {
    format!("the file is larger than {} GiB, the most that is read; split it by group", FILE_BYTES >> 30)
}

pub(super) fn too_many(limit: usize, things: &str) -> String {
    format!("there are more than {} {things}, the most that are read; split the table", amount(&limit.into()))
}

pub(super) fn cell_too_long() -> String {
    format!("a cell is longer than {} MiB, the most that is read; shorten or remove it", CELL_BYTES >> 20)
}
