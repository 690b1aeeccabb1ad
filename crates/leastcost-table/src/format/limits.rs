//! The most that is read. All are far above real use, and are there so that a wrong or hostile file fails at once.

use crate::diagnostics::words::amount;

pub const FILE_BYTES: u64 = 16 << 30;
/// Rows are counted in 32 bits.
pub(crate) const ROWS: usize = 200_000_000;
pub(crate) const COLUMNS: usize = 1 << 20;
pub(crate) const CELL_BYTES: usize = 1 << 20;

pub(crate) fn file_too_large() -> String {
    format!("the file is larger than {} GiB, the most that is read; split it by group", FILE_BYTES >> 30)
}

pub(crate) fn too_many(limit: usize, things: &str) -> String {
    format!("there are more than {} {things}, the most that are read; split the table", amount(&limit.into()))
}

pub(crate) fn cell_too_long() -> String {
    format!("a cell is longer than {} MiB, the most that is read; shorten or remove it", CELL_BYTES >> 20)
}

/// The cells of a sheet or a JSON file, which are all held at once.
pub(crate) const CELLS: usize = 500_000_000;
/// The most cells that repeats, or merges, may stand for: a full sheet of 16 columns.
pub(crate) const COPIES: usize = 1 << 24;
pub(crate) const JSON_KEYS: usize = 16_384;
pub(crate) const JSON_DEPTH: usize = 64;
pub(crate) const UNPACKED_BYTES: u64 = 4 << 30;

/// Whether a workbook unpacks to too much: in all, or for its size. No real one shrinks 500 times.
pub(crate) fn unpacks_too_far(packed: u64, unpacked: u64) -> bool {
    unpacked > UNPACKED_BYTES.min(packed.saturating_mul(500).max(256 << 20))
}

pub(crate) fn workbook_too_large() -> String {
    let most = UNPACKED_BYTES >> 30;
    format!("the workbook unpacks to more than is read ({most} GiB, or 500 times its size); save the sheet as CSV")
}

/// Those that an arrow network or summaries may make.
pub const LINKS: usize = 20_000_000;

pub fn too_many_links() -> String {
    format!("this makes more than {} links, the most that are planned; link through milestones", amount(&LINKS.into()))
}
