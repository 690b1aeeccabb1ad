//! Primavera's rules.

use leastcost_schedule::{Error, Format, Role};

use crate::common::*;

fn options(row: &str) -> String {
    table("SCHEDOPTIONS", "proj_id=1", &[row])
}

#[test]
fn each_type_of_link_holds_its_own_event() {
    let file = xer(&["A 24", "B 8", "C 8", "D 8", "E 8"], &["A FS B -8", "A SS C 8", "A FF D 8", "B SF E 0"], "");
    assert_eq!(dates(&file), "8@8-10@16 10@8-10@16 9@8-9@16 11@8-11@16 9@8-10@8");
}

#[test]
fn activities_have_their_own_calendars_and_their_bases_holidays() {
    let file = xer(&["A 48", "B 48 clndr_id=7", "C 24 clndr_id=1", "D 24 clndr_id=2"], &[], "");
    assert_eq!(dates(&file), "8@8-15@16 8@8-13@16 8@8-11@16 8@8-11@16");
    assert_eq!(read(&file).calendars.len(), 3);
}

#[test]
fn calendars_that_differ_only_in_the_past_are_one() {
    let file = xer(&["A 8", "B 8 clndr_id=1"], &[], "");
    assert_eq!([&file, &file.replace("03-08", "03-11")].map(|file| read(file).calendars.len()), [2, 1]);
}

#[test]
fn lags_count_on_the_calendar_that_the_options_name() {
    for (calendar, expected) in [
        ("Predecessor", "15@8-15@16"),
        ("Successor", "17@8-17@16"),
        ("24Hour", "15@8-15@16"),
        ("ProjDefault", "17@8-17@16"),
    ] {
        let more = options(&format!("sched_calendar_on_relationship_lag=rcal_{calendar}"));
        assert_has(&dates(&xer(&["A 40 clndr_id=7", "B 8"], &["A FS B 16"], &more)), expected);
    }
    let more = options("sched_calendar_on_relationship_lag=rcal_24Hour");
    assert_eq!(dates(&xer(&["A 8", "B 4"], &["A FS B 18"], &more)), "8@8-8@16 9@10-9@14");
}

#[test]
fn lags_run_from_actual_dates() {
    let finished = "A 0 status_code=TK_Complete act_start_date=1@8 act_end_date=3@16";
    let started = "B 40 status_code=TK_Active act_start_date=4@8";
    let ahead = "F 0 status_code=TK_Complete act_start_date=1@8 act_end_date=12@16";
    let file = xer(
        &[finished, started, ahead, "C 8", "D 8", "E 8", "G 8"],
        &["A FS C 32", "B SS D 8", "B SS E 24", "F FS G 0"],
        "",
    );
    assert_eq!(dates(&file), "8@8-12@16 10@8-10@16 8@8-8@16 9@8-9@16 8@8-8@16");
    assert_eq!(read(&file).tasks[0].role, Role::LeftOut);
}

#[test]
fn without_actual_dates_a_lag_is_over_once_its_successor_has_started() {
    let file = xer(&["A 0 status_code=TK_Complete", "B 8 status_code=TK_Active", "C 8"], &["A FS B 8", "A FS C 8"], "");
    assert_eq!(dates(&file), "8@8-8@16 9@8-9@16");
}

#[test]
fn work_out_of_sequence_follows_the_options() {
    let activities = [
        "A 16",
        "B 0 status_code=TK_Complete act_start_date=1@8 act_end_date=1@16",
        "C 8",
        "D 8 status_code=TK_Active act_start_date=5@8",
        "E 8",
    ];
    let with = |row| xer(&activities, &["A FS B 0", "B FS C 0", "A FS D 0", "D SS E 16"], &options(row));
    assert_eq!(read(&with("sched_retained_logic=Y")).tasks[1].role, Role::Junction);
    for (row, expected) in [
        ("sched_retained_logic=Y", "8@8-9@16 10@8-10@16 10@8-10@16 11@8-11@16"),
        ("sched_lag_early_start_flag=N", "8@8-9@16 10@8-10@16 10@8-10@16 9@8-9@16"),
        ("sched_retained_logic=N", "8@8-9@16 8@8-8@16 10@8-10@16 11@8-11@16"),
        ("sched_progress_override=Y", "8@8-9@16 8@8-8@16 8@8-8@16 9@8-9@16"),
    ] {
        assert_eq!(dates(&with(row)), expected, "{row}");
    }
}

