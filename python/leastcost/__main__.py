"""The `leastcost` command."""

import signal
import sys

from leastcost import _native


def main() -> int:
    """Runs the command with the arguments of this process, and returns its exit code."""
    # Python's own handler would hold Ctrl-C back until the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
