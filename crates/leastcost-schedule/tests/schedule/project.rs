//! Microsoft Project's rules.

use jiff::civil::date;

use crate::common::*;

/// The project's calendar with some lists in it, and any others.
fn calendars(lists: &str, others: &str) -> String {
    element("Calendars", "", &(element("Calendar", "UID=1", lists) + others))
}

fn exception(row: &str, first: &str, last: &str) -> String {
    element(
        "Exceptions",
        "",
        &element("Exception", row, &element("TimePeriod", &format!("FromDate={first} ToDate={last}"), "")),
    )
}

fn weekday(row: &str) -> String {
    element("WeekDays", "", &element("WeekDay", row, ""))
}

#[test]
fn lags_are_work_or_elapsed_time_or_a_share() {
    let tasks = [
        task(1, 32, "", &[]),
        task(2, 8, "", &["1 FS 9600 7"]),
        task(3, 8, "", &["1 FS 28800 8"]),
        task(4, 8, "", &["1 SS 50 19"]),
        task(5, 8, "", &["1 FF -4800 7"]),
        task(6, 72, "DurationFormat=8", &["1 FS 0 7"]),
    ];
    assert_eq!(dates(&project("", &tasks, "")), "1@8-4@17 9@8-9@17 8@8-8@17 3@8-3@17 3@8-3@17 4@17-7@17");
}

#[test]
fn summaries_pass_on_links_and_dates() {
    let tasks = [
        task(1, 8, "OutlineLevel=1", &[]),
        task(2, 0, "OutlineLevel=1 Deadline=3@17", &["1 FS 0 7"]),
        task(3, 8, "OutlineLevel=2", &[]),
        element("Task", "UID=9 IsNull=1", ""),
        task(4, 0, "OutlineLevel=2 ConstraintType=4 ConstraintDate=4@8", &[]),
        task(5, 8, "OutlineLevel=3", &[]),
        task(6, 8, "OutlineLevel=1", &["2 FS 0 7"]),
        task(7, 8, "OutlineLevel=1", &["2 SS 4800 7"]),
    ];
    let schedule = read(&project("", &tasks, ""));
    assert_eq!(dates_with(&schedule, &[]), "1@8-1@17 2@8-2@17 4@8-4@17 5@8-5@17 3@8-3@17");
    assert_eq!(schedule.missed(&schedule.dates(&[])), [4]);
    assert_eq!((schedule.tasks[4].parent, schedule.listed, schedule.calendars.len()), (Some(3), 7, 1));
}

#[test]
fn links_between_summaries_do_not_multiply() {
    let child = |id| task(id, 8, "OutlineLevel=2", &[]);
    let mut tasks = vec![task(0, 0, "OutlineLevel=1", &[])];
    tasks.extend((1..100).map(child));
    tasks.push(task(100, 0, "OutlineLevel=1", &["0 FS 0 7"]));
    tasks.extend((101..200).map(child));
    assert_eq!(read(&project("", &tasks, "")).tasks.iter().map(|task| task.links.len()).sum::<usize>(), 199);
}

#[test]
fn milestones_pass_on_the_very_moment() {
    let after_finish = [task(1, 8, "", &[]), task(2, 0, "", &["1 FS 0 7"]), task(3, 4, "", &["2 FS 9600 6"])];
    assert_eq!(dates(&project("", &after_finish, "")), "1@8-1@17 1@17-1@17 2@9-2@14");
    let on_saturday =
        [task(1, 120, "DurationFormat=8", &[]), task(2, 0, "", &["1 FS 0 7"]), task(3, 8, "", &["2 FS 0 7"])];
    assert_eq!(dates(&project("", &on_saturday, "")), "1@8-6@8 6@8-6@8 8@8-8@17");
}

#[test]
fn manual_tasks_keep_their_dates_even_on_days_off() {
    let tasks = [
        task(1, 40, "", &[]),
        task(2, 16, "Manual=1 Start=3@8 Finish=4@17", &["1 FS 0 7"]),
        task(3, 16, "Manual=1 Start=7@8 Finish=8@17", &[]),
    ];
    assert_eq!(dates(&project("", &tasks, "")), "1@8-5@17 3@8-4@17 7@8-8@17");
}

#[test]
fn a_levelling_delay_runs_from_the_earliest_start() {
    let tasks = [task(1, 16, "", &[]), task(2, 8, "LevelingDelay=28800 LevelingDelayFormat=8", &["1 FS 0 7"])];
    let schedule = read(&project("", &tasks, ""));
    assert_eq!(dates_with(&schedule, &[]), "1@8-2@17 5@8-5@17");
    assert_eq!(dates_with(&schedule, &[(0, 8)]), "1@8-1@17 4@8-4@17");
}

