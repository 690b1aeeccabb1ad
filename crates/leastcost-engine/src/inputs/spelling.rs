//! One thing has one name. Those that differ only in case, spacing or letter width become the first spelling, and
//! those that differ a little more are asked about.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};
use leastcost_table::diagnostics::words::{list, nearest, quoted};
use leastcost_table::diagnostics::{Answer, Fault, Remarks};
use leastcost_table::schema::{Column, Kind};
use leastcost_table::store::{Data, Layout, Table, Texts, Unread};
use leastcost_table::words::plain_letters;
use unicode_normalization::UnicodeNormalization;

use super::names::suspects;

/// Misspellings are looked for among this many names that no other table has.
const MOST_UNMATCHED: usize = 200;
/// A name with more digits is a code, in which a hyphen or a space is only a help to the eye.
const FEW_DIGITS: usize = 4;

/// What is left of a name when case, spacing and letter width do not count.
pub fn folded(name: &str) -> String {
    name.nfkc().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

/// The same when punctuation and accents do not count either. A mark between digits does, as in 1.5 and 15.
fn loosely(name: &str, key: &mut String) {
    let plain = (!name.is_ascii()).then(|| plain_letters(name));
    let (name, mut mark) = (plain.as_deref().unwrap_or(name), None);
    let is_code = || name.bytes().filter(u8::is_ascii_digit).count() > FEW_DIGITS;
    key.clear();
    for letter in name.chars() {
        if !letter.is_alphanumeric() {
            mark = mark.or(Some(letter));
            continue;
        }
        let is_between_digits = letter.is_ascii_digit() && key.as_bytes().last().is_none_or(u8::is_ascii_digit);
        key.extend(mark.take().filter(|&mark| is_between_digits && (".,/".contains(mark) || !is_code())));
        key.push(letter.to_ascii_lowercase());
    }
    if key.is_empty() {
        key.push_str(name);
    }
}

/// The same for all names that are loosely one, and quick to work out.
fn rough_hash(name: &str) -> u64 {
    let hash = |bytes: &[u8]| {
        let letters = bytes.iter().filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
        FixedState::default().hash_one(letters.fold(0u64, |hash, &byte| hash.rotate_left(7) ^ u64::from(byte | 0x20)))
    };
    if name.is_ascii() {
        return hash(name.as_bytes());
    }
    hash(plain_letters(name).replace(|c: char| !c.is_alphanumeric(), "").as_bytes())
}

/// Some names in one table: a column's cells, or the headers of those that stand side by side.
struct Listing<'a> {
    table: usize,
    column: &'static Column,
    names: Vec<&'a str>,
}

