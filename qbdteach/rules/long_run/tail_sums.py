"""Add π(state) × f(state) over a repeating tail, one group of levels after another."""

import math
from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np

from ..._inputs import Array
from ...errors import ModelError
from ..states.rule import State, lift
from ..states.search import TooLarge
from ..states.thresholds import thresholds
from .stationary import NEGLIGIBLE, TOLERATED, UNDERFLOW, Stationary
from .summand import (
    DWARFS,
    PAST_FLOATING_POINT,
    Summand,
    geometrically,
    underflow_matters,
)

MAX_TERMS = 3_000_000
LONG = 100_000  # terms, after which we ask whether the rest is worth starting on
SAMPLES = 20_000  # states, spread over the part of a tail that is too long to add up
TOO_SLOW = (
    f"the sum over the levels does not settle within {MAX_TERMS:,} states: the tail "
    "falls too slowly for this function. mean_level, moment, tail_probability and rate "
    "have closed forms"
)


def with_tail(
    solved: Stationary,
    summand: Summand,
    weights: Array,
    result: float,
    size: float,
    largest: float,
) -> float:
    """Go on from a ``result``, until what is left could not show in it.

    ``size`` is the sum of the terms' sizes so far, and ``largest`` the largest |f|.
    """
    tail = TailSum(solved, summand, weights[solved.last])
    asked = False
    for terms, found in tail.stretches():
        result, size = result + terms.sum(), size + np.abs(terms).sum()
        largest = max(largest, np.abs(found).max(initial=0))
        if size and tail.is_below(NEGLIGIBLE, size, largest):
            return float(result)
        if tail.done * len(tail.states) > LONG and not asked:
            asked = True
            tail.require_hope()
    if tail.is_past_floating_point:
        if tail.overflow or underflow_matters(largest, size):
            return tail.infinite_sum()
        return float(result)
    if size and tail.is_below(TOLERATED, size, largest):
        return float(result)
    rest = tail.closed_form(tail.done)
    if rest is None or not (size or rest or tail.left <= NEGLIGIBLE):
        raise TooLarge(TOO_SLOW)
    return float(result + rest)


