"""Exercises on the drift condition and the decay of the tail."""

import numpy as np

from ..._inputs import Array
from ...checking import Exercise
from ...overwork.model import OverworkQueue
from ...qbd.drift import mean_drift


def _mean_rate_down(switch: Array, d: Array) -> float:
    """ν·d, for a phase that moves at the rates ``switch``."""
    return mean_drift(np.zeros_like(switch), switch, np.diag(d)).down


def _breakdown_limit(failure: float, repair: float) -> float:
    return _mean_rate_down(np.array([[0, failure], [repair, 0]]), np.array([3.0, 0]))


def _fewest_stable_servers() -> int:
    model = OverworkQueue(
        arrival_rate=20,
        servers=1,
        threshold=10,
        max_overwork=2,
        service_rate=10 * [[1, 0.5, 0.5]] + [[1.2, 0.6, 0.8]],
        recovery_rate=1,
    )
    return next(s for s in range(1, 100) if model.replace(servers=s).is_stable)


def _queue_with_a_dip() -> OverworkQueue:
    return OverworkQueue(
        arrival_rate=3,
        servers=2,
        threshold=1,
        max_overwork=2,
        service_rate=[[3, 0.5, 2.5]],
        recovery_rate=1,
    )


def _relief_capacity(d: Array, relief_rate: float) -> float:
    switch = np.diag(d[:-1], k=1)
    switch[1:, 0] = relief_rate
    return _mean_rate_down(switch, d)


def _relief_by_one_step(d: Array, relief_rate: float) -> float:
    return _mean_rate_down(np.diag(d[:-1], 1) + relief_rate * np.eye(len(d), k=-1), d)


def _relief_only_when_exhausted(d: Array, relief_rate: float) -> float:
    switch = np.diag(d[:-1], k=1)
    switch[-1, 0] = relief_rate
    return _mean_rate_down(switch, d)


def _relief_case(rng: np.random.Generator) -> tuple[Array, float]:
    d = np.sort(rng.uniform(1, 6, rng.integers(3, 6)))[::-1].round(1)
    return d, round(rng.uniform(0.2, 2), 1)


EXERCISES = [
    Exercise(
        name="breakdown-limit",
        truth=lambda: _breakdown_limit(failure=0.5, repair=2),
        why="It works for four fifths of the time, and at rate 3 when it does.",
        hint="Find the share of time in each phase, and weight the two speeds by it.",
        slips={
            "That is the plain mean of the two speeds, but the phases do not last "
            "equally long.": lambda: _breakdown_limit(1, 1),
            "The shares are swapped. The phase that is left slowly takes more of the "
            "time.": lambda: _breakdown_limit(failure=2, repair=0.5),
            "That is the speed of a machine that never breaks down.": lambda: 3.0,
            "That is the share of time for which it works. Now bring in its "
            "speed.": lambda: _breakdown_limit(0.5, 2) / 3,
        },
    ),
    Exercise(
        name="servers-for-stability",
        truth=_fewest_stable_servers,
        why="With one fewer the drift is zero: null recurrent, and so not stable.",
        hint="Write the capacity as a function of s, and compare it with λ.",
        slips={
            "With that many the capacity equals λ exactly. Is a drift of zero "
            "stable?": lambda: _fewest_stable_servers() - 1,
            "That uses the speed of fresh servers. What is the overwork in a long "
            "queue?": lambda: int(20 / 1.2) + 1,
            "That uses the slowest rate at high loads. Does a long queue stay in those "
            "phases?": lambda: int(20 / 0.6) + 1,
            "That uses a rate for low loads, which a long queue never meets.": lambda: (
                int(20 / 0.5) + 1
            ),
        },
    ),
    Exercise(
        name="tail-decay-rate",
        truth=lambda: _queue_with_a_dip().solve().decay_rate,
        why="The slow middle phase has the largest diagonal entry of R.",
        hint="Work out all three diagonal entries of R. The last has its own formula.",
        slips={
            "That is the load ratio, the entry of phase m. Compare it with the other "
            "diagonal entries.": lambda: 3 / _queue_with_a_dip().capacity,
            "That takes the rate of one server for d. How many are busy in the "
            "tail?": lambda: 3 / (3 + 0.5),
            "That takes the rate of one server for d. One alone would be unstable, but "
            "both are busy in the tail.": lambda: 3 / 2.5,
            "λ/d is the entry of phase m alone. A stable queue has a decay rate below "
            "1.": lambda: 3 / (2 * 0.5),
        },
    ),
    Exercise(
        name="capacity-with-relief",
        truth=_relief_capacity,
        cases=_relief_case,
        why="With a way back to phase 0, every phase has a share of ν and so counts.",
        hint="Build the phase's generator A, find its ν, and weight d by ν.",
        slips={
            "That is the capacity with no relief, when ν sits wholly on phase "
            "m.": lambda d, relief_rate: d[-1],
            "That weights the phases equally. Weight them by ν.": (
                lambda d, relief_rate: d.mean()
            ),
            "Relief takes the overwork all the way to 0, and not down by "
            "one.": _relief_by_one_step,
            "Relief comes in every phase, and not in phase m "
            "alone.": _relief_only_when_exhausted,
        },
    ),
]
