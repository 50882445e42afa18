"""Find the states that a rule can reach, searching outwards up to a ceiling."""

import numbers
from collections import defaultdict, deque
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ..._inputs import Array, is_number
from ...errors import ModelError
from .rule import Moves, Rule, State
from .thresholds import FARTHEST

MAX_STATES = 100_000
MAX_PHASES = 2_001  # in one level
MAX_LINKS = 1_000_000  # moves, over all states


class TooLarge(ModelError):
    """A job is past a size limit."""


class EndlessPhases(TooLarge):
    """The search passed a limit because a field other than the level kept growing."""


class Table(NamedTuple):
    """States in order of level, and their moves as arrays of state numbers."""

    states: list[State]
    levels: Any
    source: Any
    target: Any  # -1 for a move that leaves the table
    rate: Array
    kind: Any

    def rate_of(self, kinds: Collection[str]) -> Any:
        """Each state's total rate of moves of these kinds."""
        chosen = np.isin(self.kind, list(kinds))
        return np.bincount(self.source, self.rate * chosen, len(self.states))


def tabulate(states: list[State], moves_of: Callable[[State], Moves]) -> Table:
    """Number the states, and list their moves."""
    number = {state: n for n, state in enumerate(states)}
    lists = [moves_of(state) for state in states]
    moves = [move for moves in lists for move in moves]
    return Table(
        states,
        levels=np.array([state[0] for state in states]),
        source=np.repeat(np.arange(len(states)), [len(moves) for moves in lists]),
        target=np.array([number.get(move[1], -1) for move in moves], dtype=int),
        rate=np.array([move[2] for move in moves], dtype=float),
        kind=np.array([move[0] for move in moves], dtype=object),
    )


class Search:
    """What has been reached so far. It calls the rule only where a path leads."""

    def __init__(self, rule: Rule, start: State) -> None:
        self.rule, self.start, self.ceiling = rule, start, -1
        self.moves: dict[State, Moves] = {}
        self.phases: dict[int, list[State]] = defaultdict(list)  # by level
        self._seen, self._waiting, self._links = {start}, deque([start]), 0
        self._ranks: dict[Any, int] = {}
        self._keys: dict[State, Any] = {}

    @property
    def is_finite(self) -> bool:
        """Whether every state that can be reached has been."""
        return not self._waiting

    def extend(self, ceiling: int) -> None:
        """Follow every path that stays at or below this level."""
        if ceiling <= self.ceiling:
            return
        todo, above, seen = self._waiting, [], self._seen
        try:
            while todo:
                if todo[0][0] > ceiling:
                    above.append(todo.popleft())
                    continue
                for _, target, _ in self._visit(todo[0]):
                    if target not in seen:
                        seen.add(target)
                        todo.append(target)
                todo.popleft()
            self.ceiling = ceiling
        finally:  # after an error the search is still whole
            todo.extend(above)

    def glance(self, states: int) -> None:
        """Go on until about this many states are known, or all of them."""
        while not self.is_finite and len(self.moves) < states:
            nearest = min(state[0] for state in self._waiting)
            self.extend(max(nearest, self.ceiling + self.ceiling // 4 + 4))

    def _visit(self, state: State) -> Moves:
        level, phase = state[0], state[1:]
        if (
            len(self.phases.get(level, ())) >= MAX_PHASES
            or len(self.moves) >= MAX_STATES
            or self._links > MAX_LINKS
        ):
            raise self._too_large(state)
        moves = self.moves[state] = self.rule(state)
        self._links += len(moves)
        self.phases[level].append(phase)
        if phase not in self._keys:
            self._keys[phase] = self._key(phase)
        return moves

    def _key(self, value: Any) -> tuple[int, Any]:
        """Numbers go in order of size, and anything else in the order first met."""
        if isinstance(value, tuple):
            return 1, tuple(map(self._key, value))
        if isinstance(value, int | numbers.Real):
            return 0, value
        return 2, self._ranks.setdefault(value, len(self._ranks))

    def in_order(self, phases: Collection[State]) -> list[State]:
        """Phases in the order that every table and picture uses."""
        return sorted(phases, key=self._keys.__getitem__)

    def table(self, top: int) -> Table:
        """The states up to a level."""
        self.extend(top)
        levels = sorted(level for level in self.phases if level <= top)
        states = [(i, *p) for i in levels for p in self.in_order(self.phases[i])]
        return tabulate(states, self.moves.__getitem__)

    def _too_large(self, state: State) -> TooLarge:
        fields, columns = self.rule.fields, zip(*self.moves, strict=True)
        counts = [len(set(column)) for column in columns]
        widest = max(range(len(fields)), key=lambda n: (counts[n] * (1 + (n > 0)), n))
        limits = (
            f"the search is past a limit ({MAX_STATES:,} states, {MAX_LINKS:,} moves, "
            f"or {MAX_PHASES:,} phases in a level)"
        )
        if widest and (growth := self._endless_move(widest)):
            return EndlessPhases(
                f"the phases seem to grow without end: {fields[widest]} has taken "
                f"{counts[widest]:,} values, as by the move {growth[1]!r} from the "
                f"state {self.rule.show(growth[0])}, and {limits}. Only the first "
                f"field, the level, may be unbounded: make {fields[widest]} the first "
                "field, or give it a cap"
            )
        taken = ", ".join(f"{n:,} of {f}" for n, f in zip(counts, fields, strict=True))
        return TooLarge(
            f"the model is too large: {limits} at the state {self.rule.show(state)}, "
            f"and the values met so far number {taken}. Use a smaller model"
        )

    def _endless_move(self, field: int) -> tuple[State, str] | None:
        """A state and a move that take a field further out, and never stop doing so."""
        *_, newest = dict.fromkeys(state[field] for state in self.moves)
        source, kind = next(
            (source, kind)
            for source, moves in self.moves.items()
            for kind, target, _ in moves
            if target[field] == newest
        )
        if not (is_number(newest) and is_number(source[field])):
            return source, kind  # such as a list of customers, which we cannot stretch
        way = 1 if newest > source[field] else -1
        far = source[field] + way * FARTHEST
        with suppress(ModelError), self.rule.probing() as rule:
            for _, target, _ in rule((*source[:field], far, *source[field + 1 :])):
                if is_number(target[field]) and way * target[field] > way * far:
                    return source, kind
        return None
