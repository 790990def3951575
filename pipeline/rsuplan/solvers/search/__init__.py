"""The `search` algorithm: simulated annealing on windows of a layout, restarted by large changes."""
