//! Checks that names tell rows and groups apart.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use leastcost_table::diagnostics::words::{agree, count, list, quoted};
use leastcost_table::diagnostics::{Error, Fault, Term};
use leastcost_table::says;
use leastcost_table::schema::title::key;
use leastcost_table::schema::{Column, Measure};
use leastcost_table::store::{Layout, Stored, Table};

use crate::inputs::Inputs;

/// 2^64 over the golden ratio, which spreads what it multiplies over the top bits.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

impl Inputs {
    /// Refuses a name that stands twice in a group. Returns warnings on blank names and those that differ only in case.
    ///
    /// If the table has the column `repeats_with`, a name may stand on several rows.
    pub fn check_names(&self, repeats_with: Option<&Column>) -> Result<Vec<Fault>, Error> {
        let (table, mut warnings) = (self.table(), Vec::new());
        let mut checker = Checker::default();
        let group_name = |group| self.group_name(group).unwrap_or_default().into();
        checker.check(0..self.group_count(), group_name, |_, _| true);

        let (column, mut error) = (self.tables.row_name, Error::default());
        if let Some(names) = table.texts(column) {
            let may_repeat = repeats_with.is_some_and(|column| table.stored(column).is_some());
            warnings.extend(check_blanks(table, column, names.blanks().collect(), may_repeat)?);
            let name = |row| match names.get(row) {
                "" => (table.origin.place(row) + 1).to_string().into(),
                typed => Cow::from(typed),
            };
            let is_shared = table.layout == Layout::Columns || table.stored(self.tables.group).is_none();
            let sets_of_rows = if is_shared { 1 } else { self.group_count() };
            for group in 0..sets_of_rows {
                checker.check(self.tables.rows(group), name, |before, row| {
                    if !may_repeat {
                        let before_row = before;
                        let (name, before, noun) = (quoted(&name(row)), table.origin.row_number(before), column.name);
                        let or_tell = repeats_with.filter(|&other| other != column).map(|other| {
                            says![
                                ", or if the rows differ in ",
                                other.name,
                                ", give ",
                                differing(table, before_row, row).map_or(Term::any_header(other.name), |header| {
                                    Term::Mapping(other.name.into(), quoted(header))
                                })
                            ]
                        });

                        let message =
                            says!["{name} is on row {before} too; give each {noun} a name of its own", or_tell];
                        error.add(table.fault(row, column, message));
                    }
                    !error.has_more()
                });
            }
        }
        if !checker.alike.is_empty() {
            let pairs = list(checker.alike.iter().map(|[one, other]| format!("{} / {}", quoted(one), quoted(other))));
            warnings.push(table.origin.warning(format!("names that differ only in case are kept apart: {pairs}")));
        }
        error.into_result().map(|()| warnings)
    }

    /// A warning if some of these parties, each of which charges its own fee, may be one that is spelt in two ways.
    pub fn respelt<'a>(&self, parties: &str, names: impl IntoIterator<Item = &'a String>) -> Option<Fault> {
        let mut seen = HashMap::default();
        let pair = |name: &'a String| {
            let letters = Some(key(name)).filter(|letters| !letters.is_empty())?;
            Some(format!("{} / {}", quoted(seen.insert(letters, name)?), quoted(name)))
        };
        let pairs = list(names.into_iter().filter_map(pair));
        (!pairs.is_empty()).then(|| {
            self.table().origin.warning(format!(
                "{parties} that differ only in case, spacing or punctuation are kept apart: {pairs}; \
                 if they are one, spell them alike"
            ))
        })
    }
}

fn check_blanks(table: &Table, column: &Column, rows: Vec<usize>, may_repeat: bool) -> Result<Option<Fault>, Error> {
    let Some(&first) = rows.first() else { return Ok(None) };
    if may_repeat {
        table.refuse_blanks(column)?;
    }
    let (counted, have) =
        (count(rows.len(), column.name), agree(rows.len(), "has no name and goes", "have no name and go"));
    let first = table.origin.row_number(first);
    Ok(Some(table.origin.warning(format!("{counted} {have} by number, from row {first} on"))))
}

#[derive(Default)]
struct Checker {
    /// The first row with each name, by the hash of that name in lower case.
    seen: HashTable<(u32, u32)>,
    hasher: RandomState,
    alike: Vec<[String; 2]>,
}

