"""The spectral radius of a matrix with no negative entry: its Perron root.

A general eigenvalue routine can lose every digit of it when R is far from symmetric,
as in a tandem queue. But the root of an irreducible matrix lies between its smallest
and its largest row sum (Collatz and Wielandt), and to scale the matrix as D⁻¹ R D does
not move the root. Noda's iteration (1971) scales it until those two bounds meet.
"""

from typing import Any

import numpy as np

from .._inputs import Array
from ..errors import ConvergenceError
from .elimination import inverse

TOLERANCE = 1e-13  # the gap between the bounds, as a share of the root
MOST_STEPS = 2_000  # at worst, a step halves the upper bound


def spectral_radius(R: Array) -> float:
    """sp(R), which is the largest of the roots of R's irreducible blocks."""
    radius = float(R.diagonal().max(initial=0))
    for phases in _irreducible_blocks(R):
        radius = max(radius, _perron_root(R[np.ix_(phases, phases)]))
    return radius


def _irreducible_blocks(R: Array) -> list[Any]:
    """The phases of each block that has more than one."""
    if R.all():
        return [np.arange(len(R))] if len(R) > 1 else []
    from scipy.sparse import csgraph, csr_array  # slow to import

    _, label = csgraph.connected_components(csr_array(R > 0), connection="strong")
    return [np.flatnonzero(label == n) for n in np.flatnonzero(np.bincount(label) > 1)]


def _perron_root(R: Array) -> float:
    for _ in range(MOST_STEPS):
        sums = R.sum(axis=1)
        low, high = sums.min(), sums.max()
        if high - low <= TOLERANCE * high:
            return float(low + high) / 2
        # Inverse iteration, from just above the upper bound.
        scale = _powers_of(inverse(R / high, outflow=1 - sums / high + TOLERANCE / 100))
        R = R * (scale / scale[:, None])
    raise ConvergenceError(
        f"the decay rate has not converged after {MOST_STEPS:,} steps: it lies between "
        f"{low:.12g} and {high:.12g}"
    )


def _powers_of(N: Array) -> Array:
    """Nᵏ 1, scaled. These products together cost about as much as finding N did."""
    x = np.ones(len(N))
    for _ in range(len(N) // 4 + 2):
        x = N @ x
        x /= x.max()
        if x.min() < 1e-100:  # any further, and it could underflow
            break
    return x
