"""Traffic counts: read from a user's file, matched to roads, and compared with modelled flows.

Start at `counters.match_counts`, which takes these steps:

1. `read` turns the file into vehicles an hour, each at a point, along a line or on a named edge.
2. `match` finds the edge under each count, by distance, direction, volume and `street_names`.
3. `roads` widens that edge to a section: every direction and carriageway that the count sums.

`spread` then carries the counts along their streets, and `comparison` and `scores` hold flows against them.
"""
