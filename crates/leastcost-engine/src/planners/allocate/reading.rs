//! What the units and the doubtful headers of a table of sources come to.

use leastcost_table::cell::{Family, UnitName};
use leastcost_table::diagnostics::{Answer, Error, MAIN, Remarks, Setting};
use leastcost_table::schema::{Column, Dimension};
use leastcost_table::store::{Table, Unread};

use super::columns::*;
use crate::inputs::{Basis, Flags, Inputs};

/// With one item and no other terms, a header such as "Shipping" is each source's fixed cost.
pub(super) fn regroup(table: &mut Table, flags: &Flags, elsewhere: &[&Column]) {
    let has = |column: &Column| table.stored(column).is_some() || flags.has(column) || elsewhere.contains(&column);
    let has_one_item = table.texts(&ITEM).is_none_or(|items| (0..table.len).all(|row| items.get(row) == items.get(0)));
    let has_others = TERMS.iter().any(|&term| term != &DELIVERY_FEE && has(term)) || flags.has(&DELIVERY_FEE);
    if has_one_item
        && !has_others
        && table.stored(&FIXED_COST).is_none()
        && !has(&SELLER)
        && table.origin.numbers.is_none()
    {
        let fees = table.columns.iter_mut().filter(|stored| stored.column == &DELIVERY_FEE);
        fees.filter(|stored| !stored.is_own_name && !stored.is_mapped).for_each(|stored| stored.column = &FIXED_COST);
    }
}

pub(super) fn settle(inputs: &Inputs, remarks: &mut Remarks) -> Result<(), Error> {
    let is_pack = |name: Option<UnitName>| name.is_some_and(|name| name.family() == Family::Package);
    // Without a pack size, quantities count packs if that is what prices are for.
    let counts_packs = || {
        !inputs.has(&MULTIPLE)
            && inputs.units_of(&UNIT_COST).iter().any(|unit| is_pack(unit.of) || is_pack(unit.per[0]))
    };
    let may_adopt = |dimension, name: UnitName| dimension == Dimension::Time || !is_pack(Some(name)) || counts_packs();
    let packed: &[_] = if inputs.has(&MULTIPLE) { &[&UNIT_COST, &MINIMUM, &CAPACITY, &FROM_QUANTITY] } else { &[] };
    let mut times = [&LEAD_TIME, &MAX_LEAD_TIME].into_iter().flat_map(|column| inputs.units_of(column));
    let time = times.find_map(|unit| unit.of);
    inputs.convert(&Basis { time, may_adopt: &may_adopt, packed, ..Basis::timeless(&[&QUANTITY]) }, remarks)?;
    inputs.check_percentages(&PERCENT_OFF)?;
    let has_prices = inputs.has(&UNIT_COST) || inputs.has(&FIRST_UNIT_COST);
    let has_times = inputs.has(&LEAD_TIME) || !inputs.has(&MAX_LEAD_TIME);
    Error::refuse([(has_prices, &UNIT_COST), (has_times, &LEAD_TIME)].into_iter().filter(|(has, _)| !has).map(
        |(_, column)| {
            let fault = inputs.lacking(column);
            let curves =
                if column == &UNIT_COST && !inputs.has(&FIXED_COST) { curves(inputs.table()) } else { Vec::new() };
            let others = fault.answers().to_vec();
            fault.asking(curves.into_iter().chain(others))
        },
    ))
}

/// The answers that take three neighbouring columns such as a, b and c for a cost curve. Books letter them either way
/// round, but the quadratic term is always the smallest by far, and the constant as a rule the largest.
fn curves(table: &Table) -> Vec<Answer> {
    let mean = |unread: &Unread| {
        let numbers = unread.numbers()?;
        Some(numbers.iter().map(|number| number.abs()).sum::<f64>() / numbers.len() as f64)
    };
    let in_order = |three: &[Unread; 3]| {
        let ([first, middle, last], [one, linear, other]) = (three, three.each_ref().map(mean));
        let ends = if one? < other? { [first, last] } else { [last, first] };
        let (small, large) = (one?.min(other?), one?.max(other?));
        (small > 0.0 && small < 1.0 && small * 10.0 < linear? && linear? < large)
            .then(|| [ends[0], middle, ends[1]].map(|each| each.header.clone()))
    };
    let Some([quadratic, linear, constant]) = table.unread.array_windows().find_map(in_order) else {
        return Vec::new();
    };
    let taking = |column: &Column, header: &String| Setting::Column {
        table: Some(MAIN),
        column: column.name.into(),
        header: header.clone(),
    };
    let curve = |rest: &str| {
        let meaning = format!("the cost is {constant} + {linear} x + {quadratic} x², {rest}");
        Answer::new(meaning, taking(&UNIT_COST, &linear))
            .and(taking(&QUADRATIC_COST, &quadratic))
            .and(taking(&FIXED_COST, &constant))
    };
    vec![
        curve("and every source runs").and(Setting::Value(MUST_RUN.name, "yes".into())),
        curve("or 0 for a source that is off"),
    ]
}
