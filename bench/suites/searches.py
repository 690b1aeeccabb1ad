"""The searches of `allocate` and `lots` on families in which bounds prune little, beside HiGHS."""

import functools
import importlib
import json
import math
import random
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import harness
from harness import Command, figure

TANGENTS = 8
PACKS = (1, 12, 24, 25, 48, 50, 100, 144, 250, 500, 1000, 2500, 3000)
ONE_PRICE = ((0, 2.5),)
LADDER = ((0, 0.5), (100, 0.45), (1000, 0.4), (5000, 0.36), (25_000, 0.35))
TYPES = [(450, 16), (450, 17), (130, 17), (130, 16.5), (160, 20), (80, 22), (85, 27), (55, 26), (55, 27), (55, 28)]
"""The capacity and the unit cost of each type of generator."""


@dataclass(frozen=True)
class Source:
    capacity: float
    minimum: float
    multiple: float
    fixed_cost: float
    breaks: Sequence[tuple[int, float]]
    quadratic_cost: float = 0.0


@dataclass(frozen=True)
class Allocation:
    name: str
    sources: Sequence[Source]
    quantity: float

    def lines(self, _: random.Random) -> Iterator[str]:
        has_breaks = len(self.sources[0].breaks) > 1
        costs = "from_quantity,discount" if has_breaks else "quadratic_cost"
        yield f"source,capacity,minimum,multiple,fixed_cost,unit_cost,{costs}"
        for index, each in enumerate(self.sources):
            for start, price in each.breaks:
                more = f"{start},incremental" if has_breaks else f"{each.quadratic_cost:f}"
                yield f"s{index},{each.capacity},{each.minimum},{each.multiple},{each.fixed_cost},{price},{more}"

    def path(self) -> Path:
        return harness.generated(f"searches-{''.join(filter(str.isalnum, self.name))}.csv", self.lines)


def generators(count: int, types: int, spread: float, step: float, seed: int = 1) -> Allocation:
    rng = random.Random(f"{count} {types} {seed}")

    def near(value: float, digits: int) -> float:
        return round(value * rng.uniform(1 - spread, 1 + spread), digits)

    def one(size: float, price: float) -> Source:
        square = near(5 / size if types == 1 else 0.25 / size, 6)
        return Source(near(size, 1), near(0.4 * size, 1), step, near(90 * size**0.5, 2), [(0, near(price, 2))], square)

    sources = [one(*(TYPES[index % types] if types > 1 else (100, 30))) for index in range(count)]
    quantity = round(rng.uniform(0.3, 0.8) * sum(each.capacity for each in sources), 1)
    kinds = "one type" if types == 1 else f"{types} types"
    return Allocation(f"{count} generators of {kinds}, within {spread:.0%}, steps of {step}", sources, quantity)


