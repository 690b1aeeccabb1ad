"""An Arrow stream of rows that the engine no longer holds, made by whichever library is installed."""

from collections.abc import Mapping, Sequence
from typing import Any

Columns = Sequence[tuple[str, str]]


class NoArrowLibrary(ImportError):
    """Neither pyarrow nor Polars is installed."""


def stream(columns: Columns, rows: Sequence[Mapping[str, Any]]) -> object:
    """`columns` has each one's name, and the engine's name for its Arrow type."""
    cells = {name: [_plain(row[name], kind) for row in rows] for name, kind in columns}
    for make in (_with_pyarrow, _with_polars):
        try:
            return make(columns, cells).__arrow_c_stream__()
        except ImportError:
            continue
    raise NoArrowLibrary(
        "rows that were pickled need pyarrow or Polars to become Arrow; install one, or use to_dicts()"
    )


def _plain(cell: Any, kind: str) -> object:
    if kind.startswith("List"):
        return [list(map(float, pair)) for pair in cell or ()]
    return float(cell) if kind == "Float64" and cell is not None else cell


def _with_pyarrow(columns: Columns, cells: Mapping[str, list[object]]) -> Any:
    import pyarrow

    types = {"Utf8": "string", "Float64": "float64", "Boolean": "bool", "Date32": "date32"}
    pairs = pyarrow.list_(pyarrow.list_(pyarrow.float64()))
    return pyarrow.table(cells, pyarrow.schema((name, types.get(kind, pairs)) for name, kind in columns))


def _with_polars(columns: Columns, cells: Mapping[str, list[object]]) -> Any:
    import polars

    types = {"Utf8": polars.String, "Float64": polars.Float64, "Boolean": polars.Boolean, "Date32": polars.Date}
    pairs = polars.List(polars.List(polars.Float64))
    return polars.DataFrame(cells, {name: types.get(kind, pairs) for name, kind in columns})
