//! `deadlines` on real projects: typed links, outlines, progress, prices and the cheapest finish.

use serde_json::{Value, json};

use crate::common::{Folder, assert_has, column, refusal, run, solve};

const PROJECT: &str = "deadlines --crews unlimited";
const REFIT: &str = "job,duration,min_duration,cost_per_unit,after
Strip,4,2,100,
Wire,6,3,250,Strip
Plumb,5,3,180,Strip
Fit,5,3,600,Wire;Plumb
";

fn finishes(result: &Value) -> Value {
    ["finish", "normal_finish", "shortest_finish"].map(|key| result["groups"][0][key].clone()).into()
}

#[test]
fn links_have_types_and_lags_in_any_unit() {
    for (link, start) in [
        ("Dig", 10),
        ("Dig FS+3d", 13),
        ("DigSS+16 hrs", 2),
        ("Dig ff - 1 wk", 1),
        ("Dig SF", 0),
        ("Dig+50%", 15),
        ("Dig FS+7 edays", 15),
        ("1SS+1", 1),
    ] {
        let result = solve(PROJECT, format!("job,duration (days),after\nDig,10,\nPour,4,{link}\n"));
        assert_eq!(result["plan"][1]["start"], start, "{link}");
    }
    let result = solve(PROJECT, "job,duration,after\nA,1,\nA+2,5,\nB,1,A+2\n");
    assert_eq!(column(&result, "end"), json!([1, 5, 6]));
}

#[test]
fn links_that_could_be_misread_are_refused() {
    let table = |link: &str| format!("job,duration,after\n1,1,\n2,1,\n3,1,\n4,1,{link}\n");
    assert_has(&refusal(PROJECT, table("1-3")), &["row 5", "\"1-3\" is not a job"]);
    assert_has(&refusal(PROJECT, table("1FS+2 wks")), &["cannot be converted"]);
    assert_has(&refusal("deadlines --crews one", table("1SS")), &["\"1SS\"", "--crews unlimited"]);
    let numbered = solve(PROJECT, "No,job,duration,after\n2,A,5,\n1,B,1,\n3,C,1,2\n");
    assert_eq!(finishes(&numbered), json!([6, 6, 6]));
}

#[test]
fn a_cut_that_would_delay_the_project_is_not_made() {
    let table = "job,duration,min_duration,cost_per_unit,after\nDig,10,10,,\nDrain,6,2,0,Dig FF\nPave,9,7,5,Drain SS\n";
    let result = solve(&format!("{PROJECT} --overhead-cost 9"), table);
    assert_eq!([finishes(&result), column(&result, "shortened_by")], [json!([11, 13, 11]), json!([0, 0, 2])]);
}

#[test]
fn the_finish_has_a_price_in_results_checks_sweeps_and_reports() {
    let terms = format!("{PROJECT} --overhead-cost 20 --target-finish 14 --late-penalty 50 --early-bonus 300");
    let result = solve(&terms, REFIT);
    assert_eq!(result["groups"][0]["costs"], json!({"shortening": 450, "overhead": 240, "penalty": 0, "bonus": -600}));
    assert_eq!(finishes(&result), json!([12, 15, 8]));
    assert_has(&run(&terms, REFIT).out, &["Shorten Wire by 1 and Strip by 2.", "The finish is 12: it is 15"]);

    let folder = Folder::new().with("t.csv", REFIT).with("own.csv", "job,shortened_by\nFit,2\n");
    let run = |more: &str| folder.run(&format!("{terms} t.csv {more}"));
    assert_has(&run("--check own.csv").out, &["1,160.00"]);
    assert_has(&run("--sweep overhead_cost=0:1000:1000 --format csv").out, &["0,optimal,-150", "1000,optimal,8710"]);
    run("-o report.html");
    assert_has(&folder.read("report.html"), &["The lowest point is 90.00 for a finish at 12.", "start of Fit waits"]);
    assert_has(&refusal(&format!("{PROJECT} --late-penalty 5"), REFIT), &["--late-penalty", "target_finish"]);
}

#[test]
fn a_group_without_a_plan_says_what_grace_would_do() {
    let group = &solve(&format!("{PROJECT} --deadline 5 --grace 1"), REFIT)["groups"][0];
    let facts = ["finish", "normal_finish", "shortest_finish", "least_grace"].map(|key| group[key].clone());
    assert_eq!(json!(facts), json!([null, 15, 8, 3]));
}

