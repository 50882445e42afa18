"""The time until a chain first moves into a set of states.

Stop the chain there, and send it back to its start. The solver then finds how often
passages end and how much of the time one is under way, and the ratio is the mean.

Higher moments come the same way (our derivation). Add a clock of a tiny rate ε, and
count its rings during a passage. The mean time spent after the kth ring is εᵏ α Nᵏ⁺¹ 1,
but for a share that is below rounding, and a tiny probability keeps its digits.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ..._display import Row
from ..._inputs import Array
from ...errors import ModelError, UnstableError
from ..long_run.stationary import NEGLIGIBLE, UNDERFLOW
from ..states.search import TooLarge
from ..states.thresholds import thresholds
from .chances import chances
from .random_time import RandomTime
from .stopped import Stopped
from .window import QUICK, Window


class PassageTime(RandomTime):
    """The time until a condition is met, as ``Chain.passage_time`` returns it."""

    _highest_moment = 10

    def __init__(self, stopped: Stopped) -> None:
        self._stopped, self._space = stopped, stopped.space
        self._discrete = stopped.rule.time == "discrete"
        self._moments: dict[int, float] = {}
        self._follow(Window(self._space.search))

    @property
    def probability(self) -> float:
        """The probability that the passage ever ends. Below 1, the mean is ``inf``."""
        if self._space.tail and math.isfinite(self.mean):
            return 1.0
        return self._chances[0]

    def _ends(self) -> float:
        return self.probability

    @cached_property
    def _chances(self) -> tuple[float, float]:
        return chances(self._stopped)

    def _scaled_moment(self, order: int) -> float:
        if order not in self._moments:
            self._moments[order] = self._mean() if order == 1 else self._ratio(order)
        return self._moments[order]

    def _mean(self) -> float:
        if not self._space.is_known and self._chances[1]:
            return math.inf
        try:
            return self._ratio(1)
        except TooLarge:
            raise
        except ModelError as error:
            if isinstance(error, UnstableError) or self._chances[1]:
                return math.inf
            raise

    def _ratio(self, order: int) -> float:
        stopped, rings = self._stopped, order - 1
        # The clock is as slow as it can be, if all its rings are not to underflow.
        gap = self._scaled_moment(1) * 10.0 ** min(230 // rings, 40) if rings else 1.0
        rule = stopped.restarted(stopped.moves, rings, clock=1 / gap)
        on, ended = stopped.flows(rule, self._space.search.is_finite, "on", "ended")
        if min(on, ended) < UNDERFLOW:
            raise ModelError(
                f"the moment of order {order} is finite, but beyond floating point: "
                "the event is too rare"
            )
        return math.prod([gap] * rings, start=on / ended)

    @property
    def _may_end(self) -> bool:
        """Whether the search has met the end, or ``until`` names a level beyond it."""
        search = self._space.search
        if self._stopped.ended in search.moves or self._space.is_known:
            return self._stopped.ended in search.moves
        return bool(thresholds(self._stopped.until, [self._window.states[-1][:-1]]))

    def _follow(self, window: Window) -> None:
        place = [int(state == self._stopped.ended) for state in window.states] + [2]
        readout = np.eye(3)[place]  # under way, ended, and over the ceiling
        self._evolution = window.evolution(self._stopped.rule.time, readout)
        self._window = window

    def _shares(self, t: Array) -> Array:
        before: Any = -1
        while True:
            shares, crossed = np.hsplit(self._evolution.at(t), [2])
            same = (crossed <= NEGLIGIBLE) & np.isclose(shares, before, 1e-13, 0)
            if self._may_end:
                same[:, 1] &= shares[:, 1] > 0  # or the end may be just out of sight
            if (same | (crossed <= 1e-15 * shares + UNDERFLOW)).all():
                return shares
            self._follow(self._window.higher(t, self._stopped.rule.time, 1e-15))
            before = shares

    def _next_guess(self, t: float, p: float) -> float:
        """Skip times that are long jobs and too early, so that a refusal comes soon."""
        window, time = self._window, self._stopped.rule.time
        if self._evolution.work(np.array([t])) <= QUICK / 4:
            return t
        self._stopped.recheck()
        while True:
            window = window.enough_for(np.array([t]), time, 1e-15)
            ended = [state == self._stopped.ended for state in window.states]
            if (
                window.roughly_at(1.2 * t)[:-1] @ ended >= p
                or t > 1e9 / self._evolution.theta
            ):
                return t
            t *= 2

    def _rows(self) -> list[Row]:
        return [
            ("mean", "E(T)", self.mean),
            ("probability", "P(T < ∞)", self.probability),
        ]
