"""Sums of π(state) × f(state) over all the states of a solved chain."""

import math
from typing import Any

import numpy as np

from ..._inputs import Array
from ...errors import ModelError
from ..states.rule import OfState
from ..states.search import TooLarge
from .stationary import TOLERATED, UNDERFLOW, LongRun, Stationary
from .summand import (
    DWARFS,
    PAST_FLOATING_POINT,
    Summand,
    geometrically,
    rate_of,
    slowly,
    underflow_matters,
)
from .tail_sums import with_tail

ROUNDING = 1e-13  # of a sum


def total(solved: Any, summand: Summand, kinds: set[str] | None = None) -> float:
    """The sum, with each state also weighed by its rate of these kinds of move."""
    far_terms = 0.0  # the most that was ever seen to lie above a cut
    while True:
        weights = _weights(solved, kinds)
        mass = solved.pi * weights
        lasting = np.flatnonzero(mass)  # f is not asked elsewhere
        found = np.zeros(len(mass))
        found[lasting] = summand.values([solved.states[n] for n in lasting.tolist()])
        result, size = float(mass @ found), float(mass @ np.abs(found))
        largest = float(np.abs(found).max())
        if underflow_matters(largest, size):
            raise ModelError(PAST_FLOATING_POINT)
        if solved.space.tail and weights[solved.last].any():
            return with_tail(solved, summand, weights, result, size, largest)
        if solved.left <= UNDERFLOW:
            return result
        unseen, far = solved.unseen * (weights.max() or 1), _far_values(solved, summand)
        far_terms = max(far_terms, unseen * far)
        rest = unseen * (max(largest, far) or 1)
        if rest <= ROUNDING * size and far_terms <= DWARFS * size:
            return result
        if not solved.deeper:
            _require_tolerable(solved, summand, kinds, size)
            return result
        solved = solved.deeper


def _weights(solved: LongRun, kinds: set[str] | None) -> Array:
    size = len(solved.pi)
    return np.ones(size) if kinds is None else solved.table.rate_of(kinds)[:size]


def _far_values(solved: LongRun, summand: Summand) -> float:
    """The largest |f| above the cut, allowing for how much rarer its level is."""
    scout, fades = solved.scout, geometrically(solved.left)
    return summand.beyond(scout.states, scout.stride, fades) if scout.states else 0


def _require_tolerable(
    solved: Any, summand: Summand, kinds: set[str] | None, size: float
) -> None:
    """The cut can go no higher, so judge by the function's own values up there."""
    rule, scout = solved.space.rule, solved.scout
    states = scout.states or solved.states[-1:]
    if kinds is not None:
        f, rate = summand.f, rate_of(rule, kinds)
        summand = Summand(lambda *state: f(*state) * rate(*state), rule.values)
    at_cut = summand.lifted(states, 0)
    largest = max(
        size,
        0 if at_cut is None else np.abs(at_cut).max(),
        summand.beyond(states, scout.stride, slowly),
    )
    if solved.unseen * largest > TOLERATED * size:
        raise past_the_cut(solved)


def past_the_cut(solved: LongRun) -> TooLarge:
    """The error for a question that needs a higher cut than the limits allow."""
    return TooLarge(
        f"the answer has not settled by level {solved.cut:,}, where "
        f"{solved.left:.1g} of the probability is left, and the limits allow no higher "
        "cut. The sum may be infinite, or converge slowly, or count only what lies "
        "beyond. If the rule is the same from some level on, pass that as steady_from"
    )


def mean_of(solved: LongRun, f: OfState, kinds: set[str] | None = None) -> float:
    """``total``, for one of our own functions."""
    return total(solved, Summand(f, solved.space.rule.values), kinds)


def flow_of(solved: Stationary, kinds: set[str]) -> float:
    """The moves of these kinds per unit of time."""
    if solved.cut is None:
        return float(solved.lumped @ _weights(solved, kinds))
    return mean_of(solved, lambda *state: 1, kinds)


def level_moment(solved: Stationary, order: int) -> float:
    """E(level ** order), in closed form unless the chain was cut."""
    if solved.cut is not None:
        return mean_of(solved, lambda level, *phase: float(level) ** order)
    levels, last = solved.table.levels.astype(float), solved.last
    result = solved.pi[: last.start] @ levels[: last.start] ** order
    height = solved.space.tail.height if solved.space.tail else 0
    for p, row in enumerate(solved.groups.tail_moments(order)):
        # n groups further up, the level is higher by n × height.
        result += (
            math.comb(order, p) * float(height) ** p * row @ levels[last] ** (order - p)
        )
    return float(result)
