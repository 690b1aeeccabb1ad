//! What says how far goods travel, and what the units and the doubtful columns of a table of sites come to.

use std::f64::consts::{FRAC_PI_2, PI};

use leastcost::Number;
use leastcost_table::cell::UnitName;
use leastcost_table::diagnostics::words::quoted;
use leastcost_table::diagnostics::{Answer, Error, Fault, Remarks, Setting, Term};
use leastcost_table::says;
use leastcost_table::schema::Column;
use leastcost_table::store::{Table, Unread};

use super::columns::*;
use crate::inputs::{Basis, Inputs};

/// The first of these that is given counts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Table,
    Roads,
    /// With the column of positions.
    Line(&'static Column),
    Sphere,
    Plane,
}

pub(super) fn settle(inputs: &Inputs, ignores_rest: bool, remarks: &mut Remarks) -> Result<Form, Error> {
    let form = form(inputs)?;
    let in_miles = inputs.setting(&DISTANCE_UNIT).choice() == Some(1);
    let (anchor, unit) = match form {
        Form::Table | Form::Roads => (&DISTANCE, None),
        Form::Line(position) => (position, None),
        Form::Sphere => (&LATITUDE, UnitName::spelt(if in_miles { "mile" } else { "km" })),
        Form::Plane => (&X, None),
    };
    inputs.convert_lengths_to(unit, &Basis::timeless(&[anchor, &QUANTITY]), remarks)?;

    let mut error = Error::default();
    for (column, is_used, with) in [
        (&DISTANCE_UNIT, form == Form::Sphere, "latitudes and longitudes"),
        (&DISTANCE_STEP, matches!(form, Form::Sphere | Form::Plane), "coordinates"),
    ] {
        if inputs.has_flag(column) && !is_used {
            let message = says!["it is for distances that are worked out from {with}; drop ", Term::ThisSetting];
            error.add(Fault::in_setting(column.flag(), message));
        }
    }
    let table = inputs.table();
    if let Some(roads) = inputs.further(&ROADS).filter(|_| form == Form::Table) {
        remarks.warnings.push(roads.origin.warning(says![
            "not used, since ",
            Term::Setting(DISTANCES.name),
            " is given"
        ]));
    }
    remarks.doubts.extend(rival_places(inputs, form));
    remarks.doubts.extend((form == Form::Sphere).then(|| radians(table)).flatten());
    if let Some(stored) = table.stored(&POSITION).filter(|_| matches!(form, Form::Table | Form::Roads)) {
        remarks.assume(format!("{} is not used, since distances are given.", quoted(&stored.header)));
    }
    // One table may be given as both, and then its columns are read.
    let is_other = |candidates: &&Table| {
        candidates.origin.file != table.origin.file || candidates.origin.sheet != table.origin.sheet
    };
    let passed = [&BUILD_COST, &CAPACITY, &REQUIRED]
        .into_iter()
        .filter(|_| inputs.further(&CANDIDATES).filter(is_other).is_some());
    for stored in passed.filter_map(|column| table.stored(column)).filter(|stored| !stored.is_mapped && !ignores_rest) {
        let message = "only candidates can be built on, so this is not used; move any such site to their table";
        remarks.doubts.push(table.doubt(None, stored.column, message, [Answer::ignoring(&stored.header)]).unread());
    }
    error.into_result().map(|()| form)
}

/// The question about sites that have both a position and coordinates, unless a direction shows them to be on a line.
fn rival_places(inputs: &Inputs, form: Form) -> Option<Fault> {
    let table = inputs.table();
    let position = table
        .stored(&POSITION)
        .filter(|stored| form == Form::Line(&POSITION) && !stored.is_mapped && !inputs.has(&DIRECTION))?;
    [[&LATITUDE, &LONGITUDE], [&X, &Y]].iter().find(|pair| pair.iter().all(|column| table.stored(column).is_some()))?;
    let on_map = Answer { meaning: "they lie on a map".into(), ..Answer::ignoring(&position.header) };
    let on_line = Answer::taking("they lie on a line", POSITION.name, &position.header);
    Some(table.doubt(None, &POSITION, "the sites have both positions and coordinates", [on_map, on_line]))
}

