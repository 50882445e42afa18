"""The probability that a passage ever ends.

It fails to end if the chain is caught in a closed class, or drifts off for good. Make
each a way of ending, "never" and "crossed", and compare how often each way is taken.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ..long_run.classes import classes_of
from ..long_run.scouting import Scout, Sighting
from ..long_run.stability import tail_drift
from ..long_run.stationary import NEGLIGIBLE
from ..states.rule import State
from ..states.search import MAX_STATES, Search, TooLarge
from ..states.thresholds import FARTHEST
from .stopped import Stopped

Returns = dict[State, list[tuple[State, float]]]
TOO_SLOW = (
    "the chance that the passage ends settles too slowly for any cut within the "
    "limits. If the rule is the same from some level on, pass that level as steady_from"
)


def chances(stopped: Stopped) -> tuple[float, float]:
    """The probabilities of ending, and of never ending."""
    space, search = stopped.space, stopped.space.search
    if not search.is_finite:
        stopped.recheck()
    if not space.tail:
        _search_for_the_end(stopped)
    if stopped.ended not in search.moves:
        return 0.0, 1.0
    if search.is_finite:
        ends, never, _ = _below(stopped, max(search.phases), {})
    elif space.tail and not space.tail.fixed:
        ends, never, _ = _below(stopped, *_returns(stopped))
    else:
        ends, never = _under_rising_ceilings(stopped)
    return ends, never


def _search_for_the_end(stopped: Stopped) -> None:
    search = stopped.space.search
    with suppress(TooLarge):
        while not stopped.is_out_of_reach:
            if stopped.ended in search.moves or search.is_finite:
                return
            search.extend(2 * search.ceiling)
    raise TooLarge(
        "the event may never happen, or only very far up: until holds in none of the "
        f"states that a search can reach within its limit of {MAX_STATES:,}"
    )


def _under_rising_ceilings(stopped: Stopped) -> tuple[float, float]:
    """Raise a ceiling until nothing crosses it, or what does is gone for good."""
    space, search = stopped.space, stopped.space.search
    top = search.ceiling if space.tail else stopped.start[0] + 32
    ends, gain, hopeless = 0.0, 0.0, None
    while not search.is_finite:
        before, gain_before = ends, gain
        ends, never, crossed = _below(stopped, top, hopeless or {})
        gain = ends - before
        if never + crossed <= NEGLIGIBLE:
            return 1.0, never
        if ends and gain <= 1e-14 * ends:
            turn = None if space.tail or crossed <= 1e-14 * ends else _turn(search, top)
            if turn is None and not search.is_finite:
                return ends, never + crossed
            if turn and hopeless is None:
                hopeless = _hopeless_states(stopped)
            elif turn and turn > search.ceiling / 2:
                raise _too_far(turn)
        is_slow = top > 2_000 + 2 * stopped.start[0] and 0.4 * gain_before < gain
        if is_slow and gain < 3 * gain_before and _is_alike(search, top):
            raise TooLarge(TOO_SLOW)
        top *= 2
    ends, never, _ = _below(stopped, max(search.phases), {})
    return ends, never


def _is_alike(search: Search, top: int) -> bool:
    """Whether the chain goes on above this level, with no sign of any change."""
    with suppress(TooLarge):
        search.glance(MAX_STATES // 5)
    return not (search.is_finite or search.rule.thresholds(Scout(search, top).states))


def _turn(search: Search, top: int) -> int | None:
    """A level at which a chain that drifts up past ``top`` may stop, or turn back."""
    search.extend(top)
    with suppress(TooLarge):
        search.glance(MAX_STATES // 5)
    scout = Scout(search, top, climbing=True)
    for seen in scout.look_ahead():
        if not seen.climbs or _meets_the_end(seen):
            return seen.level
    hints = search.rule.thresholds(scout.states)
    return next((level for level in hints if level > FARTHEST), None)


def _hopeless_states(stopped: Stopped) -> Returns:
    """The states with no path to the end, as far as the search may go."""
    search = stopped.space.search
    scout = Scout(search, search.ceiling)
    far_ends = [seen.level for seen in scout.look_ahead() if _meets_the_end(seen)]
    if not far_ends or far_ends[0] * len(scout.states) < MAX_STATES:
        with suppress(TooLarge):
            search.glance(2 * MAX_STATES)
    if search.is_finite:
        return {}
    if far_ends and far_ends[0] >= max(search.phases):
        raise _too_far(far_ends[0])
    sources: dict[State, list[State]] = {}
    for state, moves in search.moves.items():
        for _, target, _ in moves:
            sources.setdefault(target, []).append(state)
    hopeful = [stopped.ended]
    for state in hopeful:
        hopeful += sources.pop(state, [])
    lost = [(stopped.never, 1.0)]
    return dict.fromkeys(search.moves.keys() - hopeful, lost)


def _meets_the_end(seen: Sighting) -> bool:
    return any(phase[-1] == "ended" for _, phase in seen.phase_changes)


def _too_far(level: int) -> TooLarge:
    return TooLarge(
        f"the chain can drift far up, but near level {level:,} it may meet the event "
        "or turn back, and that is further than the search may go: use a smaller model"
    )


def _below(stopped: Stopped, top: int, returns: Returns) -> tuple[float, ...]:
    """The chances of ending, of never ending, and of crossing the level ``top``.

    A move above ``top`` to a state in ``returns`` comes back as listed there.
    """
    traps: set[State] = set()
    over = (*stopped.never[:-1], "crossed")

    def moves(*state: Any) -> Iterator[tuple[str, State, float]]:
        if state in traps:
            yield "trap", stopped.never, 1.0
        for kind, to, rate in stopped.moves(*state):
            ways = [(to, 1.0)] if to[0] <= top else returns.get(to, [(over, 1.0)])
            yield from ((kind, back, rate * share) for back, share in ways)

    table = stopped.space_of(moves).table(top)
    firsts = [table.states[states[0]] for states in classes_of(table)]
    traps.update(state for state in firsts if state[-1] == 0)
    if firsts == [stopped.ended]:
        return 1.0, 0.0, 0.0
    flows = stopped.flows(stopped.restarted(moves), True, "ended", "never", "crossed")
    return tuple(flow / sum(flows) for flow in flows)


def _returns(stopped: Stopped) -> tuple[int, Returns]:
    """The top of a group in the tail, and where G brings each move above it back."""
    space = stopped.space
    assert space.tail
    states, G = space.grouped.last_states, space.fundamental.G
    may_leave = tail_drift(space).recurrence == "transient"
    return states[-1][0], {
        (state[0] + space.tail.height, *state[1:]): [
            *zip(states, row.tolist(), strict=True),
            (stopped.never, max(1 - float(row.sum()), 0) * may_leave),
        ]
        for state, row in zip(states, G, strict=True)
    }
