//! The one place where units are converted.
//!
//! Time, length, goods and money each have one unit in a run, which plain numbers and the results are in. Every unit
//! that a header, a cell or a flag names becomes a factor to that, or the run is refused.

use leastcost::Number;
use leastcost_table::cell::{Family, Unit, UnitName};
use leastcost_table::diagnostics::words::{amount, list, quoted};
use leastcost_table::diagnostics::{Answer, Error, Fault, Message, Remarks, Setting};
use leastcost_table::says;
use leastcost_table::schema::{Column, Dimension};
use leastcost_table::store::Table;

use super::Inputs;
use super::entry::share_factor;

/// What the numbers of each dimension are called.
const KINDS: [&str; 4] = ["Times", "Distances", "Quantities", "Costs"];

/// What a planner says about the units of its run.
pub struct Basis<'a> {
    /// The unit of time, if anything tells it.
    pub time: Option<UnitName>,
    /// How many of the second unit of time the first is, in a span of time or else in a rate.
    pub size: &'a dyn Fn(UnitName, UnitName, bool) -> Option<Number>,
    /// How to tell the unit of time.
    pub telling_time: Message,
    /// The answers that do, if a setting can.
    pub time_answers: &'a dyn Fn() -> Vec<Answer>,
    /// The columns whose units are those of length and of goods.
    pub anchors: &'a [&'static Column],
    /// Whether plain numbers may be taken to be in this unit, when a header names it and nothing tells theirs.
    pub may_adopt: &'a dyn Fn(Dimension, UnitName) -> bool,
    /// The columns whose values may be in packs, or per pack, which the planner then converts by each row's multiple.
    pub packed: &'a [&'static Column],
    /// Whether a column that is no rate may be per a unit of time. That must then be the run's, unless this gives false.
    pub flow: &'a dyn Fn(&Column) -> Option<bool>,
}

impl<'a> Basis<'a> {
    /// For a planner that knows no time. Amounts may be per year or the like, as long as all are per the same.
    pub fn timeless(anchors: &'a [&'static Column]) -> Self {
        let telling_time = "give all amounts for one span of time".into();
        Self {
            time: None,
            size: &|name, base, is_rate| days_in(name)?.checked_div(&days_in(base)?).filter(|_| !is_rate),
            packed: &[],
            telling_time,
            time_answers: &Vec::new,
            anchors,
            may_adopt: &|_, _| true,
            flow: &|_| Some(true),
        }
    }
}

/// The length of a unit of time on the calendar.
fn days_in(name: UnitName) -> Option<Number> {
    match name {
        UnitName::HOUR => Number::ratio(1, 24),
        UnitName::DAY | UnitName::CALENDAR_DAY => Some(1.into()),
        UnitName::WORKING_DAY => Number::ratio(7, 5),
        UnitName::WEEK => Some(7.into()),
        UnitName::MONTH => Some(30.into()),
        _ => None,
    }
}

/// What a number of a column in a unit is multiplied by.
pub(super) struct Conversion {
    pub(super) column: &'static Column,
    pub(super) unit: Unit,
    pub(super) factor: Number,
    pub(super) is_in_packs: bool,
}

/// Where a unit is first named, for a number other than 0.
struct Mention<'a> {
    column: &'static Column,
    unit: Unit,
    /// The table, and the row unless it is in the header. Without a table it is in a flag.
    place: Option<(&'a Table, Option<usize>)>,
}

impl Mention<'_> {
    fn is_in_header(&self) -> bool {
        matches!(self.place, Some((_, None)))
    }

    fn subject(&self) -> Message {
        let header = self.place.and_then(|(table, _)| table.stored(self.column)).map(|stored| quoted(&stored.header));
        header.map_or_else(|| self.column.flag().into(), Message::from)
    }

    fn fault(&self, message: Message) -> Fault {
        match self.place {
            Some((table, Some(row))) => table.fault(row, self.column, message),
            Some((table, None)) => {
                table.origin.fault(None, table.stored(self.column).map(|stored| &*stored.header), message)
            }
            None => Fault::in_setting(self.column.flag(), message),
        }
    }
}

