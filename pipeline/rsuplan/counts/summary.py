"""A fit's scores in words, the same on the terminal and in the report. It loads no heavy library."""

from pathlib import Path

from rsuplan.files.text import read_json

FOLDER = "counters"
LAYER_FILE, PLOT_FILE, SCORES_FILE = "counters.geojson", "counts.png", "scores.json"

_HEADINGS = ("counts", "number", "GEH under 5", "within a factor of 2", "counted veh/h", "modelled veh/h")
_GROUPS = {
    "fitted": "Fitted, as simulated",
    "held_out": "Held out, as simulated",
    "cross_validated": "Held out in turn, on routes",
}


def score_rows(root: Path) -> list[dict[str, str]]:
    """Return cells by heading for each group of counts, or none if a run has no fit."""
    if not (path := root / FOLDER / SCORES_FILE).is_file():
        return []
    rows = []
    for group, score in read_json(path).items():
        counted, modelled = score["counted_veh_h"], score["modelled_veh_h"]
        change = f" ({modelled / counted - 1:+.1%})" if counted else ""
        shares = (f"{score[name]:.0%}" for name in ("geh_under_5", "within_factor_2"))
        cells = (_GROUPS[group], f"{score['counts']:,}", *shares, f"{counted:,}", f"{modelled:,}{change}")
        rows.append(dict(zip(_HEADINGS, cells, strict=True)))
    return rows
