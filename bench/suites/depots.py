"""`leastcost depots` on a million sites under each kind of limit, and against HiGHS and Ckmeans.1d.dp."""

import csv
import math
import random
import re
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import harness
from harness import Command, Result, figure

Row = Callable[[random.Random, int], tuple[float, float, float]]
"""Makes the position, quantity and build cost of the row with this index."""

SHAPES: dict[str, Row] = {
    "random": lambda rng, row: (1000 * row + rng.randrange(1000), rng.randint(0, 2000), rng.randint(1, 10**7)),
    "unsorted": lambda rng, row: (rng.randrange(10**9), rng.randint(0, 2000), rng.randint(1, 10**7)),
    "all ties": lambda rng, row: (row, 1, 0),
    "a few large towns": lambda rng, row: (row, int(rng.paretovariate(0.7)), rng.randint(0, 3)),
    "beyond 64 bits": lambda rng, row: (10**9 * row, rng.randrange(10**12), rng.randrange(10**18)),
}
LIMITS = {
    "forward": "--direction forward",
    "both ways": "--direction both",
    "both ways, `max_distance` 5,000": "--direction both --max-distance 5000",
    "both ways, `max_depots` 10": "--direction both --max-depots 10",
    "both ways, `max_depots` 100,000": "--direction both --max-depots 100000",
    "both ways, `max_distance` 50,000, `max_depots` 15,000": "--direction both --max-distance 50000 --max-depots 15000",
}


def sites(shape: str, count: int) -> Path:
    def lines(rng: random.Random) -> Iterator[str]:
        yield "position,quantity,build_cost"
        yield from ("{},{},{}".format(*SHAPES[shape](rng, row)) for row in range(count))

    return harness.generated(f"depots-{shape.replace(' ', '-')}-{count}.csv", lines)


def depots(table: Path, flags: str) -> Command:
    return Command([harness.LEASTCOST, "depots", table, *flags.split()])


def read(table: Path, *names: str) -> list[list[float]]:
    with table.open() as file:
        rows = list(csv.DictReader(file))
    return [[float(row[name]) for row in rows] for name in names]


def reported(result: Result, pattern: str) -> str:
    found = re.search(pattern, result.output)
    if not found:
        raise RuntimeError(f"no plan in: {result.output[:200]}")
    return found[1]


def depot_count(result: Result) -> str:
    return reported(result, r"Open ([\d,]+) depot")


def check_cost(result: Result, peer: float) -> None:
    """Refuses timings of wrong answers. The peers work in floating point."""
    cost = float(reported(result, r"least cost is ([\d,]+\.\d\d)").replace(",", ""))
    if not math.isclose(cost, peer, rel_tol=1e-7):
        raise RuntimeError(f"leastcost answers {cost}, but its peer {peer}")


def limit_rows() -> Iterator[Sequence[str]]:
    results = harness.compare({name: depots(sites("random", 10**6), flags) for name, flags in LIMITS.items()})
    for name, result in results.items():
        ratios = (f"{result.milliseconds / results[base].milliseconds:.2f}" for base in ("forward", "both ways"))
        yield [name, depot_count(result), figure(result.milliseconds), *ratios, figure(result.megabytes)]


def awkward_rows() -> Iterator[Sequence[str]]:
    limits = ["--direction forward", *(f"--direction both --max-depots {limit}" for limit in ("none", 10, 100_000))]
    for shape in list(SHAPES)[1:]:
        commands = {flags: depots(sites(shape, 10**6), flags) for flags in limits}
        results = harness.compare(commands, seconds=0, least_runs=3).values()
        megabytes = max(result.megabytes for result in results)
        yield [shape, *(figure(result.milliseconds) for result in results), figure(megabytes)]


