//! Microsoft Project XML and Primavera XER.

use serde_json::json;

use crate::common::{Folder, assert_has, column, refusal, root, run, solve};

/// Six-hour days, but three on Friday. Tuesday 2 March is off, and Saturday 6 March is worked.
fn project_xml() -> String {
    let times = |until| {
        format!(
            "<DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>{until}:00:00</ToTime></WorkingTime></WorkingTimes>"
        )
    };
    let week = (2..=6)
        .map(|day| format!("<WeekDay><DayType>{day}</DayType>{}</WeekDay>", times(if day == 6 { 11 } else { 14 })));
    let on = |day, rest: String| {
        format!(
            "<Exception><TimePeriod><FromDate>2027-03-0{day}T00:00:00</FromDate><ToDate>2027-03-0{day}T23:59:00</ToDate></TimePeriod>{rest}</Exception>"
        )
    };
    let task = |uid, id, level, hours, rest: &str| {
        format!(
            "<Task><UID>{uid}</UID><ID>{id}</ID><OutlineLevel>{level}</OutlineLevel><Duration>PT{hours}H0M0S</Duration>{rest}</Task>\n"
        )
    };
    let link = |uid, kind, lag, format| {
        format!(
            "<PredecessorLink><PredecessorUID>{uid}</PredecessorUID><Type>{kind}</Type><LinkLag>{lag}</LinkLag><LagFormat>{format}</LagFormat></PredecessorLink>"
        )
    };
    let tasks = [
        task(9, 1, 1, 0, "<Name>Works</Name>"),
        task(
            8,
            2,
            2,
            24,
            "<Name>Dig &amp; fill</Name><RemainingDuration>PT12H0M0S</RemainingDuration><Baseline><Duration>PT9H0M0S</Duration></Baseline>",
        ),
        task(7, 3, 0, 0, "<IsNull>1</IsNull>"),
        task(6, 4, 2, 6, &link(8, 3, 50, 19)),
        task(5, 5, 1, 6, &(link(9, 1, 1800, 5) + &link(4, 1, 0, 7) + "<Deadline>2027-03-06T14:00:00</Deadline>")),
        task(4, 6, 1, 600, "<Active>0</Active>"),
        task(3, 7, 1, 3, "<ConstraintType>2</ConstraintType><ConstraintDate>2027-03-08T11:00:00</ConstraintDate>"),
    ];
    format!(
        "<?xml version=\"1.0\"?>\n<Project><StartDate>2027-02-28T08:00:00</StartDate><CalendarUID>2</CalendarUID><Calendars>\
         <Calendar><UID>1</UID><WeekDays>{}</WeekDays></Calendar>\
         <Calendar><UID>2</UID><BaseCalendarUID>1</BaseCalendarUID><Exceptions>{}{}</Exceptions></Calendar></Calendars>\n<Tasks>{}</Tasks></Project>",
        week.collect::<String>(),
        on(2, "<DayWorking>0</DayWorking>".into()),
        on(6, times(14)),
        tasks.concat()
    )
}

/// Ten-hour days from Monday to Thursday, less Tuesday 2 March. The data date is Monday at noon.
fn xer() -> Vec<u8> {
    let week: String = (2..=5).map(|day| format!("\x7f  (0||{day}()((0||0(f|17:00|s|07:00)())))")).collect();
    let text = String::from(
        "ERMHDR|19.12\n%T|PROJECT\n%F|proj_id|clndr_id|last_recalc_date\n%R|1|4|2027-03-01 12:00\n\
         %T|CALENDAR\n%F|clndr_id|day_hr_cnt|clndr_data\n%R|4|8|DATA\n\
         %T|TASK\n%F|task_id|proj_id|task_code|task_name|task_type|status_code|remain_drtn_hr_cnt|cstr_type|cstr_date\n\
         %R|11|1|A1|Façade côté rivière|TT_Task|TK_Active|15||\n\
         %R|12|1|A2|Total|TT_Task|TK_NotStart|10|CS_MEOB|2027-03-08 17:00\n\
         %R|13|1|A3|Manage|TT_LOE|TK_NotStart|900||\n%R|14|1|A4|Clear|TT_Task|TK_Complete|0||\n\
         %T|TASKPRED\n%F|task_id|pred_task_id|pred_type|lag_hr_cnt\n%R|12|11|PR_FF|20\n%R|11|14|PR_FS|80\n%R|11|99|PR_FS|0\n%E\n",
    );
    let data = format!("(0||CalendarData()((0||DaysOfWeek()({week}))(0||Exceptions()((0||0(d|46448)())))))");
    text.replace('|', "\t").replace("DATA", &data).replace('\n', "\r\n").chars().map(|c| c as u8).collect()
}

