//! Arrow networks, in which an activity runs from one node to another, and follows all that run into its first.

use std::ops::Range;

use foldhash::HashMap;
use leastcost_table::diagnostics::Error;
use leastcost_table::format::limits::{LINKS, too_many_links};
use leastcost_table::store::Table;

use super::columns::{FROM_NODE, JOB, TO_NODE};

/// The nodes in a name such as `1-2`.
fn nodes_in(name: &str) -> Option<[&str; 2]> {
    let (from, to) = name.trim_matches(['(', ')']).split_once(['-', '–', '→'])?;
    let nodes = [from.trim(), to.trim_start_matches('>').trim()];
    let is_number = |node: &&str| !node.is_empty() && node.bytes().all(|byte| byte.is_ascii_digit());
    Some(nodes).filter(|nodes| nodes.iter().all(is_number) && nodes[0] != nodes[1])
}

/// For each of these rows, those that it follows, counted from the first; `None` if they are no such network.
pub(super) fn links(table: &Table, rows: Range<usize>) -> Result<Option<Vec<Vec<usize>>>, Error> {
    let nodes: Vec<_> = match [&FROM_NODE, &TO_NODE, &JOB].map(|column| table.texts(column)) {
        [Some(from), Some(to), _] => {
            table.refuse_blanks(&FROM_NODE).and(table.refuse_blanks(&TO_NODE))?;
            rows.map(|row| [from.get(row), to.get(row)]).collect()
        }
        [None, None, names] => match rows.map(|row| nodes_in(names?.get(row))).collect() {
            Some(nodes) => nodes,
            None => return Ok(None),
        },
        _ => return Err(table.origin.fault(None, None, "from_node and to_node go together; give both").into()),
    };
    let mut into: HashMap<&str, Vec<usize>> = HashMap::default();
    nodes.iter().enumerate().for_each(|(row, [_, to])| into.entry(to).or_default().push(row));
    let earlier = || nodes.iter().map(|[from, _]| into.get(from).map_or(&[][..], |rows| rows));
    match earlier().map(<[_]>::len).sum::<usize>() {
        0 => Ok(None),
        1..=LINKS => Ok(Some(earlier().map(<[_]>::to_vec).collect())),
        _ => Err(table.origin.fault(None, None, too_many_links()).into()),
    }
}
