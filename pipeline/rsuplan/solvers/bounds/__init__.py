"""Bounds on what any layout can achieve, and the branch and bound of `exact`.

`lagrangian` states the bound, which holds for any multipliers. `subgradient`, `column_generation` and
`potentials` are three ways to find good ones. `branch_and_bound` splits the layouts into `cases`, bounds
each, and settles the last ones with an `integer` program.
"""
