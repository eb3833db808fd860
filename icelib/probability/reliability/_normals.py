"""NumPy's stream of normal numbers from an SFC64 generator, compiled for long runs.

Drawing the numbers is most of the work of plain Monte Carlo. This is the same ziggurat (Marsaglia
and Tsang 2000) on the same bits, so a seed gives the same sample to rounding. It is quicker
because the generator is inlined, and the sign is looked up instead of branched on.
"""

import math

import numba
import numpy as np
from numpy.typing import NDArray

from icelib._numbers import Array

_LAYERS = 256
_TAIL_START = 3.6541528853610088
_STEPS = 2**52

_State = tuple[np.uint64, np.uint64, np.uint64, np.uint64]


def _layers() -> tuple[Array, NDArray[np.int64], Array]:
    """Each layer's signed width of one step, its steps wholly under the curve, and its height."""
    height = math.exp(-(_TAIL_START**2) / 2)
    area = _TAIL_START * height + math.sqrt(math.pi / 2) * math.erfc(_TAIL_START / math.sqrt(2))
    edges = np.zeros(_LAYERS)
    edges[-1] = _TAIL_START
    for layer in range(_LAYERS - 2, 0, -1):
        below = edges[layer + 1]
        edges[layer] = math.sqrt(-2 * math.log(area / below + math.exp(-(below**2) / 2)))
    # Layer 0 is the base, whose overhang stands for the tail.
    widths = np.r_[area / height, edges[1:]]
    inner = (np.roll(edges, 1) / widths * _STEPS).astype(np.int64)
    return np.r_[widths, -widths] / _STEPS, inner, np.exp(-(edges**2) / 2)


_STEP_WIDTHS, _INNER_STEPS, _HEIGHTS = _layers()


@numba.njit(inline="always")
def _bits(state: _State) -> tuple[np.uint64, _State]:
    """One step of Doty-Humphrey's SFC64."""
    a, b, c, counter = state
    bits = a + b + counter
    rotated = (c << np.uint64(24)) | (c >> np.uint64(40))
    shifted = b ^ (b >> np.uint64(11))
    return bits, (shifted, c + (c << np.uint64(3)), rotated + bits, counter + np.uint64(1))


@numba.njit(inline="always")
def _uniform(state: _State) -> tuple[float, _State]:
    bits, state = _bits(state)
    return float(bits >> np.uint64(11)) * 2.0**-53, state


@numba.njit(inline="always")
def _tail(state: _State) -> tuple[float, _State]:
    while True:
        first, state = _uniform(state)
        second, state = _uniform(state)
        excess = -math.log1p(-first) / _TAIL_START
        if -2 * math.log1p(-second) > excess**2:
            return _TAIL_START + excess, state


@numba.njit(cache=True)
def _fill(words: NDArray[np.uint64], out: Array) -> None:
    state = words[0], words[1], words[2], words[3]
    filled = 0
    while filled < out.size:
        bits, state = _bits(state)
        layer = np.int64(bits & np.uint64(_LAYERS - 1))
        steps = np.int64((bits >> np.uint64(9)) & np.uint64(_STEPS - 1))
        x = steps * _STEP_WIDTHS[bits & np.uint64(2 * _LAYERS - 1)]
        if steps >= _INNER_STEPS[layer]:
            if layer == 0:
                beyond, state = _tail(state)
                x = -beyond if (steps >> 8) & 1 else beyond
            else:
                share, state = _uniform(state)
                height = _HEIGHTS[layer] + share * (_HEIGHTS[layer - 1] - _HEIGHTS[layer])
                if height >= math.exp(-x * x / 2):
                    continue
        out[filled] = x
        filled += 1
    words[0], words[1], words[2], words[3] = state


def fill_normal(rng: np.random.Generator, out: Array) -> None:
    """As `rng.standard_normal(out=out)`, for an SFC64 generator and one row of numbers."""
    state = rng.bit_generator.state
    _fill(state["state"]["state"], out)
    rng.bit_generator.state = state
