//! The `leastcost` command.

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    leastcost_cli::allocator::configure(&args);
    leastcost_cli::run(&args).into()
}
