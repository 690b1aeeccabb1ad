//! The scheduler's file that was read, with the plan's durations.

use std::io;

use leastcost_schedule::Format;

use super::Out;
use crate::results::Results;

pub(super) fn write(results: &Results, is_xer: bool, out: &mut Out<'_>) -> io::Result<()> {
    let refuse = io::Error::other::<&str>;
    let unscheduled = "this format is for a plan of a Primavera or Microsoft Project file; choose another";
    let file = results.inputs.table().schedule.as_ref().ok_or_else(|| refuse(unscheduled))?;
    match (is_xer, file.format == Format::Xer) {
        (true, false) => {
            return Err(refuse("the input is XML, and a plan is written in the same format; end it with .xml"));
        }
        (false, true) => {
            return Err(refuse("the input is XER, and a plan is written in the same format; end it with .xer"));
        }
        _ => {}
    }
    let plan = results.answers[0]
        .plan
        .as_ref()
        .ok_or_else(|| refuse("there is no plan to write; run without it to see why"))?;
    let bytes = file.format.rewrite(&file.original, file.project.as_deref(), &plan.cuts());
    out.write_all(&bytes.map_err(io::Error::other)?)
}
