"""The simulate stage: demand, simulations, and each edge's density and speed from their output."""
