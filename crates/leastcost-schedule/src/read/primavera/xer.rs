//! Primavera's records, from XER.

use foldhash::HashMap;

use super::clndr_data;
use super::records::*;
use super::reduce::reduce;
use super::tables::Tables;
use crate::Event::{Finish, Start};
use crate::read::Reading;
use crate::read::constraint::{Constraint, Side};
use crate::read::field::{Field, hundredths, span};
use crate::words::quoted;
use crate::{Error, limits};

pub(crate) fn read<'a>(text: &'a str, name: Option<&str>) -> Result<Reading<'a>, Error> {
    let tables = Tables::read(text)?;
    let fields = ["proj_id", "clndr_id", "last_recalc_date", "plan_start_date", "plan_end_date", "scd_end_date"];
    let chosen = choose(&candidates(&tables), name)?;
    let [key, calendar, data_date, planned_start, must_finish_by, stored_finish] =
        tables.rows("PROJECT", fields).nth(chosen).expect("each candidate is a row");
    let mut project = Project {
        calendar: calendar.text,
        data_date: if data_date.is_empty() && !planned_start.is_empty() { planned_start } else { data_date }
            .required_date_time()?,
        planned_start: planned_start.date_time()?,
        must_finish_by: must_finish_by.date_time()?,
        stored_finish: stored_finish.date_time()?,
        options: options(&tables, key.text),
        activities: Vec::new(),
        outside: HashMap::default(),
        relationships: relationships(&tables)?,
        resources: resources(&tables)?,
        assignments: assignments(&tables),
        has_decimal_comma: tables.rows("CURRTYPE", ["decimal_symbol"]).next().is_some_and(|[mark]| mark.text == ","),
    };
    for row in tables.rows("TASK", TASK_FIELDS) {
        let [owner, _, id, ..] = row;
        if owner.text == key.text {
            project.activities.push(activity(row).map_err(|why| format!("in activity {}, {why}", quoted(id.text)))?);
            limits::check(project.activities.len(), limits::TASKS, "tasks")?;
        } else if let Ok(other) = activity(row) {
            project.add_outside(&other);
        }
    }
    // The durations themselves show the decimal mark better than the currency does.
    let mut durations = project.activities.iter().flat_map(|activity| &activity.durations);
    if let Some((written, _)) = durations.find(|(written, _)| written.contains(['.', ','])) {
        project.has_decimal_comma = written.contains(',');
    }

    let rows = tables.rows("CALENDAR", ["clndr_id", "clndr_name", "base_clndr_id", "clndr_data"]);
    let calendars: HashMap<_, _> = rows.map(|[key, row @ ..]| (key.text, row.map(|field| field.text))).collect();
    Ok(reduce(project, &|key| {
        let &[name, base, data] = calendars.get(key)?;
        let record = clndr_data::read(data).map_err(|why| format!("in calendar {}, {why}", quoted(name)));
        Some(record.map(|record| CalendarRecord { name, base, ..record }))
    })?)
}

fn candidates<'a>(tables: &Tables<'a>) -> Vec<Candidate<'a>> {
    let mut has_work_left = HashMap::default();
    for [project, status] in tables.rows("TASK", ["proj_id", "status_code"]) {
        *has_work_left.entry(project.text).or_default() |= status.text != "TK_Complete";
    }
    let rows = tables.rows("PROJECT", ["proj_id", "proj_short_name", "export_flag", "orig_proj_id"]);
    let candidate = |[key, name, is_exported, baseline_of]: [Field<'a>; 4]| Candidate {
        name: if name.is_empty() { key.text } else { name.text },
        is_reference: is_exported.is_false() || !baseline_of.is_empty(),
        has_activities: has_work_left.contains_key(key.text),
        has_work_left: has_work_left.get(key.text) == Some(&true),
    };
    rows.map(candidate).collect()
}

fn options(tables: &Tables<'_>, project: &str) -> Options {
    let fields = [
        "proj_id",
        "sched_retained_logic",
        "sched_progress_override",
        "sched_calendar_on_relationship_lag",
        "sched_lag_early_start_flag",
        "sched_outer_depend_type",
    ];
    let row = tables.rows("SCHEDOPTIONS", fields).find(|row| row[0].text == project);
    let Some([_, retains, overrides, lag_calendar, lags_from_early_start, outer]) = row else {
        return Options::default();
    };
    Options {
        out_of_sequence: match () {
            _ if overrides.is_true() => OutOfSequence::ProgressOverride,
            _ if retains.is_false() => OutOfSequence::ActualDates,
            _ => OutOfSequence::RetainedLogic,
        },
        lag_calendar: match lag_calendar.text {
            "rcal_Successor" => LagCalendar::Successor,
            "rcal_24Hour" => LagCalendar::TwentyFourHour,
            "rcal_ProjDefault" | "rcal_Project" => LagCalendar::Project,
            _ => LagCalendar::Predecessor,
        },
        lags_from_actual_start: lags_from_early_start.is_false(),
        ignores_other_projects: outer.text == "SD_None",
    }
}

