//! Tests of the command. They are one program, since each takes seconds to link.

mod allocate;
mod asking;
mod basket;
mod browser;
mod check;
mod common;
mod deadlines;
mod depots;
mod depots_map;
#[cfg(unix)]
mod dialogue;
mod docs;
mod export;
mod formats;
mod headers;
mod judge;
mod layers;
mod layouts;
mod lots;
mod options;
mod orders;
mod projects;
mod reading;
mod report;
mod schedulers;
mod stored;
mod stress;
mod studies;
mod sweep;
mod units;
mod what_ifs;
mod workbooks;
mod writing;
