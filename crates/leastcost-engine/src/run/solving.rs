//! Solves all questions side by side, within one time limit and one memory limit.
//!
//! Those whose first plan takes a search get that before any gets a proof. Each then gets a fair share, so that a hard
//! one cannot starve the rest. Those that it stops are solved again with what the others left, as long as that is
//! clearly more. After an interrupt, those that have no plan yet get a moment to find one.

use std::sync::Arc;
use std::time::Duration;

use leastcost::Limits;
use leastcost::internal::{with_backend, with_pulse};
use leastcost_table::work::Stage;
use web_time::Instant;

use crate::planner::{Answer, Question, Solver};
use crate::run::Request;

/// A share is never shorter, or a busy machine would stop even the easy questions.
pub(crate) const SHORTEST_SHARE: Duration = Duration::from_millis(20);

/// Within this gap is every plan that costs something, since no bound is below 0.
const ANY_PLAN: f64 = 1.5;

/// After an interrupt, a search without a plan first gets this long, which as a rule is enough for a fair one.
const FIRST_GRACE: Duration = Duration::from_millis(200);

/// Memory that no search counts: the program with its allocator's slack, and each row with its problem and plan.
const PROGRAM_BYTES: usize = 24 << 20;
pub(super) const ROW_BYTES: usize = 256;

pub(crate) fn solve_all(questions: &[&Arc<dyn Question>], rows: usize, request: &Request) -> Vec<Answer> {
    // A limit that the input alone breaks cannot be kept, and should still let the easy searches end.
    let memory = request.memory_limit.saturating_sub(PROGRAM_BYTES + rows * ROW_BYTES).max(request.memory_limit / 8);
    let started = Instant::now();
    let left = || request.time_limit.saturating_sub(started.elapsed());
    let share_of = |time: Duration, count: usize| {
        let lanes = request.threads().working_on(count);
        ((time / count.div_ceil(lanes).max(1) as u32).max(SHORTEST_SHARE), memory / lanes)
    };
    let limits = |count: usize, memory: usize, gap: f64| {
        request.progress.begin(Stage::Solving, count);
        let progress = Arc::clone(&request.progress);
        let limits = with_pulse(Limits::default().memory(memory).gap(gap), progress.pulse());
        let limits = with_backend(limits, request.backend);
        let limits = limits.threads(request.threads().working_on(usize::MAX) / count.max(1));
        limits.progress(move |search| progress.report_search(search.best_cost, search.lower_bound))
    };
    let solve = |asked: &[usize], limits: Limits, time: &(dyn Fn() -> Duration + Sync)| {
        request.threads().map(asked.len(), |place| {
            let solver = Solver::searching(limits.clone().time(time()), request.may_be_packed);
            let answer = questions[asked[place]].answer(solver);
            request.progress.advance();
            answer
        })
    };
    let round = |asked: &[usize], (time, memory): (Duration, usize), gap: f64| {
        solve(asked, limits(asked.len(), memory, gap).interrupt(request.progress.interrupt_flag()), &|| {
            time.min(left())
        })
    };

    let mut answers = Vec::from_iter(questions.iter().map(|_| None::<Answer>));
    let mut rounds = |mut open: Vec<usize>, gap: f64| {
        let is_open = |answer: &Option<Answer>| answer.as_ref().is_none_or(|answer| answer.is_open(gap));
        let mut before = None::<(Duration, usize)>;
        loop {
            open.retain(|&index| is_open(&answers[index]));
            let share = share_of(left(), open.len());
            let is_more = |before: (Duration, usize)| share.0 / 2 >= before.0 || share.1 > before.1;
            let may_repeat = |before| is_more(before) && !left().is_zero() && !request.progress.is_interrupted();
            if open.is_empty() || !before.is_none_or(may_repeat) {
                return;
            }
            before = Some(share);
            for (&index, answer) in open.iter().zip(round(&open, share, gap)) {
                match &mut answers[index] {
                    Some(known) => known.improve(answer),
                    none => *none = Some(answer),
                }
            }
        }
    };
    let slow = (0..questions.len()).filter(|&index| questions.len() > 1 && questions[index].searches_for_a_plan());
    rounds(slow.collect(), ANY_PLAN);
    rounds((0..questions.len()).collect(), request.gap);
    let mut answers: Vec<_> = answers.into_iter().map(|answer| answer.expect("each was in a round")).collect();
    let mut open = Vec::from_iter(0..questions.len());

    // A search starts from nothing, so one that was alone gains nothing from less time than it has had.
    let (interrupted, had) = (Instant::now(), if questions.len() == 1 { started.elapsed() } else { Duration::ZERO });
    let grace = || request.grace.saturating_sub(interrupted.elapsed()).min(left());
    let mut time = FIRST_GRACE.max(2 * had);
    while request.progress.is_interrupted() && grace() > had {
        open.retain(|&index| answers[index].is_stopped() && answers[index].groups.iter().all(|own| own.plan.is_none()));
        if open.is_empty() {
            break;
        }
        let (fair, memory) = share_of(grace(), open.len());
        let found = solve(&open, limits(open.len(), memory, request.gap), &|| time.min(fair).min(grace()));
        open.iter().zip(found).for_each(|(&index, answer)| answers[index].improve(answer));
        // What stopped them may have been memory.
        if time >= fair {
            break;
        }
        time *= 4;
    }
    answers
}

