"""Rows as a pandas or Polars frame. Names get back what Arrow does not tell of their type, such as their categories."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import time
from typing import Any
from uuid import UUID

from leastcost._values import text

# The type of each column of the frames that were given, by its table's keyword and its header.
Dtypes = Mapping[tuple[str, str], Any]

_PARSERS: Mapping[type, Callable[[str], object]] = {UUID: UUID, time: time.fromisoformat}


def dtypes_of(keywords: Mapping[str, Any]) -> Dtypes:
    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    found: dict[tuple[str, str], Any] = {}
    for keyword, table in keywords.items():
        if pandas is not None and isinstance(table, pandas.DataFrame | pandas.Series):
            index = table.index
            levels = index.dtypes.items() if index.nlevels > 1 else [(index.name, index.dtype)]
            kinds = [*levels, *(table.dtypes.items() if table.ndim == 2 else [])]
            cells = [*map(index.get_level_values, range(index.nlevels))]
            for place, (header, kind) in enumerate(kinds):
                if kind.name == "object":
                    column = cells[place] if place < len(cells) else table.iloc[:, place - len(cells)]
                    kinds[place] = header, _class_of(column) or kind
            found |= {(keyword, text(header)): kind for header, kind in kinds}
        elif polars is not None and isinstance(table, polars.DataFrame):
            found |= {(keyword, header): kind for header, kind in table.schema.items()}
    return found


def _class_of(cells: Iterable[Any]) -> type | None:
    """That of the first filled cell, if Arrow has no type from which pandas would make it again."""
    first = next((cell for cell in cells if text(cell) not in ("", "NaN")), None)
    return next((kind for kind in _PARSERS if isinstance(first, kind)), None)


def with_polars_types(frame: Any, kinds: Sequence[Any]) -> Any:
    import polars

    for name, kind in zip(frame.columns, kinds, strict=True):
        if isinstance(kind, polars.Categorical | polars.Enum):
            with suppress(polars.exceptions.InvalidOperationError):
                frame = frame.cast({name: kind})
    return frame


def with_pandas_types(frame: Any, kinds: Sequence[Any]) -> Any:
    """A column stays as it is if any name would be lost, as a period that was filled in is among no categories."""
    import pandas

    for name, kind in zip(frame.columns, kinds, strict=True):
        if isinstance(kind, type):
            with suppress(ValueError):
                names = frame[name].dropna().unique()
                frame[name] = frame[name].map({own: _PARSERS[kind](text(own)) for own in names}).astype(object)
        elif hasattr(kind, "kind") and kind != frame[name].dtype:
            with suppress(TypeError, ValueError):
                frame[name] = _restored(frame[name], kind, pandas)
    return frame


def _restored(column: Any, kind: Any, pandas: Any) -> Any:
    if isinstance(kind, pandas.CategoricalDtype):
        values = _restored(column, kind.categories.dtype, pandas)
        return values.astype(kind) if values.dropna().isin(kind.categories).all() else values
    if isinstance(kind, pandas.PeriodDtype):
        return column.astype(object).astype(kind)
    if kind.name == "object":
        return column.dt.date if column.dtype.name == "datetime64[ms]" else column
    if kind.kind == "M" and column.dtype.kind == "O":
        column = pandas.to_datetime(column, format="ISO8601")
    if column.dtype.kind == "M" and getattr(kind, "tz", None) and column.dt.tz is None:
        return column.dt.tz_localize(kind.tz).astype(kind)
    is_alike = column.dtype.kind == kind.kind or {column.dtype.kind, kind.kind} <= set("iuf")
    return column.astype(kind) if is_alike else column


def without_arrow(
    rows: Sequence[Mapping[str, Any]], columns: Sequence[str], types: Sequence[tuple[str, dict[str, str]]]
) -> Any:
    """The pandas frame that pyarrow would make of the rows, whose columns have these Arrow types and spellings."""
    import pandas

    frame = pandas.DataFrame(rows, columns=columns)
    for name, (kind, spellings) in zip(columns, types, strict=True):
        if spellings:
            frame[name] = frame[name].map(spellings).fillna(frame[name])
        if kind.startswith("List"):
            frame[name] = [[list(map(float, pair)) for pair in pairs] for pairs in frame[name]]
        elif kind.startswith(("Date", "Timestamp")):
            frame[name] = frame[name].astype("datetime64[ms]")
        elif "Int" in kind:
            frame[name] = pandas.to_numeric(frame[name].replace(r"(?<=\d)-", "", regex=True))
        elif kind.startswith("Float"):
            frame[name] = frame[name].astype("float64")
    return frame
