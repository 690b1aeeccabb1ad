//! JSON with an object for each row. It is parsed once, in parts, and only the place of each value is kept.

use std::borrow::Cow;
use std::fmt;

use foldhash::HashMap;
use memchr::memchr_iter;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess};
use serde_json::value::RawValue;

use super::grid::{Broken, Dialect, Grid, Visitor};
use super::json_values::{AN_OBJECT, DIALECT, Key, cell};
use super::limits;
use crate::cell::Cell;
use crate::diagnostics::words::quoted;
use crate::work::Threads;

/// A part of a sequence is about this long.
const PART_BYTES: usize = 1 << 20;
/// A part of an array has this many rows.
const PART_ROWS: usize = 1 << 14;

pub(super) struct Rows<'a> {
    pub(super) header: Vec<Cell<'static>>,
    /// Each with the column of each of its keys.
    parts: Vec<(Part<'a>, Vec<usize>)>,
}

impl<'a> Rows<'a> {
    pub(super) fn of_array(text: &'a str) -> serde_json::Result<Self> {
        let mut parser = serde_json::Deserializer::from_str(text);
        let parts = parser.deserialize_seq(Part::new(text, 0))?;
        parser.end()?;
        Self::of_parts(parts)
    }

    /// Objects one after another, as in JSON Lines.
    pub(super) fn of_sequence(text: &'a str, threads: Threads) -> serde_json::Result<Self> {
        let pieces = pieces(text, PART_BYTES);
        let parts = threads.map(pieces.len(), |index| Part::of_sequence(pieces[index]));
        // Only from the top can a fault be given its line.
        let from_the_top = |fault| Part::of_sequence(text).err().unwrap_or(fault);
        Self::of_parts(parts.into_iter().collect::<Result<_, _>>().map_err(from_the_top)?)
    }

    fn of_parts(parts: Vec<Part<'a>>) -> serde_json::Result<Self> {
        let (mut all, mut placed) = (Keys::default(), Vec::new());
        for part in parts {
            let columns = part.keys.names.iter().map(|name| all.index(name.clone(), 0)).collect::<Result<_, _>>();
            placed.push((part, columns.map_err(de::Error::custom)?));
        }
        Ok(Self { header: all.names.iter().map(|name| Cell::owned_text(name)).collect(), parts: placed })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.parts[0].0.widths.is_empty()
    }
}

impl Grid for Rows<'_> {
    fn dialect(&self) -> Dialect {
        DIALECT
    }

    fn part_count(&self) -> usize {
        self.parts.len()
    }

    fn scan(&self, part: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken> {
        let (Part { text, values, widths, .. }, columns) = &self.parts[part];
        let first = usize::from(part == 0);
        let (mut end, mut cells) = (0, Vec::new());
        let mut values = values.iter().filter_map(|value| {
            let start = end + usize::from(value.gap);
            end = start + value.length as usize;
            (value.key != SKIP).then(|| (usize::from(value.key), &text[start..end]))
        });
        let mut goes_on = part > 0 || self.header.is_empty() || visit(0, &self.header);
        for (record, &width) in (first..).zip(widths) {
            if !goes_on {
                break;
            }
            cells.clear();
            for (key, value) in values.by_ref().take(width.into()) {
                let (column, cell) = (columns[key], cell(value).map_err(|fault| (record, fault))?);
                match cells.get_mut(column) {
                    Some(place) => *place = cell,
                    None if cell.is_empty() => {}
                    None => {
                        cells.resize_with(column, || Cell::Empty);
                        cells.push(cell);
                    }
                }
            }
            goes_on = visit(record, &cells);
        }
        Ok(first + widths.len())
    }
}

/// Cuts at line ends between `}` and `{`. No string holds a line end, so valid JSON has those only between whole values.
fn pieces(mut text: &str, bytes: usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    loop {
        let line_ends = memchr_iter(b'\n', text.as_bytes().get(bytes..).unwrap_or_default());
        let is_cut = |&at: &usize| text[at..].starts_with('{') && text[..at].trim_ascii_end().ends_with('}');
        let (piece, rest) = text.split_at(line_ends.map(|end| bytes + end + 1).find(is_cut).unwrap_or(text.len()));
        pieces.push(piece);
        if rest.is_empty() {
            return pieces;
        }
        text = rest;
    }
}

/// Keys in the order that they first come.
#[derive(Default)]
struct Keys<'a> {
    names: Vec<Cow<'a, str>>,
    indices: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Keys<'a> {
    /// Rows tend to have their keys in one order, so a right `guess` saves the hashing.
    #[inline]
    fn index(&mut self, name: Cow<'a, str>, guess: usize) -> Result<usize, String> {
        if self.names.get(guess) == Some(&name) {
            return Ok(guess);
        }
        let index = *self.indices.entry(name.clone()).or_insert(self.names.len());
        match index {
            limits::JSON_KEYS => return Err(limits::too_many(limits::JSON_KEYS, "different keys")),
            _ if name.len() > limits::CELL_BYTES => return Err(limits::cell_too_long()),
            _ if index == self.names.len() => self.names.push(name),
            _ => {}
        }
        Ok(index)
    }
}

/// Where a value stands in its part's text. There may be hundreds of millions, so it takes 8 bytes.
struct Value {
    /// The bytes since the last value.
    gap: u16,
    key: u16,
    length: u32,
}

/// The key of a `Value` that only stands for more bytes than a gap can.
const SKIP: u16 = u16::MAX;

const _: () = assert!(limits::JSON_KEYS <= SKIP as usize && limits::CELL_BYTES <= u32::MAX as usize);

