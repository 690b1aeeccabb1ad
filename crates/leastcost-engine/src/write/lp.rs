//! The problem of a run as a model for a general solver, in the LP format.

use std::io::{self, Write};

use leastcost::ErrorKind;
use leastcost::model::{Model, Names};
use leastcost_table::diagnostics::words::shortened;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::planner::Question;
use crate::results::Results;

/// The most characters of a setting in a comment. Some readers limit the length of a line.
const LONGEST_SETTING: usize = 80;

pub(crate) fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let planner = results.planner;
    let mut model = Model::default().interrupt(results.progress.interrupt_flag());
    model.comment(&format!(
        "The problem of leastcost {}. The least value of the objective is its total_cost.",
        planner.name
    ));
    for (name, text) in results.study().into_iter().flat_map(|study| study.base.iter()) {
        model.comment(&format!("Setting {name} is {:?}", shortened(text, LONGEST_SETTING)));
    }
    if results.inputs.has_groups() {
        model.comment(&format!("A name has its {} before its other indices.", planner.group.name));
    }
    for question in &results.questions {
        question.formulate(&mut model, names(results, &**question)).map_err(|error| {
            let fix = if error.kind() == ErrorKind::TooLarge { "; export fewer rows" } else { "" };
            io::Error::other(format!("{error}{fix}"))
        })?;
    }
    model.write_lp(out)
}

/// Those of each member, without accents.
fn names(results: &Results, question: &dyn Question) -> Vec<Names> {
    let plain = |name: &str| String::from_iter(name.nfkd().filter(|&letter| !is_combining_mark(letter)));
    let of_member = |(member, &group): (usize, &usize)| {
        let rows = question.member(member);
        let names = results.inputs.group_name(group).map_or_else(Names::default, |name| Names::of_group(plain(name)));
        names.rows((0..rows.count()).map(|index| plain(&rows.name(index).text())))
    };
    question.groups().iter().enumerate().map(of_member).collect()
}
