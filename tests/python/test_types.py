"""What mypy accepts and rejects, and that what it accepts runs."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy
import pytest

import leastcost

PACKAGE = Path(leastcost.__file__).parent
ITEMS = {"demand": [0, 20, 30]}
COSTS = {"order_cost": 5, "holding_cost": 0.1}

PROGRAM = """
import numpy
from pyspark.sql import DataFrame

import leastcost
import leastcost.spark

def use(frame: DataFrame, whole: numpy.int64) -> None:
    leastcost.lots("a", lead_time=whole, threads=whole, sheet=whole, memory_limit=whole, time_limit=whole, gap=whole)
    leastcost.depots("a", max_depots=whole, capacity=whole, sweep=("x", whole, whole)).summary(whole)
    leastcost.lots("a", lead_time=1, threads=1, sheet=1, memory_limit=1, time_limit=0.5, gap=0.5).summary(1)
    leastcost.lots("a", scale={"demand": 1.1}, without={"item": [7, "b"]}).groups.to_pandas()
    leastcost.lots("a", order_kost=5)  # call-arg
    leastcost.lots("a", lead_time=1.5)  # arg-type
    leastcost.depots("a", max_depots=numpy.float64(2))  # arg-type
    leastcost.spark.lots(frame, batches=whole, lead_time=whole, order_cost=0.5, groups=frame, prices="a.csv")
    leastcost.spark.deadlines(frame, crews="one", holidays=["2027-01-01"])
    leastcost.spark.lots(frame, order_kost=5)  # call-arg
    leastcost.spark.lots(frame, sweep="capacity=1:2")  # call-arg
    leastcost.spark.allocate(frame, order_cost=5)  # call-arg
    leastcost.spark.depots(frame, direction="up")  # arg-type
    leastcost.spark.deadlines(frame, threads="two")  # arg-type
"""


class Index:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def test_mypy_rejects_just_the_marked_lines(tmp_path):
    pytest.importorskip("mypy")
    (program := tmp_path / "program.py").write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", "--strict", "--cache-dir", os.devnull, program]
    said = subprocess.run(command, cwd=PACKAGE.parents[1], capture_output=True, text=True, check=False).stdout
    marked = [(str(row), line.split("# ")[1]) for row, line in enumerate(PROGRAM.split("\n"), 1) if "# " in line]
    assert re.findall(r":(\d+): error: .*\[([a-z-]+)\]$", said, re.MULTILINE) == marked, said


@pytest.mark.parametrize("whole", [numpy.int64, numpy.uint32, Index])
def test_whole_numbers_of_any_type(whole, tmp_path):
    def answers(kind):
        limits = {"threads": kind(1), "memory_limit": kind(10**9)}
        result = leastcost.lots(ITEMS, lead_time=kind(1), **limits, **COSTS)
        result.save(tmp_path / "plan.xlsx")
        checked = leastcost.lots(tmp_path / "plan.xlsx", sheet=kind(1), ignore=result.plan.columns[2:], **COSTS)
        sites = leastcost.depots({"x": [0, 90], "y": [0, 0], "quantity": [5, 6]}, build_cost=1, max_depots=kind(1))
        return result.summary(kind(2)), checked.total_cost, sites.total_cost

    assert answers(whole) == answers(int)


def test_a_false_of_numpy_is_no_switch():
    with pytest.warns(leastcost.InputWarning):
        leastcost.lots({"demand": [10, None, 30]}, strict=numpy.False_, **COSTS)
