//! Cooper's (1964) alternation: serve each client from its nearest depot, and move each depot toward its clients'
//! median by a step of Weiszfeld's. Depots move freely, and in the end go to the nearest candidate.

use super::bounding::Search;
use super::scaled::Scaled;
use super::tiles::{Spot, TILE, apart, circle};
use crate::search::directed::below;

const STEPS: usize = 150;
/// The share of a move that is made again in the next, since depots tend to drift for long.
const MOMENTUM: f64 = 0.85;

/// Offers the plan that these open candidates lead to.
pub(super) fn improve(scaled: &Scaled<'_>, open: &[usize], search: &mut Search<'_>) {
    let spots = &scaled.spots;
    let goods = Vec::from_iter(scaled.goods.iter().map(below));
    let spot = |candidate: usize| &spots[scaled.candidates[candidate]];
    let circles: Vec<_> = scaled.clients.chunks(TILE).map(|tile| circle(tile, spots)).collect();
    let mut depots = Vec::from_iter(open.iter().map(|&own| *spot(own)));
    let mut moves = vec![[0.0; 3]; open.len()];
    for _ in (0..STEPS).take_while(|_| search.may_go_on()) {
        // By depot: the pull of its clients, and the sum of their goods over their distances.
        let mut pulls: Vec<(Spot, f64)> = vec![([0.0; 3], 0.0); open.len()];
        for ((tile, goods), (middle, radius)) in scaled.clients.chunks(TILE).zip(goods.chunks(TILE)).zip(&circles) {
            let distances: Vec<_> = depots.iter().map(|depot| apart(middle, depot)).collect();
            let farthest = distances.iter().copied().fold(f64::INFINITY, f64::min) + 2.0 * radius;
            let near: Vec<_> = (0..open.len()).filter(|&depot| distances[depot] <= farthest).collect();
            for (&site, goods) in tile.iter().zip(goods) {
                let distances = near.iter().map(|&depot| (apart(&spots[site], &depots[depot]).to_bits(), depot));
                let Some((distance, depot)) = distances.min() else { return };
                let weight = goods / f64::from_bits(distance).max(1.0);
                let (pull, sum) = &mut pulls[depot];
                (0..3).for_each(|axis| pull[axis] += weight * (spots[site][axis] - depots[depot][axis]));
                *sum += weight;
            }
        }
        for (depot, (pull, sum)) in
            pulls.iter().enumerate().filter(|(at, own)| own.1 > 0.0 && !scaled.is_required(open[*at]))
        {
            for axis in 0..3 {
                moves[depot][axis] = MOMENTUM * moves[depot][axis] + 2.0 * pull[axis] / sum;
                depots[depot][axis] += moves[depot][axis];
            }
        }
    }
    let settle = |(&old, at): (&usize, &Spot)| {
        let no_dearer = (0..scaled.candidates.len()).filter(|&new| scaled.builds[new] <= scaled.builds[old]);
        no_dearer.min_by_key(|&new| apart(spot(new), at).to_bits()).filter(|_| !scaled.is_required(old)).unwrap_or(old)
    };
    let mut moved: Vec<_> = open.iter().zip(&depots).map(settle).collect();
    moved.sort_unstable();
    moved.dedup();
    scaled.try_plan(&moved, search);
}