#[derive(Default)]
struct Part<'a> {
    text: &'a str,
    keys: Keys<'a>,
    values: Vec<Value>,
    /// Where the last of them ends.
    end: usize,
    /// How many values each row has.
    widths: Vec<u16>,
    /// The number of the last row, and for each key that of the last row that had it.
    row: usize,
    seen: Vec<usize>,
}

impl<'a> Part<'a> {
    fn new(text: &'a str, rows_before: usize) -> Self {
        Self { text, row: rows_before, ..Self::default() }
    }

    fn of_sequence(text: &'a str) -> serde_json::Result<Self> {
        let mut part = Self::new(text, 0);
        // Each value follows a colon.
        part.values.reserve(memchr_iter(b':', text.as_bytes()).count());
        let mut parser = serde_json::Deserializer::from_str(text);
        loop {
            let rows = part.row;
            match parser.deserialize_map(&mut part) {
                Err(fault) if fault.is_eof() && part.row == rows && part.is_used_up() => return Ok(part),
                added => added?,
            }
        }
    }

    /// Whether no value follows the last that was added.
    fn is_used_up(&self) -> bool {
        self.text[self.end..].bytes().all(|byte| byte.is_ascii_whitespace() || b"{}".contains(&byte))
    }

    /// Adds the member at a place of the last row.
    #[inline]
    fn add(&mut self, place: usize, name: Cow<'a, str>, value: &'a str) -> Result<(), String> {
        let key = self.keys.index(name, place)?;
        if key == self.seen.len() {
            self.seen.push(0);
        }
        if std::mem::replace(&mut self.seen[key], self.row) == self.row {
            return Err(format!("row {} has the key {} twice; keep one", self.row, quoted(&self.keys.names[key])));
        }
        if value.len() > limits::CELL_BYTES {
            return Err(limits::cell_too_long());
        }
        let start = value.as_ptr().addr() - self.text.as_ptr().addr();
        while start - self.end > u16::MAX.into() {
            let length = (start - self.end).min(u32::MAX as usize);
            self.values.push(Value { gap: 0, key: SKIP, length: length as u32 });
            self.end += length;
        }
        self.values.push(Value { gap: (start - self.end) as u16, key: key as u16, length: value.len() as u32 });
        self.end = start + value.len();
        Ok(())
    }
}

/// Adds one row.
impl<'a> de::Visitor<'a> for &mut Part<'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(AN_OBJECT)
    }

    #[inline]
    fn visit_map<A: MapAccess<'a>>(self, mut members: A) -> Result<(), A::Error> {
        self.row += 1;
        let mut width = 0;
        while let Some((Key(name), value)) = members.next_entry::<_, &RawValue>()? {
            self.add(width, name, value.get()).map_err(de::Error::custom)?;
            width += 1;
        }
        self.widths.push(width as u16);
        Ok(())
    }
}

impl<'a> DeserializeSeed<'a> for &mut Part<'a> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_map(self)
    }
}

impl<'a> de::Visitor<'a> for Part<'a> {
    type Value = Vec<Self>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array of objects")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut objects: A) -> Result<Vec<Self>, A::Error> {
        let mut parts = Vec::new();
        while objects.next_element_seed(&mut self)?.is_some() {
            if self.widths.len() == PART_ROWS {
                let next = Self::new(self.text, self.row);
                parts.push(std::mem::replace(&mut self, next));
            }
        }
        parts.push(self);
        Ok(parts)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn records(grid: &dyn Grid) -> Vec<String> {
        let (mut all, mut before) = (Vec::new(), 0);
        for part in 0..grid.part_count() {
            let mut note = |record, cells: &[Cell<'_>]| {
                all.push(format!("{} {cells:?}", before + record));
                true
            };
            before += grid.scan(part, &mut note).unwrap();
        }
        all
    }

    #[test]
    fn values_may_lie_far_apart() {
        let array = format!("[{{\"a\":1,{}\"b\":2}}]", " ".repeat(200_000));
        assert_eq!(records(&Rows::of_array(&array).unwrap()), records(&Rows::of_array("[{\"a\":1,\"b\":2}]").unwrap()));
    }

    #[test]
    fn a_sequence_that_is_cut_off_is_refused() {
        for end in ["{", "{\"a\":2", "\"a}", "tr", "-"] {
            assert!(Part::of_sequence(&format!("{{\"a\":1}}\n{end}")).is_err(), "{end}");
        }
    }

    const VALUE: &str = r#"null|true|-?[1-9]\.5|\[\n\{\},\n\{\}\]|\n\{\}\n|"([ aé{}]|\\[n"]){0,4}""#;

    proptest! {
        #[test]
        fn a_sequence_in_pieces_gives_the_cells_of_its_array(
            rows in prop::collection::vec(prop::collection::hash_map("[a-d]", VALUE, 0..4), 1..9),
            between in "\n|\r\n|\n\n| ",
            bytes in 0..40usize,
        ) {
            let objects = Vec::from_iter(rows.iter().map(|row| {
                format!("{{{}}}", Vec::from_iter(row.iter().map(|(key, value)| format!("\"{key}\":{value}"))).join(","))
            }));
            let (sequence, array) = (objects.join(&between), format!("[{}]", objects.join(",")));
            let parts = pieces(&sequence, bytes).into_iter().map(|piece| Part::of_sequence(piece).unwrap());
            let rows = Rows::of_parts(parts.collect()).unwrap();
            prop_assert_eq!(records(&rows), records(&Rows::of_array(&array).unwrap()));
        }
    }
}
