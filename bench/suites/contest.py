"""`leastcost judge` against the C++ baselines, on full-size and on awkward inputs."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import harness
from harness import Command, Result, figure

SEEDS = (1, 2, 3)
FORMATS = tuple(harness.BASELINE_SOURCES)

Row = Callable[[random.Random, int], tuple[int, int, int]]
"""Makes the row with this index."""

CONTRACTS: dict[str, Row] = {
    "sorted": lambda rng, row: (rng.randint(1, 10_000), rng.randint(1, 10_000), 2500 * (row + 1)),
    "sorted backwards": lambda rng, row: (rng.randint(1, 10_000), rng.randint(1, 10_000), 2500 * (100_000 - row)),
    "all equal": lambda rng, row: (7, 5000, 1_000_000),
    "all prices tied": lambda rng, row: (8, rng.randint(1, 10_000), rng.randint(1, 25_000_000)),
    "every price falling": lambda rng, row: (row // 10 + 1, 5000, 2500 * (row + 1)),
    "nothing to buy": lambda rng, row: (rng.randint(1, 10_000), 1, rng.randint(1_000_000, 10**9)),
}
SITES: dict[str, Row] = {
    "all equal": lambda rng, row: (0, 1, 1),
    "all ties": lambda rng, row: (row, 1, 1),
    "every cost falling": lambda rng, row: (1000 * row, 1000, 10**9 - 1000 * row),
    "one long hull": lambda rng, row: (row // 1000, 1, 2 * 10**9),
    "mostly empty": lambda rng, row: (1000 * row, rng.randint(0, 100) // 100, rng.randint(1, 10**9)),
}
WORKSHOPS: dict[str, Row] = {
    "all equal": lambda rng, row: (97, 900, 100),
    "all ties": lambda rng, row: (rng.randint(90, 100), 500, 500),
    "every cost falling": lambda rng, row: (rng.randint(90, 100), rng.randint(501, 1000), rng.randint(0, 500)),
    "falling, averages tied": lambda rng, row: (rng.randint(90, 100), 501 + row % 500, 499 - row % 500),
    "every cost rising": lambda rng, row: (rng.randint(90, 100), rng.randint(0, 500), rng.randint(501, 1000)),
}
AWKWARD = {"poj2970": CONTRACTS, "lazyprog": CONTRACTS, "zjoi2007": SITES, "timus1342": WORKSHOPS}
CASE_SIZES = {"poj2970": [100_000], "lazyprog": [100_000, *[10_000] * 10] * 4, "zjoi2007": [10**6], "timus1342": [1000]}


def awkward_input(contest_format: str, kind: str) -> Path:
    def lines(rng: random.Random) -> Iterator[str]:
        sizes, make = CASE_SIZES[contest_format], AWKWARD[contest_format][kind]
        if contest_format == "lazyprog":
            yield str(len(sizes))
        for size in sizes:
            yield f"{size} 1000" if contest_format == "timus1342" else str(size)
            yield from ("{} {} {}".format(*make(rng, row)) for row in range(size))

    return harness.generated(f"{contest_format}-{kind.replace(' ', '-')}", lines)


def contenders(contest_format: str, stdin: Path, *, piped: bool = False) -> dict[str, Command]:
    judge: list[str | Path] = [harness.LEASTCOST, "judge", contest_format]
    return {
        "tuned": Command([harness.baseline(contest_format)], stdin, piped),
        "leastcost": Command(judge, stdin, piped),
        "one thread": Command([*judge, "--threads", "1"], stdin, piped),
    }


def checked(results: dict[str, Result]) -> dict[str, Result]:
    """Refuses timings of wrong answers. The baselines round in floating point, so a last decimal may differ."""
    for name in ("leastcost", "one thread"):
        for ours, theirs in zip(results[name].output.split(), results["tuned"].output.split(), strict=True):
            if ours != theirs and not ("." in ours and math.isclose(float(ours), float(theirs), abs_tol=0.011)):
                raise RuntimeError(f"{name} answers {ours}, but the baseline {theirs}")
    return results


def speedup(results: dict[str, Result], name: str) -> float:
    return results["tuned"].milliseconds / results[name].milliseconds


def full_size_row(contest_format: str) -> Sequence[str]:
    by_seed = []
    for seed in SEEDS:
        stdin = harness.workload(contest_format, seed)
        plain = Command([harness.baseline(contest_format, tuned=False)], stdin)
        commands = {**contenders(contest_format, stdin), "plain": plain, "wc": Command(["wc", "-l"], stdin)}
        by_seed.append(checked(harness.compare(commands, least_runs=9)))
    overall = {name: harness.summarise([results[name] for results in by_seed]) for name in by_seed[0]}
    speedups = [speedup(results, "leastcost") for results in by_seed]
    return [
        f"`{contest_format}`",
        *(figure(overall[name].milliseconds) for name in ("plain", "tuned", "leastcost", "one thread", "wc")),
        f"{speedup(overall, 'leastcost'):.1f} ({min(speedups):.1f} to {max(speedups):.1f})",
        f"{speedup(overall, 'one thread'):.1f}",
        f"{overall['leastcost'].megabytes:.1f}",
    ]


def awkward_rows() -> Iterator[Sequence[str]]:
    for contest_format, kinds in AWKWARD.items():
        races = {kind: contenders(contest_format, awkward_input(contest_format, kind)) for kind in kinds}
        races["through a pipe"] = contenders(contest_format, harness.workload(contest_format), piped=True)
        for kind, commands in races.items():
            results = checked(harness.compare(commands, seconds=0.3))
            times = (figure(result.milliseconds) for result in results.values())
            yield [f"`{contest_format}`", kind, *times, f"{speedup(results, 'leastcost'):.1f}"]


def start_up_row() -> Sequence[str]:
    stdin = harness.generated("one-workshop", lambda rng: ["1 1", "1 1 1"])
    results = checked(harness.compare(contenders("timus1342", stdin), seconds=0.5))
    return ["`timus1342`, one row", figure(results["tuned"].milliseconds), figure(results["leastcost"].milliseconds)]


def run() -> None:
    times = ["Tuned, ms", "leastcost, ms", "One thread, ms"]
    header = ["Format", "Plain, ms", *times, "`wc -l`, ms", "Times faster than tuned", "On one thread", "Peak MB"]
    harness.print_table("Full-size inputs", header, map(full_size_row, FORMATS))
    harness.print_table("Start-up", ["Input", *times[:2]], [start_up_row()])
    harness.print_table("Awkward inputs", ["Format", "Input", *times, "Times faster than tuned"], awkward_rows())
