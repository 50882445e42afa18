"""A Markov chain, given by a rule that says what can happen in each state.

The first field of a state is its level, and the other fields are its phase. The states
are found by following the moves from a start, and their blocks go to the solver of any
QBD. So one function gives a model's distribution, its R and its waiting times.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._display import Row, Tabular
from .._inputs import Array, one_of, require_memory, whole
from ..errors import ModelError
from ..qbd.blocks import Blocks
from ..qbd.chain import QBD
from ..qbd.drift import Drift
from ..qbd.fundamental import FundamentalMatrices
from ..qbd.row_sums import ROW_SUM
from .long_run.cutting import solve
from .long_run.stability import tail_drift
from .over_time.passage import PassageTime
from .over_time.stopped import Stopped
from .over_time.transient import Transient
from .simulation import ChainSimulation
from .solution import ChainSolution
from .states.labelled import labelled, named_state
from .states.record import RecordedRule, added_up
from .states.rule import OfState, State, as_tuple, field_names
from .states.search import MAX_STATES, TooLarge
from .states.space import Space
from .states.steady import Tail


class OnlyByGroups(ModelError):
    """R or G exists for groups of levels, and not from one level to the next."""


class ChainMove(NamedTuple):
    """One way out of a state. In discrete time the ``rate`` is a probability."""

    kind: str
    target: State
    rate: float


class Chain(Tabular):
    """A Markov chain, from a rule for its moves.

    Parameters
    ----------
    moves
        Takes a state's fields, and yields ``(kind, target, rate)`` for each move. The
        first field is the level, a whole number from 0 up. The others may be anything
        hashable, and must take finitely many values at each level.
    start
        A state. The chain is all that can be reached from it.
    steady_from
        A level from which the rule gives the same moves at every level, each to a fixed
        number of levels away or to a fixed state. Nothing is then truncated. Leave it
        out if the chain is finite, or if its rates never settle: it is then cut where
        what is left is below rounding.
    time
        ``"continuous"`` for rates. ``"discrete"`` for probabilities: what is left of 1
        stays put.

    Raises
    ------
    ModelError
        If a move is not valid, or the rule still changes beyond ``steady_from``.

    Examples
    --------
    >>> def moves(jobs, machine):
    ...     yield "arrival", (jobs + 1, machine), 0.6
    ...     if machine == "down":
    ...         yield "repair", (jobs, "up"), 0.5
    ...     elif jobs > 0:
    ...         yield "service", (jobs - 1, machine), 1.0
    ...         yield "failure", (jobs, "down"), 0.1
    >>> solution = Chain(moves, start=(0, "up"), steady_from=1).solve()
    >>> round(solution.probability(lambda jobs, machine: machine == "down"), 12)
    0.12
    >>> round(solution.waiting_time(lambda jobs, machine: jobs).mean, 3)
    5.143
    """

    def __init__(
        self,
        moves: OfState,
        start: Any,
        steady_from: int | None = None,
        time: str = "continuous",
    ) -> None:
        fields = field_names(moves, len(as_tuple(start)))
        self._rule = RecordedRule(moves, fields, one_of("time", time, ROW_SUM))
        if steady_from is not None:
            steady_from = whole("steady_from", steady_from, most=MAX_STATES - 1000)
        self._space = Space(self._rule, self._rule.read("start", start), steady_from)
        self._rule.remember(self._space.search.moves)

    @property
    def fields(self) -> tuple[str, ...]:
        """The names of a state's fields, from the rule's parameters."""
        return self._rule.fields

    @property
    def start(self) -> State:
        """The state that the search, and by default a run, sets out from."""
        return self._named(self._space.start)

    @property
    def steady_from(self) -> int | None:
        """As it was given."""
        return self._space.steady_from

    @property
    def time(self) -> str:
        """``"continuous"`` or ``"discrete"``."""
        return self._rule.time

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of move that the rule has named, in the order first met."""
        return tuple(self._rule.kinds)

    @property
    def top_level(self) -> int | None:
        """The highest level, if the chain was seen to be finite."""
        search = self._space.search
        return max(search.phases) if search.is_finite else None

    @property
    def tail_level(self) -> int | None:
        """A level from which both the phases and the moves repeat, if there is one."""
        return self._space.tail.level if self._space.tail else None

    def _named(self, state: State) -> State:
        return named_state(self.fields, state)

    def _start(self, start: Any) -> State:
        """The start of a question that will call the rule again."""
        self._rule.recheck()
        return self._space.start if start is None else self._rule.read("start", start)

    def states(self, level: int) -> list[State]:
        """The states of a level that can be reached, as named tuples."""
        return [self._named(s) for s in self._space.states(whole("level", level))]

    def moves(self, *state: Any) -> list[ChainMove]:
        """The moves out of a state, given as its fields or as one tuple."""
        here = self._rule.read("the state", state[0] if len(state) == 1 else state)
        return self._moves_of([here])[here]

    def _moves_of(self, states: Iterable[State]) -> dict[State, list[ChainMove]]:
        states = [tuple(state) for state in states]
        if any(state not in self._rule.record for state in states):
            self._rule.recheck()  # the others are checked as they are called
        return {
            state: [
                ChainMove(kind, self._named(target), rate)
                for (kind, target), rate in added_up(self._rule(state)).items()
            ]
            for state in states
        }

    def graph(self, levels: int | Iterable[int] | None = None) -> Any:
        """The first ``levels`` levels, or those listed, as a ``networkx.DiGraph``.

        A node is a state, and has its ``level``. An edge has its total ``rate``, the
        rate of each of its ``kinds``, and their names joined as ``kind``.
        """
        import networkx as nx  # slow to import

        if levels is None:
            levels = (self.top_level or self.tail_level or self.start[0] + 2) + 3
        if not isinstance(levels, Iterable):
            levels = range(whole("levels", levels, 1, MAX_STATES))
        graph = nx.DiGraph()
        for i in levels:
            graph.add_nodes_from(self.states(i), level=i)
            require_memory("this graph", 2_000 * len(graph), "ask for fewer levels")
        moves = self._moves_of(graph)
        for state in graph:
            for kind, target, rate in moves[state]:
                if target in graph:
                    kinds = graph.get_edge_data(state, target, {"kinds": {}})["kinds"]
                    kinds[kind] = rate
                    total, names = sum(kinds.values()), " + ".join(kinds)
                    graph.add_edge(state, target, kinds=kinds, rate=total, kind=names)
        return graph

    def block(self, level: int, to: int) -> Array:
        """The generator's rates from one level to another, labelled with the states."""
        rows, columns = self.states(level), self.states(to)
        matrix, place = (
            np.zeros((len(rows), len(columns))),
            {s: n for n, s in enumerate(columns)},
        )
        for n, (state, moves) in enumerate(self._moves_of(rows).items()):
            moves = [move for move in moves if move.target != state]
            for _, target, rate in moves:
                if target in place:
                    matrix[n, place[target]] += rate
            if level == to:
                stay = ROW_SUM[self.time] - sum(move.rate for move in moves)
                matrix[n, n] = max(stay, 0) if self.time == "discrete" else stay
        return labelled(matrix, rows, columns)

    def blocks(self, level: int) -> Blocks:
        """The moves out of a level, as ``.up``, ``.local`` and ``.down``.

        If a move jumps further, use ``block(level, to)`` or ``qbd()``.
        """
        for state, moves in self._moves_of(states := self.states(level)).items():
            for kind, target, _ in moves:
                if abs(target[0] - level) > 1:
                    raise ModelError(
                        f"the move {kind!r} from {self._rule.show(state)} jumps to "
                        f"level {target[0]}, so three blocks cannot hold it: ask for "
                        f"block({level}, {target[0]})"
                    )
        none = labelled(np.zeros((len(states),) * 2), states, states)
        return Blocks(*(
            self.block(level, to) if to >= 0 and self.states(to) else none
            for to in (level + 1, level, level - 1)
        ))  # fmt: skip

    def qbd(self) -> QBD:
        """The chain's blocks, from its lowest level on.

        Where moves jump, each level of the QBD is a group of levels.
        """
        if not self._space.is_known:
            self._rule.recheck()
            with suppress(TooLarge):  # it may yet be finite
                self._space.search.glance(MAX_STATES)
        if self.top_level is None and self._tail("blocks that repeat").fixed:
            target = self._rule.show(min(self._tail("").fixed, key=repr))
            raise ModelError(
                f"the chain can fall to {target} from any level, so no grouping of "
                "levels makes it a QBD: use solve(), rate_matrix() or block(level, to)"
            )
        up, local, down = zip(*self._space.without_falls.blocks, strict=True)
        finite = self.top_level is not None
        up, down = up[: max(len(up) - finite, 1)], down[1:] or down
        return QBD(up=up, local=local, down=down, finite=finite, time=self.time)

    def _tail(self, what: str) -> Tail:
        if self._space.tail:
            return self._space.tail
        if self.top_level is not None:
            raise ModelError(
                f"a finite chain has no {what}: it ends at level {self.top_level}"
            )
        raise ModelError(
            f"a chain whose rates never settle has no {what}. If the rule is the same "
            "from some level on, pass that level as steady_from"
        )

    def drift(self) -> Drift:
        """The mean numbers of levels gained and lost per unit of time, far up."""
        self._tail("drift")
        return tail_drift(self._space)

    def fundamental_matrices(self) -> FundamentalMatrices:
        """R, G and U of the tail. Where moves jump, they are those of its groups."""
        tail = self._tail("R, G or U")
        found, states = self._space.fundamental, self._space.grouped.last_states
        names = [s[1:] for s in states] if tail.height == 1 else states
        R, G, U = (labelled(X, names, names) for X in (found.R, found.G, found.U))
        return replace(found, R=R, G=G, U=U)

    def rate_matrix(self) -> Array:
        """R, for a tail in which no move climbs more than one level."""
        R, phases = self._by_level("R", "up", self._tail("single R").rise)
        return labelled(R.R[-len(phases) :, : len(phases)], phases, phases)

    def first_passage_matrix(self) -> Array:
        """G, for a tail in which no move drops more than one level."""
        G, phases = self._by_level("G", "down", self._tail("single G").drop)
        return labelled(G.G[: len(phases), -len(phases) :], phases, phases)

    def _by_level(self, name: str, way: str, jump: int) -> tuple[Any, list[State]]:
        tail = self._tail(name)
        if jump > 1 or tail.period > 1:
            why = (
                f"a move jumps {jump} levels {way}"
                if jump > 1
                else f"the phases repeat only every {tail.period} levels"
            )
            raise OnlyByGroups(
                f"{why}, so there is no {name} from one level to the next: "
                f"fundamental_matrices() has that of groups of {tail.height} levels"
            )
        return self._space.fundamental, [s[1:] for s in self._space.states(tail.level)]

    @cached_property
    def _solved(self) -> ChainSolution:  # not _solution: old pickles may hold a bad cut
        return ChainSolution(self, solve(self._space))

    def solve(self) -> ChainSolution:
        """The stationary distribution, and all that follows from it.

        Raises
        ------
        UnstableError
            If the level does not come back down, or has some chance of not doing so.
        ModelError
            If there is no unique answer, or the chain is past the size limits.
        """
        return self._solved

    def passage_time(self, until: OfState, start: Any = None) -> PassageTime:
        """The time until the first move into a state where ``until`` holds.

        From such a state it is the time to return. In discrete time, to stay put for a
        step counts as returning.
        """
        stopped = Stopped(self._rule, until, self._start(start), self.steady_from)
        return PassageTime(stopped)

    def transient(self, times: Any, start: Any = None) -> Transient:
        """The distribution at one time or at several, from a state at time 0.

        At the time ``math.inf`` it gives the long-run shares from that state, even if
        the chain has several closed classes.
        """
        return Transient(self._rule, self._start(start), times, self.steady_from)

    def simulate(
        self, duration: float, seed: int | None = None, *, start: Any = None
    ) -> ChainSimulation:
        """Run the chain for ``duration``. The same seed gives the same path."""
        return ChainSimulation(self, self._space, duration, seed, self._start(start))

    def _rows(self) -> list[Row]:
        rows: list[Row] = [
            ("fields", "", ", ".join(self.fields)),
            ("kinds", "", ", ".join(self.kinds)),
        ]
        if self.top_level is not None:
            return [*rows, ("top_level", "", self.top_level), ("time", "", self.time)]
        return [*rows, ("steady_from", "", self.steady_from), ("time", "", self.time)]
