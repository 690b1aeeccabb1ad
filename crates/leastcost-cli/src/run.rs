//! `leastcost run`: a study's planner, with the flags that override the study.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgMatches, Command, ValueHint, value_parser};

use crate::invocation::Invocation;
use crate::wording::with_flags;
use crate::{console, plan, study};

const HELP: &str = "\
Two more flags may come after the study:
  --table FILE     The main table, in place of the study's
  --scenario NAME  Plan this scenario alone, as if it were the base

Example:
  leastcost lots demand.csv --order-cost 54 --holding-cost 0.4 --save-study weekly.toml
  printf '[scenarios.busy]\\nscale = { demand = \"110%%\" }\\n' >> weekly.toml
  leastcost run weekly.toml -o report.html";

/// Which flags there are depends on the study, so they are taken as they come.
pub(crate) fn definition() -> Command {
    let study = Arg::new("study").value_name("STUDY").required(true).value_parser(value_parser!(PathBuf));
    let flags = Arg::new("flags").value_name("FLAGS").num_args(0..).value_parser(value_parser!(OsString));
    Command::new("run")
        .about("Run a study, and compare its scenarios")
        .after_help(HELP)
        .arg(study.value_hint(ValueHint::FilePath).help("A .toml file, as --save-study writes it"))
        .arg(flags.trailing_var_arg(true).allow_hyphen_values(true).help("Any flags of its planner, which override it"))
}

pub(crate) fn run(matches: &ArgMatches) -> u8 {
    let path = matches.get_one::<PathBuf>("study").expect("it is required");
    let invocation = match study::load(path) {
        Ok(study) => Invocation::of_study(study),
        Err(error) => return console::fail(error.worded(with_flags)),
    };
    let flags = matches.get_many::<OsString>("flags").into_iter().flatten().cloned();
    let args: Vec<_> = [path.into()].into_iter().chain(flags).collect();
    match invocation.command().no_binary_name(true).try_get_matches_from(&args) {
        Ok(matches) => plan::run(invocation, &matches),
        Err(mistake) => console::usage(&mistake, &args),
    }
}
