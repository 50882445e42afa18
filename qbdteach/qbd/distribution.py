"""A stationary distribution with a matrix-geometric tail.

The levels 0..L are stored. Beyond them π(L + n) = π(L) Rⁿ, so every sum over the
endless tail is a product with I + R + R² + ... = (I - R)⁻¹, and nothing is truncated.
"""

from collections.abc import Sequence
from functools import cached_property
from math import comb

import numpy as np

from .._display import Row, Tabular
from .._inputs import Array, at_most, read_only, require_memory, whole
from ..errors import ModelError
from .perron import spectral_radius


class StationaryDistribution(Tabular):
    """The long-run probabilities of a QBD, as ``QBD.solve`` returns them."""

    def __init__(self, log_levels: Sequence[Array], R: Array, powers: Array) -> None:
        """Take log π(0..L) up to a constant, R, and powers = (I - R)⁻¹."""
        self._R, self._powers = read_only(R), powers
        self._last = len(log_levels) - 1
        self._starts = np.cumsum([0, *map(len, log_levels)])
        log_pi = np.concatenate(log_levels)
        with np.errstate(invalid="ignore", over="ignore"):
            pi = np.exp(log_pi - log_pi.max())
            total = pi.sum() + (pi[self._starts[-2] :] @ R @ powers).sum()
        if not np.isfinite(total):
            raise ModelError(
                "the rates are too far apart for floating point: bring the largest "
                "and the smallest closer together"
            )
        self._pi = read_only(pi / total)
        # A phase that is never entered has no say in how fast the tail decays.
        self._tail_phases = np.isfinite(log_levels[-1]) @ powers > 0

    @property
    def rate_matrix(self) -> Array:
        """The tail's R. It is zero for a finite chain."""
        return self._R

    @property
    def tail_level(self) -> int:
        """L, the level from which π(i + 1) = π(i) R; for a finite chain, the top."""
        return self._last

    @property
    def sum_of_powers(self) -> Array:
        """I + R + R² + ... = (I - R)⁻¹."""
        return read_only(self._powers)

    def tail_sum(self, i: int) -> Array:
        """π(i) + π(i + 1) + ..., phase by phase, for i ≥ ``tail_level``."""
        return read_only(self.level(whole("level", i, self._last)) @ self._powers)

    def level(self, i: int) -> Array:
        """π(i, ·): the probability of each phase at level i, for any i ≥ 0."""
        i = whole("level", i)
        stored = min(i, self._last)
        row = self._pi[self._starts[stored] : self._starts[stored + 1]]
        steps, power = i - stored, self._R
        while steps > len(power):  # squaring reaches a far level in a few products
            if steps % 2:
                row = row @ power
            steps, power = steps // 2, power @ power
        for _ in range(steps):
            row = row @ power
        return read_only(row)

    def levels(self, count: int) -> Array:
        """π(i, j) for the first ``count`` levels, one row a level.

        A level with fewer phases than the widest is padded with zeros.
        """
        count = whole("count", count)
        width = int(np.diff(self._starts).max())
        require_memory(f"count {count}", count * width, "ask for fewer levels")
        table = np.zeros((count, width))
        for i in range(count):
            if i <= self._last:
                row = self._pi[self._starts[i] : self._starts[i + 1]]
            else:
                row = row @ self._R
            table[i, : len(row)] = row
        return read_only(table)

    def tail_probability(self, i: int) -> float:
        """P(level ≥ i)."""
        i = whole("level", i)
        stored = self._level_masses[i : self._last].sum()
        beyond = self.tail_sum(max(i, self._last)).sum()
        return at_most(stored + beyond, 1)

    @cached_property
    def _level_masses(self) -> Array:
        return np.add.reduceat(self._pi, self._starts[:-1])

    @property
    def mean_level(self) -> float:
        """E(level)."""
        return self.moment(1)

    def moment(self, order: int) -> float:
        """E(level ** order), for an order up to 20."""
        return self._moment_above(0, whole("order", order, most=20))

    def tail_moments(self, order: int) -> list[Array]:
        """S(p), the sum over n ≥ 0 of nᵖ π(L + n), for each p from 0 to ``order``."""
        # Expanding (n + 1)ᵖ shows that S(p) (I - R) is the sum over q < p of
        # C(p, q) S(q) R.
        S = [self.tail_sum(self._last)]
        for p in range(1, whole("order", order, most=20) + 1):
            lower = sum(comb(p, q) * S[q] for q in range(p))
            S.append(read_only(lower @ self._R @ self._powers))
        return S

    def _moment_above(self, floor: int, order: int) -> float:
        """The sum of (i - floor) ** order × P(level = i) over i ≥ floor; floor ≤ L."""
        heights = np.arange(self._last - floor, dtype=float)
        total = heights**order @ self._level_masses[floor : self._last]
        S = self.tail_moments(order)
        for p in range(order + 1):
            total += comb(order, p) * float(len(heights)) ** (order - p) * S[p].sum()
        return float(total)

    @cached_property
    def phase_marginal(self) -> Array:
        """P(phase = j), over all the levels that have a phase j."""
        marginal = self.levels(self._last).sum(axis=0)
        marginal[: len(self._R)] += self.tail_sum(self._last)
        return read_only(at_most(marginal, 1))

    @cached_property
    def decay_rate(self) -> float:
        """sp(R): far up, each level is this many times as likely as the one below."""
        return spectral_radius(self._R[np.ix_(self._tail_phases, self._tail_phases)])

    def _rows(self) -> list[Row]:
        return [
            ("mean_level", "E(i)", self.mean_level),
            ("decay_rate", "sp(R)", self.decay_rate),
        ]
