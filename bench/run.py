#!/usr/bin/env python3
"""Build leastcost and its baselines, run benchmark suites, and print their tables as Markdown.

A suite is a module in bench/suites/ with a function `run() -> None`.
"""

import argparse
import importlib
import subprocess
import sys

import harness


def main() -> None:
    known = sorted(path.stem for path in (harness.BENCH / "suites").glob("[!_]*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(known)}; all by default")
    parser.add_argument("--no-build", action="store_true", help="time the release binary as it is")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(known):
        parser.error(f"there is no suite {min(unknown)}; choose from {', '.join(known)}")
    if not options.no_build:
        harness.build_leastcost()
    if len(options.suites) == 1:
        importlib.import_module(f"suites.{options.suites[0]}").run()
        return
    # HiGHS keeps its number of threads for the life of a process, and solves nothing if it is then given another.
    for name in options.suites or known:
        subprocess.run([sys.executable, __file__, "--no-build", name], check=True)


if __name__ == "__main__":
    main()
