//! `deadlines` on several calendars with summaries' starts, options and lateness, against trying every length tick by tick.

mod common;

use common::seeded;
use leastcost::deadlines::Event::{self, Finish, Start};
use leastcost::deadlines::{Calendar, Crews, Job, Link, Problem, solve};
use leastcost::{Limits, Number, Outcome, Proof};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

/// The ticks of each calendar that are listed, of which the last `WEEK` repeat.
const LISTED: usize = 8;
const WEEK: usize = 4;

#[derive(Clone, Debug)]
struct Row {
    calendar: usize,
    lengths: [i64; 2],
    price: i64,
    release: i64,
    deadline: Option<i64>,
    is_first_of: bool,
    /// The date, and the cost of each unit after it.
    due: Option<[i64; 2]>,
    /// The duration and the extra cost of each. With any, it has no price.
    options: Vec<[i64; 2]>,
    /// The earlier row, the two events, the lag and its calendar.
    links: Vec<(usize, [Event; 2], i64, usize)>,
}

#[derive(Clone, Debug)]
struct Case {
    /// How many ticks each listed tick and each time stands for.
    size: i64,
    calendars: Vec<Vec<bool>>,
    rows: Vec<Row>,
    /// The overhead, the target, the penalty and the bonus.
    terms: [i64; 4],
}

fn any_case(most_rows: usize, most_size: i64, calendars: usize) -> impl Strategy<Value = Case> {
    let event = || prop_oneof![Just(Start), Just(Finish)];
    let events = prop_oneof![Just([Finish, Start]), [event(), event()]];
    let link = (any::<Index>(), events, prop_oneof![Just(0), -2..4i64], 0..calendars);
    let window = (prop_oneof![3 => Just(0), 1 => 0..5i64], proptest::option::weighted(0.3, 3..14i64));
    let row = (0..calendars, [0..3i64, 0..3i64], 0..6i64, window, proptest::bool::weighted(0.15), vec(link, 0..4));
    let calendar = vec(proptest::bool::weighted(0.6), LISTED - 1).prop_map(|days| [days, vec![true]].concat());
    let terms = prop_oneof![Just([0; 4]), [0..9i64, 0..12i64, 0..6i64, 0..6i64]];
    (1..=most_size, vec(calendar, calendars), vec(row, 1..=most_rows), terms).prop_map(
        |(size, calendars, rows, terms)| {
            let rows = rows.into_iter().enumerate().map(
                |(own, (calendar, [least, more], price, window, is_first_of, links))| {
                    let links = links.into_iter().filter(|_| own > 0).map(|(earlier, [from, to], lag, calendar)| {
                        (
                            Index::index(&earlier, own),
                            [from, if is_first_of { Start } else { to }],
                            size * lag,
                            calendar,
                        )
                    });
                    let lengths = if is_first_of { [0, 0] } else { [size * least, size * (least + more)] };
                    let (release, deadline) = (size * window.0, window.1.map(|deadline| size * deadline));
                    Row {
                        calendar,
                        lengths,
                        price,
                        release,
                        deadline,
                        is_first_of,
                        due: None,
                        options: Vec::new(),
                        links: links.collect(),
                    }
                },
            );
            Case { size, calendars, rows: rows.collect(), terms: [terms[0], size * terms[1], terms[2], terms[3]] }
        },
    )
}

/// The same with due dates, and with up to this many options for a job.
fn with_extras(cases: impl Strategy<Value = Case>, options: usize) -> impl Strategy<Value = Case> {
    let options = prop_oneof![Just(Vec::new()), vec([0..7i64, -3..9i64], 0..=options)];
    (cases, vec((proptest::option::weighted(0.4, [-1..9i64, 0..7i64]), options), 8)).prop_map(|(mut case, extras)| {
        for (row, (due, options)) in case.rows.iter_mut().zip(extras).filter(|(row, _)| !row.is_first_of) {
            (row.due, row.options) = (due, options);
        }
        case
    })
}

impl Row {
    /// Each length that it can have, with its cost, in the order of its decisions.
    fn ways(&self) -> Vec<[i64; 2]> {
        let most = if self.options.is_empty() { self.lengths[1] - self.lengths[0] } else { 0 };
        (0..=most).map(|cut| [self.lengths[1] - cut, cut * self.price]).chain(self.options.iter().copied()).collect()
    }
}

