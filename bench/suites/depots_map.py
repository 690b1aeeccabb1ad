"""`leastcost depots` off the line, on the families of the published test sets, beside HiGHS on the exported model."""

import json
import math
import random
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import harness
from harness import figure

OWN_SECONDS = 10

Args = list[str | Path]


def table(name: str, lines: Sequence[str]) -> Path:
    return harness.generated(f"map-{name}.csv", lambda _: lines)


def network(count: int, depots: int) -> Args:
    """As OR-Library's p-medians: a random graph of count²/50 roads, 1 to 100 long."""
    rng = random.Random(count)
    pairs = [(site, site + 1) for site in range(1, count)]
    pairs += [(rng.randint(1, count), rng.randint(1, count)) for _ in range(count**2 // 50 - count)]
    roads = table(f"roads-{count}", ["from,to,distance", *(f"{a},{b},{rng.randint(1, 100)}" for a, b in pairs)])
    sites = table(f"nodes-{count}", ["site,quantity", *(f"{site},1" for site in range(1, count + 1))])
    return [sites, "--roads", roads, "--build-cost=0", f"--max-depots={depots}"]


def scrambled(count: int) -> Args:
    """As Kratica's M*: costs that follow no geometry, and depots that are cheaper the dearer their hauls are."""
    rng, names = random.Random(count), range(count)
    costs = [[rng.uniform(2, 10) for _ in names] for _ in names]
    sums = [sum(column) for column in zip(*costs, strict=True)]
    builds = (300 - 250 * (own - min(sums)) / (max(sums) - min(sums)) for own in sums)
    matrix = (",".join([f"C{site}", *(f"{cost:.3f}" for cost in row)]) for site, row in enumerate(costs))
    return [
        table("clients", ["site,quantity", *(f"C{site},{rng.randint(1, 5)}" for site in names)]),
        "--candidates",
        table("plots", ["site,build_cost", *(f"W{site},{cost:.3f}" for site, cost in enumerate(builds))]),
        "--distances",
        table("matrix", [",".join(["site", *(f"W{site}" for site in names)]), *matrix]),
    ]


def warehouses(clients: int, candidates: int, spare: float | None) -> Args:
    """As Cornuéjols, Sridharan and Thizy's: points in a square, with `spare` times the capacity that is needed."""
    rng = random.Random(clients)
    goods, sizes = [rng.randint(5, 35) for _ in range(clients)], [rng.uniform(10, 160) for _ in range(candidates)]

    def point() -> str:
        return f"{rng.uniform(0, 10):.3f},{rng.uniform(0, 10):.3f}"

    def plot(size: float) -> str:
        capacity = "" if spare is None else round(size * spare * sum(goods) / sum(sizes))
        return f"{point()},{rng.uniform(0, 90) + rng.uniform(100, 110) * math.sqrt(size):.0f},{capacity}"

    sites = table(f"shops-{clients}", ["x,y,quantity", *(f"{point()},{own}" for own in goods)])
    plots = table(f"sheds-{clients}-{spare}", ["x,y,build_cost,capacity", *map(plot, sizes)])
    return [sites, "--candidates", plots]


def points(count: int, depots: int, *more: str) -> Args:
    rng = random.Random(count)
    sites = table(f"points-{count}", ["x,y", *(f"{rng.randrange(10**4)},{rng.randrange(10**4)}" for _ in range(count))])
    return [sites, "--quantity=1", "--build-cost=0", "--distance-step=1", f"--max-depots={depots}", *more]


def solve(args: Args) -> tuple[float, float, float]:
    """The seconds of the whole process, the plan's cost and the lower bound."""
    start = time.perf_counter()
    run = subprocess.run([harness.LEASTCOST, "depots", *args, "--format=json"], capture_output=True, check=False)
    seconds, result = time.perf_counter() - start, json.loads(run.stdout)
    return seconds, result["total_cost"], result["lower_bound"]


def beside_highs(name: str, args: Args) -> Sequence[str]:
    import highspy

    model, args = harness.WORK / "depots.lp", [*args, f"--time-limit={OWN_SECONDS}"]
    solve([*args, "--export", model])
    ours, cost, bound = solve(args)
    highs = harness.highs(threads=0)
    highs.readModel(str(model))
    start = time.perf_counter()
    highs.run()
    theirs, is_proven = time.perf_counter() - start, highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    if bound < cost or (is_proven and not math.isclose(cost, highs.getObjectiveValue(), rel_tol=1e-7)):
        raise RuntimeError(f"{name}: leastcost has {bound} to {cost}, and HiGHS {highs.getObjectiveValue()}")
    least = "" if is_proven else "at least "
    return [name, f"{least}{1000 * theirs:,.0f}", figure(1000 * ours), f"{least}{theirs / ours:,.0f}"]


def highs_rows() -> Iterator[Sequence[str]]:
    yield beside_highs("200 junctions, 5 depots", network(200, 5))
    yield beside_highs("100 sites by 100 candidates, random costs", scrambled(100))
    yield beside_highs("1,000 sites by 100 candidates", warehouses(1000, 100, None))
    yield beside_highs("200 sites by 100 candidates, 5 times the capacity needed", warehouses(200, 100, 5))


def large_rows() -> Iterator[Sequence[str]]:
    problems = {f"900 junctions, {depots} depots": network(900, depots) for depots in (5, 90)}
    problems |= {f"1,500 points, {depots} depots": points(1500, depots, "--time-limit=5") for depots in (10, 100, 400)}
    problems["100,000 points, 100 depots, `--gap 1%`"] = points(100_000, 100, "--gap=1%", "--time-limit=30")
    for name, args in problems.items():
        seconds, cost, bound = solve(args)
        yield [name, figure(1000 * seconds), "proven" if bound == cost else f"{1 - bound / cost:.3%}"]


def run() -> None:
    harness.print_table("A map against HiGHS", ["Problem", "HiGHS, ms", "leastcost, ms", "Times faster"], highs_rows())
    harness.print_table("Large maps", ["Problem", "ms", "Gap"], large_rows())
