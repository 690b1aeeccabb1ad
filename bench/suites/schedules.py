"""`leastcost deadlines` on projects with typed links and overhead, and on schedulers' files."""

import json
import math
import random
import re
import subprocess
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import harness
from harness import figure
from suites.deadlines import UNLIMITED, Lines, Program, against_highs, command, rows_of

TYPES = ("FF", "FS", "SF", "SS")
"""In the order of Microsoft Project's codes."""


def links(rng: random.Random, job: int, reach: int) -> list[tuple[int, str, int]]:
    """Three of the `reach` jobs before this one. A quarter of the links have a type and a lag."""
    earlier = rng.sample(range(max(0, job - reach), job), min(job, 3))
    return [
        (other, rng.choice(TYPES), rng.randint(-10, 30)) if rng.random() < 0.25 else (other, "FS", 0)
        for other in earlier
    ]


def project(jobs: int, reach: int) -> Lines:
    def lines(rng: random.Random) -> Iterator[str]:
        yield "job,duration,min_duration,cost_per_unit,after"
        for job in range(jobs):
            duration, own = rng.randint(10, 100), links(rng, job, reach)
            after = ";".join(f"j{other}" + f"{kind}{lag:+}" * ((kind, lag) != ("FS", 0)) for other, kind, lag in own)
            yield f"j{job},{duration},{rng.randint(duration // 2, duration)},{rng.randint(1, 1000)},{after}"

    return lines


def project_program(path: Path, overhead: int) -> Program:
    """A variable for each job's end and one for the finish. Only a job that no other outlasts has a row for that."""
    jobs = rows_of(path)
    program = Program.buying(jobs)
    ends, finish = [program.variable() for _ in jobs], program.variable()
    program.costs[finish] = overhead
    last = set(range(len(jobs)))
    for index, job in enumerate(jobs):
        is_held = False
        for name, kind, lag in re.findall(r"j(\d+)([SF]{2})?([+-]\d+)?", job["after"]):
            earlier, kind, least = int(name), kind or "FS", float(lag or 0)
            if kind[0] == "F" and least >= 0:
                last.discard(earlier)
            is_held |= kind[1] == "S" and least >= 0
            terms = {ends[index]: 1.0, ends[earlier]: -1.0}
            if kind[1] == "S":
                terms[index], least = 1.0, least + float(job["duration"])
            if kind[0] == "S":
                terms[earlier], least = -1.0, least - float(jobs[earlier]["duration"])
            program.rows.append((least, math.inf, terms))
        if not is_held:
            program.rows.append((float(job["duration"]), math.inf, {ends[index]: 1.0, index: 1.0}))
    program.rows += [(0, math.inf, {finish: 1.0, ends[index]: -1.0}) for index in last]
    return program


def peer_rows() -> Iterator[list[str]]:
    for shape, reach, overhead in (("Wide", 10_000, 1_000), ("Medium", 500, 5_000), ("Narrow", 50, 1_500)):
        path = harness.generated(f"project-{shape}.csv", project(10_000, reach))
        solve = command(path, *UNLIMITED, "--overhead-cost", str(overhead))
        yield against_highs(shape, solve, project_program(path, overhead))


def clndr_data(days: range, until: int) -> str:
    week = "".join(f"(0||{day}()((0||0(s|08:00|f|{until}:00)())))" for day in days)
    return f"(0||CalendarData()((0||DaysOfWeek()({week}))))"


def xer(tasks: int, off_main: float = 0.0) -> Lines:
    """A share of the tasks is worked every day, or in four days of ten hours."""

    def lines(rng: random.Random) -> Iterator[str]:
        yield "ERMHDR\t19.12"
        yield "%T\tPROJECT\n%F\tproj_id\tclndr_id\tlast_recalc_date\n%R\t1\t1\t2027-03-01 08:00"
        yield "%T\tCALENDAR\n%F\tclndr_id\tclndr_data"
        for key, (days, until) in enumerate(((range(2, 7), 16), (range(1, 8), 16), (range(2, 6), 18)), 1):
            yield f"%R\t{key}\t{clndr_data(days, until)}"
        yield "%T\tTASK\n%F\ttask_id\tproj_id\tclndr_id\ttask_code\ttask_name\tremain_drtn_hr_cnt" + "\tunread" * 54
        for task in range(tasks):
            calendar = rng.choice((2, 3)) if rng.random() < off_main else 1
            hours = (10 if calendar == 3 else 8) * rng.randint(1, 20)
            yield f"%R\t{task}\t1\t{calendar}\tA{task}\tTask {task}\t{hours}" + "\tfiller" * 54
        yield "%T\tTASKPRED\n%F\ttask_id\tpred_task_id\tpred_type\tlag_hr_cnt"
        for task in range(tasks):
            yield from (f"%R\t{task}\t{other}\tPR_{kind}\t{lag}" for other, kind, lag in links(rng, task, 500))
        yield "%E"

    return lines


