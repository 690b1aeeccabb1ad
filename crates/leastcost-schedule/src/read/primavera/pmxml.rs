//! Primavera's records, from its XML.

use foldhash::HashMap;

use super::records::*;
use super::reduce::reduce;
use crate::Event::{Finish, Start};
use crate::calendar::Shifts;
use crate::moment::DAY;
use crate::read::Reading;
use crate::read::constraint::{Constraint, Side};
use crate::read::field::{Field, hundredths, shifts, span};
use crate::read::xml::{Document, Element};
use crate::words::quoted;
use crate::{Error, limits};

const WANTED: &str = "Project ObjectId Id Name ActivityDefaultCalendarObjectId DataDate PlannedStartDate \
    MustFinishByDate ScheduledFinishDate ScheduleOptions OutOfSequenceScheduleType RelationshipLagCalendar \
    StartToStartLagCalculationType IgnoreOtherProjectRelationships Activity Type Status CalendarObjectId \
    RemainingDuration PlannedDuration AtCompletionDuration ActualStartDate ActualFinishDate RemainingEarlyStartDate \
    RemainingEarlyFinishDate EarlyStartDate EarlyFinishDate StartDate FinishDate ResumeDate ExternalEarlyStartDate \
    PrimaryConstraintType PrimaryConstraintDate SecondaryConstraintType SecondaryConstraintDate Relationship Lag \
    PredecessorActivityObjectId SuccessorActivityObjectId Calendar BaseCalendarObjectId StandardWorkWeek \
    StandardWorkHours DayOfWeek WorkTime Start Finish HolidayOrExceptions HolidayOrException Date Resource \
    ResourceType ResourceRate ResourceObjectId EffectiveDate MaxUnitsPerTime ResourceAssignment ActivityObjectId \
    RemainingUnitsPerTime";
const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

pub(crate) fn read<'a>(text: &'a str, name: Option<&str>) -> Result<Reading<'a>, Error> {
    let document = Document::read(text, WANTED)?;
    let root = document.root();
    let projects: Vec<_> = root.all("Project").collect();
    let chosen = choose(&Vec::from_iter(projects.iter().copied().map(candidate)), name)?;
    let own = projects[chosen];
    // These may stand in any project, or beside the projects.
    let everywhere = |name| root.all(name).chain(root.items("Project", name));
    limits::check(own.all("Activity").count(), limits::TASKS, "tasks")?;
    limits::check(everywhere("Relationship").count(), limits::LINKS, "links")?;

    let placed = |row| activity(row).map_err(|why| format!("in activity {}, {why}", quoted(row.text("Id"))));
    let data_date = ["DataDate", "PlannedStartDate"].map(|name| own.field(name));
    let mut project = Project {
        calendar: own.text("ActivityDefaultCalendarObjectId"),
        data_date: data_date.into_iter().find(|date| !date.is_empty()).unwrap_or(data_date[0]).required_date_time()?,
        planned_start: own.field("PlannedStartDate").date_time()?,
        must_finish_by: own.field("MustFinishByDate").date_time()?,
        stored_finish: own.field("ScheduledFinishDate").date_time()?,
        options: own.all("ScheduleOptions").next().map(options).unwrap_or_default(),
        activities: own.all("Activity").map(placed).collect::<Result<_, _>>()?,
        outside: HashMap::default(),
        relationships: everywhere("Relationship").map(relationship).collect::<Result<_, _>>()?,
        resources: resources(root)?,
        assignments: everywhere("ResourceAssignment").map(assignment).collect(),
        has_decimal_comma: false,
    };
    for (_, other) in projects.iter().enumerate().filter(|&(index, _)| index != chosen) {
        other.all("Activity").flat_map(activity).for_each(|activity| project.add_outside(&activity));
    }
    let calendars: HashMap<_, _> = everywhere("Calendar").map(|row| (row.text("ObjectId"), row)).collect();
    Ok(reduce(project, &|key| {
        let row = *calendars.get(key)?;
        Some(calendar(row).map_err(|why| format!("in calendar {}, {why}", quoted(row.text("Name")))))
    })?)
}

