"""On a local Spark, any number of batches gives the answer of one process."""

import csv
import os
import random
import sys
import warnings
from datetime import date, timedelta
from pathlib import Path

import numpy
import pyarrow
import pytest
from pyspark.errors import PythonException
from pyspark.sql import SparkSession, functions

import leastcost
import leastcost.spark

COSTS = {"order_cost": 20, "holding_cost": 0.125}
VERDICT = ["status", "total_cost", "lower_bound", "reason"]


@pytest.fixture(scope="module")
def spark():
    os.environ |= {
        "PYSPARK_PYTHON": sys.executable,
        "PYTHONPATH": str(Path(leastcost.__file__).parent.parent),
        "SPARK_LOCAL_IP": "127.0.0.1",
    }
    builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", False)
    with builder.config("spark.sql.shuffle.partitions", 2).getOrCreate() as session:
        yield session


def compare(spark, planner, rows, *, batches=(5,), as_text=(), respelt=None, **keywords):
    """Returns the rows that Spark gives, once they have proved to be those of one process."""
    table = pyarrow.Table.from_pylist(rows)
    alone = getattr(leastcost, planner)(table, **keywords)
    plan, wanted = pyarrow.table(alone.plan).to_pylist(), []
    plan = [row | {key: str(row[key]) for key in as_text} for row in plan]
    plan = [row | {key: spell(row[key]) for key, spell in (respelt or {}).items()} for row in plan]
    first = alone.plan.columns[0]
    for group in alone.groups:
        own = [row for row in plan if group.name in (None, row[first])]
        for row in own or [dict.fromkeys(alone.plan.columns) | {first: group.name}]:
            wanted.append(row | {key: getattr(group, key) for key in VERDICT})
    frame = spark.createDataFrame(table)
    for number in batches:
        found = getattr(leastcost.spark, planner)(frame, batches=number, **keywords).toArrow().to_pylist()
        # A shared fee is in the total of one group.
        fees = {alone.groups[0].name is None or row[first]: row["shared_cost"] for row in found}
        assert sum(fees.values()) == alone.shared_cost
        for row in found:
            if fee := row.pop("shared_cost"):
                row["total_cost"] -= fee
        assert sorted(found, key=lambda row: row[first] or "") == sorted(wanted, key=lambda row: row[first] or "")
    return wanted


def test_a_catalogue_of_items_by_store(spark):
    rng = random.Random(1)
    rows = [
        {"Shop": shop, "Ware": f"P{ware}", "week": date(2027, 1, 4) + timedelta(weeks=week), "qty": rng.randint(1, 60)}
        for shop in range(5)
        for ware in range(12)
        for week in rng.sample(range(20), rng.randint(1, 6))
    ]
    rng.shuffle(rows)
    found = compare(spark, "lots", rows, batches=(None, 3), columns={"item": ["Shop", "Ware"]}, capacity=30, **COSTS)
    assert {row["status"] for row in found} == {"optimal", "infeasible"}


def test_all_batches_have_one_horizon_step_and_order_of_dates(spark):
    # Alone, the first would step by months, the second by weeks, and only the third shows that the day comes first.
    dates = {"a": ["01/02/2027", "01/03/2027"], "b": ["02/02/2027", "09/02/2027"], "c": ["25/01/2027"]}
    rows = [{"item": item, "period": day, "demand": 5} for item, days in dates.items() for day in days]
    respelt = {"period": lambda day: "-".join(reversed(day.split("/")))}
    assert len(compare(spark, "lots", rows, batches=(1, 5), respelt=respelt, **COSTS)) == 3 * 36


def test_the_wide_layout_with_a_table_of_groups(spark):
    rows = [{"Code": f"P{item}", "Note": "x", "W.1": item, "W.2": None if item else 4, "W.3": 0} for item in range(9)]
    master = [{"item": f"P{item}", "order_cost": 1 + item} for item in range(9)]
    with pytest.warns(leastcost.InputWarning):
        compare(spark, "lots", rows, groups=master, holding_cost=1, orders_only=True)


def test_unnamed_rows_keep_their_numbers_and_names_their_group(spark):
    routes = ["caf\u00e9", " cafe\u0301 ", "north", "south"]
    rows = [{"route": routes[row % 4], "position": row, "quantity": row % 5, "site": None} for row in range(40)]
    found = compare(spark, "depots", rows, build_cost=30, direction="both")
    assert sorted(int(row["site"]) for row in found) == [*range(1, 41)]


