"""The link between a SUMO network's metres and the Earth, and boxes of longitude and latitude."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray
from pyproj import Transformer

from rsuplan.files.text import read_json, write_json

Box = tuple[float, float, float, float]
"""West, south, east and north, in degrees."""

_METRES_PER_DEGREE = 111_320


@dataclass(frozen=True)
class Frame:
    """Where a network lies on the Earth: its metres are projected coordinates plus `offset_m`.

    Attributes:
        projection: A PROJ string, or None for a network with no georeference.
        offset_m: SUMO's `netOffset`.
        bounds_m: SUMO's `convBoundary`: x min, y min, x max, y max.
        rotation_deg: netconvert's --proj.rotate, which turns longitude and latitude clockwise about 0, 0
            before they are projected.
    """

    projection: str | None
    offset_m: tuple[float, ...]
    bounds_m: tuple[float, ...]
    rotation_deg: float = 0.0

    @property
    def georeferenced(self) -> bool:
        """Whether network metres can be turned into longitude and latitude."""
        return self.projection is not None

    @cached_property
    def _transformer(self) -> Transformer:
        return Transformer.from_crs(self.projection, "EPSG:4326", always_xy=True)

    @cached_property
    def _rotation(self) -> NDArray[np.float64]:
        cos, sin = np.cos(np.radians(self.rotation_deg)), np.sin(np.radians(self.rotation_deg))
        return np.array([[cos, -sin], [sin, cos]])

    def to_map(self, xy_m: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return what layers hold: longitude and latitude or, with no georeference, the same metres."""
        if not self.georeferenced:
            return xy_m
        points = np.column_stack(self._transformer.transform(*(xy_m - self.offset_m).T.tolist()))
        return points @ self._rotation.T if self.rotation_deg else points

    def from_map(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return network metres for a layer's coordinates, which are degrees if there is a georeference."""
        if not self.georeferenced:
            return points
        lon, lat = (points @ self._rotation if self.rotation_deg else points).T.tolist()
        x, y = self._transformer.transform(lon, lat, direction="INVERSE")
        return np.column_stack((np.add(x, self.offset_m[0]), np.add(y, self.offset_m[1])))

    def save(self, path: Path) -> None:
        """Write the frame as JSON."""
        write_json(path, {key: value for key, value in asdict(self).items() if value != 0})

    @classmethod
    def load(cls, path: Path) -> Self:
        """Read a frame from the JSON that `save` wrote."""
        saved = read_json(path)
        return cls(
            saved["projection"],
            tuple(saved["offset_m"]),
            tuple(saved["bounds_m"]),
            saved.get("rotation_deg", 0.0),
        )


def box_sides_m(box: Box) -> tuple[float, float]:
    """Return roughly the width and height of a box that is in degrees."""
    west, south, east, north = box
    shrink = math.cos(math.radians((south + north) / 2))
    return (east - west) * shrink * _METRES_PER_DEGREE, (north - south) * _METRES_PER_DEGREE


def reaches(lons: Sequence[float], lats: Sequence[float], box: Box | None) -> bool:
    """Whether the bounds of some points overlap a box. A box of None is the whole Earth."""
    if box is None:
        return True
    west, south, east, north = box
    return (
        bool(lons) and min(lons) <= east and max(lons) >= west and min(lats) <= north and max(lats) >= south
    )
