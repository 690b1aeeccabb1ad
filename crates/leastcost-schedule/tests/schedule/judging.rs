//! What is judged by the dates: deadlines, the stored finish and resources.

use jiff::civil::date;

use crate::common::*;

#[test]
fn deadlines_are_judged_in_working_time() {
    let activities = [
        "A 40 cstr_type=CS_MEOB cstr_date=14@0",
        "B 56 clndr_id=7 cstr_type=CS_MEOB cstr_date=14@0",
        "C 8 cstr_type=CS_MANDSTART cstr_date=9@8",
        "D 48",
    ];
    let mut schedule = read(&xer(&activities, &["A FS C 0"], ""));
    assert_has(&dates_with(&schedule, &[]), "9@8-9@16");
    assert_eq!(schedule.missed(&schedule.dates(&[])), [1, 2]);
    schedule.must_finish_by = Some(date(2027, 3, 15).into());
    schedule.leave_out(0);
    assert_eq!(schedule.missed(&schedule.dates(&[])), [1, 3]);
}

#[test]
fn a_difference_is_traced_to_its_cause() {
    let with = |second: &str, third: &str| {
        let tasks = [
            task(9, 8, "Start=3@8 Finish=3@17", &[]),
            task(3, 8, third, &["2 FS 0 7"]),
            task(1, 8, "Start=1@8 Finish=1@17", &[]),
            task(2, 8, second, &["1 FS 0 7"]),
        ];
        read(&project("", &tasks, "")).difference()
    };
    assert_eq!(with("Start=3@8 Finish=3@17", "Start=4@8 Finish=4@17"), None);
    let difference = with("Start=4@8 Finish=4@17", "Start=5@8 Finish=5@17").unwrap();
    let days =
        [difference.own, difference.stored, difference.finishes[0], difference.finishes[1]].map(|date| date.day());
    assert_eq!((difference.task, days), (3, [2, 4, 3, 5]));
}

#[test]
fn without_stored_tasks_the_projects_finish_is_compared() {
    let with = |finish| read(&project(finish, &[task(1, 8, "", &[]), task(2, 40, "", &[])], "")).difference();
    assert_eq!(["", "FinishDate=8@17", "FinishDate=2@17"].map(|row| Some(with(row)?.task)), [None, None, Some(1)]);
}

#[test]
fn overloads_are_runs_of_days() {
    let more = table("RSRC", "", &["rsrc_id=1 rsrc_name=Crane", "rsrc_id=2"])
        + &table("RSRCRATE", "rsrc_id=1", &["start_date=1@0 max_qty_per_hr=1,5", "start_date=30@0 max_qty_per_hr=9"])
        + &table(
            "TASKRSRC",
            "rsrc_id=1 remain_qty_per_hr=1",
            &["task_id=A", "task_id=B", "task_id=C", "task_id=D", "task_id=E"],
        );
    let activities = [
        "A 120",
        "B 16 cstr_type=CS_MSOA cstr_date=11@8",
        "C 8",
        "D 16 clndr_id=7 cstr_type=CS_MSOA cstr_date=20@8",
        "E 16 clndr_id=7 cstr_type=CS_MSOA cstr_date=26@8",
    ];
    let schedule = read(&xer(&activities, &["B FS C 0"], &more));
    let runs = [[11, 15], [26, 26]].map(|run| run.map(|day| date(2027, 3, day)));
    assert_eq!(schedule.overloads(&schedule.dates(&[])), [(0, runs.into())]);
    assert_eq!((schedule.resources.len(), schedule.resources[0].limit), (1, 150));
}

#[test]
fn dates_stop_at_the_year_9999() {
    let schedule = read(&xer(&["A 8", "B 8"], &["A FS B 8"], ""));
    assert_eq!(schedule.dates(&[i64::MAX; 2])[1].unwrap().map(|date| date.year()), [9999; 2]);
}
