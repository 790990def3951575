"""The table of commands, and how a failure becomes a message and an exit status."""

import errno
import gc
import io
import logging
import os
import signal
import sys
from typing import Annotated, NoReturn

import typer

from rsuplan.cli import commands
from rsuplan.cli.commands import evaluate, handover, init, ns3, solve, survey, sweep
from rsuplan.errors import InputError, RsuplanError
from rsuplan.progress import log

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"rsuplan {version('rsuplan')}")
        raise typer.Exit


@app.callback()
def _root(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Where to put roadside units: from a street map, through SUMO, to layouts for QGIS.

    Try it offline:  rsuplan demo
    """


for _name, _summary in commands.SUMMARIES.items():
    app.command(_name, help=_summary)(commands.command_for(_name))
for _command in (evaluate, handover, ns3, survey, sweep, solve, init, commands.demo):
    app.command()(_command)


class _Messages(logging.Handler):
    """A log handler for whatever stderr is at the moment, since a live progress bar replaces it."""

    def emit(self, record: logging.LogRecord) -> None:
        prefix = f"{record.levelname.lower()}: " if record.levelno >= logging.WARNING else ""
        sys.stderr.write(f"{prefix}{record.getMessage()}\n")


def _fail(message: object, status: int) -> NoReturn:
    log.error("%s", message)
    sys.exit(status)


def _stop(number: int, _frame: object) -> NoReturn:
    """Handle Ctrl-C by unwinding, so that children are ended and partial files removed."""
    log.info("Interrupted. The same command goes on from the last finished stage.")
    sys.exit(128 + number)


def main() -> None:
    """Run the command line."""
    gc.set_threshold(200_000)  # at the default, collecting takes a third of the time to read a network
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console that lacks a letter must not end a finished run
        sys.stdout.reconfigure(errors="backslashreplace")
    log.handlers = [_Messages()]
    log.setLevel(logging.INFO)
    log.propagate = False
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _stop)
    try:
        app(prog_name="rsuplan")
    except InputError as error:
        _fail(error, 2)
    except RsuplanError as error:
        _fail(error, 1)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        advice = " Free some space, then run the same command again." if full else ""
        _fail(f"{where}{os.strerror(error.errno) if error.errno else error}.{advice}", 1)
    except MemoryError:
        _fail("out of memory. Try a smaller area.", 1)