impl Checker {
    /// Calls `repeated` with the earlier and the later row of each repeat, as long as it returns true.
    fn check<'a>(
        &mut self,
        rows: Range<usize>,
        name: impl Fn(usize) -> Cow<'a, str>,
        mut repeated: impl FnMut(usize, usize) -> bool,
    ) {
        // Numbered names are the usual case in large tables, and need no hashing.
        if rows.clone().map(&name).is_sorted_by(|last, next| counts_up(last, next)) {
            return;
        }
        let rows = suspects(rows, &name);
        let spread = |hash: u32| u64::from(hash).wrapping_mul(GOLDEN);
        self.seen.clear();
        self.seen.shrink_to(4 * rows.len(), |&(hash, _)| spread(hash));
        self.seen.reserve(rows.len(), |&(hash, _)| spread(hash));
        let mut lower = String::new();
        for row in rows {
            let own = name(row);
            fold_case(&own, &mut lower);
            let hash = self.hasher.hash_one(&lower) as u32;
            let near = || self.seen.iter_hash(spread(hash)).filter(|seen| seen.0 == hash).map(|seen| seen.1 as usize);
            if let Some(before) = near().find(|&before| name(before) == own) {
                if repeated(before, row) {
                    continue;
                }
                return;
            }
            let alike = near().filter(|&before| name(before).to_lowercase() == lower).min();
            self.alike.extend(alike.map(|before| [name(before).into_owned(), own.into_owned()]));
            self.seen.insert_unique(spread(hash), (hash, row as u32), |&(hash, _)| spread(hash));
        }
    }
}

/// The rows whose names may be the same as another's, in any case. A bit for each hash rules out most of many rows,
/// and stays in the cache as a table of them would not.
fn suspects<'a>(rows: Range<usize>, name: impl Fn(usize) -> Cow<'a, str>) -> Vec<usize> {
    const FEW: usize = 256;
    if rows.len() < FEW {
        return rows.collect();
    }
    let bits = (rows.len().ilog2() + 5).min(32);
    let hashes: Vec<_> = rows.clone().map(|row| (rough_hash(&name(row)) >> (64 - bits)) as u32).collect();
    // Whether each hash came once, and twice.
    let mut came = vec![[0u32; 2]; 1 << (bits - 5)];
    for hash in &hashes {
        let ([once, twice], bit) = (&mut came[*hash as usize / 32], 1 << (hash % 32));
        (*once, *twice) = (*once | bit, *twice | *once & bit);
    }
    rows.zip(hashes)
        .filter(|(_, hash)| came[*hash as usize / 32][1] >> (hash % 32) & 1 == 1)
        .map(|(row, _)| row)
        .collect()
}

/// Its top bits depend on all of the name, and none on its case.
#[inline]
fn rough_hash(name: &str) -> u64 {
    let of_bytes = |name: &str| {
        let (words, rest) = name.as_bytes().as_chunks();
        let last = rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let mix = |hash: u64, word: u64| (hash ^ hash >> 32 ^ (word | 0x2020_2020_2020_2020)).wrapping_mul(GOLDEN);
        words.iter().map(|&word| u64::from_le_bytes(word)).chain([last, 0]).fold(0, mix)
    };
    if name.is_ascii() { of_bytes(name) } else { of_bytes(&name.to_lowercase()) }
}

/// Whether `next` is longer, or is the same up to a larger digit. Names in such an order differ in more than case.
#[inline]
fn counts_up(last: &str, next: &str) -> bool {
    let mut pairs = last.bytes().zip(next.bytes());
    let is_larger_digit = |(last, next): (u8, u8)| last.is_ascii_digit() && next.is_ascii_digit() && last < next;
    match last.len().cmp(&next.len()) {
        std::cmp::Ordering::Equal => pairs.find(|(last, next)| last != next).is_some_and(is_larger_digit),
        order => order.is_lt() && last.is_ascii() && next.is_ascii(),
    }
}

#[inline]
fn fold_case(name: &str, lower: &mut String) {
    if name.is_ascii() {
        name.clone_into(lower);
        lower.make_ascii_lowercase();
    } else {
        *lower = name.to_lowercase();
    }
}

/// The header of the first amount of goods in which two rows differ, if it is no limit.
fn differing(table: &Table, one: usize, other: usize) -> Option<&str> {
    let differs = |stored: &&Stored| stored.data.slots().is_some_and(|slots| slots.get(one) != slots.get(other));
    let is_amount = |stored: &&Stored| stored.column.measure == Measure::GOODS && !stored.column.is_limit;
    table.columns.iter().filter(is_amount).find(differs).map(|stored| &*stored.header)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_and_cases_are_found_among_many_names() {
        let mut names: Vec<_> = (0..5000).rev().map(|number| format!("Kiln and store {number}")).collect();
        names.extend(["Kiln and store 7", "KILN AND STORE 8", "\u{212a}iln and store 9", "É", "é"].map(String::from));
        let (mut checker, mut repeats) = (Checker::default(), Vec::new());
        let note = |before, row| {
            repeats.push([before, row]);
            true
        };
        checker.check(0..names.len(), |row| names[row].as_str().into(), note);
        assert_eq!(repeats, [[4992, 5000]]);
        assert_eq!(checker.alike, [[4991, 5001], [4990, 5002], [5003, 5004]].map(|rows| rows.map(|row| &*names[row])));
    }
}
