"""MPXJ's schedulers must give the command's dates on random files, and on the files that it writes with its plans.

HiGHS must reach the command's costs on those files. The variables of `test_referee` apply here too.
"""

import json
import random
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import jpype
import mpxj  # noqa: F401 (it puts its jars on the class path)
import pytest
from solvers import highs
from test_referee import CASES, COMMAND, FIRST_SEED

START = date(2027, 3, 1)
WEEKS = {1: range(2, 7), 2: range(1, 8), 3: range(2, 6)}
"""The days that each calendar works, from 1 for Sunday. The first is the project's."""
SHIFTS = (("08:00", "12:00"), ("13:00", "17:00"))
DAY_NAMES = ("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday")
TYPES = ("FF", "FS", "SF", "SS")
"""In the order of Microsoft Project's codes."""
EVENTS = {"S": "Start", "F": "Finish"}

Dates = dict[str, tuple[str, str]]


@dataclass
class Task:
    number: int
    calendar: int
    hours: int
    links: list[tuple[int, str, int]]
    not_before: date | None


@dataclass
class Project:
    tasks: list[Task]
    holidays: dict[int, list[date]]


def random_project(dice: random.Random) -> Project:
    """It avoids where MPXJ breaks links: a constraint on a day off, and one or a finish link beside another link."""
    days = [START + timedelta(day) for day in range(1, 30)]
    holidays = {key: dice.sample(days, 3) for key in WEEKS}
    tasks: list[Task] = []
    for number in range(1, dice.randint(3, 12)):
        calendar = dice.choice([1, 1, 2, 3])
        earlier = dice.sample(range(1, number), min(number - 1, dice.randint(0, 2)))
        links = [(other, dice.choice(["FS", "FS", "SS"]), dice.choice([0, 0, 8, 20])) for other in earlier]
        if earlier and calendar == tasks[earlier[0] - 1].calendar and dice.random() < 0.3:
            links = [(earlier[0], "FF", dice.choice([64, 76]))]
        worked = [day for day in days if day.weekday() < 4 and day not in holidays[calendar]]
        not_before = dice.choice(worked) if not links and dice.random() < 0.5 else None
        tasks.append(Task(number, calendar, 4 * dice.randint(1, 16), links, not_before))
    return Project(tasks, holidays)


def element(name: str, *children: str, **fields: object) -> str:
    written = "".join(f"<{field}>{value}</{field}>" for field, value in fields.items())
    return f"<{name}>{written}{''.join(children)}</{name}>\n"


def table(name: str, rows: list[dict[str, object]]) -> str:
    lines: list[list[object]] = (
        [["%T", name], ["%F", *rows[0]], *(["%R", *row.values()] for row in rows)] if rows else []
    )
    return "".join("\t".join(map(str, line)) + "\r\n" for line in lines)


def clndr_data(week: range, holidays: list[date]) -> str:
    shifts = "".join(f"(0||{at}(s|{start}|f|{end})())" for at, (start, end) in enumerate(SHIFTS))
    days = "".join(f"(0||{day}()({shifts * (day in week)}))" for day in range(1, 8))
    off = "".join(f"(0||{at}(d|{(day - date(1899, 12, 30)).days})())" for at, day in enumerate(holidays))
    return f"(0||CalendarData()((0||DaysOfWeek()({days}))(0||Exceptions()({off}))))"


def xer(project: Project) -> str:
    start = f"{START} 08:00"
    own: dict[str, object] = {"proj_id": 1, "proj_short_name": "JOB", "clndr_id": 1, "export_flag": "Y"}
    calendars: list[dict[str, object]] = [
        {"clndr_id": key, "clndr_name": key, "clndr_type": "CA_Base", "clndr_data": clndr_data(WEEKS[key], holidays)}
        for key, holidays in project.holidays.items()
    ]
    tasks: list[dict[str, object]] = [
        {"task_id": task.number, "proj_id": 1, "wbs_id": 100, "clndr_id": task.calendar, "task_code": task.number}
        | {"task_name": task.number, "task_type": "TT_Task", "status_code": "TK_NotStart"}
        | {"target_drtn_hr_cnt": task.hours, "remain_drtn_hr_cnt": task.hours}
        | {
            "cstr_type": "CS_MSOA" if task.not_before else "",
            "cstr_date": f"{task.not_before} 08:00" * bool(task.not_before),
        }
        for task in project.tasks
    ]
    links: list[dict[str, object]] = [
        {"task_pred_id": 10 * task.number + at, "task_id": task.number, "pred_task_id": other}
        | {"proj_id": 1, "pred_proj_id": 1, "pred_type": f"PR_{kind}", "lag_hr_cnt": lag}
        for task in project.tasks
        for at, (other, kind, lag) in enumerate(task.links)
    ]
    tables = [
        table("PROJECT", [own | {"last_recalc_date": start, "plan_start_date": start}]),
        table("CALENDAR", calendars),
        table("SCHEDOPTIONS", [{"proj_id": 1, "sched_calendar_on_relationship_lag": "rcal_Predecessor"}]),
        table("PROJWBS", [{"wbs_id": 100, "proj_id": 1, "wbs_short_name": "JOB", "wbs_name": "Job"}]),
        table("TASK", tasks),
        table("TASKPRED", links),
    ]
    return f"ERMHDR\t19.12\t{START}\tProject\tadmin\tadmin\tdb\tProject Management\tUSD\r\n{''.join(tables)}%E\r\n"


