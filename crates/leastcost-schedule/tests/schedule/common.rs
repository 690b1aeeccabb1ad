//! Small files. 1 March 2027 is a Monday, and days are worked from 8 to 16 in Primavera and from 8 to 17 in Project.

use leastcost_schedule::{Format, Role, Schedule};

/// The `key=value` pairs of a row. `3@8` stands for 3 March at 8 o'clock.
fn fields(row: &str, separator: char) -> Vec<(&str, String)> {
    let value = |text: &str| match text.split_once('@') {
        Some((day, hour)) => format!("2027-03-{day:0>2}{separator}{hour:0>2}:00:00"),
        None => text.replace('~', " "),
    };
    row.split_whitespace().map(|pair| pair.split_once('=').unwrap()).map(|(key, text)| (key, value(text))).collect()
}

/// An XER table. A row's own fields rank above the `defaults`.
pub fn table(name: &str, defaults: &str, rows: &[&str]) -> String {
    let rows: Vec<_> = rows.iter().map(|row| [fields(row, ' '), fields(defaults, ' ')].concat()).collect();
    let mut names: Vec<_> = rows.iter().flatten().map(|field| field.0).collect();
    names.sort_unstable();
    names.dedup();
    let mut text = format!("%T\t{name}\r\n%F\t{}\r\n", names.join("\t"));
    for row in &rows {
        let cell = |name: &&str| row.iter().find(|field| field.0 == *name).map_or("", |field| &field.1);
        text += &format!("%R\t{}\r\n", Vec::from_iter(names.iter().map(cell)).join("\t"));
    }
    text
}

fn clndr_data(days: std::ops::RangeInclusive<u8>, exceptions: &str) -> String {
    let week: String = days.map(|day| format!("\x7f(0||{day}()((0||0(f|4:00~PM|s|8:00~AM)())))")).collect();
    format!("(0||CalendarData()((0||DaysOfWeek()({week}))(0||Exceptions()({exceptions}))))")
}

/// Activities are written `id hours fields…`, and links `predecessor type successor lag`. The data date is 8 March.
///
/// Calendar 5 is the project's and has five days, 7 has seven, 1 has 10 March off, and 2 is based on that.
pub fn xer(activities: &[&str], links: &[&str], more: &str) -> String {
    let activity = |row: &&str| {
        let mut words = row.split(' ');
        let [id, hours] = [(); 2].map(|()| words.next().unwrap());
        format!("task_id={id} task_code={id} remain_drtn_hr_cnt={hours} {}", Vec::from_iter(words).join(" "))
    };
    let link = |row: &&str| {
        let [from, kind, to, lag] = Vec::from_iter(row.split(' '))[..] else { panic!("{row}") };
        format!("pred_task_id={from} pred_type=PR_{kind} task_id={to} lag_hr_cnt={lag}")
    };
    let calendars = vec![
        format!("clndr_id=5 clndr_data={}", clndr_data(2..=6, "")),
        format!("clndr_id=7 clndr_data={}", clndr_data(1..=7, "")),
        format!("clndr_id=1 clndr_data={}", clndr_data(2..=6, "(0||0(d|46456)())")),
        format!("clndr_id=2 base_clndr_id=1 clndr_data={}", clndr_data(2..=6, "")),
    ];
    let of =
        |name, defaults, rows: Vec<String>| table(name, defaults, &Vec::from_iter(rows.iter().map(String::as_str)));
    [
        "ERMHDR\t19.12\r\n",
        &table("PROJECT", "", &["proj_id=1 proj_short_name=JOB clndr_id=5 last_recalc_date=8@8"]),
        &of("CALENDAR", "", calendars),
        &of("TASK", "proj_id=1 clndr_id=5", activities.iter().map(activity).collect()),
        &of("TASKPRED", "", links.iter().map(link).collect()),
        more,
        "%E\r\n",
    ]
    .concat()
}

pub fn element(name: &str, row: &str, children: &str) -> String {
    let fields: String = fields(row, 'T').iter().map(|(key, value)| format!("<{key}>{value}</{key}>")).collect();
    format!("<{name}>{fields}{children}</{name}>\n")
}

/// A task of Project's. Its links are written `predecessor type lag format`, with the lag as the file has it.
pub fn task(id: u8, hours: u16, row: &str, links: &[&str]) -> String {
    let link = |link: &&str| {
        let [uid, kind, lag, format] = Vec::from_iter(link.split(' '))[..] else { panic!("{link}") };
        let kind = ["FF", "FS", "SF", "SS"].iter().position(|&known| known == kind).unwrap();
        element("PredecessorLink", &format!("PredecessorUID={uid} Type={kind} LinkLag={lag} LagFormat={format}"), "")
    };
    element(
        "Task",
        &format!("UID={id} ID={id} Duration=PT{hours}H0M0S {row}"),
        &String::from_iter(links.iter().map(link)),
    )
}

/// It starts on 1 March, and its calendar has the UID 1.
pub fn project(settings: &str, tasks: &[String], more: &str) -> String {
    let children = more.to_owned() + &element("Tasks", "", &tasks.concat());
    "<?xml version=\"1.0\"?>\n".to_owned()
        + &element("Project", &format!("{settings} StartDate=1@8 CalendarUID=1"), &children)
}

pub fn read(text: &str) -> Schedule {
    Format::of(text).unwrap().read(text, None).unwrap().0
}

pub fn warning(text: &str) -> String {
    Format::of(text).unwrap().read(text, None).unwrap().1.sentence().unwrap_or_default()
}

/// Each open task's start and finish as `day@hour`, with some tasks at other lengths in hours.
pub fn dates_with(schedule: &Schedule, hours: &[(usize, i64)]) -> String {
    let mut lengths: Vec<_> = schedule.tasks.iter().map(|task| task.remaining).collect();
    hours.iter().for_each(|&(task, hours)| lengths[task] = 60 * hours);
    let open = schedule.tasks.iter().zip(schedule.dates(&lengths)).filter(|(task, _)| task.role == Role::Open);
    let shown = open.map(|(_, dates)| dates.unwrap().map(|date| format!("{}@{}", date.day(), date.hour())).join("-"));
    Vec::from_iter(shown).join(" ")
}

pub fn dates(text: &str) -> String {
    dates_with(&read(text), &[])
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}