#[test]
fn project_xml_is_read_by_its_own_calendar() {
    let result = solve("deadlines", project_xml());
    assert_eq!(column(&result, "job"), json!(["2", "4", "5", "7"]));
    assert_eq!(column(&result, "end"), json!([2, 1, 3.5, 5.5]));
    assert_eq!(column(&result, "end_date"), json!(["2027-03-03", "2027-03-01", "2027-03-05", "2027-03-08"]));
    assert_eq!([&result["plan"][0]["name"], &result["plan"][3]["slack"]], [&json!("Dig & fill"), &json!(0)]);
    assert_has(&run("deadlines", project_xml()).err, &["1 inactive task left out"]);

    let later = solve("deadlines --start 2027-03-04 --min-duration 50% --cost-per-unit 10", project_xml());
    assert_eq!(later["total_cost"], 10);
    assert_has(&refusal("deadlines --workdays all", project_xml()), &["a calendar of its own"]);
}

#[test]
fn xer_counts_from_its_data_date() {
    let result = solve("deadlines", xer());
    assert_eq!(column(&result, "name"), json!(["Façade côté rivière", "Total"]));
    assert_eq!([column(&result, "end"), column(&result, "slack")], [json!([1.5, 3.5]), json!([0, 0])]);
    assert_eq!(column(&result, "end_date"), json!(["2027-03-03", "2027-03-08"]));
    assert_has(&run("deadlines", xer()).err, &["1 level-of-effort task left out; 1 link from outside"]);
    assert_eq!(solve("deadlines --deadline 3", xer())["groups"][0]["least_grace"], 0.5);
}

#[test]
fn damaged_and_foreign_files_are_refused() {
    let (xml, xer) = (project_xml(), xer());
    for share in 1..8 {
        assert_has(&refusal("deadlines", &xml[..xml.len() * share / 8]), &["cut off"]);
        assert_has(&refusal("deadlines", &xer[..xer.len() * share / 8]), &["cut off"]);
    }
    for (text, fault) in [
        (xml.replace("\n<Project>", "<!DOCTYPE Project [<!ENTITY a \"b\">]><Project>"), "document type"),
        (xml.replace("&amp;", "&a;"), "damaged on line 4"),
        (xml.replace("PT3H", "PT1e99H"), "in task \"7\", Duration"),
        (xml.replace("<UID>6<", "<UID>5<"), "two tasks"),
        (xml.replace("2027-03-02T23", "9999-03-02T23"), "more than 200,000"),
        (format!("<Project>{}", "<Task>".repeat(99)), "nested too deeply"),
        ("<Project><ItemGroup/></Project>".into(), "no tasks"),
        ("<site name=\"a\">\n<menu></menu>\n</site>\n".into(), "web page or XML"),
        ("<?xml version=\"1.0\"?><APIBusinessObjects/>".into(), "holds no project"),
        ("ERMHDR\t1\n%T\tPROJECT\n%F\tproj_id\n%R\t1\n%R\t2\n%E".into(), "holds no activities"),
    ] {
        assert_has(&refusal("deadlines", text), &[fault]);
    }
    assert_has(&run("lots", &xml).err, &["only deadlines reads"]);
}

fn culvert() -> String {
    std::fs::read_to_string(root().join("examples/culvert.xer")).unwrap()
}

const HALVED: &str = "deadlines --min-duration 50% --cost-per-unit 100";

#[test]
fn a_late_schedule_without_prices_says_how_late() {
    let run = run("deadlines", culvert());
    assert_eq!(run.code, 1);
    assert_has(&run.out, &["Road open (A50) is 2 days late", "--prices", "--cost-per-unit"]);
}

#[test]
fn a_stored_finish_that_does_not_follow_is_asked_about() {
    let stale = culvert().replace("2027-03-17 16:00", "2027-03-24 16:00");
    assert_has(&refusal(HALVED, &stale), &["ends on 2027-03-24", "give 2027-03-17", "Backfill (A40)", "--reschedule"]);
    assert_eq!(solve(&format!("{HALVED} --reschedule"), &stale)["plan"], solve(HALVED, culvert())["plan"]);
    assert_has(&refusal("deadlines --reschedule", "duration\n1\n"), &["it is for a Primavera"]);
}

#[test]
fn a_written_plan_has_the_same_dates_at_no_cost() {
    let folder = Folder::new().with("t.xer", culvert());
    let what_ifs = ["", "--scale duration=110% --grace 9"];
    for (what_if, more) in what_ifs.into_iter().zip(["", "--grace 9"]) {
        let planned = folder.run(&format!("{HALVED} t.xer {what_if} -o plan.xer --format json")).json();
        let again = folder.run(&format!("deadlines plan.xer --reschedule {more} --format json")).json();
        assert_eq!([column(&again, "end"), again["total_cost"].clone()], [column(&planned, "end"), json!(0)]);
        assert_ne!(folder.read("plan.xer"), culvert());
    }
    assert_has(&folder.run(&format!("{HALVED} t.xer -o plan.xml")).err, &["end it with .xer"]);
    assert_has(&run("deadlines -o plan.xer", "duration\n1\n").err, &["Primavera or Microsoft Project"]);
}

#[test]
fn a_checked_plan_is_priced_on_the_calendars() {
    let check = |cut: &str| {
        let folder = Folder::new().with("t.xer", culvert()).with("own.csv", format!("job,shortened_by\n{cut}\n"));
        folder.run(&format!("{HALVED} t.xer --check own.csv --format json")).json()["checked_cost"].clone()
    };
    assert_eq!([check("A30,1"), check("A30,2")], [json!(null), json!(200)]);
}
