"""Handing a layout over: plan.pdf for a council and a crew, and sites.csv for a register."""