impl Inputs {
    fn mentions(&self) -> Vec<Mention<'_>> {
        let mut all: Vec<Mention<'_>> = Vec::new();
        for (table, stored) in
            self.all_tables().flat_map(|table| table.columns.iter().map(move |stored| (table, stored)))
        {
            let Some(slots) = stored.data.slots().filter(|slots| !stored.unit.is_none() || !slots.units().is_empty())
            else {
                continue;
            };
            let start = all.len();
            for row in 0..table.len {
                let own = slots.units().get(row).copied().unwrap_or_default();
                let (column, unit) = (stored.column, own.over(stored.unit));
                let is_known = unit.is_none() || all[start..].iter().any(|mention| mention.unit == unit);
                if is_known && row >= slots.units().len() {
                    break;
                }
                if !is_known && slots.get(row).number().is_some_and(|number| !number.is_zero()) {
                    all.push(Mention { column, unit, place: Some((table, (!own.is_none()).then_some(row))) });
                }
            }
        }
        let flagged = self.flags.iter().filter(|flag| !flag.unit.is_none());
        all.extend(flagged.map(|flag| Mention { column: flag.column, unit: flag.unit, place: None }));
        all.retain(|mention| !mention.column.takes_percent || share_factor(mention.unit).is_none());
        all
    }

    /// The units that a column names: its header's, or else those of its cells or its flag.
    pub fn units_of(&self, column: &Column) -> Vec<Unit> {
        let headed = self.all_tables().filter_map(|table| table.stored(column)).map(|stored| stored.unit);
        let former = self.all_tables().filter_map(|table| table.stored(column)).map(|stored| &stored.former_units);
        match (
            headed.into_iter().find(|unit| unit.of.is_some() || unit.power != 0),
            former.into_iter().find(|units| !units.is_empty()),
        ) {
            (Some(unit), _) => vec![unit],
            (_, Some(former)) => former.clone(),
            _ => {
                self.mentions().iter().filter(|mention| mention.column == column).map(|mention| mention.unit).collect()
            }
        }
    }

    /// Settles the run's units. A planner calls this before it reads a number that measures anything.
    pub fn convert(&self, basis: &Basis<'_>, remarks: &mut Remarks) -> Result<(), Error> {
        self.convert_lengths_to(None, basis, remarks)
    }

    /// The same, where something other than a column may tell the unit of length.
    pub fn convert_lengths_to(
        &self,
        length: Option<UnitName>,
        basis: &Basis<'_>,
        remarks: &mut Remarks,
    ) -> Result<(), Error> {
        let (mentions, mut settler) =
            (self.mentions(), Settler { basis, bases: [Unit::default(); 4], flow: None, adopted: Vec::new() });
        settler.bases[Dimension::Time as usize].of = basis.time;
        settler.bases[Dimension::Length as usize].of = length;
        for (anchor, dimension) in basis.anchors.iter().filter_map(|&anchor| Some((anchor, anchor.measure.of?))) {
            let base = self.units_of(anchor).first().copied().unwrap_or_default();
            settler.bases[dimension as usize] =
                Unit { of: base.of.filter(|name| name.family() != Family::Any), ..base };
        }
        settler.bases[Dimension::Money as usize].power = self.settle_money_power()?;

        let convert = |mention: &Mention<'_>| match settler.factor(mention) {
            Ok(factor) => {
                let rate = mention.unit.currency.and_then(|currency| self.tables.rates.of(currency));
                let factor = rate.map_or(factor.clone(), |rate| factor * rate);
                Ok(Conversion {
                    column: mention.column,
                    unit: mention.unit,
                    factor,
                    is_in_packs: settler.is_in_packs(mention),
                })
            }
            Err(message) if message.ends_with(&basis.telling_time) => {
                Err(mention.fault(message).asking((basis.time_answers)()))
            }
            Err(message) => Err(mention.fault(message)),
        };
        let conversions = Error::gather(mentions.iter().map(convert))?;
        for (mention, Conversion { factor, .. }) in mentions
            .iter()
            .zip(&conversions)
            .filter(|(_, each)| each.factor != 1.into() && each.column.measure.of != Some(Dimension::Share))
        {
            let some = mention
                .unit
                .of
                .filter(|_| !mention.is_in_header())
                .map(|name| name.plural().to_owned())
                .or(mention.unit.currency.map(|currency| currency.to_string()))
                .map(|name| format!(", where it is in {name}"));
            let (verb, by) = match Number::from(1)
                .checked_div(factor)
                .filter(|inverse| inverse.round(3) == *inverse && *factor < 1.into())
            {
                Some(inverse) => ("divided", inverse),
                None => ("multiplied", factor.clone()),
            };
            remarks.assume(says![
                "Converted ",
                mention.subject(),
                settler.target(mention.column),
                some,
                ": {verb} by ",
                amount(&by),
                "."
            ]);
        }
        let mut packed: Vec<_> = mentions.iter().filter(|mention| settler.is_in_packs(mention)).collect();
        packed.dedup_by_key(|mention| mention.column.name);
        remarks.assumed.extend(
            packed
                .iter()
                .map(|mention| says!["Converted ", mention.subject(), " from packs to units, by the multiple."]),
        );
        remarks.assumed.append(&mut settler.adopted);
        for (base, what) in settler.bases.iter().zip(KINDS).filter(|(base, _)| base.power != 0) {
            remarks.assume(format!(
                "{what} count in units of {}, in the results too.",
                amount(&Number::scientific(1, base.power.into()))
            ));
        }
        _ = self.conversions.set(conversions);
        _ = self.money_power.set(settler.bases[Dimension::Money as usize].power);
        Ok(())
    }
}

