//! The cells of one column, without an allocation for each.

use serde::{Deserialize, Serialize};

use crate::cell::{Slot, Unit};

#[derive(Clone, Serialize, Deserialize)]
pub enum Data {
    Slots(Slots),
    Texts(Texts),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Slots {
    mantissas: Vec<i64>,
    tags: Vec<i16>,
    /// Up to the last cell that names one.
    units: Vec<Unit>,
}

/// An empty cell is the empty text.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Texts {
    all: String,
    ends: Vec<usize>,
}

impl Slots {
    /// Puts one value into every cell. Unless it names a currency, each cell keeps its own.
    pub fn fill(&mut self, slot: Slot, unit: Unit) {
        self.update(|_| slot);
        if !unit.is_none() {
            self.units.resize(self.tags.len(), Unit::default());
        }
        self.units.iter_mut().for_each(|own| *own = Unit { currency: unit.currency.or(own.currency), ..unit });
    }

    #[inline]
    pub fn get(&self, row: usize) -> Slot {
        Slot { mantissa: self.mantissas[row], tag: self.tags[row] }
    }

    #[inline]
    pub fn push(&mut self, slot: Slot) {
        self.mantissas.push(slot.mantissa);
        self.tags.push(slot.tag);
    }

    /// Gives the last cell a unit.
    pub(crate) fn set_unit(&mut self, unit: Unit) {
        self.units.resize(self.tags.len() - 1, Unit::default());
        self.units.push(unit);
    }

    /// Gives each cell what its own unit leaves unsaid.
    pub(crate) fn add_units(&mut self, general: impl ExactSizeIterator<Item = Unit>) {
        self.units.resize(self.units.len().max(general.len()), Unit::default());
        self.units.iter_mut().zip(general).for_each(|(own, general)| *own = own.over(general));
    }

    /// The units that the first cells name. Later ones name none.
    #[inline]
    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    pub fn update(&mut self, change: impl Fn(Slot) -> Slot) {
        for (mantissa, tag) in self.mantissas.iter_mut().zip(&mut self.tags) {
            Slot { mantissa: *mantissa, tag: *tag } = change(Slot { mantissa: *mantissa, tag: *tag });
        }
    }
}

impl Texts {
    #[inline]
    pub fn get(&self, row: usize) -> &str {
        &self.all[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        self.all.push_str(text);
        self.ends.push(self.all.len());
    }

    /// Whether each is this text with nothing but digits after it.
    pub fn are_numbered(&self, stem: &str) -> bool {
        let (bytes, stem) = (self.all.as_bytes(), stem.as_bytes());
        let others = |text: &[u8]| text.iter().filter(|byte| !byte.is_ascii_digit()).count();
        let starts = std::iter::once(&0).chain(&self.ends).zip(&self.ends);
        // If each starts with it, one count over all of them tells that only digits follow.
        let starts_so = |(&start, &end): (&usize, &usize)| {
            end - start >= stem.len() && stem.iter().zip(&bytes[start..]).all(|(own, byte)| own == byte)
        };
        others(bytes) == others(stem) * self.ends.len() && starts.into_iter().all(starts_so)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|row| self.get(row))
    }

    /// The rows whose cell is empty.
    pub fn blanks(&self) -> impl Iterator<Item = usize> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).enumerate().filter(|(_, (start, end))| start == end).map(|(row, _)| row)
    }
}

impl<'a> FromIterator<&'a str> for Texts {
    fn from_iter<I: IntoIterator<Item = &'a str>>(cells: I) -> Self {
        let mut texts = Self::default();
        cells.into_iter().for_each(|cell| texts.push(cell));
        texts
    }
}

impl Data {
    pub fn new(holds_text: bool) -> Self {
        if holds_text { Self::Texts(Texts::default()) } else { Self::Slots(Slots::default()) }
    }

    #[inline]
    pub fn slots(&self) -> Option<&Slots> {
        if let Self::Slots(slots) = self { Some(slots) } else { None }
    }

    #[inline]
    pub fn texts(&self) -> Option<&Texts> {
        if let Self::Texts(texts) = self { Some(texts) } else { None }
    }

    pub fn is_filled(&self, row: usize) -> bool {
        match self {
            Self::Slots(slots) => !slots.get(row).is_empty(),
            Self::Texts(texts) => !texts.get(row).is_empty(),
        }
    }

    /// Makes room for about this many times the cells that it has.
    pub fn reserve_times(&mut self, times: usize) {
        let more = |len: usize| len * (times - 1) / 8 * 9;
        match self {
            Self::Slots(Slots { mantissas, tags, .. }) => {
                mantissas.reserve(more(mantissas.len()));
                tags.reserve(more(tags.len()));
            }
            Self::Texts(Texts { all, ends }) => {
                all.reserve(more(all.len()));
                ends.reserve(more(ends.len()));
            }
        }
    }

    /// Moves the cells of `other`, which is of the same kind, to the end.
    pub fn append(&mut self, other: &mut Self) {
        match (self, other) {
            (Self::Slots(own), Self::Slots(other)) => {
                if !other.units.is_empty() {
                    own.units.resize(own.tags.len(), Unit::default());
                    own.units.append(&mut other.units);
                }
                own.mantissas.append(&mut other.mantissas);
                own.tags.append(&mut other.tags);
            }
            (Self::Texts(own), Self::Texts(other)) => {
                let start = own.all.len();
                own.ends.extend(other.ends.drain(..).map(|end| start + end));
                own.all.push_str(&other.all);
                other.all.clear();
            }
            _ => unreachable!("the parts of a column are of one kind"),
        }
    }

    /// The cells of these rows.
    pub fn select(&self, rows: &[u32]) -> Self {
        match self {
            Self::Slots(Slots { mantissas, tags, units }) => Self::Slots(Slots {
                units: rows
                    .iter()
                    .take_while(|_| !units.is_empty())
                    .map(|&row| units.get(row as usize).copied().unwrap_or_default())
                    .collect(),
                mantissas: rows.iter().map(|&row| mantissas[row as usize]).collect(),
                tags: rows.iter().map(|&row| tags[row as usize]).collect(),
            }),
            Self::Texts(texts) => {
                let mut chosen =
                    Texts { all: String::with_capacity(texts.all.len()), ends: Vec::with_capacity(rows.len()) };
                rows.iter().for_each(|&row| chosen.push(texts.get(row as usize)));
                Self::Texts(chosen)
            }
        }
    }
}