def solve_with_highs(table: Path, most: int) -> tuple[float, float | None]:
    """The seconds that HiGHS takes on the assignment model, and the least cost if it is proven in time.

    The variables are `open[depot]` and then `share[site, depot]`, which may not exceed it.
    """
    import numpy as np
    from scipy import optimize, sparse

    position, quantity, build_cost = map(np.array, read(table, "position", "quantity", "build_cost"))
    count = len(position)
    hauls = quantity[:, None] * abs(position[:, None] - position)
    ones, each = np.ones((1, count)), sparse.identity(count)
    rules = [
        optimize.LinearConstraint(sparse.hstack([0 * each, sparse.kron(each, ones)]), 1, 1),
        optimize.LinearConstraint(sparse.hstack([-sparse.kron(ones.T, each), sparse.identity(count**2)]), ub=0),
        optimize.LinearConstraint(sparse.hstack([ones, sparse.csr_matrix((1, count**2))]), ub=most),
    ]
    costs, is_whole = np.concatenate([build_cost, hauls.ravel()]), np.arange(count + count**2) < count
    options = {"time_limit": harness.PEER_SECONDS, "mip_rel_gap": 0}
    start = time.perf_counter()
    found = optimize.milp(costs, constraints=rules, integrality=is_whole, bounds=optimize.Bounds(0, 1), options=options)
    return time.perf_counter() - start, found.fun if found.success else None


def highs_row() -> Sequence[str]:
    table = sites("random", 500)
    ours = harness.compare({"ours": depots(table, "--direction both --max-depots 20")})["ours"]
    seconds, cost = solve_with_highs(table, 20)
    if cost is not None:
        check_cost(ours, cost)
    bound = "at least " if cost is None else ""
    speedup = f"{bound}{1000 * seconds / ours.milliseconds:,.0f}"
    return ["500 sites, both ways, 20 depots", f"{bound}{1000 * seconds:,.0f}", figure(ours.milliseconds), speedup]


def medians_row(name: str, draw: Callable[[random.Random], float]) -> Sequence[str]:
    import ckwrap
    import numpy as np

    table = harness.generated(
        f"medians-{name}.csv", lambda rng: ["position", *(f"{draw(rng):.4f}" for _ in range(100_000))]
    )
    points = np.array(read(table, "position")[0])
    command = depots(table, "--quantity 1 --build-cost 0 --direction both --max-depots 50")
    ours, theirs = [], []
    for _ in range(3):
        ours.append(harness.compare({"ours": command}, seconds=0)["ours"])
        start = time.perf_counter()
        labels = ckwrap.ckmedians(points, 50).labels
        theirs.append(1000 * (time.perf_counter() - start))
    clusters = (points[labels == label] for label in range(50))
    check_cost(ours[0], sum(abs(cluster - np.median(cluster)).sum() for cluster in clusters))
    own, peer = harness.summarise(ours).milliseconds, statistics.median(theirs)
    return [name, figure(peer), figure(own), f"{peer / own:.1f}"]


def medians_rows() -> Iterator[Sequence[str]]:
    yield medians_row("uniform", lambda rng: rng.uniform(0, 1000))
    yield medians_row("normal", lambda rng: rng.gauss(0, 1000))
    yield medians_row("clustered", lambda rng: rng.gauss(100 * rng.randrange(20) ** 2, 30))


def run() -> None:
    header = ["Goods move", "Depots", "ms", "Times forward", "Times both ways", "Peak MB"]
    harness.print_table("A million sites", header, limit_rows())
    header = ["Sites", "Forward, ms", "Both ways, ms", "10 depots, ms", "100,000 depots, ms", "Peak MB"]
    harness.print_table("A million awkward sites", header, awkward_rows())
    header = ["Points", "Ckmeans.1d.dp, ms", "leastcost, ms", "Times faster"]
    harness.print_table("50 medians of 100,000 points", header, medians_rows())
    harness.print_table(
        "Depots against HiGHS", ["Problem", "HiGHS, ms", "leastcost, ms", "Times faster"], [highs_row()]
    )
