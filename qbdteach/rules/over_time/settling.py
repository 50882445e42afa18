"""A time too long to follow, by which the chain has long since settled.

A chain never moves away from its long-run distribution. So once it has come within
rounding of it, that is the answer at every later time.
"""

import math
from typing import Any

import numpy as np

from ..._inputs import Array
from ..long_run.classes import SeveralClasses
from ..long_run.cutting import solve
from ..long_run.stationary import UNDERFLOW, FromTheStart, LongRun
from ..long_run.summand import Summand
from ..states.rule import Rule, State
from ..states.search import TooLarge
from ..states.space import Space
from .evolution import Evolution
from .followed import Followed
from .window import QUICK, Window

CLOSE = 1e-10  # in probability, and as a share of an answer


def long_run_from(rule: Rule, start: State, steady_from: int | None) -> LongRun:
    """The long-run share of each state, for a chain that sets out from this one."""
    try:
        return solve(Space(rule, start, steady_from))
    except SeveralClasses:
        return solve(Space(rule, start, None), FromTheStart)


class Settling:
    """Follows a chain to a ``time`` by which it has settled, and to half of that."""

    def __init__(self, window: Window, long_run: LongRun, latest: float) -> None:
        self.long_run, self.latest = long_run, latest
        self._follow(window, 256 / self._evolution(window).theta)
        while (distances := self._distances())[1] > CLOSE:
            self._go_on(*distances, CLOSE)

    def _evolution(self, window: Window) -> Evolution:
        return Evolution(window.start, window.rates, window.search.rule.time)

    def _follow(self, window: Window, time: float) -> None:
        if time > self.latest:
            raise TooLarge("the chain has not settled by then")
        self.followed, self.time = Followed(window, np.array([time / 2, time])), time

    def _distances(self) -> Array:
        """How much of the probability is not yet where it will be, at the two times."""
        pi = _probabilities(self.long_run, self.followed.window.states)
        return np.maximum(self.followed.rows - np.append(pi, 0), 0).sum(axis=1)

    def _go_on(self, earlier: float, gap: float, goal: float) -> None:
        """Go to a later time, unless the gap is closing too slowly for the limit."""
        window, needed = self.followed.window, 1e300
        if gap < earlier:
            needed = self.time * (1 + math.log(gap / goal) / math.log(earlier / gap) / 2)
        evolution = self._evolution(window)
        if evolution.work(self.followed.times) > QUICK:
            evolution.work(np.array([needed]))  # this refuses what is past the limit
        later = min(max(1.2 * needed, 1.5 * self.time), 8 * self.time, 1e300)
        self._follow(window, 2 * np.ceil(later / 2) if evolution.discrete else later)

    def confirm(self, summand: Summand, answer: float, t: float) -> None:
        """Make sure of one answer at the time t, since a tiny one settles later."""
        self.latest = t
        while True:
            values, sizes = self.followed.total(summand)
            earlier, gap = np.abs(values - answer)
            if gap <= 10 * CLOSE * sizes[1]:
                return
            goal = max(CLOSE * abs(answer), UNDERFLOW)
            if gap < earlier / 10 and gap * (gap / earlier) ** (t / self.time - 1) < goal:
                return  # at half of its present pace, the gap is long gone by then
            self._go_on(earlier, gap, goal)


def _probabilities(solved: Any, states: list[State]) -> Array:
    known = dict(zip(solved.states, solved.pi.tolist(), strict=True))
    if solved.space.tail:
        last, height = solved.states[solved.last], solved.space.tail.height
        rises = range(height, states[-1][0] - last[0][0] + 1, height)
        for rise, row in zip(rises, solved.beyond(), strict=False):
            higher = [(level + rise, *phase) for level, *phase in last]
            known.update(zip(higher, row.tolist(), strict=True))
    return np.array([known.get(state, 0.0) for state in states])
