//! The `leastcost` command.

fn main() {}
