//! Everything that a run is asked, by any face.

use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

use foldhash::HashMap;
use leastcost::Limits;
use leastcost_table::diagnostics::{Error, MAIN, PLAN, Setting, Wording, in_plain_words, qualified};
use leastcost_table::format::Input;
use leastcost_table::read::{Excerpt, Hints, Options, Previews};
use leastcost_table::work::{Progress, Threads};

use crate::inputs::Flags;
use crate::planner::Planner;
use crate::study::Study;

/// One run of one planner.
#[derive(Clone)]
pub struct Request {
    /// Which question is asked.
    pub planner: &'static Planner,
    /// The table.
    pub input: Input,
    /// The further tables that the planner declares, by their names.
    pub tables: Vec<(String, Input)>,
    /// The user's own plan, to price and check.
    pub check: Option<Input>,
    /// A flag and the values to solve for, as `NAME=FROM:TO[:STEP]`.
    pub sweep: Option<String>,
    /// The names of columns given as flags, and their values as typed. A switch has `yes` or `no`.
    pub flags: Vec<(String, String)>,
    /// Each as `COLUMN=VALUE`: what holds in every row, what columns are multiplied by, and the names to leave out.
    pub set: Vec<String>,
    pub scale: Vec<String>,
    pub without: Vec<String>,
    /// The variants to compare with it, by their names. They share its limits.
    pub scenarios: Vec<(String, Request)>,
    /// What it was made from, for the results to record.
    pub study: Option<Arc<Study>>,
    /// The list for the formats that have room for one.
    pub list: Option<String>,
    /// Whether any warning is an error.
    pub is_strict: bool,
    /// Its place in a larger table, if the input is part of one.
    pub batch: Option<Batch>,
    /// How to read the tables.
    pub hints: Hints,
    /// The most threads to use; by default one for each core.
    pub threads: Option<NonZero<usize>>,
    /// The time for all searches together.
    pub time_limit: Duration,
    /// After an interrupt, the time that searches without a plan get to find one.
    pub grace: Duration,
    /// A general solver in place of the one that is built in.
    pub backend: Option<&'static dyn leastcost::internal::Backend>,
    /// The bytes for all searches that run at once.
    pub memory_limit: usize,
    /// A search may end once its bound is within this share of its plan's cost.
    pub gap: f64,
    /// Where the run reports, and looks for an interrupt.
    pub progress: Arc<Progress>,
    /// Where it notes how the tables were read: the main one, the further ones, and then the plan to check.
    pub previews: Option<Arc<Previews>>,
    /// Whether the results keep what it takes to [`pack`](super::pack) them.
    pub may_be_packed: bool,
    /// How the results refer to settings.
    pub wording: Wording,
}

impl Request {
    /// A request without flags, and with the default limits.
    pub fn new(planner: &'static Planner, input: Input) -> Self {
        Self {
            planner,
            input,
            tables: Vec::new(),
            check: None,
            sweep: None,
            flags: Vec::new(),
            set: Vec::new(),
            scale: Vec::new(),
            without: Vec::new(),
            scenarios: Vec::new(),
            study: None,
            list: None,
            is_strict: false,
            batch: None,
            hints: Hints::default(),
            threads: None,
            time_limit: Limits::DEFAULT_TIME,
            grace: Duration::from_secs(3),
            backend: None,
            memory_limit: Limits::DEFAULT_MEMORY,
            gap: 0.0,
            progress: Arc::default(),
            previews: None,
            may_be_packed: false,
            wording: in_plain_words,
        }
    }

    /// Takes one setting of an answer. A blank gets a value that could be the user's.
    pub fn apply(&mut self, setting: &Setting) {
        self.scenarios.iter_mut().for_each(|(_, own)| own.apply(setting));
        match setting {
            Setting::Column { table, column, header } => {
                let mapping = (qualified(*table, column), header.clone());
                self.hints.columns.retain(|known| *known != mapping);
                self.hints.columns.push(mapping);
            }
            Setting::Ignore { table, header } => self.hints.ignore.push(qualified(*table, header)),
            Setting::Sheet { table, file, sheet } => self.read_sheet(table, file, sheet),
            Setting::Value(name, value) => drop(self.take(name, value.clone())),
            Setting::Switch(name) => drop(self.take(name, "yes".into())),
            Setting::Blank { name, prefix, placeholder } => {
                drop(self.take(name, format!("{prefix}{}", if *placeholder == "DATE" { "2000-01-03" } else { "1" })));
            }
        }
    }

    fn read_sheet(&mut self, table: &str, file: &str, sheet: &str) {
        let Some(book) = self.inputs().find(|input| input.name == file) else { return };
        let input = book.clone().with_sheet(Some(sheet.into()));
        match table {
            MAIN => self.input = input,
            PLAN => self.check = Some(input),
            _ => {
                self.tables.retain(|(name, _)| name != table);
                self.tables.push((table.into(), input));
            }
        }
    }

    fn inputs(&self) -> impl Iterator<Item = &Input> {
        [&self.input].into_iter().chain(self.tables.iter().map(|(_, input)| input)).chain(&self.check)
    }

    fn inputs_mut(&mut self) -> impl Iterator<Item = &mut Input> {
        [&mut self.input].into_iter().chain(self.tables.iter_mut().map(|(_, input)| input)).chain(&mut self.check)
    }

    /// The same, with inputs that can be read again if they are small.
    pub(super) fn remembering(&self) -> Self {
        let (mut request, mut known) = (self.clone(), HashMap::<String, Input>::default());
        let mut remember = |input: &mut Input| {
            *input =
                known.entry(input.name.clone()).or_insert(input.remembered()).clone().with_sheet(input.sheet.take());
        };
        request.scenarios.iter_mut().flat_map(|(_, own)| own.inputs_mut()).for_each(&mut remember);
        request.inputs_mut().for_each(remember);
        request
    }

    /// About how many bytes its tables have in all scenarios, if all can be read again.
    pub(super) fn size(&self) -> Option<usize> {
        let all = self.inputs().chain(self.scenarios.iter().flat_map(|(_, own)| own.inputs()));
        all.map(Input::size).sum()
    }

    /// A scenario's request, with what it shares with this one.
    pub(super) fn lending_limits(&self, scenario: &Self) -> Self {
        Self { threads: self.threads, progress: Arc::clone(&self.progress), ..scenario.clone() }
    }

    /// The same for a trial, of which the user sees nothing.
    pub(super) fn quiet(&self) -> Self {
        Self { previews: None, is_strict: false, progress: Arc::new(self.progress.silent()), ..self.clone() }
    }

    pub(super) fn threads(&self) -> Threads {
        Threads::new(self.threads)
    }

    pub(super) fn read_flags(&self) -> Result<Flags, Error> {
        Flags::read(&self.flags, &self.set, self.planner.columns, self.hints.conventions()?)
    }

    /// How any table is read that is not a batch.
    pub(super) fn options(&self) -> Options<'_> {
        let previews = self.previews.as_deref();
        Options { hints: &self.hints, threads: self.threads(), progress: &self.progress, excerpt: None, previews }
    }
}

/// Marks the input as some of a larger table's questions. A flag may then be of use to other batches only.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub excerpt: Excerpt,
    /// Every period of the whole table.
    pub periods: Arc<[String]>,
}
