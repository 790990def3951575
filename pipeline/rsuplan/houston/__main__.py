"""`python -m rsuplan.houston OUT` writes OUT/houston.html, and prints its main table and its path."""

import sys
from pathlib import Path

from rsuplan.errors import RsuplanError
from rsuplan.houston.page import write_page
from rsuplan.houston.results import Houston, read_houston
from rsuplan.presentation.wording import aligned


def ending(houston: Houston, page: Path) -> str:
    """Return the table of coverage beside the paper's, which streets it is for, and where the page is."""
    return "\n\n".join(
        (
            "Share of segments covered, by budget, and the least cost of covering them all:",
            aligned(houston.table()),
            houston.streets_words,
            f"Open {page}",
        )
    )


def main(out: Path) -> int:
    """Write the page from the runs in a folder, and return the exit status."""
    try:
        houston = read_houston(out)
        write_page(out / "houston.html", houston)
    except RsuplanError as error:
        sys.stderr.write(f"error: {error}\n")
        return 2
    sys.stdout.write(f"\n{ending(houston, out / 'houston.html')}\n")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