#[test]
fn summaries_pass_their_links_and_dates_to_their_jobs() {
    let rows = [
        (1, "1", "Ground,,2,"),
        (2, "1.1", "Dig,5,,"),
        (2, "1.10", "Drain,3,,"),
        (1, "2", "Shell,99,,Ground FS+1"),
        (2, "2.1", "Walls,6,,"),
        (1, "10", "Sign,1,,Ground SS"),
    ];
    let by_level = rows.map(|(level, _, rest)| format!("{level},{rest}\n")).concat();
    let by_code = rows.map(|(_, code, rest)| format!("{code},{rest}\n")).concat();
    for (header, rows) in [("outline_level", by_level), ("wbs", by_code)] {
        let table = format!("{header},job,duration,release,after\n{rows}");
        let result = solve(PROJECT, &table);
        assert_eq!(column(&result, "job"), json!(["Dig", "Drain", "Sign", "Walls"]));
        assert_eq!(column(&result, "end"), json!([7, 5, 3, 14]));
        assert_eq!(run(PROJECT, table).err, "");
    }
    assert_has(&refusal(PROJECT, "outline_level,job,duration,after\n1,All,,\n2,Part,1,All\n"), &["cycle", "\"All\""]);
    let packages = solve("deadlines", "wbs,job,duration\n1,A,1\n1,B,1\n1.1,C,1\n");
    assert_eq!(finishes(&packages), json!([3, 3, 3]));
}

#[test]
fn only_the_work_that_is_left_is_planned() {
    let table = "job,duration,min_duration,normal_cost,crash_cost,% Complete,Active,after
Plan,9,,,,100%,Yes,
Dream,50,,,,,No,
Dig,12,50%,100,700,75,Yes,Plan FS+5;Dream
";
    assert_has(&refusal(PROJECT, table), &["row 4", "whether the lag after it is over"]);
    let result = solve(&format!("{PROJECT} --deadline 2 --column percent_complete=%~Complete"), table);
    assert_eq!([finishes(&result), result["total_cost"].clone()], [json!([2, 3, 1.5]), json!(100)]);
    assert_has(&refusal("deadlines", "duration,percent_complete\n4,0.5\n4,1\n"), &["0.5 could mean 50%"]);
    assert_has(&refusal("deadlines", "duration,percent_complete\n4,120\n"), &["120%"]);
    let done = Folder::new().with("t.csv", "duration,percent_complete\n4,100\n");
    assert_has(&done.run("deadlines t.csv --crews unlimited --overhead-cost 5 -o r.html").out, &["No job is left"]);
}

#[test]
fn a_summary_starts_with_its_first_job() {
    let table = "outline_level,job,duration,release,after
1,Ground,,,
2,Dig,5,4,
2,Drain,3,1,
1,Sign,1,,Ground SS+1
";
    let result = solve(PROJECT, table);
    assert_eq!(column(&result, "job"), json!(["Drain", "Sign", "Dig"]));
    assert_eq!(column(&result, "start"), json!([1, 2, 4]));
}

#[test]
fn work_done_spends_a_lag_and_a_job_finished_early_passes_its_links_on() {
    let table = |rows: &str| format!("job,duration,percent_complete,after\nDig,10,40%,\n{rows}");
    assert_eq!(solve(PROJECT, table("Lay,1,,Dig SS+7\n"))["plan"][1]["start"], 3);
    assert_eq!(solve(PROJECT, table("Lay,1,,Dig SS+3\n"))["plan"][1]["start"], 0);
    assert_eq!(column(&solve(PROJECT, table("Lay,1,100%,Dig\nFill,2,,Lay\n")), "end"), json!([6, 8]));
}

#[test]
fn with_a_start_elapsed_time_runs_through_the_weekend() {
    let dates = |rows: &str| {
        let table = format!("job,duration,after\nPour,4 days,\n{rows}");
        column(&solve(&format!("{PROJECT} --start 2027-03-01"), table), "end_date")
    };
    assert_eq!(dates("Strip,1 day,Pour FS+3 edays\n"), json!(["2027-03-04", "2027-03-08"]));
    assert_eq!(dates("Cure,3 edays,Pour\nStrip,1 day,Cure\n"), json!(["2027-03-04", "2027-03-07", "2027-03-08"]));
}

