"""General solvers must reach the command's cost on the model that it exports, or agree that there is no plan.

LEASTCOST names another build of the command. REFEREE_CASES and REFEREE_SEED try more problems.
"""

import json
import os
import subprocess
from collections import Counter
from pathlib import Path

import pytest
from problems import PLANNERS, Dice, Problem, Row
from solvers import highs, scip

ROOT = Path(__file__).parents[2]
COMMAND = os.environ.get("LEASTCOST") or Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"), "debug/leastcost")
CASES, FIRST_SEED = int(os.environ.get("REFEREE_CASES", "300")), int(os.environ.get("REFEREE_SEED", "0"))


def referee(problem: Problem, folder: Path, *, by_both: bool = True) -> str:
    """Checks the problem, and returns its status."""
    table, model = folder / "table.csv", folder / "model.lp"
    problem.write(table)
    command = [str(part) for part in (COMMAND, problem.planner, table, *problem.flags, "--export", model)]
    run = subprocess.run([*command, "--format=json"], capture_output=True, encoding="utf-8", check=False)
    assert run.returncode in (0, 1), f"{' '.join(command)}\n{run.stderr}"
    result, text = json.loads(run.stdout), model.read_bytes()
    assert max(map(len, text.splitlines())) < 510
    ours = result["total_cost"]
    for solver in [scip] if b"SCIP solves" in text else [highs, scip] if by_both else [highs]:
        expected = None if ours is None else pytest.approx(ours, rel=1e-6, abs=1e-4)
        assert solver(model) == expected, f"{solver.__name__} disagrees with {' '.join(command)}"
    return str(result["status"])


@pytest.mark.parametrize("planner", PLANNERS)
def test_random_problems(planner: str, tmp_path: Path) -> None:
    statuses = Counter(
        referee(PLANNERS[planner](Dice(seed)), tmp_path, by_both=seed % 5 == 0)
        for seed in range(FIRST_SEED, FIRST_SEED + CASES)
    )
    assert statuses["optimal"] > CASES / 3, statuses
    assert statuses["infeasible"] > 0, statuses
    assert (statuses["short"] > 0) == (planner in ("lots", "allocate", "basket")), statuses


def test_names_stay_names(tmp_path: Path) -> None:
    names = ["End", "a\nEnd", "b\rSubject To", "c *\\ + 5 one \\", "1e5", "x: <= 3", "d\u2028e\x85f", "倉庫🏭" * 300]
    rows: list[Row] = [
        {"item": item, "source": name, "quantity": 9, "capacity": 2, "unit_cost": price}
        for item in names
        for price, name in enumerate(names)
    ]
    assert referee(Problem("allocate", rows), tmp_path) == "optimal"
    rules = (tmp_path / "model.lp").read_text(encoding="utf-8").splitlines()
    assert [line for line in rules if line[0] not in " \\"] == ["Minimize", "Subject To", "Bounds", "Generals", "End"]


def test_long_sums_are_broken_into_lines(tmp_path: Path) -> None:
    rows: list[Row] = [{"capacity": 3, "unit_cost": 1 + source % 97 / 8} for source in range(3000)]
    assert referee(Problem("allocate", rows, ["--quantity=1000"]), tmp_path) == "optimal"


@pytest.mark.parametrize(
    ("planner", "row", "status"),
    [
        ("deadlines", {"duration": 3}, "optimal"),
        ("deadlines", {"duration": 0, "release": 5, "deadline": 4}, "infeasible"),
        ("depots", {"position": 0, "quantity": 0, "build_cost": "", "direction": "both"}, "optimal"),
        ("depots", {"position": 0, "quantity": 1, "build_cost": "", "direction": "both"}, "infeasible"),
        ("lots", {"demand": 4, "order_cost": 1, "holding_cost": 1, "lead_time": 10**18}, "short"),
        ("allocate", {"quantity": 0, "unit_cost": 1, "fixed_cost": -7.5, "must_run": "yes"}, "optimal"),
        ("allocate", {"quantity": 5, "unit_cost": 1, "capacity": 0}, "short"),
    ],
)
def test_models_with_nothing_to_decide(planner: str, row: Row, status: str, tmp_path: Path) -> None:
    assert referee(Problem(planner, [row]), tmp_path) == status


def test_a_summary_starts_with_the_job_that_is_cheapest_to_bring_forward(tmp_path: Path) -> None:
    columns = ("outline_level", "job", "duration", "cost_per_unit", "after")
    jobs = [(1, "A", 6, 9, ""), (1, "B", 8, 2, ""), (1, "S", "", "", ""), (2, "C", 1, "", "A"), (2, "D", 1, "", "B")]
    rows: list[Row] = [dict(zip(columns, job, strict=True)) for job in [*jobs, (1, "E", 9, "", "S SS")]]
    for deadline, status in ((8, "infeasible"), (12, "optimal"), (14, "optimal")):
        problem = Problem("deadlines", rows, ["--crews=unlimited", f"--deadline={deadline}"])
        assert referee(problem, tmp_path) == status
