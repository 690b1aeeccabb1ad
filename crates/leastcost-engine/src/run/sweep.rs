//! `--sweep`: solves again for each value of one flag, from the tables as read once.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use leastcost::Number;
use leastcost_table::diagnostics::{Error, Fault, Remarks, Term};
use leastcost_table::says;
use leastcost_table::work::Stage;
use web_time::Instant;

use super::posing::Case;
use super::span::Span;
use super::{posing, solving};
use crate::inputs::Tables;
use crate::planner::{Answer, Status};
use crate::results::{Point, Sweep};
use crate::run::Request;
use crate::value::Value;

impl Span {
    /// Each point first gets a fair share of the time. Those that it stops then get what the others left.
    pub(crate) fn solve(&self, tables: &Arc<Tables>, request: &Request) -> Result<Sweep, Error> {
        let (started, unsolved) = (Instant::now(), |value: &Value<'static>| Point {
            value: value.clone(),
            status: Status::Stopped,
            total_cost: None,
            shortage: Number::ZERO,
        });
        let left = || request.time_limit.saturating_sub(started.elapsed());
        let interrupted = OnceLock::new();
        let grace = || request.grace.saturating_sub(interrupted.get_or_init(Instant::now).elapsed());
        // Each point with the time that it was given last.
        let mut points: Vec<_> = self.values.iter().map(|value| (unsolved(value), None::<Duration>)).collect();
        loop {
            let open: Vec<_> = (0..points.len()).filter(|&index| points[index].0.status == Status::Stopped).collect();
            let (lanes, begun) = (request.threads().working_on(open.len()), AtomicUsize::new(0));
            request.progress.begin(Stage::Solving, open.len());
            // Each point has a thread to itself.
            let threads = NonZero::new(1).filter(|_| lanes > 1).or(request.threads);
            let memory_limit = request.memory_limit / lanes;
            let usual =
                Request { threads, memory_limit, scenarios: Vec::new(), may_be_packed: false, ..request.clone() };
            let solve = |place: usize| {
                // The plan that is shown beside the curve needs a share too.
                let rounds = 1 + (open.len() - begun.fetch_add(1, Ordering::Relaxed)).div_ceil(lanes);
                let (time_limit, (Point { value, total_cost, .. }, before)) =
                    ((left() / rounds as u32).max(solving::SHORTEST_SHARE.min(left())), &points[open[place]]);
                request.progress.advance();
                // A search starts from nothing, so it is tried again only with clearly more time.
                let is_worthwhile =
                    before.map_or(!time_limit.is_zero() || place == 0, |before| time_limit / 3 > before / 2);
                let is_interrupted = request.progress.is_interrupted();
                let is_wanted = if is_interrupted { total_cost.is_none() && !grace().is_zero() } else { is_worthwhile };
                is_wanted.then(|| {
                    let grace = if is_interrupted { grace() } else { request.grace } / rounds as u32;
                    let (grace, progress) = (grace.max(solving::SHORTEST_SHARE), Arc::new(request.progress.silent()));
                    let own = Request { time_limit, grace, progress, ..usual.clone() };
                    let at = |error: Error| {
                        error.with_context(&says!["with ", Term::Setting("sweep"), " at ", &*value.text()])
                    };
                    Ok::<_, Error>((open[place], self.solve_at(tables, &own, value).map_err(at)?, time_limit))
                })
            };
            let solved: Vec<_> =
                request.threads().map(open.len(), solve).into_iter().flatten().collect::<Result<_, _>>()?;
            let is_over = solved.is_empty() || left().is_zero() || request.progress.is_interrupted();
            for (index, point, time) in solved {
                let (known, given) = &mut points[index];
                let is_better = point.status != Status::Stopped
                    || known.total_cost.is_none()
                    || point.total_cost.is_some() && point.total_cost < known.total_cost;
                *given = Some(time);
                if is_better {
                    *known = point;
                }
            }
            if is_over {
                return Ok(Sweep::new(self.column, points.into_iter().map(|(point, _)| point).collect()));
            }
        }
    }

    /// The request with one of its values in every row. An answer that restates the value restates the whole range.
    pub(super) fn pose(
        &self,
        request: &Request,
        value: &Value<'_>,
        tables: Arc<Tables>,
        remarks: &mut Remarks,
    ) -> Result<Case, Error> {
        let mut request = request.clone();
        request.set.push(format!("{}={}", self.column.name, self.spelt(value)));
        let restate = |fault: &mut Fault| fault.settings_mut().for_each(|setting| self.restate(setting, value));
        posing::pose(&request, tables, remarks).map_err(|error| error.changing(restate))
    }

    fn solve_at(&self, tables: &Arc<Tables>, request: &Request, value: &Value<'static>) -> Result<Point, Error> {
        let mut remarks = Remarks::default();
        let case = self.pose(request, value, Arc::clone(tables), &mut remarks)?;
        Error::refuse(remarks.doubts)?;
        let answers = solving::solve_all(&Vec::from_iter(&case.posed.questions), case.inputs.row_count(), request);
        let status = answers.iter().map(Answer::status).max().unwrap_or(Status::Optimal);
        let plans = answers.iter().flat_map(|answer| &answer.groups).flat_map(|group| &group.plan);
        let shortage = plans.map(|plan| plan.shortage()).sum();
        Ok(Point { value: value.clone(), status, total_cost: answers.iter().map(Answer::total_cost).sum(), shortage })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn interrupted(grace: Duration) -> Vec<Option<Number>> {
        let planner = crate::planners::named("allocate").unwrap();
        let usual = Request::new(planner, leastcost_table::format::Input::of_bytes("", planner.example));
        let (request, remarks) = (Request { grace, ..usual }, &mut Remarks::default());
        let flags = request.read_flags().unwrap();
        let (read, _) = crate::run::reading::tables(&request, &flags, &|_| true, remarks).unwrap();
        let tables = posing::arrange(&request, read, &flags, remarks).unwrap();
        request.progress.interrupt();
        let sweep = Span::read("multiple=1:3", &request).unwrap().solve(&tables, &request).unwrap();
        sweep.points.into_iter().map(|point| point.total_cost).collect()
    }

    #[test]
    fn after_an_interrupt_points_are_begun_only_within_the_grace() {
        assert_eq!(interrupted(Duration::ZERO), [None, None, None]);
        assert!(interrupted(Duration::from_secs(60)).iter().all(Option::is_some));
    }
}
