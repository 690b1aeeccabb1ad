"""The four planners on Spark, from a DataFrame to a DataFrame. It needs `pip install "leastcost[spark]"`.

Groups are solved in batches, many to each. All batches share one horizon, step, layout and way of writing numbers and
dates, so the result does not depend on how the work is split.

Each function takes the keywords of its namesake in `leastcost`, other than `without`, `check`, `sweep`, `scenarios`
and `save_study`, and `batches`, the number of batches. The result has the plan's rows, each followed by its group's
`status`, `total_cost`, `lower_bound`, `reason` and `shared_cost`. A fee that groups share is in the costs of the first of
them, so that the groups' totals add up to that of one process. A group whose plan has no rows gets one in which the
plan's columns are null.
"""

from __future__ import annotations

import itertools
import operator
import os
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, SupportsIndex

try:
    import pyarrow
    from pyspark.sql import Column, DataFrame, functions, types
    from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema
except ImportError as missing:
    raise ImportError(f'leastcost.spark needs {missing.name}; run pip install "leastcost[spark]"') from missing

import leastcost
from leastcost import _native
from leastcost._batches import BATCH, HASH, ROW, Job, Survey, unique, with_batches
from leastcost._keywords import Allocate, Deadlines, Depots, Lots
from leastcost._spark_ties import possible_totals, tied_batches
from leastcost._tables import Content
from leastcost._values import text, texts

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["allocate", "deadlines", "depots", "lots"]

_KEYWORDS = {"deadlines": Deadlines, "depots": Depots, "lots": Lots, "allocate": Allocate}
_ALSO_NAMING_ROWS = {"depots": ["depot"], "lots": ["order_period", "arrival_period"]}
_ROWS_IN_A_BATCH = 500_000
_SAMPLE_ROWS = 100
# `monotonically_increasing_id` has the partition above this many bits, and the row within it below.
_ROW_BITS = 33
_TYPES = {
    "text": pyarrow.string(),
    "number": pyarrow.float64(),
    "flag": pyarrow.bool_(),
    "date": pyarrow.date32(),
    "pairs": pyarrow.list_(pyarrow.list_(pyarrow.float64())),
}
_PLAIN = (types.NumericType, types.StringType, types.BinaryType, types.BooleanType, types.DateType, types.NullType)


def deadlines(frame: DataFrame, *, batches: SupportsIndex | None = None, **keywords: Unpack[Deadlines]) -> DataFrame:
    """`leastcost.deadlines` for each worker."""
    return _plan("deadlines", frame, batches, keywords)


def depots(frame: DataFrame, *, batches: SupportsIndex | None = None, **keywords: Unpack[Depots]) -> DataFrame:
    """`leastcost.depots` for each route."""
    return _plan("depots", frame, batches, keywords)


def lots(frame: DataFrame, *, batches: SupportsIndex | None = None, **keywords: Unpack[Lots]) -> DataFrame:
    """`leastcost.lots` for each item."""
    return _plan("lots", frame, batches, keywords)


def allocate(frame: DataFrame, *, batches: SupportsIndex | None = None, **keywords: Unpack[Allocate]) -> DataFrame:
    """`leastcost.allocate` for each item."""
    return _plan("allocate", frame, batches, keywords)


