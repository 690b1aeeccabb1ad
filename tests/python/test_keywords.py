"""The keywords are the engine's columns and the command's flags."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import leastcost
from leastcost import _native

PACKAGE = Path(leastcost.__file__).parent
PLANNERS = ["deadlines", "depots", "lots", "allocate"]


@pytest.mark.parametrize("planner", PLANNERS)
def test_each_keyword_has_the_type_of_its_column(planner):
    parameters = inspect.signature(getattr(leastcost, planner)).parameters
    types = {
        "number": ("Number | None", "SupportsIndex | None"),
        "moment": ("Moment | None", "date | str | None"),
        "text": ("str | None", "str | Sequence[str] | None"),
        "yes or no": ("bool | None",),
        "switch": ("bool",),
    }
    for name, kind, choices, *_ in _native.columns(planner):
        if kind not in ("name", "group"):
            assert parameters[name].annotation in types.get(kind, [f"Literal{choices} | None"]), name
    for name, is_dates in _native.tables(planner):
        assert parameters[name].annotation == (
            "Further | Iterable[date | str] | None" if is_dates else "Further | None"
        )


@pytest.mark.parametrize("planner", PLANNERS)
def test_the_keywords_are_the_flags(planner):
    shown = subprocess.check_output([sys.executable, "-m", "leastcost", planner, "-h"], cwd=PACKAGE.parent, text=True)
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ {2,6}(?:-\w, )?--([a-z-]+)", shown, re.MULTILINE)}
    keywords = inspect.signature(getattr(leastcost, planner)).parameters.keys()
    assert flags - {"help", "format", "output", "export", "column"} == keywords - {"table", "columns", "scenarios"}
