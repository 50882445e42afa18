"""Measure a first-come, first-served line in each state that a wait can meet."""

from typing import NamedTuple

import numpy as np

from ..._inputs import Array
from ...errors import ModelError
from ..long_run.stationary import Stationary
from ..states.rule import OfState, lift
from ..states.search import Table
from ..states.space import Space

FAR = 10**6  # periods
LONGEST_SCAN = 2_000


class Growth(NamedTuple):
    """How the tail repeats: ``states`` further on, the line is longer by ``length``.

    That holds for any state whose line is longer than ``beyond``, and for its targets.
    """

    states: int
    length: int
    beyond: int


class Line(NamedTuple):
    """A table, the line's length in each of its states, and their probabilities.

    With ``growth``, the states from ``far`` to the end of ``pi`` are one group, which
    stands for itself and all higher groups.
    """

    table: Table
    lengths: Array
    pi: Array
    far: int
    growth: Growth | None
    omitted: float = 0.0  # the probability of the states that are left out


def measure(solved: Stationary, line: OfState, negligible: float) -> Line:
    """The smallest table that holds every wait, but for a ``negligible`` share."""
    space = solved.space
    if not space.tail:
        lengths = _lengths(space, line, solved.table.states)
        return Line(solved.table, lengths, solved.pi, -1, None, solved.unseen)
    rows, further = [solved.pi], solved.beyond()
    states, height = solved.states[solved.last], space.tail.height
    growth = _growth(space, line)

    def group(n: int) -> Array:
        return _lengths(space, line, lift(states, n * height))

    if not growth:  # nothing repeats, so go on until what is left is below rounding
        from_here_up = solved.groups.sum_of_powers.sum(axis=1)
        while (left := rows[-1][-len(states) :] @ from_here_up) > negligible:
            rows.append(next(further))
            if len(rows) * len(states) > 10**6:
                break  # the table refuses this many
        table = space.table(states[-1][0] + (len(rows) - 1) * height)
        pi = np.concatenate(rows)
        return Line(table, _lengths(space, line, table.states), pi, -1, None, left)
    while group(len(rows) - 1).min() <= growth.beyond:
        rows.append(next(further))
    pi, top = np.concatenate(rows), len(rows)
    longest = group(top).max() + growth.beyond + 2 * growth.length
    while group(top).min() <= longest:
        top += 1
    table = space.table(states[-1][0] + top * height)
    lengths = _lengths(space, line, table.states)
    return Line(table, lengths, pi, len(pi) - len(states), growth)


def _lengths(space: Space, line: OfState, states: list) -> Array:
    found = space.rule.values("line", line, states)
    for n in np.flatnonzero((found < 0) | (found != np.floor(found)) | (found > 1e15))[
        :1
    ]:
        raise ModelError(
            f"line must give a number of customers, 0 or more, but gives {found[n]:g} "
            f"in state {space.rule.show(states[n])}: for those waiting for one of c "
            f"servers, write max({space.rule.fields[0]} - c, 0)"
        )
    return found.astype(int)


def _growth(space: Space, line: OfState) -> Growth | None:
    """None unless, from some level on, the line grows in step with the level."""
    tail = space.tail
    assert tail and space.steady_from is not None

    def at(level: int) -> Array:
        return _lengths(space, line, space.states(level))

    def period_from(level: int) -> Array:
        return np.concatenate([at(level + i) for i in range(tail.period)])

    try:
        far = period_from(tail.level + FAR * tail.period)
        steps = period_from(tail.level + (FAR + 1) * tail.period) - far
    except ModelError:
        return None
    if steps.min() != steps.max() or steps[0] <= 0:
        return None
    regular, n = 0, 0  # the first period from which the line is what the far one says
    while n < regular + 16 + 300 // len(far):
        if (period_from(tail.level + n * tail.period) != far - (FAR - n) * steps).any():
            regular = n + 1
        if (n := n + 1) > LONGEST_SCAN:
            return None
    level = tail.level + regular * tail.period
    while level > 0 and _repeats(space, line, level - 1, steps[0]):
        level -= 1
    fixed = [state[0] + 1 for state in tail.fixed]
    level = max(space.steady_from, max([level, *fixed]) + tail.drop)
    beyond = max(at(i).max(initial=0) for i in range(level + 1 - (level > 0)))
    return Growth(len(far), int(steps[0]), int(beyond))


def _repeats(space: Space, line: OfState, level: int, step: int) -> bool:
    assert space.tail
    low, high = space.states(level), space.states(level + space.tail.period)
    return [s[1:] for s in low] == [s[1:] for s in high] and bool(
        (_lengths(space, line, high) - _lengths(space, line, low) == step).all()
    )
