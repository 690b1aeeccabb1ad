//! Sums up the cautions of all groups.

use std::sync::Arc;

use leastcost_table::diagnostics::words::{agree, list, quoted};
use leastcost_table::diagnostics::{Fault, Remarks};

use crate::inputs::Inputs;
use crate::planner::{Answer, Caution, Question};

/// One remark for each kind, with its count. A warning names its groups, which are called `noun`, if others are sound.
pub(super) fn add(
    questions: &[Arc<dyn Question>],
    answers: &[Answer],
    inputs: &Inputs,
    noun: &str,
    remarks: &mut Remarks,
) {
    let mut totals: Vec<(&Caution, usize, Vec<usize>)> = Vec::new();
    let groups = questions.iter().zip(answers).flat_map(|(asked, answer)| asked.groups().iter().zip(&answer.groups));
    for (&group, answer) in groups {
        for &(caution, count) in &answer.cautions {
            let known = totals.iter().position(|(known, ..)| std::ptr::eq(*known, caution)).unwrap_or_else(|| {
                totals.push((caution, 0, Vec::new()));
                totals.len() - 1
            });
            totals[known].1 += count;
            totals[known].2.push(group);
        }
    }
    for (caution, total, mut groups) in totals {
        let words = (caution.words)(total);
        if !caution.is_warning {
            remarks.assume(words);
            continue;
        }
        groups.sort_unstable();
        groups.dedup();
        if groups.len() == inputs.group_count() {
            remarks.warnings.push(Fault::new(words));
        } else {
            let names = list(groups.iter().map(|&group| quoted(inputs.group_name(group).unwrap_or_default())));
            remarks.warnings.push(Fault::new(format!("{words} ({noun}{} {names})", agree(groups.len(), "", "s"))));
        }
    }
}
