"""Telling which side of the road a map's traffic keeps to."""

from collections.abc import Sequence

import numpy as np
import shapely

from rsuplan.files.frame import Frame
from rsuplan.streets.roads import Road

_CLEAR_TURNS = 1.5  # full circles of roundabout that outweigh the rough outlines below

# Rough outlines, as "longitude latitude", around the countries that drive on the left.
_LEFT_HAND = {
    "British Isles": "-11 51, -6 49.5, -2.8 49.1, -1.9 49.1, -2.1 49.9, 1 50.7, 2.2 51.6, 0 61.2, -8.5 58.5",
    "Malta": "14 35.7, 14.7 35.7, 14.7 36.2, 14 36.2",
    "Cyprus": "32 34.4, 34.8 34.4, 34.8 35.8, 32 35.5",
    "Japan": "122.8 24, 131 23, 143 26, 146 43.4, 142 45.7, 139 45, 130 35, 128.3 33, 126.5 27.5",
    "Hong Kong": "113.82 22.15, 114.45 22.15, 114.45 22.53, 114.05 22.51, 113.87 22.42",
    "Macau": "113.53 22.1, 113.61 22.1, 113.57 22.215, 113.53 22.215",
    "South Asia": "61.6 25, 61 29.6, 66.2 29.8, 66.4 31, 69.3 32, 71 34, 71.5 36.5, 75 37, 79 34, 79 31.3, "
    "86 28, 92 27.9, 96.5 29, 97 27.5, 94.5 25, 93.2 22.3, 92.2 20.7, 94 13, 94 6, 72 -1",
    "Thailand": "97.8 7.5, 98.6 10.2, 99.6 11.8, 98.3 15, 98.6 16.6, 97.6 18.6, 100 20.4, 101.2 19.5, "
    "101 17.6, 102.7 17.9, 103.6 18.4, 104.75 17.4, 104.73 16.5, 105.6 15.6, 105.2 14.4, 103 14.3, "
    "102.4 13.4, 102.8 11.7, 102 7",
    "Malaysia, Indonesia and Oceania": "94.5 6.2, 103 7.6, 117.2 7.4, 119.3 5.3, 127 4.5, 156 -1, 163 -10, "
    "162 -25, 180 -30, 180 -48, 112 -48, 105 -11",
    "Fiji": "176.5 -20, 180 -20, 180 -15.5, 176.5 -15.5",
    "Southern and eastern Africa": "11.5 -17.3, 23.3 -17.6, 22 -16, 22 -13, 24 -13, 24 -11, 27.5 -12.2, "
    "29.7 -13.3, 28.4 -11.5, 28.8 -8.5, 30.6 -8.2, 29.5 -4.6, 30.8 -3.2, 30.6 -1.1, 29.6 -1.4, 30 0.9, "
    "31.2 2.2, 30.8 3.6, 35.5 4.7, 39 3.5, 41.9 4, 41 2.8, 41.6 -1.7, 41.5 -15, 33 -35.5, 17 -35.5",
    "Mauritius": "57 -20.8, 58 -20.8, 58 -19.7, 57 -19.7",
    "Guyana and Suriname": "-59.8 8.5, -61.2 5.8, -59.7 4, -59.3 1.4, -54.3 2.3, -54.1 6.1",
    "Trinidad to Barbados": "-61.8 10, -60.8 10, -59.3 13, -60.8 14.2, -61.9 12.2",
    "Jamaica": "-78.5 17.6, -76 17.6, -76 18.7, -78.5 18.7",
    "Bahamas": "-79.3 27, -79.3 24, -74.5 22.5, -74 24.5, -77 27.2",
}


def drives_on_left(roads: Sequence[Road], frame: Frame) -> bool:
    """Whether the roundabouts run clockwise or, failing those, the map lies where traffic keeps left."""
    turns = sum(_turning(road) for road in roads if road.roundabout)
    if abs(turns) >= _CLEAR_TURNS:
        return turns < 0
    if not frame.georeferenced:
        return False
    sample = shapely.get_coordinates([road.line for road in roads[:: len(roads) // 100 + 1]])
    middle = shapely.Point(np.median(frame.to_map(sample), axis=0))
    return any(
        shapely.Polygon([tuple(map(float, point.split())) for point in outline.split(",")]).covers(middle)
        for outline in _LEFT_HAND.values()
    )


def _turning(road: Road) -> float:
    """Return how far a road turns anticlockwise, in full circles."""
    east, north = np.diff(shapely.get_coordinates(shapely.remove_repeated_points(road.line)), axis=0).T
    bearings = np.unwrap(np.arctan2(north, east))
    return float(bearings[-1] - bearings[0]) / (2 * np.pi)
