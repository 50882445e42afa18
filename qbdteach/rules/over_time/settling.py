"""A time too long to follow, by which the chain has long since settled.

A chain never moves away from its long-run distribution. So once it has come within
rounding of it, that is the answer at every later time.
"""

import numpy as np

from ..._inputs import Array
from ..long_run.classes import SeveralClasses
from ..long_run.cutting import solve
from ..long_run.stationary import UNDERFLOW, FromTheStart, LongRun
from ..long_run.summand import Summand
from ..states.rule import Rule, State
from ..states.search import TooLarge
from ..states.space import Space
from .followed import Followed
from .window import Window

CLOSE = 1e-10  # in probability, and as a share of an answer
CROSSING = CLOSE / 1000
TRIES = 3  # each at twice the time
NOT_SETTLED = "the chain has not settled by then"


def long_run_from(rule: Rule, start: State, steady_from: int | None) -> LongRun:
    """The long-run share of each state, for a chain that sets out from this one."""
    try:
        return solve(Space(rule, start, steady_from))
    except SeveralClasses:
        return solve(Space(rule, start, None), FromTheStart)


class Settling:
    """Follows a chain to a ``time`` by which it has settled, and to half of that."""

    def __init__(self, window: Window, long_run: LongRun, latest: float) -> None:
        self.long_run = long_run
        window, time = self._estimate(window, latest)
        for _ in range(TRIES):  # the estimate cannot see a chain that goes in cycles
            self._follow(window, time)
            window = self.followed.window
            if (
                time <= latest
                and self._distance(window, self.followed.rows[1]) <= CLOSE
            ):
                return
            time *= 2
        raise TooLarge(NOT_SETTLED)

    def _estimate(self, window: Window, latest: float) -> tuple[Window, float]:
        """The ceiling and the time that it takes. A job past the limit is refused."""
        kind_of_time = window.search.rule.time
        time = 1024 / window.evolution(kind_of_time).theta
        while time <= latest:
            window.evolution(kind_of_time).work(np.array([time]))
            row = window.roughly_at(time)
            if row[-1] > CROSSING:
                window = Window(window.search, 2 * window.room)
            elif self._distance(window, row) > CLOSE:
                time *= 2
            else:
                return window, time
        raise TooLarge(NOT_SETTLED)

    def _follow(self, window: Window, time: float) -> None:
        self.followed = Followed(window, np.array([time / 2, time]), CROSSING)
        self.time = time

    def _distance(self, window: Window, row: Array) -> float:
        """How much of the probability is not yet where it will be."""
        pi = np.append(self.long_run.probabilities(window.states), 0)
        return float(np.maximum(row - pi, 0).sum())

    def confirm(self, summand: Summand, answer: float, t: float) -> None:
        """Make sure of one answer at the time t, since a tiny one settles later."""
        for tries in range(TRIES):
            if tries:
                self._follow(self.followed.window, 2 * self.time)
            values, sizes = self.followed.total(summand)
            earlier, gap = np.abs(values - answer)
            if self.time > t:
                break
            if gap <= 10 * CLOSE * sizes[1]:
                return
            if gap < earlier / 10:  # even at half of this pace, what is left by then?
                left = gap * (gap / earlier) ** (t / self.time - 1)
                if left < max(CLOSE * abs(answer), UNDERFLOW):
                    return
        raise TooLarge(
            f"by the time {t:g} the chain has all but settled, but an answer this "
            "small may not have. For the long run, ask for math.inf"
        )