def test_a_keyword_or_a_column_may_serve_only_some_batches(spark):
    rows = [
        {"item": "a", "source": "x", "unit_cost": "1,5", "capacity": None, "quantity": 10},
        {"item": "a", "source": "y", "unit_cost": "2", "capacity": None, "quantity": None},
        {"item": "b", "source": "x", "unit_cost": "1.250", "capacity": 4, "quantity": None},
    ]
    found = compare(spark, "allocate", rows, quantity=6, decimal="comma")
    assert [(row["status"], row["total_cost"]) for row in found] == [("optimal", 15)] * 2 + [("short", 5000)]


def test_deadlines_with_dates_and_both_kinds_of_crew(spark, tmp_path):
    (holidays := tmp_path / "holidays.csv").write_text("2027-03-26\n")
    rows = [
        {"worker": crews, "job": job, "duration": 3, "deadline": date(2027, 3, 30), "after": after, "crews": crews}
        for crews in ("one", "unlimited")
        for job, after in [("a", None), ("b", "a")]
    ]
    compare(spark, "deadlines", rows, start="2027-03-24", holidays=holidays, speedup=2, min_duration=1)


def test_one_late_row_settles_the_order_of_dates_for_all(spark):
    rows = [{"worker": f"W{row % 9}", "duration": 3, "deadline": "02/03/2027"} for row in range(150)]
    last = {"worker": "last", "duration": 1, "deadline": "02/25/2027"}
    assert compare(spark, "deadlines", [*rows, last], start="2027-01-04", speedup=2, min_duration=1)[0]["total_cost"]
    with pytest.raises(leastcost.InputError, match="date_format="):
        leastcost.spark.deadlines(spark.createDataFrame(rows), start="2027-01-04")


@pytest.mark.parametrize("capacity", [50, 1])
def test_a_table_without_groups_is_one_problem(spark, capacity):
    compare(spark, "lots", [{"demand": row % 7} for row in range(30)], capacity=capacity, **COSTS)


def test_bad_input_names_its_row_in_the_whole_frame(spark):
    frame = spark.range(1, 301, numPartitions=3).selectExpr("id % 9 as item", "if(id = 250, -1, 1) as unit_cost")
    with pytest.raises(leastcost.InputError, match="quantity="):
        leastcost.spark.allocate(frame)
    with pytest.raises(PythonException, match='row 250, column "capacity"'):
        leastcost.spark.allocate(frame.toDF("item", "capacity"), quantity=1, unit_cost=1).collect()
    with pytest.raises(TypeError, match="sweep"):
        leastcost.spark.allocate(frame, sweep="quantity=1:2")


def test_the_example_in_the_manual(spark, capsys):
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text().split("## Spark")[1]
    script, printed = (page.split(fence)[1].split("```")[0] for fence in ("```python\n", "```text\n"))
    exec(script, {"spark": spark})  # noqa: S102
    assert capsys.readouterr().out.strip() == printed.strip()


def test_empty_rows_and_joined_names_do_not_depend_on_the_split(spark):
    cells = [("a / b", "c", 1, 5), (None, None, None, None), ("a", "b / c", 2, 5)]
    rows = [dict(zip(("store", "sku", "period", "demand"), row, strict=True)) for row in cells]
    compare(spark, "lots", rows, batches=(2, 5), columns={"item": ["store", "sku"]}, **COSTS)


@pytest.fixture
def setting(spark):
    """Sets options of the session for one test."""
    keys = []
    yield lambda key, value: (keys.append(key), spark.conf.set(key, value))
    for key in keys:
        spark.conf.unset(key)


def test_timestamps_of_further_tables_fall_on_their_day_in_the_session(spark, setting):
    setting("spark.sql.session.timeZone", "Europe/Berlin")
    groups = spark.sql("select 'w' worker, timestamp'2027-03-10 00:00:00' deadline")
    (row,) = leastcost.spark.deadlines(
        spark.sql("select 'w' worker, 8 duration"), groups=groups, start="2027-03-01"
    ).collect()
    assert (row.status, row.total_cost) == ("optimal", 0)
    holidays = spark.sql("select timestamp'2027-03-01 00:00:00' as date")
    (row,) = leastcost.spark.deadlines(spark.sql("select 5 duration"), holidays=holidays, start="2027-03-01").collect()
    assert (row.start_date, row.end_date) == (date(2027, 3, 2), date(2027, 3, 8))


