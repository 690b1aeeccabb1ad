//! The `leastcost` command.

mod judge;

use std::process::ExitCode;

fn main() -> ExitCode {
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    let code = judge::shortcut(&args).unwrap_or_else(|| {
        let command = clap::Command::new("leastcost").subcommand_required(true).subcommand(judge::command());
        judge::run(command.get_matches().subcommand_matches("judge").expect("it is the only command"))
    });
    code.into()
}
