"""Where a finite chain is at given times, with no subtraction.

Uniformization: let a Poisson clock tick at a rate θ that no state exceeds, and move by
P = I + Q/θ at each tick. Then p(t) is the mix of the rows p(0) Pⁿ, weighted by the
probability of n ticks. That takes about θt sparse products, which is too many for a
rare event. A small chain is then squared instead, since exp(2Qt) = exp(Qt)².
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._inputs import Array
from ...qbd.exponential import exponential
from ..states.search import TooLarge

BLOCK = 32  # ticks at a time
MAX_WORK = 10**10  # products of two numbers in a sparse matrix: about 15 s
MAX_FLOATS = 10**8  # in the squares, or in the result


class Evolution:
    """``at(times)`` gives p(t), or p(t) @ ``readout``: a row for each time."""

    def __init__(
        self, start: Array, rates: Any, time: str, readout: Array | None = None
    ) -> None:
        """``rates`` is a sparse matrix with nothing on its diagonal."""
        from scipy.sparse import diags_array  # slow to import

        outflow = rates.sum(axis=1)
        self.start, self.readout, self.discrete = start, readout, time == "discrete"
        self.theta = 1.0 if self.discrete else float(outflow.max()) or 1.0
        stay = np.maximum(self.theta - outflow, 0)  # shares may sum to 1 + 1e-16
        self.step = ((rates + diags_array(stay)) / self.theta).T.tocsr()
        self._squares: list[Array] = []
        self._terms: list[Array] = []  # kept only if a readout makes them small
        self._row = start

    def at(self, times: Array) -> Array:
        by_ticks, by_squares = self._costs(times)
        route = self._by_ticks if by_ticks < by_squares else self._by_squares
        return route(self._ticks(times))

    def work(self, times: Array) -> float:
        """The number of products that ``at`` would take. Too many are refused."""
        return min(self._costs(times))

    def _ticks(self, times: Array) -> Array:
        with np.errstate(over="ignore"):
            ticks = np.minimum(self.theta * times, 1e300)
        return np.floor(ticks) if self.discrete else ticks

    def _costs(self, times: Array) -> tuple[float, float]:
        most, size = float(self._ticks(times).max(initial=0)), len(self.start)
        by_ticks = self._last_tick(most) * (self.step.nnz + 5_000)
        squarings = math.log2(most + 1) + 1
        by_squares = (squarings + 25) * size**3 / 25 + 2e6  # dense products are quicker
        if squarings * size**2 > MAX_FLOATS:
            by_squares = math.inf
        width = size if self.readout is None else 1
        if min(by_ticks, by_squares) > MAX_WORK or len(times) * width > MAX_FLOATS:
            raise TooLarge(
                f"following {size:,} states for {most:.3g} ticks of their fastest "
                "clock is past the limit: ask for a shorter time, or for fewer times"
            )
        return by_ticks, by_squares

    def _last_tick(self, mean: float) -> float:
        """All later ticks together weigh less than floating point can hold."""
        if self.discrete or mean == 0:
            return mean
        return mean + 38 * math.sqrt(mean) + 170

    def _blocks(self) -> Iterator[Array]:
        """p(0) Pⁿ for n = 0, 1, 2, ..., a block at a time."""
        yield from self._terms
        row = self._row
        while True:
            rows = np.empty((BLOCK, len(row)))
            for n in range(BLOCK):
                rows[n], row = row, self.step @ row
            row[row < 1e-305] = 0  # numbers about to underflow are very slow
            if self.readout is not None:
                rows, self._row = rows @ self.readout, row
                self._terms.append(rows)
            yield rows

    def _by_ticks(self, ticks: Array) -> Array:
        firsts = range(0, int(self._last_tick(ticks.max(initial=0))) + 1, BLOCK)
        width = len(self.start) if self.readout is None else self.readout.shape[1]
        mixed, weight = np.zeros((len(ticks), width)), np.zeros((len(ticks), 1))
        for first, rows in zip(firsts, self._blocks(), strict=False):
            weights = self._weights(ticks, np.arange(first, first + BLOCK))
            weight += weights.sum(axis=1, keepdims=True)
            few = max(10**6 // width, 1)  # times at once, to spare memory
            for n in range(0, len(ticks), few):
                mixed[n : n + few] += weights[n : n + few] @ rows
        mixed /= weight
        return mixed

    def _weights(self, ticks: Array, n: Any) -> Array:
        """The probability of each number of ticks, a row for each time."""
        from scipy.special import gammaln, xlogy  # slow to import

        if self.discrete:
            return (ticks[:, None] == n).astype(float)
        return np.exp(xlogy(n, ticks[:, None]) - ticks[:, None] - gammaln(n + 1))

    def _by_squares(self, ticks: Array) -> Array:
        """Write the time in binary, and multiply by one square for each digit."""
        while 2.0 ** len(self._squares) <= max(ticks.max(), 1):
            self._squares.append(self._next_square())
        rows, left = np.tile(self.start, (len(ticks), 1)), ticks.copy()
        for n in reversed(range(len(self._squares))):
            if (digit := left >= 2.0**n).any():
                rows[digit] = rows[digit] @ self._squares[n]
                left[digit] -= 2.0**n
        term = rows.T * np.exp(-left)  # what is left is less than one tick
        rows = term
        for n in range(1, 25 if left.any() else 1):
            term = self.step @ term * (left / n)
            rows = rows + term
        return rows.T if self.readout is None else rows.T @ self.readout

    def _next_square(self) -> Array:
        if not self._squares:
            P = self.step.T.toarray()
            return P if self.discrete else exponential(P, 1.0, np.zeros(len(P)))
        square = self._squares[-1] @ self._squares[-1]
        # Left alone, the error in a row's sum would double with each squaring.
        return square / square.sum(axis=1, keepdims=True)


def sparse_rates(source: Any, target: Any, rate: Array, size: int) -> Any:
    """The rates between different states, as a sparse matrix."""
    from scipy.sparse import csr_array  # slow to import

    moves = source != target
    return csr_array((rate[moves], (source[moves], target[moves])), (size, size))
