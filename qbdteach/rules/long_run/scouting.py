"""Look far above a cut, for a sign that the probability rises again.

Little probability at a cut proves nothing by itself: it may be a valley between two
hills. But every hill has a side on which the level drifts upwards. So we lift a few
states to far levels, and work out the drift there from the rule alone.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...errors import ModelError
from ...qbd.drift import Drift, class_shares, closed_classes, worst
from ..states.rule import Rule, State, lift
from ..states.search import MAX_STATES, Search
from ..states.thresholds import FARTHEST, around, farthest

RIPPLES_FROM = 1_000  # levels; above this, one level that drifts up is not yet a hill


class Sighting(NamedTuple):
    """What the rule does near a far level. If it fails there, ``drift`` is None."""

    level: int
    drift: Drift | None
    phase_changes: set[tuple[State, State]]
    is_partial: bool = False  # whether the drift hangs on phases that were left out
    has_falls: bool = False

    @property
    def climbs(self) -> bool:
        """Whether the level rises at least as fast as it falls."""
        return bool(self.drift and self.drift.up and not self.drift.is_stable)

    @property
    def steepness(self) -> float:
        """log(down / up), which is roughly how fast the log of π falls there."""
        if not self.drift or not self.drift.up:
            return math.inf
        ratio = self.drift.down / self.drift.up
        return math.log(ratio) if ratio else -math.inf

    @property
    def stops(self) -> bool:
        """Whether the level stops moving."""
        return bool(self.drift and self.drift.up == self.drift.down == 0)


class Scout:
    """Looks above a level, up to which the search has been.

    ``climbing`` says whether the chain is expected to drift upwards there.
    """

    def __init__(self, search: Search, level: int, climbing: bool = False) -> None:
        self.search, self.level, self.climbing = search, level, climbing
        levels = sorted(i for i in search.phases if i <= level)
        met = defaultdict(list)  # the levels of each phase
        for i in levels:
            for phase in search.phases[i]:
                met[phase].append(i)
        # Some phases may be found only at every other level, say.
        top = {phase: at for phase, at in met.items() if at[-1] in levels[-4:]}
        # Phases such as "busy servers" grow with the level. Only old ones are lifted.
        self.phases_grow = any(at[0] > 0.75 * level for at in top.values())
        if self.phases_grow:
            top = {phase: at for phase, at in top.items() if at[0] <= level / 2}
        self.states = [(at[-1], *phase) for phase, at in top.items()]
        self.stride = math.gcd(*(at[-1] - at[-2] for at in top.values() if at[1:])) or 1

    @cached_property
    def here(self) -> Sighting:
        """What the rule does at the scout's own level."""
        return self.at(self.level)

    @cached_property
    def reach(self) -> int:
        """The highest level to look at."""
        most = max(FARTHEST, 2 * self.level)
        with self.search.rule.probing() as rule:
            if self.states:
                most = farthest(lambda *fields: rule(fields), self.states[0], most)
        return max(most, 2 * self.level)

    def at(self, level: int) -> Sighting:
        """The first level from this one on that looks like those that were searched."""
        states = lift(self.states, self._rise_to(level))
        if not states:
            return Sighting(level, None, set())
        with self.search.rule.probing() as rule:
            seen = _sighting(rule, states, 1, len(states) + 16)
            if seen.climbs == self.climbing:
                return seen
            if seen.is_partial:  # look again, with more of the phases
                fuller = _sighting(rule, states, 1, len(states) + 500)
                differs = abs(fuller.steepness - seen.steepness) > 0.01
                return fuller._replace(is_partial=fuller.is_partial and differs)
            if level > RIPPLES_FROM and len(states) <= 20:
                # The rates may differ at odd and even levels, say: take many levels.
                period = 60 if len(states) <= 3 else 12
                return _sighting(rule, states, period, period * (len(states) + 16))
        return seen

    def look_ahead(self) -> Iterator[Sighting]:
        """Ever further levels, and the rule's thresholds, until the rule fails."""
        if not self.states:
            return
        levels = {
            *_spread(self.level, self.reach, 30 if len(self.states) <= 10 else 15)
        }
        levels |= around(self.search.rule.thresholds(self.states))
        for state in self.states[:: math.ceil(len(self.states) / 3)]:
            levels.update(self._steepest_climbs(state))
        last = self.here
        for level in sorted(i for i in levels if self.level < i <= self.reach + 1):
            if (seen := self.at(level)).drift is None:
                yield self._where_it_ends(last, seen)
                return
            yield (last := seen)

    def _where_it_ends(self, works: Sighting, fails: Sighting) -> Sighting:
        """A rule may fail beyond a level that is never passed, and then all is well."""
        low, high = works.level, fails.level
        while high - low > 1:
            middle = (low + high) // 2
            if (seen := self.at(middle)).drift:
                low, works = middle, seen
            else:
                high = middle
        return works if works.drift and works.steepness > 100 else fails

    def _steepest_climbs(self, state: State) -> list[int]:
        """The levels at which one phase gains most, compared with the levels nearby.

        One phase is cheap, so try all the searched levels, and many far ones.
        """
        searched = range(self.level, self.search.ceiling + 1)
        further = _spread(self.level, min(self.reach, MAX_STATES), 150)
        levels = sorted({*searched[:1000], *further})
        gains = []
        with self.search.rule.probing() as rule, suppress(ModelError):
            for level in levels:
                lifted = (state[0] + self._rise_to(level), *state[1:])
                gain = 0.0
                for _, target, rate in self.search.moves.get(lifted) or rule(lifted):
                    gain += (target[0] - lifted[0]) * rate
                gains.append(gain)
        rises = np.diff(gains) > 1e-9 * np.abs(gains[1:])
        peaks = 1 + np.flatnonzero(rises[:-1] & ~rises[1:])
        return [levels[n] for n in sorted(peaks, key=gains.__getitem__)[-8:]]

    def _rise_to(self, level: int) -> int:
        """The least whole number of strides that reaches a level."""
        return -((self.level - level) // self.stride) * self.stride


def _spread(low: int, high: int, steps: int) -> list[int]:
    """Levels that grow by a constant factor."""
    return [round(low * (high / low) ** (n / steps)) for n in range(steps + 1)]


def _sighting(rule: Rule, states: list[State], period: int, most: int) -> Sighting:
    """The drift, if the moves near these states repeated every ``period`` levels.

    Each phase is taken at the level where a path from these states first meets it,
    up to a number of ``most``.
    """
    level, states = max(state[0] for state in states), list(states)
    number = {(s[0] % period, s[1:]): n for n, s in enumerate(states)}
    changes, has_falls = set(), False
    steps = []  # from, to, jump, rate
    for n, state in enumerate(states):
        try:
            moves = rule(state)
        except ModelError:  # perhaps no path leads here
            return Sighting(level, None, set())
        for _, target, rate in moves:
            key = target[0] % period, target[1:]
            changes.add((state[1:], target[1:]))
            if 2 * target[0] < state[0] - 16:  # a fall, whose phase belongs far below
                to, has_falls = n, True
            elif key in number or len(states) >= most:
                to = number.get(key, n)
            else:
                to = number[key] = len(states)
                states.append(target)
            steps.append((n, to, target[0] - state[0], rate))
    drift = _drift(tuple(steps), len(states))
    return Sighting(level, drift, changes, len(states) >= most, has_falls)


@lru_cache(maxsize=1)  # one far level is often just like the last
def _drift(steps: tuple[tuple[int, int, int, float], ...], size: int) -> Drift | None:
    rates, rises, falls = np.zeros((size, size)), [0.0] * size, [0.0] * size
    for n, to, jump, rate in steps:
        rates[n, to] += rate
        if jump > 0:
            rises[n] += jump * rate
        else:
            falls[n] -= jump * rate
    if size == 1:
        return Drift(rises[0], falls[0], np.ones(1))
    try:
        classes = _classes((rates > 0).tobytes(), size)
        shares = [class_shares(rates, phases) for phases in classes]
    except ModelError:  # the rates are too far apart for floating point
        return None
    return worst([Drift(float(nu @ rises), float(nu @ falls), nu) for nu in shares])


@lru_cache(maxsize=1)
def _classes(links: bytes, size: int) -> list[Any]:
    return closed_classes(np.frombuffer(links, bool).reshape(size, size))
