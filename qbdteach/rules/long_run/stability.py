"""Whether a chain comes back down, in the user's own levels and words."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._display import Row
from ..._inputs import read_only
from ...errors import UnstableError
from ...qbd.drift import Drift, class_drifts, fate, mean_drift, worst
from ...qbd.reduction import deciding_drift
from ..states.rule import State
from ..states.space import Space

STILL_OPEN = "Ask instead for a passage_time, or for a transient at a finite time"


@dataclass(frozen=True, repr=False, eq=False)
class DriftWithFalls(Drift):
    """The drift between falls to a fixed state, which come at the mean rate ``falls``.

    A chain that keeps falling is stable whatever its drift.
    """

    falls: float

    @property
    def is_stable(self) -> bool:
        """Always true."""
        return True

    def _rows(self) -> list[Row]:
        return [*super()._rows(), ("falls", "", self.falls)]


def runaway_drift(space: Space) -> Drift | None:
    """The drift of a class of the tail's phases that climbs for ever, if there is one.

    The start can reach every state, so the chain has some chance of escaping that way.
    """
    drifts = class_drifts(*space.grouped.blocks[-1], lost=space.lost)
    runaways = [drift for drift in drifts if drift.recurrence == "transient"]
    return worst(runaways) if runaways else None


def tail_drift(space: Space) -> Drift:
    """The mean number of levels gained and lost per unit of time, far up."""
    assert space.tail
    grouped, lost = space.grouped, space.lost
    if runaway := runaway_drift(space):
        nu = runaway.phases
    elif lost is None:
        nu = deciding_drift(space.without_falls.blocks, space.rule.time).phases
        grouped = space.without_falls
    else:
        unsafe = class_drifts(*grouped.blocks[-1], lost=lost)
        nu = (worst(unsafe) if unsafe else mean_drift(*grouped.blocks[-1])).phases
    shares: dict[State, float] = {}
    for state, share in zip(grouped.last_states, nu.tolist(), strict=True):
        shares[state[1:]] = shares.get(state[1:], 0) + share
    steps = [
        (0 if fixed else to[0], share * rate, fixed)
        for phase, share in shares.items()
        for _, to, rate, fixed in space.tail.patterns[phase]
    ]
    up = float(sum(jump * flow for jump, flow, _ in steps if jump > 0))
    down = float(sum(-jump * flow for jump, flow, _ in steps if jump < 0))
    falls = sum(flow for _, flow, fixed in steps if fixed)
    phases = read_only(np.array([shares[p] for p in space.search.in_order(shares)]))
    return DriftWithFalls(up, down, phases, falls) if falls else Drift(up, down, phases)


def unstable(space: Space) -> UnstableError:
    """The error for a tail that does not drift down."""
    assert space.tail
    drift = tail_drift(space)
    states = {state[1:]: state for state in reversed(space.grouped.last_states)}
    phases = space.search.in_order(states)
    met = [p for p, share in zip(phases, drift.phases, strict=True) if share]
    steps = [step for phase in met for step in space.tail.patterns[phase]]
    ups = _named(kind for kind, to, _, _ in steps if to[0] > 0)
    downs = _named(kind for kind, to, _, _ in steps if to[0] < 0)
    level, outcome = space.rule.fields[0], fate(drift.up, drift.down, "the chain")
    return UnstableError(
        f"from the state {space.rule.show(states[phases[drift.phases.argmax()]])} "
        f"upwards, {level} rises at the mean rate {drift.up:.12g} (by {ups}) and falls "
        f"at {drift.down:.12g} (by {downs}), so {outcome}: it"
        f" is stable only if the rate up is below the rate down. {STILL_OPEN}"
    )


def _named(kinds: Any) -> str:
    return ", ".join(map(repr, dict.fromkeys(kinds))) or "no move"
