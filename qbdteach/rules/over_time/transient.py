"""Where a chain is at given times, from a state at time 0."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._display import Row, Tabular
from ..._inputs import Array, at_most, number_or_array, read_only, require, times
from ...errors import ModelError
from ..long_run.stationary import LongRun
from ..long_run.summand import Summand
from ..long_run.sums import total
from ..states.rule import OfState, Rule, State
from ..states.search import Search, TooLarge
from .followed import Followed
from .settling import Settling, long_run_from
from .window import Window  # old pickles look for it here


class Transient(Tabular):
    """A chain's distribution at each of its ``times``, as ``transient`` returns it.

    Each measure is an array with an entry for each time, or a number for one time.
    """

    _long_run: LongRun | None = None
    _settling: Settling | None = None
    _settled_by = math.inf  # from this time on, the answer is the long run's

    def __init__(
        self, rule: Rule, start: State, t: Any, steady_from: int | None = None
    ) -> None:
        self._rule, self.times = rule, read_only(times(t, endless=True))
        if rule.time == "discrete":
            steps = self.times == np.floor(self.times)
            require("time t", self.times, steps, "must be a whole number of steps")
        if np.isinf(self.times).any():
            self._long_run = long_run_from(rule, start, steady_from)
        window, finite = Window(Search(rule, start)), self.times[self.times < math.inf]
        try:
            self._followed = Followed(window, finite)
        except TooLarge as error:
            try:
                self._long_run = self._long_run or long_run_from(
                    rule, start, steady_from
                )
            except ModelError:
                raise error from None
            try:
                self._settling = Settling(window, self._long_run, finite.max())
            except TooLarge:
                raise TooLarge(f"{error}. For the long run, ask for math.inf") from None
            self._settled_by = self._settling.time
            self._followed = Followed(window, finite[finite < self._settled_by])

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_window" in state:  # pickled before there was a class Followed
            followed = state["_followed"] = Followed.__new__(Followed)
            followed.window, followed.rows = state.pop("_window"), state.pop("_rows_at")
            followed.times = state["times"].ravel()
        self.__dict__.update(state)

    def _total(self, read: Callable[..., Array], f: OfState) -> Array:
        summand, late = Summand(f, read), self.times >= self._settled_by
        result = np.empty(self.times.shape)
        result[~late] = self._followed.total(summand)[0]
        if late.any():
            result[late] = answer = total(self._long_run, summand)
            if self._settling:
                self._settling.confirm(summand, answer, self.times[late].min())
        return result

    def mean(self, f: OfState) -> Any:
        """The mean of a function of the state's fields."""
        return number_or_array(self._total(self._rule.values, f))

    def probability(self, f: OfState) -> Any:
        """The probability that a condition on the state's fields holds."""
        return number_or_array(at_most(self._total(self._rule.truths, f), 1))

    @property
    def mean_level(self) -> Any:
        """The mean of the first field."""
        return self.mean(lambda *state: state[0])

    def _rows(self) -> list[Row]:
        last = self.times.argmax() if self.times.size else None
        if last is None:
            return [("times", "", 0)]
        return [
            ("times", "", self.times.size),
            ("last time", "t", float(self.times.flat[last])),
            ("mean_level then", "", float(np.ravel(self.mean_level)[last])),
        ]
