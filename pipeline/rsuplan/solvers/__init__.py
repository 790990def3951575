"""Choosing where units stand: arrays in, arrays out. docs/solvers.md is a guide to the files."""
