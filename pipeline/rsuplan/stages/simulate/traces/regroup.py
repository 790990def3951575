"""Bringing together rows that a file has far apart, in bounded memory."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

GROUPS = 256
MEMORY_ROWS = 1_000_000


def regrouped(
    batches: Iterable[pd.DataFrame], group_of: Callable[[pd.DataFrame], NDArray[Any]]
) -> Iterator[pd.DataFrame]:
    """Yield rows of numbers in tables that each hold whole groups, and those in rising order of group.

    Args:
        batches: Tables with the same columns.
        group_of: Gives each row a whole number below GROUPS.
    """
    with TemporaryDirectory(prefix="rsuplan-") as scratch:
        held: list[pd.DataFrame] = []
        kind, rows = None, 0

        def spill() -> np.dtype[Any]:
            table = pd.concat(held, ignore_index=True)
            held.clear()
            for group, part in table.groupby(group_of(table)):
                with Path(scratch, f"{group:05}").open("ab") as file:
                    file.write(part.to_records(index=False).tobytes())
            return np.dtype(list(table.dtypes.items()))

        for batch in batches:
            held.append(batch)
            if (rows := rows + len(batch)) >= MEMORY_ROWS:
                kind, rows = spill(), 0
        if kind is None:
            if rows:
                yield pd.concat(held, ignore_index=True)
            return
        if held:
            spill()
        for path in sorted(Path(scratch).iterdir()):
            yield pd.DataFrame(np.fromfile(path, kind))
            path.unlink()
