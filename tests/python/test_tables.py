"""Every kind of table and of value gives the same answer."""

import io
import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy
import polars
import pyarrow
import pytest

import leastcost

DEMAND = [10, 62, 12, 130, 154, 129, 88, 52, 124, 160, 238, 41]
COSTS = {"order_cost": 54, "holding_cost": 0.4}
CSV = "demand\n" + "\n".join(map(str, DEMAND))


def column(result, name):
    return [row[name] for row in result.plan]


@pytest.mark.parametrize(
    "table",
    [
        {"demand": DEMAND},
        {"demand": map(Decimal, DEMAND)},
        {"demand": numpy.array(DEMAND, dtype="uint16")},
        {"demand": pyarrow.array(DEMAND)},
        {"demand": polars.Series(DEMAND)},
        [{"demand": each} for each in DEMAND],
        ({"demand": str(each)} for each in DEMAND),
        polars.DataFrame({"demand": DEMAND, "capacity": None}),
        polars.DataFrame({"demand": DEMAND, "capacity": [[]] * 12}),
        pyarrow.table({"demand": pyarrow.chunked_array([DEMAND[:5], DEMAND[5:]])}),
        pyarrow.table({"demand": [999, *DEMAND]}).slice(1),
        pyarrow.record_batch({"demand": DEMAND}),
        io.StringIO(CSV),
        io.BytesIO(CSV.encode()),
    ],
    ids=lambda table: type(table).__name__,
)
def test_every_kind_of_table(table):
    assert leastcost.lots(table, **COSTS).total_cost == Decimal("501.2")


@pytest.mark.parametrize("make", [dict, polars.DataFrame, lambda columns: polars.DataFrame(columns).to_dicts()])
def test_a_missing_demand_keeps_its_period(make):
    with pytest.warns(UserWarning, match="3 empty demand cells"):
        result = leastcost.lots(make({"demand": [None, 10, None, 20, None]}), **COSTS)
    assert column(result, "demand") == [0, 10, 0, 20, 0]


def test_a_path(tmp_path):
    (path := tmp_path / "demand.csv").write_text(CSV)
    assert leastcost.lots(path, **COSTS).total_cost == leastcost.lots(str(path), **COSTS).total_cost == Decimal("501.2")


def test_no_other_library_is_imported():
    script = "import sys, leastcost; print(leastcost.lots([{'demand': 1}], order_cost=1, holding_cost=1).total_cost,"
    script += "{'numpy', 'pandas', 'polars', 'pyarrow'} & sys.modules.keys())"
    folder = Path(leastcost.__file__).parent.parent
    assert subprocess.check_output([sys.executable, "-c", script], cwd=folder, text=True) == "1 set()\n"


@pytest.mark.parametrize("price", [0.125, Decimal("0.125"), Fraction(1, 8), numpy.float32(0.125)])
def test_numbers_are_not_read_by_the_decimal_mark(price):
    mixed = {"unit_cost": [price, "1,5"], "capacity": [8, "none"]}
    assert leastcost.allocate(mixed, quantity=10, decimal="comma").total_cost == 4
    assert leastcost.allocate({"capacity": [8]}, unit_cost=price, quantity=8, decimal="comma").total_cost == 1


def test_numbers_keep_their_digits():
    assert leastcost.allocate({"unit_cost": [10**18 - 1]}, quantity=10**18 - 1).total_cost == (10**18 - 1) ** 2
    assert leastcost.allocate({"unit_cost": [numpy.float32(0.1)]}, quantity=10**9).total_cost == 10**8
    assert leastcost.allocate({"capacity": [10**9]}, unit_cost=1e-7, quantity=1e9).total_cost == 100


@pytest.mark.parametrize("value", [float("nan"), float("inf"), Decimal("NaN"), 10**5000, object(), True], ids=type)
def test_what_is_no_number_is_refused_with_its_place(value):
    with pytest.raises(leastcost.InputError) as caught:
        leastcost.lots({"demand": [1, value]}, **COSTS)
    assert (caught.value.row, caught.value.column) == (2, "demand")


def test_dates_lists_and_holidays():
    jobs = [
        {"job": "a", "duration": 2},
        {"job": "b", "duration": 1},
        {"job": "c", "duration": 1, "after": ["a", "b"], "deadline": datetime(2027, 3, 31)},
    ]
    days_off = [date(2027, 3, 26), "2027-03-29"]
    result = leastcost.deadlines(jobs, crews="unlimited", start=numpy.datetime64("2027-03-25"), holidays=days_off)
    assert {row["job"]: row["end_date"] for row in result.plan}["c"] == date(2027, 3, 31)


def test_pandas_has_nan_for_an_empty_cell(pandas):
    frame = pandas.DataFrame(
        {"unit_cost": numpy.float32([0.1, 0.2]), "capacity": [10**9, None], "minimum": [1, "none"]}
    )
    for each in (frame, frame.drop(columns="minimum"), frame.drop(columns="minimum").convert_dtypes()):
        assert leastcost.allocate(each, quantity=2 * 10**9).total_cost == 3 * 10**8


def test_an_index_is_a_column_unless_it_only_numbers_rows(pandas):
    frame = pandas.DataFrame({"item": ["a", "a", "b"], "period": [3, 5, 4], "demand": [1, 2, 3]})
    wanted = leastcost.lots(frame.to_dict("list"), **COSTS).plan.to_dicts()
    wide = frame.pivot(index="item", columns="period", values="demand").fillna(0)
    indexed = [frame.set_index(["item", "period"]), frame.set_index("item", drop=False), frame.set_axis([9, 2, 7])]
    for each in (*indexed, wide, wide.T, frame.groupby(["item", "period"])["demand"].sum()):
        assert leastcost.lots(each, **COSTS).plan.to_dicts() == wanted


def test_a_bare_series_is_demand(pandas):
    assert leastcost.lots(pandas.Series(DEMAND), **COSTS).total_cost == Decimal("501.2")


def test_pandas_periods_and_timestamps_are_dates(pandas):
    for index, labels in [
        (pandas.period_range("2027-01", periods=2, freq="M"), ["2027-01", "2027-02"]),
        (pandas.period_range("2027-01-04", periods=2, freq="W"), ["2027-01-04", "2027-01-11"]),
        (pandas.date_range("2027-01-04", periods=2, tz="Asia/Tokyo"), ["2027-01-04", "2027-01-05"]),
    ]:
        frame = pandas.DataFrame({"demand": [1, 2]}, index=index)
        for each in (frame, frame.reset_index(names="period"), frame.T.rename_axis("item")):
            assert column(leastcost.lots(each, **COSTS), "period") == labels


def test_what_is_no_table_is_refused():
    with pytest.raises(leastcost.InputError, match='its length is 1, but that of "demand" is 2'):
        leastcost.lots({"demand": [1, 2], "period": [1]}, **COSTS)
    for table in ({}, [], {"demand": []}, {"demand": 5}, "no such file.csv"):
        with pytest.raises(leastcost.InputError):
            leastcost.lots(table, **COSTS)
    for table, fix in [(DEMAND, "dict of columns"), (None, "give a path"), (polars.LazyFrame(), "collect")]:
        with pytest.raises(TypeError, match=fix):
            leastcost.lots(table, **COSTS)
