//! Runs a planner: solve, ask what is in doubt, write the files, print.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;

use clap::ArgMatches;
use leastcost_engine::results::Results;
use leastcost_engine::write::Format;
use leastcost_table::diagnostics::{Error, Fault};
use leastcost_table::work::Progress;

use crate::arguments::Arguments;
use crate::destination::{self, Destination};
use crate::dialogue::{self, Reply};
use crate::invocation::{Call, Invocation};
use crate::wording::with_flags;
use crate::{FAILED, console, questions, study, watch};

/// The rows shown when the plan has gone to a file, or on a terminal of unknown size.
const FEW_ROWS: usize = 20;
/// The rows of the summary's table when it is piped. Nobody reads more, and the other formats have all.
const MANY_ROWS: usize = 10_000;
/// The lines of a terminal that are left for the summary and the prompt.
const OTHER_LINES: usize = 12;

pub(crate) fn run(invocation: Invocation, matches: &ArgMatches) -> u8 {
    let progress = Arc::default();
    watch::mind_interrupts(&progress);
    run_from(&invocation, matches, &progress, false)
}

/// Runs, and does so again after each round of answers.
fn run_from(invocation: &Invocation, matches: &ArgMatches, progress: &Arc<Progress>, has_asked: bool) -> u8 {
    let mut call = match invocation.call(matches) {
        Ok(call) => call,
        Err(error) => return console::fail(error.worded(with_flags)),
    };
    call.request.progress = Arc::clone(progress);
    let mut warnings = Vec::new();
    let results = watch::during(progress, || solve_and_save(&call, matches, &mut warnings));
    let warn = || warnings.iter().for_each(|warning| console::report("warning", &warning.worded(with_flags)));
    let arguments = || Arguments::of(invocation, matches);
    match results {
        Ok(results) => {
            warn();
            let code = print(results, matches);
            if has_asked {
                console::say(&format!("\nNext time, run:\n  {}", arguments().line()));
            }
            code
        }
        Err(_) if progress.is_interrupted() => watch::INTERRUPTED,
        Err(error) if dialogue::is_possible(&error, &call.sources) => {
            match watch::while_asking(|| dialogue::hold(error.faults(), !has_asked)) {
                Reply::Answered(settings) => match arguments().with(&settings).parse() {
                    Ok(matches) => run_from(invocation, &matches, progress, true),
                    Err(mistake) => console::usage(&mistake, &[]),
                },
                Reply::Left(settings, open) => refuse(&open, &arguments().with(&settings)),
                Reply::Interrupted => watch::INTERRUPTED,
            }
        }
        Err(error) => {
            // Answers may change the warnings, so those wait for the run that has them.
            let has_questions = error.faults().iter().any(|fault| fault.doubt.is_some());
            if !has_questions {
                warn();
            }
            let code = refuse(&error, &arguments());
            if has_asked && !has_questions {
                console::say(&format!("\nWith your answers, the command was:\n  {}", arguments().line()));
            }
            code
        }
    }
}

fn refuse(error: &Error, arguments: &Arguments) -> u8 {
    console::say(&questions::message(error, arguments));
    FAILED
}

fn print(results: Results, matches: &ArgMatches) -> u8 {
    let format = match matches.get_one::<String>("format").map(String::as_str) {
        Some("csv") => Format::Csv,
        Some("json") => Format::Json,
        _ => Format::Text(rows_to_show(matches.contains_id("output"))),
    };
    if format == Format::Csv {
        results.shortfalls().iter().for_each(|line| console::report("note", line));
    }
    let code = console::print(results.exit_code(), |out| results.write(format, out));
    // The process ends now, which frees a million rows far sooner than dropping them would.
    std::mem::forget(results);
    code
}

fn solve_and_save(call: &Call, matches: &ArgMatches, warnings: &mut Vec<Fault>) -> Result<Results, Error> {
    let Call { study, request, sources } = call;
    let destinations =
        matches.get_many::<PathBuf>("output").into_iter().flatten().map(|path| Destination::new(path, sources));
    let model = matches.get_one::<PathBuf>("export").map(|path| Destination::for_model(path, sources));
    let destinations = destinations.chain(model).collect::<Result<Vec<_>, _>>()?;
    let saved =
        matches.get_one::<PathBuf>("save_study").map(|path| study::to_save(study, path, sources)).transpose()?;
    let results = leastcost_engine::run::run(request, warnings)?;
    if !destinations.is_empty() || saved.is_some() {
        watch::mind_termination();
    }
    destination::save(&results, &destinations, &request.progress)?;
    if let Some((destination, bytes)) = saved {
        destination::save_bytes(&bytes, &destination)?;
    }
    Ok(results)
}

fn rows_to_show(is_saved: bool) -> usize {
    if !io::stdout().is_terminal() {
        return if is_saved { FEW_ROWS } else { MANY_ROWS };
    }
    terminal_size::terminal_size()
        .map_or(FEW_ROWS, |(_, height)| usize::from(height.0).saturating_sub(OTHER_LINES).max(12))
}
