//! A topological order of tasks, by depth-first search.

use crate::Task;

pub(crate) struct Order {
    /// Each after its predecessors, but for links that close a cycle.
    pub(crate) tasks: Vec<usize>,
    /// The tasks of one cycle, each after its predecessor; empty if there is none.
    pub(crate) cycle: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Due,
    Begun,
    Done,
}

pub(crate) fn order(tasks: &[Task]) -> Order {
    let mut order = Order { tasks: Vec::with_capacity(tasks.len()), cycle: Vec::new() };
    let mut visits = vec![Visit::Due; tasks.len()];
    let mut path = Vec::new();
    for root in 0..tasks.len() {
        if visits[root] == Visit::Due {
            visits[root] = Visit::Begun;
            path.push((root, tasks[root].links.iter()));
        }
        while let Some((task, links)) = path.last_mut() {
            let Some(link) = links.next() else {
                visits[*task] = Visit::Done;
                order.tasks.push(*task);
                path.pop();
                continue;
            };
            if visits[link.task] == Visit::Due {
                visits[link.task] = Visit::Begun;
                path.push((link.task, tasks[link.task].links.iter()));
            } else if visits[link.task] == Visit::Begun && order.cycle.is_empty() {
                let later = path.iter().rev().map(|step| step.0).take_while(|&task| task != link.task);
                order.cycle = [link.task].into_iter().chain(later).collect();
            }
        }
    }
    order
}
