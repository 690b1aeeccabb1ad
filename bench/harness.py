"""What the benchmark suites share: building, inputs, timing whole processes side by side, and printing tables."""

import functools
import hashlib
import importlib
import inspect
import os
import random
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import workloads

BENCH = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", BENCH.parent / "target")).resolve()
WORK = TARGET / "bench"
LEASTCOST = TARGET / "release" / "leastcost"
# What a peer gets for one problem, as leastcost does by default.
PEER_SECONDS = 60.0

BASELINE_SOURCES = {
    "poj2970": ("deadlines.cpp",),
    "lazyprog": ("deadlines.cpp", "-DMANY_CASES"),
    "zjoi2007": ("depots.cpp",),
    "timus1342": ("allocate.cpp",),
}
PLAIN_FLAGS = ("-std=c++17", "-O2")
TUNED_FLAGS = ("-std=c++17", "-O3", "-march=native", "-static", "-DFAST_INPUT")


@dataclass(frozen=True)
class Command:
    """A process to time. With `piped`, its standard input comes through a pipe."""

    args: Sequence[str | Path]
    stdin: Path = Path(os.devnull)
    piped: bool = False
    exit_code: int = 0


@dataclass(frozen=True)
class Result:
    """The median wall time of a command's runs, their highest peak memory, and the start of what it printed."""

    milliseconds: float
    megabytes: float
    output: str


def build_leastcost() -> None:
    """With HiGHS, and statically where that can be done, as the tuned baselines are."""
    subprocess.run([BENCH.parent / "scripts" / "build-command", "--quiet"], check=True)


def compiled(name: str, compiler: str, source: Path, flags: Sequence[str]) -> Path:
    """The program built from `source`, which is rebuilt when it or a header beside it has changed."""
    program = WORK / name
    changed = max(path.stat().st_mtime for path in [source, Path(__file__), *source.parent.glob("*.h")])
    if not program.exists() or program.stat().st_mtime < changed:
        WORK.mkdir(parents=True, exist_ok=True)
        subprocess.run([compiler, *flags, "-o", str(program), str(source)], check=True)
    return program


def baseline(contest_format: str, *, tuned: bool = True) -> Path:
    """The C++ solution of a contest problem."""
    source, *defines = BASELINE_SOURCES[contest_format]
    name, flags = ("tuned", TUNED_FLAGS) if tuned else ("plain", PLAIN_FLAGS)
    return compiled(f"{contest_format}-{name}", "g++", BENCH / "baselines" / source, [*flags, *defines])


def generated(name: str, make: Callable[[random.Random], Iterable[str]], seed: int = 1) -> Path:
    """A file of the lines that `make` gives. It is kept until the module that defines `make` changes."""
    version = hashlib.sha256(Path(inspect.getfile(make)).read_bytes()).hexdigest()[:8]
    path = WORK / "inputs" / f"{seed}-{version}-{name}"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        for stale in path.parent.glob(f"{seed}-{'?' * len(version)}-{name}"):
            stale.unlink()
        partial = path.with_name("partial")
        partial.write_text("".join(f"{line}\n" for line in make(random.Random(seed))))
        partial.rename(path)
    return path


def workload(contest_format: str, seed: int = 1) -> Path:
    """A full-size input in a contest format."""
    return generated(contest_format, workloads.FORMATS[contest_format], seed)


def highs(**options: float) -> Any:
    """A quiet HiGHS with a peer's time, on one thread and to a gap of 0 unless `options` say otherwise."""
    solver = importlib.import_module("highspy").Highs()
    usual = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": PEER_SECONDS}
    for option, value in (usual | options).items():
        solver.setOptionValue(option, value)
    return solver


def unit() -> Command:
    """The tuned zjoi2007 baseline on a million rows: a yardstick that carries from one machine to another."""
    return Command([baseline("zjoi2007")], workload("zjoi2007"))


@functools.cache
def _launcher() -> Path:
    return compiled("measure", "cc", BENCH / "measure.c", ["-O2"])


def _run_once(command: Command, output: Path) -> Result:
    program, *args = map(str, command.args)
    launch = [str(_launcher()), "pipe" if command.piped else "file", str(command.stdin), str(output)]
    report = subprocess.run([*launch, shutil.which(program) or program, *args], capture_output=True, check=True)
    nanoseconds, kilobytes, status = map(int, report.stdout.split())
    if (code := os.waitstatus_to_exitcode(status)) != command.exit_code:
        raise RuntimeError(f"{program} {' '.join(args)} ended with {code}: {report.stderr.decode(errors='replace')}")
    with output.open(errors="replace") as printed:
        result = Result(nanoseconds / 1e6, kilobytes / 1024, printed.read(1 << 16))
    output.unlink()
    return result


def once(command: Command) -> Result:
    """One run, of a command that takes too long to repeat."""
    with tempfile.TemporaryDirectory() as folder:
        return _run_once(command, Path(folder) / "output")


def compare(
    commands: Mapping[str, Command], *, seconds: float = 1.0, least_runs: int = 5, idle_seconds: float = 0.0
) -> dict[str, Result]:
    """Times the commands in turn, round after round, so that a slow spell of the machine hits them all alike.

    A first round warms the caches and is not counted. Each round has a new order, and each run waits `idle_seconds`.
    """
    runs: dict[str, list[Result]] = {name: [] for name in commands}
    order, shuffler = list(commands), random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "output"
        for command in commands.values():
            _run_once(command, output)
        end = time.monotonic() + seconds
        while len(runs[order[0]]) < least_runs or time.monotonic() < end:
            shuffler.shuffle(order)
            for name in order:
                time.sleep(idle_seconds)
                runs[name].append(_run_once(commands[name], output))
    return {name: summarise(results) for name, results in runs.items()}


def summarise(results: Sequence[Result]) -> Result:
    """One result for several."""
    milliseconds = statistics.median(result.milliseconds for result in results)
    return Result(milliseconds, max(result.megabytes for result in results), results[-1].output)


def figure(value: float) -> str:
    """Three significant digits, or all those of the whole part."""
    return f"{value:.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints Markdown, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
