"""What Spark's workers do: assign groups to batches, and solve a batch. It needs pyarrow, but no Spark."""

import unicodedata
import warnings
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any, TypeVar

import pyarrow
import pyarrow.compute

from leastcost import _native
from leastcost._errors import InputError, InputWarning
from leastcost._request import call
from leastcost._result import Result
from leastcost._values import text

T = TypeVar("T")

ROW, BATCH = "row", "batch"

_MONEY = pyarrow.decimal128(38, 9)
_VERDICT = {"status": pyarrow.string(), "total_cost": _MONEY, "lower_bound": _MONEY, "reason": pyarrow.string()}


def with_batches(parts: Iterable[pyarrow.RecordBatch], keys: Sequence[str], number: int) -> Iterator[Any]:
    """Adds the batch of each row, from the columns that name its group."""
    for part in parts:
        sums = pyarrow.repeat(0, part.num_rows)
        for key in keys:
            names = part[key].dictionary_encode(null_encoding="encode")
            hashes = pyarrow.array([_hash(name) for name in names.dictionary.to_pylist()], pyarrow.int64())
            sums = pyarrow.compute.add(sums, hashes.take(names.indices))
        whole = pyarrow.compute.multiply(pyarrow.compute.divide(sums, number), number)
        yield part.append_column(BATCH, pyarrow.compute.subtract(sums, whole))


def with_text_names(results: _native.Results, name: str) -> pyarrow.Table:
    """One of the lists. The type of its names does not depend on the batch."""
    return pyarrow.table(SimpleNamespace(__arrow_c_stream__=lambda _=None: results.stream(name, False)))


def unique(header: str, taken: Collection[str]) -> str:
    """The name of a kept column, as the engine gives it."""
    return unique(f"{header} (kept)", taken) if header in taken else header


def _hash(name: object) -> int:
    """Names that the engine takes for one must have one hash, however they are cased, padded, accented or joined."""
    parts = unicodedata.normalize("NFKD", text(name)).casefold().split("/")
    return sum(zlib.crc32("".join(filter(str.isalnum, part)).encode()) for part in parts)


@dataclass
class Job:
    """What all batches share. `headers` has the header of each column, by its name in Spark."""

    planner: str
    keywords: Mapping[str, Any]
    headers: Mapping[str, str]
    is_surveyed: bool = False
    periods: Sequence[str] = ()
    plan_schema: pyarrow.Schema = None
    # The headers to ignore, where the batches are sent without those columns.
    ignored: Sequence[str] = ()

    def schema(self) -> pyarrow.Schema:
        taken = {*self.plan_schema.names, *_VERDICT}
        own = (each.with_name(unique(each.name, taken)) if each.name in _VERDICT else each for each in self.plan_schema)
        return pyarrow.schema([*own, *_VERDICT.items()])

    def survey(self, rows: pyarrow.Table) -> tuple[str | None, list[tuple[str, int]], list[str], bool, list[str]]:
        """The layout, each used column's place, these rows' names, whether groups may be tied, and the kept headers."""
        return self._call(_native.Request.survey, rows)

    def names(self, rows: pyarrow.Table) -> list[str]:
        """The names of rows whose warnings are given elsewhere."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            return replace(self, keywords={**self.keywords, "strict": False}).survey(rows)[2]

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
        for key, kind in _VERDICT.items():
            columns.append(pyarrow.array([getattr(group, key) for group in groups], kind).take(owners))
        return pyarrow.table(columns, schema=self.schema())

    def listed(self, rows: pyarrow.Table) -> pyarrow.Table:
        """The rows of the list that the keywords name."""
        return with_text_names(self._call(_native.Request.solve, rows), self.keywords["list"])

    def _call(self, method: Callable[[_native.Request, list[str]], T], rows: pyarrow.Table) -> T:
        rows = rows.sort_by(ROW)
        table = rows.select(list(self.headers)).rename_columns(list(self.headers.values()))
        for header in (header for header in self.ignored if header not in self.headers.values()):
            table = table.append_column(header, pyarrow.nulls(len(table)))
        keywords = {**self.keywords, "table": table}
        return call(method, self.planner, keywords, (rows[ROW].to_pylist(), self.periods, self.is_surveyed), 6)
