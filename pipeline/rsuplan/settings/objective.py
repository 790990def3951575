"""What an objective must say of itself. Each one is a module of `rsuplan.objectives`, found by its name."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Objective:
    """What placement maximises.

    Attributes:
        label: What `Layout.objective` calls it. None means the name of the segments' weight.
        elements: Makes the cover sets from a `placement.training.Training`, which is recorded vehicles'
            positions. None means that the elements are the road segments, which need no positions.
        training_words: What a layout's `value` counts, to follow "96% of".
        judged_by: The columns of the replay's figures that judge a layout. The first with a value leads.
        counted: What those figures are a share of, such as "vehicles".
        verb: What happened to that share, such as "warned".
        time_limit: The entry of `Layout.parameters` that limits the time for it, and its words.
    """

    label: str | None = None
    elements: Callable[[Any], Any] | None = None
    training_words: str = ""
    judged_by: tuple[str, ...] = ("delivery",)
    counted: str = "vehicles"
    verb: str = "warned"
    time_limit: tuple[str, str] = ("delay_bound_s", "within {} s")

    @property
    def needs_positions(self) -> bool:
        """Whether units are placed by recorded vehicles' positions, which the training stage makes."""
        return self.elements is not None


@cache
def objectives() -> dict[str, Objective]:
    """Return every objective by its name, which is that of its module."""
    modules = pkgutil.iter_modules([str(Path(__file__).parents[1] / "objectives")])
    return {each.name: pkgutil.resolve_name(f"rsuplan.objectives.{each.name}:OBJECTIVE") for each in modules}


def objective_labelled(label: str) -> Objective:
    """Return the objective behind a `Layout.objective`."""
    return next((each for each in objectives().values() if each.label == label), objectives()["coverage"])
