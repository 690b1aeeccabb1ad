"""Provably cheapest plans in exact arithmetic, from the table that you already have.

>>> import leastcost
>>> demand = [10, 62, 12, 130, 154, 129, 88, 52, 124, 160, 238, 41]
>>> result = leastcost.lots({"demand": demand}, order_cost=54, holding_cost=0.4)
>>> result.status, result.total_cost
('optimal', Decimal('501.2'))

There is a function for each planner: `deadlines`, `depots`, `lots` and `allocate`. Each takes a path, an open file,
a pandas or Polars frame, any Arrow table, a dict of columns or a list of dicts, and returns a `Result`. `example`
gives a table to start from, and `run` runs a study.

A keyword that is named like a column fills the cells that the table leaves empty. All four also take these:

groups
    A second table with one row for each group, such as an item master.
check
    A table with your own plan, to price and to check against the rules.
sweep
    A keyword and the values to solve for, as `("order_cost", 10, 100)` or with a step as the fourth.
set, scale, without
    What if: `{"order_cost": 60}` in every row, `{"demand": "110%"}` of each value, or no rows with `{"seller": "Acme"}`.
scenarios
    Variants to compare with the base, each with the keywords that it overrides: `{"busy": {"scale": {"demand": 1.1}}}`.
save_study
    A .toml file to write the keywords to, for `run` and `leastcost run`. The tables must be paths.
columns
    Which header holds a column, as `{"demand": "Qty sold"}`. A list of headers joins them into one name.
    A unit may follow the column, as in "holding_rate (%)", and its table may come first, as in "groups:capacity".
ignore, keep
    Headers that are not read, and headers whose cells are copied to the rows of the plan.
ignore_rest
    Plan without all that is not read. Otherwise a column that is not understood raises an `InputError` with answers.
header
    "none" if the first row of a file is data, or "first" if it is the header. "groups:none" is for that table.
hidden_rows, totals
    "keep" or "skip", for the rows that a filter hides, and for those that may or may not be totals.
names, dash
    "fold" or "exact", for names that are spelt nearly alike; "zero" or "none", for a dash that could be either.
exchange
    What money in other currencies is multiplied by, as `{"USD": 0.92}`.
strict
    Any warning is an error.
list
    Which of the result's `lists` is printed, and saved as CSV or Parquet.
sheet, decimal, date_format, encoding
    How to read a file that does not settle it.
time_limit, memory_limit, threads
    Seconds (60), bytes (2 GiB) and threads (one for each core).
gap
    A search may end, as "stopped", once its plan is proven to be this close: 0.005 or "0.5%".
"""

from leastcost import _native
from leastcost._errors import Answer, Fault, InputError, InputWarning
from leastcost._planners import allocate, deadlines, depots, example, lots, run
from leastcost._result import Group, Groups, Result, Rows, Violation

__version__: str = _native.VERSION

__all__ = [
    "Answer",
    "Fault",
    "Group",
    "Groups",
    "InputError",
    "InputWarning",
    "Result",
    "Rows",
    "Violation",
    "allocate",
    "deadlines",
    "depots",
    "example",
    "lots",
    "run",
]

# Tracebacks, help and pickles then use the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
