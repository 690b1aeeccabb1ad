//! The problem of a run as a model for a general solver, in the LP format.

use std::io::{self, Write};

use leastcost_table::diagnostics::Error;
use leastcost_table::diagnostics::words::{capitalised, shortened};

use crate::planner::lp::Model;
use crate::results::Results;

/// The most characters of a name in a comment. Some readers limit the length of a line.
const LONGEST_NAME: usize = 40;

pub(crate) fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let model = model_of(results).map_err(|error| io::Error::other(error.worded(results.wording)))?;
    let planner = results.planner;
    writeln!(out, "\\ The problem of leastcost {}. The least value of the objective is its total_cost.", planner.name)?;
    let legend = results.questions.first().map_or("", |question| question.legend());
    let indices = format!("Every name has the number of its {} before its other indices.", planner.group.name);
    for line in legend.lines().chain(results.inputs.has_groups().then_some(&*indices)) {
        writeln!(out, "\\ {line}")?;
    }
    if let Some(study) = results.study() {
        for (name, text) in study.base.iter() {
            writeln!(out, "\\ Setting {name} is {:?}", shortened(text, 2 * LONGEST_NAME))?;
        }
    }
    model.write(out)
}

fn model_of(results: &Results) -> Result<Model, Error> {
    let mut model = Model::new(results.progress.clone());
    let [group_word, row_word] = [results.planner.group, results.planner.row_name].map(|of| capitalised(of.name));
    for question in &results.questions {
        for (member, &group) in question.groups().iter().enumerate() {
            if let Some(name) = results.inputs.group_name(group) {
                model.begin_group(group);
                model.comment(&naming(&group_word, group, name))?;
            }
            let rows = question.member(member);
            for index in 0..rows.count() {
                model.comment(&naming(&row_word, index, &rows.name(index).text()))?;
            }
        }
        question.export(&mut model)?;
    }
    Ok(model)
}

/// Says whose an index is. Line breaks and whatever else is not printable are spelt out.
fn naming(word: &str, index: usize, name: &str) -> String {
    format!("{word} {} is {:?}", index + 1, shortened(name, LONGEST_NAME))
}
