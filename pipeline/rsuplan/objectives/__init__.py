"""What placement can maximise. Each module is one objective, named as `--objective` takes it.

A module holds an `OBJECTIVE`, which `settings/objective.py` describes. Every command imports them all, so
they import no heavy library.
"""
