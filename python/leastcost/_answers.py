"""The settings that answer a question, as keywords for the call that raised it."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from leastcost._values import texts

# A keyword, its text as it is typed after the flag or None for a switch, and whether the user must complete that.
Setting = tuple[str, str | None, bool]


def keywords_of(settings: Iterable[Setting], given: Mapping[str, Any]) -> dict[str, Any]:
    """A keyword that holds several values keeps those `given`, so that the result can replace it. A blank is `...`."""
    keywords: dict[str, Any] = {}
    for keyword, text, is_blank in settings:
        earlier = keywords.get(keyword, given.get(keyword))
        if text is None:
            keywords[keyword] = True
        elif keyword == "columns" and not is_blank:
            keywords[keyword] = _taking(earlier or {}, *text.split("=", 1))
        elif keyword in ("columns", "exchange", "set", "scale"):
            key, _, value = text.partition("=")
            keywords[keyword] = {**(earlier or {}), key: ... if is_blank else value}
        elif keyword in ("ignore", "keep", "header") and earlier is not None:
            keywords[keyword] = [*texts(earlier), ... if is_blank else text]
        else:
            keywords[keyword] = ... if is_blank else text
    return keywords


def _taking(columns: Mapping[str, Any], column: str, header: str) -> dict[str, Any]:
    """The header joins any that the column has, and replaces the same choice with another unit."""
    others = {key: held for key, held in columns.items() if (_bare(key), held) != (_bare(column), header)}
    if column not in others:
        return others | {column: header}
    return others | {column: list(dict.fromkeys([*texts(others[column]), header]))}


def _bare(column: str) -> str:
    return re.split(r"[(\[]", column)[0].strip()


def spelt(keywords: Mapping[str, Any]) -> str:
    """As they stand in a call."""
    return ", ".join(f"{keyword}={_literal(value)}" for keyword, value in keywords.items())


def _literal(value: object) -> str:
    """`repr`, but with the double quotes of all other messages."""
    if isinstance(value, str) and value.isprintable():
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_literal(key)}: {_literal(held)}" for key, held in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_literal, value)) + "]"
    return "..." if value is ... else repr(value)
