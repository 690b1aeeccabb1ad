"""`leastcost lots` with delivery fees and price breaks: beside HiGHS on a strong model, and at the size of an ERP."""

import importlib
import json
import math
import random
import subprocess
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import harness
from harness import Command, figure
from suites.lots import Solved, check, lots, rows_of

RATE = 0.25
# An order is split by the week that it serves for this many weeks.
REACH = 16
TERMS = ["item", "supplier", "unit_cost", "min_order", "multiple"]


@dataclass(frozen=True)
class Catalogue:
    items: int
    weeks: int
    has_packs: bool = False
    per_supplier: int = 1000

    def path(self) -> Path:
        """Weekly sales in the wide layout. With packs, an item's least order is two to five weeks of its sales."""

        def lines(rng: random.Random) -> Iterator[str]:
            yield ",".join([*TERMS, *(str(date(2027, 1, 4) + timedelta(weeks=week)) for week in range(self.weeks))])
            for item in range(self.items):
                mean, price = rng.choice([3, 9, 12, 36]) * rng.uniform(0.75, 1.25), round(rng.lognormvariate(2, 0.8), 2)
                pack = rng.choice([4, 6, 12, 24]) if self.has_packs else 1
                least = pack * math.ceil(rng.uniform(2, 5) * mean / pack) * self.has_packs
                sales = [max(0, round(rng.gauss(mean, math.sqrt(mean)))) for _ in range(self.weeks)]
                yield ",".join(map(str, [f"P{item}", f"S{item // self.per_supplier}", price, least, pack, *sales]))

        return harness.generated(f"orders-{self.items}-{self.weeks}-{self.has_packs}-{self.per_supplier}.csv", lines)

    def prices(self) -> Path:
        def lines(_: random.Random) -> Iterator[str]:
            yield "item,from_quantity,unit_cost"
            for item, _supplier, price, *_rest in rows_of(self.path()):
                for step, start in enumerate([1, 10, 50, 100, 500, 1000]):
                    yield f"{item},{start},{float(price) * 0.96**step:.3f}"

        return harness.generated(f"orders-prices-{self.items}.csv", lines)

    def command(self, order_cost: int, *flags: str) -> Command:
        return lots(self.path(), f"--holding-rate={RATE}", f"--order-cost={order_cost}", *flags)


def result_of(command: Command) -> Any:
    args = [*command.args[:-1], "--orders-only", "--format=json"]
    return json.loads(subprocess.run(args, capture_output=True, check=False).stdout)


def highs(catalogue: Catalogue, order_cost: int, fee: int) -> Solved:
    """The facility-location formulation for each item, whose orders need a delivery. Only the solving is timed."""
    highspy = importlib.import_module("highspy")
    costs: list[str] = [f"{fee} y{t}" for t in range(catalogue.weeks)]
    rules: list[str] = []
    binaries, integers = [f"y{t}" for t in range(catalogue.weeks)], []
    for item, _, price, least, pack, *sales in rows_of(catalogue.path()):
        demand, weeks = list(map(int, sales)), range(len(sales))
        for t in weeks:
            order, packs, stock = (f"{name}{item}_{t}" for name in "xqs")
            costs += [
                f"{order_cost} {order}",
                f"{float(price) * int(pack)} {packs}",
                f"{float(price) * RATE / 52} {stock}",
            ]
            binaries.append(order)
            integers += [packs] * catalogue.has_packs
            served = [k for k in weeks[t : t + REACH] if demand[k]]
            rules += [
                f"{order} - y{t} <= 0",
                f"{pack} {packs} - {stock}" + f" + s{item}_{t - 1}" * (t > 0) + f" = {demand[t]}",
                f"{pack} {packs} - {sum(demand[t:]) + int(least) + int(pack)} {order} <= 0",
                f"{pack} {packs} - {least} {order} >= 0",
                f"{pack} {packs}" + "".join(f" - w{item}_{t}_{k}" for k in served) + " >= 0",
                *(f"w{item}_{t}_{k} - {demand[k]} {order} <= 0" for k in served),
            ]
            if demand[t]:
                sources = [f"w{item}_{s}_{t}" for s in range(max(0, t - REACH + 1), t + 1)]
                rules.append(" + ".join(sources + [f"s{item}_{t - REACH}"] * (t >= REACH)) + f" >= {demand[t]}")
    path = catalogue.path().with_suffix(".lp")
    sections = [
        "Minimize",
        "\n+ ".join(costs),
        "Subject To",
        *rules,
        "Binaries",
        *binaries,
        "Generals",
        *integers,
        "End",
    ]
    path.write_text("\n".join(sections))
    model = harness.highs()
    model.readModel(str(path))
    start = time.perf_counter()
    model.run()
    is_proven = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Solved(time.perf_counter() - start, model.getInfo().objective_function_value, is_proven)


