"""Follow a chain from its start to given times.

Only the levels below a ceiling are followed. What crosses it is counted, and the
ceiling is doubled until that is too little to change the answer.
"""

import numpy as np

from ..._inputs import Array
from ...errors import ModelError
from ..long_run.scouting import Scout
from ..long_run.stationary import NEGLIGIBLE, TOLERATED, UNDERFLOW
from ..long_run.summand import (
    PAST_FLOATING_POINT,
    Fading,
    Summand,
    geometrically,
    slowly,
    underflow_matters,
)
from ..states.search import TooLarge
from .window import Window


class Followed:
    """``rows`` has the probabilities of the ``window``'s states at each time."""

    allowed = NEGLIGIBLE  # the probability that may cross the ceiling

    def __init__(
        self, window: Window, times: Array, allowed: float = NEGLIGIBLE
    ) -> None:
        self.times, self.allowed = times, allowed
        self._follow(window)
        while self.rows[:, -1].max(initial=0) > allowed:
            self._raise_the_ceiling()

    def _follow(self, window: Window) -> None:
        evolution = window.evolution(window.search.rule.time)
        self.rows, self.window = evolution.at(self.times), window

    def _raise_the_ceiling(self) -> None:
        time = self.window.search.rule.time
        self._follow(self.window.higher(self.times, time, self.allowed))

    def total(self, summand: Summand) -> tuple[Array, Array]:
        """The mean of a function at each time, and the mean of its size."""
        while True:
            inside, crossed = self.rows[:, :-1], self.rows[:, -1]
            met = np.flatnonzero(inside.any(axis=0))
            found = np.zeros(inside.shape[1])
            found[met] = summand.values([self.window.states[n] for n in met])
            result, size = inside @ found, inside @ np.abs(found)
            largest = np.abs(found).max()
            if underflow_matters(largest, size.max(initial=0)):
                raise ModelError(PAST_FLOATING_POINT)
            if crossed.any():
                largest = max(
                    largest, self._beyond(summand, geometrically(crossed.max()))
                )
            rounding = np.maximum(1000 * self.allowed * size, UNDERFLOW)
            if (crossed * (largest or 1) <= rounding).all():
                return result, size
            try:  # a tiny result keeps its digits
                self._raise_the_ceiling()
            except TooLarge as error:
                unseen = crossed * self._beyond(summand, slowly)
                if (unseen > np.maximum(TOLERATED * size, UNDERFLOW)).any():
                    raise TooLarge(
                        f"the answer depends on rare levels above {self._top:,}, "
                        f"and {error}"
                    ) from None
                return result, size

    @property
    def _top(self) -> int:
        return self.window.search.start[0] + self.window.room

    def _beyond(self, summand: Summand, fades: Fading) -> float:
        scout = Scout(self.window.search, self._top)
        return summand.beyond(
            scout.states or self.window.states[-1:], scout.stride, fades
        )
