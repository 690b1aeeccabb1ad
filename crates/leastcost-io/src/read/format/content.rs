//! The bytes of a file. A large one is mapped, which spares copying it into fresh pages.
#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use memmap2::Mmap;

use crate::read::limits;

/// Below this, reading is quicker than mapping.
const LARGE: u64 = 4 << 20;

pub(super) enum Content {
    Read(Vec<u8>),
    Mapped(Mmap),
}

impl Content {
    pub(super) fn of_file(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        if length > limits::FILE_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        // SAFETY: The map is read-only, and is dropped once the table has been copied out of it. It relies on no other
        // program rewriting the file in place in that moment, which would leave no table to read in any case. Programs
        // that save by renaming, as leastcost does, leave the mapped content as it was.
        let mapped = (length >= LARGE).then(|| unsafe { Mmap::map(&file) }.ok()).flatten();
        mapped.map_or_else(|| Self::of_stream(length.min(LARGE), file), |map| Ok(Self::Mapped(map)))
    }

    pub(super) fn of_stream(expected: u64, stream: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::with_capacity(expected as usize);
        stream.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limits::FILE_BYTES {
            Err(io::ErrorKind::FileTooLarge.into())
        } else {
            Ok(Self::Read(bytes))
        }
    }
}

impl AsRef<[u8]> for Content {
    fn as_ref(&self) -> &[u8] {
        match self {
            Self::Read(bytes) => bytes,
            Self::Mapped(map) => map,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mapped_file_has_the_bytes_of_a_plain_read() {
        let (file, bytes) = (tempfile::NamedTempFile::new().unwrap(), b"0123456789,".repeat(LARGE as usize / 10));
        std::fs::write(file.path(), &bytes).unwrap();
        let content = Content::of_file(file.path()).unwrap();
        assert!(matches!(content, Content::Mapped(_)) && content.as_ref() == bytes);
    }
}
