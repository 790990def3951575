"""Validated, frozen settings: one class a section of the study file."""
