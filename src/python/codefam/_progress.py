"""One line on standard error that says how far a long call is, and is gone when it ends."""

import sys
import time

_QUIET_START = 1.0
_BETWEEN_UPDATES = 0.25
_BAR = 20
_WIDTH = 79


def has_a_watcher() -> bool:
    """A notebook's standard error is no terminal."""
    return "ipykernel" in sys.modules or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())


class Progress:
    def __init__(self) -> None:
        self.start = time.monotonic()
        self.due = self.start + _QUIET_START
        self.is_shown = False

    def show(self, stage: str, done: int, total: int) -> None:
        now = time.monotonic()
        if now >= self.due:
            bar = f" [{'=' * (_BAR * done // total):{_BAR}}]" if total else ""
            self.due, self.is_shown = now + _BETWEEN_UPDATES, True
            _write(f"{now - self.start:.0f} s{bar} {stage}", end="")

    def clear(self) -> None:
        if self.is_shown:
            _write("", end="\r")


def _write(line: str, end: str) -> None:
    print(f"\r{line:{_WIDTH}.{_WIDTH}}", end=end, file=sys.stderr, flush=True)
