"""The graph stage: sites and segments from the SUMO network, and the planner's wishes for the sites."""
