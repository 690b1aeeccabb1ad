"""A Parquet file gives what the same table gives as a frame, and a plan that is written is read back by Arrow."""

import io
import subprocess
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path

import polars
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import leastcost

LATE = [datetime(2027, 3, 1, 23, 30), None, datetime(1969, 12, 31, 12)]
COLUMNS = [
    *((kind, [-5, None, 7]) for kind in (pa.int8(), pa.int16(), pa.int32(), pa.int64())),
    *((kind, [2**kind.bit_width - 1, None, 7]) for kind in (pa.uint8(), pa.uint16(), pa.uint32(), pa.uint64())),
    *((kind, [0.1, None, -2.5]) for kind in (pa.float32(), pa.float64())),
    *((pa.decimal128(digits, 3), [Decimal("-0.012"), None, Decimal("12.5")]) for digits in (5, 15, 38)),
    (pa.decimal128(9, 0), [Decimal(-12), None, Decimal(0)]),
    (pa.decimal256(60, 2), [Decimal(-(10**50)), None, Decimal("0.5")]),
    (pa.bool_(), [True, None, False]),
    (pa.null(), [None] * 3),
    *((kind, [" é ", None, ""]) for kind in (pa.string(), pa.large_string(), pa.dictionary(pa.int8(), pa.string()))),
    *((kind, [b"ab", None, b"\xff\x00"]) for kind in (pa.binary(), pa.binary(2))),
    *((kind, [date(2027, 3, 1), None, date(1900, 1, 1)]) for kind in (pa.date32(), pa.date64())),
    *((kind, [time(9, 30), None, time(0)]) for kind in (*map(pa.time32, ["s", "ms"]), *map(pa.time64, ["us", "ns"]))),
    *((pa.timestamp(unit, zone), LATE) for unit in ("s", "ms", "us", "ns") for zone in (None, "Asia/Tokyo", "-05:00")),
    (pa.list_(pa.string()), [["a", None, "b"], None, []]),
    (pa.large_list(pa.list_(pa.int8())), [[[1, 2], [], [3]], [None], [[4]]]),
    (pa.list_(pa.timestamp("ms", "Asia/Tokyo")), [LATE, [], None]),
    (pa.list_(pa.struct({"job": pa.string()})), [[{"job": "a"}, None, {"job": None}], [], [{"job": "b"}]]),
]
WAYS = [
    {},
    {"use_dictionary": False, "data_page_version": "2.0", "compression": "zstd", "store_decimal_as_integer": True},
    {"row_group_size": 50, "data_page_size": 64, "write_batch_size": 7},
]


def saved(table, **way):
    file = io.BytesIO()
    pq.write_table(table, file, **way)
    return io.BytesIO(file.getvalue())


def notes(table):
    result = leastcost.lots(table, order_cost=5, holding_cost=1, keep="note", ignore="note")
    return [row["note"] for row in result.plan.to_dicts()]


def with_notes(kind, values, copies):
    return pa.table({"demand": [1] * len(values) * copies, "note": pa.array(values * copies, kind)})


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(("kind", "values"), COLUMNS, ids=[str(kind) for kind, _ in COLUMNS])
def test_each_type_is_read_as_in_a_frame(kind, values, way):
    table = with_notes(kind, values, 70)
    assert notes(saved(table, **way)) == notes(table)


def test_lists_that_span_batches_stay_with_their_rows():
    table = with_notes(pa.list_(pa.int32()), [[1, 2, 3], None, [4], [], [5, None]], 8000)
    assert notes(saved(table, row_group_size=25_000)) == notes(table)


def test_polars_notes_its_time_zones():
    frame, file = polars.from_arrow(with_notes(pa.timestamp("us", "Asia/Tokyo"), LATE, 1)), io.BytesIO()
    frame.write_parquet(file)
    assert notes(io.BytesIO(file.getvalue())) == notes(frame)


def test_a_time_zone_that_only_pandas_notes():
    table, file = with_notes(pa.timestamp("us", "Asia/Tokyo"), LATE, 1), io.BytesIO()
    with pq.ParquetWriter(file, table.schema, store_schema=False) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata(pa.Table.from_pandas(table.to_pandas()).schema.metadata)
    assert notes(io.BytesIO(file.getvalue())) == notes(table)


def test_wide_integers_are_not_taken_for_keys():
    file = io.BytesIO()
    polars.DataFrame({"item": polars.Series([1, 2], dtype=polars.Int128), "demand": [1, 2]}).write_parquet(file)
    with pytest.raises(leastcost.InputError, match="has the type"):
        leastcost.lots(io.BytesIO(file.getvalue()), order_cost=5, holding_cost=1)


def test_days_that_are_stored_as_times_do_not_wrap_around():
    days = pa.array([day * 86_400_000_000 for day in range(3)]).cast(pa.time64("us"))
    with pytest.raises(leastcost.InputError, match="no time of day"):
        leastcost.lots(saved(pa.table({"period": days, "demand": [1, 2, 3]})), order_cost=5, holding_cost=1)


@pytest.mark.parametrize("value", [timedelta(2), [timedelta(2)], {"days": 2}, {"days": [2]}, [{"days": 2, "hours": 1}]])
def test_durations_and_records_are_not_taken_for_numbers(value):
    with pytest.raises(leastcost.InputError, match="has the type"):
        leastcost.deadlines(saved(pa.table({"duration": [value], "deadline": [5]})))


@pytest.mark.parametrize(("count", "dates"), [(4, {"start": "2027-03-01"}), (70_000, {})])
def test_arrow_reads_a_written_plan(count, dates, tmp_path):
    starts = [10 * (job // 2) + job % 2 for job in range(count)]
    lengths = [0 if job == 3 else 4 - 3 * (job % 2) for job in range(count)]
    ends = [start + 2 * length for start, length in zip(starts, lengths, strict=True)]
    jobs = pa.table({"duration": lengths, "release": starts, "deadline": ends})
    pq.write_table(jobs, tmp_path / "jobs.parquet")
    command = ["deadlines", tmp_path / "jobs.parquet", "-o", tmp_path / "plan.parquet"]
    command += [f"--{flag}={value}" for flag, value in dates.items()]
    home = Path(leastcost.__file__).parents[1]
    subprocess.run([sys.executable, "-m", "leastcost", *command], cwd=home, check=True, capture_output=True)
    written = pq.read_table(tmp_path / "plan.parquet")
    wanted = pa.table(leastcost.deadlines(jobs, **dates).plan)
    assert written["pieces"][0].as_py() == [[0, 1], [2, 5]]
    assert written.cast(wanted.schema) == wanted
