"""The algorithms that choose where units stand: arrays in, arrays out.

`solve` is the way in, and `model.problem` states the problem. `greedy` has the paper's algorithms, `search`
improves on them, and `bounds` proves how far from the best a layout can be. docs/algorithms.md is a guide.
"""