def project_xml(tasks: int) -> Lines:
    def lines(rng: random.Random) -> Iterator[str]:
        yield "<Project><StartDate>2027-03-01T08:00:00</StartDate><CalendarUID>1</CalendarUID>"
        yield "<Calendars><Calendar><UID>1</UID></Calendar></Calendars><Tasks>"
        for task in range(tasks):
            yield f"<Task><UID>{task}</UID><ID>{task}</ID><Name>Task {task}</Name>"
            yield f"<Duration>PT{8 * rng.randint(1, 20)}H0M0S</Duration>" + "\n\t\t\t<NotInUse>0</NotInUse>" * 80
            for other, kind, lag in links(rng, task, 500):
                yield f"<PredecessorLink><PredecessorUID>{other}</PredecessorUID><Type>{TYPES.index(kind)}</Type>"
                yield f"<LinkLag>{600 * lag}</LinkLag><LagFormat>7</LagFormat></PredecessorLink>"
            yield "</Task>"
        yield "</Tasks></Project>"

    return lines


def growth_rows() -> Iterator[list[str]]:
    for name, ending, make in (("Primavera XER", "xer", xer), ("Microsoft Project XML", "xml", project_xml)):
        paths = {str(tasks): harness.generated(f"tasks-{tasks}.{ending}", make(tasks)) for tasks in (5_000, 50_000)}
        small, large = harness.compare({tasks: command(path) for tasks, path in paths.items()}, least_runs=3).values()
        figures = (small.milliseconds, large.milliseconds, large.milliseconds / small.milliseconds, large.megabytes)
        yield [name, *map(figure, figures)]


def prices(tasks: int) -> Lines:
    def lines(rng: random.Random) -> Iterator[str]:
        yield "job,min_duration,cost_per_unit"
        yield from (f"A{task},{rng.choice((50, 75, 100))}%,{rng.randint(1, 1000)}" for task in range(tasks))

    return lines


def calendar_rows() -> Iterator[list[str]]:
    for tasks, off_main, seed in [(1_000, 0.0, 1), (10_000, 0.0, 1), *product((1_000, 10_000), [0.1], (1, 2, 3))]:
        path = harness.generated(f"calendars-{tasks}-{off_main}.xer", xer(tasks, off_main), seed)
        priced = harness.generated(f"prices-{tasks}.csv", prices(tasks), seed)
        solve = [str(harness.LEASTCOST), "deadlines", str(path), "--prices", str(priced), "--overhead-cost", "3000"]
        began = time.perf_counter()
        printed = subprocess.run([*solve, "--format", "json"], capture_output=True, check=False).stdout
        seconds, result = time.perf_counter() - began, json.loads(printed)
        gap = "proven" if result["status"] == "optimal" else f"{1 - result['lower_bound'] / result['total_cost']:.3%}"
        yield [f"{tasks:,}", "3" if off_main else "1", str(seed), figure(seconds), gap]


def run() -> None:
    header = ["Shape", "HiGHS simplex, ms", "HiGHS interior point, ms", "leastcost, ms"]
    harness.print_table("Typed links and overhead", [*header, "Times faster than the quicker"], peer_rows())
    harness.print_table("Several calendars", ["Jobs", "Calendars", "Seed", "Seconds", "Gap"], calendar_rows())
    header = ["Format", "5,000 tasks, ms", "50,000 tasks, ms", "Times as long", "Peak MB"]
    harness.print_table("Schedulers' files", header, growth_rows())
