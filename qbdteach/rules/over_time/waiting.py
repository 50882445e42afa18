"""The time that a customer spends in a first-come, first-served line."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..._display import Row
from ..._inputs import Array, require_memory, times, whole
from ...errors import ModelError
from ...qbd.elimination import inverse
from ..long_run.stationary import NEGLIGIBLE, TOLERATED, UNDERFLOW, Stationary
from ..long_run.sums import past_the_cut
from ..states.record import KEEP_THE_VALUE
from ..states.rule import OfState
from ..states.search import TooLarge
from .evolution import Evolution
from .line import Line, measure
from .random_time import RandomTime
from .tagged import tagged_chain
from .window import QUICK

MOST_DENSE_STATES = 400
MOST_DEEPENED = 50_000  # states of a customer; twice the cut means four times as many


class WaitingTime(RandomTime):
    """The wait of a customer picked at random, as ``waiting_time`` returns it.

    Where the chain is cut, the customers who find it above the cut are left out. A
    question whose answer they could change raises the cut for itself.
    """

    _omitted = 0.0  # the share of customers who are left out
    _deepen: Callable[[], "WaitingTime"] | None = None

    def __init__(
        self,
        solved: Stationary,
        line: OfState,
        kinds: set[str],
        negligible: float = NEGLIGIBLE,
    ) -> None:
        measured = measure(solved, line, negligible)
        flows, self._rates = tagged_chain(solved, measured, kinds)
        if not flows.any():
            named = " or ".join(map(repr, kinds))
            raise ModelError(
                f"in the long run no move is of the kind {named}, so there are no "
                "customers to follow"
            )
        self._start, time = flows / flows.sum(), solved.space.rule.time
        self._discrete = time == "discrete"
        done = np.arange(len(flows)) == len(flows) - 1
        readout = np.column_stack([~done, done]).astype(float)
        self._evolution = Evolution(self._start, self._rates, time, readout)
        self._columns = [np.ones(len(flows) - 1)]  # 1, N 1, N² 1, ...
        if measured.omitted > UNDERFLOW:
            self._omitted = (
                measured.omitted * measured.table.rate_of(kinds).max() / flows.sum()
            )
            self._deepen = partial(_deeper_wait, solved, line, kinds, measured)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_deepen": None}  # ``line`` may be a lambda

    @cached_property
    def _deeper(self) -> "WaitingTime | None":
        """The same wait with fewer customers left out, unless that is a long job."""
        if not self._deepen or len(self._start) > MOST_DEEPENED:
            return None
        try:
            return self._deepen()
        except TooLarge:
            return None

    @property
    def delay_probability(self) -> float:
        """P(X > 0), the share of customers who join the line."""
        return self.survival(0)

    def survival(self, t: Any) -> Any:
        """P(X > t), for one time or an array of times."""
        found = super().survival(t)
        if self._omitted <= TOLERATED * np.min(found, initial=1):
            return found
        if self._evolution.work(times(t).ravel()) < 2 * QUICK and self._deeper:
            with suppress(TooLarge):
                return self._deeper.survival(t)
        warnings.warn(
            f"a share {self._omitted:.0e} of the customers find the chain above its "
            "cut, and are left out. So a survival below "
            f"{self._omitted / TOLERATED:.0e} may be too low. With steady_from, "
            "nothing is cut",
            stacklevel=2,
        )
        return found

    def moment(self, order: int) -> float:
        """E(Xⁿ) for an order n up to 20."""
        found, n = super().moment(order), whole("order", order)
        largest = self._columns[n].max(initial=0)  # from any one state
        if self._omitted * largest <= TOLERATED * self._scaled_moment(n) or not n:
            return found
        return self._require_deeper().moment(n)

    def _quantile(self, p: float) -> float:
        if self._omitted <= TOLERATED * (1 - p):
            return super()._quantile(p)
        return self._require_deeper().quantile(p)

    def _require_deeper(self) -> "WaitingTime":
        if not self._deeper:
            raise TooLarge(
                "the answer depends on rare customers who find the chain above its "
                "cut, and to follow them is past the limits. If the rule is the same "
                "from some level on, pass that level as steady_from"
            )
        return self._deeper

    def _shares(self, t: Array) -> Array:
        return self._evolution.at(t)

    def _scaled_moment(self, order: int) -> float:
        if len(self._columns) <= order:
            times_N = self._solver()
            with np.errstate(over="ignore", invalid="ignore"):
                while len(self._columns) <= max(order, 2):
                    self._columns.append(times_N(self._columns[-1]))
        return float(self._start[:-1] @ self._columns[order])

    def _solver(self) -> Callable[[Array], Array]:
        """A function that multiplies a column by N."""
        from scipy.sparse import csgraph, diags_array, linalg  # slow to import

        rates, size = self._rates[:-1, :-1], len(self._start) - 1
        if size <= MOST_DENSE_STATES:
            exits = self._rates[:-1, [size]].toarray().ravel()
            return inverse(rates.toarray(), exits).dot if size else np.copy
        # A customer never moves back, so in order of classes the matrix is triangular.
        label = csgraph.connected_components(rates, connection="strong")[1]
        filled = (np.bincount(label) ** 2.0).sum() / 4
        require_memory("the moments of this wait", filled, "use fewer phases")
        order = np.argsort(-label, kind="stable")
        M = (diags_array(self._rates.sum(axis=1)[:-1]) - rates).tocsr()[order][:, order]
        factors = linalg.splu(M.tocsc(), permc_spec="NATURAL", diag_pivot_thresh=0)
        return lambda column: factors.solve(column[order])[np.argsort(order)]

    def _rows(self) -> list[Row]:
        return [
            ("mean", "E(W)", self.mean),
            ("delay_probability", "P(W > 0)", self.delay_probability),
        ]


def _deeper_wait(
    solved: Stationary, line: OfState, kinds: set[str], before: Line
) -> WaitingTime:
    lengths = solved.space.rule.values("line", line, before.table.states)
    if (lengths != before.lengths).any():
        raise ModelError(f"line has changed since the wait was made. {KEEP_THE_VALUE}")
    deeper = solved if solved.space.tail else solved.deeper
    if not deeper:
        raise past_the_cut(solved)
    return WaitingTime(deeper, line, kinds, max(before.omitted**2, UNDERFLOW))