#[test]
fn work_goes_on_from_resume_or_the_status_date() {
    let tasks = [
        task(1, 8, "PercentComplete=100 ActualStart=1@8 ActualFinish=1@17", &[]),
        task(2, 24, "ActualStart=2@8 RemainingDuration=PT8H Resume=10@8", &[]),
        task(3, 24, "ActualStart=2@8 RemainingDuration=PT8H", &[]),
        task(4, 8, "", &["1 FS 24000 7"]),
        task(5, 8, "", &[]),
    ];
    let file = project("StatusDate=5@17", &tasks, "");
    assert_eq!(dates(&file), "10@8-10@17 8@8-8@17 9@8-9@17 8@8-8@17");
    assert_eq!((read(&file).start, warning(&file).contains("status")), (date(2027, 3, 5).at(17, 0, 0, 0), false));
}

#[test]
fn work_stays_in_the_past_if_the_file_has_it_there() {
    let file = project("StatusDate=5@17", &[task(1, 8, "Start=1@8 Finish=1@17", &[]), task(2, 8, "", &[])], "");
    assert_eq!(dates(&file), "1@8-1@17 8@8-8@17");
    assert_has(&warning(&file), "1 task with work left before the status date");
    let tasks = [task(1, 8, "ConstraintType=4 ConstraintDate=2@8 Start=2@8 Finish=2@17", &[]), task(2, 8, "", &[])];
    assert_eq!(dates(&project("StartDate=4@8", &tasks, "")), "2@8-2@17 4@8-4@17");
}

#[test]
fn the_rest_of_a_task_moves_with_the_predecessor_that_it_waits_for() {
    let tasks = [
        task(1, 24, "Start=1@8 Finish=3@17", &[]),
        task(2, 16, "ActualStart=1@8 Stop=1@17 Resume=4@8 RemainingDuration=PT8H", &["1 FS 0 7"]),
        task(3, 32, "Type=1 ActualStart=1@8 Stop=1@17 Resume=4@8 RemainingDuration=PT24H", &[]),
    ];
    let schedule = read(&project("", &tasks, ""));
    assert_eq!(dates_with(&schedule, &[(0, 16)]), "1@8-2@17 3@8-3@17 4@8-4@17");
}

#[test]
fn splits_come_from_timephased_data() {
    let parts =
        ["Start=1@8 Finish=1@17 Value=PT8H", "Start=2@8 Finish=3@17 Value=PT0H", "Start=4@8 Finish=4@17 Value=PT8H"];
    let parts = parts.map(|part| element("TimephasedData", &format!("Type=1 {part}"), "")).concat();
    let more = element("Assignments", "", &element("Assignment", "TaskUID=1", &parts));
    let schedule = read(&project("", &[task(1, 16, "Start=1@8 Finish=4@17", &[])], &more));
    assert_eq!([&[][..], &[(0, 12)]].map(|hours| dates_with(&schedule, hours)), ["1@8-4@17", "1@8-4@12"]);
}

#[test]
fn constraints_win_over_links_only_if_the_project_says_so() {
    let tasks = [task(1, 24, "", &[]), task(2, 8, "ConstraintType=5 ConstraintDate=2@8", &["1 FS 0 7"])];
    for (honors, expected) in [(1, "1@8-3@17 2@8-2@17"), (0, "1@8-3@17 4@8-4@17")] {
        let schedule = read(&project(&format!("HonorConstraints={honors}"), &tasks, ""));
        assert_eq!(dates_with(&schedule, &[]), expected);
        assert_eq!(schedule.missed(&schedule.dates(&[])), [1]);
        assert_eq!(schedule.missed(&schedule.dates(&[480])), []);
    }
}

#[test]
fn inactive_tasks_drop_out_and_external_ones_give_dates() {
    let tasks = [
        task(1, 80, "Active=0", &[]),
        task(2, 8, "ExternalTask=1 Start=2@8 Finish=2@17", &[]),
        task(3, 8, "", &["1 FS 0 7", "2 FS 0 7", "9 FS 0 7"]),
    ];
    let file = project("", &tasks, &calendars("", ""));
    assert_eq!(dates(&file), "3@8-3@17");
    let expected =
        "not all of the schedule is modelled: 1 inactive task left out; 1 link from outside the project, left out";
    assert_eq!(warning(&file), expected);
}

