"""Find the levels at which a user's function may change, however far up they are.

Nobody can try every level. But a rule that changes at level 5,000 nearly always says
so, as in ``jobs < 5000``. So we call it with a level that notes each number that it is
compared with. Those numbers are only hints, of where to look with ordinary levels.
"""

import math
import operator
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from numbers import Integral, Real
from typing import Any

import numpy as np

FARTHEST = 10**6  # level
SLOW_CALL = 0.002  # seconds
MOST_THRESHOLDS = 100


def _noting(compare: Callable[[int, Any], Any]) -> Callable[["WatchedLevel", Any], Any]:
    def method(self: "WatchedLevel", other: Any) -> Any:
        if isinstance(other, Real) and not isinstance(other, WatchedLevel):
            with suppress(OverflowError, ValueError):  # from inf and NaN
                self.notes.add(math.floor((float(other) - self.shift) * self.sign))
        return compare(int(self), other)

    return method


class WatchedLevel(int):
    """``sign`` × a level + ``shift``. Its ``notes`` gather the levels that it meets."""

    notes: set[int]
    sign: int
    shift: int

    @classmethod
    def of(cls, value: int, notes: set[int], sign: int = 1, shift: int = 0) -> Any:
        """A whole number that writes to these notes."""
        level = cls(value)
        level.notes, level.sign, level.shift = notes, sign, shift
        return level

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, Integral) or isinstance(other, WatchedLevel):
            return int(self) + other
        step = int(other)
        return self.of(int(self) + step, self.notes, self.sign, self.shift + step)

    def __neg__(self) -> Any:
        return self.of(-int(self), self.notes, -self.sign, -self.shift)

    def __sub__(self, other: Any) -> Any:
        return self + -int(other) if isinstance(other, Integral) else int(self) - other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __hash__(self) -> int:
        return hash((int(self), id(self.notes)))  # or a cache would skip the call

    __radd__ = __add__
    __lt__, __le__, __eq__ = map(_noting, (operator.lt, operator.le, operator.eq))
    __gt__, __ge__, __ne__ = map(_noting, (operator.gt, operator.ge, operator.ne))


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
            result = function(WatchedLevel.of(level, notes), *phase)
            if isinstance(result, Iterator):
                list(islice(result, 10_000))
    return notes


def around(levels: Iterable[int]) -> set[int]:
    """These levels and their neighbours: a change may be on either side of one."""
    return {level + step for level in levels for step in (-1, 0, 1)}


def farthest(function: Callable[..., Any], state: tuple, most: int = FARTHEST) -> int:
    """How far up a function stays quick, as ``comb(2 * n, n)`` does not."""

    def seconds(level: int) -> float:
        start = time.perf_counter()
        with suppress(Exception), np.errstate(all="ignore"):
            function(level, *state[1:])
        return time.perf_counter() - start

    level, slow = state[0] + 1, max(SLOW_CALL, 10 * seconds(state[0]))
    # One slow call may be the machine's fault, so it takes three.
    while level < most and not all(seconds(2 * level) > slow for _ in range(3)):
        level *= 2
    return min(level, most)
