"""Choose where to cut a chain whose rates never settle, or say why it cannot be cut.

The cut is doubled until the chain is almost never at it, and a scout sees nothing
further up that could change that.
"""

import math
from typing import Any, TypeVar

from ...errors import ModelError, UnstableError
from ...qbd.drift import fate
from ..states.search import MAX_STATES, EndlessPhases, TooLarge
from ..states.space import Space
from ..states.thresholds import FARTHEST
from .scouting import Scout, Sighting
from .stability import STILL_OPEN
from .stationary import NEGLIGIBLE, TOLERATED, CutTooLow, LongRun, Stationary

FIRST_CUT = 16
A_SECOND = 3e9  # roughly, in levels × phases³

Found = TypeVar("Found", bound=LongRun)


def solve(space: Space, method: type[Found] = Stationary) -> Found:  # type: ignore[assignment]
    """Solve the chain whole if it is known, and otherwise below a cut."""
    if space.is_known:
        return method(space)
    space.rule.recheck()
    cut, least = FIRST_CUT, space.start[0] + 1  # no cut below ``least`` will do
    while cut < least:
        cut *= 2
    scout = latest = good = classes = None
    while True:
        try:
            space.search.extend(cut)
        except ModelError as error:
            if good:  # the search went on only to make sure
                return good
            raise _refusal(error, scout, classes) from error.__cause__
        if space.is_known:
            return method(space)
        scout = Scout(space.search, cut)
        if cut >= least and not scout.here.climbs:
            try:
                earlier, latest, classes = latest, method(space, cut), None
            except CutTooLow as error:
                good, classes = None, error.__cause__
            else:
                good, least = _judge(latest, earlier, scout)
                if least <= cut:
                    return latest
        cut *= 2


def _judge(found: Found, earlier: Any, scout: Scout) -> tuple[Found | None, float]:
    """This solution if it would serve at a pinch, and the least cut that is better."""
    cut = scout.level
    if found.left * cut > TOLERATED:
        return None, math.inf if _is_hopeless(found, earlier, scout) else cut + 1
    least = cut if found.left <= NEGLIGIBLE else cut + 1
    lasting = {frozenset(found.states[n][1:] for n in c.tolist()) for c in found.classes}
    for seen in scout.look_ahead():
        if seen.climbs:
            return None, seen.level + 1
        if least == cut and _is_odd(seen, lasting, scout) and _is_near(seen, scout):
            least = seen.level + 1
    return found, least


def _is_odd(seen: Sighting, lasting: set[frozenset], scout: Scout) -> bool:
    """Whether the rule fails there, or stops, or leads from a class to a new phase."""
    if seen.drift is None or (seen.stops and not scout.here.stops):
        return True
    return not scout.phases_grow and any(
        before in phases and after not in phases
        for phases in lasting
        for before, after in seen.phase_changes
    )


def _is_near(seen: Sighting, scout: Scout) -> bool:
    """Whether a cut above this level is within the limits, and quick to solve."""
    phases = len(scout.states)
    return seen.level * phases < MAX_STATES and seen.level * phases**3 < A_SECOND


def _is_hopeless(found: LongRun, earlier: Any, scout: Scout) -> bool:
    """Whether slow solves lie ahead, and even at best would end at the limits."""
    phases = len(scout.search.phases.get(scout.level, ())) or 1
    highest = MAX_STATES // phases
    if highest * phases**3 < A_SECOND or not earlier or earlier.left <= found.left:
        return False
    ahead = [seen for seen in scout.look_ahead() if seen.level <= highest]
    here, *further = (_steepness(seen) for seen in [scout.here, *ahead])
    if not 0 < here < math.inf:
        return False
    fall = math.log(earlier.left / found.left) / (scout.level - earlier.cut)
    fall *= 2 * max([here, *further]) / here  # for each level, and generously
    return found.left * math.exp(-fall * (highest - scout.level)) * highest > TOLERATED


def _steepness(seen: Sighting) -> float:
    if not seen.drift or not seen.drift.up:
        return math.inf
    return math.log(seen.drift.down / seen.drift.up) if seen.drift.down else -math.inf


def _refusal(error: ModelError, scout: Scout | None, classes: Any) -> Exception:
    """What to say when the search can go no further."""
    if not scout or not isinstance(error, TooLarge):
        return error
    before, last = scout.at(FARTHEST // 2), scout.at(FARTHEST)
    rule = scout.search.rule
    ends_later = max(rule.thresholds(scout.states), default=0) > FARTHEST
    eases = _steepness(last) > _steepness(before) + 0.01
    if last.climbs and not ends_later and not eases:
        return _unstable(scout, last)
    if classes or isinstance(error, EndlessPhases):
        return classes or error
    return TooLarge(
        f"the chain does not seem to settle by level {scout.level:,}, and {error}. If "
        "the rule is the same from some level on, pass that level as steady_from, and "
        "nothing is cut"
    )


def _unstable(scout: Scout, seen: Sighting) -> UnstableError:
    assert seen.drift
    rule, state, (up, down) = scout.search.rule, scout.states[0], (seen.drift.up, seen.drift.down)
    kinds = [kind for kind, to, _ in scout.search.moves[state] if to[0] > state[0]]
    return UnstableError(
        f"the chain does not seem to settle: far above the state {rule.show(state)}, "
        f"even at level {seen.level:,}, {rule.fields[0]} rises at the mean rate "
        f"{up:.6g}{f' (by {kinds[0]!r})' if kinds else ''} and falls at {down:.6g}. If "
        f"that goes on, {fate(up, down, 'it')}. {STILL_OPEN}"
    )
