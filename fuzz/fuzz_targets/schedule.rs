//! Any scheduler's file is an error, or a schedule that keeps the model's promises and can be written again.
#![no_main]

use leastcost_schedule::{Format, Role, Schedule};

fn check_model(schedule: &Schedule) {
    let is_linkable = |role| matches!(role, Role::Open | Role::Junction | Role::FirstOf | Role::Morning);
    for (index, calendar) in schedule.calendars.iter().enumerate() {
        assert!(calendar.day_minutes() > 0 && !schedule.calendars[..index].contains(calendar));
    }
    for task in &schedule.tasks {
        assert!(task.remaining >= 0 && task.paused >= 0);
        assert!(task.links.iter().all(|link| is_linkable(task.role) && is_linkable(schedule.tasks[link.task].role)));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let Some(format) = Format::of(&text) else { return };
    let Ok((schedule, _)) = format.read(&text, None) else { return };
    check_model(&schedule);
    schedule.difference();

    let lengths: Vec<_> = schedule.tasks.iter().map(|task| task.remaining - task.remaining / 2).collect();
    let dates = schedule.dates(&lengths);
    assert!(dates.iter().flatten().all(|[start, finish]| schedule.start <= *start && start <= finish));
    schedule.missed(&dates);
    schedule.overloads(&dates);

    let cuts: Vec<_> = schedule.tasks.iter().map(|task| task.remaining / 2).enumerate().collect();
    let rewritten = format.rewrite(data, None, &cuts);
    // Other bytes may be decoded differently here and there.
    if text.as_bytes() == data {
        assert_eq!(format.rewrite(data, None, &[]).unwrap(), data);
        let rewritten = String::from_utf8(rewritten.unwrap()).unwrap();
        if let Ok((shorter, _)) = format.read(&rewritten, None) {
            assert_eq!(shorter.listed, schedule.listed);
        }
    }
});
