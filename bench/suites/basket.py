"""`leastcost allocate` with sellers' terms, beside HiGHS on the exported model."""

# mypy: disable-error-code="import-not-found, import-untyped"

import json
import math
import random
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import harness
from harness import Command, figure

HUGE_SECONDS = 10
TERMS = "delivery_fee,free_from,min_spend"

Lines = Callable[[random.Random], Iterator[str]]


def bill(parts: int, sellers: int, boards: int, *, minimums: bool, scale: int = 1) -> Lines:
    """Cheap parts are wanted in numbers, and each distributor has about half of all parts. Free delivery starts at
    20 to 100 times `scale`."""

    def lines(rng: random.Random) -> Iterator[str]:
        yield f"item,source,quantity,from_quantity,unit_cost,capacity,minimum,{TERMS}"
        terms = [
            f"{rng.randint(6, 20)},{scale * rng.randint(20, 100)},{scale * rng.choice((0, 10, 25)) * minimums}"
            for _ in range(sellers)
        ]
        for part in range(parts):
            usual = math.exp(rng.uniform(-4, 1.5))
            quantity = boards * rng.choice((1, 1, 2, 4, 10) if usual < 0.3 else (1, 1, 1, 2))
            for place, seller in enumerate(rng.sample(range(sellers), rng.randint(sellers // 3, 3 * sellers // 4))):
                price, least = usual * rng.uniform(0.7, 1.5), rng.choice((1, 1, 5, 10)) if usual < 0.3 and place else 1
                stock = rng.randint(1, quantity) if place and rng.random() < 0.15 else rng.randint(2000, 90_000)
                for start in (1, 10, 25, 100, 500, 1000):
                    yield f"P{part},D{seller},{quantity},{start},{price:.4f},{stock},{least},{terms[seller]}"
                    price *= rng.uniform(0.75, 0.97)

    return lines


def lots(parts: int, sellers: int, offers: int, *, thresholds: bool) -> Lines:
    """A marketplace, in which a few sellers have most parts and most sellers have a few."""

    def lines(rng: random.Random) -> Iterator[str]:
        yield f"item,seller,quantity,unit_cost,capacity,{TERMS}"
        shops = [(rng.lognormvariate(0, 0.7), rng.uniform(0.7, 1.5)) for _ in range(sellers)]
        terms = [
            f"{rng.randint(10, 30) / 10},{rng.choice(('', '', 10, 20)) if thresholds else ''},{rng.choice((0, 0, 2, 5))}"
            for _ in range(sellers)
        ]
        for part in range(parts):
            usual, quantity = rng.lognormvariate(-2.3, 0.7), rng.choice((1, 2, 2, 3, 4, 4, 6, 9, 15))
            ranked = sorted(range(sellers), key=lambda seller: rng.expovariate(shops[seller][0]))
            for seller in ranked[:offers]:
                price = max(0.01, usual * shops[seller][1] * rng.uniform(0.7, 1.4))
                yield f"P{part},S{seller},{quantity},{price:.2f},{math.ceil(rng.expovariate(0.1))},{terms[seller]}"

    return lines


@dataclass(frozen=True)
class Basket:
    name: str
    lines: Lines
    flags: str = ""
    seed: int = 1

    def args(self) -> list[str | Path]:
        path = harness.generated(f"basket-{''.join(filter(str.isalnum, self.name))}.csv", self.lines, self.seed)
        return [harness.LEASTCOST, "allocate", path, *self.flags.split(), "--format=json"]

    def highs(self) -> tuple[float, float, float]:
        """The seconds that HiGHS takes, its best cost and its bound."""
        model, solver = harness.WORK / "basket.lp", harness.highs()
        subprocess.run([*self.args(), "--time-limit=0.01", "--export", model], capture_output=True, check=False)
        solver.readModel(str(model))
        model.unlink()
        started = time.perf_counter()
        solver.run()
        return time.perf_counter() - started, solver.getInfo().objective_function_value, solver.getInfo().mip_dual_bound


SMALL = [
    Basket("40 parts, 8 distributors, 1 board", bill(40, 8, 1, minimums=False), "--at-least"),
    Basket("40 parts, 8 distributors, 5 boards, minimums", bill(40, 8, 5, minimums=True), "--at-least", 2),
    Basket("40 parts, 8 distributors, 20 boards", bill(40, 8, 20, minimums=False, scale=4), "--at-least", 3),
    Basket("40 parts, 8 distributors, exactly 50 boards, minimums", bill(40, 8, 50, minimums=True, scale=10), "", 4),
    Basket("50 parts, 170 sellers, minimums", lots(50, 170, 65, thresholds=False)),
    Basket("50 parts, 170 sellers, all terms", lots(50, 170, 65, thresholds=True), "", 2),
    Basket("50 parts or more, 170 sellers, all terms", lots(50, 170, 65, thresholds=True), "--at-least", 3),
]
WIDE = Basket("500 parts, 20 distributors", bill(500, 20, 5, minimums=False), "--at-least")
HUGE = Basket("500 parts, 3,000 sellers, 100,000 offers", lots(500, 3000, 200, thresholds=False))


def overview(result: harness.Result) -> tuple[float, float]:
    """The cost and the bound, from the first line of the JSON."""
    first = json.loads(result.output.splitlines()[0].rstrip(",") + "}")
    return first["total_cost"], first["lower_bound"]


def proven_rows() -> Iterator[Sequence[str]]:
    for basket in [*SMALL, WIDE]:
        ours = harness.compare({"ours": Command(basket.args())}, seconds=0.2, least_runs=1)["ours"]
        if basket not in SMALL[1::2]:
            yield [basket.name, figure(ours.milliseconds), "", ""]
            continue
        seconds, cost, bound = basket.highs()
        if not bound - 1e-4 <= overview(ours)[0] <= cost + 1e-4:
            raise RuntimeError(f"{basket.name}: leastcost answers {overview(ours)[0]}, but HiGHS {bound} to {cost}")
        at_least, ratio = "at least " * (cost - bound > 1e-4), 1000 * seconds / ours.milliseconds
        yield [basket.name, figure(ours.milliseconds), f"{at_least}{figure(seconds)}", f"{at_least}{ratio:,.0f}"]


def stopped_rows() -> Iterator[Sequence[str]]:
    ours = harness.once(Command([*HUGE.args(), f"--time-limit={HUGE_SECONDS}", "--memory-limit=1GB"], exit_code=3))
    yield [HUGE.name, *(f"{each:.2f}" for each in overview(ours)), figure(ours.megabytes)]


def run() -> None:
    harness.print_table("Baskets", ["Basket", "leastcost, ms", "HiGHS, s", "Times faster than HiGHS"], proven_rows())
    harness.print_table("A huge basket", ["After 10 s", "Best plan", "Lower bound", "Peak MB"], stopped_rows())
