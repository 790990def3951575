"""The remote services, and the rules for asking them."""
