"""Rewrites the engine's sentences, which name the command's flags, to name keywords."""

import re

from leastcost import _native

_DECLARED = [column for planner in ("deadlines", "depots", "lots", "allocate") for column in _native.columns(planner)]
_CHOICES = {
    "decimal": ["point", "comma"],
    "date_format": ["dmy", "mdy", "ymd"],
    **{name: choices for name, _, choices, *_ in _DECLARED if choices},
}
_SWITCHES = {name for name, kind, *_ in _DECLARED if kind == "switch"}
_KEYWORDS = {name for name, *_ in _DECLARED} | set(_CHOICES)
_KEYWORDS |= {"groups", "check", "sweep", "sheet", "encoding", "time_limit", "memory_limit", "threads"}

# What stands in quotes is the user's own text, and stays.
_FLAG = re.compile(
    r"""
    "[^"\n]*"
    | --column\ (?P<column>\w+)(?:=(?P<header>"[^"\n]*"|[^:;,\n]+(?=:)|\w+))?(?P<twice>\ twice)?
    | (?<![\w-])--(?P<flag>[a-z]+(?:-[a-z]+)*)(?:\ (?P<value>[\w-]+(?:\.\d+)?))?
    | (?<![\w-])-o\ (?P<file>(?:plan|sweep)\.\w+)(?:\ or\ --format\ csv)?
    | (?<=\ drop\ )the\ flag\b
    """,
    re.VERBOSE,
)


def with_keywords(text: str) -> str:
    """The text, with each flag as the keyword that stands for it.

    >>> with_keywords('"--start" is odd; give --date-format dmy, --at-least or --order-cost for all rows')
    '"--start" is odd; give date_format="dmy", at_least=True or order_cost= for all rows'
    >>> with_keywords("name yours with --column demand=HEADER, or drop the flag")
    'name yours with columns={"demand": HEADER}, or drop the keyword'
    """
    return _FLAG.sub(_keyword, text).replace("; --format json gives all", "; .violations gives all")


def _keyword(found: re.Match[str]) -> str:
    if found["file"]:
        return f'.save("{found["file"]}")'
    if found["column"]:
        header = found["header"] or "..."
        return f'columns={{"{found["column"]}": {f"[{header}, {header}]" if found["twice"] else header}}}'
    name, value = (found["flag"] or "").replace("-", "_"), found["value"]
    if name not in _KEYWORDS:
        return "the keyword" if found[0] == "the flag" else found[0]
    if value in _CHOICES.get(name, ()):
        return f'{name}="{value}"'
    if value and (value.isupper() or value.lstrip("-")[:1].isdigit()):
        return f"{name}={value}"
    return f"{name}={'True' if name in _SWITCHES else ''}{f' {value}' if value else ''}"
