"""Shows how far a long call has come."""

import sys
import time

_QUIET_SECONDS = 2.0


class ProgressLine:
    """One line that is rewritten on a screen or in a notebook; in a log, a line at each tenth of the way."""

    def __init__(self, task: str) -> None:
        self._task = task
        self._start = time.monotonic()
        self._is_live = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._shown_share = 0.0
        self._width = 0

    def __call__(self, share: float) -> None:
        elapsed = time.monotonic() - self._start
        advance = 0.01 if self._is_live else 0.1
        if elapsed < _QUIET_SECONDS or share < self._shown_share + advance or share >= 1 or sys.stderr is None:
            return

        self._shown_share = share
        text = f"{self._task}: {share:.0%}, about {elapsed * (1 - share) / share:.0f} s left"
        if self._is_live:
            self._width = max(self._width, len(text))
            print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
        else:
            print(text, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._width > 0:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
