"""The road graph: sites where a unit can stand, and the segments between them."""
