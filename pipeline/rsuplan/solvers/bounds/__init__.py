"""Bounds on what any layout can achieve, and the branch and bound of `exact`."""
