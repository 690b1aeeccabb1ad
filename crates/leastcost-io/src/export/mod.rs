//! The problem of a run as a model for a general solver, in the LP format.
//!
//! Each planner states its model from the input's values and the definitions, and uses nothing that its solver found.

mod model;

use std::io::{self, Write};

pub(crate) use model::{Model, Name, Sense, Term, minus, plus};

use crate::words::{capitalised, shortened};
use crate::{Error, Fault, Results};

/// The most characters of a name in a comment. Some readers limit the length of a line.
const LONGEST_NAME: usize = 40;

/// How a planner states one group's problem.
pub(crate) trait Export {
    /// What the variables mean, in lines. Indices count from 1.
    fn legend(&self) -> &'static str;

    fn export(&self, model: &mut Model) -> Result<(), Error>;
}

pub(crate) fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let model = model_of(results).map_err(|error| io::Error::other(error.to_string()))?;
    let planner = results.planner;
    writeln!(out, "\\ The problem of leastcost {}. The least value of the objective is its total_cost.", planner.name)?;
    let legend = results.questions.first().map_or("", |question| question.legend());
    let indices = format!("Every name has the number of its {} before its other indices.", planner.group.name);
    for line in legend.lines().chain(results.inputs.has_groups().then_some(&*indices)) {
        writeln!(out, "\\ {line}")?;
    }
    model.write(out)
}

fn model_of(results: &Results) -> Result<Model, Error> {
    let mut model = Model::default();
    let [group_word, row_word] = [results.planner.group, results.planner.row_name].map(|of| capitalised(of.name));
    for (group, question) in results.questions.iter().enumerate() {
        if results.progress.is_interrupted() {
            return Err(Fault::new("interrupted").into());
        }
        if let Some(name) = results.inputs.group_name(group) {
            model.begin_group(group);
            model.comment(&naming(&group_word, group, name))?;
        }
        for index in 0..question.len() {
            model.comment(&naming(&row_word, index, &question.name(index).text()))?;
        }
        question.export(&mut model)?;
    }
    Ok(model)
}

/// Says whose an index is. Line breaks and whatever else is not printable are spelt out.
fn naming(word: &str, index: usize, name: &str) -> String {
    format!("{word} {} is {:?}", index + 1, shortened(name, LONGEST_NAME))
}
