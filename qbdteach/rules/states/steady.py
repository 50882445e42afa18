"""Find the repeating tail of a chain, and check that the rule is steady there.

From ``steady_from`` on, each move of a phase either jumps a fixed number of levels or
goes to a fixed state. If no jump is longer than b, every path upwards crosses each band
of b levels, so the states reached in one band decide all those above it. Once two
bands hold the same phases, the pattern between them repeats for ever.
"""

import math
from collections import defaultdict
from typing import NamedTuple

from ...errors import ModelError
from .record import first_difference
from .rule import Moves, State
from .search import Search, TooLarge
from .thresholds import FARTHEST, around

NEARBY_STATES = 300  # checked level by level, beyond those that the search met
FAR_LEVELS = (100, 10**4, FARTHEST)

Pattern = list[tuple[str, State, float, bool]]  # the target is relative, unless fixed


class Tail(NamedTuple):
    """From ``level`` on, the phases repeat every ``period`` levels."""

    level: int
    period: int
    patterns: dict[State, Pattern]  # by phase
    rise: int  # the longest jump up
    drop: int  # and down
    fixed: set[State]  # the states that the chain can fall to from any level

    @property
    def height(self) -> int:
        """How many levels to group, so that a move never skips a group."""
        return self.period * math.ceil(max(self.rise, self.drop, 1) / self.period)

    def like(self, level: int) -> int:
        """The lowest level of the tail that has the same phases as this one."""
        return min(level, self.level + (level - self.level) % self.period)


class Unsteady(ModelError):
    """The rule gives different moves at two levels."""


def find_tail(search: Search, steady_from: int) -> Tail | None:
    """The tail, or None if the chain turns out to be finite."""
    try:
        return _find(search, steady_from)
    except Unsteady as error:
        raise ModelError(
            f"the rule still changes beyond steady_from={steady_from}: {error}. "
            f"{_advice(search, steady_from)}"
        ) from None


def _find(search: Search, steady_from: int) -> Tail | None:
    width = 3
    while True:
        search.extend(max(steady_from, search.start[0]) + width)
        if search.is_finite:
            return None
        tail = _first_repeat(search, steady_from, _patterns(search, steady_from))
        if tail:
            _check_further_up(search, tail)
            return tail
        width *= 2


def _patterns(search: Search, steady_from: int) -> dict[State, Pattern]:
    """The moves of each phase that has been met at two steady levels or more."""
    levels = defaultdict(list)
    for level in sorted(i for i in search.phases if i >= steady_from):
        for phase in search.phases[level]:
            levels[phase].append(level)
    patterns = {}
    for phase, met in levels.items():
        if len(met) > 1:
            low, high = (_sorted(search.moves[i, *phase]) for i in met[-2:])
            patterns[phase] = [
                (kind, to, rate, True)
                if n < len(low) and low[n][1] == to
                else (kind, (to[0] - met[-1], *to[1:]), rate, False)
                for n, (kind, to, rate) in enumerate(high)
            ]
            for i in met[-2::-1]:
                state = (i, *phase)
                _compare(search, state, search.moves[state], patterns[phase])
    return patterns


def _sorted(moves: Moves) -> Moves:
    return sorted(moves, key=lambda move: (move[0], hash(move[1][1:]), move[1][0]))


def moves_at(level: int, pattern: Pattern) -> Moves:
    """A phase's moves at one level of the tail."""
    return [
        (kind, to if fixed else (level + to[0], *to[1:]), rate)
        for kind, to, rate, fixed in pattern
    ]


def _compare(search: Search, state: State, found: Moves, pattern: Pattern) -> None:
    expected = moves_at(state[0], pattern)
    distinct = set(found)
    if len(distinct) == len(found) == len(expected) and distinct == set(expected):
        return
    if difference := first_difference(found, expected):
        kind, target, ours, theirs = difference
        raise Unsteady(
            f"in state {search.rule.show(state)} the move {kind!r} to {target!r} has "
            f"rate {ours:.13g}, where other levels would give it {theirs:.13g}"
        )


def _first_repeat(
    search: Search, steady_from: int, patterns: dict[State, Pattern]
) -> Tail | None:
    """The first two bands with the same phases, above all that is irregular."""
    steps = [step for pattern in patterns.values() for step in pattern]
    jumps = [0, *(to[0] for _, to, _, is_fixed in steps if not is_fixed)]
    fixed = {to for _, to, _, is_fixed in steps if is_fixed}
    irregular = [
        target[0]
        for state, moves in search.moves.items()
        if state[0] < steady_from or state[1:] not in patterns
        for _, target, _ in moves
    ]
    lowest = [min(search.phases), *(state[0] for state in fixed)]
    floor = max(steady_from, search.start[0], max(lowest) + 1, *irregular)
    band = max(max(jumps), -min(jumps), 1)
    first_seen: dict[tuple, int] = {}
    sets = {i: frozenset(p) for i, p in search.phases.items() if i >= floor}
    for level in range(floor, search.ceiling - band + 2):
        key = tuple(sets.get(i) for i in range(level, level + band))
        first = first_seen.setdefault(key, level)
        if first < level:
            return Tail(first, level - first, patterns, max(jumps), -min(jumps), fixed)
    return None


def _check_further_up(search: Search, tail: Tail) -> None:
    """No check can try every level. Try the next few, far ones, and the thresholds."""
    period = range(tail.level, tail.level + tail.period)
    states = [(i, *phase) for i in period for phase in search.phases.get(i, ())]
    nearby = max(NEARBY_STATES // len(states), 2)
    hints = [i for i in search.rule.thresholds(states) if i <= FARTHEST]
    far = {*FAR_LEVELS, *around((i - tail.level) // tail.period for i in hints)}
    for n in [*range(1, nearby), *sorted(n for n in far if n >= nearby)]:
        for level, *phase in states:
            state = (level + n * tail.period, *phase)
            if state not in search.moves:
                _compare(search, state, search.rule(state), tail.patterns[state[1:]])


def _advice(search: Search, steady_from: int) -> str:
    """Look for a level from which the rule is steady: double, and then bisect."""
    low, high = steady_from, steady_from + 1
    try:
        while not _looks_steady(search, high):
            if len(search.moves) > 10_000:
                raise TooLarge
            low, high = high, 2 * high
    except ModelError:
        return (
            f"It does not look steady from any level up to {low:,}: leave out "
            "steady_from, and the chain is cut where what is left is below rounding"
        )
    if search.is_finite:
        return f"The chain ends at level {max(search.phases)}: leave out steady_from"
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if _looks_steady(search, middle) else (middle, high)
    return f"It does look steady from level {high}: pass steady_from={high}"


def _looks_steady(search: Search, level: int) -> bool:
    try:
        _find(search, level)
    except Unsteady:
        return False
    return True
