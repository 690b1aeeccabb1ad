//! A what-if gives the answer of the table as it would be edited, alone or as one scenario among others.

use leastcost::Number;
use leastcost_engine::planners::named;
use leastcost_engine::results::Results;
use leastcost_engine::run::run;
use leastcost_engine::study::{Settings, Study};
use leastcost_engine::value::Value;
use leastcost_table::format::Input;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

/// A planner, its flags, the columns of names and those of numbers. Each group is in rows of three.
type Kind = (&'static str, &'static [(&'static str, &'static str)], [&'static str; 2], &'static [&'static str]);

const KINDS: [Kind; 5] = [
    ("lots", &[], ["item", ""], &["demand", "order_cost", "holding_cost", "unit_cost"]),
    ("allocate", &[("quantity", "9")], ["item", "source"], &["unit_cost", "capacity", "fixed_cost"]),
    ("allocate", &[("quantity", "4"), ("delivery_fee", "7")], ["item", "seller"], &["unit_cost", "capacity"]),
    ("depots", &[], ["route", "site"], &["x", "y", "quantity", "build_cost"]),
    ("deadlines", &[("crews", "one")], ["worker", "job"], &["duration", "deadline", "cost_per_unit"]),
];

fn table((_, _, [group, name], numbers): Kind, rows: &[(usize, Vec<i64>)]) -> String {
    let line = |group: String, own: String, cells: Vec<String>| {
        [vec![group], Vec::from_iter((!name.is_empty()).then_some(own)), cells].concat().join(",") + "\n"
    };
    let tenths = |cell: &i64| format!("{}.{}", cell / 10, cell % 10);
    let rows = rows.iter().map(|(row, cells)| {
        line(format!("g{}", row / 3), ["ash", "elm", "oak"][row % 3].into(), cells.iter().map(tenths).collect())
    });
    [line(group.into(), name.into(), numbers.iter().map(|&header| header.into()).collect())]
        .into_iter()
        .chain(rows)
        .collect()
}

fn solve(kind: Kind, table: &str, more: Settings, scenarios: Vec<(String, Settings)>) -> Results {
    let base = [("table", "t")].into_iter().chain(kind.1.iter().copied()).chain(more.iter()).collect();
    let study = Study { scenarios, ..Study::new(named(kind.0).unwrap(), base) };
    let stored = Study::parse("s.toml", study.to_toml().as_bytes()).unwrap();
    let request = stored.request(|name| Input::of_bytes(name, table.to_owned())).unwrap();
    run(&request, &mut Vec::new()).unwrap_or_else(|error| panic!("{error:?}"))
}

fn verdict(results: &Results) -> (String, Option<Number>) {
    (results.status().name().into(), results.total_cost().cloned())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_what_if_is_the_edited_table(
        kind in proptest::sample::select(&KINDS[..]),
        cells in vec(vec(1..12i64, 4), 9),
        column: Index,
        tenths in 1..30i64,
        row in 0..9usize,
    ) {
        let (_, _, [group, name], numbers) = kind;
        let whole = |cells: &Vec<i64>| cells[..numbers.len()].iter().map(|cell| 10 * cell).collect();
        let rows: Vec<(usize, Vec<_>)> = cells.iter().map(whole).enumerate().collect();
        let (place, value) = (column.index(numbers.len()), format!("{}.{}", tenths / 10, tenths % 10));
        let changed = |change: &dyn Fn(i64) -> i64| {
            let mut rows = rows.clone();
            rows.iter_mut().for_each(|(_, cells)| cells[place] = change(cells[place]));
            rows
        };
        let kept = |is_kept: &dyn Fn(usize) -> bool| rows.iter().filter(|(row, _)| is_kept(*row)).cloned().collect();
        let mut edits: Vec<(_, _, Vec<_>)> = vec![
            ("set", format!("{}={value}", numbers[place]), changed(&|_| tenths)),
            ("scale", format!("{}={}%", numbers[place], 10 * tenths), changed(&|cell| cell / 10 * tenths)),
            ("without", format!("{group}=g{}", row / 3), kept(&|other| other / 3 != row / 3)),
        ];
        let own = format!("{name}={}", ["ash", "elm", "oak"][row % 3]);
        edits.extend((!name.is_empty()).then(|| ("without", own, kept(&|other| other % 3 != row % 3))));

        let (original, mut scenarios) = (table(kind, &rows), Vec::new());
        let mut wanted = vec![verdict(&solve(kind, &original, Settings::default(), Vec::new()))];
        for (keyword, text, edited) in edits {
            let what_if = Settings::from_iter([(keyword, &text)]);
            let edited = verdict(&solve(kind, &table(kind, &edited), Settings::default(), Vec::new()));
            prop_assert_eq!(&verdict(&solve(kind, &original, what_if.clone(), Vec::new())), &edited, "{}", text);
            wanted.push(edited);
            scenarios.push((format!("{keyword} {text}"), what_if));
        }
        let (compared, mut found) = (solve(kind, &original, Settings::default(), scenarios), Vec::new());
        compared.scenarios().unwrap().for_each_row(0..wanted.len(), |row| {
            found.push((row[1].text().into_owned(), if let Value::Number(cost) = &row[2] { Some(cost.clone()) } else { None }));
        });
        prop_assert_eq!(found, wanted);
    }
}
