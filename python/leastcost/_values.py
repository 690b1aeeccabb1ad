"""Python's many kinds of value, as the few that the engine reads."""

import numbers
import operator
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, SupportsIndex
from uuid import UUID


def simple(value: Any) -> bool | int | float | str | None:
    """A cell. Numbers stay numbers, so that no decimal convention applies to them."""
    if value is None or isinstance(value, bool | str):
        return value
    if (pandas := sys.modules.get("pandas")) is not None:
        if value is pandas.NA or value is pandas.NaT:
            return None
        if isinstance(value, pandas.Period):
            return simple(value.start_time) if value.freqstr.startswith("W") else str(value)
    if (numpy := sys.modules.get("numpy")) is not None and isinstance(value, numpy.generic | numpy.ndarray):
        return _of_numpy(value)
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.strftime("%Y-%m-%d %H:%M:%S")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, numbers.Real | Decimal):
        return _number(value)
    if isinstance(value, bytes | bytearray):
        return _of_bytes(bytes(value))
    if isinstance(value, list | tuple | set | frozenset):
        names = [text(*item.values()) if isinstance(item, dict) and len(item) == 1 else text(item) for item in value]
        return "; ".join(names if isinstance(value, list | tuple) else sorted(names))
    return str(value)


def cell(value: Any) -> bool | int | float | str | date | None:
    """The same, but a day stays a date, so that the results can give it back as one."""
    plain = simple(value)
    is_moment = isinstance(value, date) or getattr(getattr(value, "dtype", None), "kind", "") == "M"
    return date.fromisoformat(plain) if is_moment and isinstance(plain, str) and len(plain) == 10 else plain


def _of_bytes(value: bytes) -> str:
    """Text if they are that, or else a UUID or another key in hexadecimal, as the engine reads Arrow's."""
    decoded = value.decode(errors="surrogateescape")
    if not re.search(r"[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\udc80-\udcff]", decoded):
        return decoded
    return str(UUID(bytes=value)) if len(value) == 16 else f"0x{value.hex()}"


def _of_numpy(value: Any) -> bool | int | float | str | None:
    kind = value.dtype.kind
    if value.ndim:
        return simple(list(value))
    if kind == "M":
        return simple(value.astype("datetime64[s]").item())
    # Widened, a float32 0.1 would become 0.10000000149. A length of time has no unit that is known here.
    return float(str(value)) if kind == "f" else str(value) if kind == "m" else simple(value.item())


def _number(value: Any) -> int | float | str:
    """A float has room for the 15 digits that are kept of a number that is not whole."""
    try:
        nearest = float(value)
    except (OverflowError, ValueError):
        return "too large a number" if isinstance(value, numbers.Rational) else str(value)
    if abs(nearest) < 9e18:
        return int(value) if value == int(value) else nearest
    # It may be a name, which needs every digit.
    is_exact = isinstance(value, numbers.Integral | Decimal) and abs(nearest) < 1e60 and value == int(value)
    return str(int(value)) if is_exact else nearest


def text(value: object) -> str:
    """A header or a name."""
    plain = simple(value)
    if isinstance(plain, float):
        return format(Decimal(repr(plain)), "f")
    return "" if plain is None else str(plain)


def texts(value: Any) -> list[str]:
    """One header or several."""
    is_several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return [text(each) for each in (value if is_several else [value])]


def typed(value: object) -> str:
    """The value of a keyword, as it would be typed after a flag."""
    plain = simple(value)
    if isinstance(plain, bool):
        return "yes" if plain else "no"
    if isinstance(plain, str) and isinstance(value, SupportsIndex):
        # An array has the method too, whatever it holds.
        with suppress(TypeError):
            return str(operator.index(value))
    digits = text(plain)
    # With three decimals, the point could be taken for a thousands mark.
    return digits + "0" if isinstance(plain, float) and digits[-4:-3] == "." else digits
