"""The long-run behaviour of a chain, and the questions that one can ask of it."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from .._display import Row, Tabular
from .._inputs import Array, at_most, read_only, require_memory, whole
from ..errors import ModelError
from .long_run.stationary import TOLERATED, UNDERFLOW, Stationary
from .long_run.summand import Summand
from .long_run.sums import flow_of, level_moment, past_the_cut, total
from .over_time.waiting import WaitingTime
from .states.labelled import labelled
from .states.rule import OfState


class StateDistribution(Tabular):
    """The state in the long run: at a random time, or just before a kind of move."""

    def __init__(self, solved: Stationary, kinds: set[str] | None = None) -> None:
        self._solved, self._kinds, self._rule = solved, kinds, solved.space.rule
        self._flow = 1.0 if kinds is None else flow_of(solved, kinds)

    def _total(self, read: Callable[..., Array], f: OfState) -> float:
        return total(self._solved, Summand(f, read), self._kinds) / self._flow

    def mean(self, f: OfState) -> float:
        """The mean of a function of the state's fields, or ``inf`` if it has no sum."""
        return self._total(self._rule.values, f)

    def probability(self, f: OfState) -> float:
        """The probability that a condition on the state's fields holds."""
        return at_most(self._total(self._rule.truths, f), 1.0)

    @property
    def mean_level(self) -> float:
        """The mean of the first field."""
        return self.mean(lambda *state: state[0])

    def _rows(self) -> list[Row]:
        return [("mean_level", f"E({self._rule.fields[0]})", self.mean_level)]


class ChainSolution(StateDistribution):
    """The stationary distribution of ``chain``, as ``Chain.solve`` returns it."""

    def __init__(self, chain: Any, solved: Stationary) -> None:
        super().__init__(solved)
        self.chain = chain

    @property
    def cut(self) -> int | None:
        """The level at which the chain was cut, or None if nothing was truncated.

        Less than 1e-18 of the probability is at the cut, as far as the size limits
        allow. A question whose answer is about that small raises the cut for itself.
        """
        return self._solved.cut

    @property
    def mean_level(self) -> float:
        """The mean of the first field."""
        return self.moment(1)

    def moment(self, order: int) -> float:
        """E(level ** order), for an order up to 20."""
        return level_moment(self._solved, whole("order", order, most=20))

    def rate(self, kind: Any) -> float:
        """The moves of a kind, or of a list of kinds, per unit of time."""
        return flow_of(self._solved, self._read_kinds(kind))

    def seen_by(self, kind: Any) -> StateDistribution:
        """The state just before a move of this kind: what an arrival sees, say."""
        if not self.rate(kind):
            raise ModelError(f"in the long run no move is of the kind {kind!r}")
        return StateDistribution(self._solved, self._read_kinds(kind))

    def waiting_time(self, line: OfState, arrival: Any = "arrival") -> WaitingTime:
        """The time that a customer spends in a first-come, first-served line.

        ``line`` gives the line's length from a state's fields. A move of the kind
        ``arrival`` brings as many customers as it raises the level, and at least one.
        Those who lengthen the line join its back in random order, and the others wait
        0. Every fall of the line takes customers from its front, so this does not apply
        where people leave from the middle: by abandonment or priority, or because the
        line counts those who are with several servers, and may finish in any order.
        """
        return WaitingTime(self._solved, line, self._read_kinds(arrival))

    def _read_kinds(self, kind: Any) -> set[str]:
        solved: Any = self._solved
        while True:  # a move of this kind may happen only beyond the cut
            try:
                return self._rule.read_kinds(kind)
            except ModelError:
                if solved.left <= UNDERFLOW or not (solved := solved.deeper):
                    raise

    def level(self, i: int) -> Array:
        """π(i, ·): the probability of each of ``chain.states(i)``."""
        i = whole("level", i)
        solved = _deep_enough(self._solved, i)
        found = dict(zip(*_level_with_states(solved, i), strict=True))
        return read_only(
            np.array([found.get(s[1:], 0.0) for s in solved.space.states(i)])
        )

    def levels(self, count: int) -> Array:
        """π for the first ``count`` levels: a row a level, and a column a phase."""
        count, space = whole("count", count, most=10**5), self._solved.space
        rows = [
            dict(
                zip(
                    (s[1:] for s in space.states(i)),
                    self.level(i).tolist(),
                    strict=True,
                )
            )
            for i in range(count)
        ]
        phases = space.search.in_order({phase for row in rows for phase in row})
        require_memory(f"count {count}", count * len(phases), "ask for fewer levels")
        table = [[row.get(phase, 0.0) for phase in phases] for row in rows]
        return labelled(np.reshape(table, (count, len(phases))), range(count), phases)

    def tail_probability(self, i: int) -> float:
        """P(level ≥ i)."""
        i = whole("level", i)
        if self.cut is not None:
            return self.probability(lambda level, *phase: level >= i)
        return at_most(_from_level(self._solved, i), 1.0)

    @cached_property
    def decay_rate(self) -> float:
        """Far up, each level is this many times as likely as the one below."""
        space = self._solved.space
        if self.cut is not None:
            raise ModelError(
                "the rates never settle, so there is no one decay rate. If they do "
                "settle, pass steady_from"
            )
        return (
            self._solved.groups.decay_rate ** (1 / space.tail.height)
            if space.tail
            else 0.0
        )

    @property
    def rate_matrix(self) -> Array:
        """R, with π(i + 1) = π(i) R in the tail. It is zero for a finite chain."""
        if self.cut is None and not self._solved.space.tail:
            phases = [
                s[1:] for s in self._solved.space.states(self._solved.states[-1][0])
            ]
            return labelled(np.zeros((len(phases),) * 2), phases, phases)
        return self.chain.rate_matrix()

    def _rows(self) -> list[Row]:
        if self.cut is None:
            return [*super()._rows(), ("decay_rate", "sp(R)", self.decay_rate)]
        return [*super()._rows(), ("cut", "", self.cut)]


