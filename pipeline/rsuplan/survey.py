"""A drive test beside the radio rule: its readings, their predictions, and the ranges that fit best."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from matplotlib.ticker import PercentFormatter

from rsuplan.buildings.find import known_bounds_m
from rsuplan.errors import InputError
from rsuplan.files.columns import LATITUDE, LONGITUDE, X_METRES, Y_METRES, find_column
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import write_layer
from rsuplan.files.tables import YES_NO, Table, read_table, write_table
from rsuplan.files.text import write_json
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.problem import CABLED, KIND_NAMES, KINDS
from rsuplan.model.radio import Radio
from rsuplan.presentation import palette
from rsuplan.presentation.figures import new_figure, plain_matplotlib, save_figure, style_axes
from rsuplan.presentation.styles import write_style
from rsuplan.progress import warn
from rsuplan.runs.runner import side_run
from rsuplan.saved_run import SavedRun
from rsuplan.settings.study import Study

_DEGREES = (
    *(tuple(f"sender_{name}" for name in axis) for axis in (LONGITUDE, LATITUDE)),
    *((*axis, *(f"receiver_{name}" for name in axis[:2])) for axis in (LONGITUDE, LATITUDE)),
)
_METRES = (("sender_x_m",), ("sender_y_m",), X_METRES, Y_METRES)
_HEARD = ("heard", "received")
_STRAY_SHARE = 0.05  # so many of a receiver's fixes may fall inside buildings by chance


@dataclass(frozen=True)
class Readings:
    """The rows of `table` that are `usable`, in network metres."""

    table: Table
    usable: Bools
    senders_m: Floats
    receivers_m: Floats
    kinds: Ints
    heard: Bools

    @property
    def distances_m(self) -> Floats:
        """From each sender to its receiver."""
        return np.asarray(np.hypot(*(self.receivers_m - self.senders_m).T))


def read_readings(path: Path, frame: Frame, bounds_m: Floats) -> Readings:
    """Read a drive test. Rows with no position or result, or off the map's `bounds_m`, are not used."""
    table = read_table(path, (*_DEGREES, _HEARD), (*_METRES, _HEARD))
    if in_degrees := frame.georeferenced and all(find_column(table.columns, names) for names in _DEGREES):
        columns = [table.require(*names) for names in _DEGREES]
        values = np.column_stack([table.degrees(column) for column in columns])
        points_m = frame.from_map(values.reshape(-1, 2)).reshape(-1, 2, 2)
    else:
        advice = "The network has no georeference, so give its own metres."
        columns = [table.require(*names, advice=advice * (not frame.georeferenced)) for names in _METRES]
        values = np.column_stack([table.optional_numbers(column, signed=True) for column in columns])
        points_m = values.reshape(-1, 2, 2)
    units = "degrees" if in_degrees else "metres"
    table.note("senders from {} and {}, receivers from {} and {}, in ".format(*columns) + units, *columns)
    column = table.require(*_HEARD)
    given = ~np.isnan(values).any(axis=1) & ~table.lacks_value(column)
    usable = given & ((bounds_m[0] <= points_m) & (points_m <= bounds_m[1])).all(axis=(1, 2))
    if not usable.any():
        raise InputError(f"{path} has no reading on this map. Check that longitude comes before latitude.")
    for left_out, reason in ((~given, "lack a position or a result"), (given & ~usable, "lie off the map")):
        if left_out.any():
            warn(f"{path.name}: {table.some_rows(left_out)} {reason}, and get no prediction.")
            table.note_left_out(left_out.sum(), f"that {reason}")

    used = table.keep(usable)
    kinds = np.full(len(used.lines), CABLED)
    if used.find("kind"):
        kinds = used.keywords("kind", KIND_NAMES | {"": CABLED})
    used.warn_of_unused(r"(^|_)(kind|type)$", ["kind"])
    heard = used.keywords(column, YES_NO) == 1
    table.say_understood()
    return Readings(table, usable, points_m[usable, 0], points_m[usable, 1], kinds, heard)


