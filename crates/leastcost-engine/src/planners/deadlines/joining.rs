//! Finds the jobs that the rows of a further table name.

use std::borrow::Cow;

use foldhash::HashMap;
use leastcost_table::diagnostics::words::{agree, count, list, quoted};
use leastcost_table::diagnostics::{Answer, Error, Remarks, Setting};
use leastcost_table::schema::Column;
use leastcost_table::store::Table;

use super::columns::{JOB, JOB_LABEL};

fn name<'a>(table: &'a Table, column: &Column, row: usize) -> Option<Cow<'a, str>> {
    let typed = table.texts(column).map(|names| names.get(row)).filter(|name| !name.is_empty());
    typed.map(Cow::from).or_else(|| (column == &JOB).then(|| table.origin.ordinal(row).to_string().into()))
}

/// Each row of `further`, which has a column of jobs, with a row of `main` that has its ID, or else its name.
pub(super) fn join(
    main: &Table,
    further: &Table,
    ignores_rest: bool,
    remarks: &mut Remarks,
) -> Result<Vec<[usize; 2]>, Error> {
    further.refuse_blanks(&JOB)?;
    let key = |row: usize| quoted(&name(further, &JOB, row).unwrap_or_default());
    let mut joined = Vec::new();
    let mut left = Vec::from_iter(0..further.len);
    let mut error = Error::default();
    for (own, theirs) in [(&JOB, &JOB), (&JOB, &JOB_LABEL), (&JOB_LABEL, &JOB)] {
        let mut rows: HashMap<_, Vec<usize>> = HashMap::default();
        for row in (0..main.len).filter(|_| !left.is_empty()) {
            name(main, theirs, row).into_iter().for_each(|name| rows.entry(name).or_default().push(row));
        }
        left.retain(|&listed| {
            let Some(rows) = name(further, own, listed).and_then(|name| rows.get(&name)) else { return true };
            if theirs == &JOB_LABEL && rows.len() > 1 {
                let message = format!("{} are called {}; give the ID", count(rows.len(), "job"), key(listed));
                error.add(further.fault(listed, own, message));
            }
            joined.extend(rows.iter().map(|&row| [listed, row]));
            false
        });
    }
    if !left.is_empty() && main.origin.numbers.is_none() {
        let (rows, names) = (count(left.len(), "row"), list(left.iter().map(|&row| key(row))));
        let message =
            format!("{rows} {} no job: {names}; use the jobs' IDs or names", agree(left.len(), "names", "name"));
        let fault = further.origin.warning(message);
        match left.len() {
            all if all == further.len => error.add(fault),
            _ if ignores_rest => remarks.warnings.push(fault),
            _ => remarks
                .doubts
                .push(fault.asking([Answer::new("plan without them", Setting::Switch("ignore_rest"))]).unread()),
        }
    }
    error.into_result().map(|()| joined)
}
