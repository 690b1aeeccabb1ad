"""Which groups of a Spark frame must be solved together, and which frames cannot be split at all."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import pyarrow
import pyarrow.compute
from pyspark.sql import DataFrame, functions, types

from leastcost import _native
from leastcost._batches import BATCH, HASH, ROW, Job, name_hash

# What stands for all that a group shares, where the frame cannot be split.
_EVERYTHING = -1
_MOST_TOTALS = 1000


def possible_totals(rows: DataFrame, *, is_strict: bool) -> list[int]:
    """Some of the rows with a cell such as "Total", or unless it `is_strict`, such as "North total" or "Average"."""
    keys = [field.name for field in rows.schema.fields if isinstance(field.dataType, types.StringType)]

    def find(parts: Iterable[pyarrow.RecordBatch]) -> Iterator[Any]:
        for part, key in ((part, key) for part in parts for key in keys):
            labels = _native.totals(part[key].unique().drop_null().to_pylist(), is_strict)
            yield part.filter(pyarrow.compute.is_in(part[key], pyarrow.array(labels, part[key].type))).select([ROW])

    found = rows.select(*keys, ROW).mapInArrow(find, f"{ROW} long").limit(_MOST_TOTALS).collect() if keys else []
    return [row[ROW] for row in found]


def tied_batches(spread: DataFrame, job: Job, number: int) -> DataFrame | None:
    """Moves the groups that share a supplier or a seller, if only through others, to one batch. None if all must be."""
    schema = f"{HASH} long, first long, others array<long>"
    shares = spread.repartition(number, BATCH).groupBy(BATCH).applyInArrow(lambda rows: _shares(job, rows), schema)
    shares = shares.localCheckpoint()
    pairs = shares.select("first", functions.explode("others").alias("other")).distinct().collect()
    roots = _roots((pair["first"], pair["other"]) for pair in pairs)
    if _EVERYTHING in roots:
        return None
    # Parts are dealt out in turn, so that few of them are spread evenly too.
    turns = {root: turn % number for turn, root in enumerate(sorted(set(roots.values())))}
    places = pyarrow.table({"first": list(roots), "place": [turns[root] for root in roots.values()]}, _PLACES)
    placed = shares.join(spread.sparkSession.createDataFrame(places), "first").select(HASH, "place")
    moved = spread.join(placed, HASH, "left").withColumn(BATCH, functions.coalesce("place", BATCH))
    return moved.drop("place")


_PLACES = pyarrow.schema({"first": pyarrow.int64(), "place": pyarrow.int64()})
_SHARES = pyarrow.schema({HASH: pyarrow.int64(), "first": pyarrow.int64(), "others": pyarrow.list_(pyarrow.int64())})


def _shares(job: Job, rows: pyarrow.Table) -> pyarrow.Table:
    """For each hash of a group's name, the hashes of all that it shares, and the first of those."""
    hashes = dict(zip(rows[ROW].to_pylist(), rows[HASH].to_pylist(), strict=True))
    shared: dict[int, set[int]] = {}
    for row, names in job.shares(rows):
        shared.setdefault(hashes[row], set()).update([_EVERYTHING] if names is None else map(name_hash, names))
    sharing = {own: sorted(others) for own, others in shared.items() if others}
    columns: Mapping[str, Sequence[Any]] = {
        HASH: list(sharing),
        "first": [others[0] for others in sharing.values()],
        "others": list(sharing.values()),
    }
    return pyarrow.table(columns, _SHARES)


def _roots(pairs: Iterable[tuple[int, int]]) -> dict[int, int]:
    """For each member of the pairs, the least of those that they connect it to."""
    parents: dict[int, int] = {}

    def root(member: int) -> int:
        while (parent := parents.setdefault(member, member)) != member:
            parents[member] = parents[parent]
            member = parents[member]
        return member

    for pair in pairs:
        least, other = sorted(map(root, pair))
        parents[other] = least
    return {member: root(member) for member in parents}
