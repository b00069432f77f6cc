"""The ``garchx`` command."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command line in this process, and exits with its code."""
    # Python's own handler would wait for the command to end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["garchx", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
