"""The algorithm `search`: large-neighbourhood search, with simulated annealing to repair.

From the top: `large_neighbourhood` plans the runs, each of which takes one of the `perturbations` and a
`window` of units, on which `anneal` tries `moves`. `state` and `neighbourhood` hold the data for those.
"""
