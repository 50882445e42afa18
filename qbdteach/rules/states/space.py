"""All the states of a chain: those that the search met, and the tail beyond them."""

from functools import cached_property

from ..._inputs import Array
from ...qbd.fundamental import FundamentalMatrices, solve_blocks
from .grouping import Grouped, group
from .rule import Moves, Rule, State
from .search import MAX_STATES, Search, Table, TooLarge, tabulate
from .steady import find_tail, moves_at

GLANCE = 1_000  # states: enough to see that most finite chains are finite


class Space:
    """The states that a rule reaches from a start, and their moves."""

    def __init__(self, rule: Rule, start: State, steady_from: int | None) -> None:
        self.rule, self.start, self.steady_from = rule, start, steady_from
        self.search, self.tail = Search(rule, start), None
        if steady_from is None:
            self.search.glance(GLANCE)
        else:
            self.tail = find_tail(self.search, steady_from)

    @property
    def is_known(self) -> bool:
        """Whether the whole chain is known: it is finite, or it has a tail."""
        return bool(self.tail) or self.search.is_finite

    def states(self, level: int) -> list[State]:
        """The states of a level, in order."""
        if not self.is_known and level + 16 > self.search.ceiling:
            self.rule.recheck()
            self.search.extend(level + 16)  # a phase may be reached only from above
        phases = self.search.phases.get(self.tail.like(level) if self.tail else level)
        return [(level, *phase) for phase in self.search.in_order(phases or ())]

    def moves(self, state: State) -> Moves:
        """The moves out of one of the states."""
        if self.tail and state not in self.search.moves:
            return moves_at(state[0], self.tail.patterns[state[1:]])
        return self.search.moves[state]

    def table(self, top: int) -> Table:
        """The states up to a level."""
        if not self.tail:
            return self.search.table(top)
        states: list[State] = []
        for level in range(min(self.search.phases), top + 1):
            states += self.states(level)
            if len(states) > 2 * MAX_STATES:
                raise TooLarge(
                    f"this needs every state up to level {top:,}, past the limit of "
                    f"{2 * MAX_STATES:,} states: use a smaller model or a lighter load"
                )
        return tabulate(states, self.moves)

    @cached_property
    def grouped(self) -> Grouped:
        """The blocks of a chain that is known."""
        tail = self.tail
        top = tail.level + 4 * tail.height + tail.period if tail else None
        table = self.table(top or max(self.search.phases))
        return group(table, tail, self.rule.time)

    @cached_property
    def without_falls(self) -> Grouped:
        """The same chain as a plain QBD, if its tail has no falls."""
        if not self.grouped.falls:
            return self.grouped
        return group(self.grouped.table, self.tail, self.rule.time, falls=False)

    @property
    def lost(self) -> Array | None:
        """The rate of falling from each state of a group in the tail, if any falls."""
        falls = self.grouped.falls
        return (
            falls[-1].sum(axis=1) if falls and self.tail and self.tail.fixed else None
        )

    @cached_property
    def fundamental(self) -> FundamentalMatrices:
        """R, G and U of the tail's groups."""
        return solve_blocks(self.grouped.blocks[-1], self.rule.time, lost=self.lost)