def warn_of_weak_evidence(readings: Readings, *, indoors: Callable[[Floats], Bools]) -> None:
    """Warn where a drive test cannot bear out a range: it has one result only, or was taken indoors."""
    table = readings.table.keep(readings.usable)
    name, kinds = table.path.name, np.unique(readings.kinds)
    for kind in kinds:
        rows = readings.kinds == kind
        subject = f"{name}: every reading" + (f" of a {KINDS[kind]} unit" if len(kinds) > 1 else "")
        if readings.heard[rows].all():
            warn(
                f"{subject} was heard, the farthest at {readings.distances_m[rows].max():,.0f} m. With no "
                "missed reading a range can never be found too long, so the agreement does not confirm it. "
                "Add the places where nothing arrived, with heard = no."
            )
        elif not readings.heard[rows].any():
            warn(
                f"{subject} was missed. With none heard a range can never be found too short, so the best "
                "fit says nothing. Check the sender's position, and that it was on."
            )
    ends = (("sender", readings.senders_m, 0), ("receiver", readings.receivers_m, _STRAY_SHARE))
    for end, points_m, share in ends:
        if (inside := indoors(points_m)).mean() > share:
            warn(
                f"{name}: the {end} stands inside a building in {table.some_rows(inside)}, so every line "
                "from it counts as blocked. The sight model's agreement and best blocked range are then "
                "misleading. Move it outside the footprint, to the side where its antenna is."
            )


@dataclass(frozen=True)
class Agreement:
    """Predictions against readings. `f1` is the harmonic mean of precision and recall for "heard"."""

    share: float
    f1: float
    heard_unpredicted: int
    predicted_unheard: int


@dataclass(frozen=True)
class Fit:
    """The ranges with which most readings are predicted rightly. None where no reading bears on one."""

    range_m: float | None
    blocked_range_m: float | None
    agreement: Agreement


def agreement(predicted: Bools, heard: Bools) -> Agreement:
    """Compare predictions with readings."""
    missed, false = int((heard & ~predicted).sum()), int((predicted & ~heard).sum())
    twice_right = 2 * int((heard & predicted).sum())
    f1 = twice_right / (twice_right + missed + false) if twice_right + missed + false else 1.0
    return Agreement(round(1 - (missed + false) / len(heard), 4), round(f1, 4), missed, false)


def best_fit(distances_m: Floats, clear: Bools, heard: Bools) -> Fit:
    """Try every range with every blocked range up to it, in whole metres, and take the shortest of the best.

    For a disc, every line counts as clear.
    """
    ranges_m = np.union1d(np.ceil(distances_m), [0])
    places, votes = np.searchsorted(ranges_m, distances_m), np.where(heard, 1, -1)
    on_clear, on_blocked = (
        np.cumsum(np.bincount(places, votes * lines, len(ranges_m))) for lines in (clear, ~clear)
    )
    best = int(np.argmax(on_clear + np.maximum.accumulate(on_blocked)))
    range_m, blocked_m = float(ranges_m[best]), float(ranges_m[np.argmax(on_blocked[: best + 1])])
    predicted = distances_m <= np.where(clear, range_m, blocked_m)
    return Fit(
        range_m if clear.any() else None, None if clear.all() else blocked_m, agreement(predicted, heard)
    )


_MOST_BANDS = 25
_READINGS_A_BAND = 20


