//! Solves all questions side by side, within one time limit and one memory limit.
//!
//! Each first gets a fair share, so that a hard one cannot starve the rest. Those that it stops are then solved
//! again with what the others left, as long as that is clearly more.

use std::sync::Arc;
use std::time::Duration;

use leastcost::Limits;
use leastcost::internal::with_pulse;
use leastcost_table::work::Stage;
use web_time::Instant;

use crate::planner::{Answer, Question};
use crate::run::Request;

/// A share is never shorter, or a busy machine would stop even the easy questions.
pub(crate) const SHORTEST_SHARE: Duration = Duration::from_millis(20);

/// Memory that no search counts: the program with its allocator's slack, and each row with its problem and plan.
const PROGRAM_BYTES: usize = 24 << 20;
const ROW_BYTES: usize = 256;

pub(crate) fn solve_all(questions: &[Arc<dyn Question>], rows: usize, request: &Request) -> Vec<Answer> {
    // A limit that the input alone breaks cannot be kept, and should still let the easy searches end.
    let memory = request.memory_limit.saturating_sub(PROGRAM_BYTES + rows * ROW_BYTES).max(request.memory_limit / 8);
    let started = Instant::now();
    let left = || request.time_limit.saturating_sub(started.elapsed());
    let share_among = |count: usize| {
        let lanes = request.threads().working_on(count);
        ((left() / count.div_ceil(lanes).max(1) as u32).max(SHORTEST_SHARE), memory / lanes)
    };
    let solve = |asked: &[usize], (time, memory): (Duration, usize)| {
        request.progress.begin(Stage::Solving, asked.len());
        let progress = Arc::clone(&request.progress);
        let limits = Limits::default().memory(memory).gap(request.gap).interrupt(progress.interrupt_flag());
        let limits = with_pulse(limits, progress.pulse());
        let limits = limits.threads(request.threads().working_on(usize::MAX) / asked.len().max(1));
        let limits = limits.progress(move |search| progress.report_search(search.best_cost, search.lower_bound));
        request.threads().map(asked.len(), |place| {
            let answer = Arc::clone(&questions[asked[place]]).solve(&limits.clone().time(time.min(left())));
            request.progress.advance();
            answer
        })
    };

    let mut open: Vec<_> = (0..questions.len()).collect();
    let mut share = share_among(open.len());
    let mut answers = solve(&open, share);
    loop {
        open.retain(|&index| answers[index].is_open(request.gap));
        let (before, next) = (share, share_among(open.len()));
        let is_more = next.0 / 2 >= before.0 || next.1 > before.1;
        if open.is_empty() || !is_more || left().is_zero() || request.progress.is_interrupted() {
            return answers;
        }
        share = next;
        for (&index, answer) in open.iter().zip(solve(&open, share)) {
            answers[index].improve(answer);
        }
    }
}