const TASK_FIELDS: [&str; 21] = [
    "proj_id",
    "task_id",
    "task_code",
    "task_name",
    "task_type",
    "status_code",
    "clndr_id",
    "remain_drtn_hr_cnt",
    "target_drtn_hr_cnt",
    "act_start_date",
    "act_end_date",
    "restart_date",
    "reend_date",
    "early_start_date",
    "early_end_date",
    "resume_date",
    "external_early_start_date",
    "cstr_type",
    "cstr_date",
    "cstr_type2",
    "cstr_date2",
];

fn activity(row: [Field<'_>; 21]) -> Result<Activity<'_, '_>, String> {
    let [_, key, id, name, kind, status, calendar, remaining, planned, dates @ ..] = row;
    let [actual_start, actual_finish, restart, reend, early_start, early_finish, rest @ ..] = dates;
    let [resume, external_start, constraints @ ..] = rest;
    limits::check_field(id.text)?;
    limits::check_field(name.text)?;
    let status = match status.text {
        "TK_Complete" => Status::Completed,
        "TK_Active" => Status::InProgress,
        _ => Status::NotStarted,
    };
    let mut activity = Activity {
        key: key.text,
        id: id.text,
        name: name.text.replace("\"\"", "\""),
        kind: match kind.text {
            "TT_Rsrc" => Kind::ResourceDependent,
            "TT_Mile" => Kind::StartMilestone,
            "TT_FinMile" => Kind::FinishMilestone,
            "TT_LOE" => Kind::LevelOfEffort,
            "TT_WBS" => Kind::WbsSummary,
            _ => Kind::TaskDependent,
        },
        status,
        calendar: calendar.text,
        remaining: 0,
        durations: Vec::new(),
        actual: [actual_start.date_time()?, actual_finish.date_time()?],
        stored: span([restart, reend])?.or(span([early_start, early_finish])?),
        constraints: Vec::new(),
        is_late: constraints.iter().any(|field| field.text == "CS_ALAP"),
        resume: resume.date_time()?,
        external_start: external_start.date_time()?,
    };
    activity.set_durations((remaining, remaining.text), (planned, planned.text))?;
    for &[kind, date] in constraints.as_chunks().0 {
        activity.constraints.extend(constraint(kind, date)?);
    }
    Ok(activity)
}

fn constraint(kind: Field<'_>, date: Field<'_>) -> Result<Option<Constraint>, String> {
    let (event, side) = match kind.text {
        "" | "CS_ALAP" => return Ok(None),
        "CS_MSO" | "CS_MANDSTART" => (Start, Side::On),
        "CS_MSOA" => (Start, Side::NotBefore),
        "CS_MSOB" => (Start, Side::NotAfter),
        "CS_MEO" | "CS_MANDFIN" => (Finish, Side::On),
        "CS_MEOA" => (Finish, Side::NotBefore),
        "CS_MEOB" => (Finish, Side::NotAfter),
        _ => return Err(kind.unreadable()),
    };
    Ok(date.date_time()?.map(|date| Constraint { event, side, date, is_mandatory: kind.text.starts_with("CS_MAND") }))
}

fn relationships<'a>(tables: &Tables<'a>) -> Result<Vec<Relationship<'a>>, String> {
    let mut relationships = Vec::new();
    for [successor, predecessor, kind, lag] in
        tables.rows("TASKPRED", ["task_id", "pred_task_id", "pred_type", "lag_hr_cnt"])
    {
        let placed = |why| format!("in a link to the task_id {}, {why}", quoted(successor.text));
        let events = match kind.text.trim_end_matches(|c: char| c.is_ascii_digit()) {
            "PR_FS" => [Finish, Start],
            "PR_SS" => [Start, Start],
            "PR_FF" => [Finish, Finish],
            "PR_SF" => [Start, Finish],
            _ => return Err(placed(kind.unreadable())),
        };
        let lag = lag.times(60.0).map_err(placed)?;
        relationships.push(Relationship { predecessor: predecessor.text, successor: successor.text, events, lag });
        limits::check(relationships.len(), limits::LINKS, "links")?;
    }
    Ok(relationships)
}

fn resources<'a>(tables: &Tables<'a>) -> Result<Vec<Resource<'a>>, String> {
    let mut limits: HashMap<_, Vec<_>> = HashMap::default();
    for [key, from, limit] in tables.rows("RSRCRATE", ["rsrc_id", "start_date", "max_qty_per_hr"]) {
        limits.entry(key.text).or_default().push((from.date_time()?, hundredths(limit)));
    }
    let rows = tables.rows("RSRC", ["rsrc_id", "rsrc_name", "clndr_id", "rsrc_type"]);
    let resource = |[key, name, calendar, _]: [Field<'a>; 4]| {
        let limits = limits.remove(key.text).unwrap_or_default();
        Resource { key: key.text, name: name.text, calendar: calendar.text, limits }
    };
    Ok(rows.filter(|[.., kind]| kind.text != "RT_Mat").map(resource).collect())
}

fn assignments<'a>(tables: &Tables<'a>) -> Vec<Assignment<'a>> {
    let assignment = |[activity, resource, units]: [Field<'a>; 3]| Assignment {
        activity: activity.text,
        resource: resource.text,
        units: hundredths(units),
    };
    tables.rows("TASKRSRC", ["task_id", "rsrc_id", "remain_qty_per_hr"]).map(assignment).collect()
}
