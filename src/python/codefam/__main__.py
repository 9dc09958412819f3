"""The `codefam` command."""

import os
import signal
import sys

from . import _native


def main() -> None:
    # The command answers Ctrl-C itself, with a partial report.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    is_script = __name__ != "__main__" and os.path.isfile(sys.argv[0]) and os.access(sys.argv[0], os.X_OK)
    program = [os.path.abspath(sys.argv[0])] if is_script else [sys.executable, "-m", "codefam"]
    sys.exit(_native.command(program, sys.argv[1:]))


if __name__ == "__main__":
    main()
