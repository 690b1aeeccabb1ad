"""The Python package against the command on a million rows, and against stockpyl on twelve periods.

It times the package that is installed, so install the wheel first.
"""

import functools
import random
import statistics
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import harness
from harness import Command, figure

ROWS = 10**6
ROUNDS = 9
DEMAND = [10, 62, 12, 130, 154, 129, 88, 52, 124, 160, 238, 41]


def lots(rng: random.Random) -> Iterator[str]:
    yield "item,period,demand"
    yield from (f"P{row // 50},{row % 50 + 1},{rng.randint(0, 60)}" for row in range(ROWS))


def depots(rng: random.Random) -> Iterator[str]:
    yield "site,position,quantity,build_cost"
    for row in range(ROWS):
        yield f"S{row},{row}.{rng.randint(0, 9)},{rng.randint(0, 99)},{rng.randint(1000, 9999)}"


def deadlines(rng: random.Random) -> Iterator[str]:
    yield "job,duration,deadline,cost_per_unit"
    for row in range(ROWS):
        yield f"J{row},{rng.randint(10, 99)},{rng.randint(1000, 45 * ROWS)},{rng.randint(100, 9999) / 100}"


def seconds_of(calls: Mapping[str, Callable[[], object]], repeats: int) -> dict[str, float]:
    """The time of one call of each, with its result let go."""
    times = {}
    for name, call in calls.items():
        start = time.perf_counter()
        for _ in range(repeats):
            call()
        times[name] = (time.perf_counter() - start) / repeats
    return times


def medians(rounds: Sequence[Mapping[str, float]]) -> list[float]:
    return [statistics.median(each[name] for each in rounds) for name in rounds[0]]


def frame_row(make: Callable[[random.Random], Iterator[str]], **keywords: Any) -> Sequence[str]:
    import pandas
    import polars

    import leastcost

    planner = make.__name__
    path, solve = harness.generated(f"python-{planner}.csv", make), getattr(leastcost, planner)
    flags = [f"--{keyword.replace('_', '-')}={value}" for keyword, value in keywords.items()]
    command = Command([harness.LEASTCOST, planner, path, *flags])
    frames = {"pandas": pandas.read_csv(path), "Polars": polars.read_csv(path)}
    calls = {name: functools.partial(solve, frame, **keywords) for name, frame in frames.items()}
    rounds = []
    for _ in range(ROUNDS):
        run = harness.compare({planner: command}, seconds=0, least_runs=1)[planner]
        rounds.append({"command": run.milliseconds / 1000, **seconds_of(calls, 1)})
    for call in calls.values():
        if call().summary().splitlines()[0] != run.output.splitlines()[0]:
            raise RuntimeError(f"{planner} gives another answer for a frame than for its file")
    ours, *others = medians(rounds)
    return [f"`{planner}`", figure(1000 * ours), *(figure(x) for each in others for x in (1000 * each, each / ours))]


def frame_rows() -> Iterator[Sequence[str]]:
    yield frame_row(lots, order_cost=50, holding_cost=0.25)
    yield frame_row(depots, direction="forward")
    yield frame_row(deadlines, min_duration=1)


def call_rows() -> Iterator[Sequence[str]]:
    from stockpyl.wagner_whitin import wagner_whitin

    import leastcost

    calls: dict[str, Callable[[], Any]] = {
        "stockpyl": lambda: wagner_whitin(len(DEMAND), 0.4, 54, DEMAND)[1],
        "leastcost": lambda: leastcost.lots({"demand": DEMAND}, order_cost=54, holding_cost=0.4).total_cost,
    }
    if len({round(float(call()), 6) for call in calls.values()}) > 1:
        raise RuntimeError("leastcost and stockpyl find different costs")
    theirs, ours = medians([seconds_of(calls, 200) for _ in range(3 * ROUNDS)])
    yield ["`lots`, 12 periods in a list", figure(1e6 * theirs), figure(1e6 * ours), figure(theirs / ours)]


def run() -> None:
    header = ["Planner", "Command on CSV, ms", "pandas frame, ms", "Ratio", "Polars frame, ms", "Ratio"]
    harness.print_table("A million rows from Python", header, frame_rows())
    harness.print_table("One small call", ["Call", "stockpyl, µs", "leastcost, µs", "Times faster"], call_rows())