#[test]
fn prices_rank_between_cells_and_flags() {
    let folder = Folder::new().with("t.csv", "ID,Name,duration,cost_per_unit\n7,Dig,4,1\n8,Pour,4,\n9,Dig,4,\n");
    let run = |folder: &Folder| {
        folder.run("deadlines t.csv --prices p.csv --cost-per-unit 100 --max-cut 1 --deadline 7 --format json")
    };
    let folder = folder.with("p.csv", "job,min_duration,cost_per_unit\n7,2,5000\nPour,50%,10\n");
    let result = run(&folder).json();
    assert_eq!(
        [column(&result, "name"), column(&result, "extra_cost")],
        [json!(["Dig", "Pour", "Dig"]), json!([2, 20, 100])]
    );
    let mut folder = folder;
    for (prices, fault) in
        [("Dig,1", "2 jobs are called"), ("8,1\n8,2", "on row 2 too"), ("8,5", "p.csv, row 2"), ("X,1", "no job")]
    {
        folder = folder.with("p.csv", format!("job,min_duration\n{prices}\n"));
        assert_has(&run(&folder).err, &["error", fault]);
    }
}

#[test]
fn links_go_by_the_id_beside_a_name() {
    let result = solve(PROJECT, "Task ID,Task Name,duration,after\n2,Dig,5,\n1,Check,1,\n3,Check,1,2\n");
    assert_eq!([column(&result, "job"), column(&result, "end")], [json!(["2", "1", "3"]), json!([5, 1, 6])]);
    let by_name = solve(PROJECT, "Task ID,Task Name,duration,after\n2,Dig,5,\n1,Check,1,Dig\n");
    assert_eq!([column(&by_name, "job"), column(&by_name, "name")], [json!(["Dig", "Check"]), json!([null, null])]);
}

#[test]
fn arrows_and_linked_workers_are_one_network() {
    let arrows = "job,duration\n1-2,4\n1-3,7\n2-3,5\n3-4,6\n";
    assert_eq!(
        [finishes(&solve(PROJECT, arrows)), finishes(&solve("deadlines --crews one", arrows))],
        [json!([15, 15, 15]), json!([22, 22, 22])]
    );
    assert_has(&refusal("deadlines", arrows), &["arrow network", "--crews unlimited"]);
    let trades = solve(PROJECT, "worker,duration,from_node,to_node\nAnn,4,a,b\n,5,b,c\n");
    assert_eq!([finishes(&trades), column(&trades, "worker")], [json!([9, 9, 9]), json!(["Ann", null])]);
    assert_has(&refusal("deadlines", "worker,duration\nAnn,1\nBo,1\nAnn; Bo,1\n"), &["row 4", "several workers"]);
}

#[test]
fn a_slope_beside_normal_and_crash_costs_must_agree() {
    let table = |slope| format!("duration,min_duration,normal_cost,crash_cost,cost slope\n4,1,0,100,{slope}\n");
    assert_eq!(solve("deadlines --deadline 1", table("33.33"))["total_cost"], 100);
    assert_has(&refusal("deadlines", table("35")), &["row 2", "35 differs"]);
}

#[test]
fn successors_give_the_plan_of_predecessors() {
    let plain = solve(PROJECT, "job,duration,after\nDig,2,\nPour,3,Dig SS+50%\nCure,1,Pour; Dig\n");
    let table = |header: &str| format!("job,duration,{header}\nDig,2,Pour SS+50%; Cure\nPour,3,Cure\nCure,1,\n");
    for header in ["before", "Successors", "Succ. ID", "Followed by", "Precedes", "Blocks", "Next task"] {
        assert_eq!(solve(PROJECT, table(header)), plain, "{header}");
    }
    assert_eq!(solve(PROJECT, "job,duration,after,before\nDig,2,,Cure\nPour,3,Dig SS+1,Cure\nCure,1,Pour,\n"), plain);
    assert_has(&refusal(PROJECT, table("Follows")), &["--column after=Follows", "--column before=Follows"]);
    assert_has(&refusal(PROJECT, table("before").replace("3,Cure", "3,Curee")), &["row 3", "did you mean"]);
}

#[test]
fn without_a_deadline_none_is_said_to_hold() {
    let summary = |flags: &str| run(&format!("deadlines {flags}"), "job,duration,cost_per_unit\na,3,1\n").out;
    assert_has(&summary(""), &["No job has a deadline, so none is shortened."]);
    assert_has(&summary("--deadline 5"), &["Every deadline holds"]);
}
