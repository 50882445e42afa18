"""Choose where to cut a chain whose rates never settle, or say why it cannot be cut.

The cut is doubled until the chain is almost never at it, and a scout sees nothing
further up that could change that.
"""

import math
import warnings
from typing import Any

import numpy as np

from ...errors import ModelError, UnstableError
from ...qbd.drift import fate
from ..states.search import MAX_STATES, EndlessPhases, TooLarge
from ..states.space import Space
from ..states.thresholds import around
from .scouting import Scout, Sighting
from .stability import STILL_OPEN
from .stationary import NEGLIGIBLE, TOLERATED, CutTooLow, LongRun, Stationary


def solve(space: Space, method: Any = Stationary) -> Any:
    """Solve the chain whole if it is known, and otherwise below a cut."""
    if not space.is_known:
        space.rule.recheck()
    cut = 32 if space.search.ceiling > 8 else 16  # wide levels are slow to solve
    least = space.start[0] + 1.0  # no lower cut will do
    found: Any = None
    scout = classes = None
    while not space.is_known:
        try:
            space.search.extend(cut)
        except ModelError as error:
            if found and _will_serve(found, error):
                return found
            raise _refusal(error, scout, classes) from error.__cause__
        scout = Scout(space.search, cut)
        if cut >= least and not space.is_known and not scout.here.climbs:
            try:
                earlier, found, classes = found, method(space, cut), None
            except CutTooLow as error:
                found, classes = None, error.__cause__
            else:
                found.scout = scout
                if (least := _least_cut(found, earlier)) <= cut:
                    return found
        cut *= 2
    return method(space)


def _least_cut(found: Any, earlier: Any) -> float:
    """The cut of this solution if it will do, and otherwise a bound on one that may."""
    will_do = found.is_high and found.unseen <= TOLERATED
    if found.left > NEGLIGIBLE and not will_do:
        return math.inf if _is_hopeless(found, earlier) else found.cut + 1
    scout = found.scout
    if not scout.here.drift:  # it has no states to lift, so go by what was searched
        is_enough = 2 * found.cut > scout.search.ceiling and not _is_rising(found)
        return found.cut if is_enough else found.cut + 1
    seen = _doubt(found)
    if seen and not seen.drift and _seconds(2 * seen.level, len(scout.states)) > 1:
        return found.cut  # a rule that fails far up is no sign of any probability there
    return seen.level + 1 if seen else found.cut


def _is_rising(found: Any) -> bool:
    """Whether the top quarter of the levels is likelier than the quarter below."""
    quarter = np.minimum(4 * found.table.levels // found.cut, 3)
    return bool(found.pi[quarter == 3].sum() > found.pi[quarter == 2].sum())


def _will_serve(found: LongRun, error: ModelError) -> bool:
    """Whether to make do with this cut, now that the search can go no further."""
    at_a_limit = isinstance(error, TooLarge) and found.unseen <= TOLERATED
    if found.left > NEGLIGIBLE and not at_a_limit:
        return False
    seen = _doubt(found)
    if seen and seen.drift and not seen.climbs:
        warnings.warn(
            f"near level {seen.level:,} the rule stops moving the level, or leads to a "
            "new phase, and the search cannot go that far. The answer is for the chain "
            f"cut at level {found.cut}: it is right only if that change does not last",
            stacklevel=2,
        )
    return not (seen and seen.climbs)


def _doubt(found: LongRun) -> Sighting | None:
    """A level above the cut at which the chain climbs, or else does something odd."""
    scout, odd = found.scout, None
    lasting = {
        frozenset(found.states[n][1:] for n in c.tolist()) for c in found.classes
    }
    for seen in scout.look_ahead():
        if seen.climbs:
            return seen
        if not odd and _is_odd(seen, lasting, scout):
            odd = seen
    return odd


def _is_odd(seen: Sighting, lasting: set[frozenset], scout: Scout) -> bool:
    """Whether the rule fails there, or stops, or leads from a class to a new phase."""
    if seen.drift is None or (seen.stops and not scout.here.stops):
        return True
    changes = set() if scout.phases_grow else seen.phase_changes
    return any(
        before in phases and after not in phases
        for phases in lasting
        for before, after in changes
    )


def _seconds(levels: int, phases: int) -> float:
    """Very roughly, the time that a solve takes."""
    return levels * phases * (2e-5 + 3e-10 * phases**2)


def _is_hopeless(found: Any, earlier: Any) -> bool:
    """Whether slow solves lie ahead, and even at best would end at the limits."""
    phases = math.ceil(len(found.states) / (found.cut + 1))
    highest = MAX_STATES // phases
    if not earlier or _seconds(found.cut, phases) < 0.03:
        return False
    # How far the log of π must fall from level to level, and how far it did.
    needed = math.log(found.left * highest / TOLERATED) / max(highest - found.cut, 1)
    fall = math.log(max(earlier.left / found.left, 1)) / (found.cut - earlier.cut)
    before = earlier.scout.here.steepness
    if not (0 < fall < needed and 0 < before < math.inf):
        return False
    ahead = [found.scout.here, *found.scout.look_ahead()]
    reach = max(highest, found.cut)
    steepest = max(seen.steepness for seen in ahead if seen.level <= reach)
    return fall * steepest / before < needed


def _refusal(error: ModelError, scout: Scout | None, classes: Any) -> Exception:
    """What to say when the search can go no further."""
    if not scout or not isinstance(error, TooLarge):
        return error
    if seen := _runaway(scout):
        return _unstable(scout, seen)
    if classes or isinstance(error, EndlessPhases):
        return classes or error
    return TooLarge(
        f"the chain does not seem to settle by level {scout.level:,}, and {error}. If "
        "the rule is the same from some level on, pass that level as steady_from, and "
        "nothing is cut"
    )


def _runaway(scout: Scout) -> Sighting | None:
    """The farthest level, if the chain climbs there and gives no sign of stopping."""
    before, last = scout.at(scout.reach // 2), scout.at(scout.reach)
    if not (before.drift and last.drift and last.climbs):
        return None
    ends_later = any(
        level > last.level or scout.at(level).steepness == math.inf
        for level in around(scout.search.rule.thresholds(scout.states))
    )
    eases = last.steepness - before.steepness > 0.01 * abs(last.steepness) + 1e-12
    # With no drift, rates that grow can make a chain stable.
    speeds_up = (
        last.drift.recurrence != "transient" and last.drift.up > 1.01 * before.drift.up
    )
    doubts = [ends_later, eases, speeds_up, last.is_partial, last.has_falls]
    return None if any(doubts) else last


def _unstable(scout: Scout, seen: Sighting) -> UnstableError:
    assert seen.drift
    rule, state = scout.search.rule, scout.states[0]
    up, down = seen.drift.up, seen.drift.down
    kinds = [kind for kind, to, _ in scout.search.moves[state] if to[0] > state[0]]
    return UnstableError(
        f"the chain does not seem to settle: far above the state {rule.show(state)}, "
        f"even at level {seen.level:,}, {rule.fields[0]} rises at the mean rate "
        f"{up:.6g}{f' (by {kinds[0]!r})' if kinds else ''} and falls at {down:.6g}. If "
        f"that goes on, {fate(up, down, 'it')}. {STILL_OPEN}"
    )
