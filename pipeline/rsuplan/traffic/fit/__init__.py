"""Fitting traffic to counts and to usual volumes, by path flow estimation.

`candidates` draws routes, `estimate` finds each route's flow, and `vehicles` draws a simulation's vehicles
from those flows.
"""
