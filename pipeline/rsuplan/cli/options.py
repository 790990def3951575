"""Options that several commands share, each standing for one setting."""

import functools
import inspect
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rsuplan.progress import log
from rsuplan.settings.objective import objectives

if TYPE_CHECKING:
    from rsuplan.settings.study import Study

Target = Annotated[
    Path | None,
    typer.Argument(
        metavar="TARGET",
        help="A study file, a street file, a SUMO scenario, or the folder of an earlier run.",
        show_default=False,
    ),
]
RunTarget = Annotated[
    Path, typer.Argument(metavar="TARGET", help="A run's folder, or anything that `run` takes.")
]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Where the results go. [default: out/NAME]")]
Remake = Annotated[
    str, typer.Option(metavar="STAGES", help="Make these stages again, even if they are up to date.")
]
Details = Annotated[
    bool, typer.Option("--details", help="Also print the long tables: every figure, algorithm and count.")
]

# Option, setting, placeholder, help.
_MAP_OPTIONS = (
    ("map", "map.file", "FILE", "Use the whole of this street file in place of the study's map."),
    ("place", "map.place", "NAME", 'The area by name, such as "West University Place, Texas".'),
    ("bbox", "map.bbox", "W,S,E,N", "The area as a box, in degrees."),
)
_RANGE_OPTIONS = (
    ("radio", "radio.model", "disc|sight", "Range is a disc, or buildings block the line. [default: disc]"),
    ("cabled-range", "radio.cabled_range_m", "METRES", "A cabled unit's range. [default: 1000]"),
    ("wireless-range", "radio.wireless_range_m", "METRES", "A wireless unit's range. [default: 300]"),
)
PRESET_OPTION = (
    "preset",
    "preset",
    "paper|field|cv2x",
    "cv2x plans for the equipment on sale, and field for the paper's among buildings. [default: paper]",
)
OBSTACLE_OPTIONS = (
    ("buildings", "radio.buildings", "FILE|osm|blocks", "[default: the map's own, else blocks]"),
    ("elevation", "radio.elevation", "FILE", "The ground's height, as GeoTIFF or .hgt. Repeat it for tiles."),
)
RADIO_OPTIONS = (*_RANGE_OPTIONS, *OBSTACLE_OPTIONS)
MODEL_OPTIONS = (
    *_RANGE_OPTIONS,
    ("cabled-cost", "cost.cabled", "COST", "A cabled unit's cost. [default: 10]"),
    ("wireless-cost", "cost.wireless", "COST", "A wireless unit's cost. [default: 1]"),
    ("max-hops", "radio.max_hops", "N", "The most wireless hops from a cabled unit."),
    ("delay-model", "delay.model", "eq1|constant", "Delays from traffic, or the same on every segment."),
    ("delay-bound", "delay.bound_s", "SECONDS", "The time a message may take. [default: 10; constant: 300]"),
    ("seed", "seed", "N", "The same seed gives the same layouts. [default: 1]"),
)
SOLVER_OPTIONS = (
    ("budget", "placement.budgets", "15,95%,full", "Amounts to spend, shares to cover, or full."),
    (
        "algorithm",
        "placement.algorithms",
        "NAMES",
        "Of random, cabled, gain, utility, busiest, search, exact.",
    ),
    ("effort", "placement.effort", "FACTOR", "Scales the work of search. [default: 1]"),
    ("time-limit", "placement.time_limit_s", "SECONDS", "The time for each exact layout. [default: 60]"),
)
_OBJECTIVE = (
    "objective",
    "placement.objective",
    "|".join(objectives()),
    "What to maximise. [default: coverage]",
)
_COUNTS = ("counts", "traffic.counts", "FILE", "Fit the traffic to these daily or hourly counts.")
_PHASES = (
    "phases",
    "placement.phases",
    "15,25,45",
    "Running totals: also make layouts that each keep the last.",
)
_FILE_LISTS = ("map", "elevation")  # a comma in a path is no separator
_REPEATABLE = (*_FILE_LISTS, "budget", "algorithm")
STUDY_OPTIONS = (
    PRESET_OPTION,
    *_MAP_OPTIONS,
    _COUNTS,
    *SOLVER_OPTIONS,
    _PHASES,
    _OBJECTIVE,
    *MODEL_OPTIONS,
    *OBSTACLE_OPTIONS,
)


@dataclass(frozen=True)
class Overrides:
    """The settings that options gave: their `values` by "section.key", and how each was `typed`."""

    values: dict[str, Any]
    typed: dict[str, str]

    def open(self, target: Path | None, *, judges: bool = False) -> tuple["Study", Path]:
        """Return the study that a target describes under these options, and its default folder."""
        from rsuplan.runs.target import open_target
        from rsuplan.settings.preset import overruled

        study, folder = open_target(target, self.values, options=self.typed, judges=judges)
        if kept := {key: value for key, value in overruled(study).items() if key not in self.values}:
            listed = ", ".join(f"{key} = {json.dumps(value)}" for key, value in kept.items())
            log.info("The study's own settings win over the preset %s: %s.", study.preset, listed)
        return study, folder


def with_options(
    table: tuple[tuple[str, str, str, str], ...],
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the table's options and `--set`, gathered into its `overrides` argument."""

    def parameter(name: str, kind: Any, option: Any) -> inspect.Parameter:
        keyword = inspect.Parameter.KEYWORD_ONLY
        return inspect.Parameter(name, keyword, default=None, annotation=Annotated[kind, option])

    added = [
        parameter(
            flag.replace("-", "_"),
            list[str] | None if flag in _REPEATABLE else str | None,
            typer.Option(f"--{flag}", metavar=metavar, help=text),
        )
        for flag, _, metavar, text in table
    ]
    set_option = typer.Option("--set", metavar="SECTION.KEY=VALUE", help="Any setting. May be repeated.")
    added.append(parameter("assignments", list[str] | None, set_option))

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def gathered(**arguments: Any) -> None:
            from rsuplan.settings.overrides import parse_assignment

            overrides = Overrides({}, {})
            if arguments.get("map") is not None:
                overrides.values["map"] = None  # the study's area and name belong to its own map
            for text in arguments.pop("assignments") or ():
                setting, value = parse_assignment(text, option="--set")
                overrides.values[setting], overrides.typed[setting] = value, f"--set {text}"
            for flag, setting, _, _ in table:
                if (value := arguments.pop(flag.replace("-", "_"))) is not None:
                    text = ",".join(value) if flag in _REPEATABLE else value
                    overrides.values[setting] = list(value) if flag in _FILE_LISTS else text
                    overrides.typed[setting] = f"--{flag} {text}"
            command(overrides=overrides, **arguments)

        declared = [
            each for each in inspect.signature(command).parameters.values() if each.name != "overrides"
        ]
        gathered.__signature__ = inspect.Signature([*declared, *added])  # type: ignore[attr-defined]
        gathered.__annotations__ = {each.name: each.annotation for each in [*declared, *added]}
        return gathered

    return decorate
