"""The objective `coverage`, which is the paper's: the weight of the road segments that the model covers.

It needs only the segments' delays. A replay judges it by the vehicles warned.
"""

from rsuplan.settings.objective import Objective

OBJECTIVE = Objective()
