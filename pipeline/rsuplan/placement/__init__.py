"""Choose where units stand: arrays in, arrays out.

Importing this package loads NumPy alone. The compiled kernels and the integer-programming solver are
loaded by the first call that needs them.
"""

from rsuplan.placement.api import ALGORITHMS, cover_sets, coverage, reachable_weight, relay_parents, solve
from rsuplan.placement.model import (
    CABLED,
    KIND_NAMES,
    KINDS,
    NO_PARENT,
    NO_UNIT,
    TOLERANCE,
    UNLINKED,
    WIRELESS,
    Coverage,
    CoverSets,
    Goal,
    Problem,
    RoadGraph,
    Solution,
)

__all__ = [
    "ALGORITHMS",
    "CABLED",
    "KINDS",
    "KIND_NAMES",
    "NO_PARENT",
    "NO_UNIT",
    "TOLERANCE",
    "UNLINKED",
    "WIRELESS",
    "CoverSets",
    "Coverage",
    "Goal",
    "Problem",
    "RoadGraph",
    "Solution",
    "cover_sets",
    "coverage",
    "reachable_weight",
    "relay_parents",
    "solve",
]
