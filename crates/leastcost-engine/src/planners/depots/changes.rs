//! Which depots one plan opens and closes, beside another.

use leastcost_table::diagnostics::words::list;

use crate::planner::Change;

pub(super) fn describe(changes: &[Change]) -> Vec<String> {
    let (opened, closed): (Vec<_>, Vec<_>) = changes.iter().partition(|change| change.before.is_zero());
    let clause = |(verb, sites): (&str, Vec<&Change>)| {
        (!sites.is_empty()).then(|| format!("{verb} {}", list(sites.iter().map(|site| &site.shown))))
    };
    [("opens", opened), ("closes", closed)].into_iter().filter_map(clause).collect()
}
