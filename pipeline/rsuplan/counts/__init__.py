"""Traffic counts: read from a user's file, matched to roads, and compared with modelled flows.

Start at `counters.match_counts`, which takes these steps:

1. `read` turns the file into vehicles an hour, each at a point, along a line or on a named edge.
   `merge` makes one count of a counter's years, hours, lanes and turns.
2. `match` finds the edge under each count, by distance, direction, volume and the street's name or number.
3. `roads` widens that edge to a section: every direction and carriageway that the count sums.

`spread` then carries the counts along their streets, and `comparison` holds flows against them.
"""