fn candidate<'d>(project: Element<'d, '_>) -> Candidate<'d> {
    Candidate {
        name: project.text("Id"),
        // A project that is there only for its links has no dates.
        is_reference: project.field("DataDate").is_empty() && project.field("PlannedStartDate").is_empty(),
        has_activities: project.all("Activity").next().is_some(),
        has_work_left: project.all("Activity").any(|activity| activity.text("Status") != "Completed"),
    }
}

fn options(row: Element<'_, '_>) -> Options {
    Options {
        out_of_sequence: match row.text("OutOfSequenceScheduleType") {
            "Progress Override" => OutOfSequence::ProgressOverride,
            "Actual Dates" => OutOfSequence::ActualDates,
            _ => OutOfSequence::RetainedLogic,
        },
        lag_calendar: match row.text("RelationshipLagCalendar") {
            "Successor Activity Calendar" => LagCalendar::Successor,
            "24 Hour Calendar" => LagCalendar::TwentyFourHour,
            "Project Default Calendar" => LagCalendar::Project,
            _ => LagCalendar::Predecessor,
        },
        lags_from_actual_start: row.field("StartToStartLagCalculationType").is_false(),
        ignores_other_projects: row.field("IgnoreOtherProjectRelationships").is_true(),
    }
}

fn activity<'d, 'a>(row: Element<'d, 'a>) -> Result<Activity<'d, 'a>, String> {
    let date = |name| row.field(name).date_time();
    let dates = |names: [&'static str; 2]| span(names.map(|name| row.field(name)));
    let spelt = |name| (row.field(name), row.written(name));
    let actual = [date("ActualStartDate")?, date("ActualFinishDate")?];
    let mut activity = Activity {
        key: row.text("ObjectId"),
        id: row.text("Id"),
        name: row.text("Name").into(),
        kind: match row.text("Type") {
            "Resource Dependent" => Kind::ResourceDependent,
            "Start Milestone" => Kind::StartMilestone,
            "Finish Milestone" => Kind::FinishMilestone,
            "Level of Effort" => Kind::LevelOfEffort,
            "WBS Summary" => Kind::WbsSummary,
            _ => Kind::TaskDependent,
        },
        status: match (row.text("Status"), actual) {
            ("Completed", _) | ("", [_, Some(_)]) => Status::Completed,
            ("In Progress", _) | ("", [Some(_), _]) => Status::InProgress,
            _ => Status::NotStarted,
        },
        calendar: row.text("CalendarObjectId"),
        remaining: 0,
        durations: Vec::new(),
        actual,
        stored: dates(["RemainingEarlyStartDate", "RemainingEarlyFinishDate"])?
            .or(dates(["EarlyStartDate", "EarlyFinishDate"])?)
            .or(dates(["StartDate", "FinishDate"])?),
        constraints: Vec::new(),
        is_late: false,
        resume: date("ResumeDate")?,
        external_start: date("ExternalEarlyStartDate")?,
    };
    activity.set_durations(spelt("RemainingDuration"), spelt("PlannedDuration"))?;
    let (at_completion, written) = spelt("AtCompletionDuration");
    if activity.remaining > 0 && !at_completion.is_empty() {
        activity.durations.push((written, duration(at_completion)?));
    }
    for [kind, date] in
        [["PrimaryConstraintType", "PrimaryConstraintDate"], ["SecondaryConstraintType", "SecondaryConstraintDate"]]
    {
        activity.is_late |= row.text(kind) == "As Late As Possible";
        activity.constraints.extend(constraint(row.field(kind), row.field(date))?);
    }
    Ok(activity)
}

fn constraint(kind: Field<'_>, date: Field<'_>) -> Result<Option<Constraint>, String> {
    let (event, side) = match kind.text {
        "" | "As Late As Possible" => return Ok(None),
        "Start On" | "Mandatory Start" => (Start, Side::On),
        "Start On or After" => (Start, Side::NotBefore),
        "Start On or Before" => (Start, Side::NotAfter),
        "Finish On" | "Mandatory Finish" => (Finish, Side::On),
        "Finish On or After" => (Finish, Side::NotBefore),
        "Finish On or Before" => (Finish, Side::NotAfter),
        _ => return Err(kind.unreadable()),
    };
    Ok(date.date_time()?.map(|date| Constraint { event, side, date, is_mandatory: kind.text.starts_with("Mandatory") }))
}

fn relationship<'d>(row: Element<'d, '_>) -> Result<Relationship<'d>, String> {
    let successor = row.text("SuccessorActivityObjectId");
    let placed = |why| format!("in a link to the ObjectId {}, {why}", quoted(successor));
    let events = match row.text("Type") {
        "Finish to Start" | "" => [Finish, Start],
        "Start to Start" => [Start, Start],
        "Finish to Finish" => [Finish, Finish],
        "Start to Finish" => [Start, Finish],
        _ => return Err(placed(row.field("Type").unreadable())),
    };
    let lag = row.field("Lag").times(60.0).map_err(placed)?;
    Ok(Relationship { predecessor: row.text("PredecessorActivityObjectId"), successor, events, lag })
}

fn resources<'d>(root: Element<'d, '_>) -> Result<Vec<Resource<'d>>, String> {
    let mut limits: HashMap<_, Vec<_>> = HashMap::default();
    for rate in root.all("ResourceRate") {
        let limit = (rate.field("EffectiveDate").date_time()?, hundredths(rate.field("MaxUnitsPerTime")));
        limits.entry(rate.text("ResourceObjectId")).or_default().push(limit);
    }
    let resource = |row: Element<'d, '_>| {
        let key = row.text("ObjectId");
        let limits = limits.remove(key).unwrap_or_else(|| vec![(None, hundredths(row.field("MaxUnitsPerTime")))]);
        Resource { key, name: row.text("Name"), calendar: row.text("CalendarObjectId"), limits }
    };
    Ok(root.all("Resource").filter(|row| row.text("ResourceType") != "Material").map(resource).collect())
}

fn assignment<'d>(row: Element<'d, '_>) -> Assignment<'d> {
    let units = hundredths(row.field("RemainingUnitsPerTime"));
    Assignment { activity: row.text("ActivityObjectId"), resource: row.text("ResourceObjectId"), units }
}

fn calendar<'d>(row: Element<'d, '_>) -> Result<CalendarRecord<'d>, String> {
    let mut record =
        CalendarRecord { name: row.text("Name"), base: row.text("BaseCalendarObjectId"), ..CalendarRecord::default() };
    for day in row.items("StandardWorkWeek", "StandardWorkHours") {
        let name = day.field("DayOfWeek");
        let weekday = WEEKDAYS.iter().position(|&known| known == name.text).ok_or_else(|| name.unreadable())?;
        record.week.get_or_insert_default()[weekday] = work_times(day)?;
    }
    for day in row.items("HolidayOrExceptions", "HolidayOrException") {
        record.exceptions.push((day.field("Date").date()?, work_times(day)?));
    }
    Ok(record)
}

fn work_times(day: Element<'_, '_>) -> Result<Shifts, String> {
    let times = day.all("WorkTime").filter(|time| !time.field("Start").is_empty());
    shifts(times.map(|time| {
        // Primavera names a shift's last minute, such as 16:59. Other programs name its end.
        let finish = time.field("Finish").minute_of_day()?;
        let end = if finish % 5 == 0 { finish } else { DAY.min(finish + 1) };
        Ok([time.field("Start").minute_of_day()?, end])
    }))
}
