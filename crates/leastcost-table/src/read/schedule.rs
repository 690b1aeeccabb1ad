//! A scheduler's file as a table of its tasks.

use leastcost_schedule::{Format, Task};

use super::Reader;
use crate::cell::{self, Cell, Slot};
use crate::diagnostics::words::{either, list, quoted};
use crate::diagnostics::{Answer, Error, Fault, Term};
use crate::format::Bytes;
use crate::says;
use crate::store::schedule::SchedulerFile;
use crate::store::{Data, Slots, Stored, Table, Texts};

const PROJECT: &str = "project";

fn refusal(error: leastcost_schedule::Error, reader: &Reader<'_>) -> Error {
    use leastcost_schedule::Error::*;
    match error {
        Unreadable(message) => reader.fault(message),
        SeveralProjects(names) => {
            let message = format!("the projects {} each have work", list(names.iter().map(|name| quoted(name))));
            let answer = |name: &String| Answer::word(format!("plan {}", quoted(name)), PROJECT, name);
            reader.origin.fault(None, None, message).asking(names.iter().map(answer)).into()
        }
        NoSuchProject(names) => {
            let (wanted, names) = (reader.schema.project.as_deref(), either(names.iter().map(|name| quoted(name))));
            let message = format!("the file has no project {}; give {names}", quoted(wanted.unwrap_or_default()));
            Fault::in_setting(Term::Setting(PROJECT), message).into()
        }
    }
}

/// Its columns are the tasks' IDs, names and minutes of work left. `text` is what the `original` bytes say.
pub(super) fn table(format: Format, text: &str, original: Bytes, reader: &mut Reader<'_>) -> Result<Table, Error> {
    let (id, columns) = (reader.schema.first, &reader.schema.columns);
    let Some((label, &duration)) =
        id.label.zip(columns.iter().find(|column| column.name == "duration" && id == columns[0]))
    else {
        return Err(reader.fault(says!["this is a project's schedule, which only deadlines reads, as its main table"]));
    };
    let project = reader.schema.project.clone();
    let (schedule, omissions) = format.read(text, project.as_deref()).map_err(|error| refusal(error, reader))?;
    omissions.sentence().into_iter().for_each(|warning| reader.warn(warning));
    let tasks = &schedule.tasks[..schedule.listed];
    let texts = |of: fn(&Task) -> &str| {
        let mut texts = Texts::default();
        tasks.iter().for_each(|task| texts.push(&cell::text(&Cell::text(of(task)), false).unwrap_or_default()));
        Data::Texts(texts)
    };
    let mut minutes = Slots::default();
    tasks.iter().for_each(|task| minutes.push(Slot::decimal(task.remaining, 0)));
    let columns = [(id, texts(|task| &task.id)), (label, texts(|task| &task.name)), (duration, Data::Slots(minutes))];
    let mut origin = reader.origin.clone();
    origin.first_row = 0;
    origin.records.note(0, 1);
    Ok(Table {
        origin,
        len: tasks.len(),
        places: columns.iter().enumerate().map(|(place, (column, _))| (column.name, place)).collect(),
        choices: vec![id, label, duration],
        columns: columns.map(|(column, data)| Stored::new(column, column.name.into(), data)).into(),
        schedule: Some(SchedulerFile { schedule, format, project, original }.into()),
        ..Table::default()
    })
}
