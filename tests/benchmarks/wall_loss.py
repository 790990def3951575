"""Veins's obstacle model in shapely, as a judge that no layout was planned with.

The loss is that of free space at 5.9 GHz, plus 9 dB a wall and 0.4 dB a metre indoors. It stands in for a
`Radio` in the replay.
"""

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from rsuplan.kernels.arrays import Lists
from rsuplan.model.radio import hearing_from_pairs

WALL_DB, METRE_DB, LIMIT_DB = 9.0, 0.4, 115.0


class WallLoss:
    """A sender is heard, and relays, within its range wherever the loss is at most LIMIT_DB."""

    def __init__(self, footprints, range_m, vehicle_range_m):
        self.footprints, self.tree = footprints, shapely.STRtree(footprints)
        self.range_m, self.vehicle_range_m = range_m, vehicle_range_m

    def reaches(self, starts_m, ends_m, range_m):
        apart_m = cdist(starts_m, ends_m)
        heard = apart_m <= range_m
        one, other = np.nonzero(heard & (apart_m > 0))
        spare_db = LIMIT_DB - 20 * np.log10(4 * np.pi * apart_m[one, other] * 5.9e9 / 299_792_458)
        lines = shapely.linestrings(np.stack([starts_m[one], ends_m[other]], axis=1))
        line, hit = self.tree.query(lines, predicate="intersects")
        # Too many buildings need no closer look. The two that hold the ends have one wall each.
        open_yet = WALL_DB * (2 * np.bincount(line, minlength=len(lines)) - 2) <= spare_db
        line, hit = line[open_yet[line]], hit[open_yet[line]]
        walls = shapely.intersection(lines[line], shapely.boundary(self.footprints[hit]))
        indoors_m = shapely.length(shapely.intersection(lines[line], self.footprints[hit]))
        loss_db = WALL_DB * shapely.get_num_coordinates(walls) + METRE_DB * indoors_m
        heard[one, other] = open_yet & (np.bincount(line, loss_db, minlength=len(lines)) <= spare_db)
        return heard

    def by_kind(self, points_m, sites_m):
        heard = self.reaches(points_m, sites_m, max(self.range_m))
        return np.vstack([heard & (cdist(points_m, sites_m) <= range_m) for range_m in self.range_m])

    def hearing(self, xy_m):
        rows, receivers = np.nonzero(self.by_kind(xy_m, xy_m))
        return hearing_from_pairs(xy_m, rows, receivers, np.ones(len(rows), bool))

    def listener(self, sites_m, _heights_m):
        """As `Radio.listener`. This model is flat, so the antennas' heights play no part."""

        def heard_by(vehicles_m):
            matrix = sparse.csr_array(self.by_kind(vehicles_m, sites_m))
            return Lists(matrix.indptr, matrix.indices)

        return heard_by

    def groups(self, vehicles_m):
        return connected_components(self.reaches(vehicles_m, vehicles_m, self.vehicle_range_m))[1]
