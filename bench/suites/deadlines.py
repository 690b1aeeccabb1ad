"""`leastcost deadlines` against HiGHS, and on large and awkward tables."""

import csv
import json
import math
import random
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import harness
from harness import Command, Result, figure

UNLIMITED = ("--crews", "unlimited")

Lines = Callable[[random.Random], Iterator[str]]


def order_book(jobs: int, *, window: int = 400, prices: int = 100_000, decimals: str = "") -> Lines:
    """Jobs that arrive at random, with a quarter more work than there is time."""

    def lines(rng: random.Random) -> Iterator[str]:
        yield "job,duration,min_duration,release,deadline,cost_per_unit"
        for job in range(jobs):
            duration, release = rng.randint(1, 100), rng.randrange(40 * jobs)
            deadline = release + duration + rng.randint(window // 4, window)
            least, price = duration // 8, rng.randint(1, prices) / 100
            yield f"j{job},{duration}{decimals},{least},{release},{deadline},{price}"

    return lines


def network(jobs: int, *, reach: int, links: int = 3, price: str = "cost_per_unit") -> Lines:
    """Each job comes after `links` of the `reach` jobs before it, and can lose up to half of its time."""

    def lines(rng: random.Random) -> Iterator[str]:
        yield f"job,duration,min_duration,{price},after"
        for job in range(jobs):
            duration = rng.randint(10, 100)
            earlier = rng.sample(range(max(0, job - reach), job), min(job, links))
            after = ";".join(f"j{other}" for other in earlier)
            least, figures = rng.randint(duration // 2, duration), rng.randint(1, 1000)
            yield f"j{job},{duration},{least},{rng.random() if price == 'speedup' else figures},{after}"

    return lines


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open() as file:
        return list(csv.DictReader(file))


def earlier_jobs(row: dict[str, str]) -> list[int]:
    return [int(name[1:]) for name in row["after"].split(";") if name]


def halfway(path: Path) -> int:
    """The deadline that is halfway between a network's length and its shortest."""
    rows, total = rows_of(path), 0
    for column in ("duration", "min_duration"):
        ends: list[int] = []
        for row in rows:
            ends.append(max((ends[job] for job in earlier_jobs(row)), default=0) + int(row[column]))
        total += max(ends)
    return total // 2


@dataclass
class Program:
    """A linear program to minimise. Its first variables are the time bought from each job."""

    costs: list[float]
    uppers: list[float]
    rows: list[tuple[float, float, dict[int, float]]] = field(default_factory=list)

    @classmethod
    def buying(cls, jobs: Sequence[dict[str, str]]) -> "Program":
        most = [float(job["duration"]) - float(job["min_duration"]) for job in jobs]
        return cls([float(job["cost_per_unit"]) for job in jobs], most)

    def variable(self, upper: float = math.inf) -> int:
        self.costs.append(0)
        self.uppers.append(upper)
        return len(self.costs) - 1

    def seconds(self, method: str, cost: float, limit: float) -> float:
        """How long HiGHS takes to solve it, or infinity if it runs out of time. It must arrive at `cost`."""
        import highspy

        new_solver: Any = highspy.Highs
        highs = new_solver()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("solver", method)
        highs.setOptionValue("time_limit", limit)
        highs.addVars(len(self.costs), [0.0] * len(self.costs), self.uppers)
        highs.changeColsCost(len(self.costs), range(len(self.costs)), self.costs)
        for lower, upper, terms in self.rows:
            highs.addRow(lower, upper, len(terms), list(terms), list(terms.values()))
        start = time.perf_counter()
        highs.run()
        seconds = time.perf_counter() - start
        if highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
            return math.inf
        if not math.isclose(found := highs.getObjectiveValue(), cost, rel_tol=1e-7):
            raise RuntimeError(f"HiGHS ({method}) finds {found}, and leastcost {cost}")
        return seconds


def window_program(path: Path) -> Program:
    """Releases and deadlines cut time into spans, and each job spreads its work over those in its window."""
    jobs = rows_of(path)
    program = Program.buying(jobs)
    times = sorted({int(job[column]) for job in jobs for column in ("release", "deadline")})
    place = {moment: index for index, moment in enumerate(times)}
    spans: list[dict[int, float]] = [{} for _ in times[1:]]
    for index, job in enumerate(jobs):
        work = {index: 1.0}
        for span in spans[place[int(job["release"])] : place[int(job["deadline"])]]:
            share = program.variable()
            work[share] = span[share] = 1.0
        program.rows.append((float(job["duration"]), float(job["duration"]), work))
    program.rows += [(-math.inf, times[index + 1] - times[index], span) for index, span in enumerate(spans)]
    return program


def network_program(path: Path, deadline: int) -> Program:
    """A variable for each job's end, and a row for each link."""
    jobs = rows_of(path)
    program = Program.buying(jobs)
    ends = [program.variable(deadline) for _ in jobs]
    for index, job in enumerate(jobs):
        for start in [{ends[earlier]: -1.0} for earlier in earlier_jobs(job)] or [{}]:
            program.rows.append((float(job["duration"]), math.inf, {ends[index]: 1.0, index: 1.0, **start}))
    return program


def command(path: Path, *flags: str) -> Command:
    return Command([harness.LEASTCOST, "deadlines", path, *flags, "--format", "csv"])


def timed(solve: Command) -> Result:
    return harness.compare({"leastcost": solve}, seconds=0.5, least_runs=3)["leastcost"]


def against_highs(name: str, solve: Command, program: Program, limit: float = harness.PEER_SECONDS) -> list[str]:
    printed = subprocess.run([*solve.args[:-1], "json"], capture_output=True, check=True).stdout
    peers = [1000 * program.seconds(method, json.loads(printed)["total_cost"], limit) for method in ("simplex", "ipm")]
    own, most = timed(solve).milliseconds, 1000 * limit

    def shown(peer: float, unit: float) -> str:
        return figure(peer / unit) if math.isfinite(peer) else f"at least {figure(most / unit)}"

    return [name, *(shown(peer, 1) for peer in peers), figure(own), shown(min(peers), own)]


def peer_rows() -> Iterator[list[str]]:
    book = harness.generated("book-10000.csv", order_book(10_000))
    yield against_highs("10,000 jobs with releases", command(book), window_program(book))
    for shape, reach in (("wide", 10_000), ("medium", 500), ("narrow", 50)):
        path = harness.generated(f"network-{shape}.csv", network(10_000, reach=reach))
        deadline = halfway(path)
        solve = command(path, *UNLIMITED, "--deadline", str(deadline))
        yield against_highs(f"10,000 jobs and 30,000 links, {shape}", solve, network_program(path, deadline))


def growth_rows() -> Iterator[list[str]]:
    books: dict[str, Callable[[int], Lines]] = {
        "Short windows": order_book,
        "Windows of up to a tenth of all time": lambda jobs: order_book(jobs, window=4 * jobs),
        "Three prices": lambda jobs: order_book(jobs, prices=3),
        "Times with decimals": lambda jobs: order_book(jobs, decimals=".25"),
    }
    for index, (name, book) in enumerate(books.items()):
        paths = {str(jobs): harness.generated(f"book-{index}-{jobs}.csv", book(jobs)) for jobs in (10**5, 10**6)}
        small, large = harness.compare({jobs: command(path) for jobs, path in paths.items()}, least_runs=3).values()
        figures = (small.milliseconds, large.milliseconds, large.milliseconds / small.milliseconds, large.megabytes)
        yield [name, *map(figure, figures)]


def network_rows() -> Iterator[list[str]]:
    networks = {
        "A chain of 1,000,000 jobs": network(10**6, reach=1, links=1),
        "100,000 jobs, wide": network(10**5, reach=10**5),
        "10,000 jobs, each after 2 of the 5 before it": network(10**4, reach=5, links=2),
        "10,000 jobs, medium, with speedups of 15 digits": network(10**4, reach=500, price="speedup"),
    }
    for index, (name, lines) in enumerate(networks.items()):
        path = harness.generated(f"network-{index}.csv", lines)
        result = timed(command(path, *UNLIMITED, "--deadline", str(halfway(path))))
        yield [name, figure(result.milliseconds), figure(result.megabytes)]


def run() -> None:
    header = [
        "Input",
        "HiGHS simplex, ms",
        "HiGHS interior point, ms",
        "leastcost, ms",
        "Times faster than the quicker",
    ]
    harness.print_table("Deadlines against HiGHS", header, peer_rows())
    header = ["Jobs with releases", "100,000, ms", "1,000,000, ms", "Times as long", "Peak MB"]
    harness.print_table("Growth with releases", header, growth_rows())
    harness.print_table("Other networks", ["Crashed halfway", "leastcost, ms", "Peak MB"], network_rows())
