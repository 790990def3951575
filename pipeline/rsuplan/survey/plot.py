"""Reception against distance, a panel for each kind of sender."""

from pathlib import Path

import numpy as np
from matplotlib.ticker import PercentFormatter

from rsuplan.kernels.arrays import Bools
from rsuplan.model.problem import KINDS
from rsuplan.model.radio import Radio
from rsuplan.presentation import palette
from rsuplan.presentation.figures import new_figure, plain_matplotlib, save_figure, style_axes
from rsuplan.survey.readings import Readings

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
            own = np.flatnonzero((readings.kinds == kind) & (clear == is_clear))
            if len(own):
                numbers = readings.distances_m[own] // band_m
                bands = [own[numbers == number] for number in np.unique(numbers)]
                points = [(readings.distances_m[band].mean(), readings.heard[band].mean()) for band in bands]
                label = f"{name} ({len(own):,} readings)"
                axes.plot(*np.array(points).T, color=colour, marker=marker, ms=4, label=label, clip_on=False)
        axes.axvline(radio.range_m[kind], color=palette.INK, linewidth=1, label="The study's range")
        if not radio.is_disc:
            label = "Its blocked range"
            axes.axvline(radio.blocked_range_m[kind], color=palette.INK, linewidth=1, ls="--", label=label)
        axes.set(xlim=(0, None), ylim=(0, 1))
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, frameon=False, fontsize=9)
    save_figure(figure, path)
