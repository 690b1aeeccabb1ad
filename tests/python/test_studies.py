"""What-ifs, scenarios and studies."""

import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pandas
import pytest

import leastcost

DEMAND = {"item": ["a", "a", "b", "b"], "demand": [10, 20, 5, 50], "order_cost": [30] * 4}
BUSY = {"busy": {"scale": {"demand": "110%"}}, "no b": {"without": {"item": "b"}}}


def costs(result):
    return {row["scenario"]: row["total_cost"] for row in result.scenarios}


@pytest.mark.parametrize(
    ("what_if", "edited"),
    [
        ({"set": {"order_cost": 0.125}}, DEMAND | {"order_cost": [0.125] * 4}),
        ({"scale": {"demand": 1.125}}, DEMAND | {"demand": [11.25, 22.5, 5.625, 56.25]}),
        ({"without": {"item": pandas.Series(["a"])}}, {header: cells[2:] for header, cells in DEMAND.items()}),
    ],
)
def test_a_what_if_is_the_edited_table(what_if, edited):
    result = leastcost.lots(DEMAND, holding_cost=1, **what_if)
    assert result.plan.to_dicts() == leastcost.lots(edited, holding_cost=1).plan.to_dicts()


def test_scenarios_are_compared_with_the_base():
    result = leastcost.lots(pandas.DataFrame(DEMAND), holding_cost=1, scenarios=BUSY)
    assert costs(result) == {"base": 110, "busy": 112, "no b": 50}
    assert list(result.scenarios.to_pandas()["difference"]) == [0, 2, -60]
    assert result.changes.to_dicts()[0] == {"scenario": "busy", "group": "a", "name": "1", "before": 30, "after": 33}
    assert result.settings == {"table": "table", "holding_cost": 1, "scenarios": BUSY}
    assert leastcost.lots(DEMAND, holding_cost=1).scenarios is None


def test_a_scenario_has_tables_of_its_own_and_takes_keywords_away():
    master = {"item": ["a", "b"], "holding_cost": [9, 9]}
    scenarios = {
        "cheap": {"groups": master | {"holding_cost": [0, 0]}},
        "flat": {"groups": None, "holding_cost": 1},
        "other": {"table": DEMAND | {"order_cost": [1] * 4}},
    }
    result = leastcost.lots(DEMAND, groups=master, scenarios=scenarios)
    assert costs(result) == {"base": 120, "cheap": 60, "flat": 110, "other": 4}


def test_a_study_is_saved_and_run_beside_new_data(tmp_path):
    pandas.DataFrame(DEMAND).to_csv(table := tmp_path / "demand.csv", index=False)
    first = leastcost.lots(table, holding_cost=1, scenarios=BUSY, save_study=(study := tmp_path / "weekly.toml"))
    assert costs(leastcost.run(study)) == costs(first)
    assert leastcost.run(study, scenario="busy").total_cost == 112
    assert costs(leastcost.run(study, holding_cost=0, scenarios={"free": {"set": {"order_cost": 0}}})) == {
        "base": 60,
        "busy": 60,
        "no b": 30,
        "free": 0,
    }
    assert leastcost.run(study, table=DEMAND | {"demand": [1] * 4}).total_cost == 62
    command = [sys.executable, "-m", "leastcost", "run", study, "--list", "scenarios", "--format", "csv"]
    assert "busy,optimal,112,2" in subprocess.check_output(command, cwd=Path(leastcost.__file__).parents[1], text=True)
    with pytest.raises(leastcost.InputError, match="never written over"):
        leastcost.run(study).save(table)


def test_a_question_about_a_what_if_is_answered_with_its_keyword():
    keywords = {"holding_cost": 1, "scale": {"order_cost": 2, "demand": 110}}
    with pytest.raises(leastcost.InputError) as asked:
        leastcost.lots(DEMAND, **keywords)
    assert asked.value.suggested == {"scale": {"order_cost": 2, "demand": "110%"}}
    assert leastcost.lots(DEMAND, **keywords | asked.value.suggested).total_cost == Decimal(197)


@pytest.mark.parametrize(
    ("keywords", "kind", "words"),
    [
        ({"order_kost": 1}, TypeError, "did you mean 'order_cost'"),
        ({"scale": 1.1}, TypeError, "takes a dict"),
        ({"scenarios": {"a": {"sclae": {}}}}, TypeError, "the scenario 'a' got an unexpected keyword"),
        ({"scenarios": {"a": {"time_limit": 1}}}, leastcost.InputError, "holds for the whole study"),
        ({"scenarios": {"base": {}}}, leastcost.InputError, "choose a new one"),
        ({"save_study": "never.toml"}, leastcost.InputError, "table is no path"),
    ],
)
def test_mistakes_are_named(keywords, kind, words):
    with pytest.raises(kind, match=words):
        leastcost.lots(DEMAND, holding_cost=1, **keywords)


def test_a_missing_study_is_an_input_error(tmp_path):
    with pytest.raises(leastcost.InputError, match="cannot be read"):
        leastcost.run(tmp_path / "none.toml")


@pytest.mark.parametrize("planner", ["deadlines", "depots", "lots", "allocate"])
def test_the_example_is_the_commands(planner):
    solve, path = getattr(leastcost, planner), Path(__file__).parents[2] / "examples" / f"{planner}.csv"
    assert solve(pandas.DataFrame(leastcost.example(planner))).plan.to_dicts() == solve(path).plan.to_dicts()