impl Inputs {
    /// Money that is all in thousands stays so, unless a flag is in plain money. One that could be either is asked about.
    fn settle_money_power(&self) -> Result<i8, Error> {
        let is_money = |column: &Column| column.measure.of == Some(Dimension::Money);
        let stored = self.all_tables().flat_map(|table| table.columns.iter().map(move |stored| (table, stored)));
        let mut money = stored.filter(|(_, stored)| is_money(stored.column));
        let Some((table, first)) = money.next().filter(|(_, first)| first.unit.power != 0) else { return Ok(0) };
        let flags = || self.flags.iter().filter(|flag| is_money(flag.column));
        let power = first.unit.power;
        if money.any(|(_, stored)| stored.unit.power != power) || flags().any(|flag| flag.currency.is_some()) {
            return Ok(0);
        }
        let scale = Unit { power, ..Unit::default() };
        let doubt = |flag: &super::flags::Flag| {
            let number =
                flag.slot.number().filter(|number| !number.is_zero() && !first.is_mapped && flag.unit.is_none())?;
            // A float shows every digit that a flag can have.
            let scaled = Setting::Value(
                flag.column.name,
                (&number * Number::scientific(1, (-power).into())).to_f64().to_string(),
            );
            let number = number.to_f64();
            let alike = Answer::taking(format!("it is {number} {scale}"), first.column.name, &first.header)
                .in_table(table.origin.table);
            let plain = Answer { meaning: format!("it is just {number}"), ..alike.clone() }.and(scaled);
            Some(
                flag.fault(format!("{} counts in {scale}, and this may or may not", quoted(&first.header)))
                    .asking([plain, alike]),
            )
        };
        Error::refuse(flags().filter_map(doubt)).map(|()| power)
    }
}

struct Settler<'a> {
    basis: &'a Basis<'a>,
    /// By dimension.
    bases: [Unit; 4],
    /// What amounts are per, where time has no length.
    flow: Option<UnitName>,
    /// Says which units were taken from headers for all plain numbers.
    adopted: Vec<Message>,
}