impl Case {
    fn problem(&self) -> Problem {
        let job = |row: &Row| {
            let links =
                row.links.iter().map(|&(job, [from, to], lag, own)| Link::new(job, from, to, lag).on_calendar(own));
            let job = match row.links[..] {
                _ if row.is_first_of => Job::first_of(links),
                [(earlier, [Finish, Start], 0, _)] => Job::new(row.lengths[1]).after([earlier]),
                _ => Job::new(row.lengths[1]).links(links),
            };
            let job = job.min_duration(row.lengths[0]).release(row.release);
            let job = match row.options[..] {
                [] => job.cost_per_unit(row.price),
                _ => job.options(row.options.iter().map(|&[duration, cost]| (duration, cost))),
            };
            let job = row.due.into_iter().fold(job, |job, [date, cost]| job.due_date(date).lateness_cost(cost));
            row.deadline.into_iter().fold(job.calendar(row.calendar), Job::deadline)
        };
        let calendar = |days: &Vec<bool>| {
            let worked = (0..).zip(days).filter(|(_, is_worked)| **is_worked);
            let stretches = worked.map(|(day, _)| [self.size * day, self.size * (day + 1)]);
            Calendar::new(stretches, self.size * LISTED as i64, self.size * WEEK as i64).unwrap()
        };
        let [overhead, target, penalty, bonus] = self.terms;
        let builder = Problem::builder(self.rows.iter().map(job).collect()).crews(Crews::Unlimited);
        let builder = builder.overhead_cost(overhead).target_finish(target).late_penalty(penalty).early_bonus(bonus);
        match self.calendars.len() {
            1 => builder.build().unwrap(),
            _ => builder.calendars(self.calendars.iter().map(calendar).collect()).build().unwrap(),
        }
    }

    fn works(&self, calendar: usize, moment: i64) -> bool {
        let day = (moment / self.size) as usize;
        self.calendars[calendar][if day < LISTED { day } else { LISTED - WEEK + (day - LISTED) % WEEK }]
    }

    fn work_before(&self, calendar: usize, moment: i64) -> i64 {
        (0..moment).filter(|&moment| self.works(calendar, moment)).count() as i64
    }

    fn moment(&self, calendar: usize, event: Event, work: i64) -> i64 {
        let nth = |nth: i64| (0..).filter(|&moment| self.works(calendar, moment)).nth(nth as usize).unwrap();
        match (event, work) {
            (_, ..0) | (Finish, 0) => 0,
            (Start, _) => nth(work),
            (Finish, _) => nth(work - 1) + 1,
        }
    }

    /// The cost and the finish, with how late the latest job is.
    fn replay(&self, ways: &[[i64; 2]]) -> [i64; 3] {
        let mut paid: i64 = ways.iter().map(|[_, cost]| cost).sum();
        let (mut spans, mut finish, mut late) = (Vec::<[i64; 2]>::new(), 0, 0);
        for (row, &[length, _]) in self.rows.iter().zip(ways) {
            let starts = row.links.iter().map(|&(earlier, [from, to], lag, own)| {
                let moment = self.moment(self.rows[earlier].calendar, from, spans[earlier][from as usize]);
                let lagged =
                    self.moment(own, if lag < 0 { Start } else { Finish }, self.work_before(own, moment) + lag);
                self.work_before(row.calendar, if lag == 0 { moment } else { lagged })
                    - if to == Finish { length } else { 0 }
            });
            let start = if row.is_first_of { starts.min() } else { starts.max() }.unwrap_or(0).max(row.release);
            spans.push([start, start + length]);
            finish = finish.max(self.work_before(0, self.moment(row.calendar, Finish, start + length)));
            late = late.max(row.deadline.map_or(0, |deadline| start + length - deadline));
            paid += row.due.map_or(0, |[date, cost]| cost * (start + length - date).max(0));
        }
        let [overhead, target, penalty, bonus] = self.terms;
        [paid + overhead * finish + (finish - target) * if finish > target { penalty } else { bonus }, finish, late]
    }

