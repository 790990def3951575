"""Where to put roadside units. The names below are the whole public interface; every submodule is private."""

from typing import TYPE_CHECKING, Any

from rsuplan.errors import DownloadError, InputError, RsuplanError, SumoError

if TYPE_CHECKING:
    from rsuplan.api import Run, open_run, run, solve
    from rsuplan.evaluate import Evaluation
    from rsuplan.model.layout import Layout, Unit
    from rsuplan.problem_arrays import ProblemArrays

__all__ = [
    "DownloadError",
    "Evaluation",
    "InputError",
    "Layout",
    "ProblemArrays",
    "RsuplanError",
    "Run",
    "SumoError",
    "Unit",
    "open_run",
    "run",
    "solve",
]


def __getattr__(name: str) -> Any:
    # Importing the GIS libraries takes a second, which `rsuplan --help` should not pay.
    if name not in __all__:
        raise AttributeError(f"module 'rsuplan' has no attribute {name!r}")
    from importlib import import_module

    return getattr(
        import_module("rsuplan.model.layout" if name in ("Layout", "Unit") else "rsuplan.api"), name
    )


def __dir__() -> list[str]:
    return __all__
