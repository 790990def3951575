"""Messages and progress bars. Both go to stderr, and the `rsuplan` logger's level silences both."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

log = logging.getLogger("rsuplan")

_SECONDS_BETWEEN_LINES = 10.0


@contextmanager
def progress_bar(label: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the amount done since its last call.

    A terminal gets a live bar. A log file gets a plain line every few seconds.
    """
    if log.isEnabledFor(logging.INFO) and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True, markup=False), transient=True) as bar:
            task = bar.add_task(label.replace("[", r"\["), total=total)
            yield lambda amount: bar.advance(task, amount)
        return

    done, last_line = 0.0, time.monotonic()

    def advance(amount: float) -> None:
        nonlocal done, last_line
        done += amount
        if time.monotonic() - last_line >= _SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            log.info("  %s: %s", label, f"{done / total:.0%}" if total else f"{done:,.0f}")

    yield advance
