"""`leastcost allocate` on the families of the literature, on buyers' and operators' tables, and against HiGHS."""

# mypy: disable-error-code="import-not-found, import-untyped"

import csv
import json
import math
import random
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import harness
from harness import Command, Result, figure

FEES = "capacity,unit_cost,fixed_cost"
KNAPSACK = "capacity,minimum,fixed_cost,unit_cost"
GENERATORS = "capacity,minimum,fixed_cost,unit_cost,quadratic_cost"
OFFERS = "item,source,from_quantity,unit_cost,capacity,multiple,fixed_cost"
PACKS = "capacity,multiple,unit_cost"
SLIDING = "capacity,first_unit_cost,last_unit_cost"

Row = Sequence[object]
Rows = Callable[[random.Random], Iterable[Row]]


@dataclass(frozen=True)
class Instance:
    header: str
    rows: Rows
    flags: str
    exit_code: int = 0

    def path(self, name: str) -> Path:
        def lines(rng: random.Random) -> Iterator[str]:
            yield self.header
            yield from (",".join(map(str, row)) for row in self.rows(rng))

        return harness.generated(f"allocate-{''.join(filter(str.isalnum, name))}.csv", lines)

    def command(self, name: str, form: str = "json") -> Command:
        args: list[str | Path] = [harness.LEASTCOST, "allocate", self.path(name), *self.flags.split()]
        return Command([*args, "--format", form], exit_code=self.exit_code)


def sources(header: str, count: int, row: Callable[[random.Random], Row], flags: str, exit_code: int = 0) -> Instance:
    def rows(rng: random.Random) -> Iterator[Row]:
        return ((f"s{index + 1}", *row(rng)) for index in range(count))

    return Instance(f"source,{header}", rows, flags, exit_code)


def unrelated_fee(capacities: tuple[int, int], fees: tuple[int, int]) -> Callable[[random.Random], Row]:
    return lambda rng: (rng.randint(*capacities), f"{rng.uniform(8, 12):.16f}", rng.randint(*fees))


def fee_by_capacity(rng: random.Random) -> Row:
    capacity, average = rng.randint(5000, 10_000), rng.triangular(0.6, 1.4)
    fee = round(capacity * average * rng.uniform(0.3, 0.5))
    return capacity, f"{average - fee / capacity:.16f}", fee


def tied_fee(rng: random.Random) -> Row:
    capacity = rng.randint(10, 99)
    total = rng.randint(capacity, 2 * capacity - 1)
    fee = rng.randint(math.ceil(0.75 * total), total)
    return capacity, f"{(total - fee) / capacity:.16f}", fee


def generator(rng: random.Random) -> Row:
    capacity = rng.uniform(20, 600)
    limits = f"{capacity:.2f}", f"{capacity * rng.uniform(0.2, 0.5):.2f}"
    return (
        *limits,
        f"{capacity * rng.uniform(1, 4):.2f}",
        f"{rng.uniform(15, 30):.3f}",
        f"{rng.uniform(0.001, 0.02):.5f}",
    )


