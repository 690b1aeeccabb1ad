//! How a planner is called: with a table and flags, or with a study and the flags that override it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, Command, ValueHint, value_parser};
use leastcost_engine::planner::Planner;
use leastcost_engine::run::Request;
use leastcost_engine::study::{Form, Study, keywords};
use leastcost_table::diagnostics::{Error, MAIN};

use crate::options;
use crate::source::Source;
use crate::wording::with_flags;

#[derive(Clone)]
pub(crate) struct Invocation {
    pub(crate) planner: &'static Planner,
    /// The study that is run, if any.
    stored: Option<Study>,
}

/// What one call asks.
pub(crate) struct Call {
    pub(crate) study: Study,
    pub(crate) request: Request,
    /// Every table that it reads, none of which may be written over.
    pub(crate) sources: Vec<Source>,
}

impl Invocation {
    pub(crate) fn of(planner: &'static Planner) -> Self {
        Self { planner, stored: None }
    }

    pub(crate) fn of_study(study: Study) -> Self {
        Self { planner: study.planner, stored: Some(study) }
    }

    pub(crate) fn is_study(&self) -> bool {
        self.stored.is_some()
    }

    /// Its arguments, of which one has no flag.
    pub(crate) fn command(&self) -> Command {
        let command = options::command(self.planner);
        if !self.is_study() {
            return command;
        }
        let table = |arg: Arg| {
            let arg = arg.index(None).long(MAIN).required(false).value_hint(ValueHint::FilePath);
            arg.help("The main table, in place of the study's")
        };
        let study = Arg::new("study").value_name("STUDY").required(true).value_parser(value_parser!(PathBuf));
        let scenario = Arg::new("scenario").long("scenario").value_name("NAME").help_heading("Asking more");
        let scenario = scenario.help("Plan this scenario alone, as if it were the base");
        command.name("run").bin_name("leastcost run").mut_arg(MAIN, table).arg(study.help_heading(None)).arg(scenario)
    }

    pub(crate) fn call(&self, matches: &ArgMatches) -> Result<Call, Error> {
        // A path need not be Unicode, so the text that names it only finds it again.
        let (mut given, mut paths) = (Vec::new(), HashMap::new());
        for keyword in keywords(self.planner) {
            for value in matches.get_raw(keyword.name).into_iter().flatten() {
                let text = value.to_string_lossy().into_owned();
                paths.extend((keyword.form == Form::Table).then(|| (text.clone(), PathBuf::from(value))));
                given.push((keyword.name, text));
            }
        }
        let mut study = self.stored.clone().unwrap_or_else(|| Study::new(self.planner, given.drain(..).collect()));
        if self.is_study() {
            matches.get_one::<String>("scenario").map_or(Ok(()), |name| study.narrow(name))?;
            study.amend(&given.into_iter().collect())?;
        }
        let source = |text: &str| Source::of_argument(paths.get(text).map_or(Path::new(text), PathBuf::as_path));
        let sources = study.tables_mut().map(|text| source(text)).collect();
        let request = Request { wording: with_flags, ..study.request(|text| source(text).input())? };
        Ok(Call { study, request, sources })
    }
}
