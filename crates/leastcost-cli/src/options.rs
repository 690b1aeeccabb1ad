//! A planner's flags.

use std::path::PathBuf;

use clap::{Arg, ArgAction, Command, ValueHint, value_parser};
use leastcost_engine::planner::Planner;
use leastcost_engine::study::limits;
use leastcost_table::schema::{Column, Kind, Scope};

use crate::help;

pub(crate) fn command(planner: &Planner) -> Command {
    let flags = |is_for_run: bool| {
        let columns = planner.columns.iter().filter(move |column| (column.scope == Scope::Run) == is_for_run);
        columns.filter(|column| column.is_flag()).map(|column| flag(column))
    };
    let file = "The table: CSV, TSV, xlsx, xls, ods, JSON, JSON Lines or Parquet, or - for standard input. FILE#SHEET names a sheet";
    let column = "Take a header for a column; twice for a name or group joins the two. NAME may have a unit after it, \
        as in \"holding_rate (%)\", or a table before it, as in groups:NAME";
    Command::new(planner.name)
        .about(planner.about)
        .after_help(help::of_planner(planner))
        .arg(Arg::new("table").value_name("FILE").required(true).value_parser(value_parser!(PathBuf)).help(file))
        .args(flags(true))
        .next_help_heading("Columns as flags, for the rows that leave them empty")
        .args(flags(false))
        .next_help_heading("Further tables")
        .args(planner.tables.iter().map(|spec| path(spec.name, spec.help)))
        .next_help_heading("Reading")
        .args([
            option("columns", "NAME=HEADER", column).long("column").action(ArgAction::Append).value_parser(mapping),
            option("ignore", "HEADER", "Do not read this column, or TABLE:HEADER in one table; may be repeated")
                .action(ArgAction::Append),
            switch("ignore_rest", "Plan without every column and sheet that is not read, instead of asking"),
            option("keep", "HEADER", "Copy this column to the rows of the results; may be repeated")
                .action(ArgAction::Append),
            switch("strict", "Take any warning for an error"),
            option("sheet", "NAME", "The sheet of a workbook [default: the one whose headers fit best]"),
            option(
                "header",
                "none|first",
                "Whether the first row is data or the header; groups:none is for that table",
            )
            .action(ArgAction::Append),
            option("hidden_rows", "keep|skip", "What to do with the rows that a filter hides"),
            option("totals", "keep|skip", "What to do with rows that may or may not be totals"),
            option("names", "fold|exact", "Whether names that are spelt nearly alike are one"),
            option("dash", "zero|none", "What a dash means, where it could be either"),
            option("exchange", "CURRENCY=RATE", "Multiply money in this currency, as in USD=0.92; may be repeated")
                .action(ArgAction::Append),
            option("decimal", "MARK", "The decimal mark, point or comma, where the file does not settle it"),
            option("date_format", "ORDER", "dmy, mdy or ymd, where the file does not settle it"),
            option("encoding", "NAME", "The encoding of a text file, such as windows-1252 [default: detected]"),
        ])
        .next_help_heading("What if, each of which may be repeated")
        .args(
            [
                option("set", "COLUMN=VALUE", "Give every row this value, whatever its cell says"),
                option("scale", "COLUMN=FACTOR", "Multiply a column's values, as in demand=110% or demand=+10%"),
                option(
                    "without",
                    "COLUMN=NAME",
                    "Leave out the rows with this name, or TABLE:COLUMN=NAME in one table",
                ),
            ]
            .map(|arg| arg.action(ArgAction::Append)),
        )
        .next_help_heading("Asking more")
        .args([
            path("check", "Price your own plan, and list the rules that it breaks").value_name("PLAN"),
            option("sweep", "NAME=FROM:TO[:STEP]", "Solve again with each value of a numeric flag in every row"),
            path("export", "Write the problem as a model for a general solver").value_name("FILE.lp"),
        ])
        .next_help_heading("Writing")
        .args([
            option("format", "FORMAT", "Print a summary, or the whole result")
                .value_parser(["text", "csv", "json"])
                .default_value("text"),
            option("list", "NAME", "The list to print, and to write to CSV or Parquet [default: plan]"),
            path(
                "output",
                "Write a .csv, .json, .geojson, .xlsx or .parquet file, an .html report, or a schedule's own .xer or .xml; may be repeated",
            )
            .short('o')
            .action(ArgAction::Append),
            path("save_study", "Write the tables' names and the flags, for `leastcost run`").value_name("FILE.toml"),
        ])
        .next_help_heading("Limits")
        .args([
            option("time_limit", "TIME", "End searches after this long, such as 10 or 5min [default: 60s]")
                .value_parser(limits::duration),
            option("memory_limit", "SIZE", "End searches that need more, such as 500MB [default: 2GiB]")
                .value_parser(limits::bytes),
            option("gap", "SHARE", "End a search once its plan is proven to be this close, such as 0.5% [default: 0]")
                .value_parser(limits::share),
            option("threads", "N", "Use at most N threads [default: one for each core]").value_parser(limits::threads),
        ])
}

fn mapping(text: &str) -> Result<String, &'static str> {
    text.contains('=').then(|| text.into()).ok_or("write the column, = and your header, as in quantity=\"Qty sold\"")
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name.replace('_', "-")).value_name(value).help(help)
}

fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .long(name.replace('_', "-"))
        .action(ArgAction::Set)
        .num_args(0)
        .default_missing_value("yes")
        .help(help)
}

fn path(name: &'static str, help: &'static str) -> Arg {
    option(name, "FILE", help).value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
}

fn flag(column: &Column) -> Arg {
    let flag = Arg::new(column.name).long(column.name.replace('_', "-")).help(help::of_flag(column));
    match column.kind {
        Kind::Switch => flag.action(ArgAction::Set).num_args(0).default_missing_value("yes"),
        Kind::YesNo => flag.value_name("yes|no").num_args(0..=1).default_missing_value("yes"),
        Kind::Choice(choices) => {
            flag.value_name(choices.iter().map(|spellings| spellings[0]).collect::<Vec<_>>().join("|"))
        }
        Kind::Number | Kind::Signed => flag.value_name("NUMBER").allow_negative_numbers(true),
        Kind::Moment => flag.value_name("WHEN").allow_negative_numbers(true),

        Kind::Name | Kind::Group | Kind::Text => flag.value_name("TEXT"),
    }
}
