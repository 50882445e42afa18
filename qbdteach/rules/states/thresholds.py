"""Find the levels at which a user's function may change, however far up they are.

Nobody can try every level. But a rule that changes at level 5,000 nearly always says
so, as in ``jobs < 5000``. So we call it with a level that notes each number that it is
compared with. Those numbers are only hints, of where to look with ordinary levels.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

FARTHEST = 10**6  # a function may take a time that grows with the level
MOST_THRESHOLDS = 100


def _noting(compare: Callable[[int, Any], Any]) -> Callable[["WatchedLevel", Any], Any]:
    def method(self: "WatchedLevel", other: Any) -> Any:
        if isinstance(other, Real) and not isinstance(other, WatchedLevel):
            with suppress(OverflowError, ValueError):  # from inf and NaN
                self.notes.add(math.floor(float(other)) - self.shift)
        return compare(int(self), other)

    return method


class WatchedLevel(int):
    """A level plus a ``shift``, whose ``notes`` gather the levels that it meets."""

    notes: set[int]
    shift: int

    def __add__(self, other: Any) -> Any:
        if type(other) is not int:
            return int(self) + other
        return watched(int(self) + other, self.notes, self.shift + other)

    def __sub__(self, other: Any) -> Any:
        return self + -other if type(other) is int else int(self) - other

    __radd__, __hash__ = __add__, int.__hash__
    __lt__, __le__, __eq__ = map(_noting, (operator.lt, operator.le, operator.eq))
    __gt__, __ge__, __ne__ = map(_noting, (operator.gt, operator.ge, operator.ne))


def watched(value: int, notes: set[int], shift: int = 0) -> WatchedLevel:
    """A whole number that writes to these notes."""
    level = WatchedLevel(value)
    level.notes, level.shift = notes, shift
    return level


def thresholds(function: Callable[..., Any], states: Iterable[tuple]) -> list[int]:
    """The thresholds of a function of the fields, from these states' levels upwards."""
    states = list(states)
    found: set[int] = set()
    todo: list[int | None] = [None]
    # Try each threshold in turn, since 10 <= jobs < 20 hides its 20 below level 10.
    for threshold in todo:
        for level, *phase in states:
            tried = [level] if threshold is None else [threshold, threshold + 1]
            for new in sorted(_compared_with(function, tried, phase) - found):
                if new > level and len(found) < MOST_THRESHOLDS:
                    found.add(new)
                    if new <= FARTHEST:
                        todo.append(new)
    return sorted(found)


def _compared_with(function: Any, levels: list[int], phase: list[Any]) -> set[int]:
    notes: set[int] = set()
    for level in levels:
        # Perhaps no path leads to this state, so a failure here means nothing.
        with suppress(Exception), np.errstate(all="ignore"):
            result = function(watched(level, notes), *phase)
            if isinstance(result, Iterator):
                list(islice(result, 10_000))
    return notes


def around(levels: Iterable[int]) -> set[int]:
    """These levels and their neighbours: a change may be on either side of one."""
    return {level + step for level in levels for step in (-1, 0, 1)}
