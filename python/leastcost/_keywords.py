"""Every keyword with its type, for one process and for Spark. Tests hold them to those that the engine declares."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, Literal, Protocol, SupportsFloat, SupportsIndex, TypeAlias, TypedDict, TypeVar

from leastcost._tables import Table

F = TypeVar("F", bound=Callable[..., Any])


class SparkFrame(Protocol):
    def toArrow(self) -> object: ...


Number: TypeAlias = int | float | Decimal | SupportsFloat | str
Moment: TypeAlias = Number | date
Name: TypeAlias = str | SupportsIndex | date
Sweep: TypeAlias = tuple[str, Moment, Moment] | tuple[str, Moment, Moment, Number] | str
Further: TypeAlias = Table | SparkFrame | bytes


class Shared(TypedDict, total=False):
    groups: Further | None
    set: Mapping[str, Moment | bool] | None
    scale: Mapping[str, Number] | None
    columns: Mapping[str, str | Sequence[str]] | None
    ignore: str | Sequence[str] | None
    keep: str | Sequence[str] | None
    ignore_rest: bool
    header: str | Sequence[str] | None
    hidden_rows: Literal["keep", "skip"] | None
    totals: Literal["keep", "skip"] | None
    names: Literal["fold", "exact"] | None
    dash: Literal["zero", "none"] | None
    exchange: Mapping[str, Number] | None
    strict: bool
    list: str | None
    sheet: str | SupportsIndex | None
    decimal: Literal["point", "comma"] | None
    date_format: Literal["dmy", "mdy", "ymd"] | None
    encoding: str | None
    time_limit: SupportsFloat | timedelta | str | None
    memory_limit: SupportsIndex | str | None
    gap: SupportsFloat | str | None
    threads: SupportsIndex | None


class Local(TypedDict, total=False):
    """What Spark does not take."""

    without: Mapping[str, Name | Iterable[Name]] | None
    check: Table | None
    sweep: Sweep | None
    scenarios: Mapping[str, Mapping[str, Any]] | None
    save_study: str | os.PathLike[str] | None


class Deadlines(Shared, total=False):
    duration: Number | None
    deadline: Moment | None
    cost_per_unit: Number | None
    speedup: Number | None
    normal_cost: Number | None
    crash_cost: Number | None
    min_duration: Number | None
    max_cut: Number | None
    lateness_cost: Number | None
    release: Moment | None
    after: str | Sequence[str] | None
    before: str | Sequence[str] | None
    percent_complete: Number | None
    is_active: bool | None
    outline_level: Number | None
    crews: Literal["one", "unlimited"] | None
    overhead_cost: Number | None
    target_finish: Moment | None
    late_penalty: Number | None
    early_bonus: Number | None
    grace: Number | None
    start: date | str | None
    hours_per_day: Number | None
    workdays: str | None
    project: str | None
    reschedule: bool
    prices: Further | None
    options: Further | None
    holidays: Further | Iterable[date | str] | None


class Depots(Shared, total=False):
    position: Number | None
    latitude: Number | None
    longitude: Number | None
    x: Number | None
    y: Number | None
    quantity: Number | None
    build_cost: Number | None
    capacity: Number | None
    required: bool | None
    unserved_cost: Number | None
    haul_cost: Number | None
    direction: Literal["forward", "backward", "both"] | None
    max_depots: SupportsIndex | None
    max_distance: Number | None
    distance_unit: Literal["km", "mi"] | None
    distance_step: Number | None
    candidates: Further | None
    distances: Further | None
    roads: Further | None


class Lots(Shared, total=False):
    demand: Number | None
    order_cost: Number | None
    holding_cost: Number | None
    holding_rate: Number | None
    unit_cost: Number | None
    price_per: Number | None
    percent_off: Number | None
    backlog_cost: Number | None
    receipts: Number | None
    capacity: Number | None
    max_stock: Number | None
    opening_stock: Number | None
    lead_time: SupportsIndex | None
    safety_stock: Number | None
    closing_stock: Number | None
    min_order: Number | None
    multiple: Number | None
    supplier: str | None
    delivery_fee: Number | None
    start: Moment | None
    layout: Literal["long", "wide", "columns", "rows"] | None
    period_length: Literal["day", "week", "month", "quarter", "year"] | None
    bucket: Literal["day", "week", "month"] | None
    orders_only: bool
    open_orders: Further | None
    prices: Further | None
    suppliers: Further | None


class Allocate(Shared, total=False):
    quantity: Number | None
    capacity: Number | None
    unit_cost: Number | None
    price_per: Number | None
    percent_off: Number | None
    quadratic_cost: Number | None
    first_unit_cost: Number | None
    last_unit_cost: Number | None
    from_quantity: Number | None
    discount: Literal["all-units", "incremental"] | None
    fixed_cost: Number | None
    minimum: Number | None
    multiple: Number | None
    must_run: bool | None
    lead_time: Number | None
    max_lead_time: Number | None
    seller: str | None
    delivery_fee: Number | None
    free_from: Number | None
    min_spend: Number | None
    max_sellers: Number | None
    at_least: bool
    layout: Literal["long", "wide", "columns"] | None
    sellers: Further | None


class LocalDeadlines(Deadlines, Local): ...


class LocalDepots(Depots, Local): ...


class LocalLots(Lots, Local): ...


class LocalAllocate(Allocate, Local): ...


def taking(keywords: type) -> Callable[[F], F]:
    """Shows each keyword in a function's signature, for `help` and for completion in a notebook."""

    def parameter(name: str, kind: Any) -> inspect.Parameter:
        spelt = kind.__forward_arg__
        return inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=False if spelt == "bool" else None, annotation=spelt
        )

    def signed(function: F) -> F:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        declared = (parameter(name, kind) for name, kind in keywords.__annotations__.items())
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *declared])
        return function

    return signed
