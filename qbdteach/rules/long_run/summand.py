"""What is summed over the states, and what it does beyond those that were summed."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..._inputs import Array
from ...errors import ModelError
from ..states.rule import OfState, Rule, State, lift
from ..states.thresholds import FARTHEST, around, thresholds
from .stationary import TOLERATED, UNDERFLOW

# Far terms are only guessed at. But once they were seen to be this many times the sum,
# we go on until the sum has caught up, even if later samples miss them.
DWARFS = 1e6
PAST_FLOATING_POINT = (
    "the sum over the levels has not settled where its terms leave the range of "
    "floating point: f grows too quickly, and its mean may be infinite"
)

Fading = Callable[[float], float]


class Summand(NamedTuple):
    """A user's function ``f``, which ``read`` checks as a number or as a condition."""

    f: OfState
    read: Callable[[str, OfState, Iterable[State]], Array]

    def values(self, states: Iterable[State]) -> Array:
        """f in each state."""
        return self.read("f", self.f, states)

    def lifted(self, states: list[State], rise: int) -> Array | None:
        """f this many levels higher. If it fails, perhaps no path leads there."""
        try:
            with np.errstate(all="ignore"):
                return self.values(lift(states, rise))
        except ModelError:
            return None

    def far_rises(self, states: list[State], stride: int, most: float) -> list[int]:
        """Where to look above these states: ever further up, and at f's thresholds."""
        top = max(state[0] for state in states)
        multiples = [*range(1, 16), *(2**n for n in range(4, 40))]
        strides = {(top // stride + 1) * n for n in multiples}
        strides = {n for n in strides if n * stride <= most}
        for level in thresholds(self.f, states):
            strides |= around({(level - state[0]) // stride for state in states})
        return sorted(n * stride for n in strides if n > 0)

    def beyond(self, states: list[State], stride: int, fades: Fading) -> float:
        """The largest |f| seen above these states, each times what ``fades`` gives.

        That is a guess at how much rarer a level is, from its ratio to theirs.
        """
        top, largest = max(state[0] for state in states) + 1, 0.0
        for rise in self.far_rises(states, stride, FARTHEST):
            if not (weight := fades(1 + rise / top)):
                break
            if (found := self.lifted(states, rise)) is not None:
                largest = max(largest, weight * float(np.abs(found).max()))
        return largest


def underflow_matters(largest: float, size: float) -> bool:
    """Whether f is so large that a probability which rounded to 0 could still count."""
    return largest * UNDERFLOW > TOLERATED * max(size, 1e-280)


def geometrically(left: float) -> Fading:
    """If the probability fell to ``left`` by one level, it is left² at twice that."""
    return lambda ratio: left ** (ratio - 1) if left**ratio > UNDERFLOW else 0.0


def slowly(ratio: float) -> float:
    """A heavy tail, for when the work has stopped and we must assume the worst."""
    return 1 / ratio**2


def rate_of(rule: Rule, kinds: set[str]) -> OfState:
    """The function that gives a state's total rate of moves of these kinds."""

    def rate(*state: object) -> float:
        with rule.probing():
            return sum(rate for kind, _, rate in rule(state) if kind in kinds)

    return rate
