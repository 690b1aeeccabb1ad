//! The request that the page's files and settings make.

use std::num::NonZero;

use leastcost_engine::run::Request;
use leastcost_engine::study::Study;
use leastcost_table::diagnostics::Error;
use leastcost_table::format::Input;
use serde::Deserialize;

use crate::study::Held;
use crate::{highs, wording};

/// What searches may hold. WebAssembly has 4 GiB in all, and a phone grants less.
const MEMORY: usize = 1 << 30;

pub(crate) struct Asked {
    pub(crate) study: Study,
    files: Vec<Input>,
    /// Those for which the user has chosen a meaning, whether or not a table has them.
    pub(crate) headers: Vec<String>,
}

#[derive(Deserialize)]
struct Sent {
    #[serde(flatten)]
    study: Held,
    files: Vec<File>,
    headers: Vec<String>,
}

#[derive(Deserialize)]
struct File {
    name: String,
}

impl Asked {
    /// `contents` has that of each file.
    pub(crate) fn read(json: &str, contents: Vec<Vec<u8>>) -> Result<Self, String> {
        let Sent { study, files, headers } = serde_json::from_str(json).map_err(|error| error.to_string())?;
        let files = files.into_iter().zip(contents).map(|(file, bytes)| Input::of_bytes(file.name, bytes)).collect();
        Ok(Self { study: study.into_study()?, files, headers })
    }

    /// A study may ask for more threads and memory than a page has.
    pub(crate) fn request(&self) -> Result<Request, Error> {
        let request = self.study.request(|text| self.open(text))?;
        Ok(Request {
            threads: NonZero::new(1),
            memory_limit: request.memory_limit.min(MEMORY),
            wording: wording::of(request.planner),
            backend: highs::backend(),
            ..request
        })
    }

    /// The table that is named as `FILE` or `FILE#SHEET`. Either name may have a `#` of its own.
    fn open(&self, text: &str) -> Input {
        let table = |file: &Input| match text.strip_prefix(&file.name)? {
            "" => Some(file.clone()),
            rest => Some(file.clone().with_sheet(Some(rest.strip_prefix('#')?.into()))),
        };
        let named = self.files.iter().filter_map(table).max_by_key(|table| table.name.len());
        named.expect("the page sends each file that it names")
    }
}