#[test]
fn tasks_are_worked_when_their_own_calendar_and_their_resources_allow() {
    let no_tuesday = element("Calendar", "UID=2 BaseCalendarUID=1", &weekday("DayType=3 DayWorking=0"));
    let away = element("Calendar", "UID=3 BaseCalendarUID=1", &exception("DayWorking=0", "3@0", "3@23"));
    let assignments = [2, 3, 4].map(|task| element("Assignment", &format!("TaskUID={task} ResourceUID=1"), ""));
    let more = calendars("", &(no_tuesday + &away))
        + &element("Resources", "", &element("Resource", "UID=1 Type=1 CalendarUID=3", ""))
        + &element("Assignments", "", &assignments.concat());
    let tasks = [
        task(1, 16, "CalendarUID=2", &[]),
        task(2, 24, "", &[]),
        task(3, 16, "CalendarUID=2", &[]),
        task(4, 16, "CalendarUID=2 IgnoreResourceCalendar=1", &[]),
    ];
    assert_eq!(dates(&project("", &tasks, &more)), "1@8-3@17 1@8-4@17 1@8-4@17 1@8-3@17");
}

#[test]
fn a_work_week_changes_only_the_days_that_it_lists() {
    let week = element("TimePeriod", "FromDate=1@0 ToDate=7@23", "") + &weekday("DayType=7 DayWorking=1");
    let more = calendars(&element("WorkWeeks", "", &element("WorkWeek", "", &week)), "");
    assert_eq!(dates(&project("", &[task(1, 96, "", &[])], &more)), "1@8-15@17");
}

#[test]
fn a_calendar_may_work_only_on_the_days_that_it_lists() {
    let week: String = (2..=6).map(|day| weekday(&format!("DayType={day} DayWorking=0"))).collect();
    let days = exception("DayWorking=1", "6@0", "6@23") + &exception("DayWorking=1", "20@0", "21@23");
    let more = calendars("", &element("Calendar", "UID=2", &(week + &days)));
    assert_eq!(dates(&project("", &[task(1, 24, "CalendarUID=2", &[])], &more)), "6@8-21@17");
}

#[test]
fn a_late_task_pushes_its_successors() {
    let tasks = [
        task(1, 8, "ConstraintType=1 Start=4@8 Finish=4@17", &[]),
        task(2, 8, "Start=5@8 Finish=5@17", &["1 FS 0 7"]),
        task(3, 40, "", &[]),
    ];
    assert_eq!(dates(&project("", &tasks, "")), "4@8-4@17 5@8-5@17 1@8-5@17");
}

#[test]
fn exceptions_recur() {
    for (rule, last, expected) in [
        ("Type=7 Period=3", "2027-03-05", "2027-03-01 2027-03-04"),
        ("Type=6 Period=2 DaysOfWeek=34", "2027-03-16", "2027-03-01 2027-03-05 2027-03-15"),
        ("Type=6 DaysOfWeek=4 EnteredByOccurrences=1 Occurrences=2", "2027-12-31", "2027-03-02 2027-03-09"),
        ("Type=4 Period=3 MonthDay=31", "2027-07-31", "2027-03-31 2027-06-30"),
        ("Type=5 MonthItem=5 MonthPosition=1", "2027-04-30", "2027-03-09 2027-04-13"),
        ("Type=5 MonthItem=1 MonthPosition=4", "2027-04-30", "2027-03-31 2027-04-30"),
        ("Type=2 Month=1 MonthDay=1", "2029-12-31", "2028-02-01 2029-02-01"),
        ("Type=3 Month=4 MonthItem=4 MonthPosition=4", "2028-12-31", "2027-05-31 2028-05-29"),
    ] {
        let more = calendars(&exception(&format!("{rule} DayWorking=0"), "1@0", last), "");
        let schedule = read(&project("", &[task(1, 8, "", &[])], &more));
        let days: Vec<_> = schedule.calendars[0].exceptions.keys().map(ToString::to_string).collect();
        assert_eq!(days.join(" "), expected, "{rule}");
    }
}

#[test]
fn xml_may_be_spelt_in_any_way() {
    let file = "\u{feff}<!-- <x> --><p:Project xmlns:p='a>b'><?x y?><p:StartDate> 2027-03-01T08:00:00Z </p:StartDate>\
        <Tasks><Task a=\"/\"><Notes><![CDATA[</Notes>]]></Notes><Baseline><Duration>PT1H</Duration></Baseline><ID/>\
        <Name>A &amp; <![CDATA[<b>]]>&#xe9;</Name ><Duration><!-- c -->PT3H30M0S</Duration></Task></Tasks></p:Project>";
    let task = &read(file).tasks[0];
    assert_eq!((task.name.as_str(), task.remaining), ("A & <b>é", 210));
}
