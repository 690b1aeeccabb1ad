"""`leastcost lots` against stockpyl and HiGHS, and on ever larger inputs."""

import csv
import importlib
import itertools
import json
import math
import random
import subprocess
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import harness
from harness import Command, Result, figure

WEEKS = 52
ORDER_COST, HOLDING_COST = 50, 0.25
COSTS = ("--order-cost", str(ORDER_COST), "--holding-cost", str(HOLDING_COST))
CAPACITY, MIN_ORDER, MULTIPLE = 80, 25, 5
LIMITS = ("--capacity", str(CAPACITY), "--min-order", str(MIN_ORDER), "--multiple", str(MULTIPLE))
HIGHS_SAMPLE = 4


@dataclass(frozen=True)
class Item:
    """One item's problem, for HiGHS."""

    demand: Sequence[int]
    capacity: Sequence[int]
    order_cost: float
    holding_cost: float
    min_order: int
    multiple: int | None = None


@dataclass(frozen=True)
class Solved:
    seconds: float
    cost: float
    is_proven: bool


def catalogue(items: int) -> Path:
    """Weekly sales in the wide layout: many slow sellers, and some that sell up to 45 a week."""

    def lines(rng: random.Random) -> Iterator[str]:
        yield ",".join(["item", *(f"W{week}" for week in range(WEEKS))])
        for item in range(items):
            mean = rng.choice([0.2, 0.3, 1, 3, 4, 9, 12, 36]) * rng.uniform(0.75, 1.25)
            sales = (max(0, round(rng.gauss(mean, math.sqrt(mean)))) for _ in range(WEEKS))
            yield ",".join([f"P{item}", *map(str, sales)])

    return harness.generated(f"lots-catalogue-{items}.csv", lines)


def one_item(periods: int, *, has_prices: bool) -> Path:
    def lines(rng: random.Random) -> Iterator[str]:
        yield "period,demand" + ",unit_cost" * has_prices
        for period in range(1, periods + 1):
            yield f"{period},{rng.randint(0, 60)}" + f",{rng.randint(5, 9)}" * has_prices

    return harness.generated(f"lots-item-{periods}-{has_prices}.csv", lines)


def tight_year(seed: int) -> Path:
    """Demand up to a million a day, and a capacity that is a quarter more on average."""

    def lines(rng: random.Random) -> Iterator[str]:
        yield "demand,capacity"
        spare = 0
        for _ in range(365):
            capacity = rng.randint(375_000, 875_000)
            demand = min(rng.randint(0, 10**6), spare + capacity)
            spare += capacity - demand
            yield f"{demand},{capacity}"

    return harness.generated("lots-year.csv", lines, seed)


def rows_of(path: Path) -> list[list[str]]:
    with path.open() as file:
        return list(csv.reader(file))[1:]


def lots(path: Path, *flags: str) -> Command:
    """The whole plan is written, as CSV."""
    return Command([harness.LEASTCOST, "lots", path, *flags, "--format=csv"])


def timed(command: Command) -> Result:
    return harness.compare({"lots": command}, seconds=0.5)["lots"]


def costs_of(command: Command) -> list[float]:
    printed = subprocess.run([*command.args[:-1], "--format=json"], capture_output=True, check=True).stdout
    return [group["total_cost"] for group in json.loads(printed)["groups"]]


def check(ours: float, theirs: float, *, is_proven: bool = True) -> None:
    """Refuses timings of wrong answers. The peers work in floating point, within tolerances."""
    if not math.isclose(ours, theirs, rel_tol=1e-5) and (is_proven or theirs < ours):
        raise RuntimeError(f"leastcost finds {ours}, but its peer {theirs}")


def highs(item: Item) -> Solved:
    """The facility-location formulation, which is exact without limits: each order is split by the period it serves.

    Over a long horizon, an order is split only for the next 8 periods, which keeps the model small.
    """
    highspy = importlib.import_module("highspy")
    model = harness.highs(mip_abs_gap=0.0)
    unit = max(1.0, max(item.demand) / 100)
    demand, periods = [each / unit for each in item.demand], range(len(item.demand))
    reach = WEEKS if len(demand) <= WEEKS else 8
    is_placed = [model.addBinary(obj=item.order_cost) for _ in periods]
    amount = [model.addVariable() for _ in periods]
    stock = [model.addVariable(obj=item.holding_cost * unit) for _ in periods]
    share = {(t, k): model.addVariable() for t in periods for k in periods[t : t + reach] if demand[k]}
    for t in periods:
        model.addConstr((stock[t - 1] if t else 0) + amount[t] - stock[t] == demand[t])
        model.addConstr(amount[t] <= item.capacity[t] / unit * is_placed[t])
        model.addConstr(amount[t] >= item.min_order / unit * is_placed[t])
        if item.multiple:
            model.addConstr(amount[t] == item.multiple / unit * model.addIntegral())
        served = [k for k in periods[t : t + reach] if demand[k]]
        for k in served:
            model.addConstr(share[t, k] <= demand[k] * is_placed[t])
        model.addConstr(model.qsum(share[t, k] for k in served) <= amount[t])
        if demand[t]:
            earlier = stock[t - reach] if t >= reach else 0
            model.addConstr(model.qsum(share[s, t] for s in range(max(0, t - reach + 1), t + 1)) + earlier >= demand[t])
    start = time.perf_counter()
    model.run()
    is_proven = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Solved(time.perf_counter() - start, model.getInfo().objective_function_value, is_proven)


