"""A bar on standard error that shows how a long run is going."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET = 1.0  # seconds before anything is shown
_EVERY = 0.1  # and between redraws
_CELLS = 24


@contextmanager
def progress_line(noun: str) -> Iterator[Callable[[float, int], None] | None]:
    """Gives a function of the count done and the total, or None if no terminal is there to show them."""
    start = time.monotonic()
    due, width = start + _QUIET, 0

    def update(done: float, total: int) -> None:
        nonlocal due, width
        if (now := time.monotonic()) < (due if done < total else start + _QUIET):
            return
        part, elapsed = done / max(total, 1), now - start
        left = f", about {_span(elapsed / part - elapsed)} left" if 0 < part < 1 else ""
        bar = ("#" * int(part * _CELLS)).ljust(_CELLS, "-")
        text = f"[{bar}] {int(done):,} of {total:,} {noun} done, {_span(elapsed)}{left}"
        # A line that wraps cannot be drawn over.
        text = text.ljust(width)[: shutil.get_terminal_size().columns - 1]
        due, width = now + _EVERY, len(text)
        print(f"\r{text}", end="", file=sys.stderr, flush=True)

    try:
        yield update if sys.stderr.isatty() else None
    finally:
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)


def _span(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"
