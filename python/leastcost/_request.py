"""From a planner's keywords to the engine's request."""

import math
import os
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar

from leastcost import _native, _tables
from leastcost._errors import InputError, InputWarning, input_error
from leastcost._values import simple, text, texts, typed

T = TypeVar("T")

# The rows' numbers in the whole table, all of its periods, and whether unused columns have been left out.
Batch = tuple[Sequence[int], Sequence[str], bool]
Pairs = list[tuple[str, str]]

_EXAMPLES = {
    "columns": '{"demand": "Qty sold"}',
    "exchange": '{"USD": 0.92}',
    "set": '{"order_cost": 60}',
    "scale": '{"demand": "110%"}',
    "without": '{"seller": "Acme"}',
    "scenarios": '{"busy": {"scale": {"demand": "110%"}}}',
}


def call(
    method: Callable[[_native.Request, list[str]], T],
    start: str | _native.Study,
    keywords: Mapping[str, Any],
    batch: Batch | None = None,
    stacklevel: int = 3,
) -> T:
    """Makes the request for a planner or a study, and calls a method of it. What that reports is warned of, or raised."""
    said: list[str] = []
    try:
        return method(_request(start, keywords, batch), said)
    except _native.Faults as faults:
        raise input_error(faults, keywords) from None
    finally:
        for warning in said:
            warnings.warn(warning, InputWarning, stacklevel=stacklevel)


def _request(start: str | _native.Study, keywords: Mapping[str, Any], batch: Batch | None) -> _native.Request:
    planner, is_stored = (start, False) if isinstance(start, str) else (start.planner, True)
    own, speller = dict(keywords), _Speller(planner)
    scenarios, path = own.pop("scenarios", None) or {}, own.pop("save_study", None)
    if not is_stored and own["table"] is None:
        raise TypeError("table is None; give a path, a frame, a dict or a list of dicts")
    base = speller.pairs(own, "", is_overriding=is_stored)
    variants = [
        (text(name), speller.pairs(_mapping("scenarios", overrides), text(name), is_overriding=True))
        for name, overrides in _mapping("scenarios", scenarios).items()
    ]
    if path is not None and speller.held:
        raise InputError(f"save_study=: a study names its tables, and {speller.held[0]} is no path; save that first")
    return _native.Request(start, base, variants, speller.tables, path and os.path.expanduser(path), batch)


class _Speller:
    """Turns keywords into the texts that would be typed after their flags, and keeps the tables that those name."""

    def __init__(self, planner: str) -> None:
        self.planner = planner
        self.tables: dict[str, _native.Table] = {}
        # The names of those that are in memory.
        self.held: list[str] = []
        self._names: dict[int, str] = {}

    def pairs(self, keywords: Mapping[str, Any], scenario: str, *, is_overriding: bool) -> Pairs:
        """An empty text takes away what is overridden. In a scenario, so does None."""
        forms, pairs = _forms(self.planner), []
        for keyword, value in keywords.items():
            if keyword not in forms:
                place = f"the scenario {scenario!r}" if scenario else f"{self.planner}()"
                meant = [f"; did you mean {name!r}?" for name in get_close_matches(str(keyword), forms, 1)]
                raise TypeError(f"{place} got an unexpected keyword argument {keyword!r}{''.join(meant)}")
            if value is None and not scenario:
                continue
            _refuse_blanks(keyword, value)
            spelt = [] if value is None else self._texts(keyword, forms[keyword], value, scenario)
            pairs += [(keyword, each) for each in spelt or [""] * is_overriding]
        return pairs

    def _texts(self, keyword: str, form: str, value: Any, scenario: str) -> list[str]:
        match form:
            case "table":
                return self._table(keyword, value, scenario)
            case "list":
                return texts(value)
            case "map" if keyword in ("columns", "without"):
                return [f"{key}={each}" for key, held in _mapping(keyword, value).items() for each in texts(held)]
            case "map":
                return [f"{key}={_text(key, held)}" for key, held in _mapping(keyword, value).items()]
            case "switch" if simple(value) in (False, True):
                return ["yes"] * bool(value)
        return [_text(keyword, value)]

    def _table(self, keyword: str, value: Any, scenario: str) -> list[str]:
        if isinstance(value, str | os.PathLike):
            path = os.path.expanduser(value)
            # A path need not be Unicode, so its text only finds it again.
            name = os.fsencode(path).decode(errors="replace")
            self.tables[name] = _native.Table.of_path(path)
            return [name]
        is_dates = dict(_native.tables(self.planner)).get(keyword, False)
        if is_dates and isinstance(value, list | tuple | set | frozenset) and not value:
            return []
        # A table that scenarios share with the base or each other is read once.
        name = self._names.get(id(value), "") if scenario else ""
        if not name:
            name = self._names[id(value)] = f"{keyword} of {scenario}" if scenario else keyword
            self.tables[name] = _tables.native(_dates(value) if is_dates else value, name)
            self.held.append(name)
        return [name]


@cache
def _forms(planner: str) -> dict[str, str]:
    return dict(_native.keywords(planner))


def _mapping(keyword: str, value: Any) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise TypeError(f"{keyword}= takes a dict, such as {_EXAMPLES[keyword]}")
    return value


def _text(keyword: str, value: Any) -> str:
    if type(value) in (int, str):
        return str(value)
    if keyword == "sweep" and isinstance(value, tuple | list):
        if len(value) not in (3, 4):
            raise InputError('sweep=: give a keyword, two ends and maybe a step, as in ("quantity", 100, 500, 50)')
        return f"{value[0]}={':'.join(map(typed, value[1:]))}"
    if keyword == "time_limit" and isinstance(value, timedelta):
        return typed(value.total_seconds())
    if keyword in ("time_limit", "memory_limit") and value == math.inf:
        return str(sys.maxsize)
    if keyword not in ("after", "before", "workdays") and hasattr(value, "__len__") and not isinstance(value, str):
        raise TypeError(f"{keyword}= takes one value; to give one for each row, add the column to the table")
    return typed(value)


def _refuse_blanks(keyword: str, value: Any) -> None:
    """An answer leaves `...` for what only the user knows."""
    held = value.values() if isinstance(value, dict) and keyword in _EXAMPLES else [value]
    if any(each is ... for each in held):
        raise InputError(f"{keyword}=: ... stands for a value that only you know; put that in its place")


def _dates(value: Any) -> Any:
    """A table, or else the dates themselves."""
    if isinstance(value, str | os.PathLike | _tables.Content) or any(
        hasattr(value, mark) for mark in ("read", "columns")
    ):
        return value
    days = list(value)
    if isinstance(value, Mapping):
        return value if all(isinstance(key, str) and not key[:1].isdigit() for key in days) else {"date": days}
    return days if days and isinstance(days[0], Mapping) else {"date": days}