    fn check(&self) -> Result<(), TestCaseError> {
        let choices = self.rows.iter().fold(vec![Vec::new()], |choices, row| {
            let longer = |choice: Vec<_>| row.ways().into_iter().map(move |own| [&choice[..], &[own]].concat());
            choices.into_iter().flat_map(longer).collect()
        });
        let replays: Vec<_> = choices.iter().map(|ways| self.replay(ways)).collect();
        let least = |place: usize| Number::from(replays.iter().map(|replay| replay[place]).min().unwrap());
        let cheapest = replays.iter().filter(|[.., late]| *late == 0).map(|[cost, ..]| Number::from(*cost)).min();
        let problem = self.problem();
        let outcome = solve(&problem, &Limits::default());
        prop_assert_eq!(outcome.plan().map(|plan| plan.total_cost()), cheapest.as_ref());
        prop_assert_eq!([problem.shortest_finish(), problem.least_grace()], [least(1), least(2)]);
        prop_assert_eq!(problem.normal_finish(), replays[0][1].into());
        if let Some(plan) = outcome.plan() {
            prop_assert!(outcome.is_optimal());
            prop_assert_eq!(problem.cost_of(&plan.decisions()), Ok(plan.total_cost().clone()));
            let ways =
                self.rows.iter().zip(plan.decisions()).map(|(row, way)| row.ways()[way.to_i64().unwrap() as usize]);
            prop_assert_eq!(plan.finish(), self.replay(&Vec::from_iter(ways))[1].into());
            let has_options = self.rows.iter().any(|row| !row.options.is_empty());
            prop_assert_eq!(outcome.proof(), Some(if has_options { Proof::Numerical } else { Proof::Exact }));
            prop_assert!((0..self.rows.len()).all(|job| !plan.slack(job).unwrap().is_negative()));

            let stopped = solve(&problem, &Limits::default().time(std::time::Duration::ZERO));
            prop_assert!(stopped.lower_bound().is_some_and(|bound| Some(bound) <= cheapest.as_ref()));
            // Only with options is it hard to keep the deadlines at all.
            prop_assert!(stopped.plan().is_some() || has_options);
            prop_assert!(
                stopped
                    .plan()
                    .is_none_or(|early| problem.cost_of(&early.decisions()).as_ref() == Ok(early.total_cost()))
            );
        } else {
            prop_assert!(matches!(outcome, Outcome::Infeasible(_)));
        }
        Ok(())
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn several_calendars_match_trying_every_length(case in any_case(6, 1, 3)) {
        case.check()?;
    }

    /// The solver then steps over ticks.
    #[test]
    fn so_do_times_with_a_common_factor(case in any_case(4, 4, 2)) {
        case.check()?;
    }

    #[test]
    fn lateness_matches_trying_every_length(case in with_extras(prop_oneof![any_case(6, 1, 1), any_case(5, 2, 3)], 0)) {
        case.check()?;
    }

    #[test]
    fn options_match_trying_every_one(case in with_extras(prop_oneof![any_case(6, 1, 1), any_case(5, 1, 3)], 2)) {
        case.check()?;
    }

    /// Such jobs are merged before the search.
    #[test]
    fn so_do_options_in_chains(mut case in with_extras(any_case(6, 1, 1), 3), is_chained: [bool; 6]) {
        for (job, row) in case.rows.iter_mut().enumerate().filter(|(job, row)| is_chained[*job] && !row.is_first_of) {
            row.links = Vec::from_iter(job.checked_sub(1).map(|earlier| (earlier, [Finish, Start], 0, 0)));
            (row.release, row.due) = (0, None);
            row.options.push([row.price, 3 - row.price]);
        }
        case.check()?;
    }

    #[test]
    fn the_general_solvers_agree(case in with_extras(prop_oneof![any_case(7, 1, 1), any_case(5, 2, 3)], 2)) {
        let problem = case.problem();
        common::assert_model_agrees(
            solve(&problem, &Limits::default()).lower_bound(),
            |model| problem.formulate(model, Default::default()),
            |cuts, solution| problem.cost_of(&common::values(cuts, solution)),
        );
    }

    #[test]
    fn first_links_on_one_calendar_do_too(case in any_case(7, 1, 1)) {
        case.check()?;
    }
}

#[test]
fn calendars_and_times_are_checked() {
    assert!([[[2, 1]], [[1, 1]], [[0, 9]]].iter().all(|stretches| Calendar::new(*stretches, 7, 7).is_err()));
    assert!([0, 2, 8].iter().all(|&period| Calendar::new([[0, 5]], 7, period).is_err()));
    let field = |job: Job| {
        let builder = Problem::builder(vec![job]).crews(Crews::Unlimited);
        builder
            .calendars(vec![Calendar::new([[0, 5]], 7, 7).unwrap().with_tick(2)])
            .build()
            .unwrap_err()
            .field()
            .map(str::to_owned)
    };
    assert_eq!([Job::new(3), Job::new(2).calendar(1)].map(field), ["duration", "calendar"].map(|own| Some(own.into())));
}

#[test]
fn a_morning_follows_the_break_in_which_its_link_ends() {
    let calendars = || [7, 5].map(|days| Calendar::new([[0, days]], 7, 7).unwrap()).to_vec();
    for (days, finish) in [(4, 4), (5, 5), (6, 7), (7, 7), (8, 8), (13, 14)] {
        let morning = Job::morning([Link::new(0, Event::Finish, Event::Start, 0)]).calendar(1);
        let jobs = vec![Job::new(days), morning, Job::new(0).links([Link::new(1, Event::Start, Event::Start, 0)])];
        let problem = Problem::builder(jobs).crews(Crews::Unlimited).overhead_cost(1).calendars(calendars());
        let problem = problem.build().unwrap();
        assert_eq!(problem.normal_finish(), finish.into());
        assert_eq!(problem.cost_of(&[0.into(), 0.into(), 0.into()]), Ok(finish.into()));
    }
}
