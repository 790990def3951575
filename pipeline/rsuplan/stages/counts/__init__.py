"""Traffic counts on a network, for the network stage and the fit to share."""