def primavera_xml(project: Project) -> str:
    times = element("WorkTime", Start="08:00:00", Finish="11:59:00")
    times += element("WorkTime", Start="13:00:00", Finish="16:59:00")
    calendars, rows = [], []
    for key, holidays in project.holidays.items():
        days = (
            element("StandardWorkHours", times * (day in WEEKS[key]), DayOfWeek=name)
            for day, name in enumerate(DAY_NAMES, 1)
        )
        off = (element("HolidayOrException", Date=f"{day}T00:00:00") for day in holidays)
        lists = element("StandardWorkWeek", *days), element("HolidayOrExceptions", *off)
        calendars.append(element("Calendar", *lists, Name=key, ObjectId=key, Type="Global"))
    for task in project.tasks:
        fields: dict[str, object] = {"ObjectId": task.number, "Id": task.number, "CalendarObjectId": task.calendar}
        fields |= {"PlannedDuration": task.hours, "RemainingDuration": task.hours, "ActualDuration": 0}
        fields |= {"AtCompletionDuration": task.hours, "Status": "Not Started", "Type": "Task Dependent"}
        if task.not_before:
            fields["PrimaryConstraintType"] = "Start On or After"
            fields["PrimaryConstraintDate"] = f"{task.not_before}T08:00:00"
        rows.append(element("Activity", **fields))
        for at, (other, kind, lag) in enumerate(task.links):
            ends = {"PredecessorActivityObjectId": other, "SuccessorActivityObjectId": task.number}
            name = f"{EVENTS[kind[0]]} to {EVENTS[kind[1]]}"
            rows.append(element("Relationship", ObjectId=10 * task.number + at, Lag=lag, Type=name, **ends))
    rows.append(element("ScheduleOptions", RelationshipLagCalendar="Predecessor Activity Calendar"))
    dates = dict.fromkeys(["DataDate", "PlannedStartDate"], f"{START}T08:00:00")
    own = element("Project", *rows, ActivityDefaultCalendarObjectId=1, Id="JOB", ObjectId=1, **dates)
    space = "http://xmlns.oracle.com/Primavera/P6/V20.12/API/BusinessObjects"
    return f'<?xml version="1.0"?>\n<APIBusinessObjects xmlns="{space}">{"".join(calendars)}{own}</APIBusinessObjects>'


def project_xml(project: Project) -> str:
    shifts = (element("WorkingTime", FromTime=f"{start}:00", ToTime=f"{end}:00") for start, end in SHIFTS)
    times = element("WorkingTimes", *shifts)
    calendars, rows = [], []
    for key, holidays in project.holidays.items():
        week = WEEKS[key]
        days = (
            element("WeekDay", times * (day in week), DayType=day, DayWorking=int(day in week)) for day in range(1, 8)
        )
        periods = (element("TimePeriod", FromDate=f"{day}T00:00:00", ToDate=f"{day}T23:59:00") for day in holidays)
        off = (element("Exception", period, Type=1, DayWorking=0) for period in periods)
        lists = element("WeekDays", *days), element("Exceptions", *off)
        calendars.append(element("Calendar", *lists, UID=key, Name=key, IsBaseCalendar=1))
    for task in project.tasks:
        fields: dict[str, object] = {"UID": task.number, "ID": task.number, "Name": task.number, "OutlineLevel": 1}
        fields |= dict.fromkeys(["Duration", "RemainingDuration"], f"PT{task.hours}H0M0S")
        fields |= {"ActualDuration": "PT0H0M0S", "DurationFormat": 5, "Active": 1, "CalendarUID": task.calendar}
        if task.not_before:
            fields |= {"ConstraintType": 4, "ConstraintDate": f"{task.not_before}T08:00:00"}
        links = (
            element("PredecessorLink", PredecessorUID=other, Type=TYPES.index(kind), LinkLag=600 * lag, LagFormat=5)
            for other, kind, lag in task.links
        )
        rows.append(element("Task", *links, **fields))
    own = f"<StartDate>{START}T08:00:00</StartDate><CalendarUID>1</CalendarUID>"
    own += element("Calendars", *calendars) + element("Tasks", *rows)
    return f'<?xml version="1.0"?>\n<Project xmlns="http://schemas.microsoft.com/project">{own}</Project>'