#[test]
fn constraints_hold_the_end_that_they_name() {
    let activities = [
        "A 16 cstr_type=CS_MSOA cstr_date=10@8",
        "B 16 cstr_type2=CS_MEOA cstr_date2=12@16",
        "C 8 cstr_type=CS_MSOA cstr_date=12@8 status_code=TK_Active",
        "D 8 status_code=TK_Active resume_date=11@8",
    ];
    let schedule = read(&xer(&activities, &[], ""));
    assert_eq!(dates_with(&schedule, &[]), "10@8-11@16 11@8-12@16 8@8-8@16 11@8-11@16");
    assert_eq!(dates_with(&schedule, &[(0, 8), (1, 8)]), "10@8-10@16 12@8-12@16 8@8-8@16 11@8-11@16");
}

#[test]
fn milestones_stand_at_their_own_end_of_the_day() {
    let activities = ["A 8", "S 0 task_type=TT_Mile", "F 0 task_type=TT_FinMile", "N 0 task_type=TT_FinMile"];
    assert_eq!(dates(&xer(&activities, &["A FS S 0", "A FS F 0"], "")), "8@8-8@16 9@8-9@8 8@16-8@16 8@8-8@8");
    let stored = "F 0 task_type=TT_FinMile early_start_date=9@8 early_end_date=9@8";
    assert_eq!(dates(&xer(&["A 8", stored], &["A FS F 0"], "")), "8@8-8@16 9@8-9@8");
}

#[test]
fn a_finish_that_waits_for_a_day_off_comes_the_next_morning() {
    let activities = ["A 48 clndr_id=7", "M 0 task_type=TT_FinMile", "B 8 clndr_id=7"];
    let schedule = read(&xer(&activities, &["A FS M 0", "M FS B 0"], ""));
    assert_eq!(dates_with(&schedule, &[]), "8@8-13@16 15@8-15@8 15@8-15@16");
    assert_eq!(dates_with(&schedule, &[(0, 40)]), "8@8-12@16 12@16-12@16 13@8-13@16");
}

#[test]
fn late_activities_use_only_their_free_float() {
    let late = ["A 8 cstr_type=CS_ALAP", "B 8 cstr_type=CS_ALAP", "L 8 cstr_type=CS_ALAP"];
    let file = xer(&[&late[..], &["C 32", "D 8", "E 56"]].concat(), &["A FS B 0", "B FS D 8", "C FS D 0"], "");
    assert_eq!(dates(&file), "9@8-9@16 10@8-10@16 16@8-16@16 8@8-11@16 12@8-12@16 8@8-16@16");
}

#[test]
fn other_projects_give_dates() {
    let other = table("PROJECT", "", &["proj_id=2 proj_short_name=OTHER export_flag=N"]);
    let activities =
        ["X 8 proj_id=2 early_start_date=10@8 early_end_date=10@16", "A 8", "B 8 external_early_start_date=9@8", "C 8"];
    let links = ["X FS A 8", "Y FS B 0", "Y FS C 0"];
    let file = xer(&activities, &links, &other);
    assert_eq!(dates(&file), "12@8-12@16 9@8-9@16 8@8-8@16");
    assert_has(&warning(&file), "1 link from outside");
    let ignoring = xer(&activities, &links, &(other + &options("sched_outer_depend_type=SD_None")));
    assert_eq!(dates(&ignoring), "8@8-8@16 8@8-8@16 8@8-8@16");
}