impl Settler<'_> {
    fn factor(&mut self, mention: &Mention<'_>) -> Result<Number, Message> {
        let (Mention { column, unit, .. }, name) = (mention, mention.column.name);
        let (Some(dimension), per) = (column.measure.of, column.measure.per) else { return Ok(1.into()) };
        if dimension == Dimension::Share {
            return self.yearly_share(mention);
        }
        if unit.of.is_some_and(|name| name.family() == Family::Percent) {
            let or_share = column.as_share().map(|share| says![", or give it as ", share.name]);
            return Err(says!["this is a percentage, but {name} is an amount; write the amount itself", or_share]);
        }
        let scale = |settler: &Self, dimension: Dimension| {
            Number::scientific(1, settler.bases[dimension as usize].power.into())
        };
        // A sum of money with "kg" is per kg.
        let (of, also_per) = if dimension == Dimension::Money { (None, unit.of) } else { (unit.of, None) };
        let mut factor = Number::from(1);
        if of.is_some() || unit.power != 0 {
            factor = Number::scientific(1, i32::from(unit.power - self.bases[dimension as usize].power));
            factor = factor * of.map_or(Ok(1.into()), |of| self.size(mention, dimension, of, false))?;
        }
        let (mut divisor, mut is_per_goods) = (Number::from(i64::from(unit.per_count.max(1))), false);
        for under in unit.per.into_iter().flatten().chain(also_per) {
            let goods_are_time =
                self.bases[Dimension::Goods as usize].of.is_some_and(|name| name.family() == Family::Time);
            match under.family() {
                Family::Time if per.contains(&Dimension::Time) => {
                    divisor = divisor * self.size(mention, Dimension::Time, under, true)?
                }
                Family::Length if per.contains(&Dimension::Length) => {
                    divisor = divisor * self.size(mention, Dimension::Length, under, true)?
                }
                Family::Time if !(goods_are_time && per.contains(&Dimension::Goods)) => {
                    self.check_flow(mention, under)?
                }
                _ if per.contains(&Dimension::Goods) => {
                    divisor = divisor * self.size(mention, Dimension::Goods, under, true)?;
                    is_per_goods = true;
                }
                // Such as kg per pack, or a price of time per unit of it.
                family if dimension == Dimension::Goods || family == Family::Any && !per.is_empty() => {}
                _ => return Err(says!["this is per ", under.singular(), ", but {name} is not; give it as a whole"]),
            }
        }
        if unit.per_count > 1 && per.is_empty() {
            return Err(says![format!("this is per {}, but {name} is not; give it as a whole", unit.per_count)]);
        }
        if is_per_goods || unit.per_count > 1 && per.contains(&Dimension::Goods) && unit.per[0].is_none() {
            divisor = divisor.checked_div(&scale(self, Dimension::Goods)).expect("a scale is above 0");
        }
        let times = per.iter().filter(|&&each| each == Dimension::Goods).count().max(1);
        Ok((0..times).fold(factor, |factor, _| factor.checked_div(&divisor).expect("a size is above 0")))
    }

    fn is_in_packs(&self, Mention { column, unit, .. }: &Mention<'_>) -> bool {
        let is_pack = |name: Option<UnitName>| name.is_some_and(|name| name.family() == Family::Package);
        self.basis.packed.contains(column)
            && !is_pack(self.bases[Dimension::Goods as usize].of)
            && (is_pack(unit.of)
                || column.measure.of == Some(Dimension::Money) && unit.per_count == 0 && is_pack(unit.per[0]))
    }

    fn is_timeless(&self) -> bool {
        (self.basis.size)(UnitName::DAY, UnitName::DAY, true).is_none()
    }

    /// What makes a share a fraction, and one that names a time a yearly one.
    fn yearly_share(&self, Mention { column, unit, .. }: &Mention<'_>) -> Result<Number, Message> {
        let names = unit.of.into_iter().chain(unit.per.into_iter().flatten());
        let mut factor = Number::scientific(1, unit.power.into());
        for name in names.filter(|name| name.family() != Family::Any) {
            let size = if name == UnitName::PERCENT {
                Some(100.into())
            } else {
                (self.basis.size)(name, UnitName::YEAR, true)
            };
            let unfit = || says!["this is in ", name.plural(), ", but ", column.name, " is a share; write it like 25%"];
            factor = size.and_then(|size| factor.checked_div(&size)).ok_or_else(unfit)?;
        }
        Ok(factor)
    }

    /// How many of the dimension's units one `name` is.
    fn size(
        &mut self,
        mention: &Mention<'_>,
        dimension: Dimension,
        name: UnitName,
        is_rate: bool,
    ) -> Result<Number, Message> {
        let (own, anchor) = (
            format!(
                "this {} {}",
                if is_rate { "is per" } else { "is in" },
                if is_rate { name.singular() } else { name.plural() }
            ),
            self.basis.anchors.iter().find(|anchor| anchor.measure.of == Some(dimension)),
        );
        match self.bases[dimension as usize].of {
            _ if name.family() == Family::Any || name.family() == Family::Package && self.is_in_packs(mention) => {
                Ok(1.into())
            }
            Some(base) if base == name => Ok(1.into()),
            Some(base) if dimension != Dimension::Time || self.basis.time.is_some() || self.is_timeless() => {
                let of_time = || {
                    (dimension == Dimension::Time && name.family() == Family::Time)
                        .then(|| (self.basis.size)(name, base, is_rate))
                        .flatten()
                };
                name.size_in(base)
                    .or_else(of_time)
                    .ok_or_else(|| says!["{own}, but other amounts are in ", base.plural(), "; give them in one unit"])
            }
            // Plain numbers count pieces, unless anything says otherwise.
            None if dimension == Dimension::Goods && name.family() == Family::Pieces => {
                Ok(name.size_in(UnitName::ANY).expect("anything can be counted"))
            }
            None if mention.is_in_header() && (self.basis.may_adopt)(dimension, name) => {
                self.bases[dimension as usize].of = Some(name);
                let what = KINDS[dimension as usize];
                self.adopted.push(says![
                    "{what} are taken to be in ",
                    name.plural(),
                    ", as in ",
                    mention.subject(),
                    "."
                ]);
                Ok(1.into())
            }
            _ => Err(match anchor {
                Some(anchor) => says![
                    "{own}, but nothing says what ",
                    anchor.name,
                    " is in; give both in one unit, and name it in both headers"
                ],
                None => says!["{own}, but nothing says what other times are in; ", self.basis.telling_time.clone()],
            }),
        }
    }

    fn check_flow(&mut self, mention: &Mention<'_>, under: UnitName) -> Result<(), Message> {
        let (name, per) = (mention.column.name, under.singular());
        match (self.basis.flow)(mention.column) {
            None => Err(says!["this is per {per}, but {name} is not; give it as a whole"]),
            Some(false) => Ok(()),
            Some(true) => match if self.is_timeless() { self.flow } else { self.bases[Dimension::Time as usize].of } {
                Some(base) if base != under => Err(says![
                    "this is per {per}, but other amounts are per ",
                    base.singular(),
                    "; give it per ",
                    base.singular()
                ]),
                // Where nothing has a length of time, it is enough that all agree.
                _ if self.is_timeless() => {
                    self.flow = Some(under);
                    Ok(())
                }
                _ => self.size(mention, Dimension::Time, under, true).map(drop),
            },
        }
    }

    /// " to weeks" or " to a cost per km".
    fn target(&self, column: &Column) -> String {
        if self.bases.iter().any(|base| base.power != 0) {
            return String::new();
        }
        let base = |dimension: &Dimension| self.bases[*dimension as usize].of;
        let per = column.measure.per.iter().map(|dimension| base(dimension).map_or("unit", UnitName::singular));
        match column.measure.of {
            Some(Dimension::Money) if per.len() > 0 => format!(" to a cost per {}", list(per)),
            dimension => {
                dimension.as_ref().and_then(base).map(|name| format!(" to {}", name.plural())).unwrap_or_default()
            }
        }
    }
}
