"""What a planner returns."""

import copy
import operator
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias

from leastcost import _native
from leastcost._errors import input_error
from leastcost._snapshot import Snapshot

if TYPE_CHECKING:
    import pandas
    import polars

Status: TypeAlias = Literal["optimal", "stopped", "short", "infeasible"]

_ROWS_SHOWN = 20
_ROWS_AT_A_TIME = 4096
_PANDAS_TYPES = {"Float64": "float64", "Date32": "datetime64[ms]"}


class Rows:
    """The rows of a plan or a sweep. Any library that speaks Arrow's stream protocol takes them as they are.

    >>> import leastcost
    >>> plan = leastcost.lots({"demand": [10, 20]}, order_cost=5, holding_cost=0.1).plan
    >>> len(plan), plan.columns[:3], [row["order"] for row in plan]
    (2, ['period', 'demand', 'order'], [Decimal('30'), Decimal('0')])
    """

    def __init__(self, results: _native.Results | Snapshot, name: str) -> None:
        self._results, self._name = results, name

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return [name for name, _ in self._results.columns(self._name)]

    def __len__(self) -> int:
        return self._results.row_count(self._name)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for start in range(0, len(self), _ROWS_AT_A_TIME):
            yield from self._results.rows(self._name, start, start + _ROWS_AT_A_TIME)

    def __repr__(self) -> str:
        return f"<leastcost.Rows: {len(self):,} of {', '.join(self.columns)}>"

    def __deepcopy__(self, memo: dict[int, Any]) -> "Rows":
        return self

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._results.stream(self._name)

    def to_dicts(self) -> list[dict[str, Any]]:
        """A dict for each row. Numbers are `Decimal`s, with up to 9 decimals."""
        return list(self)

    def to_polars(self) -> "polars.DataFrame":
        """A Polars frame. Numbers are floats."""
        import polars

        return polars.DataFrame(self)

    def to_pandas(self) -> "pandas.DataFrame":
        """A pandas frame. Numbers are floats. It is made much faster where pyarrow is installed."""
        import pandas

        try:
            import pyarrow
        except ImportError:
            frame = pandas.DataFrame(self.to_dicts(), columns=self.columns)
            types = self._results.columns(self._name)
            frame = frame.astype({name: _PANDAS_TYPES[kind] for name, kind in types if kind in _PANDAS_TYPES})
            for name in (name for name, kind in types if kind.startswith("List")):
                frame[name] = [[list(map(float, pair)) for pair in pairs] for pairs in frame[name]]
            return frame
        return pyarrow.table(self).to_pandas(date_as_object=False)


@dataclass(frozen=True)
class Group:
    """The answer for one worker, route or item. A table without a group column is one group, whose name is None.

    `costs` splits `total_cost` by kind; both are None without a plan. `reason` says why a group is infeasible, and
    `lower_bound` how cheap one that was stopped could be. `facts` has the group's other keys in JSON, such as
    `shortage`, `bottlenecks` or `marginal_cost`.
    """

    name: str | None
    status: Status
    total_cost: Decimal | None
    costs: Mapping[str, Decimal] | None
    reason: str | None
    lower_bound: Decimal | None
    facts: Mapping[str, Any]


@dataclass(frozen=True)
class Violation:
    """A rule that the plan given as `check` breaks. `name` and `row` are those of its row, if one is at fault."""

    group: str | None
    name: str | None
    row: int | None
    message: str


class Result:
    """A planner's answer. It prints as the command's summary, and a notebook shows its chart too.

    `status` is the worst of any group, and `total_cost` their sum with the `shared_cost`, or None if any has no plan.
    No plan costs less than `lower_bound`. With `check`,
    `checked_cost` and `saving` compare your plan, unless it has `violations`. With `sweep`, that has the curve.

    It can be pickled. What comes back cannot save an LP model, and has a `summary` only for the usual numbers of rows.
    """

    def __init__(self, results: _native.Results | Snapshot, inputs: Sequence[str] = ()) -> None:
        self._results, self._inputs, overview = results, inputs, results.overview()
        self.planner: str = overview["planner"]
        self.status: Status = overview["status"]
        self.total_cost: Decimal | None = overview["total_cost"]
        self.checked_cost: Decimal | None = overview.get("checked_cost")
        self.saving: Decimal | None = overview.get("saving")
        self.lower_bound: Decimal | None = overview["lower_bound"]
        self.shared_cost: Decimal = overview["shared_cost"]
        self.plan: Rows = Rows(results, "plan")
        self.sweep: Rows | None = Rows(results, "sweep") if "sweep" in results.listings() else None

    @cached_property
    def groups(self) -> list[Group]:
        """Each group's answer, in the order of the table."""
        return [_group(**facts) for facts in self._results.groups()]

    @cached_property
    def lists(self) -> Mapping[str, Rows]:
        """The plan and the other lists, by their names."""
        return {name: Rows(self._results, name) for name in self._results.listings()}

    @cached_property
    def assumptions(self) -> list[str]:
        """What was converted, added up or not used, and how else the input was understood."""
        return self._results.assumptions()

    @cached_property
    def warnings(self) -> list[str]:
        """What may be a mistake. Each was also given as an `InputWarning`."""
        return self._results.warnings()

    @cached_property
    def violations(self) -> list[Violation]:
        """The rules that the plan given as `check` breaks."""
        return [
            Violation(each["group"], each["name"], each["row"] and int(each["row"]), each["message"])
            for each in self._results.violations()
        ]

    def summary(self, rows: SupportsIndex = _ROWS_SHOWN) -> str:
        """The answer in words, and at most this many rows of the plan."""
        return self._results.summary(max(operator.index(rows), 0)).rstrip("\n")

    def save(self, path: str | os.PathLike[str], *more: str | os.PathLike[str]) -> None:
        """Writes a file in the format that its name ends with, as the command's `-o` does. No input is written over."""
        paths = [os.path.expanduser(each) for each in (path, *more)]
        try:
            if isinstance(self._results, Snapshot):
                self._results.save(paths, self._inputs)
            else:
                self._results.save(paths)
        except _native.Faults as faults:
            raise input_error(faults) from None

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return self._results.html()

    def __deepcopy__(self, memo: dict[int, Any]) -> "Result":
        # The engine's results never change, so they are shared.
        memo[id(self._results)] = self._results
        twin = memo[id(self)] = copy.copy(self)
        vars(twin).update(copy.deepcopy(vars(self), memo))
        return twin


def _group(
    name: str | None,
    status: Status,
    total_cost: Decimal | None,
    costs: Mapping[str, Decimal] | None,
    reason: str | None = None,
    lower_bound: Decimal | None = None,
    **facts: Any,
) -> Group:
    return Group(name, status, total_cost, costs, reason, lower_bound, facts)
