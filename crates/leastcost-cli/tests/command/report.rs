//! `-o report.html`, read as text. `browser.rs` looks at how it is drawn.

use std::fmt::Write;

use crate::common::{Folder, assert_has};

const SITES: &str = include_str!("../../../../examples/depots.csv");
const JOBS: &str = "job,duration,min_duration,deadline,cost_per_unit\na,4,3,3,10\nb,6,2,8,5\n";

/// The report of a planner, whose name starts `args`.
fn report(args: &str, table: impl AsRef<[u8]>) -> String {
    report_in(&Folder::new().with("t.csv", table), args)
}

fn report_in(folder: &Folder, args: &str) -> String {
    let (planner, flags) = args.split_once(' ').unwrap_or((args, ""));
    let run = folder.run(&format!("{planner} t.csv -o r.html {flags}"));
    assert!(run.code < 2, "{}", run.err);
    folder.read("r.html")
}

fn table(header: &str, rows: usize, row: impl Fn(usize) -> String) -> String {
    (0..rows).fold(format!("{header}\n"), |mut table, index| {
        writeln!(table, "{}", row(index)).unwrap();
        table
    })
}

#[test]
fn it_has_the_cost_the_decision_the_table_and_the_assumptions() {
    let page =
        report("depots --max-depots 5", SITES.replace("quantity", "quantity,colour").replace(",9000", ",red,9000"));
    assert_has(&page, &["default-src 'none'", "Warning:", "colour", "<dt>max_depots</dt><dd>5</dd>"]);
    let page = report("depots", SITES);
    assert_has(&page, &["Total cost</span><b>30,325.00", "Haul</span><b>7,325.00", "Open 3 depots: Mill Farm"]);
    assert_has(&page, &[">Oak Hollow</td>", "Read 7 rows from t.csv.", "<b>max_distance</b> none"]);
    assert_has(&page, &["<dt>haul_cost</dt><dd>2.5</dd>", "<dd>45 to 200</dd>", "<dd>forward</dd>"]);
}