def _plan(planner: str, frame: DataFrame, batches: SupportsIndex | None, given: Mapping[str, Any]) -> DataFrame:
    if not isinstance(frame, DataFrame):
        raise TypeError(f"the frame has the type {type(frame).__name__}; give a Spark DataFrame")
    asked = operator.index(batches) if isinstance(batches, SupportsIndex) else 0
    if batches is not None and asked < 1:
        raise leastcost.InputError(f"batches=: {batches!r} cannot be used; use a whole number, 1 or more")
    keywords = _shared(planner, given)
    headers, declared = frame.columns, _native.columns(planner)
    rows, counts = _numbered(frame)
    whole = Job(planner, keywords, {f"c{place}": header for place, header in enumerate(headers)})
    telling = _telling_dates(rows) if planner == "deadlines" and "date_format" not in keywords else {}
    total = sum(count["rows"] for count in counts)
    totals = [] if keywords.get("totals") == "keep" else possible_totals(rows, is_strict=total > _ROWS_IN_A_BATCH)
    totals += [total] if total > 1 and _ends_unnamed(rows, total) else []
    sample = _sample(rows.where(~rows[ROW].isin(totals)) if len(totals) < total else rows, list(telling))
    survey = whole.survey(sample)
    layout, places, copied = survey.layout, survey.places, survey.kept
    moments = {name for name, kind, *_ in declared if kind == "moment"}
    if any(name in moments and f"c{place}" in keys for name, place in places for keys in telling.values()):
        keywords["date_format"] = whole.date_order(sample)

    # As in one process, a column without any value is as good as none.
    optional = {name for name, _, _, is_required, _ in declared if not is_required}
    blank = {key for key in whole.headers if not any(count[key] for count in counts)}
    used = [(name, f"c{place}") for name, place in places if name not in optional or f"c{place}" not in blank]
    group, row_name = (next(name for name, each, *_ in declared if each == kind) for kind in ("group", "name"))
    keys, names = ([key for name, key in used if name == wanted] for wanted in (group, row_name))

    kept = {key for _, key in used}
    titles = {key: header for key, header in whole.headers.items() if key in kept}
    if layout == "wide" and keys and {group, f"table:{group}"}.isdisjoint(keywords.get("columns") or {}):
        titles[keys[0]] = group
    job = Job(planner, {**keywords, "layout": layout} if layout else keywords, titles, is_surveyed=bool(keys))
    job.ignored = [header.removeprefix("table:") for header in texts(keywords.get("ignore", []))]
    rows = rows.select(*titles, ROW)
    # Only all rows together show whether one is a total.
    is_split = bool(keys) and not totals
    number = asked or max(len(counts), -(-total // _ROWS_IN_A_BATCH))
    filled = rows.where(~_are_blank(rows, [key for name, key in used if name != "kept"]))
    if is_split and planner == "lots" and names:
        job.periods = list(dict.fromkeys(job.names(_firsts(filled, names))))
    if is_split and (currencies := [key for name, key in used if name == "currency"]):
        # Two currencies are asked about, though no batch may have both.
        job.names(_firsts(filled, currencies))
    # A list of deliveries sums over each supplier's items.
    may_be_tied = survey.may_be_tied or keywords.get("list") == "deliveries"
    spread = _spread(filled, keys, number, job if may_be_tied else None) if is_split else None
    if spread is None:
        job.is_whole, number, spread = True, 1, rows.withColumn(BATCH, functions.lit(0))
    if keywords.get("list", "plan") == "plan":
        is_grouped = bool(keys) or "groups" in keywords or layout == "columns" or (layout == "wide" and total > 1)
        job.plan_schema = _plan_schema(survey, group if is_grouped else None)
        solve, schema = job.solve, from_arrow_schema(job.schema())
    else:
        # Which lists there are, and their columns, shows only in results.
        first = spread.where(spread[BATCH] == spread.head(1)[0][BATCH])
        solve, schema = job.listed, from_arrow_schema(job.listed(first.toArrow()).schema)
    is_large = frame.sparkSession.conf.get("spark.sql.execution.arrow.useLargeVarTypes") == "true"
    wanted = to_arrow_schema(schema, prefers_large_types=is_large)
    batched = spread.repartition(number, BATCH).groupBy(BATCH)
    solved = batched.applyInArrow(lambda batch: solve(batch).cast(wanted), schema)
    # Other tables may add names of another type, and days that are put into weeks are no longer what they were.
    namings = {} if planner == "allocate" and "groups" in keywords else {group: keys}
    if keywords.keys().isdisjoint({"bucket", "candidates"}):
        namings |= dict.fromkeys([row_name, *_ALSO_NAMING_ROWS.get(planner, ())], names)
    if job.plan_schema is not None and copied:
        # The frame's own kept columns come before those of other tables.
        own_kept = ([key] for name, key in used if name == "kept")
        namings |= zip(job.plan_schema.names[-len(copied) :], own_kept, strict=False)
    kinds = {name: rows.schema[own[0]].dataType for name, own in namings.items() if len(own) == 1}
    is_named_otherwise = any(name in ("seller", "from_node") for name, _ in used)
    if layout in (None, "long") and not is_named_otherwise:
        # Rows without names go by their numbers.
        kinds |= {name: types.LongType() for name, own in namings.items() if not own and name != group}
    return _typed(solved, kinds)


def _are_blank(rows: DataFrame, keys: list[str]) -> Column:
    return functions.trim(functions.concat_ws("", *(rows[key].cast("string") for key in keys))) == ""


def _ends_unnamed(rows: DataFrame, total: int) -> bool:
    """Whether the last row has values but no text, as a total may. Without text, the first column names rows."""
    keys = [field.name for field in rows.schema.fields if isinstance(field.dataType, types.StringType)]
    is_unnamed = _are_blank(rows, keys or rows.columns[:1]) & ~_are_blank(rows, rows.columns[:-1])
    return not rows.where((rows[ROW] == total) & is_unnamed).isEmpty()


def _spread(rows: DataFrame, keys: list[str], number: int, tied: Job | None) -> DataFrame | None:
    """The rows with their batches, unless they cannot be split. With a job, groups that it finds tied share a batch."""
    schema = types.StructType(rows.schema.fields[:]).add(HASH, "long").add(BATCH, "long")
    spread = rows.mapInArrow(lambda parts: with_batches(parts, keys, number), schema)
    return tied_batches(spread, tied, number) if tied else spread


def _typed(solved: DataFrame, kinds: Mapping[str, types.DataType]) -> DataFrame:
    """Gives names back their type, if they came as whole numbers or dates. A day may have come as 20270104."""
    for name, kind in ((name, kind) for name, kind in kinds.items() if name in solved.columns):
        if isinstance(kind, types.IntegralType):
            solved = solved.withColumn(name, functions.regexp_replace(name, r"(?<=\d)-", "").cast(kind))
        elif isinstance(kind, types.DateType):
            solved = solved.withColumn(name, solved[name].cast(kind))
    return solved


def _sample(rows: DataFrame, wanted: list[int]) -> pyarrow.Table:
    """The first rows and those wanted. A column that is empty there is never asked about, so its first value joins."""
    is_sampled = (rows[ROW] <= _SAMPLE_ROWS) | rows[ROW].isin(wanted)
    sample = rows.where(is_sampled).toArrow()
    empty = [key for key in rows.columns if not any(text(cell).strip() for cell in sample[key].to_pylist())]
    if not empty:
        return sample
    firsts = [functions.min(functions.when(functions.trim(rows[key].cast("string")) != "", rows[ROW])) for key in empty]
    later = [row for row in rows.agg(*firsts).collect()[0] if row is not None]
    return rows.where(is_sampled | rows[ROW].isin(later)).toArrow() if later else sample


def _firsts(rows: DataFrame, keys: list[str]) -> pyarrow.Table:
    """The first row with each value in these columns."""
    firsts = rows.groupBy(*keys).agg(functions.min_by(functions.struct("*"), ROW).alias("first"))
    return firsts.select("first.*").toArrow()


def _shared(planner: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords for every batch, with nothing left to be told from its cells or read from the driver's disk."""
    known = _KEYWORDS[planner].__annotations__.keys()
    if unknown := given.keys() - known:
        raise TypeError(f"leastcost.spark.{planner}() has no keyword {min(unknown)!r}")
    # Spark runs a task on each core already.
    usual = {"threads": 1, "decimal": "point"}
    keywords = usual | {keyword: value for keyword, value in given.items() if value is not None}
    for keyword in keywords.keys() & dict(_native.tables(planner)).keys():
        table = keywords[keyword]
        if isinstance(table, DataFrame):
            keywords[keyword] = _readable(table).toArrow().rename_columns(table.columns)
        elif isinstance(table, str | os.PathLike):
            path, sheet = _native.Table.locate(os.path.expanduser(table))
            keywords[keyword] = Content(path.read_bytes(), sheet, str(path))
        elif isinstance(table, bytes) or hasattr(table, "read"):
            content = table if isinstance(table, bytes) else table.read()
            keywords[keyword] = Content(content.encode() if isinstance(content, str) else content)
    return keywords


def _readable(frame: DataFrame) -> DataFrame:
    """In columns named by place. A timestamp is its day in the session's time zone, and what Arrow lacks is text."""
    kinds = {f"c{place}": field.dataType for place, field in enumerate(frame.schema.fields)}
    casts = {key: "string" for key, kind in kinds.items() if not _is_plain(kind)}
    casts |= {key: "date" for key, kind in kinds.items() if kind.typeName().startswith("timestamp")}
    cells = (functions.col(key).cast(casts[key]).alias(key) if key in casts else key for key in kinds)
    return frame.toDF(*kinds).select(*cells)


def _is_plain(kind: types.DataType) -> bool:
    if isinstance(kind, types.ArrayType):
        return _is_plain(kind.elementType)
    if isinstance(kind, types.StructType):
        return all(_is_plain(field.dataType) for field in kind)
    return isinstance(kind, _PLAIN)


def _numbered(frame: DataFrame) -> tuple[DataFrame, list[Any]]:
    """The rows with their numbers, in columns named by place; and how many rows and values each partition has."""
    rows = _readable(frame)
    keys = rows.columns
    # The checkpoint keeps each row's number the same in every later pass.
    rows = rows.withColumn(ROW, functions.monotonically_increasing_id()).localCheckpoint()
    partition = functions.shiftright(ROW, _ROW_BITS).cast("int")
    filled = [functions.count(key).alias(key) for key in keys]
    counts = rows.groupBy(partition.alias("part")).agg(functions.count(ROW).alias("rows"), *filled).collect()
    sizes = {count["part"]: count["rows"] for count in counts}
    starts = itertools.accumulate((sizes.get(part, 0) for part in range(max(sizes, default=0))), initial=1)
    within = functions.col(ROW).bitwiseAND((1 << _ROW_BITS) - 1)
    return rows.withColumn(ROW, functions.lit(list(starts))[partition] + within), counts


def _telling_dates(rows: DataFrame) -> dict[int, set[str]]:
    """For each way of writing a day and a month, the first row that has it in each column of text."""
    keys = [field.name for field in rows.schema.fields if isinstance(field.dataType, types.StringType)]
    small, large = "(0?[1-9]|1[0-2])", "(1[3-9]|[23][0-9])"
    shapes = [(large, "[-/. ]+", small), (small, "[-/. ]+", large), (small, "[.]", small), (small, "[-/ ]+", small)]
    # A date such as 01/01/2027 is the same either way, and tells nothing.
    patterns = [rf"^\s*(?!0?(\d+)\D+0?\1\D){''.join(shape)}[-/. ]+\d" for shape in shapes]
    sought = list(itertools.product(keys, patterns))
    firsts = [functions.min(functions.when(rows[key].rlike(pattern), rows[ROW])) for key, pattern in sought]
    found: dict[int, set[str]] = {}
    for (key, _), row in zip(sought, rows.agg(*firsts).first() if sought else (), strict=True):
        if row is not None:
            found.setdefault(row, set()).add(key)
    return found


def _plan_schema(survey: Survey, group: str | None) -> pyarrow.Schema:
    """Spark must know the plan's columns beforehand."""
    fields = {group: pyarrow.string()} if group else {}
    fields |= {name: _TYPES[kind] for name, kind in survey.headings}
    for header in survey.kept:
        fields[unique(header, fields)] = pyarrow.string()
    return pyarrow.schema(fields)
