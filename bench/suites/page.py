"""The page in Chromium beside the command on one thread. It times the page that `scripts/build-page` has left."""

import json
import statistics
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import harness
from harness import Command, figure
from suites import depots_map, lots

PAGE = harness.BENCH.parent / "target" / "dist" / "leastcost.html"
ROUNDS = 5


def in_browser(planner: str, table: Path, settings: Mapping[str, object]) -> dict[str, float]:
    given = [f"{name}={value}" for name, value in settings.items()]
    script = harness.BENCH.parent / "web" / "bench.js"
    times: dict[str, float] = json.loads(subprocess.check_output(["node", script, planner, table, *given]))
    return times


def row(name: str, planner: str, table: Path, **settings: object) -> Sequence[str]:
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]
    command = Command([harness.LEASTCOST, planner, table, *flags, "--threads=1"])
    cost = json.loads(subprocess.check_output([*command.args, "--format=json"]))["total_cost"]
    rounds = [
        in_browser(planner, table, settings) | {"command": harness.once(command).milliseconds} for _ in range(ROUNDS)
    ]
    if any(each["total_cost"] != cost for each in rounds):
        raise RuntimeError(f"{name}: the command has {cost}, and the page {rounds}")
    ready, own, first, again = (
        statistics.median(each[key] for each in rounds) for key in ("ready", "command", "first", "again")
    )
    return [name, *map(figure, [own, first, first / own, again, again / own, ready])]


def rows() -> Iterator[Sequence[str]]:
    costs = {"order_cost": lots.ORDER_COST, "holding_cost": lots.HOLDING_COST}
    yield row("10,000 items of 52 weeks", "lots", lots.catalogue(10_000), **costs)
    sites = Path(depots_map.points(1000, 0)[0])
    yield row("1,000 sites on a map, at most 50 depots", "depots", sites, quantity=1, build_cost=0, max_depots=50)
    yield row("1,000 sites on a map, with build costs", "depots", sites, quantity=1, build_cost=5000)


def run() -> None:
    header = ["Input", "Command, ms", "Page, ms", "Ratio", "Page again, ms", "Ratio", "Page ready, ms"]
    harness.print_table(f"The page, of {PAGE.stat().st_size / 1e6:.1f} MB", header, rows())
