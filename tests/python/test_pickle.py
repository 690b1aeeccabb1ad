"""A result that was pickled or copied is as good as the original."""

import copy
import multiprocessing
import os
import pickle
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pyarrow
import pytest

import leastcost

EXAMPLES = Path(__file__).parents[2] / "examples"
ITEMS = {"item": ["a", "a", "b", "b"], "period": [1, 2, 1, 2], "demand": [10, 20, 5, 500]}
COSTS = {"order_cost": 5, "holding_cost": 0.1}
DATED = {"start": "2027-03-22", "hours_per_day": 8}
OFFERS = {"item": ["Ink", "Ink", "Tape"], "seller": ["Desk", "Depot", "Desk"], "price": [6, 5, 1]}
SITES = {"site": ['a"]}\n', "\u2028é],\r"], "latitude": [50, 51], "longitude": [4, 5], "quantity": [1, 2]}
CASES = {
    "dates and pieces": ("deadlines", EXAMPLES / "orders.csv", DATED),
    "a map and odd names": ("depots", SITES, {"build_cost": 500}),
    "fractions": ("allocate", EXAMPLES / "allocate.csv", {}),
    "a basket": ("allocate", OFFERS, {"quantity": 2, "delivery_fee": 3, "list": "sellers"}),
    "no plan": ("allocate", {"unit_cost": [1]}, {"multiple": 5, "quantity": 7}),
    "months": ("lots", {"month": ["2027-01", "2027-02"], "demand": [1e-12, 1e17]}, COSTS),
    "a check": ("lots", ITEMS, COSTS | {"check": {"item": ["a", "b"], "period": [2, 1], "arrival": [30, 505]}}),
    "a sweep": ("lots", ITEMS, {"holding_cost": 1, "sweep": ("order_cost", 1, 3)}),
    "stopped": ("lots", {"demand": [row * 37 % 90 for row in range(60)]}, COSTS | {"capacity": 70, "gap": 0.9}),
    "scenarios": ("lots", ITEMS, COSTS | {"scale": {"order_cost": 2}, "scenarios": {"a": {"without": {"item": "b"}}}}),
    "a fee": ("lots", ITEMS, COSTS | {"delivery_fee": 9, "groups": {"item": ["a", "b"], "capacity": [None, 1]}}),
    "a line": ("depots", EXAMPLES / "depots.csv", {}),
    "kept cells": ("allocate", EXAMPLES / "basket.csv", {"keep": "code"}),
    "no basket": ("allocate", OFFERS, {"quantity": 2, "min_spend": 900}),
    "links": ("deadlines", EXAMPLES / "project.csv", {"crews": "unlimited", "overhead_cost": 700}),
    "trades": ("deadlines", {"worker": ["Ann", "Bob"], "duration": [5, 5], "after": [None, 1]}, {"crews": "unlimited"}),
    "a schedule": ("deadlines", EXAMPLES / "culvert.xer", {"min_duration": "50%", "cost_per_unit": 100}),
    "many rows": ("lots", {"demand": range(4200)}, COSTS),
}
VALUES = [
    "planner",
    "status",
    "proof",
    "total_cost",
    "costs",
    "checked_cost",
    "saving",
    "lower_bound",
    "shared_cost",
    "groups",
    "assumptions",
    "warnings",
    "violations",
    "settings",
    "plan",
    "sweep",
    "scenarios",
    "changes",
    "lists",
]


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def saved(result, path):
    try:
        result.save(path)
    except leastcost.InputError as error:
        return str(error), error.faults
    return path.read_bytes()