def peer_rows() -> Iterator[Sequence[str]]:
    for items, weeks, fee, has_packs in [(10, 52, 60, False), (50, 26, 120, True), (200, 52, 2500, True)]:
        catalogue = Catalogue(items, weeks, has_packs)
        command = catalogue.command(5, f"--delivery-fee={fee}", "--threads=1")
        ours = harness.compare({"lots": command}, seconds=0.2, least_runs=1)["lots"].milliseconds
        theirs = highs(catalogue, 5, fee)
        check(result_of(command)["total_cost"], theirs.cost, is_proven=theirs.is_proven)
        at_least, milliseconds = "at least " * (not theirs.is_proven), 1000 * theirs.seconds
        title = f"{items} items, {weeks} weeks" + ", packs" * has_packs
        yield [title, str(fee), at_least + figure(milliseconds), figure(ours), at_least + figure(milliseconds / ours)]


def hard_rows() -> Iterator[Sequence[str]]:
    for items, fee in [(50, 20), (200, 80)]:
        command = Catalogue(items, 52, has_packs=True).command(2, f"--delivery-fee={fee}")
        start, result = time.perf_counter(), result_of(command)
        others = result["total_cost"] - sum(group["costs"]["purchase"] for group in result["groups"])
        gap, seconds = (result["total_cost"] - result["lower_bound"]) / others, time.perf_counter() - start
        yield [
            f"{items} items",
            str(fee),
            str(len(result["deliveries"])),
            result["status"],
            f"{gap:.3%}",
            figure(seconds),
        ]


def scale_rows() -> Iterator[Sequence[str]]:
    small, large = (Catalogue(items, 52, per_supplier=50) for items in (10**4, 10**5))
    # With a gap, the status may be `stopped`, whose exit code is 3.
    tied = [
        Command(["sh", "-c", '"$@"; [ $? -le 3 ]', "sh", *each.command(5, "--delivery-fee=120", "--gap=0.1%").args])
        for each in (small, large)
    ]
    for titles, commands in [
        (["10,000 items of 200 suppliers", "100,000 items of 2,000 suppliers"], tied),
        (
            ["10,000 items", "The same with six price breaks each"],
            [small.command(25), small.command(25, "--prices", str(small.prices()))],
        ),
    ]:
        results = harness.compare(dict(zip(titles, commands, strict=True)), seconds=0.5, least_runs=1)
        for title, result in results.items():
            times = result.milliseconds / results[titles[0]].milliseconds
            yield [title, figure(result.milliseconds), figure(times), figure(result.megabytes)]


def run() -> None:
    header = ["One supplier", "Fee", "HiGHS, ms", "leastcost, ms", "Times faster"]
    harness.print_table("Joint deliveries beside HiGHS", header, peer_rows())
    header = ["Input", "Fee", "Deliveries", "Status", "Gap", "Seconds"]
    harness.print_table("Frequent deliveries", header, hard_rows())
    harness.print_table("Purchase orders at scale", ["Input", "ms", "Ratio", "Peak MB"], scale_rows())
