//! Tells the ID of a row from its name, where a table has both and its planner shows both.

use super::claims::Claim;
use super::header::Header;
use super::matching::{Match, Naming, is_identifier};
use super::schema::Schema;
use crate::schema::title::key;

/// Names as short as A or B12 are IDs, whatever their header.
const LONGEST_LETTERS: usize = 3;

impl Header {
    /// Leaves the ID as the row's key and makes the name its label, unless the name is what rows go by.
    pub(super) fn part_id_from_name(&self, claims: &mut [Claim], schema: &Schema) {
        let Some(label) = schema.first.label.filter(|label| schema.columns.contains(label)) else { return };
        let keys: Vec<_> = claims.iter().copied().filter(|claim| claim.column == schema.first).collect();
        if keys.len() < 2 || claims.iter().any(|claim| claim.column == label) {
            return;
        }
        let is_id = |claim: &&Claim| {
            let is_letters = self.cells_at(claim.place).iter().all(|cell| cell.len() <= LONGEST_LETTERS);
            claim.how == Match::Cells
                || is_identifier(&self.titles[claim.place])
                || is_letters && self.is_listed(claim.place, claims)
        };
        let listed = |claim: &&Claim| (claim.how != Match::Mapped, !self.is_listed(claim.place, claims), claim.how);
        let id = keys.iter().filter(is_id).min_by_key(listed);
        let Some((id, name)) = id.zip(keys.iter().filter(|claim| !is_id(claim)).min_by_key(listed)) else { return };
        let id_title = key(&self.titles[id.place]);
        let goes_by_id = match [id, name].map(|claim| self.is_listed(claim.place, claims)) {
            _ if name.how == Match::Mapped || id.how == Match::Mapped => name.how != Match::Mapped,
            [by_id, by_name] if by_id != by_name => by_id,
            _ if name.how == Match::Name => false,
            _ => {
                id_title.trim_start_matches(schema.first.name) == "id"
                    || matches!(name.how, Match::Phrase(_, Naming::ByName | Naming::ByDescription))
            }
        };
        for claim in claims.iter_mut().filter(|claim| claim.column == schema.first) {
            if claim.place == if goes_by_id { id.place } else { name.place } {
                claim.how = claim.how.min(Match::Phrase(0, Naming::Bare));
            } else if claim.place == name.place {
                claim.column = label;
            } else if claim.how != Match::Mapped {
                claim.how = Match::Cells;
            }
        }
    }
}
