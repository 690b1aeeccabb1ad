"""Runs that follow a few idle seconds, as a person's do, beside the same runs in a loop."""

from collections.abc import Iterator, Mapping, Sequence

import harness
from harness import Command, Result, figure
from suites import allocate, contest, tables

IDLE_SECONDS = 3


def looped_and_lone(commands: Mapping[str, Command]) -> tuple[dict[str, Result], dict[str, Result]]:
    return harness.compare(commands), harness.compare(commands, least_runs=7, idle_seconds=IDLE_SECONDS)


def contest_row(contest_format: str) -> Sequence[str]:
    commands = contest.contenders(contest_format, harness.workload(contest_format))
    looped, lone = looped_and_lone({name: commands[name] for name in ("tuned", "leastcost")})
    times = (figure(results[name].milliseconds) for name in ("tuned", "leastcost") for results in (looped, lone))
    return [f"`{contest_format}`", *times, f"{contest.speedup(lone, 'leastcost'):.1f}"]


def table_rows() -> Iterator[Sequence[str]]:
    name, suppliers = next(iter(allocate.WITH_FEES.items()))
    commands = {
        "`depots`, the starter table": Command(
            [harness.LEASTCOST, "depots", harness.BENCH.parent / "examples/depots.csv"]
        ),
        f"`allocate`, suppliers: {name}": suppliers.command(name),
        "`depots`, a million rows": tables.depots(harness.generated("sites.csv", tables.clean)),
    }
    for name, command in commands.items():
        looped, lone = (results[name].milliseconds for results in looped_and_lone({name: command}))
        yield [name, figure(looped), figure(lone), figure(lone / looped)]


def run() -> None:
    times = [f"{name} {way}, ms" for name in ("Tuned", "leastcost") for way in ("in a loop", "alone")]
    header = ["Format", *times, "Times faster alone"]
    harness.print_table("Lone runs of judge", header, map(contest_row, contest.FORMATS))
    harness.print_table("Lone runs on tables", ["Input", "In a loop, ms", "Alone, ms", "Ratio"], table_rows())
