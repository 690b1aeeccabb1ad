//! Accounts for the columns that are not read: each is set aside by the user or harmless, or else it is asked about.

use super::Reader;
use super::audit::{Auditor, Finding};
use super::header::{Entry, Header, KEPT, Source};
use super::meanings::MOST_COMPARED;
use super::meanings::{self, Concern};
use super::sample::Sample;
use crate::diagnostics::words::{list, quoted};
use crate::format::grid::Grid;
use crate::says;
use crate::store::Unread;

/// Returns the columns that are not read, unless the user named them. `left_out` has the records of totals.
///
/// A column is cleared by its first rows only if those are all. Otherwise the rest are looked at too, unless it is one
/// of the `blank` places, which are known to have no value.
pub(super) fn account(
    grid: &dyn Grid,
    header: &Header,
    left_out: &[usize],
    is_blank: impl Fn(usize) -> bool,
    reader: &mut Reader<'_>,
) -> Vec<Unread> {
    let open: Vec<_> =
        header.open_places().filter(|&place| !is_blank(place) || header.sources[place] != Source::Letters).collect();
    let is_settled =
        reader.options.hints.ignore_rest || reader.options.excerpt.is_some_and(|excerpt| excerpt.is_surveyed);
    let mut concerns: Vec<Option<Concern>> = open.iter().map(|_| None).collect();
    if !is_settled && !open.is_empty() {
        let mut unsure: Vec<_> = (0..open.len()).filter(|&at| !is_blank(open[at])).collect();
        for is_first in [true, false] {
            let read = header.bindings.iter().filter(|binding| binding.column != &KEPT).take(MOST_COMPARED);
            let read = read.flat_map(|binding| binding.places.clone());
            let places: Vec<_> = unsure.iter().map(|&at| open[at]).chain(read).collect();
            let sample = if is_first {
                Sample::first(header, &places, left_out)
            } else {
                Sample::all(grid, header, &places, left_out)
            };
            let auditor = Auditor::new(header, reader.schema, &sample);
            unsure.retain(|&at| {
                let finding = auditor.finding(open[at]);
                concerns[at] = if let Finding::Doubtful(concern) = finding { Some(concern) } else { None };
                finding == Finding::HarmlessSoFar
            });
            if unsure.is_empty() || header.is_whole {
                break;
            }
        }
    }
    for (&place, concern) in open.iter().zip(&concerns).filter_map(|(place, concern)| Some((place, concern.as_ref()?)))
    {
        let doubt = meanings::doubt(header, place, *concern, reader);
        reader.ask(doubt);
    }
    let harmless = (0..header.titles.len()).filter(|&place| header.ledger[place] == Entry::Harmless);
    let cleared = open.iter().zip(&concerns).filter(|(_, concern)| concern.is_none()).map(|(&place, _)| place);
    let mut cleared: Vec<_> = cleared.chain(harmless).filter(|&place| Some(place) != header.index).collect();
    cleared.sort_unstable();
    if !cleared.is_empty() && !reader.schema.is_plan() {
        let place = reader.schema.is_partial().then(|| says![" in ", reader.origin.term()]);
        let titles = list(cleared.iter().map(|&place| quoted(&header.titles[place])));
        reader.remarks.assume(says!["Not used", place, ": {titles}."]);
    }
    let unread = |(&place, concern): (&usize, &Option<Concern>)| Unread {
        header: header.titles[place].clone(),
        sample: header.cells_at(place).into_iter().map(str::to_owned).collect(),
        is_in_doubt: concern.is_some(),
        is_headed: header.sources[place] != Source::Letters,
    };
    open.iter().zip(&concerns).map(unread).collect()
}
