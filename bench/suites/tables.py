"""Reading and writing large tables, beside the tuned zjoi2007 baseline on the same numbers."""

import json
import random
from collections.abc import Iterator
from pathlib import Path

import harness
from harness import LEASTCOST, Command, figure

HEADER = "site,position,quantity,build_cost"


def contest_rows() -> list[list[str]]:
    return [line.split() for line in harness.workload("zjoi2007").read_text().splitlines()[1:]]


def clean(_: random.Random) -> Iterator[str]:
    yield HEADER
    yield from (f"s{site},{','.join(row)}" for site, row in enumerate(contest_rows()))


def shuffled(rng: random.Random) -> list[str]:
    header, *rows = clean(rng)
    rng.shuffle(rows)
    return [header, *rows]


def exported(_: random.Random) -> Iterator[str]:
    """As a German spreadsheet saves it."""
    yield from ["Standorte 2027", "", "Site;Position (km);Qty;Build cost\r"]
    for site, (position, quantity, cost) in enumerate(contest_rows()):
        yield f'"Site {site}";{position};{quantity};{int(cost):,}'.replace(",", ".") + ",00 €\r"


def json_lines(_: random.Random) -> Iterator[str]:
    keys = HEADER.split(",")
    yield from (
        json.dumps(dict(zip(keys, [f"s{n}", *map(int, row)], strict=True))) for n, row in enumerate(contest_rows())
    )


def ten_million(_: random.Random) -> Iterator[str]:
    rows = contest_rows()
    length = int(rows[-1][0]) + 1
    yield HEADER
    for copy in range(10):
        for site, (position, quantity, cost) in enumerate(rows, copy * len(rows)):
            yield f"s{site},{int(position) + copy * length},{quantity},{cost}"


def small_groups(_: random.Random) -> Iterator[str]:
    yield f"route,{HEADER}"
    yield from (f"r{site // 10},s{site % 10},{','.join(row)}" for site, row in enumerate(contest_rows()))


def depots(table: Path, *flags: str | Path) -> Command:
    return Command([LEASTCOST, "depots", table, "--direction", "forward", *flags])


def run() -> None:
    million, groups = harness.generated("sites.csv", clean), harness.generated("routes.csv", small_groups)
    commands = {
        "Tuned `zjoi2007` baseline": harness.unit(),
        "CSV": depots(million),
        "CSV, on one thread": depots(million, "--threads", "1"),
        **{
            f"CSV, with `-o plan.{end}`": depots(million, "-o", harness.WORK / f"plan.{end}")
            for end in ("csv", "json", "parquet")
        },
        "CSV, rows shuffled": depots(harness.generated("shuffled.csv", shuffled)),
        "CSV with titles, quotes and `1.234,00 €`": depots(harness.generated("exported.csv", exported)),
        "JSON Lines": depots(harness.generated("sites.jsonl", json_lines)),
        "100,000 routes of 10 sites": depots(groups),
        "100,000 routes of 10 sites, on one thread": depots(groups, "--threads", "1"),
    }
    results = harness.compare(commands, least_runs=3)
    unit = results["Tuned `zjoi2007` baseline"]
    if f"{int(unit.output):,}.00" not in results["CSV"].output:
        raise RuntimeError("leastcost and the baseline disagree")
    rows = (
        [name, figure(each.milliseconds), figure(each.milliseconds / unit.milliseconds), figure(each.megabytes)]
        for name, each in results.items()
    )
    harness.print_table("A million rows", ["Run", "ms", "Times the baseline", "Peak MB"], rows)

    sizes = {"1,000,000": depots(million), "10,000,000": depots(harness.generated("ten_million.csv", ten_million))}
    results = harness.compare(sizes, least_runs=3)
    small = results["1,000,000"]
    rows = (
        [
            name,
            figure(each.milliseconds),
            figure(each.milliseconds / small.milliseconds),
            figure(each.megabytes),
            figure(each.megabytes / small.megabytes),
        ]
        for name, each in results.items()
    )
    harness.print_table("Ten times the rows", ["Sites", "ms", "Times the time", "Peak MB", "Times the memory"], rows)

    compare_scenarios(million)


def compare_scenarios(table: Path) -> None:
    """A study with four scenarios, beside the five runs that it takes the place of."""
    factors = ["100%", "50%", "80%", "120%", "200%"]
    lines = ["format = 1", 'planner = "depots"', f"table = {json.dumps(table.name)}", 'direction = "forward"']
    lines += [f'scenarios."{factor}".scale.build_cost = "{factor}"' for factor in factors[1:]]
    (study := table.with_suffix(".toml")).write_text("\n".join(lines))
    alone = {factor: depots(table, "--scale", f"build_cost={factor}") for factor in factors}
    results = harness.compare({"study": Command([LEASTCOST, "run", study]), **alone}, least_runs=3)
    together, apart = results["study"], [results[factor] for factor in factors]
    total = sum(each.milliseconds for each in apart)
    rows = [
        ["Five runs, one after another", figure(total), "1.00", figure(max(each.megabytes for each in apart))],
        ["One study", figure(together.milliseconds), figure(together.milliseconds / total), figure(together.megabytes)],
    ]
    harness.print_table("Scenarios", ["A million sites, five build costs", "ms", "Ratio", "Peak MB"], rows)
