"""A function for each planner, one for studies, and the starter tables."""

from __future__ import annotations

import csv
import os
import sys
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Literal

from leastcost import _native
from leastcost._errors import InputError, input_error
from leastcost._frames import dtypes_of
from leastcost._keywords import LocalAllocate, LocalDeadlines, LocalDepots, LocalLots, taking
from leastcost._request import call
from leastcost._result import Result
from leastcost._tables import Table

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack


@taking(LocalDeadlines)
def deadlines(table: Table, **keywords: Unpack[LocalDeadlines]) -> Result:
    """Which jobs do I pay to shorten so that every deadline holds?

    The table has a row for each `job`, with its `duration`, its `deadline` and a price for shortening it:
    `cost_per_unit`, `speedup`, or `normal_cost` and `crash_cost`. Each `worker` is planned alone. Deadlines and
    releases may be dates, if `start` is given. With an `overhead_cost`, it finds the cheapest finish. The table may be
    the path of a Microsoft Project XML or Primavera XER file, with `prices` in a second table. `help(leastcost)` has
    the keywords that all planners share.

    >>> jobs = {"job": ["Brochure", "Stand"], "duration": [6, 8], "deadline": [7, 12], "cost_per_unit": [120, 300]}
    >>> result = deadlines(jobs, min_duration=4)
    >>> result.total_cost, [row["shortened_by"] for row in result.plan]
    (Decimal('240'), [Decimal('2'), Decimal('0')])
    """
    return _solved("deadlines", {"table": table, **keywords})


@taking(LocalDepots)
def depots(table: Table, **keywords: Unpack[LocalDepots]) -> Result:
    """Where do I build, and what goes where?

    The table has a row for each `site`, with its `quantity` of goods and the `build_cost` of a depot. It lies at a
    `latitude` and `longitude`, at `x` and `y`, or at a `position` on a line, where `direction` says which way goods
    move; or else `distances` or `roads` name it. Each `route` is planned alone. `help(leastcost)` has the keywords that
    all planners share.

    >>> sites = {"position": [0, 5, 9], "quantity": [5, 3, 6], "build_cost": [10, 100, 10]}
    >>> result = depots(sites, direction="forward")
    >>> result.total_cost, [row["open"] for row in result.plan]
    (Decimal('32'), [True, False, True])
    >>> roads = {"from": ["A", "B"], "to": ["B", "C"], "distance": [3, 4]}
    >>> result = depots({"site": ["A", "B", "C"], "quantity": [5, 3, 6]}, roads=roads, build_cost=50, capacity=14)
    >>> result.total_cost, [haul["depot"] for haul in result.lists["hauls"]]
    (Decimal('89'), ['B', 'B', 'B'])
    """
    return _solved("depots", {"table": table, **keywords})


@taking(LocalLots)
def lots(table: Table, **keywords: Unpack[LocalLots]) -> Result:
    """When do I order, and how much?

    The table has the `demand` of each `period`, or a column for each period or item. An order costs `order_cost`, and
    a unit in stock at the end of a period `holding_cost`. Each `item` is planned alone, unless its `supplier` has a
    `delivery_fee`. The lists `orders`, `shortages` and `deliveries` are what a buyer acts on. `help(leastcost)` has the
    keywords that all planners share.

    >>> result = lots({"demand": [90, 120, 80, 70]}, order_cost=500, holding_cost=2, orders_only=True)
    >>> result.total_cost, [(row["period"], row["order"]) for row in result.plan]
    (Decimal('1380'), [('1', Decimal('210')), ('3', Decimal('150'))])
    """
    return _solved("lots", {"table": table, **keywords})


@taking(LocalAllocate)
def allocate(table: Table, **keywords: Unpack[LocalAllocate]) -> Result:
    """How do I split this quantity among plants or suppliers?

    The table has a row for each `source`, or for each of its price breaks, with a `unit_cost` or with a
    `first_unit_cost` and a `last_unit_cost`. Each `item` is planned alone, unless a `delivery_fee`, `free_from`,
    `min_spend` or `max_sellers` makes them one basket. The result's `lists` then have the `sellers` and the `orders`.
    `help(leastcost)` has the keywords that all planners share.

    >>> offers = [{"source": "Near", "unit_cost": 5}, {"source": "Far", "unit_cost": 3, "capacity": 60}]
    >>> result = allocate(offers, quantity=100, fixed_cost=20)
    >>> result.total_cost, [row["amount"] for row in result.plan]
    (Decimal('420'), [Decimal('40'), Decimal('60')])
    """
    return _solved("allocate", {"table": table, **keywords})


def run(study: str | os.PathLike[str], *, scenario: str | None = None, **overrides: Any) -> Result:
    """Runs a study's file, and compares its scenarios.

    Any keywords of its planner override the study's, and `table` its main table. `scenarios` are added to its own.
    With `scenario`, that one is planned alone, as if it were the base.
    """
    try:
        stored = _native.Study(os.path.expanduser(study), scenario)
    except _native.Faults as faults:
        raise input_error(faults) from None
    return _solved(stored, overrides)


def example(planner: Literal["deadlines", "depots", "lots", "allocate"]) -> dict[str, list[Any]]:
    """A planner's starter table, as a dict of columns. It needs no keywords, and pandas and Polars take it too.

    >>> example("lots")["demand"][:3], lots(example("lots")).total_cost
    ([120, 90, 140], Decimal('1092'))
    """
    try:
        columns = zip(*csv.reader(_native.example(planner).decode().splitlines()), strict=True)
    except KeyError:
        raise InputError(f"there is no planner {planner!r}; give deadlines, depots, lots or allocate") from None
    return {header: _typed(cells) for header, *cells in columns}


def _typed(cells: list[str]) -> list[Any]:
    for kind in (int, float):
        with suppress(ValueError):
            return [kind(cell) if cell else None for cell in cells]
    return [cell or None for cell in cells]


def _solved(start: str | _native.Study, keywords: Mapping[str, Any]) -> Result:
    return Result(call(_native.Request.solve, start, keywords, stacklevel=4), dtypes_of(keywords))
