//! Columns in data that is packed. They are statics, so each goes by its place in a list that both sides have.

use std::cell::RefCell;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::Column;

thread_local! {
    static KNOWN: RefCell<Vec<&'static Column>> = const { RefCell::new(Vec::new()) };
}

/// Does some packing or unpacking, in which only these columns may come up.
pub fn among<T>(columns: Vec<&'static Column>, work: impl FnOnce() -> T) -> T {
    KNOWN.set(columns);
    work()
}

impl Serialize for Column {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let place = KNOWN.with_borrow(|known| known.iter().position(|&column| column == self));
        place.ok_or_else(|| ser::Error::custom(self.name))?.serialize(to)
    }
}

impl<'de> Deserialize<'de> for &'static Column {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let place = usize::deserialize(from)?;
        KNOWN.with_borrow(|known| known.get(place).copied()).ok_or_else(|| de::Error::custom(place))
    }
}
