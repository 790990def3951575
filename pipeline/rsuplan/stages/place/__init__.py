"""The place stage and `rsuplan solve`: from named sites and settings to the solvers' arrays and back."""