#[test]
fn the_project_is_named_or_the_only_one_with_work() {
    let more = table("PROJECT", "clndr_id=7 plan_start_date=13@8", &["proj_id=2 proj_short_name=HALL"]);
    assert_eq!(dates(&xer(&["A 8 proj_id=2 clndr_id=7"], &[], &more)), "13@8-13@16");
    let file = xer(&["A 8", "B 8 proj_id=2"], &[], &more);
    let first = |name| Format::Xer.read(&file, name).map(|(schedule, _)| schedule.tasks[0].id.clone());
    let names = vec!["JOB".to_owned(), "HALL".to_owned()];
    assert_eq!(first(Some("hall")), Ok("B".into()));
    assert_eq!(first(None), Err(Error::SeveralProjects(names.clone())));
    assert_eq!(first(Some("TOWER")), Err(Error::NoSuchProject(names)));
}

#[test]
fn only_resource_dependent_activities_follow_their_resources() {
    let more =
        table("RSRC", "", &["rsrc_id=1 clndr_id=7"]) + &table("TASKRSRC", "rsrc_id=1", &["task_id=A", "task_id=B"]);
    let file = xer(&["A 48 task_type=TT_Rsrc", "B 48", "C 900 task_type=TT_LOE"], &["C FS B 0"], &more);
    assert_eq!(dates(&file), "8@8-13@16 8@8-15@16");
    assert_has(&warning(&file), "1 level-of-effort task left out");
}

#[test]
fn a_resource_dependent_duration_is_stored_on_the_activitys_calendar() {
    let more = table("RSRC", "", &["rsrc_id=1 clndr_id=5"]) + &table("TASKRSRC", "rsrc_id=1", &["task_id=A"]);
    let file = xer(&["A 64 task_type=TT_Rsrc clndr_id=7 restart_date=8@8 reend_date=15@16"], &[], &more);
    assert_eq!((read(&file).tasks[0].remaining, dates(&file).as_str()), (48 * 60, "8@8-15@16"));
}

#[test]
fn a_mandatory_date_frees_successors_on_other_calendars_too() {
    let milestone = "M 0 task_type=TT_FinMile clndr_id=7 cstr_type=CS_MANDFIN cstr_date=9@16";
    assert_eq!(
        dates(&xer(&["A 40", milestone, "B 8"], &["A FF M 0", "M FS B 0"], "")),
        "8@8-12@16 9@16-9@16 10@8-10@16"
    );
}

pub fn primavera_xml() -> String {
    let shift = element("WorkTime", "Start=08:00:00 Finish=15:59:00", "");
    let days = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"];
    let week = days.map(|day| element("StandardWorkHours", &format!("DayOfWeek={day}"), &shift)).concat();
    let holiday = element("HolidayOrException", "Date=10@0", "<WorkTime xsi:nil=\"true\" />");
    let lists = element("StandardWorkWeek", "", &week) + &element("HolidayOrExceptions", "", &holiday);
    let rows = [
        element(
            "Activity",
            "ObjectId=1 Id=A Status=In~Progress ActualStartDate=5@8 PlannedDuration=24 RemainingDuration=16",
            "",
        ),
        element("Activity", "ObjectId=2 Id=B PlannedDuration=8 RemainingDuration=8 AtCompletionDuration=8", ""),
        element(
            "Activity",
            "ObjectId=3 Id=C Type=Finish~Milestone PrimaryConstraintType=Finish~On PrimaryConstraintDate=15@16",
            "",
        ),
        element(
            "Relationship",
            "PredecessorActivityObjectId=1 SuccessorActivityObjectId=2 Type=Start~to~Start Lag=24",
            "",
        ),
    ];
    let external = element("Project", "Id=OTHER", &element("Activity", "ObjectId=9 Id=X", ""));
    let own = element("Project", "Id=JOB ActivityDefaultCalendarObjectId=4 DataDate=8@8", &rows.concat());
    element("APIBusinessObjects", "", &[element("Calendar", "ObjectId=4", &lists), external, own].concat())
}

#[test]
fn the_xml_is_read_by_the_same_rules() {
    assert_eq!(Format::of(&primavera_xml()), Some(Format::PrimaveraXml));
    assert_eq!(dates(&primavera_xml()), "8@8-9@16 11@8-11@16 15@16-15@16");
}
