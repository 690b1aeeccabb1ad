"""A pandas frame as plain columns, each with its header."""

from typing import Any

from leastcost._errors import refused
from leastcost._values import text


def columns_of(table: Any, name: str) -> list[tuple[str, Any]]:
    """A level of the index is a column if it has a name, or holds more than row numbers."""
    frame = table if table.ndim == 2 else table.to_frame("demand" if table.name is None else table.name)
    headers, columns = _headers(frame.columns, name), []
    for place, level in enumerate(frame.index.names):
        labels = frame.index.get_level_values(place)
        if level is None and labels.dtype.kind not in "iu":
            columns.append((f"level_{place}" if frame.index.nlevels > 1 else "", labels))
        elif level is not None and text(level) not in headers:
            columns.append((text(level), labels))
    return [*columns, *zip(headers, (column for _, column in frame.items()), strict=True)]


def _headers(keys: Any, name: str) -> list[str]:
    """Levels are joined, but for the one that a pivot adds to say which of the values it spreads."""
    parts = [[text(part) for part in key] if isinstance(key, tuple) else [text(key)] for key in keys]
    if keys.nlevels > 1 and keys.names[0] is None and keys.names[1] is not None:
        values = list(dict.fromkeys(first for first, *rest in parts if any(rest)))
        if len(values) > 1:
            fix = "give the pivot one of them as values=, or name that level if it is part of the items' names"
            raise refused(name, f"its columns spread both {values[0]} and {values[1]}; {fix}")
        parts = [key[1:] if any(key[1:]) else key for key in parts]
    return [" ".join(key).strip() for key in parts]
