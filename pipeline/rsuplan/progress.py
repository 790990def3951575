"""Messages, warnings and progress bars. All go to stderr, and the `rsuplan` logger's level silences them."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

log = logging.getLogger("rsuplan")

_SECONDS_BETWEEN_LINES = 10.0
# The list that this thread's warnings go into, and whether they are kept off the terminal.
_collector: ContextVar[tuple[list[str], bool] | None] = ContextVar("collector", default=None)


def warn(message: str) -> None:
    """Warn the user. Within a stage, the warning is also saved for the manifest and the report, once."""
    collected, quiet = _collector.get() or ([], False)
    if message not in collected:
        collected.append(message)
        if not quiet:
            log.warning("%s", message)


@contextmanager
def collect_warnings(*, quiet: bool = False) -> Iterator[list[str]]:
    """Yield a list that receives this thread's warnings, in place of any list that an outer caller made.

    With `quiet` they are not printed either, so that the caller can drop them or give them to `warn` later.
    """
    collected: list[str] = []
    token = _collector.set((collected, quiet))
    try:
        yield collected
    finally:
        _collector.reset(token)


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