def sellers(count: int, breaks: Sequence[tuple[int, float]], seed: int = 1) -> Allocation:
    rng, has_ladder = random.Random(f"{count} {len(breaks)} {seed}"), len(breaks) > 1
    stock = 40_000 if has_ladder else 600_000

    def one() -> Source:
        minimum, fee = (0, 10) if has_ladder else (rng.choice((0, 100, 500)), rng.choice((0, 25, 40)))
        return Source(rng.randint(stock // 8, stock), minimum, rng.choice(PACKS[1:] * 3 + PACKS[:1]), fee, breaks)

    sources = [one() for _ in range(count)]
    quantity = sum(rng.uniform(0.1, 0.5) * each.capacity // each.multiple * each.multiple for each in sources)
    return Allocation(f"{count} sellers, {'one ladder' if has_ladder else 'one price'}", sources, quantity)


def days(rng: random.Random) -> Iterator[str]:
    yield "demand,capacity"
    yield from (f"{rng.randint(2500, 7500)},{rng.randint(6000, 11_000)}" for _ in range(1095))


DAILY: dict[str, float] = {"order-cost": 3000, "holding-cost": 0.001, "backlog-cost": 0.002, "opening-stock": 15_000}
DAILY |= {"multiple": 12, "min-order": 2400}


def state_allocation(allocation: Allocation, model: Any) -> None:
    """A choice among the ranges of each source's breaks, and perspective tangents under a quadratic cost.

    Generators get continuous amounts, which is easier than steps. That and the tangents understate the cost.
    """
    amounts = []
    for source in allocation.sources:
        used, parts, base = [], [], source.fixed_cost
        ends = [*(start for start, _ in source.breaks[1:]), math.inf]
        for (start, price), end in zip(source.breaks, ends, strict=True):
            low, high = max(start, source.minimum), min(end, source.capacity)
            if low <= high:
                used.append(model.addBinary(obj=base - price * start))
                parts.append(model.addVariable(obj=price))
                model.addConstr(parts[-1] >= low * used[-1])
                model.addConstr(parts[-1] <= high * used[-1])
            base += price * (end - start)
        model.addConstr(model.qsum(used) <= 1)
        amounts.append(model.qsum(parts))
        if source.quadratic_cost:
            square = model.addVariable(obj=source.quadratic_cost)
            for place in range(TANGENTS):
                at = source.minimum + (source.capacity - source.minimum) * place / (TANGENTS - 1)
                model.addConstr(square >= 2 * at * parts[0] - at * at * used[0])
        else:
            model.addConstr(amounts[-1] == source.multiple * model.addIntegral(ub=source.capacity // source.multiple))
    model.addConstr(model.qsum(amounts) == allocation.quantity)


def state_days(path: Path, model: Any) -> None:
    rows = [tuple(map(int, line.split(","))) for line in path.read_text().split()[1:]]
    pack, stock = DAILY["multiple"], DAILY["opening-stock"]
    for day, (demand, capacity) in enumerate(rows, 1):
        is_placed, packs = model.addBinary(obj=DAILY["order-cost"]), model.addIntegral()
        model.addConstr(packs <= capacity // pack * is_placed)
        model.addConstr(packs >= math.ceil(DAILY["min-order"] / pack) * is_placed)
        held = model.addVariable(obj=DAILY["holding-cost"])
        owed = model.addVariable(obj=DAILY["backlog-cost"], ub=0 if day == len(rows) else math.inf)
        model.addConstr(held - owed == stock + pack * packs - demand)
        stock = held - owed


def row(name: str, args: Sequence[str | Path], state: Callable[[Any], None]) -> Sequence[str]:
    """Fails unless leastcost has the proof, and HiGHS's bound and plan agree with it."""
    command = Command([harness.LEASTCOST, *args, "--format=json"])
    ours = harness.compare({"ours": command}, seconds=0.1, least_runs=3)["ours"].milliseconds
    cost = json.loads(subprocess.run(command.args, capture_output=True, check=True).stdout)["total_cost"]
    highspy = importlib.import_module("highspy")
    model = harness.highs()
    state(model)
    started = time.perf_counter()
    model.run()
    theirs, is_proven = (
        1000 * (time.perf_counter() - started),
        model.getModelStatus() == highspy.HighsModelStatus.kOptimal,
    )
    if model.getInfo().objective_function_value < cost * (1 - 1e-3) or model.getInfo().mip_dual_bound > cost * (
        1 + 1e-6
    ):
        raise RuntimeError(f"{name}: leastcost answers {cost}, but HiGHS {model.getInfo().objective_function_value}")
    at_least = "" if is_proven else "at least "
    return [name, figure(ours), at_least + figure(theirs), at_least + figure(theirs / ours)]


def rows() -> Iterator[Sequence[str]]:
    fleets = [generators(*each) for each in [(16, 1, 0.01, 0.001), (300, 1, 0.02, 0.001), (30, 10, 0.01, 0.1)]]
    for each in [*fleets, sellers(100, ONE_PRICE), sellers(300, LADDER)]:
        args: list[str | Path] = ["allocate", each.path(), f"--quantity={each.quantity}"]
        yield row(each.name, args, functools.partial(state_allocation, each))
    path = harness.generated("searches-days.csv", days)
    args = ["lots", path, *(f"--{flag}={value}" for flag, value in DAILY.items())]
    yield row("1,095 days", args, functools.partial(state_days, path))


def run() -> None:
    harness.print_table("Hard searches", ["Input", "leastcost, ms", "HiGHS, ms", "Times faster"], rows())
