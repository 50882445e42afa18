"""Which way the level moves on average, far from the boundary.

Far up, the phase is a Markov chain of its own with generator up + local + down. With
ν its stationary vector, the level rises at the mean rate ν·up·1 and falls at ν·down·1.
The chain is stable when it falls faster than it rises: (EC.9) in the paper. If
the phases fall into several closed classes, each class has a drift of its own.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._display import Row, Tabular
from .._inputs import Array, brief, is_below, read_only
from ..errors import ModelError, UnstableError
from .elimination import log_stationary


@dataclass(frozen=True, repr=False, eq=False)
class Drift(Tabular):
    """The mean rates ``up`` and ``down``, and the vector ν as ``phases``."""

    up: float
    down: float
    phases: Array

    @property
    def is_stable(self) -> bool:
        """Whether the level falls faster than it rises."""
        return is_below(self.up, self.down)

    @property
    def recurrence(self) -> str:
        """One of "positive recurrent", "null recurrent" and "transient".

        The chain comes back down in a finite mean time; or surely, but in an infinite
        mean time; or perhaps never.
        """
        if self.is_stable:
            return "positive recurrent"
        return "transient" if is_below(self.down, self.up) else "null recurrent"

    def _rows(self) -> list[Row]:
        return [
            ("up", "ν·up·1", self.up),
            ("down", "ν·down·1", self.down),
            ("is_stable", "", self.is_stable),
        ]


def mean_drift(up: Array, local: Array, down: Array) -> Drift:
    """The drift of these repeating blocks, in their least stable class of phases."""
    return worst(class_drifts(up, local, down))


def class_drifts(
    up: Array, local: Array, down: Array, lost: Array | None = None
) -> list[Drift]:
    """The drift of each closed class of phases that has no rate of being ``lost``."""
    rates, drifts = up + local + down, []
    for phases in closed_classes(rates > 0):
        if lost is None or not lost[phases].any():
            nu = class_shares(rates, phases)
            drifts.append(Drift(float(nu @ up.sum(1)), float(nu @ down.sum(1)), nu))
    return drifts


def class_shares(rates: Array, phases: Any) -> Array:
    """ν for one closed class of phases, with zeros for all the others."""
    log_nu, nu = log_stationary(rates[np.ix_(phases, phases)]), np.zeros(len(rates))
    nu[phases] = np.exp(log_nu - log_nu.max())
    return read_only(nu / nu.sum())


def worst(drifts: list[Drift]) -> Drift:
    """The drift in which moves up have the largest share."""
    return max(drifts, key=lambda d: d.up / (d.up + d.down) if d.up + d.down else 0.5)


def fate(up: float, down: float, subject: str = "the queue") -> str:
    """What becomes of a level that does not drift down, in words for an error."""
    if is_below(down, up):
        return f"{subject} grows for ever"
    return (
        f"{subject} is null recurrent (it always comes back down, but takes infinitely "
        "long on average) and never settles"
    )


def require_stable(drift: Drift, name_phases: bool = False) -> None:
    """Refuse a chain that does not drift down."""
    if not drift.is_stable:
        phases = brief(np.flatnonzero(drift.phases).tolist())
        where = f", in phases {phases}," if name_phases else ""
        transient = drift.recurrence == "transient"
        subject = "it is transient and its level" if transient else "it"
        raise UnstableError(
            f"far from level 0{where} the chain moves up at the mean rate "
            f"{drift.up:.12g} and down at {drift.down:.12g}, so "
            f"{fate(drift.up, drift.down, subject)}: it is stable only if the rate up "
            "is below the rate down"
        )


def long_run(rates: Array, what: str) -> Array:
    """The share of time in each state of a chain. ``what`` names them in an error."""
    log_x = log_long_run(rates, what)
    x = np.exp(log_x - log_x.max())
    return read_only(x / x.sum())


def log_long_run(rates: Array, what: str) -> Array:
    """Like ``log_stationary``, for a chain that may have transient states."""
    classes = closed_classes(rates > 0)
    if len(classes) > 1:
        first, second = (brief(states.tolist()) for states in classes[:2])
        raise ModelError(
            f"{what} fall into {len(classes)} closed classes, such as {first} and "
            f"{second}, so there is no unique answer: link them, or solve each alone"
        )
    log_x = np.full(len(rates), -np.inf)
    log_x[classes[0]] = log_stationary(rates[np.ix_(classes[0], classes[0])])
    return log_x


def closed_classes(links: Any) -> list[Any]:
    """The sets of states that the chain cannot leave, given which moves exist."""
    if not isinstance(links, np.ndarray):  # a sparse matrix
        (rows, columns), states = links.nonzero(), links.shape[0]
        return closed_among(np.unique(rows.astype(np.int64) * states + columns), states)
    if ((links != 0) | np.eye(len(links), dtype=bool)).all():
        return [np.arange(len(links))]
    return closed_among(np.flatnonzero(links), len(links))


def closed_among(moves: Any, states: int) -> list[Any]:
    """The same, given each move once as start × states + end, in rising order."""
    from scipy.sparse import csgraph, csr_array  # slow to import, and seldom needed

    rows = moves // states
    columns, firsts = moves - rows * states, rows.searchsorted(np.arange(states + 1))
    parts = np.ones(len(moves)), columns.astype(np.int32), firsts.astype(np.int32)
    graph = csr_array(parts, (states, states))
    count, label = csgraph.connected_components(graph, connection="strong")
    if count == 1:
        return [np.arange(states)]
    leaky = label[rows][label[rows] != label[columns]]
    return [np.flatnonzero(label == c) for c in np.setdiff1d(np.arange(count), leaky)]