#[cfg(test)]
mod tests {
    use std::num::NonZero;
    use std::sync::Mutex;

    use leastcost::Number;
    use leastcost::model::{Model, Names};
    use leastcost_table::diagnostics::Remarks;
    use leastcost_table::format::Input;

    use super::*;
    use crate::planner::{Breach, Costs, Pricing};
    use crate::run::Prepared;

    /// Notes its group whenever it is solved, and whether that left it without a proof.
    struct Watched(Arc<dyn Question>, Arc<Mutex<Vec<(usize, bool)>>>);

    impl Question for Watched {
        fn groups(&self) -> &[usize] {
            self.0.groups()
        }

        fn member(&self, member: usize) -> &dyn Pricing {
            self.0.member(member)
        }

        fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer {
            let answer = Arc::clone(&self.0).solve(solver);
            assert!(answer.total_cost().is_some());
            self.1.lock().unwrap().push((self.groups()[0], answer.is_stopped()));
            answer
        }

        fn searches_for_a_plan(&self) -> bool {
            self.0.searches_for_a_plan()
        }

        fn cost_of(&self, decisions: &[Vec<Number>]) -> Result<Costs, Vec<Breach>> {
            self.0.cost_of(decisions)
        }

        fn formulate(&self, model: &mut Model, names: Vec<Names>) -> Result<(), leastcost::Error> {
            self.0.formulate(model, names)
        }
    }

    #[test]
    fn every_map_has_a_plan_before_any_has_a_proof() {
        let row = |site: usize| format!("{},{},{},1,300\n", site / 60, site * site % 211, site * 89 % 199);
        let table = String::from("route,x,y,quantity,build_cost\n") + &String::from_iter((0..120).map(row));
        let usual = Request::new(crate::planners::named("depots").unwrap(), Input::of_bytes("", table));
        let request = Request { threads: NonZero::new(1), ..usual };
        let prepared = Prepared::new(&request, &mut Remarks::default(), false).unwrap();
        let log = Arc::default();
        let watched =
            |question: &Arc<dyn Question>| Arc::new(Watched(question.clone(), Arc::clone(&log))) as Arc<dyn Question>;
        let questions: Vec<_> = prepared.case.posed.questions.iter().map(watched).collect();
        solve_all(&Vec::from_iter(&questions), 120, &request);
        assert_eq!(*log.lock().unwrap(), [(0, true), (1, true), (0, false), (1, false)]);
    }
}
