"""The least cost of an LP file by each general solver, or None if it has no plan."""

from pathlib import Path

import highspy
import pyscipopt


def highs(path: Path) -> float | None:
    solver = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": 60.0}.items():
        solver.setOptionValue(option, value)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return float(solver.getObjectiveValue())


def scip(path: Path) -> float | None:
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.setParam("limits/time", 60)
    solver.readProblem(str(path))
    solver.optimize()
    if solver.getStatus() == "infeasible":
        return None
    assert solver.getStatus() == "optimal"
    return float(solver.getObjVal())
