"""What stands in for the engine's results in a pickle: their values, texts and files, all made beforehand.

The engine's own hold the solvers' state, which cannot leave the process. Solving again might give another answer.
"""

import copyreg
import json
import sys
import zlib
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from leastcost import _arrow, _native
from leastcost._errors import InputError, input_error, refused

# The model is left out: it can be far larger than the plan.
_ENDINGS = (".csv", ".json", ".geojson", ".xlsx", ".html", ".parquet")
# Formats that not every result fits.
_MAY_BE_REFUSED = (".geojson", ".xlsx")
_USUAL_ROWS = (0, 1, 2, 3, 5, 10, 20, 50, 100, 1000)
_FASTEST = 1


@dataclass(frozen=True, repr=False)
class Snapshot:
    """It has the methods of `_native.Results` that a `Result` calls. Its rows are read from its JSON file."""

    _overview: dict[str, Any]
    _groups: list[dict[str, Any]]
    _violations: list[dict[str, Any]]
    _assumptions: list[str]
    _warnings: list[str]
    _columns: dict[str, list[tuple[str, str]]]
    _row_counts: dict[str, int]
    # By its number of rows, each summary compressed.
    _summaries: dict[int, bytes]
    _html: str
    # By its ending, each file compressed, or why there is none.
    _files: dict[str, bytes | str]

    def __reduce__(self) -> tuple[Any, ...]:
        return Snapshot, tuple(getattr(self, field.name) for field in fields(self))

    def overview(self) -> dict[str, Any]:
        return self._overview

    def groups(self) -> list[dict[str, Any]]:
        return deepcopy(self._groups)

    def violations(self) -> list[dict[str, Any]]:
        return self._violations

    def assumptions(self) -> list[str]:
        return list(self._assumptions)

    def warnings(self) -> list[str]:
        return list(self._warnings)

    def listings(self) -> list[str]:
        return list(self._columns)

    def row_count(self, name: str) -> int:
        return self._row_counts[name]

    def columns(self, name: str) -> list[tuple[str, str]]:
        return self._columns[name]

    def rows(self, name: str, start: int, end: int) -> list[dict[str, Any]]:
        text = b"[%b]" % b",".join(self._lines[name][start:end])
        rows: list[dict[str, Any]] = json.loads(text, parse_float=Decimal, parse_int=Decimal)
        for column in (column for column, kind in self._columns[name] if kind == "Date32"):
            for row in rows:
                row[column] = row[column] and date.fromisoformat(row[column])
        return rows

    def stream(self, name: str) -> object:
        return _arrow.stream(self._columns[name], self.rows(name, 0, self.row_count(name)))

    def summary(self, rows: int) -> str:
        """Where the nearest sizes on both sides have one text, so has every size between."""
        below = max(size for size in self._summaries if size <= rows)
        above = min((size for size in self._summaries if size >= rows), default=below)
        if self._summaries[below] != self._summaries[above]:
            fix = f"use {below}" if above == sys.maxsize else f"use {below} or {above}"
            raise InputError(f"rows=: a result that was pickled has no summary of {rows} rows; {fix}")
        return zlib.decompress(self._summaries[below]).decode()

    def html(self) -> str:
        return self._html

    def save(self, paths: Sequence[str], inputs: Sequence[str]) -> None:
        _native.save_bytes(paths, [self._file(path) for path in paths], inputs)

    def _file(self, path: str) -> bytes:
        if path.lower().endswith(".lp"):
            raise refused(path, "a result that was pickled has no model; save it before pickling, or solve again")
        kept = next((kept for ending, kept in self._files.items() if path.lower().endswith(ending)), None)
        if kept is None:
            raise refused(path, f"the name tells no format; end it with one of {', '.join(self._files)}")
        if isinstance(kept, str):
            raise refused(path, kept)
        return zlib.decompress(kept)

    @cached_property
    def _lines(self) -> dict[str, list[bytes]]:
        """Each row as JSON. The file ends with the lists, which have a line for their name and one for each row."""
        lines, found = self._file(".json").splitlines(), {}
        for name, count in reversed(self._row_counts.items()):
            found[name] = [lines.pop().rstrip(b",") for _ in range(count)][::-1]
            if count:
                found[name][-1] = found[name][-1].rpartition(b"]")[0]
            lines.pop()
        return found


def _reduce(results: _native.Results) -> tuple[Any, ...]:
    names = results.listings()
    return Snapshot(
        results.overview(),
        results.groups(),
        results.violations(),
        results.assumptions(),
        results.warnings(),
        {name: results.columns(name) for name in names},
        {name: results.row_count(name) for name in names},
        _summaries(results),
        results.html(),
        _saved(results),
    ).__reduce__()


def _summaries(results: _native.Results) -> dict[int, bytes]:
    """Groups and sentences get a share of the rows, so a summary may need several times the plan's to be whole."""
    count, whole = results.row_count("plan"), results.summary(sys.maxsize)
    packed = zlib.compress(whole.encode(), _FASTEST)
    summaries = {sys.maxsize: packed}
    for size in sorted({*_USUAL_ROWS, count, 4 * count}):
        if (text := results.summary(size)) == whole:
            return summaries | {size: packed}
        summaries[size] = zlib.compress(text.encode(), _FASTEST)
    return summaries


def _saved(results: _native.Results) -> dict[str, bytes | str]:
    files: dict[str, bytes | str] = {}
    with TemporaryDirectory(prefix="leastcost-") as folder:
        for ending in _ENDINGS:
            try:
                results.save([path := Path(folder, f"plan{ending}")])
            except _native.Faults as faults:
                if ending not in _MAY_BE_REFUSED:
                    raise input_error(faults) from None
                files[ending] = input_error(faults).faults[0].message
            else:
                files[ending] = zlib.compress(path.read_bytes(), _FASTEST)
    return files


copyreg.pickle(_native.Results, _reduce)
