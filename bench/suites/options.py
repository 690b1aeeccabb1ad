"""`leastcost deadlines --options`, beside HiGHS alone on the exported model."""

import json
import math
import random
import subprocess
import time
from collections.abc import Iterator

import harness
from harness import Command, figure

WIDTH = 6


def lines(jobs: int, chain: int, rng: random.Random) -> tuple[list[str], list[str]]:
    """Layers of chains, as a building site has. Each job has four options, which are shorter and dearer."""
    table, options = ["job,duration,after"], ["job,duration,extra_cost"]
    for job in range(jobs):
        layer = job // (chain * WIDTH)
        ends = [((layer - 1) * WIDTH + place + 1) * chain - 1 for place in rng.sample(range(WIDTH), 2)]
        earlier = [job - 1] if job % chain else ends if layer else []
        duration, cost = rng.randint(20, 45), 0
        table.append(f"j{job},{duration},{';'.join(f'j{other}' for other in earlier)}")
        for _ in range(4):
            duration, cost = duration - rng.randint(1, 4), cost + 50 * rng.randint(10, 70)
            options.append(f"j{job},{duration},{cost}")
    return table, options


def peer_seconds(model: str, cost: float) -> float:
    import highspy

    highs = harness.highs(mip_rel_gap=1e-7)
    highs.readModel(model)
    start = time.perf_counter()
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal and not math.isclose(
        highs.getObjectiveValue(), cost
    ):
        raise RuntimeError(f"HiGHS finds {highs.getObjectiveValue()}, and leastcost {cost}")
    return time.perf_counter() - start


def row(jobs: int, chain: int) -> list[str]:
    def part(index: int, rng: random.Random) -> Iterator[str]:
        yield from lines(jobs, chain, rng)[index]

    table = harness.generated(f"options-{jobs}-{chain}-jobs.csv", lambda rng: part(0, rng))
    options = harness.generated(f"options-{jobs}-{chain}-ways.csv", lambda rng: part(1, rng))
    flags = ["--crews", "unlimited", "--overhead-cost", "3000"]
    solve = Command([harness.LEASTCOST, "deadlines", table, "--options", options, *flags])
    model = str(harness.WORK / "options.lp")
    printed = subprocess.run([*solve.args, "--format", "json", "--export", model], capture_output=True, check=True)
    peer = 1000 * peer_seconds(model, json.loads(printed.stdout)["total_cost"])
    own = harness.compare({"leastcost": solve}, seconds=0.5, least_runs=1)["leastcost"].milliseconds
    return [f"{jobs} jobs in chains of {chain}", figure(peer), figure(own), figure(peer / own)]


def run() -> None:
    rows = (row(jobs, chain) for jobs, chain in ((60, 1), (144, 3), (216, 6)))
    harness.print_table("Options", ["Input", "HiGHS alone, ms", "leastcost, ms", "Times faster"], rows)
