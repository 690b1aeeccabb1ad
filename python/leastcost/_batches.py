"""What Spark's workers do: assign groups to batches, and solve a batch. It needs pyarrow, but no Spark."""

import unicodedata
import warnings
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeVar

import pyarrow
import pyarrow.compute

from leastcost import _native
from leastcost._errors import InputError, InputWarning
from leastcost._request import call
from leastcost._result import Result
from leastcost._values import text

T = TypeVar("T")

ROW, HASH, BATCH = "row", "hash", "batch"

_MONEY = pyarrow.decimal128(38, 9)
_VERDICT = {
    "status": pyarrow.string(),
    "total_cost": _MONEY,
    "lower_bound": _MONEY,
    "reason": pyarrow.string(),
    "shared_cost": _MONEY,
}


def with_batches(parts: Iterable[pyarrow.RecordBatch], keys: Sequence[str], number: int) -> Iterator[Any]:
    """Adds the hash of each row's group, from the columns that name it, and its batch."""
    for part in parts:
        sums = pyarrow.repeat(0, part.num_rows)
        for key in keys:
            names = part[key].dictionary_encode(null_encoding="encode")
            hashes = pyarrow.array([name_hash(name) for name in names.dictionary.to_pylist()], pyarrow.int64())
            sums = pyarrow.compute.add(sums, hashes.take(names.indices))
        whole = pyarrow.compute.multiply(pyarrow.compute.divide(sums, number), number)
        yield part.append_column(HASH, sums).append_column(BATCH, pyarrow.compute.subtract(sums, whole))


def with_text_names(results: _native.Results, name: str) -> pyarrow.Table:
    """One of the lists. The type of its names does not depend on the batch."""
    return pyarrow.table(SimpleNamespace(__arrow_c_stream__=lambda _=None: results.stream(name, False)))


def unique(header: str, taken: Collection[str]) -> str:
    """The name of a kept column, as the engine gives it."""
    return unique(f"{header} (kept)", taken) if header in taken else header


def name_hash(name: object) -> int:
    """Names that the engine takes for one must have one hash, however they are cased, padded, accented or joined."""
    parts = unicodedata.normalize("NFKD", text(name)).casefold().split("/")
    return sum(zlib.crc32("".join(filter(str.isalnum, part)).encode()) for part in parts)


class Survey(NamedTuple):
    """How some rows are read."""

    layout: str | None
    # Each used column with its place.
    places: list[tuple[str, int]]
    names: list[str]
    may_be_tied: bool
    kept: list[str]
    # The columns that a batch's plan may have, each with its type.
    headings: list[tuple[str, str]]


@dataclass
class Job:
    """What all batches share. `headers` has the header of each column, by its name in Spark."""

    planner: str
    keywords: Mapping[str, Any]
    headers: Mapping[str, str]
    is_surveyed: bool = False
    # Whether the one batch is the whole frame, which is then read as one process would.
    is_whole: bool = False
    is_quiet: bool = False
    periods: Sequence[str] = ()
    plan_schema: pyarrow.Schema = None
    # The headers to ignore, where the batches are sent without those columns.
    ignored: Sequence[str] = ()

    def schema(self) -> pyarrow.Schema:
        taken = {*self.plan_schema.names, *_VERDICT}
        own = (each.with_name(unique(each.name, taken)) if each.name in _VERDICT else each for each in self.plan_schema)
        return pyarrow.schema([*own, *_VERDICT.items()])

    def survey(self, rows: pyarrow.Table) -> Survey:
        return Survey(*self._call(_native.Request.survey, rows))

    def shares(self, rows: pyarrow.Table) -> list[tuple[int, list[str] | None]]:
        """A row of each group, with what it shares with others. None if that may be anything."""
        try:
            return self._quiet()._call(_native.Request.shares, rows)
        except InputError:
            # What a batch refuses may be right beside the other rows. If not, the whole frame gives the error.
            return [(rows[ROW][0].as_py(), None)]

    def names(self, rows: pyarrow.Table) -> list[str]:
        """The names of rows whose warnings are given elsewhere."""
        return self._quiet().survey(rows).names

    def date_order(self, rows: pyarrow.Table) -> str:
        """The order of day and month in rows that have passed a survey, and so settle it."""
        try:
            replace(self, keywords={**self.keywords, "date_format": "dmy"}).names(rows)
        except InputError:
            return "mdy"
        return "dmy"

    def solve(self, rows: pyarrow.Table) -> pyarrow.Table:
        """The rows of the plans, each with the verdict on its group."""
        results = self._call(_native.Request.solve, rows)
        plan, groups = with_text_names(results, "plan"), Result(results, {}).groups
        names = pyarrow.array([group.name for group in groups], pyarrow.string())
        is_grouped = groups[0].name is not None
        owners = pyarrow.compute.index_in(plan[0] if is_grouped else pyarrow.nulls(len(plan), "string"), names)
        planned = set(owners.unique().to_pylist())
        bare = pyarrow.array([place for place in range(len(groups)) if place not in planned], pyarrow.int32())
        if len(bare):
            filler = pyarrow.table({plan.column_names[0]: names.take(bare)})
            plan = pyarrow.concat_tables([plan, filler], promote_options="default")
            owners = pyarrow.chunked_array([*(owners.chunks if is_grouped else [owners]), bare])
        columns = [
            plan[field.name] if field.name in plan.column_names else pyarrow.nulls(len(plan), field.type)
            for field in self.plan_schema
        ]
        verdicts = [{key: getattr(group, key, Decimal(0)) for key in _VERDICT} for group in groups]
        for place, share in results.shares():
            verdicts[place] |= share
        for key, kind in _VERDICT.items():
            columns.append(pyarrow.array([verdict[key] for verdict in verdicts], kind).take(owners))
        return pyarrow.table(columns, schema=self.schema())

    def listed(self, rows: pyarrow.Table) -> pyarrow.Table:
        """The rows of the list that the keywords name."""
        return with_text_names(self._call(_native.Request.solve, rows), self.keywords["list"])

    def _quiet(self) -> "Job":
        return replace(self, keywords={**self.keywords, "strict": False}, is_quiet=True)

    def _call(self, method: Callable[[_native.Request, list[str]], T], rows: pyarrow.Table) -> T:
        rows = rows.sort_by(ROW)
        table = rows.select(list(self.headers)).rename_columns(list(self.headers.values()))
        for header in (header for header in self.ignored if header not in self.headers.values()):
            table = table.append_column(header, pyarrow.nulls(len(table)))
        keywords = {**self.keywords, "table": table}
        batch = None if self.is_whole else (rows[ROW].to_pylist(), self.periods, self.is_surveyed)
        if not self.is_quiet:
            return call(method, self.planner, keywords, batch, 6)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            return call(method, self.planner, keywords, batch)