def test_large_types_and_unused_intervals(spark, setting):
    setting("spark.sql.execution.arrow.useLargeVarTypes", "true")
    sales = spark.sql("select *, interval 1 month i from values ('a', 1, 10), ('a', 2, 1) t(item, period, demand)")
    plan = leastcost.spark.lots(sales, order_cost=5, holding_cost=1, ignore_rest=True)
    assert [row.total_cost for row in plan.collect()] == [6, 6]


def test_columns_are_ignored_and_kept_and_a_sheet_is_named(spark, tmp_path):
    rows = [
        {"item": item, "period": period, "demand": 5, "capacity": 1, "cost": f"{item}{period}", "currency": "EUR"}
        for item in "abc"
        for period in (1, 2)
    ]
    book = tmp_path / "items.xlsx"
    items = {"item": list("abc"), "unit_cost": [1, 2, 3], "shelf": list("xyz")}
    leastcost.allocate(items, quantity=1, keep="shelf").save(book)
    keywords = {"ignore": "capacity", "keep": ["cost", "shelf"], "list": "plan", "period_length": "week", **COSTS}
    further = {"groups": f"{book}#plan", "ignore_rest": True, "as_text": ["cost (kept) (kept)"]}
    found = compare(spark, "lots", rows, batches=(2,), **further, **keywords)
    assert [row["cost (kept)"] for row in found] == [row["cost"] for row in rows]
    assert [row["shelf"] for row in found] == list("xxyyzz")
    compare(spark, "lots", [row | {"cost": -place} for place, row in enumerate(rows)], keep="cost", **COSTS)
    with pytest.raises(leastcost.InputError, match='no sheet "East"'):
        leastcost.spark.lots(spark.createDataFrame(rows), groups=f"{book}#East", **keywords)


def test_the_call_refuses_what_one_process_does(spark):
    frame = spark.range(200).selectExpr("id item", "1 unit_cost", "if(id < 150, 'EUR', 'USD') currency")
    few = frame.limit(3)
    for table, keywords, message in [
        (frame, {}, "row 151.*USD"),
        (few, {"ignore": "curency"}, 'did you mean "currency"'),
        (few, {"list": "sellers"}, "no list"),
        (frame.selectExpr("item", "unit_cost", "if(item = 180, 7, null) ZQ7"), {}, 'column "ZQ7"'),
    ]:
        with pytest.raises(leastcost.InputError, match=message):
            leastcost.spark.allocate(table, quantity=1, **keywords)
    calendar = {"start": "2027-03-01", "holidays": b"Closed in 2027\n2027-03-02\n2027-03-04\n"}
    with pytest.raises(leastcost.InputError, match="passed over"):
        leastcost.spark.deadlines(spark.sql("select 5 duration"), strict=True, **calendar)


def test_items_that_sellers_tie_together(spark):
    rng = random.Random(1)
    offers = [{"item": f"P{part}", "seller": f"S{rng.randrange(9)}"} for part in range(30) for _ in range(4)]
    # The fees show only after the rows that are surveyed.
    rows = [row | {"price": rng.randint(1, 9), "delivery_fee": None} for row in offers]
    rows[105:] = [row | {"delivery_fee": 25} for row in rows[105:]]
    assert {row["status"] for row in compare(spark, "allocate", rows, quantity=2)} == {"optimal"}


def test_wanted_items_without_rows_of_their_own(spark):
    wanted = pyarrow.table({"item": ["Axle", "Belt", "Cog"], "quantity": [1, 2, 3]})
    offers = [{"item": item, "source": "North", "price": 2} for item in ("Axle", "Belt")]
    with pytest.warns(leastcost.InputWarning, match="Cog"):
        assert compare(spark, "allocate", offers, groups=wanted)[-1]["status"] == "short"
    assert len(compare(spark, "allocate", [{"source": "North", "price": 2}], groups=wanted)) == 3


def test_whole_numbers_may_be_those_of_numpy(spark):
    rows = [{"item": item, "period": period, "demand": 5 * (period - 1)} for item in "ab" for period in (1, 2)]
    compare(spark, "lots", rows, batches=(numpy.int64(2),), lead_time=numpy.int32(1), **COSTS)
    for batches in (numpy.int64(0), 1.5):
        with pytest.raises(leastcost.InputError, match="batches="):
            leastcost.spark.lots(spark.createDataFrame(rows), batches=batches, **COSTS)