/// The question about coordinates that would all lie in the sea off West Africa, and that are as exact as radians are.
fn radians(table: &Table) -> Option<Fault> {
    const IN_DEGREES: &str = "5729.5779513%";
    let stored = table.stored(&LATITUDE).filter(|stored| !stored.is_mapped && table.len > 2)?;
    let (mut is_fine, thousand) = (false, Number::from(1000));
    for (column, most) in [(&LATITUDE, FRAC_PI_2), (&LONGITUDE, PI)] {
        let angles = table.slots(column)?;
        for angle in (0..table.len).filter_map(|row| angles.get(row).number()) {
            is_fine |= (&angle * &thousand).to_i64().is_none();
            (angle.to_f64().abs() <= most).then_some(())?;
        }
    }
    let scaled = |column: &Column| Setting::Value("scale", format!("{}={IN_DEGREES}", column.name));
    let in_radians = Answer::new("they are radians", scaled(&LATITUDE)).and(scaled(&LONGITUDE));
    let in_degrees = Answer::taking("they are degrees", LATITUDE.name, &stored.header);
    let message = "the coordinates are all so small that they may be radians";
    is_fine.then(|| table.doubt(None, &LATITUDE, message, [in_radians, in_degrees]))
}

fn form(inputs: &Inputs) -> Result<Form, Error> {
    let table = inputs.table();
    let has = |column: &Column| {
        [table].into_iter().chain(inputs.table_of_groups()).any(|table| table.stored(column).is_some())
            || inputs.has_flag(column)
    };
    // Sites that all have one y lie on a line, where goods can have a direction.
    let is_level = table.slots(&Y).is_some_and(|slots| (0..table.len).all(|row| slots.get(row) == slots.get(0)));
    let is_directed = is_level && inputs.has(&DIRECTION) && inputs.further(&CANDIDATES).is_none();
    Ok(match () {
        _ if inputs.further(&DISTANCES).is_some() => Form::Table,
        _ if inputs.further(&ROADS).is_some() => Form::Roads,
        _ if has(&POSITION) => Form::Line(&POSITION),
        _ if has(&X) && (!has(&Y) || is_directed) => Form::Line(&X),
        _ if has(&LATITUDE) && has(&LONGITUDE) => Form::Sphere,
        _ if has(&X) => Form::Plane,
        _ => {
            let pairs = [(&LATITUDE, &LONGITUDE), (&LONGITUDE, &LATITUDE), (&Y, &X)];
            if let Some((_, other)) = pairs.into_iter().find(|(one, _)| has(one)) {
                return Err(inputs.lacking(other).into());
            }
            let (mut fault, [distances, roads]) =
                (inputs.lacking(&POSITION), [&DISTANCES, &ROADS].map(|spec| Term::Setting(spec.name)));
            fault.message = says![
                fault.message.clone(),
                ". Off a line, sites need latitude and longitude, x and y, ",
                distances,
                " or ",
                roads
            ];
            let on_line = fault.answers().to_vec();
            return Err(fault.asking(coordinates(table).into_iter().chain(on_line)).into());
        }
    })
}

/// The answers that take two neighbouring columns with fractions for coordinates.
fn coordinates(table: &Table) -> Vec<Answer> {
    let largest = |unread: &Unread| {
        let sizes = unread.numbers().filter(|sizes| sizes.iter().any(|size| size.fract() != 0.0))?;
        sizes.into_iter().map(f64::abs).reduce(f64::max)
    };
    let sized = |[one, other]: &[Unread; 2]| {
        Some(([&one.header, &other.header].map(String::clone), [largest(one)?, largest(other)?]))
    };
    let Some((headers, sizes)) = table.unread.array_windows().find_map(sized) else { return Vec::new() };
    let ways =
        [([&LATITUDE, &LONGITUDE], [90.0, 180.0]), ([&LONGITUDE, &LATITUDE], [180.0, 90.0]), ([&X, &Y], [f64::MAX; 2])];
    let answer = |([one, other], _): ([&Column; 2], _)| {
        let meaning =
            format!("{} is the {}, and {} the {}", quoted(&headers[0]), one.name, quoted(&headers[1]), other.name);
        let second = Setting::Column { table: None, column: other.name.into(), header: headers[1].clone() };
        Answer::taking(meaning, one.name, &headers[0]).and(second)
    };
    ways.into_iter().filter(|(_, most)| sizes[0] <= most[0] && sizes[1] <= most[1]).map(answer).collect()
}