/// Gives each thing one spelling in all the tables. `namings` has the columns of each kind, and `folds` the user's word.
pub fn unify_names(
    tables: &mut [&mut Table],
    namings: &[&[&'static Column]],
    folds: Option<bool>,
    remarks: &mut Remarks,
) -> Result<(), Fault> {
    for columns in namings.iter().filter(|_| folds != Some(false) && tables[0].schedule.is_none()).collect::<Vec<_>>() {
        let shared: Vec<&Table> = tables.iter().map(|table| &**table).collect();
        if are_numbered(&shared, columns) {
            continue;
        }
        let listings = listings(&shared, columns);
        let (respelt, has_repeats) = variants(&listings, &shared, folds.is_some(), remarks);
        match misspelling(&listings, &shared, &respelt).filter(|_| folds.is_none()) {
            Some(fault) if fault.doubt.is_none() => return Err(fault),
            doubt => remarks.doubts.extend(doubt),
        }
        let is_distinct = |listing: &&Listing<'_>| !has_repeats && listing.names.len() == shared[listing.table].len;
        let distinct: Vec<_> =
            listings.iter().filter(is_distinct).map(|listing| (listing.table, listing.column)).collect();
        distinct.into_iter().for_each(|(table, column)| tables[table].distinct.push(column));
        tables.iter_mut().filter(|_| !respelt.is_empty()).for_each(|table| respell(table, columns, &respelt));
    }
    Ok(())
}

/// The column whose names head those of a table that stand side by side, if it is one of these.
fn heading(table: &Table, columns: &[&'static Column]) -> Option<&'static Column> {
    let across = table.spread.first()?.column.across?;
    let is_heading = |column: &&Column| {
        if table.layout == Layout::Columns { column.kind == Kind::Group } else { *column == across }
    };
    columns.iter().copied().find(is_heading)
}

/// Whether all are one word with a number after it, as in most large tables, so that no two can be alike.
fn are_numbered(tables: &[&Table], columns: &[&'static Column]) -> bool {
    let all =
        || tables.iter().flat_map(|table| columns.iter().filter_map(|column| Some((table.len, table.texts(column)?))));
    let stem = all()
        .find(|&(len, _)| len > 0)
        .map_or("", |(_, names)| names.get(0).trim_end_matches(|c: char| c.is_ascii_digit()));
    tables.iter().all(|table| heading(table, columns).is_none()) && all().all(|(_, names)| names.are_numbered(stem))
}

fn listings<'a>(tables: &[&'a Table], columns: &[&'static Column]) -> Vec<Listing<'a>> {
    let mut listings = Vec::new();
    for (index, &table) in tables.iter().enumerate() {
        let headers = || table.spread.iter().map(|stored| &*stored.header).collect();
        listings.extend(heading(table, columns).map(|column| Listing { table: index, column, names: headers() }));
        for (&column, texts) in columns.iter().filter_map(|column| Some((column, table.texts(column)?))) {
            // Dates and numbers have many marks, and are compared by their values.
            let (is_period, mut last) = (column.is_period(), "");
            let is_name = |name: &&str| !(name.is_empty() || is_period && name.contains(|c: char| c.is_ascii_digit()));
            let names = (0..table.len).map(|row| texts.get(row)).filter(is_name);
            let names = names.filter(|name| std::mem::replace(&mut last, name) != *name).collect();
            listings.push(Listing { table: index, column, names });
        }
    }
    listings
}

/// The first spelling of each name that has others. Those that may be two things are asked about, unless `is_said`.
/// Also whether any name comes twice, in any spelling.
fn variants(
    listings: &[Listing<'_>],
    tables: &[&Table],
    is_said: bool,
    remarks: &mut Remarks,
) -> (HashMap<String, String>, bool) {
    let all = || listings.iter().flat_map(|listing| listing.names.iter().map(move |&name| (name, listing)));
    let mut suspects =
        suspects(Vec::from_iter(all().map(|(name, _)| rough_hash(name))).into_iter()).into_iter().peekable();
    let alike = all().enumerate().filter(|(at, _)| suspects.next_if_eq(at).is_some()).map(|(_, each)| each);
    let mut key = String::new();
    let (mut seen, mut firsts) = (HashSet::default(), HashMap::<String, &str>::default());
    let (mut respelt, mut plain, mut doubtful) = (HashMap::default(), Vec::new(), Vec::new());
    let mut has_repeats = false;
    for (name, listing) in alike {
        if !seen.insert(name) {
            has_repeats = true;
            continue;
        }
        loosely(name, &mut key);
        let first = *firsts.entry(key.clone()).or_insert(name);
        if first != name {
            has_repeats = true;
            let is_plain = folded(first) == folded(name) && !name.contains(char::is_numeric);
            let pair = format!("{} / {}", quoted(first), quoted(name));
            if is_plain || is_said {
                plain.push(pair)
            } else {
                doubtful.push((pair, listing))
            }
            respelt.extend((is_plain || is_said).then(|| (name.to_owned(), first.to_owned())));
        }
    }
    if !plain.is_empty() {
        remarks.assume(format!("Took as one name: {}.", list(plain)));
    }
    if let Some((_, Listing { table, column, .. })) = doubtful.first() {
        let message = format!(
            "each of these pairs may be one {} or two: {}",
            column.name,
            list(doubtful.iter().map(|(pair, _)| pair))
        );
        let answers =
            [Answer::word("each pair is one", "names", "fold"), Answer::word("they differ", "names", "exact")];
        remarks.doubts.push(tables[*table].doubt(None, column, message, answers));
    }
    (respelt, has_repeats)
}

/// A further table that has none of the main table's names, or one that looks like a slip for a name that it lacks.
fn misspelling(listings: &[Listing<'_>], tables: &[&Table], respelt: &HashMap<String, String>) -> Option<Fault> {
    let names_in = |table: usize| {
        let names = listings.iter().filter(move |listing| listing.table == table).flat_map(|listing| &listing.names);
        names.map(|&name| respelt.get(name).map_or(name, String::as_str))
    };
    let digits = |name: &str| name.replace(|c: char| !c.is_ascii_digit(), "");
    listings.iter().filter(|listing| listing.table > 0 && !listing.column.is_period()).find_map(|listing| {
        let [main, own] = [0, listing.table].map(|table| names_in(table).collect::<HashSet<_>>());
        let is_key = listing.column.kind == Kind::Group || listing.column.kind == Kind::Name && listing.column.required;
        if is_key && !main.is_empty() && !own.is_empty() && main.is_disjoint(&own) {
            let answers =
                [(listing.table, &main), (0, &own)].map(|(at, theirs)| other_keys(tables[at], listing, theirs));
            let answers = answers.concat();
            let [own, main] = [listing.table, 0].map(|table| quoted(names_in(table).next().unwrap_or_default()));
            let message = format!(
                "it has {own}, but no {} of the main table, such as {main}; name them alike, or leave this table out",
                listing.column.name
            );
            return Some(tables[listing.table].doubt(None, listing.column, message, answers));
        }
        let lost: Vec<_> = names_in(0).filter(|name| !own.contains(name)).take(MOST_UNMATCHED).collect();
        let mut strangers = names_in(listing.table).filter(|name| !main.contains(name)).take(MOST_UNMATCHED);
        let (meant, typed) = strangers.find_map(|typed| {
            // Names such as "Plant A" and "Plant B" differ on purpose.
            let is_word_apart = |name: &str| {
                name.split(' ')
                    .zip(typed.split(' '))
                    .all(|(one, other)| one == other || one.len() > 4 && is_slip(one, other))
            };
            let alike = lost
                .iter()
                .filter(|name| digits(name) == digits(typed) && is_word_apart(name) && folded(name) != folded(typed));
            let garbled = || {
                lost.iter()
                    .copied()
                    .find(|name| ascii_start(name).is_some_and(|start| ascii_start(typed) == Some(start)))
            };
            Some((nearest(typed, alike.map(|&name| (name, name))).or_else(garbled)?, typed))
        })?;
        let message = format!(
            "{} is in no other table, and {} is not here; if they are one, spell them alike",
            quoted(typed),
            quoted(meant)
        );
        Some(tables[listing.table].doubt(
            None,
            listing.column,
            message,
            [Answer::word("they differ", "names", "exact")],
        ))
    })
}

/// Taking for a table's names a column that is not read, and that has some of another table's.
fn other_keys(table: &Table, listing: &Listing<'_>, theirs: &HashSet<&str>) -> Vec<Answer> {
    let fitting = table.unread.iter().filter(|unread| unread.sample.iter().any(|cell| theirs.contains(&**cell)));
    let take = |unread: &Unread| {
        Answer::taking(format!("they go by {}", quoted(&unread.header)), listing.column.name, &unread.header)
    };
    fitting.map(|unread| take(unread).in_table(table.origin.table)).collect()
}

/// What stands before a name's first letter beyond ASCII. From there on, a wrong encoding may have garbled it.
fn ascii_start(name: &str) -> Option<&str> {
    name.find(|c: char| !c.is_ascii())
        .map(|end| &name[..end])
        .filter(|start| !start.is_empty() && !start.ends_with(' '))
}

/// Whether one word is a slip of the hand from another.
fn is_slip(one: &str, other: &str) -> bool {
    nearest(one, [(other, ())]).is_some()
}

fn respell(table: &mut Table, columns: &[&'static Column], respelt: &HashMap<String, String>) {
    // Items side by side are each their own, whatever they are called.
    if heading(table, columns).is_some() && table.layout != Layout::Columns {
        for stored in &mut table.spread {
            stored.header = respelt.get(&stored.header).unwrap_or(&stored.header).clone();
        }
    }
    for stored in table.columns.iter_mut().filter(|stored| columns.contains(&stored.column)) {
        let (Some(names), mut unified) = (stored.data.texts(), Texts::default()) else { continue };
        (0..table.len)
            .map(|row| names.get(row))
            .for_each(|name| unified.push(respelt.get(name).map_or(name, String::as_str)));
        stored.data = Data::Texts(unified);
    }
    table.is_respelt = true;
}
