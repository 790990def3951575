"""Colours, layer styles, figures and wording, shared by all that shows a result."""