def test_the_call_asks_about_a_column_and_takes_the_answer(spark):
    offers = [("Bolt", "A", 1, 7), ("Bolt", "B", 2, 90), ("Nut", "A", 3, 4), ("Nut", "B", 5, 60)]
    rows = [dict(zip(["item", "source", "unit_cost", "ZQ7"], offer, strict=True)) for offer in offers]
    with pytest.raises(leastcost.InputError, match="ignore_rest=True") as caught:
        leastcost.spark.allocate(spark.createDataFrame(pyarrow.Table.from_pylist(rows)), quantity=10)
    (point,) = caught.value.faults
    assert point.column == "ZQ7"
    for answer in (point.answers[0].keywords, {"ignore": "table:ZQ7"}, {"ignore_rest": True}):
        assert {row["total_cost"] for row in compare(spark, "allocate", rows, quantity=10, **answer)} == {10, 30}
    taken = compare(spark, "allocate", rows, quantity=10, columns={"capacity": "ZQ7"})
    assert {row["total_cost"] for row in taken} == {13, 42}


def test_names_that_are_one_share_a_batch(spark):
    names = ["Green tea", "GREEN  TEA", "Green tea.", "Café", "cafe", "Rice", "rice"]
    rows = [{"item": name, "period": period, "demand": 5} for period, name in enumerate(names, 1)]
    found = compare(spark, "lots", rows, batches=(7,), names="fold", **COSTS)
    assert {row["item"] for row in found} == {"Green tea", "Café", "Rice"}


EXAMPLES = Path(__file__).parents[2] / "examples"


def example(name):
    with (EXAMPLES / name).open(newline="") as file:
        return [{key: cell or None for key, cell in row.items()} for row in csv.DictReader(file)]


@pytest.mark.parametrize(
    ("planner", "name", "keywords"),
    [
        ("allocate", "quotes.csv", {}),
        ("allocate", "basket.csv", {"at_least": True, "ignore": "code"}),
        ("lots", "lots.csv", {"delivery_fee": 40}),
        ("depots", "bakeries.csv", {"build_cost": 900, "unserved_cost": 30, "ignore_rest": True}),
        ("deadlines", "refit.csv", {"options": EXAMPLES / "refit-options.csv", "crews": "unlimited", "deadline": 14}),
    ],
)
def test_the_examples(spark, planner, name, keywords):
    compare(spark, planner, example(name), batches=(3,), **keywords)


@pytest.mark.parametrize("planner", ["allocate", "deadlines", "depots", "lots"])
def test_the_starter_tables(spark, planner):
    compare(spark, planner, example(f"{planner}.csv"), batches=(3,))


@pytest.mark.parametrize("name", ["Total", None])
def test_a_row_of_totals_is_no_item(spark, name):
    rows = [{"item": "a", "W1": 5, "W2": 7}, {"item": "b", "W1": 1, "W2": 3}, {"item": name, "W1": 6, "W2": 10}]
    with warnings.catch_warnings(action="ignore"):
        assert {row["item"] for row in compare(spark, "lots", rows, totals="skip", **COSTS)} == {"a", "b"}


def test_links_between_workers_make_one_project(spark):
    jobs = [("A1", "Ann", None, "Dig out"), ("A2", "Bob", "A1", "Pour slab"), ("A3", "Cy", "A2", "Paint")]
    rows = [dict(zip(["id", "worker", "after", "name"], job, strict=True)) | {"duration": 2} for job in jobs]
    found = compare(spark, "deadlines", rows, crews="unlimited", overhead_cost=10)
    assert [(row["name"], row["total_cost"]) for row in found] == [(job[3], 60) for job in jobs]


def batches_used(plan):
    return plan.select(functions.spark_partition_id()).distinct().count()


def test_suppliers_and_connected_sellers_spread_over_the_batches(spark, setting):
    setting("spark.sql.adaptive.enabled", "false")
    rows = [
        {"item": f"P{item}", "supplier": f"S{item % 2000}", "period": week, "demand": 1 + item * week % 7}
        for item in range(4000)
        for week in (1, 2, 3)
    ]
    compare(spark, "lots", rows, delivery_fee=15, **COSTS)
    assert batches_used(leastcost.spark.lots(spark.createDataFrame(rows), batches=8, delivery_fee=15, **COSTS)) > 3
    # Each chain of three items is tied only through the one in the middle.
    offers = [
        {"item": f"P{item}", "seller": f"S{item // 3}-{item % 3 + side}", "price": 2 + side, "delivery_fee": 4}
        for item in range(36)
        for side in (0, 1)
    ]
    compare(spark, "allocate", offers, quantity=2)
    assert batches_used(leastcost.spark.allocate(spark.createDataFrame(offers), batches=8, quantity=2)) > 3
