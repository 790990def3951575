"""A fit's scores in words, the same on the terminal and in the report. It loads no heavy library."""

from collections.abc import Mapping
from typing import Any

_HEADINGS = ("counts", "number", "GEH under 5", "within a factor of 2", "counted veh/h", "modelled veh/h")
_GROUPS = {
    "fitted": "Fitted, as simulated",
    "held_out": "Held out, as simulated",
    "cross_validated": "Held out in turn, on routes",
}


def score_rows(scores: Mapping[str, Mapping[str, Any]]) -> list[dict[str, str]]:
    """Return cells by heading for each group of counts that was scored."""
    rows = []
    for group, score in scores.items():
        counted, modelled = score["counted_veh_h"], score["modelled_veh_h"]
        change = f" ({modelled / counted - 1:+.1%})" if counted else ""
        shares = (f"{score[name]:.0%}" for name in ("geh_under_5", "within_factor_2"))
        cells = (_GROUPS[group], f"{score['counts']:,}", *shares, f"{counted:,}", f"{modelled:,}{change}")
        rows.append(dict(zip(_HEADINGS, cells, strict=True)))
    return rows
