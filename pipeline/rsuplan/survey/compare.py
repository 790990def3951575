"""Predicting each reading, and writing the files of survey/."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from rsuplan.files.frame import Frame
from rsuplan.files.geojson import write_layer
from rsuplan.files.table import write_table
from rsuplan.files.text import write_json
from rsuplan.kernels.arrays import Bools
from rsuplan.model.problem import KINDS
from rsuplan.presentation.styles import write_style
from rsuplan.runs.side_run import side_run
from rsuplan.settings.study import Study
from rsuplan.stages.graph.saved import read_graph
from rsuplan.stages.radio.buildings import known_bounds_m
from rsuplan.stages.radio.saved import radio_of, read_buildings, sight_radio
from rsuplan.survey.fit import agreement, best_fit
from rsuplan.survey.plot import plot_reception
from rsuplan.survey.readings import Readings, read_readings


def survey(study: Study, root: Path, path: Path, *, source: Path | None) -> tuple[dict[str, Any], Path]:
    """Compare a drive test with a study's radio rule. Return the figures, and the table that was written.

    The buildings are read under the disc too, to show what they would explain.
    """
    with side_run(study, root, until="graph", source=source) as side:
        saved = read_graph(side.root, with_delays=False)
        readings = read_readings(path, saved.frame, np.reshape(known_bounds_m(saved), (2, 2)))
        side.add("buildings")
        radio, buildings = radio_of(side.root, study), read_buildings(side.root)
        assert buildings is not None
        predicted = radio.heard(readings.senders_m, readings.kinds, readings.receivers_m)
        clear = sight_radio(side.root, study).clear(readings.senders_m, readings.receivers_m)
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
    own = readings.kinds == kind
    lines = {"disc": np.ones(own.sum(), bool), "sight": clear[own]}
    return {
        name: asdict(best_fit(readings.distances_m[own], lines[name], readings.heard[own])) for name in lines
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
