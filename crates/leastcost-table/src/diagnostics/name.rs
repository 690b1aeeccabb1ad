//! The program's own names, such as a setting's, in data that is packed.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Deserializer};

/// Under this alias, serde does not try to borrow it from its input.
pub type Name = &'static str;

/// There are few names, so each is allocated once and for good.
pub fn unpack<'de, D: Deserializer<'de>>(from: D) -> Result<Name, D::Error> {
    static KNOWN: Mutex<BTreeSet<Name>> = Mutex::new(BTreeSet::new());
    let (text, mut known) = (String::deserialize(from)?, KNOWN.lock().unwrap_or_else(PoisonError::into_inner));
    let name = known.get(text.as_str()).copied().unwrap_or_else(|| text.leak());
    known.insert(name);
    Ok(name)
}
