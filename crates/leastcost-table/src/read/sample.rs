//! The cells of some columns as text, row by row, for what they show of a column that is not read.

use foldhash::{HashMap, HashSet};

use super::header::Header;
use super::label::is_decoration;
use crate::cell::{self, Cell};
use crate::format::grid::Grid;
use crate::store::Texts;
use crate::store::schedule::LINK_TYPES;

pub(super) struct Sample {
    len: usize,
    /// By place.
    columns: HashMap<usize, Texts>,
}

/// A number that is worked out may have been rounded by this much.
const CENT: f64 = 0.0051;
/// What floats may lose of it, as a share.
pub(super) const FLOAT_ERROR: f64 = 1e-9;
/// One above this may have been rounded to a whole number.
const LARGE: f64 = 1000.0;

impl Sample {
    fn new(places: &[usize]) -> Self {
        Self { len: 0, columns: places.iter().map(|&place| (place, Texts::default())).collect() }
    }

    /// The first rows, without some records.
    pub(super) fn first(header: &Header, places: &[usize], left_out: &[usize]) -> Self {
        let mut sample = Self::new(places);
        for (_, cells) in header.below.iter().filter(|(record, _)| left_out.binary_search(record).is_err()) {
            sample
                .columns
                .iter_mut()
                .for_each(|(&place, texts)| texts.push(cells.get(place).map_or("", String::as_str)));
            sample.len += 1;
        }
        sample
    }

    /// The same of all rows. One that cannot be read has been reported by now.
    pub(super) fn all(grid: &dyn Grid, header: &Header, places: &[usize], left_out: &[usize]) -> Self {
        let (mut sample, mut before) = (Self::new(places), 0);
        for part in 0..grid.part_count() {
            let scanned = grid.scan(part, &mut |record, cells| {
                let record = before + record;
                if record >= header.start
                    && left_out.binary_search(&record).is_err()
                    && cells.iter().any(|cell| !cell.is_empty())
                    && !is_decoration(cells)
                {
                    sample
                        .columns
                        .iter_mut()
                        .for_each(|(&place, texts)| texts.push(&cells.get(place).unwrap_or(&Cell::Empty).shown()));
                    sample.len += 1;
                }
                true
            });
            before += scanned.unwrap_or(0);
        }
        sample
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn places(&self) -> impl Iterator<Item = usize> {
        self.columns.keys().copied()
    }

    pub(super) fn cells(&self, place: usize) -> impl Iterator<Item = &str> + Clone {
        let texts = &self.columns[&place];
        (0..self.len).map(|row| texts.get(row))
    }

    pub(super) fn filled(&self, place: usize) -> impl Iterator<Item = &str> + Clone {
        self.cells(place).filter(|cell| !cell.is_empty())
    }

    pub(super) fn distinct(&self, place: usize) -> usize {
        self.filled(place).collect::<HashSet<_>>().len()
    }

    fn numbers(&self, place: usize) -> impl Iterator<Item = Option<f64>> + Clone {
        self.cells(place).map(|cell| Some(cell::figure(cell)?.slot.number()?.to_f64()))
    }

    /// Whether it counts up by 1 from `first`.
    pub(super) fn counts_from(&self, place: usize, first: u64) -> bool {
        self.filled(place).zip(first..).all(|(cell, number)| cell.trim_end_matches('.').parse() == Ok(number))
    }

    pub(super) fn are_equal(&self, one: usize, other: usize) -> bool {
        self.cells(one).eq(self.cells(other))
    }

    /// Whether each number at a place is that which those at two others give, and at least two differ.
    pub(super) fn is_worked_out(&self, place: usize, [one, other]: [usize; 2], work: fn(f64, f64) -> f64) -> bool {
        let mut rows = self.numbers(place).zip(self.numbers(one).zip(self.numbers(other)));
        let fits = |(own, (one, other)): (Option<f64>, (Option<f64>, Option<f64>))| match (own, one.zip(other)) {
            (Some(own), Some((one, other))) => {
                let rounding = if own.fract() == 0.0 && own.abs() > LARGE { 0.5 } else { CENT };
                (own - work(one, other)).abs() <= rounding + FLOAT_ERROR * own.abs()
            }
            (own, _) => own.is_none_or(|own| own == 0.0),
        };
        self.filled(place).all(|cell| cell::figure(cell).is_some())
            && rows.all(fits)
            && !self.are_equal(place, one)
            && !self.are_equal(place, other)
    }

    /// Whether two rows that are alike at all the `keys` differ at a place.
    pub(super) fn tells_apart(&self, place: usize, keys: &[usize]) -> bool {
        let keys: Vec<_> = keys.iter().map(|key| &self.columns[key]).collect();
        let mut firsts = HashMap::default();
        let mut filled = self.cells(place).enumerate().filter(|(_, cell)| !cell.is_empty());
        filled.any(|(row, cell)| {
            *firsts.entry(Vec::from_iter(keys.iter().map(|key| key.get(row)))).or_insert(cell) != cell
        })
    }

    /// Whether its cells list other rows by their names at `key`, and are no copy of those.
    pub(super) fn lists_names(&self, place: usize, key: usize) -> bool {
        let names: HashSet<_> = self.filled(key).collect();
        let parts = self.filled(place).flat_map(|cell| cell.split([',', ';'])).map(str::trim);
        let listed: Vec<_> =
            parts.filter(|part| part.contains(char::is_alphanumeric) && !part.eq_ignore_ascii_case("none")).collect();
        let is_name = |part: &&&str| {
            names.contains(**part)
                || part
                    .char_indices()
                    .skip(1)
                    .any(|(end, _)| end < 12 && names.contains(part[..end].trim()) && is_link(&part[end..]))
        };
        !listed.is_empty() && 2 * listed.iter().filter(is_name).count() > listed.len() && !self.are_equal(place, key)
    }
}

/// Whether a text is what may follow a name in a list of links.
fn is_link(rest: &str) -> bool {
    rest.starts_with('+') || LINK_TYPES.iter().any(|(name, _)| rest.starts_with(name))
}
