"""The files of the checkout that a wheel carries too."""

from pathlib import Path


def shipped_file(name: str) -> Path:
    """Return a file by its path in the checkout. A wheel has it inside the package."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).is_file() else package.parents[1] / name