def _deep_enough(solved: Stationary, i: int) -> Stationary:
    """The solution with a cut so high that level i keeps its digits."""
    while solved.left > UNDERFLOW:
        row = _level_with_states(solved, i)[1]
        least = row[row > 0].min() if row.any() else 0
        if solved.left <= 1e-15 * least:
            break
        if not solved.deeper:
            is_empty = not row.any() and i <= (solved.cut or 0)
            if not is_empty and solved.left > TOLERATED * row.sum():
                raise past_the_cut(solved)
            break
        solved = solved.deeper
    return solved


def _group_of(solved: Stationary, i: int) -> tuple[Any, Array]:
    """The levels and probabilities of the last group, moved up as far as level i."""
    levels, tail = solved.grouped.table.levels[solved.last], solved.space.tail
    n = max(i - int(levels[0]), 0) // tail.height if tail else 0
    row = solved.groups.level(solved.groups.tail_level + n)
    return levels + float(n * tail.height if tail else 0), row


def _level_with_states(solved: Stationary, i: int) -> tuple[list, Array]:
    levels, last = solved.grouped.table.levels, solved.last
    if i < levels[last.start]:
        span = slice(*np.searchsorted(levels, [i, i + 1]))
        return [state[1:] for state in solved.states[span]], solved.pi[span]
    levels, row = _group_of(solved, i)
    chosen = np.flatnonzero(levels == i)
    return [solved.states[last.start + n][1:] for n in chosen], row[chosen]


def _from_level(solved: Stationary, i: int) -> float:
    below, groups = slice(solved.last.start), solved.groups
    levels, row = _group_of(solved, i)
    higher = (row @ groups.rate_matrix @ groups.sum_of_powers).sum()
    stored = solved.pi[below][solved.grouped.table.levels[below] >= i].sum()
    return float(stored + row[levels >= i].sum() + higher)
