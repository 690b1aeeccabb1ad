//! Which sources one plan takes more or less from than another.

use leastcost_table::diagnostics::words::{amount, list};

use crate::planner::Change;

pub(super) fn describe(changes: &[Change]) -> Vec<String> {
    let (less, more): (Vec<_>, Vec<_>) = changes.iter().partition(|change| change.after < change.before);
    if let ([from], [to]) = (&less[..], &more[..])
        && (from.difference() + to.difference()).is_zero()
    {
        return vec![format!("moves {} from {} to {}", amount(&to.difference()), from.shown, to.shown)];
    }
    let taken = |source: &&Change| {
        let difference = amount(&source.difference().abs());
        match () {
            _ if source.after.is_zero() => format!("nothing from {}", source.shown),
            _ if source.before.is_zero() => format!("{difference} from {}", source.shown),
            _ if source.after < source.before => format!("{difference} less from {}", source.shown),
            _ => format!("{difference} more from {}", source.shown),
        }
    };
    vec![format!("takes {}", list(more.iter().chain(&less).map(taken)))]
}
