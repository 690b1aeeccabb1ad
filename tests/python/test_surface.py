"""The public surface is that of the listing, and the keywords are the engine's columns and the command's flags."""

import ast
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import leastcost
from leastcost import _native

PACKAGE = Path(leastcost.__file__).parent
LISTING = Path(__file__).parents[1] / "surface" / "python.txt"
PLANNERS = ["deadlines", "depots", "lots", "allocate"]


def is_public(name):
    return not name.startswith("_") or name.endswith("__") or name == "_repr_html_"


def described(node, owner):
    """A line for each function, parameter, class and attribute, as the source has them."""
    name = f"{owner}.{node.name}"
    if isinstance(node, ast.ClassDef):
        yield f"class {name}({', '.join(map(ast.unparse, node.bases))})"
        for each in ast.walk(node):
            if isinstance(each, ast.AnnAssign):
                yield f"{name}.{ast.unparse(each.target).removeprefix('self.')}: {ast.unparse(each.annotation)}"
            elif isinstance(each, ast.FunctionDef) and is_public(each.name) and "_native" not in ast.unparse(each.args):
                yield from described(each, name)
        return
    keywords = []
    if owner == "leastcost" and node.name in PLANNERS:
        _, *keywords = inspect.signature(getattr(leastcost, node.name)).parameters.values()
        node.args.kwarg, node.decorator_list = None, []
    kind = "property" if node.decorator_list else "def"
    yield f"{kind} {name}({ast.unparse(node.args)}) -> {ast.unparse(node.returns)}"
    yield from (f"    {name}(*, {each.name}: {each.annotation} = {each.default})" for each in keywords)


def surface():
    for path in sorted(PACKAGE.glob("*.py")):
        owner = "leastcost.spark" if path.stem == "spark" else "leastcost"
        for node in ast.parse(path.read_text()).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name in leastcost.__all__:
                yield from described(node, owner)
            elif isinstance(node, ast.AnnAssign) and ast.unparse(node.annotation) == "TypeAlias":
                yield f"type {ast.unparse(node.target)} = {ast.unparse(node.value)}"


def test_the_surface_is_that_of_the_listing():
    found = "".join(f"{line}\n" for line in surface())
    if os.environ.get("UPDATE_DOCS"):
        LISTING.write_text(found)
    assert found == LISTING.read_text(), "if the change is meant, run with UPDATE_DOCS=1"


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