@pytest.mark.parametrize("case", CASES)
def test_a_pickle_has_everything(case, tmp_path):
    planner, table, keywords = CASES[case]
    result = getattr(leastcost, planner)(table, **keywords)
    twin = pickled(pickled(result))
    assert {name for name in dir(result) if name[0] != "_"} == {*VALUES, "summary", "save"}
    for name in VALUES:
        assert repr(getattr(twin, name)) == repr(getattr(result, name))
    assert twin.groups.to_pandas().equals(result.groups.to_pandas())
    for name, rows in result.lists.items():
        assert repr(twin.lists[name].to_dicts()) == repr(rows.to_dicts())
        assert pyarrow.table(twin.lists[name]).equals(pyarrow.table(rows))
        assert twin.lists[name].to_pandas().equals(rows.to_pandas())
        assert twin.lists[name].to_polars().equals(rows.to_polars())
    assert (repr(twin), twin._repr_html_()) == (repr(result), result._repr_html_())
    assert all(twin.summary(rows) == result.summary(rows) for rows in (-1, 3, 7, 100))
    for ending in ("csv", "json", "geojson", "XLSX", "html", "parquet", "lp", "xer"):
        assert saved(twin, tmp_path / f"plan.{ending}") == saved(result, tmp_path / f"plan.{ending}")


def test_a_worker_returns_a_result_or_raises():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert repr(pool.submit(leastcost.lots, ITEMS, **COSTS).result()) == repr(leastcost.lots(ITEMS, **COSTS))
        error = pool.submit(leastcost.lots, {"demand": [1, "x"]}, **COSTS).exception()
    assert (type(error), error.row, error.column) == (leastcost.InputError, 2, "demand")


def test_a_warning_can_be_pickled():
    with pytest.warns(leastcost.InputWarning) as caught:
        result = leastcost.lots(ITEMS | {"demand": [10, None, 5, 500]}, **COSTS)
    assert repr(pickled(caught[0].message)) == repr(caught[0].message)
    assert pickled(result).warnings == result.warnings != []


def test_a_deep_copy_is_apart():
    result = leastcost.lots(ITEMS, **COSTS)
    result.groups.pop()
    twin = copy.deepcopy(result)
    twin.groups.pop()
    assert (len(result.groups), twin.plan.to_dicts()) == (1, result.plan.to_dicts())


def test_a_pickle_holds_no_cell_that_was_not_read():
    table = ITEMS | {"salary": ["secret"] * 4, "notes": ["private"] * 4}
    packed = pickle.dumps(leastcost.lots(table, ignore="salary", **COSTS))
    assert b"secret" not in packed
    assert b"private" not in packed


def test_a_search_is_not_made_again():
    sizes = range(1000, 4600, 61)
    blocks = {"capacity": sizes, "minimum": sizes, "unit_cost": [0] * 60, "fixed_cost": [n + n % 7 for n in sizes]}
    result = leastcost.allocate(blocks, quantity=50001, at_least=True, time_limit=0.05)
    twin = pickled(result)
    assert (twin.status, twin.lower_bound, repr(twin)) == (result.status, result.lower_bound, repr(result))


def test_the_pickle_of_another_release_is_refused():
    packed = pickle.dumps(leastcost.lots(ITEMS, **COSTS))
    version = leastcost.__version__.encode()
    with pytest.raises(leastcost.InputError, match="use the release that made it"):
        pickle.loads(packed.replace(version, b"9" * len(version), 1))


def test_the_input_is_neither_needed_nor_written_over(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "demand.csv").write_text("demand\n5\n")
    with path.open() as file:
        results = [leastcost.lots(table, **COSTS) for table in ("demand.csv", file)]
    monkeypatch.chdir(tmp_path.parent)
    for result in results:
        with pytest.raises(leastcost.InputError, match="never written over"):
            pickled(result).save(tmp_path / "plan.csv", path)
    path.unlink()
    assert pickled(results[0]).plan.to_dicts() == results[0].plan.to_dicts()
    assert not os.listdir(tmp_path)


def test_a_file_keeps_its_link_and_permissions(tmp_path):
    (path := tmp_path / "plan.csv").touch(0o600)
    (link := tmp_path / "link.csv").symlink_to(path)
    pickled(leastcost.lots(ITEMS, **COSTS)).save(link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777, path.read_text()[:5]) == (True, 0o600, "item,")


@pytest.mark.parametrize(("name", "fix"), [("plan.txt", "end it with"), ("no/plan.csv", "create it first")])
def test_what_cannot_be_saved_says_why(name, fix, tmp_path):
    with pytest.raises(leastcost.InputError, match=fix):
        pickled(leastcost.lots(ITEMS, **COSTS)).save(tmp_path / "plan.csv", tmp_path / name)
    assert not os.listdir(tmp_path)