def refereed(path: Path, scheduler: str) -> Dates:
    if not jpype.isJVMStarted():
        jpype.startJVM("-XX:TieredStopAtLevel=1")
    project = jpype.JClass("org.mpxj.reader.UniversalProjectReader")().read(str(path))
    start = jpype.JClass("java.time.LocalDateTime").parse(f"{START}T08:00")
    jpype.JClass(f"org.mpxj.cpm.{scheduler}")().schedule(project, start)
    dates = {}
    for task in project.getTasks():
        if not task.getSummary():
            # MPXJ leaves some starts on a day off, where no work begins.
            first = task.getEffectiveCalendar().getNextWorkStart(task.getEarlyStart())
            dates[str(task.getActivityID() or task.getID())] = (str(first)[:10], str(task.getEarlyFinish())[:10])
    return dates


def planned(path: Path, *flags: str) -> Dates:
    done = subprocess.run([COMMAND, "deadlines", path, "--format", "json", *flags], capture_output=True, check=True)
    return {row["job"]: (row["start_date"], row["end_date"]) for row in json.loads(done.stdout)["plan"]}


@pytest.mark.skipif(shutil.which("java") is None, reason="MPXJ needs Java")
@pytest.mark.parametrize(
    ("write", "ending", "scheduler"),
    [
        (xer, "xer", "PrimaveraScheduler"),
        (primavera_xml, "xml", "PrimaveraScheduler"),
        (project_xml, "xml", "MicrosoftScheduler"),
    ],
)
def test_dates(write: Callable[[Project], str], ending: str, scheduler: str, tmp_path: Path) -> None:
    original, rewritten = tmp_path / f"schedule.{ending}", tmp_path / f"plan.{ending}"
    prices = ["--min-duration", "50%", "--cost-per-unit", "100", "--overhead-cost", "250"]
    shortened = 0
    for seed in range(FIRST_SEED, FIRST_SEED + CASES // 15):
        original.write_text(write(random_project(random.Random(seed))))
        assert planned(original) == refereed(original, scheduler), f"seed {seed}"
        subprocess.run([COMMAND, "deadlines", original, *prices, "-o", rewritten], capture_output=True, check=True)
        assert planned(original, *prices) == refereed(rewritten, scheduler), f"seed {seed}, rewritten"
        shortened += rewritten.read_bytes() != original.read_bytes()
    assert shortened > 0


def test_costs(tmp_path: Path) -> None:
    schedule, model, statuses = tmp_path / "schedule.xml", tmp_path / "model.lp", set()
    for seed in range(FIRST_SEED, FIRST_SEED + CASES // 3):
        dice = random.Random(seed)
        project = random_project(dice)
        for task in project.tasks:
            task.links = [(other, dice.choice(TYPES), dice.choice([0, 0, -6, 3, 20])) for other, _, _ in task.links]
            task.hours *= dice.random() < 0.9
        schedule.write_text(dice.choice([xer, project_xml])(project))
        deadline = START + timedelta(dice.randint(7, 40))
        flags = ["--min-duration", "25%", "--cost-per-unit", "100", "--deadline", str(deadline)]
        flags += dice.choice([[], ["--overhead-cost", "170"], ["--target-finish", "12", "--early-bonus", "260"]])
        command = [COMMAND, "deadlines", schedule, *flags, "--format", "json", "--export", model]
        done = subprocess.run(command, capture_output=True, check=False)
        assert done.returncode in (0, 1), f"seed {seed}: {done.stderr!r}"
        result = json.loads(done.stdout)
        cost = result["total_cost"]
        assert highs(model) == (None if cost is None else pytest.approx(cost, abs=1e-3)), f"seed {seed}"
        assert all(row["end_date"] <= str(deadline) for row in result["plan"]), f"seed {seed}"
        if cost is not None and "--overhead-cost" in flags:
            assert result["costs"]["overhead"] == pytest.approx(170 * result["groups"][0]["finish"]), f"seed {seed}"
        statuses.add(result["status"])
    assert statuses == {"optimal", "infeasible"}
