//! A further table that names only one part of the main table's names, as an item master does beside items by branch.

use foldhash::{HashMap, HashSet};
use leastcost_table::diagnostics::Fault;
use leastcost_table::diagnostics::words::quoted;
use leastcost_table::schema::Column;
use leastcost_table::store::{Data, JOINER, Table, Texts};

use super::folded;

/// Repeats each row of `further` for every group of `main` that has the row's name as a part of its own.
pub fn spread_over_parts(main: &Table, further: &mut Table, group: &'static Column) -> Result<(), Fault> {
    let (Some(whole), Some(own)) = (main.stored(group), further.stored(group)) else { return Ok(()) };
    let (Some(names), Some(own_names)) = (whole.data.texts(), own.data.texts()) else { return Ok(()) };
    let count = whole.header.split(JOINER).count();
    if count == 1 || own_names.iter().any(|name| name.split(JOINER).count() >= count) {
        return Ok(());
    }
    let mut seen = HashSet::default();
    let names: Vec<_> = names.iter().filter(|&name| seen.insert(name)).collect();
    let keys: Vec<_> = own_names.iter().map(folded).collect();
    let by_part = |part: usize| {
        let mut having = HashMap::<_, Vec<_>>::default();
        for &name in &names {
            having.entry(folded(name.split(JOINER).nth(part).unwrap_or_default())).or_default().push(name);
        }
        having
    };
    // Numbered items and numbered branches share names, so there only the header tells which part is meant.
    let headed = whole.header.split(JOINER).position(|header| folded(header) == folded(&own.header));
    let parts = headed.map_or(0..count, |part| part..part + 1).map(by_part);
    let mut fitting = parts.filter(|having| keys.iter().any(|key| having.contains_key(key)));
    let (Some(having), None) = (fitting.next(), fitting.next()) else { return Ok(()) };

    let (mut rows, mut spread) = (Vec::new(), Texts::default());
    for (row, key) in keys.iter().enumerate() {
        let alone = [own_names.get(row)];
        let wholes = having.get(key).map_or(&alone[..], Vec::as_slice);
        let has_amount =
            |slots: &leastcost_table::store::Slots| slots.get(row).number().is_some_and(|it| !it.is_zero());
        let mut sums = further.columns.iter().chain(&further.spread).filter(|stored| stored.column.adds_up);
        if let [one, other, ..] = wholes
            && let Some(stored) = sums.find(|stored| stored.data.slots().is_some_and(has_amount))
        {
            let (one, other, headers) = (quoted(one), quoted(other), quoted(&whole.header));
            let message = format!("{one} and {other} cannot both have it; give a row for each {headers}");
            return Err(further.origin.fault(Some(further.origin.record(row)), Some(&stored.header), message));
        }
        rows.extend(wholes.iter().map(|_| row as u32));
        wholes.iter().for_each(|name| spread.push(name));
    }
    further.arrange(rows);
    let stored = further.columns.iter_mut().find(|stored| stored.column == group).expect("it was found");
    stored.data = Data::Texts(spread);
    Ok(())
}
