//! What the table and the flags say about a route and its sites.

use leastcost::Number;
use leastcost::depots::Direction;

use super::columns::*;
use crate::Error;
use crate::table::{Field, Group};

/// What holds for a whole route.
pub(super) struct Rules {
    pub(super) direction: Direction,
    pub(super) haul_cost: Number,
    pub(super) max_depots: Option<usize>,
    pub(super) max_distance: Option<Number>,
}

impl Rules {
    pub(super) fn of(group: &Group) -> Result<Self, Error> {
        let direction = group.field(&DIRECTION);
        let way = direction.of_group()?.choice().ok_or_else(|| direction.missing(0))?;
        Ok(Self {
            direction: [Direction::Forward, Direction::Backward, Direction::Both][way],
            haul_cost: group.field(&HAUL_COST).of_group()?.number().unwrap_or_else(|| 1.into()),
            max_depots: max_depots(group)?,
            max_distance: group.field(&MAX_DISTANCE).of_group()?.number(),
        })
    }
}

fn max_depots(group: &Group) -> Result<Option<usize>, Error> {
    let field = group.field(&MAX_DEPOTS);
    let Some(limit) = field.of_group()?.number() else { return Ok(None) };
    if limit != limit.floor() {
        let row = (0..group.len()).find(|&row| field.is_filled(row)).unwrap_or(0);
        let fix = format!("{limit} is not a whole number of depots; use {} or {}", limit.floor(), limit.ceil());
        return Err(field.fault(row, fix).into());
    }
    // A limit too large to count is no limit.
    Ok(limit.to_i64().and_then(|limit| limit.try_into().ok()))
}

pub(super) struct SiteValues {
    pub(super) position: Number,
    pub(super) quantity: Number,
    pub(super) build_cost: Option<Number>,
    pub(super) required: bool,
}

pub(super) struct SiteFields<'a>([Field<'a>; 4]);

impl<'a> SiteFields<'a> {
    pub(super) fn of(group: &'a Group) -> Self {
        Self([&POSITION, &QUANTITY, &BUILD_COST, &REQUIRED].map(|column| group.field(column)))
    }

    #[inline(always)]
    pub(super) fn read(&self, row: usize) -> Result<SiteValues, Error> {
        let [position, quantity, build_cost, required] = &self.0;
        Ok(SiteValues {
            position: position.required(row)?,
            quantity: quantity.required(row)?,
            build_cost: build_cost.number(row),
            required: required.slot(row).is_yes(),
        })
    }
}