class TailSum:
    """The groups above the last stored one, of which the first ``done`` are added."""

    def __init__(self, solved: Stationary, summand: Summand, weights: Array) -> None:
        assert solved.space.tail
        self.groups, self.summand, self.weights = solved.groups, summand, weights
        self.states, self.height = solved.states[solved.last], solved.space.tail.height
        self.to_come = self.groups.rate_matrix @ self.groups.sum_of_powers @ weights
        self.row, self.done = solved.pi[solved.last], 0
        self.scale = float(solved.lumped.sum() * weights.max())
        self.overflow: ModelError | None = None
        self.far_terms = 0.0  # the most that was ever seen to lie ahead
        self.sums: list[Any] = []  # of each group's terms

    @property
    def left(self) -> float:
        """The weight of the groups that are still to come."""
        return float(self.row @ self.to_come)

    @property
    def is_past_floating_point(self) -> bool:
        """Whether the probabilities have underflowed, or f has overflowed."""
        return self.left <= UNDERFLOW or bool(self.overflow)

    def stretches(self) -> Iterator[tuple[Array, Array]]:
        """The terms and the values of f, some groups at a time, up to a limit."""
        powers = self._powers(16)
        while self.done * len(self.states) < MAX_TERMS and self.left > UNDERFLOW:
            rows = [self.row[None]]
            for _ in range(1 + self.done // (16 * len(powers))):
                rows.append(rows[-1][-1] @ powers)
            pi = np.concatenate(rows[1:])
            above, column = np.nonzero(pi * self.weights > 1e-307)
            try:
                found = self.summand.values(self._states_at(above, column))
            except ModelError as error:
                if not isinstance(error.__cause__, OverflowError):
                    raise
                self.overflow = error
                return
            terms = pi[above, column] * self.weights[column] * found
            self.sums.append(np.bincount(above, terms, len(pi)))
            self.row, self.done = pi[-1], self.done + len(pi)
            yield terms, found

    def _powers(self, most: int) -> Array:
        """R, R², ..., where R is so small that they save time."""
        powers = [self.groups.rate_matrix]
        while len(powers) < most and len(self.states) <= 16:
            powers.append(powers[-1] @ powers[0])
        return np.array(powers)

    def _states_at(self, above: Any, column: Any) -> Iterator[State]:
        levels = np.array([state[0] for state in self.states])[column]
        fields = [(levels + (self.done + 1 + above) * self.height).tolist()]
        for values in list(zip(*self.states, strict=True))[1:]:
            fields.append(np.fromiter(values, object)[column].tolist())
        return zip(*fields, strict=True)

    @property
    def _counts(self) -> Any:
        """Which states of a group have any weight, from the last that was added on."""
        return self.row @ self.groups.sum_of_powers * self.weights > 0

    def _lasting(self, groups: int) -> list[State]:
        """The states that count, this many groups above the last stored one."""
        return lift(compress(self.states, self._counts), groups * self.height)

    def is_below(self, share: float, size: float, largest: float) -> bool:
        """Whether the rest is this share of the sum, even if f jumps further up."""
        left = max(self.left, UNDERFLOW)  # below that, we cannot tell what is left
        if left * largest > share * size or self.far_terms > DWARFS * size:
            return False
        if not self.left:
            return True
        fades = geometrically(min(self.left / self.scale, 0.5))
        jump = self.summand.beyond(self._lasting(self.done), self.height, fades)
        self.far_terms = max(self.far_terms, self.left * jump)
        return self.left * jump <= share * size

    def require_hope(self) -> None:
        """Refuse now, if the sum will reach the limit with no way to finish it."""
        last = MAX_TERMS // len(self.states)
        left = self.groups.level(self.groups.tail_level + last) @ self.to_come
        if left > 100 * TOLERATED * self.scale and self.closed_form(last) is None:
            raise TooLarge(TOO_SLOW)

    def closed_form(self, done: int) -> float | None:
        """The rest of the sum, if f looks the same in every group from ``done`` on."""
        states = self._lasting(done)
        reach = 20 * self.groups.sum_of_powers.trace()  # groups, to lose a factor e²⁰
        spread = np.linspace(0, reach, max(SAMPLES // len(states), 16)).astype(int)
        rises = [*range(16), *(spread + np.arange(len(spread))).tolist()]
        rises = [n * self.height for n in rises]
        rises += self.summand.far_rises(states, self.height, 1e15)
        lifted = [state for rise in rises for state in lift(states, rise)]
        found = self.summand.values(lifted).reshape(len(rises), -1)
        if (found != found[0]).any():
            return None
        rest = self.row @ self.groups.rate_matrix @ self.groups.sum_of_powers
        return float((rest * self.weights)[self._counts] @ found[0])

    def infinite_sum(self) -> float:
        """±inf, if the terms keep one sign and show no sign of ever shrinking."""
        sums = np.trim_zeros(np.concatenate([[0], *self.sums]), "b")[1:-1]
        length = len(sums) // 24 * 6  # a multiple of the usual periods
        last = sums[len(sums) - 3 * length :]
        has_one_sign = (last >= 0).all() or (last <= 0).all()
        reached = self.states[-1][0] + self.done * self.height
        changes = max(thresholds(self.summand.f, self.states), default=0) > reached
        if length and has_one_sign and not changes:  # as min(n, 2000) would, later on
            stretches = np.abs(last).reshape(3, -1).sum(axis=1)
            if stretches.all():
                earlier, growth = np.diff(np.log(stretches))
                # A factor such as n² makes terms grow for a time, but ever more slowly.
                if growth + 1e-10 >= max(4 * (earlier - growth), 0):
                    return math.copysign(math.inf, last.sum())
        raise ModelError(PAST_FLOATING_POINT) from self.overflow
