//! The parts of a facility location model that a line and a map share.

use crate::model::{Limit, Model, Name, Sense, Sum, Variable, minus, plus};
use crate::{Error, Number};

const LEGEND: &str = "\
    open(J) is 1 if site J has a depot, and haul(I,J) is the share of the goods of site I that goes there.\n\
    Where a site's hauls are free and meet no capacity, it has none, and is only covered by some depot.";

/// The choice of a depot at each site that can have one.
pub(super) struct Depots(Vec<Option<Variable>>);

impl Depots {
    /// Each site comes with its build cost and whether it is required.
    pub(super) fn choose<'a>(
        model: &mut Model,
        sites: impl Iterator<Item = (Option<&'a Number>, bool)>,
        max_depots: Option<usize>,
    ) -> Result<Self, Error> {
        model.comment(LEGEND);
        let mut depots = Vec::new();
        for (site, (cost, is_required)) in sites.enumerate() {
            let cost = cost.or(is_required.then_some(&Number::ZERO));
            depots.push(cost.map(|cost| model.choice(Name::of("open", site), cost)));
            if is_required {
                model.rule(Name::of("required", site), depots[site].map(plus), Sense::Exactly, &1.into())?;
            }
        }
        let all = depots.iter().flatten().copied().map(plus);
        if let Some(most) = max_depots.filter(|&most| most < all.clone().count()) {
            model.limit(
                Limit::new("max_depots", None, most),
                Name::alone("depots"),
                all,
                Sense::AtMost,
                &most.into(),
            )?;
        }
        Ok(Self(depots))
    }

    /// The sites that can be open.
    pub(super) fn candidates(&self) -> Vec<usize> {
        (0..self.0.len()).filter(|&site| self.0[site].is_some()).collect()
    }

    pub(super) fn open(&self, candidate: usize) -> Variable {
        self.0[candidate].expect("it is a candidate")
    }

    /// Has all of a site's goods go to these depots at these costs, or be `left`. Gives the share of each haul, or none
    /// if they are free and `may_cover`: then the covering rule says the same with far fewer variables.
    pub(super) fn serve(
        &self,
        model: &mut Model,
        site: usize,
        hauls: &[(usize, Number)],
        left: Option<Variable>,
        may_cover: bool,
    ) -> Result<Vec<Variable>, Error> {
        if may_cover && hauls.iter().all(|(_, cost)| cost.is_zero()) {
            let near = hauls.iter().map(|&(depot, _)| self.open(depot));
            model.rule(Name::of("covered", site), near.chain(left).map(plus), Sense::AtLeast, &1.into())?;
            return Ok(Vec::new());
        }
        let mut shares = Vec::new();
        for (depot, cost) in hauls {
            let share = model.variable(Name::pair("haul", site, *depot), cost, None);
            let terms = [plus(share), minus(self.open(*depot))];
            model.rule(Name::pair("built", site, *depot), terms, Sense::AtMost, &Number::ZERO)?;
            shares.push(share);
        }
        model.rule(
            Name::of("served", site),
            shares.iter().copied().chain(left).map(plus),
            Sense::Exactly,
            &1.into(),
        )?;
        Ok(shares)
    }

    /// Whether each site is open, as 1 or 0.
    pub(super) fn decisions(self) -> Vec<Sum> {
        self.0.into_iter().map(|open| open.into_iter().map(plus).collect()).collect()
    }
}
