"""Telling bicycles and the like in a trace, which names a vehicle's type and never its class."""

from collections import Counter

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rsuplan.sumo.relays import names_no_relay


class Kinds:
    """Goes by a type's name, and by the lanes that it keeps to.

    Attributes:
        reasons: How the rows so far gave themselves away, in words.
    """

    def __init__(self, no_relay_lanes: frozenset[str]) -> None:
        self.reasons: set[str] = set()
        self._lanes = no_relay_lanes
        self._rows: Counter[str] = Counter()
        self._rows_on_lanes: Counter[str] = Counter()

    def are_no_relays(self, rows: pd.DataFrame) -> NDArray[np.bool_]:
        """Return which rows of a batch are not of motor traffic."""
        by_lane = by_type = np.zeros(len(rows), bool)
        if "lane" in rows:
            by_lane = rows["lane"].isin(self._lanes.intersection(rows["lane"].dropna().unique())).to_numpy()
        if "type" in rows:
            self._rows.update(rows["type"].value_counts().to_dict())
            self._rows_on_lanes.update(rows["type"][by_lane].value_counts().to_dict())
            types = [
                name
                for name in rows["type"].dropna().unique()
                if names_no_relay(name) or self._rows_on_lanes[name] > self._rows[name] / 2
            ]
            self.reasons.update(f'type "{name}"' for name in types)
            by_type = rows["type"].isin(types).to_numpy()
        if (by_lane & ~by_type).any():
            self.reasons.add("on lanes closed to motor traffic")
        return by_lane | by_type
