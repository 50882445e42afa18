"""The long-run probability of every state, from the solver of any QBD.

A chain whose rates never settle is cut, and the cut is doubled until the chain is
almost never near it. A move across the cut goes to the lowest state instead.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ..._inputs import Array
from ...errors import ModelError, UnstableError
from ...qbd.drift import closed_classes, fate
from ...qbd.reduction import solve_levels
from ..states.grouping import Grouped, group
from ..states.rule import State
from ..states.search import EndlessPhases, TooLarge
from ..states.space import Space
from .stability import drift_near, unstable

NEGLIGIBLE = 1e-18  # a probability that is below rounding, with room to spare
UNDERFLOW = 1e-300


class Stationary:
    """``pi`` holds the probabilities of ``states``. A tail goes on from the last group.

    ``left`` is the probability of the states that have a move across the ``cut``.
    """

    def __init__(self, space: Space, cut: int | None = None) -> None:
        self.space, self.cut = space, cut
        self.grouped, edge = (space.grouped, []) if cut is None else _cut_at(space, cut)
        _, starts, blocks, falls = self.grouped
        try:
            self.groups = solve_levels(blocks, space.rule.time, not space.tail, falls)
        except UnstableError:
            raise unstable(space) from None
        except ModelError:
            _require_one_class(space, self.grouped)
            raise
        self.states = self.grouped.table.states[: starts[len(blocks)]]
        self.pi = np.concatenate([self.groups.level(i) for i in range(len(blocks))])
        self.last = slice(starts[len(blocks) - 1], len(self.pi))
        self.left = float(self.pi[edge].sum())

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

    def refined(self, measure: Callable[["Stationary"], float]) -> float:
        """A measure, with the cut raised until even a tiny result keeps its digits."""
        value = measure(self)
        deeper = self.deeper_for(1, value)
        return deeper.refined(measure) if deeper else value

    def deeper_for(self, largest: float, value: float) -> "Stationary | None":
        """A higher cut, if terms of this size at the cut could show in a value."""
        matters = self.left * largest > max(1e-15 * abs(value), UNDERFLOW)
        return self.deeper if matters else None

    @cached_property
    def deeper(self) -> "Stationary | None":
        """The solution with the cut twice as high, unless that is past a limit."""
        if self.cut is None:
            return None
        try:
            self.space.search.extend(2 * self.cut)
            return Stationary(self.space, None if self.space.is_known else 2 * self.cut)
        except TooLarge:
            return None


def solve(space: Space) -> Stationary:
    """Solve the chain whole if it is known, and otherwise find a cut."""
    search, cut, drift = space.search, max(2 * space.start[0], 16), None
    while not space.is_known:
        try:
            search.extend(cut)
        except TooLarge as error:
            raise _does_not_settle(space, cut // 2, drift, error) from None
        # Little mass at the cut proves nothing if the chain climbs again further up.
        doublings = max((search.ceiling // cut).bit_length(), 1)
        drifts = [drift_near(search, cut << n) for n in reversed(range(doublings))]
        drift = drifts[0]
        if not space.is_known and all(d.up == 0 or d.is_stable for d in drifts):
            found = Stationary(space, cut)
            if found.left <= NEGLIGIBLE:
                return found
        cut *= 2
    return Stationary(space)


def _cut_at(space: Space, cut: int) -> tuple[Grouped, Any]:
    table = space.table(cut)
    edge = np.unique(table.source[table.target < 0])
    table = table._replace(target=np.maximum(table.target, 0))
    return group(table, None, space.rule.time), edge


def _does_not_settle(
    space: Space, level: int, drift: Any, error: TooLarge
) -> Exception:
    if drift is None or (isinstance(error, EndlessPhases) and drift.is_stable):
        return error
    level = max(i for i in space.search.phases if i <= level)
    state: State = (level, *space.search.phases[level][0])
    kinds = [kind for kind, to, _ in space.search.moves[state] if to[0] > level]
    where = f"near the state {space.rule.show(state)}"
    if drift.is_stable:
        return TooLarge(
            f"the chain does not seem to settle: {where} more than {NEGLIGIBLE:g} of "
            f"the probability is still left, and {error}. If the rule is the same from "
            "some level on, pass that level as steady_from, and nothing is cut"
        )
    return UnstableError(
        f"the chain does not seem to settle: {where}, as far as the search may go, "
        f"{space.rule.fields[0]} rises at the mean rate {drift.up:.6g}"
        f"{f' (by {kinds[0]!r})' if kinds else ''} and falls at {drift.down:.6g}. If "
        f"that goes on, {fate(drift.up, drift.down, 'it')}"
    )


def _require_one_class(space: Space, grouped: Grouped) -> None:
    """Say in the user's own states what the solver says in numbers."""
    from scipy.sparse import coo_array  # slow to import

    table = grouped.table
    target = np.where(table.target < 0, table.source, table.target)
    links = coo_array((table.rate, (table.source, target)), (len(table.states),) * 2)
    low = grouped.starts[len(grouped.blocks)]  # the table's own top is no trap
    firsts = [states[0] for states in closed_classes(links) if states[0] < low]
    if len(firsts) > 1:
        one, other = (space.rule.show(table.states[n]) for n in sorted(firsts)[:2])
        raise ModelError(
            f"the states fall into {len(firsts)} closed classes, so there is no unique "
            f"answer: no path joins {one} and {other}. Link them, start in one of "
            "them, or ask for a transient or a passage_time"
        ) from None
