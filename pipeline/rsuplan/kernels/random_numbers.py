"""Random numbers for kernels (SplitMix64), the same on every platform and version of NumPy."""

import numpy as np
from numpy.typing import NDArray

from rsuplan.kernels.compiled import inner_kernel

Stream = NDArray[np.uint64]


def new_stream(seed: int, *labels: int) -> Stream:
    """Return the state of a generator. Streams with different labels are independent."""
    return np.random.SeedSequence([seed % 2**64, *labels]).generate_state(1, np.uint64).astype(np.uint64)


@inner_kernel
def uniform(stream: Stream) -> float:
    """Draw from [0, 1)."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = stream[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) / 2.0**53


@inner_kernel
def below(stream: Stream, limit: int) -> int:
    """Draw a whole number from [0, limit)."""
    return int(uniform(stream) * limit)
