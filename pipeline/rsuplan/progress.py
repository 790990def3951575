"""Messages, warnings and progress bars. All go to stderr, and the `rsuplan` logger's level silences them."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

log = logging.getLogger("rsuplan")

_SECONDS_BETWEEN_LINES = 10.0
# The list that this thread's warnings go into, and whether they are kept off the terminal.
_collector: ContextVar[tuple[list[str], bool] | None] = ContextVar("collector", default=None)
# The list that this thread's lines from `understood` go into, and those that were printed before.
_readings: ContextVar[tuple[list[str], set[str]] | None] = ContextVar("readings", default=None)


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


def understood(file: Path | str, *facts: str) -> None:
    """Say in one short line what was taken from a user's file: layer, columns, units, and rows.

    Within a stage, the line is also saved for the manifest and the report. Blank facts are skipped. Nothing
    is said or saved while warnings are quiet, as they are when rsuplan reads a file of its own.
    """
    if (collector := _collector.get()) and collector[1]:
        return
    repeat_understood(f"{file.name if isinstance(file, Path) else file}: {'; '.join(filter(None, facts))}.")


def repeat_understood(line: str) -> None:
    """Give a line that `understood` made, perhaps in an earlier command."""
    collected, printed = _readings.get() or ([], set())
    if line not in collected:
        collected.append(line)
    if line not in printed:
        printed.add(line)
        log.info("read %s", line)


@contextmanager
def collect_understood(printed: set[str] | None = None) -> Iterator[list[str]]:
    """Yield a list that receives this thread's lines from `understood`.

    Those in `printed` are not printed again, and the others are added to it: stages may read the same file.
    """
    collected: list[str] = []
    token = _readings.set((collected, set() if printed is None else printed))
    try:
        yield collected
    finally:
        _readings.reset(token)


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
