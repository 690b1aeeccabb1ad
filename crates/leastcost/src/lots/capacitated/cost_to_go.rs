//! Pruning by bounds: the curves of a pass in one direction bound the cost to go for a pass in the other.
//!
//! A pass from the last period back is the same as one forward over *mirrored* periods, in which levels count down
//! from the top, and holding and owing change places.

use super::curve::Piece;
use crate::kernel::memory::fallibly;
use crate::limits::Stopped;
use crate::lots::horizon::Stage;
use crate::number::Int;

/// The curves before each of some periods.
pub(super) struct Curves<T> {
    pub(super) pieces: Vec<Piece<T>>,
    starts: Vec<usize>,
    /// The most pieces that it has had when it was cleared. Their memory stays in use.
    most: usize,
}

impl<T: Int> Curves<T> {
    pub(super) fn with_capacity(curves: usize, pieces: usize) -> Self {
        Self { pieces: Vec::with_capacity(pieces), starts: Vec::with_capacity(curves), most: 0 }
    }

    /// The pieces that it holds memory for.
    pub(super) fn held(&self) -> usize {
        self.most.max(self.pieces.len())
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[Piece<T>] {
        &self.pieces[self.starts[index]..self.starts.get(index + 1).copied().unwrap_or(self.pieces.len())]
    }

    #[inline]
    pub(super) fn push(&mut self, curve: &[Piece<T>]) -> Result<(), Stopped> {
        fallibly(|| self.pieces.try_reserve(curve.len()))?;
        self.starts.push(self.pieces.len());
        self.pieces.extend_from_slice(curve);
        Ok(())
    }

    pub(super) fn clear(&mut self) {
        self.most = self.held();
        self.starts.clear();
        self.pieces.clear();
    }
}

/// A beam keeps this many pieces, and only one within each `spacing` of levels, so that its plans differ.
pub(super) struct Beam<T> {
    pub(super) pieces: usize,
    pub(super) spacing: T,
}

/// What a pass knows from one in the other direction.
pub(super) struct CostToGo<'a, T> {
    pub(super) curves: &'a Curves<T>,
    pub(super) top: &'a T,
    /// The cost of a known plan.
    pub(super) cutoff: T,
}

impl<T: Int> CostToGo<'_, T> {
    /// Drops the ends of pieces, or whole ones, that only plans above the cutoff go through.
    ///
    /// `curve` has the costs up to the period's order, and the cost to go those from its stock on.
    pub(super) fn prune(&self, period: usize, curve: &mut Vec<Piece<T>>) {
        let mut rest = self.curves.get(self.curves.len() - 1 - period);
        curve.retain_mut(|piece| {
            let mut kept: Option<(T, T)> = None;
            while let [earlier @ .., other] = rest {
                let from = self.top.minus(&other.to).max(piece.from.clone());
                let end = self.top.minus(&other.from);
                let to = end.clone().min(piece.to.clone());
                let is_cheap = |level: &T| piece.at(level) + other.at(&self.top.minus(level)) <= self.cutoff;
                if from <= to && is_cheap(if piece.slope < other.slope { &to } else { &from }) {
                    kept = Some((kept.map_or(from, |(first, _)| first), to));
                }
                if end > piece.to {
                    break;
                }
                rest = earlier;
            }
            kept.map(|range| (piece.from, piece.to) = range).is_some()
        });
    }

    /// Keeps the pieces through which the cheapest plans seem to go.
    pub(super) fn narrow(&self, period: usize, curve: &mut Vec<Piece<T>>, Beam { pieces, spacing }: &Beam<T>) {
        if curve.len() <= *pieces {
            return;
        }
        let rest = self.curves.get(self.curves.len() - 1 - period);
        let promise = |piece: &Piece<T>| {
            let (low, high) = (self.top.minus(&piece.to), self.top.minus(&piece.from));
            let others = rest[rest.partition_point(|other| other.to < low)..].iter();
            let costs = others.take_while(|other| other.from <= high).map(|other| {
                let level = other.best_end(&piece.slope).clamp(&low, &high);
                other.at(level) + piece.at(&self.top.minus(level))
            });
            costs.min().unwrap_or_else(|| self.cutoff.clone())
        };
        let mut order: Vec<(T, usize)> = curve.iter().map(promise).zip(0..).collect();
        order.dedup_by(|next, kept| {
            let is_near = curve[next.1].from.div_floor(spacing) == curve[kept.1].from.div_floor(spacing);
            if is_near && next < kept {
                std::mem::swap(next, kept);
            }
            is_near
        });
        if order.len() > *pieces {
            order.select_nth_unstable(*pieces);
            order.truncate(*pieces);
            order.sort_unstable_by_key(|&(_, at)| at);
        }
        order.iter().enumerate().for_each(|(place, &(_, at))| curve.swap(place, at));
        curve.truncate(order.len());
    }
}

/// The periods from the last back. Each has the order of one period, and then the stock of the one before.
///
/// So there is one more: the first has only the stock of the last period.
pub(super) fn mirrored<T: Int>(stages: &[Stage<T>], pack: &T, top: &T) -> Vec<Stage<T>> {
    let blank = Stage::default();
    let orders = [&blank].into_iter().chain(stages.iter().rev());
    let mirror = |(order, stock): (&Stage<T>, &Stage<T>)| Stage {
        need: top.times(pack) - &stock.need,
        covered: top.minus(&stock.covered) + T::ONE,
        low: top.minus(&stock.high),
        high: top.minus(&stock.low),
        holding_cost: stock.backlog_cost.clone(),
        backlog_cost: stock.holding_cost.clone(),
        ..order.clone()
    };
    orders.zip(stages.iter().rev().chain([&blank])).map(mirror).collect()
}
