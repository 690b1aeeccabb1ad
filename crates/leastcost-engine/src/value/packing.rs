//! Values in a row of bytes, for another process of the same release.

use leastcost::internal::{Reader, Writer};
use leastcost_table::format::Bytes;
use serde::Serialize;
use serde::de::DeserializeOwned;

#[derive(Default)]
pub struct Packer(pub Vec<u8>);

pub struct Unpacker(pub Bytes);

impl Writer for Packer {
    fn put(&mut self, value: &impl Serialize) {
        self.0 = postcard::to_extend(value, std::mem::take(&mut self.0)).expect("every column is declared");
    }
}

impl Reader for Unpacker {
    fn take<T: DeserializeOwned>(&mut self) -> Option<T> {
        let (value, rest) = postcard::take_from_bytes(&self.0).ok()?;
        self.0 = self.0.slice(self.0.len() - rest.len()..);
        Some(value)
    }
}
