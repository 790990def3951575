"""Where a network lies on the Earth, from its <location>."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS
from pyproj.exceptions import CRSError

from rsuplan.files.frame import Frame

_METRES_A_DEGREE = 111_000
_WIDEST_DEG = 5  # an origBoundary wider than this is in metres
_ELSEWHERE_M = 2000
_SLACK_M = 3


def frame_of(location: Mapping[str, str], junctions_m: NDArray[np.float64]) -> Frame:
    """Return the frame that puts the junctions where the network was made, or one with no georeference."""
    offset_m, bounds_m, source = (
        tuple(map(float, location[name].split(","))) for name in ("netOffset", "convBoundary", "origBoundary")
    )
    frame = Frame(location["projParameter"], offset_m[:2], bounds_m)  # a third part is a height
    nowhere = replace(frame, projection=None)
    try:
        CRS(frame.projection)
    except CRSError:  # "!" for none, or one of SUMO's own rough projections
        return nowhere
    box = np.reshape(source, (2, -1))[:, :2]
    if not (box.any() and (np.abs(box) <= (180, 90)).all() and (np.ptp(box, axis=0) < _WIDEST_DEG).all()):
        return frame  # nothing to check it against
    low, high = _box(frame, junctions_m)
    if np.max([low - box[1], box[0] - high]) * _METRES_A_DEGREE < _ELSEWHERE_M:
        return frame
    return _turned(frame, junctions_m, box) or nowhere


def _box(frame: Frame, junctions_m: NDArray[np.float64]) -> NDArray[np.float64]:
    degrees = frame.to_map(junctions_m)
    return np.array([degrees.min(axis=0), degrees.max(axis=0)])


def _turned(frame: Frame, junctions_m: NDArray[np.float64], box: NDArray[np.float64]) -> Frame | None:
    """Find the angle of netconvert's --proj.rotate, which the network does not record."""
    angle_deg = 0.0
    for _ in range(3):  # the middle of the network's box shifts as it turns
        middles = box.mean(axis=0), _box(replace(frame, rotation_deg=angle_deg), junctions_m).mean(axis=0)
        angle_deg += float(np.angle(complex(*middles[0]) / complex(*middles[1]), deg=True))
    # It turns about the point 0, 0, so a tenth of a degree is kilometres. A round angle is thus certain once
    # the network lies inside the box. Any other must make it fill the box.
    for digits in (0, 1, 8):
        turned = replace(frame, rotation_deg=round(angle_deg, digits))
        inside_m = (_box(turned, junctions_m) - box) * [[_METRES_A_DEGREE], [-_METRES_A_DEGREE]]
        if inside_m.min() > -_SLACK_M and (digits <= 1 or inside_m.max() < _SLACK_M):
            return turned
    return None
