//! The `leastcost` command as a function. This library is internal, and any release may change it.

pub mod allocator;
mod arguments;
mod console;
pub mod destination;
mod dialogue;
mod draft;
mod help;
mod invocation;
pub mod judge;
mod options;
mod plan;
mod questions;
mod round;
mod run;
mod shell;
pub mod source;
pub mod study;
mod watch;
pub mod wording;

use std::ffi::OsString;
use std::io::Write;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgMatches, Command, value_parser};
use clap_complete::Shell;
use leastcost_engine::planner::Planner;
use leastcost_engine::planners::{self, PLANNERS};

use invocation::Invocation;

/// The exit code for bad input or usage.
const FAILED: u8 = 2;

/// Runs the command with these arguments, which leave out the program's name, and returns the exit code.
pub fn run(args: &[OsString]) -> u8 {
    if let Some(code) = judge::command::shortcut(args) {
        return code;
    }
    let matches = match command().try_get_matches_from(args) {
        Ok(matches) => matches,
        Err(error) => return console::usage(&error, args),
    };
    match matches.subcommand().expect("a command is required") {
        ("judge", matches) => judge::command::run(matches),
        ("example", matches) => console::print(0, |out| out.write_all(planner_in(matches).example.as_bytes())),
        ("completions", matches) => {
            let (shell, mut script) = (*matches.get_one::<Shell>("shell").expect("it is required"), Vec::new());
            clap_complete::generate(shell, &mut command().no_binary_name(false), "leastcost", &mut script);
            console::print(0, |out| out.write_all(&script))
        }
        ("man", _) => console::print(0, |out| help::manual(command(), out)),
        ("run", matches) => run::run(matches),
        (name, matches) => plan::run(Invocation::of(planners::named(name).expect("the rest are planners")), matches),
    }
}

/// Every command and flag.
pub fn command() -> Command {
    let planners = PossibleValuesParser::new(PLANNERS.iter().map(|planner| planner.name));
    let planner = Arg::new("planner").value_name("PLANNER").required(true).value_parser(planners);
    let shell = Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell));
    Command::new("leastcost")
        .no_binary_name(true)
        .bin_name("leastcost")
        .version(format!("{} ({})", env!("CARGO_PKG_VERSION"), leastcost::general_solver()))
        .about("Finds the provably cheapest plan, from the table that you already have")
        .after_help(help::FIRST_STEPS)
        .max_term_width(110)
        .arg_required_else_help(true)
        .subcommand_required(true)
        .subcommands(PLANNERS.iter().map(|planner| options::command(planner)))
        .subcommand(run::definition())
        .subcommand(judge::command::definition())
        .subcommand(Command::new("example").about("Print a starter table to edit").arg(planner))
        .subcommand(Command::new("completions").about("Print a shell's completion script").arg(shell))
        .subcommand(Command::new("man").about("Print the manual page"))
}

fn planner_in(matches: &ArgMatches) -> &'static Planner {
    matches.get_one::<String>("planner").and_then(|name| planners::named(name)).expect("clap checked the name")
}