def offers(items: int, sellers: int, stock: int, fee: int) -> Rows:
    def rows(rng: random.Random) -> Iterator[Row]:
        for item in range(items):
            for seller in range(sellers):
                price, pack = rng.uniform(0.9, 1.1), rng.choice((1, 10, 25, 100, 250, 1000, 2500, 3000))
                limits = rng.randint(stock // 10, stock), pack, rng.randint(0, fee)
                for start in (1, stock // 1000 + 2, stock // 100 + 3, stock // 10, stock // 2):
                    yield f"part {item}", f"seller {seller}", start, f"{price:.4f}", *limits
                    price *= rng.uniform(0.9, 0.98)

    return rows


def whole(weight: int, cost: int) -> Row:
    return weight, weight, cost, 0


def halving_weights(rng: random.Random) -> Iterator[Row]:
    """After Jooken, Leyman and De Causmaecker: groups of nearly equal items, each half as heavy as the one before."""
    sizes = [10**6 // 2**group + 100 for group in range(1, 10) for _ in range(106)] + [0] * 246
    return (whole(size + rng.randint(1, 300), size + rng.randint(1, 300)) for size in sizes)


def workshop(rng: random.Random) -> Row:
    return rng.randint(1, 100), rng.randint(0, 1000), rng.randint(0, 1000)


WITH_FEES = {
    "25,000, large fees": sources(
        FEES, 25_000, unrelated_fee((12_500, 25_000), (125_000, 250_000)), "--quantity 42598940"
    ),
    "25,000, fees that follow capacity": sources(FEES, 25_000, fee_by_capacity, "--quantity 17013622"),
    "10,000, small fees": sources(FEES, 10_000, unrelated_fee((150, 250), (450, 750)), "--quantity 100000"),
    "10,000, many ties": sources(FEES, 10_000, tied_fee, "--quantity 272123"),
}
OTHERS = {
    "2,000 generators that must run, steps of 0.001": sources(
        GENERATORS, 2000, generator, "--quantity 400916.88 --multiple 0.001 --must-run yes"
    ),
    "500 generators free to be off, steps of 0.001": sources(
        GENERATORS, 500, generator, "--quantity 90916.881 --multiple 0.001"
    ),
    "100 items, 7 distributors each": Instance(OFFERS, offers(100, 7, 20_000, 20), "--quantity 2250 --at-least"),
    "200 distributors, mixed packs, millions of units": Instance(
        OFFERS, offers(1, 200, 10**6, 500), "--quantity 23456789"
    ),
    "10,000 items of a correlated knapsack": sources(
        KNAPSACK, 10_000, lambda rng: whole(w := rng.randint(1, 1000), w + 100), "--quantity 4951900 --at-least"
    ),
    "1,200 items of a hard knapsack": Instance(KNAPSACK, halving_weights, "--quantity 105000000 --at-least"),
    "10,000 identical sources with fees": sources(FEES, 10_000, lambda rng: (1000, 2, 700), "--quantity 4321987"),
    "10,000 identical sources with falling costs": sources(
        SLIDING, 10_000, lambda rng: (1000, 9, 4), "--quantity 4321987"
    ),
    "10,000 fees in proportion to capacity": sources(
        FEES, 10_000, lambda rng: (size := rng.randint(1000, 100_000), 1, 3 * size), "--quantity 123456789"
    ),
    "10,000 even lots, odd quantity or more": sources(
        KNAPSACK, 10_000, lambda rng: whole(w := 2 * rng.randint(1, 50_000), w), "--quantity 123456789 --at-least"
    ),
    "10,000 even packs, odd quantity": sources(
        PACKS, 10_000, lambda rng: (10**5, 2 * rng.randint(1, 500), rng.randint(90, 110)), "--quantity 123456789", 1
    ),
}


def total_cost(result: Result) -> float:
    """From the first line of the JSON, since the harness keeps only the start."""
    return float(json.loads(result.output.splitlines()[0].rstrip(",") + "}")["total_cost"])


def highs(path: Path, quantity: float) -> tuple[float, float | None]:
    """The seconds that HiGHS takes at zero gap for a table with fees, and the least cost if it is proven in time."""
    import numpy as np
    from scipy import optimize, sparse

    with path.open() as file:
        capacity, unit_cost, fee = np.array([row[1:] for row in csv.reader(file)][1:], dtype=float).T
    ones, zeros = np.ones(len(fee)), np.zeros(len(fee))
    only_if_used = sparse.hstack([sparse.identity(len(fee)), sparse.diags(-capacity)])
    started = time.perf_counter()
    found = optimize.milp(
        np.r_[unit_cost, fee],
        integrality=np.r_[zeros, ones],
        bounds=optimize.Bounds(0, np.r_[capacity, ones]),
        constraints=[
            optimize.LinearConstraint(only_if_used, ub=0),
            optimize.LinearConstraint(np.r_[ones, zeros], quantity, quantity),
        ],
        options={"mip_rel_gap": 0, "time_limit": harness.PEER_SECONDS},
    )
    return time.perf_counter() - started, found.fun if found.status == 0 else None


def fee_rows() -> Iterator[Sequence[str]]:
    commands = {name: instance.command(name) for name, instance in WITH_FEES.items()}
    results = harness.compare({**commands, "unit": harness.unit()}, seconds=2)
    unit = results.pop("unit").milliseconds
    for name, ours in results.items():
        seconds, cost = highs(WITH_FEES[name].path(name), float(WITH_FEES[name].flags.split()[1]))
        if cost is not None and not math.isclose(cost, total_cost(ours), rel_tol=1e-7):
            raise RuntimeError(f"{name}: leastcost answers {total_cost(ours)}, but HiGHS {cost}")
        at_least = "at least " if cost is None else ""
        times = f"{at_least}{figure(seconds)}", f"{at_least}{1000 * seconds / ours.milliseconds:,.0f}"
        yield [name, figure(ours.milliseconds), figure(ours.milliseconds / unit), *times]
    together = sum(result.milliseconds for result in results.values())
    yield ["All four", figure(together), figure(together / unit), "", ""]


def other_rows() -> Iterator[Sequence[str]]:
    for name, instance in OTHERS.items():
        results = harness.compare({"ours": instance.command(name), "unit": harness.unit()}, seconds=0.3, least_runs=3)
        ours, unit = results.values()
        yield [name, figure(ours.milliseconds), figure(ours.milliseconds / unit.milliseconds), figure(ours.megabytes)]


def growth_rows() -> Iterator[Sequence[str]]:
    sizes = {
        f"{count:,}": sources(SLIDING, count, workshop, f"--quantity {20 * count + 7}") for count in (10**5, 10**6)
    }
    results = harness.compare({name: instance.command(name) for name, instance in sizes.items()})
    smallest = min(result.milliseconds for result in results.values())
    for name, result in results.items():
        yield [name, figure(result.milliseconds), figure(result.milliseconds / smallest), figure(result.megabytes)]


def run() -> None:
    ours = ["leastcost, ms", "In yardsticks"]
    harness.print_table("Suppliers with fees", ["Suppliers", *ours, "HiGHS, s", "Times faster than HiGHS"], fee_rows())
    harness.print_table("Other allocations", ["Input", *ours, "Peak MB"], other_rows())
    harness.print_table("Rising and falling costs", ["Sources", ours[0], "Times the first", "Peak MB"], growth_rows())