#[test]
fn depots_show_the_stretch_that_each_serves() {
    let page = report("depots --direction both --build-cost 50", "site,position,quantity\na,0,9\nb,10,1\nc,100,9\n");
    // The line reaches 0.6 beyond its ends, so 0 and 10 lie at 0.59% and 10.47%.
    assert_has(&page, &[r#"d="M0.59 9.6H10.47V14.4H0.59Z"><title>Served by a"#, "<title>a: 10<", "<title>b: 1<"]);
}

#[test]
fn deadlines_show_time_bought_and_what_is_tight() {
    let page = report("deadlines", JOBS);
    assert_has(&page, &["a: shortened by 1 for 10.00", "b: due by 8", "<title>The time from 3 to 8 is full"]);
    let linked = "job,duration,after\na,2,\nb,1,\nc,3,a\n";
    let page = report("deadlines --crews unlimited --start 2027-03-01", linked);
    assert_has(&page, &["Critical work", ">2027-03-01</text>", ">2027-03-08</text>"]);
    assert_eq!(page.matches(r#"class="lc-bar lc-alert""#).count(), 3, "a, c and the legend");
}

#[test]
fn lots_show_demand_orders_and_stock() {
    let page = report("lots --order-cost 50 --holding-cost 1 --lead-time 1", "period,demand\n1,4\n2,10\n3,6\n");
    assert_has(&page, &["Demand in period 3: 6", "Ordered in period 1: 16", "Arriving in period 2: 16"]);
    assert_has(&page, &["Stock in period 2: 6", "Short in period 1: 4"]);
}

#[test]
fn allocate_shows_the_split_and_the_curves() {
    let page = report("allocate --quantity 10", "source,unit_cost,capacity\na,1,6\nb,2,\nc,3,\n");
    assert_has(&page, &["a: 6 for 6.00", "a: at most 6", "b: 4 for 8.00", "lc-line lc-s3"]);
}

#[test]
fn a_group_without_a_plan_gives_its_reason() {
    let page = report("deadlines", JOBS.replace("4,3,3", "4,4,3"));
    assert_has(&page, &[">infeasible</b>", "Even at"]);
    assert!(!page.contains("<figure") && !page.contains("Total cost"));
}

#[test]
fn a_sweep_shows_its_curve_and_the_points_without_a_plan() {
    let page = report("deadlines --sweep deadline=4:10:2", "job,duration,min_duration,cost_per_unit\na,9,5,10\n");
    assert_has(&page, &["Cost against deadline", "<title>4: infeasible<", "<title>6: optimal, 30.00<", "The sweep"]);
}

#[test]
fn a_check_shows_the_saving_or_the_broken_rules() {
    let folder = Folder::new().with("t.csv", JOBS).with("dear.csv", "job,shortened_by\na,1\nb,4\n");
    let folder = folder.with("late.csv", "job,shortened_by\na,1\nb,0\n");
    assert_has(
        &report_in(&folder, "deadlines --check dear.csv"),
        &["Your plan</span><b>30.00", "Saving</span><b>15.00"],
    );
    assert_has(&report_in(&folder, "deadlines --check late.csv"), &["Your plan breaks 1 rule", "job b"]);
}

#[test]
fn the_costliest_groups_come_first() {
    let items = table("item,source,unit_cost", 3000, |item| format!("i{item},s,{}", item * 7 % 3000));
    let folder = Folder::new().with("t.csv", items);
    let page = report_in(&folder, "allocate --quantity 1");
    let titles: Vec<_> = page.split("<h2>Item ").skip(1).map(|rest| rest.split('<').next().unwrap()).collect();
    assert_eq!(titles, ["i857", "i1714", "i2571", "i428", "i1285", "i2142"]);
    assert_has(&page, &["the 20 costliest of 3,000 items", "the first 2,000 of 3,000 items", "2,000 of 3,000 rows"]);
    assert_eq!(page, report_in(&folder, "allocate --quantity 1 --threads 1"));
}

#[test]
fn large_plans_are_summarised() {
    let numbers = |header| table(header, 20_000, |row| format!("{},{}", row + 1, row % 7 + 1));
    for (args, header, note) in [
        ("deadlines --cost-per-unit 1", "deadline,duration", "The 20,000 jobs are merged"),
        ("depots --build-cost 99 --direction both", "position,quantity", "20,000 sites are summed"),
        ("lots --order-cost 9 --holding-cost 1", "period,demand", "The 20,000 periods are merged"),
        ("allocate --quantity 999", "unit_cost,capacity", "largest amounts of 20,000 sources"),
    ] {
        let page = report(args, numbers(header));
        assert_has(&page, &[note, "the first 2,000 of 20,000 rows"]);
        assert!(page.len() < 1 << 20, "{args}: {} bytes", page.len());
    }
}

#[test]
fn long_names_cannot_make_it_large() {
    let name = "&<\u{1}".repeat(100);
    let sites = table("route,site,position", 3000, |row| format!("{}{name},{row}{name},{row}", row % 2500));
    let page = report("depots --quantity 1 --build-cost 1 --direction both", sites);
    assert!(page.len() < 3 << 20, "{} bytes", page.len());
    assert!(!page.contains('\u{1}'));
}

#[test]
fn odd_numbers_are_drawn_or_left_out() {
    for (args, table) in [
        ("deadlines", "duration\n0\n"),
        ("deadlines --start 2027-03-01", "duration\n1e18\n"),
        ("depots --build-cost 0 --direction both", "position,quantity\n5,0\n"),
        ("depots --build-cost 1 --direction both", "position,quantity\n999999999999999999,1\n999999999999999998,1\n"),
        ("lots --order-cost 1 --holding-cost 1", "demand\n0\n"),
        ("lots --order-cost 1 --holding-cost 1", "demand\n1e-18\n3e-18\n"),
        ("allocate --quantity 0", "unit_cost\n1\n"),
        ("allocate --quantity 1e18", "unit_cost,quadratic_cost\n-1e18,-1e18\n"),
        ("allocate --sweep quantity=5:5", "unit_cost,multiple\n1,2\n"),
    ] {
        let page = report(args, table);
        assert!(!page.contains("NaN") && !page.replace("infeasible", "").contains("inf"), "{args} on {table}");
    }
}