def ratio(theirs: Sequence[Solved], our_milliseconds: float) -> list[str]:
    """Their mean time, ours, and the one over the other."""
    mean = 1000 * sum(each.seconds for each in theirs) / len(theirs)
    at_least = "" if all(each.is_proven for each in theirs) else "at least "
    return [at_least + figure(mean), f"{our_milliseconds:.3g}", at_least + figure(mean / our_milliseconds)]


def stockpyl_row() -> Sequence[str]:
    wagner_whitin = importlib.import_module("stockpyl.wagner_whitin").wagner_whitin
    command = lots(catalogue(811), *COSTS)
    # stockpyl orders in the first period even if nothing is needed yet, so each item starts at its first sale.
    sales = [list(itertools.dropwhile(lambda sold: sold == 0, map(int, row[1:]))) for row in rows_of(catalogue(811))]
    start = time.perf_counter()
    theirs = [wagner_whitin(len(each), HOLDING_COST, ORDER_COST, each)[1] if each else 0 for each in sales]
    solved = Solved(time.perf_counter() - start, sum(theirs), is_proven=True)
    check(sum(costs_of(command)), solved.cost)
    return ["811 items, no limits", "stockpyl", *ratio([solved], timed(command).milliseconds)]


def limits_row() -> Sequence[str]:
    command, rows = lots(catalogue(811), *COSTS, *LIMITS), rows_of(catalogue(811))
    ours, theirs = costs_of(command), []
    for index in random.Random(1).sample(range(len(rows)), HIGHS_SAMPLE):
        demand = list(map(int, rows[index][1:]))
        theirs.append(highs(Item(demand, [CAPACITY] * WEEKS, ORDER_COST, HOLDING_COST, MIN_ORDER, MULTIPLE)))
        check(ours[index], theirs[-1].cost, is_proven=theirs[-1].is_proven)
    alone = timed(Command([*command.args, "--threads", "1"]))
    return ["The same with limits, per item", "HiGHS", *ratio(theirs, alone.milliseconds / len(rows))]


def year_row(seed: int, order_cost: int) -> Sequence[str]:
    path, holding_cost, min_order = tight_year(seed), 0.01, 300_000
    command = lots(path, f"--order-cost={order_cost}", f"--holding-cost={holding_cost}", f"--min-order={min_order}")
    demand, capacity = ([int(row[place]) for row in rows_of(path)] for place in (0, 1))
    theirs = highs(Item(demand, capacity, order_cost, holding_cost, min_order))
    check(costs_of(command)[0], theirs.cost, is_proven=theirs.is_proven)
    return [f"365 tight periods, order cost {order_cost:,}", "HiGHS", *ratio([theirs], timed(command).milliseconds)]


def peer_rows() -> Iterator[Sequence[str]]:
    yield stockpyl_row()
    yield limits_row()
    yield from (year_row(seed, order_cost) for seed, order_cost in enumerate([5_000, 50_000], 1))


def growth_rows() -> Iterator[Sequence[str]]:
    plain, priced = ([one_item(size, has_prices=each) for size in (10**5, 10**6)] for each in (False, True))
    catalogues = [catalogue(items) for items in (10**4, 10**5)]
    for title, paths, flags in [
        ("100,000 periods", plain, ()),
        ("100,000 periods, prices and backlog", priced, ("--backlog-cost", "1")),
        ("100,000 periods, limits", plain, LIMITS),
        ("10,000 items", catalogues, ()),
        ("10,000 items, limits", catalogues, LIMITS),
    ]:
        commands = {path.name: lots(path, *COSTS, *flags) for path in paths}
        small, large = harness.compare(commands, least_runs=3).values()
        times = [small.milliseconds, large.milliseconds, large.milliseconds / small.milliseconds]
        yield [title, *map(figure, [*times, small.megabytes, large.megabytes, large.megabytes / small.megabytes])]


def run() -> None:
    header = ["Input", "Peer", "Peer, ms", "leastcost, ms", "Times faster"]
    harness.print_table("Lots beside other solvers", header, peer_rows())
    header = ["Input", "ms", "Ten times as large, ms", "Ratio", "Peak MB", "Ten times as large, MB", "Ratio"]
    harness.print_table("Lots at ten times the size", header, growth_rows())
