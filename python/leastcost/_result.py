"""What a planner returns."""

import copy
import json
import operator
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias

from leastcost import _frames, _native
from leastcost._errors import input_error

if TYPE_CHECKING:
    import pandas
    import polars

Status: TypeAlias = Literal["optimal", "stopped", "short", "infeasible"]
Proof: TypeAlias = Literal["exact", "numerical"]

_ROWS_SHOWN = 20
_ROWS_AT_A_TIME = 4096


class Rows:
    """The rows of a plan or a sweep. Any library that speaks Arrow's stream protocol takes them as they are.

    >>> import leastcost
    >>> plan = leastcost.lots({"demand": [10, 20]}, order_cost=5, holding_cost=0.1).plan
    >>> len(plan), plan.columns[:3], [row["order"] for row in plan]
    (2, ['period', 'demand', 'order'], [Decimal('30'), Decimal('0')])
    """

    def __init__(self, results: _native.Results, name: str, dtypes: _frames.Dtypes) -> None:
        self._results, self._name, self._dtypes = results, name, dtypes

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return self._results.columns(self._name)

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
        return self._results.stream(self._name, True)

    def to_dicts(self) -> list[dict[str, Any]]:
        """A dict for each row. Numbers are `Decimal`s, with up to 9 decimals, and names are text."""
        return list(self)

    def to_polars(self) -> "polars.DataFrame":
        """A Polars frame. Numbers are floats, and periods and IDs have the type that they came with."""
        import polars

        frame: polars.DataFrame = _frames.with_polars_types(polars.DataFrame(self), self._kinds())
        return frame

    def to_pandas(self) -> "pandas.DataFrame":
        """A pandas frame, with the same types. It is made much faster where pyarrow is installed."""
        try:
            import pyarrow
        except ImportError:
            frame = _frames.without_arrow(self.to_dicts(), self.columns, self._results.types(self._name))
        else:
            frame = pyarrow.table(self).to_pandas(date_as_object=False)
        return _frames.with_pandas_types(frame, self._kinds())

    def _kinds(self) -> list[Any]:
        return [source and self._dtypes.get(source) for source in self._results.sources(self._name)]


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
    proof: Proof | None = None


class Groups(list[Group]):
    """The groups' answers. As a frame, they have a row each, with a column for each kind of cost and each plain fact.

    >>> import leastcost
    >>> demand = {"item": ["a", "b"], "demand": [10, 20]}
    >>> [(group.name, group.status) for group in leastcost.lots(demand, order_cost=5, holding_cost=1).groups]
    [('a', 'optimal'), ('b', 'optimal')]
    """

    _rows: Rows

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._rows.__arrow_c_stream__()

    def to_polars(self) -> "polars.DataFrame":
        """A Polars frame of all the result's groups."""
        return self._rows.to_polars()

    def to_pandas(self) -> "pandas.DataFrame":
        """A pandas frame of all the result's groups."""
        return self._rows.to_pandas()


@dataclass(frozen=True)
class Violation:
    """A rule that the plan given as `check` breaks. `name` and `row` are those of its row, if one is at fault."""

    group: str | None
    name: str | None
    row: int | None
    message: str


class Result:
    """A planner's answer. It prints as the command's summary, and a notebook shows its chart too.

    `status` is the worst of any group, and `total_cost` their sum with the `shared_cost`, which `costs` splits by
    kind; both are None if any group has no plan. No plan costs less than `lower_bound`, and `proof` says
    whether that is known exactly or from a general solver. With `check`,
    `checked_cost` and `saving` compare your plan, unless it has `violations`. With `sweep`, that has the curve.
    `scenarios` has the cost of each, and `changes` the decisions that differ in them or in your plan.
    """

    def __init__(self, results: _native.Results, dtypes: _frames.Dtypes) -> None:
        overview, lists = results.overview(), {name: Rows(results, name, dtypes) for name in results.listings()}
        self._results, self._lists, self._facts = results, lists, Rows(results, "groups", dtypes)
        self.planner: str = overview["planner"]
        self.status: Status = overview["status"]
        self.proof: Proof | None = overview["proof"]
        self.total_cost: Decimal | None = overview["total_cost"]
        self.costs: Mapping[str, Decimal] | None = overview["costs"]
        self.checked_cost: Decimal | None = overview.get("checked_cost")
        self.saving: Decimal | None = overview.get("saving")
        self.lower_bound: Decimal | None = overview["lower_bound"]
        self.shared_cost: Decimal = overview["shared_cost"]
        self.plan: Rows = lists["plan"]
        self.sweep: Rows | None = lists.get("sweep")
        self.scenarios: Rows | None = lists.get("scenarios")
        self.changes: Rows | None = lists.get("changes")

    @cached_property
    def groups(self) -> Groups:
        """Each group's answer, in the order of the table."""
        groups = Groups(_group(**facts) for facts in self._results.groups())
        groups._rows = self._facts
        return groups

    @cached_property
    def settings(self) -> dict[str, Any]:
        """The keywords that it was made with, as a study has them."""
        return dict(json.loads(self._results.settings()))

    @property
    def lists(self) -> Mapping[str, Rows]:
        """The plan and the other lists, by their names."""
        return self._lists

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
    proof: Proof | None,
    total_cost: Decimal | None,
    costs: Mapping[str, Decimal] | None,
    reason: str | None = None,
    lower_bound: Decimal | None = None,
    **facts: Any,
) -> Group:
    return Group(name, status, total_cost, costs, reason, lower_bound, facts, proof)
