"""Ordinary inputs on which a bound or a move is easily missed, beside HiGHS on the exported model where it can be run."""

import json
import math
import random
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import harness
from harness import figure

SECONDS = 60.0
COVER = ["--build-cost=1", "--haul-cost=0"]

Args = list[str | Path]


def table(name: str, lines: Sequence[str]) -> Path:
    return harness.generated(f"stalls-{name}.csv", lambda _: lines)


def cards(seed: int) -> Args:
    """From 60 cards and 200 sellers to 100 and 500. A few sellers have most cards, and most ship free from 5.00."""
    rng, count, sellers = random.Random(100 + seed), 60 + 40 * seed // 9, range(200 + 300 * seed // 9)
    sizes = [rng.paretovariate(1.3) for _ in sellers]
    terms = [f"{rng.choice((0.99, 1.27, 1.31, 1.49, 3.99))},{rng.choice((5, 5, 5, 35, 50))}" for _ in sellers]
    lines = ["item,quantity,seller,unit_cost,capacity,delivery_fee,free_from"]
    for card in range(count):
        usual, quantity = rng.lognormvariate(-0.5, 1.3), rng.choice((1, 1, 1, 2, 4))
        for seller in sorted(sellers, key=lambda seller: rng.expovariate(sizes[seller]))[: rng.randint(20, 65)]:
            price, stock = max(0.01, usual * rng.lognormvariate(0, 0.17)), rng.choice((1, 1, 2, 4, 8))
            lines.append(f"C{card},{quantity},S{seller},{price:.2f},{stock},{terms[seller]}")
    return ["allocate", table(f"cards-{seed}", lines)]


def spots(count: int) -> list[tuple[float, float]]:
    """Towns in a country of 650 by 800 km."""
    rng = random.Random(count)
    return [(round(rng.uniform(0, 650), 2), round(rng.uniform(0, 800), 2)) for _ in range(count)]


def towns(count: int, *flags: str) -> Args:
    rng = random.Random(1)
    lines = ["x,y,quantity", *(f"{x},{y},{rng.randint(10, 170)}" for x, y in spots(count))]
    return ["depots", table(f"towns-{count}", lines), *flags]


def roads(*flags: str) -> Args:
    rng, side = random.Random(2), 300
    pairs = ((at, at + step) for at in range(side**2) for step in (1, side) if step > 1 or (at + 1) % side)
    legs = [f"J{at},J{to},{rng.randint(50, 150) / 100}" for at, to in pairs if to < side**2]
    sites = ["site,quantity", *(f"J{at},{rng.randint(1, 100)}" for at in rng.sample(range(side**2), 2000))]
    return ["depots", table("sites", sites), "--roads", table("roads", ["from,to,distance", *legs]), *flags]


def plots() -> Args:
    """The cheapest plans use nearly all the capacity that they open."""
    rng = random.Random(3)
    lines = (f"{x},{y},{rng.randint(3, 9) * 10**6},{rng.randint(20_000, 50_000)}" for x, y in spots(300))
    return towns(20_000, "--candidates", str(table("plots", ["x,y,build_cost,capacity", *lines])))


def solve(args: Args, seconds: float = SECONDS) -> tuple[float, dict[str, Any]]:
    command = [harness.LEASTCOST, *args, f"--time-limit={seconds}", "--format=json"]
    start = time.perf_counter()
    printed = subprocess.run(command, capture_output=True, check=False).stdout
    return time.perf_counter() - start, json.loads(printed)


def highs(args: Args) -> tuple[float, float, float]:
    """The seconds that it takes on one thread, its best cost and its bound."""
    model = harness.WORK / "stalls.lp"
    solve([*args, "--export", model], 0.01)
    solver = harness.highs()
    solver.readModel(str(model))
    start = time.perf_counter()
    solver.run()
    return time.perf_counter() - start, solver.getInfo().objective_function_value, solver.getInfo().mip_dual_bound


def greedy_cover(count: int, reach: float) -> int:
    """The depots that always taking the one which reaches most new towns opens."""
    from scipy.spatial import KDTree

    points = spots(count)
    near = KDTree(points).query_ball_point(points, reach)
    gains, left, depots = [len(own) for own in near], set(range(count)), 0
    while left:
        depots += 1
        for town in left.intersection(near[gains.index(max(gains))]):
            left.remove(town)
            for other in near[town]:
                gains[other] -= 1
    return depots


def card_rows() -> Iterator[Sequence[str]]:
    ratios = []
    for seed in range(10):
        (ours, result), (theirs, cost, bound) = solve(cards(seed)), highs(cards(seed))
        if result["status"] != "optimal" or not bound - 1e-6 <= result["total_cost"] <= cost + 1e-6:
            raise RuntimeError(f"seed {seed}: leastcost has {result['total_cost']}, and HiGHS {bound} to {cost}")
        ratios.append((theirs / ours, ours, theirs))
    ratios.sort()
    for name, (ratio, ours, theirs) in zip(("Least", "Fifth", "Most"), (ratios[0], ratios[4], ratios[9]), strict=True):
        yield [name, figure(ours), figure(theirs), figure(ratio)]


def cover_rows() -> Iterator[Sequence[str]]:
    for count, reach in [(1000, 50), (2000, 30), (5000, 30)]:
        args = towns(count, *COVER, f"--max-distance={reach}")
        (ours, result), (theirs, cost, bound) = solve(args), highs(args)
        own, peer = f"{result['lower_bound']} to {result['total_cost']}", f"{math.ceil(bound - 1e-6)} to {cost:.0f}"
        yield [f"{count:,} towns, {reach} km", own, figure(ours), peer, figure(theirs)]


def greedy_rows() -> Iterator[Sequence[str]]:
    for count in (8000, 50_000):
        seconds, result = solve(towns(count, *COVER, "--max-distance=30"), 1.5)
        yield [f"{count:,} towns, 30 km", str(result["total_cost"]), figure(seconds), str(greedy_cover(count, 30))]


def map_rows() -> Iterator[Sequence[str]]:
    problems = {
        "2,000 sites on 90,000 junctions, 10 depots": roads("--build-cost=0", "--max-depots=10"),
        "The same with a build cost, and any number": roads("--build-cost=20000"),
        "20,000 sites, 300 candidates with capacities": plots(),
        "100 towns, 10 depots with a tenth to spare": towns(100, "--build-cost=0", "--max-depots=10", "--capacity=990"),
    }
    for name, args in problems.items():
        (_, early), (seconds, last) = solve(args, 3), solve(args)
        above = "no plan" if early["total_cost"] is None else f"{early['total_cost'] / last['lower_bound'] - 1:.2%}"
        gap = "proven" if last["status"] == "optimal" else f"{1 - last['lower_bound'] / last['total_cost']:.2%}"
        yield [name, above, gap, figure(seconds)]


def run() -> None:
    harness.print_table("Trading cards", ["Of ten seeds", "leastcost, s", "HiGHS, s", "Times faster"], card_rows())
    harness.print_table("Covering", ["Input", "leastcost", "Seconds", "HiGHS", "Seconds"], cover_rows())
    harness.print_table("Covering many towns", ["Input", "Depots", "Seconds", "By the greedy rule"], greedy_rows())
    harness.print_table("Maps", ["Input", "Plan after 3 s, above the bound", "Gap", "Seconds"], map_rows())
