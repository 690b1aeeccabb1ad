//! `leastcost judge`: contest input in, only the answer out.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgMatches, Command, value_parser};
use leastcost_engine::study::limits;

use super::Format;
use crate::console;

/// The subcommand's arguments and help.
pub(crate) fn definition() -> Command {
    let formats = Format::ALL.map(|format| PossibleValue::new(format.name()).help(format.layout()));
    let format = Arg::new("format").value_name("FORMAT").required(true).help("The contest problem");
    let file = Arg::new("file").value_name("FILE").help("The input; standard input if left out or -");
    let threads = Arg::new("threads").long("threads").value_name("N").help("Use at most N threads");
    Command::new("judge")
        .about("Answer a contest problem in its own input and output format")
        .arg(format.value_parser(PossibleValuesParser::new(formats)))
        .arg(file.value_parser(value_parser!(PathBuf)))
        .arg(threads.value_parser(limits::threads))
}

/// Runs what [`definition`] parsed, and returns the exit code.
pub(crate) fn run(matches: &ArgMatches) -> u8 {
    let format = matches.get_one::<String>("format").and_then(|name| Format::named(name));
    let file = matches.get_one::<PathBuf>("file").map(PathBuf::as_path);
    judge(format.expect("clap checked the format"), file, matches.get_one("threads").copied())
}

/// Runs `judge FORMAT [FILE] [--threads N]` without the cost of setting up the parser, and returns the exit code.
///
/// `args` leaves out the program's name. For any other arguments it does nothing and returns `None`.
pub(crate) fn shortcut(args: &[OsString]) -> Option<u8> {
    let (args, threads) = match args {
        [rest @ .., flag, count] if flag == "--threads" => (rest, Some(limits::threads(count.to_str()?).ok()?)),
        _ => (args, None),
    };
    let is_path = |arg: &OsString| arg.as_encoded_bytes().first().is_some_and(|&first| first != b'-');
    let (format, file) = match args {
        [command, format] if command == "judge" => (format, None),
        [command, format, file] if command == "judge" && is_path(file) => (format, Some(Path::new(file))),
        _ => return None,
    };
    Some(judge(Format::named(format.to_str()?)?, file, threads))
}

fn judge(format: Format, file: Option<&Path>, threads: Option<NonZero<usize>>) -> u8 {
    match answer(format, file, threads.map(NonZero::get)) {
        Ok(answer) => console::print(0, |out| out.write_all(answer.as_bytes())),
        Err(message) => console::fail(message),
    }
}

fn answer(format: Format, file: Option<&Path>, threads: Option<usize>) -> Result<String, String> {
    let Some(path) = file.filter(|&path| path != "-") else {
        // In a pipe of the usual size, the writer and the reader take turns. Anything else refuses this, harmlessly.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(io::stdin(), 1 << 20);
        return format.judge(&mut io::stdin(), threads).map_err(|fault| format!("standard input: {fault}"));
    };
    let mut file = File::open(path).map_err(|cause| format!("{}: cannot be opened: {cause}", path.display()))?;
    format.judge(&mut file, threads).map_err(|fault| format!("{}: {fault}", path.display()))
}
