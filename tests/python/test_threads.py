"""Other threads run during a call, and Ctrl-C ends one."""

import _thread
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import leastcost

COSTS = {"order_cost": 5, "holding_cost": 0.1}

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these need named pipes and fork")


@pytest.fixture
def pipe(tmp_path):
    """A call that reads it cannot end before another thread has written to it."""
    os.mkfifo(path := tmp_path / "pipe")
    return path


@pytest.fixture(autouse=True)
def ctrl_c():
    """A shell starts a job in the background with Ctrl-C ignored, and Python then leaves it so."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_the_gil_is_released(pipe):
    threading.Timer(0.1, pipe.write_text, ["demand\n10\n20\n"]).start()
    assert leastcost.lots(pipe, **COSTS).total_cost == 7


def test_ctrl_c_ends_a_call_that_waits(pipe):
    has_ended = threading.Event()

    def interrupt():
        # Opening waits for the call to open the other end, so the interrupt cannot come before the call.
        with pipe.open("w"):
            _thread.interrupt_main()
            has_ended.wait(60)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        leastcost.lots(pipe, **COSTS)
    has_ended.set()


def test_ctrl_c_ends_a_long_computation():
    table = {"demand": [row * 7919 % 1000 for row in range(100_000)]}
    threading.Timer(0.5, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        leastcost.lots(table, holding_cost=1, sweep=("order_cost", 1, 10_000), time_limit="1h")
    assert leastcost.lots({"demand": [10, 20]}, **COSTS).total_cost == 7


def cost_of_items(count):
    return leastcost.lots({"item": range(count), "demand": [1] * count}, **COSTS).total_cost


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_process_can_fork_after_a_call():
    assert cost_of_items(2000) == 10_000
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(cost_of_items, [3000]) == 15_000


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce this limit")
def test_the_installed_command_says_when_memory_runs_out(tmp_path):
    with (tmp_path / "t.csv").open("wb") as table:
        table.truncate(4 << 30)
    line = f"ulimit -v 2000000; exec {sys.executable} -m leastcost lots {tmp_path / 't.csv'}"
    folder = Path(leastcost.__file__).parents[1]
    done = subprocess.run(["sh", "-c", line], cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "there is not enough memory" in done.stderr
