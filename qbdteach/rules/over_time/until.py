"""Where, in a repeating tail, the condition that ends a passage stops changing."""

from itertools import repeat
from typing import NamedTuple

import numpy as np

from ..._inputs import Array
from ...errors import ModelError
from ..long_run.stability import tail_drift
from ..states.rule import OfState
from ..states.search import MAX_STATES
from ..states.space import Space
from ..states.thresholds import FARTHEST, farthest, thresholds

SCANNED_LEVELS = 17_000


class Scan(NamedTuple):
    """What is known of ``until`` in a tail."""

    steady_from: int | None = None  # the level from which the passage's rule repeats
    is_out_of_reach: bool = False  # it holds only further up than a search may go


def scan(space: Space, until: OfState) -> Scan:
    """Try ``until`` level by level, and then at its thresholds and far beyond."""
    if not (tail := space.tail):
        return Scan()
    width = sum(len(space.states(tail.level + i)) for i in range(tail.period))
    reach, most = MAX_STATES // width, SCANNED_LEVELS // tail.period  # in periods
    try:
        holds_near = space.rule.truths("until", until, space.search.moves).any()
        periods, holds = _try_periods(space, until, min(reach, most))
        is_unsure = reach < most and (holds == holds[-1]).all()
        # Far levels matter if the chain can end nowhere else, or drifts up to them.
        if is_unsure and not (holds_near and tail_drift(space).is_stable):
            periods, holds = _try_periods(space, until, min(20 * reach, most))
    except ModelError:
        return Scan()
    changes = np.flatnonzero((holds != holds[-1]).any(axis=1))
    if not len(changes):
        return Scan(tail.level + tail.drop)
    last = periods[changes[-1]]
    if last < reach and {last + 1, last + 2} <= set(periods):
        return Scan(tail.level + (last + 1) * tail.period + tail.drop)
    first = periods[holds.any(axis=1).argmax()]
    return Scan(None, not holds_near and first >= reach and reach <= most)


def _try_periods(space: Space, until: OfState, count: int) -> tuple[list[int], Array]:
    """The periods of the tail that were tried, and a row of answers for each."""
    tail = space.tail
    assert tail
    states = [s for i in range(tail.period) for s in space.states(tail.level + i)]
    hints = [(level - tail.level) // tail.period for level in thresholds(until, states)]
    reach = farthest(until, states[0], 10**12) // tail.period
    far = {n + step for n in hints for step in range(-3, 4)}  # and the periods nearby
    far |= {min(FARTHEST, reach), reach}
    periods = [*range(count), *sorted(n for n in far if n >= count)]
    lifted = [
        zip(
            [level + n * tail.period for n in periods],
            *map(repeat, phase),
            strict=False,
        )
        for level, *phase in states
    ]
    return periods, np.transpose([space.rule.truths("until", until, s) for s in lifted])
