//! The table of distances or of roads, whose names are matched to those of a group's places.

use foldhash::{HashMap, HashSet};
use leastcost::Number;
use leastcost::depots::map::{Distances, Leg};
use leastcost_table::diagnostics::words::{agree, amount, count, list, quoted};
use leastcost_table::diagnostics::{Answer, Error, Remarks};
use leastcost_table::store::{Table, Unread};

use super::super::columns::{CANDIDATES, DISTANCE, DISTANCES, FROM, ONE_WAY, ROADS, SITE, TO};
use super::super::reading::Form;
use super::places::Places;
use crate::inputs::Inputs;
use crate::planner::Context;

pub(super) struct Ways<'a> {
    pub(super) table: &'a Table,
    are_roads: bool,
    names: HashMap<&'a str, usize>,
    ways: Vec<Way>,
}

struct Way {
    /// The indices of the names.
    ends: [usize; 2],
    distance: Number,
    row: usize,
}

fn names_in(table: &Table) -> Vec<String> {
    let typed = |row| table.texts(&SITE).map(|names| names.get(row)).filter(|name| !name.is_empty());
    (0..table.len).map(|row| typed(row).map_or_else(|| table.origin.ordinal(row).to_string(), str::to_owned)).collect()
}

impl<'a> Ways<'a> {
    /// `None` if distances come from positions or coordinates.
    pub(super) fn read(inputs: &'a Inputs, form: Form) -> Result<Option<Self>, Error> {
        let Some(table) = inputs.further(&DISTANCES).or(inputs.further(&ROADS)) else { return Ok(None) };
        let (are_roads, mut names, mut ways) = (form == Form::Roads, HashMap::default(), Vec::new());
        let mut index = |name: &'a str| {
            let next = names.len();
            *names.entry(name).or_insert(next)
        };
        [&FROM, &TO].into_iter().try_for_each(|column| table.refuse_blanks(column))?;
        let from = table.texts(&FROM).expect("it is required");
        let across: Vec<_> = table.spread.iter().filter_map(|to| Some((index(&to.header), to.data.slots()?))).collect();
        let mut error = Error::default();
        for row in 0..table.len {
            let from = index(from.get(row));
            let mut add = |to, distance: Option<Number>| {
                ways.extend(distance.map(|distance| Way { ends: [from, to], distance, row }))
            };
            across.iter().for_each(|&(to, cells)| add(to, cells.get(row).number()));
            if let Some(to) = table.texts(&TO) {
                let distance = inputs.entry(table, &DISTANCE, row).number();
                if are_roads && distance.is_none() {
                    error.add(table.fault(row, &DISTANCE, "the road has no length; give one, or delete the row"));
                }
                add(index(to.get(row)), distance);
            }
        }
        error.into_result().map(|()| Some(Self { table, are_roads, names, ways }))
    }

    /// Asks about places that are never named, and refuses a table that names none.
    pub(super) fn check(&self, context: &Context<'_>, remarks: &mut Remarks) -> Result<(), Error> {
        let (inputs, table) = (context.inputs, self.table);
        let all: Vec<_> = [inputs.table()].into_iter().chain(inputs.further(&CANDIDATES)).flat_map(names_in).collect();
        let lost: Vec<_> = all.iter().filter(|name| !self.names.contains_key(name.as_str())).collect();
        let (places, named) =
            (HashSet::from_iter(all.iter().map(String::as_str)), list(lost.iter().map(|name| quoted(name))));
        let strangers: Vec<_> =
            table.spread.iter().map(|to| &to.header).filter(|header| !places.contains(header.as_str())).collect();
        let is_batch = inputs.table().origin.numbers.is_some();
        if !is_batch && !table.spread.is_empty() && strangers.len() == table.spread.len() && strangers.len() < 3 {
            let message = "there is no column called to, and no header names a place, as in a matrix";
            let answers = strangers
                .iter()
                .map(|header| Answer::taking(format!("{} is where goods go", quoted(header)), TO.name, header));
            return Err(table.origin.warning(message).asking(answers).in_table(table.origin.table).into());
        }
        for (own, noun) in [(Some(inputs.table()), "sites"), (inputs.further(&CANDIDATES), "candidates")] {
            let Some((own, names)) = own.filter(|_| !is_batch).map(|own| (own, names_in(own))) else { continue };
            if !names.iter().any(|name| self.names.contains_key(name.as_str())) {
                let named = list(names.iter().map(|name| quoted(name)));
                let message = format!("it names none of the {noun}, which are {named}; spell them alike");
                return Err(table.origin.warning(message).asking(self.other_names(own)).into());
            }
        }
        // A matrix may have more places than are planned, but then it has a column for each that is.
        let depots = names_in(inputs.further(&CANDIDATES).unwrap_or(inputs.table()));
        let is_across = |name: &String| table.spread.iter().any(|to| to.header == *name);
        let is_whole = || depots.iter().all(is_across) || names_in(inputs.table()).iter().all(is_across);
        if !strangers.is_empty() && !context.hints.ignore_rest && !is_batch && !is_whole() {
            let doubt = |header: &&String| {
                let fault = table.origin.fault(None, Some(header), "it names no place, and some place has no column");
                fault.asking([Answer::ignoring(header)]).in_table(table.origin.table).unread()
            };
            remarks.doubts.extend(strangers.iter().map(doubt));
        }
        if !lost.is_empty() {
            let (counted, are) = (count(lost.len(), "site"), agree(lost.len(), "is", "are"));
            let fault = table.origin.warning(format!("{counted} {are} never named here: {named}"));
            let has_strangers = self.names.keys().any(|name| !places.contains(name)) && !self.are_roads;
            if has_strangers && context.hints.names.is_none() && !is_batch {
                let others = inputs
                    .further(&CANDIDATES)
                    .into_iter()
                    .chain([inputs.table()])
                    .flat_map(|table| self.other_names(table));
                remarks.doubts.push(fault.asking(others.chain([Answer::word(
                    "nothing is hauled there",
                    "names",
                    "exact",
                )])));
            } else {
                remarks.warnings.push(fault);
            }
        }
        Ok(())
    }

    /// Taking for the places' names another column of their table, whose cells are named here.
    fn other_names(&self, table: &Table) -> Vec<Answer> {
        let is_named = |unread: &&Unread| {
            !unread.sample.is_empty() && unread.sample.iter().all(|cell| self.names.contains_key(cell.as_str()))
        };
        let take = |unread: &Unread| {
            Answer::taking(format!("they go by {}", quoted(&unread.header)), SITE.name, &unread.header)
        };
        table.unread.iter().filter(is_named).map(|unread| take(unread).in_table(table.origin.table)).collect()
    }

    /// Whether the depots are on the side of `from`: it names all candidates and not all sites, and the other does not.
    fn has_depots_first(&self, indices: &[usize], places: &Places) -> bool {
        let (sites, candidates) = indices.split_at(places.group.len());
        let is_theirs = |side: usize| {
            let named: HashSet<_> = self.ways.iter().map(|way| way.ends[side]).collect();
            candidates.iter().all(|index| named.contains(index)) && !sites.iter().all(|index| named.contains(index))
        };
        places.has_table() && is_theirs(0) && !is_theirs(1)
    }

    pub(super) fn distances(&self, places: &Places) -> Result<Distances, Error> {
        let mut unnamed = HashMap::default();
        let index = |place| {
            let (name, next) = (places.name_value(place).text().into_owned(), self.names.len() + unnamed.len());
            self.names.get(&*name).copied().unwrap_or_else(|| *unnamed.entry(name).or_insert(next))
        };
        let indices: Vec<_> = (0..places.len()).map(index).collect();
        if self.are_roads {
            let is_one_way = |row| self.table.slots(&ONE_WAY).is_some_and(|slots| slots.get(row).is_yes());
            let legs = self.ways.iter().flat_map(|Way { ends: [from, to], distance, row }| {
                [Leg::new(*from, *to, distance), Leg::new(*to, *from, distance)]
                    .into_iter()
                    .take(2 - usize::from(is_one_way(*row)))
            });
            return Ok(Distances::roads(indices, legs.collect()));
        }
        // By name: the site with it, and the place that can be built on.
        let mut owners = vec![[None; 2]; self.names.len() + unnamed.len()];
        for (place, &index) in indices.iter().enumerate() {
            owners[index][0] = owners[index][0].or((place < places.group.len()).then_some(place));
            owners[index][1] = owners[index][1].or(places.is_candidate(place).then_some(place));
        }
        let may_turn = !places.has_table() || owners.iter().all(|owners| owners.contains(&None));
        // By site: its depots, each with the way as it is listed, and after those the ways that are turned round.
        let mut listed = vec![Vec::new(); places.group.len()];
        let sides = if self.has_depots_first(&indices, places) { [[1, 0], [0, 1]] } else { [[0, 1], [1, 0]] };
        for [from, to] in sides.into_iter().take(1 + usize::from(may_turn)) {
            for way in &self.ways {
                if let Some((site, depot)) = owners[way.ends[from]][0].zip(owners[way.ends[to]][1]) {
                    listed[site].push((depot, way));
                }
            }
        }
        let (mut legs, mut firsts) = (Vec::new(), vec![None::<(usize, &Way)>; places.len()]);
        for (site, own) in listed.into_iter().enumerate() {
            for (depot, way) in own {
                match firsts[depot].filter(|first| first.0 == site) {
                    Some((_, first)) if first.ends == way.ends && first.distance != way.distance => {
                        let (other, row) = (amount(&first.distance), self.table.origin.row_number(first.row));
                        let message =
                            format!("the same pair is {other} apart on row {row}; keep one distance for each");
                        return Err(self.table.fault(way.row, &DISTANCE, message).into());
                    }
                    Some(_) => {}
                    None => {
                        firsts[depot] = Some((site, way));
                        legs.push(Leg::new(site, depot, &way.distance));
                    }
                }
            }
            let namesake = owners[indices[site]][1].filter(|&depot| firsts[depot].is_none_or(|first| first.0 != site));
            legs.extend(namesake.map(|depot| Leg::new(site, depot, 0)));
        }
        Ok(Distances::table(legs))
    }
}
