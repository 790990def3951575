"""Fitting the generated traffic to counts."""
