//! The `leastcost` command.

mod allocator;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> ExitCode {
    leastcost_cli::run(&std::env::args_os().skip(1).collect::<Vec<_>>()).into()
}
