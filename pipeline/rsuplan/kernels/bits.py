"""The processor's bit-counting instructions, for kernels."""

from collections.abc import Callable
from typing import Any, cast

from numba.core import cgutils
from numba.extending import intrinsic


def _trailing_zeros(_typing: Any, word: Any) -> Any:
    return word(word), lambda _context, builder, _signature, values: builder.cttz(values[0], cgutils.true_bit)


def _count_ones(_typing: Any, word: Any) -> Any:
    return word(word), lambda _context, builder, _signature, values: builder.ctpop(values[0])


trailing_zeros = cast("Callable[[int], int]", intrinsic(_trailing_zeros))
count_ones = cast("Callable[[int], int]", intrinsic(_count_ones))
