//! Tells a file's format from its content, and reads it as a grid.

mod delimited;
mod dialect;
mod encoding;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Read};

use super::{Reader, limits};
use crate::table::Table;
use crate::{Error, Input};

pub(super) fn read(input: &Input, reader: &mut Reader<'_>) -> Result<Table, Error> {
    let bytes = match input {
        Input::Bytes(_, bytes) => Ok(Cow::from(bytes)),
        Input::Path(path) => File::open(path).and_then(|file| load(file.metadata()?.len(), file)).map(Cow::from),
        Input::Stdin if io::stdin().is_terminal() => {
            Err(io::Error::other("it is a terminal; pipe a table in, or name a file"))
        }
        Input::Stdin => load(0, io::stdin().lock()).map(Cow::from),
    };
    let bytes = bytes.map_err(|error| reader.fault(unreadable(&error)))?;
    let text = encoding::decode(&bytes, reader)?;
    reader.table(&dialect::open(&text, reader.schema))
}

fn load(expected: u64, source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if expected <= limits::FILE_BYTES {
        bytes.try_reserve_exact(expected as usize)?;
        source.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)?;
    }
    if expected.max(bytes.len() as u64) > limits::FILE_BYTES {
        Err(io::ErrorKind::FileTooLarge.into())
    } else {
        Ok(bytes)
    }
}

fn unreadable(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file; check the name and the folder".into(),
        io::ErrorKind::IsADirectory => "this is a folder; name a file in it".into(),
        io::ErrorKind::FileTooLarge => limits::file_too_large(),
        io::ErrorKind::OutOfMemory => "the file does not fit in memory; split it by group".into(),
        _ => format!("it cannot be read: {error}"),
    }
}
