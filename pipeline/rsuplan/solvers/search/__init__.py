"""The algorithm `search`: large-neighbourhood search, with simulated annealing to repair.

From the top: `large_neighbourhood` plans the runs, each of which takes one of the `perturbations` and a
`window` of units, on which `anneal` tries small moves. `state` holds the units in play, `dense` speeds it up
for large cover sets, and `neighbourhood` lists the sites worth trying.
"""
