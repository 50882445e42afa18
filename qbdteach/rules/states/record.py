"""Notice a rule that no longer gives the moves that its chain was built from.

A function may read a variable that the user changes later, as in any loop. A chain
would then answer one question from the old model, and the next from the new one.
"""

import inspect
import math
from collections import defaultdict
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any

from ..._inputs import brief
from ...errors import ModelError
from .rule import Moves, Rule, State
from .thresholds import FARTHEST, around

KEEP_THE_VALUE = (
    "Has a variable that it reads changed, as in a loop? Build it again, or let the "
    "function keep its value as a default argument, such as load=load"
)


class RecordedRule(Rule):
    """A rule that must keep giving the moves that are on its ``record``."""

    _sample: dict[State, Moves]

    def __init__(self, function: Any, fields: tuple[str, ...], time: str) -> None:
        inner = getattr(function, "__wrapped__", None)
        if hasattr(function, "cache_clear") and inspect.isgeneratorfunction(inner):
            function = partial(_uncached, function)
        super().__init__(function, fields, time)

    def __call__(self, state: State) -> Moves:
        moves = super().__call__(state)
        if (before := self.record.get(state)) is not None and before != moves:
            self._require_same(state, moves, before)
        return moves

    def remember(self, record: dict[State, Moves]) -> None:
        """Put the moves of a search on record, and those near far thresholds."""
        states = spread_over(list(record))
        sample, last = {state: record[state] for state in states}, states[-4:]
        levels = around(i for i in self.thresholds(last) if 0 < i <= FARTHEST)
        with self.probing():
            for level, (_, *phase) in product(levels, last):
                with suppress(ModelError):
                    sample[level, *phase] = self((level, *phase))
        self.record, self._sample = record, sample

    def recheck(self) -> None:
        """Call the rule again on a few states, before it is asked about new ones."""
        with self.probing():
            for state, before in self._sample.items():
                if (moves := self(state)) != before:
                    self._require_same(state, moves, before)

    def _require_same(self, state: State, moves: Moves, before: Moves) -> None:
        if difference := first_difference(moves, before):
            kind, target, now, then = difference
            raise ModelError(
                f"the rule has changed since the chain was built: in state "
                f"{self.show(state)} the move {kind!r} to {brief(target)} had the rate "
                f"{then:.13g}, and now has {now:.13g}. {KEEP_THE_VALUE}"
            )


def _uncached(function: Any, *state: Any) -> Any:
    """A cached generator is empty from its second call on, so go round the cache."""
    return function.__wrapped__(*state)


def first_difference(
    moves: Moves, others: Moves
) -> tuple[str, State, float, float] | None:
    """A kind and a target whose rates in the two lists differ, and those rates."""
    ours, theirs = added_up(moves), added_up(others)
    for kind, target in [*ours, *theirs]:
        rate, other = ours[kind, target], theirs[kind, target]
        if not math.isclose(rate, other, rel_tol=1e-12):
            return kind, target, rate, other
    return None


def added_up(moves: Moves) -> dict[tuple[str, State], float]:
    """The total rate of each kind of move to each target."""
    rates: dict[tuple[str, State], float] = defaultdict(float)
    for kind, target, rate in moves:
        rates[kind, target] += rate
    return rates


def spread_over(items: list[Any]) -> list[Any]:
    """A few of the items: the first eight, the last eight, and some between."""
    step = len(items) // 16 | 1  # odd, so as not to keep meeting the same phase
    return [*items[:8], *items[8:-8:step], *items[8:][-8:]]
