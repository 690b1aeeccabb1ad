"""Every kind of table that a planner takes, as the engine's. No data frame library is imported here."""

import os
import sys
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import IO, Any, Protocol, TypeAlias

from leastcost import _native, _pandas
from leastcost._errors import refused
from leastcost._values import cell, simple, text


class ArrowStream(Protocol):
    """A pandas or Polars frame, an Arrow table, or anything else with Arrow's stream protocol."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class Series(Protocol):
    """A pandas or Polars series."""

    def to_frame(self) -> object: ...


@dataclass(frozen=True)
class Content:
    """The bytes of a file, for a process that cannot reach it."""

    data: bytes
    sheet: str | None = None
    path: str | None = None


Table: TypeAlias = (
    str | os.PathLike[str] | IO[Any] | ArrowStream | Series | Mapping[Any, object] | Iterable[Mapping[Any, Any]]
)


def native(table: Any, name: str) -> _native.Table:
    """`name` is what messages call the table, which is no path."""
    if isinstance(table, dict):
        return _of_columns(table.items(), name)
    if isinstance(table, Content):
        return _native.Table.of_bytes(table.path or name, table.data, None, table.sheet)
    if (pandas := sys.modules.get("pandas")) is not None and isinstance(table, pandas.DataFrame | pandas.Series):
        return _of_pandas(table, name)
    if (polars := sys.modules.get("polars")) is not None and isinstance(table, polars.DataFrame | polars.Series):
        return _of_polars(table, name, polars)
    if type(table).__module__.startswith("pyspark."):
        raise TypeError(f"{name} is a Spark frame; use the functions of leastcost.spark")
    if hasattr(table, "__arrow_c_stream__"):
        return _native.Table.of_stream(name, table.__arrow_c_stream__())
    if hasattr(table, "read"):
        content, path = table.read(), _file_of(table)
        content = content.encode() if isinstance(content, str) else content
        return _native.Table.of_bytes(path or name, content, path, None)
    if isinstance(table, Mapping):
        return _of_columns(table.items(), name)
    if isinstance(table, Iterable) and not isinstance(table, bytes):
        return _of_records(list(table), name)
    fix = "collect() it first" if hasattr(table, "collect") else "give a path, a frame, a dict or a list of dicts"
    raise TypeError(f"{name} has the type {type(table).__name__}; {fix}")


def _file_of(stream: Any) -> str | None:
    """The whole path of the file behind it, if there is one."""
    path = getattr(stream, "name", None)
    return os.path.abspath(path) if isinstance(path, str) and os.path.isfile(path) else None


def _of_pandas(table: Any, name: str) -> _native.Table:
    """NaN is an empty cell."""
    columns = _pandas.columns_of(table, name)
    try:
        import pyarrow
    except ImportError:
        return _of_columns(columns, name)
    try:
        arrays = [_array(_without_periods(column), pyarrow) for _, column in columns]
    except (pyarrow.ArrowException, TypeError, OverflowError):
        # Arrow has no type for a column such as [5, "none"].
        return _of_columns(columns, name)
    return native(pyarrow.table(arrays, names=[header for header, _ in columns]), name)


def _array(column: Any, pyarrow: Any) -> Any:
    """Raises TypeError where Arrow would coerce objects: a number into a date, or a moment into another time zone."""
    is_coded = column.dtype.name == "category"
    values = column.dtype.categories if is_coded else column
    if values.dtype != object:
        return pyarrow.array(column, from_pandas=True)
    kind = sys.modules["pandas"].api.types.infer_dtype(values)
    known = None if is_coded else {"string": pyarrow.string(), "date": pyarrow.date32()}.get(kind)
    array = pyarrow.array(column, known, from_pandas=True)
    made = array.type.value_type if is_coded else array.type
    if pyarrow.types.is_timestamp(made):
        is_coerced = kind != "datetime" or len({moment.tzinfo for moment in values.dropna()}) > 1
    else:
        may_be_coerced = pyarrow.types.is_temporal(made) or pyarrow.types.is_floating(made)
        is_coerced = may_be_coerced and kind.startswith("mixed") and kind != "mixed-integer-float"
    if is_coerced:
        raise TypeError(kind)
    return array


def _without_periods(column: Any) -> Any:
    """Arrow would hold some of pandas' periods as bare numbers."""
    kind = column.dtype.categories.dtype if column.dtype.name == "category" else column.dtype
    return column.astype("category").map(simple, na_action="ignore") if kind.name.startswith("period") else column


def _of_polars(table: Any, name: str, polars: Any) -> _native.Table:
    frame = table.to_frame(table.name or "demand") if isinstance(table, polars.Series) else table
    # Objects would be exported as their addresses.
    objects = [header for header, kind in frame.schema.items() if kind == polars.Object]
    frame = frame.with_columns(polars.Series(each, map(text, frame[each]), polars.String) for each in objects)
    casts = {header: new for header, kind in frame.schema.items() if (new := _exportable(kind, polars)) is not kind}
    return _native.Table.of_stream(name, frame.cast(casts).__arrow_c_stream__())


def _exportable(kind: Any, polars: Any) -> Any:
    """Polars exports values that have no type with a buffer too many, and 128-bit integers in a format of its own."""
    if isinstance(kind, polars.Struct):
        return polars.Struct({field.name: _exportable(field.dtype, polars) for field in kind.fields})
    if isinstance(kind, polars.List):
        return polars.List(_exportable(kind.inner, polars))
    if isinstance(kind, polars.Array):
        return polars.Array(_exportable(kind.inner, polars), kind.size)
    return polars.String if kind == polars.Null or str(kind).endswith("Int128") else kind


def _of_columns(given: Iterable[tuple[object, Any]], name: str) -> _native.Table:
    columns: list[tuple[str, Collection[object]]] = []
    for key, cells in given:
        header = key if type(key) is str else text(key)
        if type(cells) is not list:
            cells = _cells(cells, name, header)
        if columns and len(cells) != len(columns[0][1]):
            first, others = columns[0]
            message = f'its length is {len(cells)}, but that of "{first}" is {len(others)}; give each row a value'
            raise refused(name, message, header)
        columns.append((header, cells))
    if not columns:
        raise refused(name, "it is empty; add at least one row")
    return _native.Table.of_columns(name, columns, cell)


def _cells(column: Any, name: str, header: str) -> list[object]:
    if isinstance(column, str | bytes | Mapping | set) or not hasattr(column, "__iter__"):
        raise refused(name, "this is not a list; give a value for each row, or one for all as a keyword", header)
    if hasattr(column, "to_pylist"):
        return list(column.to_pylist())
    is_pandas = hasattr(column, "isna")
    values = column.to_numpy() if is_pandas and str(column.dtype).lower() == "float32" else column
    if is_pandas:
        return [None if is_empty else value for value, is_empty in zip(values, column.isna(), strict=True)]
    return list(values)


def _of_records(records: list[Any], name: str) -> _native.Table:
    keys: dict[object, object] = {}
    for record in records:
        if not isinstance(record, Mapping):
            example = 'give a dict for each row, or a dict of columns such as {"demand": [10, 20]}'
            raise TypeError(f"a row of {name} has the type {type(record).__name__}; {example}")
        keys.update(record)
    return _of_columns(((key, [record.get(key) for record in records]) for key in keys), name)
