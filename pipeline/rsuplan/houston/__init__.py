"""The page that `make houston` ends at: the paper's Figures 9 to 15, made from the runs' exports."""
