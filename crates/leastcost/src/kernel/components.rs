//! Connected components, by union and find.

/// The sets of rows that share columns, each in order, and in the order of their first rows.
pub fn components<S: Iterator<Item = usize>>(
    rows: usize,
    columns: usize,
    of_row: impl Fn(usize) -> S,
) -> Vec<Vec<usize>> {
    fn root(parents: &mut [usize], mut row: usize) -> usize {
        while parents[row] != row {
            parents[row] = parents[parents[row]];
            row = parents[row];
        }
        row
    }
    let (mut parents, mut firsts): (Vec<_>, _) = ((0..rows).collect(), vec![None; columns]);
    for row in 0..rows {
        for column in of_row(row) {
            let (own, other) = (root(&mut parents, row), root(&mut parents, *firsts[column].get_or_insert(row)));
            parents[own.max(other)] = own.min(other);
        }
    }
    let mut parts = vec![Vec::new(); rows];
    (0..rows).for_each(|row| parts[root(&mut parents, row)].push(row));
    parts.retain(|part| !part.is_empty());
    parts
}
