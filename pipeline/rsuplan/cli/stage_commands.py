"""`rsuplan run`, and one command a stage."""

from collections.abc import Callable

from rsuplan.cli.options import STUDY_OPTIONS, Out, Overrides, Target, with_options

SUMMARIES = {
    "run": "Run every stage that is missing or stale.",
    "streets": "Read or download the streets, and clip them.",
    "network": "Build the SUMO network.",
    "graph": "Make the sites and segments.",
    "simulate": "Measure the traffic in SUMO.",
    "delays": "Derive each segment's forwarding delay.",
    "place": "Place the units.",
    "replay": "Play a warning over unseen traffic, for every layout.",
    "export": "Write the layers, maps, QGIS project and report.",
}


def command_for(name: str) -> Callable[..., None]:
    """Return the command that runs the pipeline as far as a stage."""

    @with_options(STUDY_OPTIONS)
    def command(target: Target = None, *, out: Out = None, overrides: Overrides) -> None:
        from rsuplan.runner import run_stages

        if name == "replay":
            overrides.values["replay.enabled"] = True
        study, folder = overrides.open(target)
        run_stages(study, out or folder, until="export" if name == "run" else name)

    return command
