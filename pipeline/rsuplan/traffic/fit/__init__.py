"""Fitting traffic to counts, by path flow estimation.

`candidates` draws routes, `estimate` turns the counts into targets, `solver` finds each route's flow, and
`vehicles` draws a simulation's vehicles from those flows.
"""
