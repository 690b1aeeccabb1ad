"""In a frame, periods and IDs have the type that they came with, so that it merges with the input."""

import sys
from datetime import date, datetime, time
from uuid import UUID
from zoneinfo import ZoneInfo

import pandas
import polars
import pyarrow
import pytest

import leastcost

COSTS = {"order_cost": 5, "holding_cost": 1}
DAYS = pandas.date_range("2027-01-04", periods=3, freq="7D")
PERIODS = {
    "weeks": [9, 10, 11],
    "small": pandas.array([9, 10, 11], "int8"),
    "nullable": pandas.array([9, 10, 11], "Int32"),
    "floats": [9.0, 10.0, 11.0],
    "days as numbers": [20270104, 20270111, 20270118],
    "digits": ["9", "10", "11"],
    "text of days": ["2027-01-04", "2027-01-11", "2027-01-18"],
    "text of months": ["Jan 2027", "Feb 2027", "Mar 2027"],
    "text with dots": ["04.01.2027", "11.01.2027", "18.01.2027"],
    "categories of months": pandas.Categorical(["Jan 2027", "Feb 2027", "Mar 2027"]),
    "ends of months": pandas.date_range("2027-01-31", periods=3, freq="ME"),
    "mornings": DAYS + pandas.Timedelta(hours=8, minutes=30),
    "mornings in a zone": (DAYS + pandas.Timedelta(hours=8)).tz_localize("Asia/Tokyo"),
    "times of day": [time(8), time(9), time(10, 30)],
    "UUIDs": [UUID(int=number << 100) for number in (5, 3, 11)],
    "moments": DAYS,
    "nanoseconds": DAYS.as_unit("ns"),
    "a zone": DAYS.tz_localize("Asia/Tokyo"),
    "dates": list(DAYS.date),
    "months": pandas.period_range("2027-01", periods=3, freq="M"),
    "quarters": pandas.period_range("2027Q1", periods=3, freq="Q"),
    "periods of weeks": pandas.period_range("2027-01-04", periods=3, freq="W"),
    "categories": pandas.Categorical(["Jan", "Feb", "Mar"], ["Jan", "Feb", "Mar"], ordered=True),
    "categories of numbers": pandas.Categorical([9, 10, 11]),
}


@pytest.mark.parametrize("has_pyarrow", [True, False])
@pytest.mark.parametrize("kind", PERIODS)
def test_a_plan_merges_with_its_pandas_frame(kind, has_pyarrow, monkeypatch):
    frame = pandas.DataFrame({"item": 7, "period": PERIODS[kind], "demand": [10, 20, 30]})
    with monkeypatch.context() as patch:
        if not has_pyarrow:
            patch.setitem(sys.modules, "pyarrow", None)
        result = leastcost.lots(frame, **COSTS)
        plan, orders = result.plan.to_pandas(), result.lists["orders"].to_pandas()
    pandas.testing.assert_frame_equal(plan[["item", "period"]], frame[["item", "period"]])
    assert len(orders.merge(frame, left_on=["item", "order_period"], right_on=["item", "period"])) == 3


@pytest.mark.parametrize(
    ("periods", "kind"),
    [
        ([9, 10], polars.UInt8),
        ([date(2027, 1, 4), date(2027, 1, 11)], polars.Date),
        (
            [datetime(2027, 1, day, tzinfo=ZoneInfo("America/Lima")) for day in (4, 11)],
            polars.Datetime("ns", "America/Lima"),
        ),
        ([datetime(2027, 1, day, 8) for day in (4, 11)], polars.Datetime("us")),
        ([time(8), time(9, 30)], polars.Time),
        (["Jan 2027", "Feb 2027"], polars.String),
        (["Jan", "Feb"], polars.Enum(["Jan", "Feb"])),
        (["9", "10"], polars.Categorical),
    ],
)
def test_a_plan_joins_its_polars_frame(periods, kind):
    frame = polars.DataFrame({"period": polars.Series(periods, dtype=kind), "demand": [10, 20]})
    assert leastcost.lots(frame, **COSTS).plan.to_polars()["period"].equals(frame["period"], check_dtypes=True)


def types(rows, *names):
    return [str(pyarrow.table(rows).schema.field(name).type) for name in names]


def test_every_column_of_names_has_its_type():
    sites = {"site": [30, 4], "position": [0, 9], "quantity": [1, 1], "route": ["1", "1"], "code": [5, 6]}
    result = leastcost.depots(sites, build_cost=1, direction="both", keep="code", scenarios={"a": {"max_depots": 1}})
    assert types(result.plan, "route", "site", "depot", "code") == ["string", "int64", "int64", "int64"]
    assert types(result.changes, "scenario", "group", "name") == ["string", "string", "int64"]
    assert next(iter(result.plan))["site"] == "30"


def test_names_without_a_type_are_whole_numbers_if_all_are(tmp_path):
    (path := tmp_path / "demand.csv").write_text("item,week,demand\n7,1,5\n007,1,5\n7,2,5\n")
    assert types(leastcost.lots(path, **COSTS, names="exact").plan, "item", "period") == ["string", "int64"]
    assert types(leastcost.lots({"demand": [1, 2]}, **COSTS).plan, "period") == ["int64"]
    wide = {"item": ["5"], date(2027, 1, 4): [1], date(2027, 1, 11): [2]}
    assert types(leastcost.lots(wide, **COSTS).plan, "item", "period") == ["string", "date32[day]"]


def test_a_name_that_does_not_fit_its_type_is_kept_as_text():
    sites = pandas.DataFrame({"site": [1], "x": [0], "y": [0], "quantity": [1]})
    candidates = {"site": ["Yard"], "x": [3], "y": [4], "build_cost": [1]}
    assert list(leastcost.depots(sites, candidates=candidates).plan.to_pandas()["site"]) == ["1", "Yard"]
    gaps = pandas.DataFrame({"period": pandas.Categorical([1, 2, 4]), "demand": [1, 2, 3]})
    assert list(leastcost.lots(gaps, **COSTS).plan.to_pandas()["period"]) == [1, 2, 3, 4]


def test_the_groups_are_a_frame_and_their_costs_add_up():
    table = {"item": [3, 3, 12], "demand": [10, 20, 5], "capacity": [None, None, 1]}
    result = leastcost.lots(table, **COSTS)
    frame = result.groups.to_polars()
    assert frame.select("item", "status", "ordering").rows() == [(3, "optimal", 10), (12, "infeasible", None)]
    assert (frame["reason"][1], result.costs) == (result.groups[1].reason, None)
    basket = leastcost.allocate({"item": ["a", "b"], "seller": ["S", "S"], "price": [2, 3]}, quantity=1, delivery_fee=4)
    assert (sum(basket.costs.values()), basket.costs["variable"]) == (basket.total_cost, 5)
