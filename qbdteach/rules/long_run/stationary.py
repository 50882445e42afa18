"""The long-run probability of every state, from the solver of any QBD.

A chain whose rates never settle is cut at a level. A move across the cut then changes
the phase alone, so whatever would be above the cut piles up at it, where we can see it.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ..._inputs import Array
from ...errors import ModelError, UnstableError
from ...qbd.reduction import solve_levels
from ..states.grouping import Grouped, bundled
from ..states.rule import State, lift
from ..states.search import Table, TooLarge
from ..states.space import Space
from .classes import classes_of, several_classes, shares_from
from .scouting import Scout
from .stability import runaway_drift, unstable

NEGLIGIBLE = 1e-18  # a probability that is below rounding, with room to spare
TOLERATED = 1e-7  # the relative error that we accept only where a limit stops the work
UNDERFLOW = 1e-300
HIGH_CUT = 2**15


class CutTooLow(ModelError):
    """The states below the cut fall into classes, which may join up above it."""


class LongRun:
    """``pi`` holds the long-run probabilities of ``states``.

    ``left`` is the probability of the states that have a move across the ``cut``.
    """

    space: Space
    cut: int | None
    states: list[Any]
    pi: Array
    left: float
    table: Table
    classes: list[Any]  # the state numbers of each closed class, if there is a cut

    def __init__(self, space: Space, cut: int | None = None) -> None:
        self.space, self.cut = space, cut

    def probabilities(self, states: list[State]) -> Array:
        """π for each of these states, which are in order of level."""
        known = self._known_up_to(states[-1][0])
        return np.array([known.get(state, 0.0) for state in states])

    def _known_up_to(self, level: int) -> dict[State, float]:
        return dict(zip(self.states, self.pi.tolist(), strict=True))

    def _distance_to(self, other: "LongRun") -> float:
        return float(np.abs(self.pi - other.probabilities(self.states)).sum())

    @property
    def unseen(self) -> float:
        """A bound on the probability above the cut, even if that falls as a power."""
        return self.left * (self.cut or 0)

    @property
    def is_high(self) -> bool:
        """Whether the cut is so high that we raise it only for want of any solution."""
        return min(self.cut or 0, 8 * len(self.states)) >= HIGH_CUT

    @cached_property
    def scout(self) -> Scout:
        """What looks above the cut."""
        assert self.cut
        return Scout(self.space.search, self.cut)

    @cached_property
    def deeper(self) -> Any:
        """The same with the cut twice as high, or None if that is past a limit."""
        if self.cut is None or self.is_high:
            return None
        if 2 * self.cut > self.space.search.ceiling:  # the rule will be called
            self.space.rule.recheck()
        try:
            self.space.search.extend(2 * self.cut)
            deeper = type(self)(
                self.space, None if self.space.is_known else 2 * self.cut
            )
        except TooLarge:
            return None
        except CutTooLow:
            deeper = None
        if not deeper or self._distance_to(deeper) > 100 * TOLERATED:
            raise ModelError(
                f"the chain was cut at level {self.cut}, but a closer look shows that "
                "much of its probability depends on what is above: earlier answers "
                f"were wrong. Build it again with a start near level {2 * self.cut}, "
                "since no cut is put below the start"
            )
        return deeper


class Stationary(LongRun):
    """The one stationary distribution. A tail goes on from the ``last`` group."""

    def __init__(self, space: Space, cut: int | None = None) -> None:
        super().__init__(space, cut)
        edge: Any = []
        if not space.tail:
            table, edge = _cut_at(space, cut)
            self.classes = classes_of(table)
            _require_one_class(space, table, self.classes, edge)
            self.grouped = bundled(table, space.rule.time)
        else:
            self.grouped = space.grouped
        _, starts, blocks, falls = self.grouped
        try:
            self.groups = solve_levels(blocks, space.rule.time, not space.tail, falls)
        except UnstableError:
            raise unstable(space) from None
        except ModelError:
            _require_no_escape(space)
            _name_the_classes(space, self.grouped)
            raise
        self.states = self.grouped.table.states[: starts[len(blocks)]]
        self.pi = np.concatenate([self.groups.level(i) for i in range(len(blocks))])
        self.last = slice(starts[len(blocks) - 1], len(self.pi))
        self.left = float(self.pi[edge].sum())
        if not self.pi[self.last].all():  # the solver judges only the phases that last
            _require_no_escape(space)

    @property
    def table(self) -> Table:  # type: ignore[override]
        """The states and their moves."""
        return self.grouped.table

    @cached_property
    def lumped(self) -> Array:
        """``pi``, with the tail added to the last group, whose moves it shares."""
        lumped = self.pi.copy()
        lumped[self.last] = self.pi[self.last] @ self.groups.sum_of_powers
        return lumped

    def beyond(self) -> Iterator[Array]:
        """The probabilities of each further group in turn, for ever."""
        row, R = self.pi[self.last], self.groups.rate_matrix
        while True:
            row = row @ R
            yield row

    def _known_up_to(self, level: int) -> dict[State, float]:
        known, last = super()._known_up_to(level), self.states[self.last]
        if tail := self.space.tail:
            rises = range(tail.height, level - last[0][0] + 1, tail.height)
            for rise, row in zip(rises, self.beyond(), strict=False):
                known.update(zip(lift(last, rise), row.tolist(), strict=True))
        return known


class FromTheStart(LongRun):
    """The long-run shares of a chain with several closed classes, and no tail."""

    def __init__(self, space: Space, cut: int | None = None) -> None:
        super().__init__(space, cut)
        self.table, edge = _cut_at(space, cut)
        self.states, self.classes = self.table.states, classes_of(self.table)
        start = self.states.index(space.start)
        self.pi, before = shares_from(self.table, start, self.classes)
        # The chain may also meet the cut on its way into a class.
        outflow = np.bincount(self.table.source, self.table.rate, len(self.states))
        self.left = min(float((self.pi + before * outflow)[edge].sum()), 1)


def _cut_at(space: Space, cut: int | None) -> tuple[Table, Any]:
    """The states up to the cut, and those among them that have a move across it."""
    table = space.table(max(space.search.phases) if cut is None else cut)
    crossing = np.flatnonzero(table.target < 0)
    edge = np.unique(table.source[crossing])
    highest = {state[1:]: n for n, state in enumerate(table.states)} if cut else {}
    targets = []
    for n in edge.tolist():
        moves = space.moves(table.states[n])
        above = [target for _, target, _ in moves if target[0] > cut]
        # With no such phase below the cut it stays put, unless that would trap it.
        otherwise = n if len(above) < len(moves) else max(n - 1, 0)
        targets += [highest.get(target[1:], otherwise) for target in above]
    table.target[crossing] = targets
    return table, edge


def _require_one_class(space: Space, table: Table, classes: list, edge: Any) -> None:
    """A class that reaches the cut may be closed only because of the cut."""
    if len(classes) > 1:
        at_edge = set(edge.tolist())
        closed = [states for states in classes if at_edge.isdisjoint(states.tolist())]
        if len(closed) > 1:
            raise several_classes(space.rule, table, closed)
        raise CutTooLow from several_classes(space.rule, table, classes)


def _require_no_escape(space: Space) -> None:
    if space.tail and runaway_drift(space):
        raise unstable(space) from None


def _name_the_classes(space: Space, grouped: Grouped) -> None:
    low = grouped.starts[len(grouped.blocks)]  # the table's own top is no trap
    classes = [states for states in classes_of(grouped.table) if states[0] < low]
    if len(classes) > 1:
        raise several_classes(space.rule, grouped.table, classes) from None
