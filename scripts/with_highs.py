#!/usr/bin/env python3
"""Run a command with the tools that building HiGHS takes: `scripts/with_highs.py cargo build --features highs`.

CMake and libclang are the system's if it has them. Otherwise they are fetched from PyPI into target/highs-tools.
"""

from __future__ import annotations

import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from glob import escape, glob
from pathlib import Path

FETCHED = Path(__file__).resolve().parent.parent / "target" / "highs-tools"
REQUIREMENTS = {"cmake": "cmake>=3.15", "libclang": "libclang>=16"}
SYSTEM_LIBRARIES = [
    "/usr/lib/llvm*/lib",
    "/usr/lib64",
    "/usr/lib",
    "/usr/local/lib",
    "/Library/Developer/CommandLineTools/usr/lib",
    "/Applications/Xcode.app/Contents/Developer/Toolchains/*/usr/lib",
]
LIBCLANG_NAMES = ["libclang.so*", "libclang-[0-9]*.so*", "libclang.dylib", "libclang.dll"]
NO_COMPILER = """\
HiGHS cannot be built, because {what} is missing. Install it, and try again:
  Debian, Ubuntu   sudo apt install g++ make
  Fedora           sudo dnf install gcc-c++ make
  macOS            xcode-select --install
  without root     conda install -c conda-forge cxx-compiler make
Or do without HiGHS. This installs the command with microlp, a slower general solver:
  cargo install --locked --path crates/leastcost-cli"""


def output_of(*command: str) -> str | None:
    """What a command prints, if it is there and succeeds."""
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def compiler() -> list[str]:
    return shlex.split(os.environ.get("CXX") or "c++")


def require_compiler() -> None:
    """On Windows the compiler is not on the path, and CMake finds it."""
    if os.name == "nt":
        return
    if output_of(*compiler(), "--version") is None:
        sys.exit(NO_COMPILER.format(what=f"a C++ compiler ({shlex.join(compiler())})"))
    if not os.environ.get("CMAKE_GENERATOR") and not (shutil.which("make") or shutil.which("gmake")):
        sys.exit(NO_COMPILER.format(what="make"))


def from_pypi(folder: str) -> list[str]:
    """Where a folder of one of PyPI's packages may be."""
    return [str(Path(packages, folder)) for packages in [*sys.path, str(FETCHED)]]


def find_cmake() -> str | None:
    """Each is tried, because a launcher that pip has left on the path does not work in an isolated build."""
    unpacked = shutil.which("cmake", path=os.pathsep.join(from_pypi("cmake/data/bin")))
    programs = [os.environ.get("CMAKE"), shutil.which("cmake"), unpacked]
    return next((program for program in programs if program and output_of(program, "--version")), None)


def find_libclang() -> str | None:
    folders = [*SYSTEM_LIBRARIES, *map(escape, from_pypi("clang/native"))]
    files = (file for folder in folders for name in LIBCLANG_NAMES for file in sorted(glob(f"{folder}/{name}")))
    return os.environ.get("LIBCLANG_PATH") or next(map(os.path.dirname, files), None)


def missing() -> list[str]:
    """The requirements that would bring the tools which are not found."""
    found = {"cmake": find_cmake(), "libclang": find_libclang()}
    return [REQUIREMENTS[tool] for tool, path in found.items() if path is None]


def fetch(requirements: Sequence[str]) -> None:
    print(f"Fetching {' and '.join(requirements)} from PyPI into {FETCHED}", file=sys.stderr)
    with tempfile.TemporaryDirectory() as scratch:
        python = sys.executable
        if importlib.util.find_spec("pip") is None and output_of(python, "-m", "venv", scratch) is not None:
            python = str(Path(scratch, "bin", "python"))
        options = ["--quiet", "--disable-pip-version-check", "--upgrade", "--only-binary=:all:", f"--target={FETCHED}"]
        quiet = {**os.environ, "PIP_ROOT_USER_ACTION": "ignore"}
        subprocess.run([python, "-m", "pip", "install", *options, *requirements], env=quiet, check=False)


def environment() -> dict[str, str]:
    """The variables that lead highs-sys to the tools. Setting them does not change the next answer."""
    cmake, libclang = find_cmake(), find_libclang()
    if cmake is None or libclang is None:
        sys.exit(
            f"HiGHS cannot be built without {' and '.join(missing())}, from pip or the system's packages.\n"
            "If they are installed, set CMAKE to the program and LIBCLANG_PATH to the library's folder."
        )
    variables = {"CMAKE": cmake, "LIBCLANG_PATH": libclang}
    # PyPI's libclang lacks the headers that come with a compiler, such as stddef.h.
    headers = output_of(*compiler(), "-print-file-name=include")
    if headers and os.path.isabs(headers):
        arguments, ours = os.environ.get("BINDGEN_EXTRA_CLANG_ARGS", ""), shlex.join(["-idirafter", headers])
        variables["BINDGEN_EXTRA_CLANG_ARGS"] = arguments if ours in arguments else f"{arguments} {ours}".strip()
    return variables


def main() -> None:
    command = sys.argv[1:]
    if not command or command[0].startswith("-"):
        sys.exit(__doc__)
    require_compiler()
    if shutil.which(command[0]) is None:
        hint = "; install Rust from https://rustup.rs" if command[0] == "cargo" else ""
        sys.exit(f"{command[0]} is not found{hint}")
    if requirements := missing():
        fetch(requirements)
    os.execvpe(command[0], command, {**os.environ, **environment()})


if __name__ == "__main__":
    main()
