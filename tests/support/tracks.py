"""Vehicles' positions, written out step by step as a run records them."""

import pandas as pd

from rsuplan.traffic.positions import save_index, write_positions


def write_trace(folder, tracks, *, period_s=1):
    """`tracks` gives each vehicle's x, or (x, y), at each step; None while it is off the map."""
    rows = [
        (step * period_s, name, *(place if isinstance(place, tuple) else (place, 0)))
        for name, track in tracks.items()
        for step, place in enumerate(track)
        if place is not None
    ]
    table = (
        pd.DataFrame(rows, columns=["time", "id", "x", "y"])
        .astype({"time": float, "x": float, "y": float})
        .sort_values("time")
    )
    size = max(5, len(table) // 20 | 1)  # steps straddle batches
    batches = (table.iloc[first : first + size] for first in range(0, len(table), size))
    save_index(folder, [write_positions(folder / "p.parquet", batches, source=folder, origin="a test")])
    return folder