@plain_matplotlib()
def plot_reception(path: Path, readings: Readings, clear: Bools, radio: Radio) -> None:
    """Draw the share heard in bands of distance, on clear and on blocked lines, beside the study's ranges."""
    kinds = np.unique(readings.kinds).tolist()
    figure = new_figure(6.4 * len(kinds), 4.4)
    band_count = np.clip(len(clear) // _READINGS_A_BAND, 4, _MOST_BANDS)
    band_m = (readings.distances_m.max() + 1) / band_count
    for panel, kind in enumerate(kinds, 1):
        axes = figure.add_subplot(1, len(kinds), panel)
        title = f"Reception from {KINDS[kind]} units"
        style_axes(axes, title=title, x_label="Metres from the sender", y_label="Readings heard")
        for is_clear, name, colour, marker in (
            (True, "Clear line", palette.COVERED, "o"),
            (False, "Behind buildings", palette.UNCOVERED, "s"),
        ):
            rows = np.flatnonzero((readings.kinds == kind) & (clear == is_clear))
            if len(rows):
                numbers = readings.distances_m[rows] // band_m
                bands = [rows[numbers == number] for number in np.unique(numbers)]
                points = [(readings.distances_m[band].mean(), readings.heard[band].mean()) for band in bands]
                label = f"{name} ({len(rows):,} readings)"
                axes.plot(*np.array(points).T, color=colour, marker=marker, ms=4, label=label, clip_on=False)
        axes.axvline(radio.range_m[kind], color=palette.INK, linewidth=1, label="The study's range")
        if not radio.is_disc:
            label = "Its blocked range"
            axes.axvline(radio.blocked_range_m[kind], color=palette.INK, linewidth=1, ls="--", label=label)
        axes.set(xlim=(0, None), ylim=(0, 1))
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, frameon=False, fontsize=9)
    save_figure(figure, path)


def survey(study: Study, root: Path, path: Path, *, source: Path | None) -> tuple[dict[str, Any], Path]:
    """Compare a drive test with a study's radio rule. Return the figures, and the table that was written.

    The buildings are read under the disc too, to show what they would explain.
    """
    with side_run(study, root, until="graph", source=source) as side:
        run = SavedRun(side.root, study)
        saved = run.graph
        readings = read_readings(path, saved.frame, np.reshape(known_bounds_m(saved), (2, 2)))
        side.add(*(("buildings", "terrain") if study.radio.elevation else ("buildings",)))
        radio, buildings = run.radio, run.buildings
        assert buildings is not None
        predicted = radio.heard(readings.senders_m, readings.kinds, readings.receivers_m)
        clear = run.sight_radio.clear(readings.senders_m, readings.receivers_m)
        warn_of_weak_evidence(readings, indoors=lambda points_m: ~run.sight_radio.clear(points_m, points_m))
        result = {
            "model": study.radio.model,
            "buildings": buildings.words,
            "readings": len(predicted),
            "heard": int(readings.heard.sum()),
            "agreement": asdict(agreement(predicted, readings.heard)),
            "best_fit": {KINDS[kind]: _fits(readings, clear, kind) for kind in np.unique(readings.kinds)},
        }
        table = root / "survey" / f"{path.stem}.csv"
        table.parent.mkdir(exist_ok=True)
        _write_rows(table, readings, predicted)
        write_json(table.with_suffix(".json"), result)
        plot_reception(table.with_suffix(".png"), readings, clear, radio)
        _write_differences(table.with_suffix(".geojson"), readings, predicted, clear, saved.frame)
    return result, table


def _fits(readings: Readings, clear: Bools, kind: int) -> dict[str, Any]:
    rows = readings.kinds == kind
    lines = {"disc": np.ones(rows.sum(), bool), "sight": clear[rows]}
    return {
        name: asdict(best_fit(readings.distances_m[rows], lines[name], readings.heard[rows]))
        for name in lines
    }


def _write_rows(path: Path, readings: Readings, predicted: Bools) -> None:
    words = np.full(len(readings.usable), "", object)
    words[readings.usable] = np.where(predicted, "yes", "no")
    columns = {**readings.table.columns, "predicted": words.tolist()}
    rows = (dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True))
    write_table(path, rows, columns=list(columns))


def _write_differences(path: Path, readings: Readings, predicted: Bools, clear: Bools, frame: Frame) -> None:
    columns = {
        "row": np.flatnonzero(readings.usable) + 1,
        "kind": np.array(KINDS)[readings.kinds],
        "heard": readings.heard,
        "predicted": predicted,
        "clear": clear,
        "distance_m": readings.distances_m.round(1),
    }
    points = gpd.GeoDataFrame(columns, geometry=shapely.points(readings.receivers_m))
    write_layer(path, points[predicted != readings.heard], frame)
    write_style(path, "survey")
