"""Explorers of first passages, uniformization, and a queue that has just opened."""

from functools import lru_cache

import numpy as np
from scipy.special import gammaln, xlogy

from ..._inputs import Array
from ...plot.kit import Curves, Frame, KeyAbove, Spot
from ...widgets import Explorer, ViewExplorer, choice, float_slider, int_slider
from .packer import ARRIVALS, packer
from .pictures import HOURS, LastHours, Ticks, WholeRun

RUNS = 20
PENCIL = np.array([[-1, 1, 0], [2, -3, 1], [0, 2, -3]])  # M/M/1, stopped at level 3
TICKS_SHOWN, TICKS_SUMMED = 100, 220
MINUTES = np.geomspace(0.2, 800, 80)
OPEN_FOR = np.linspace(0, 10, 101) ** 2  # hours, closer together where the curve bends


@lru_cache(maxsize=RUNS)
def _run(seed: int) -> tuple[Array, Array, Array]:
    """The times of a run's moves, its levels, and whether the packer is slow."""
    run = packer().simulate(HOURS, seed)  # long enough for each of these seeds
    return run.times, run.levels, np.array([pace == "slow" for _, pace in run.states])


def _stopped(seed: int, limit: int) -> list[Array]:
    end = np.flatnonzero(_run(seed)[1] >= limit)[0]
    return [part[: end + 1] for part in _run(seed)]


def first_overflow() -> Explorer:
    """When does the line first reach a limit, and how does it get there?"""

    def draw(whole: WholeRun, last: LastHours, run: int, limit: int) -> str:
        ends = np.array([_stopped(n, limit)[0][-1] for n in range(1, RUNS + 1)])
        times, levels, slow = _stopped(run, limit)
        whole.show(times, levels, ends)
        last.show(times, levels, slow)
        return (
            f"Run {run} first reaches {limit} parcels after {times[-1]:.0f} hours. The "
            f"{RUNS} runs take from {ends.min():.1f} to {ends.max():.0f} hours, and "
            f"{ends.mean():.0f} on average."
        )

    def pick(spot: Spot) -> dict[str, int]:
        return {"run": spot.at}

    return ViewExplorer(
        draw,
        {
            "run": int_slider("run", 12, 1, RUNS),
            "limit": int_slider("limit K", 20, 8, 20),
        },
        panels=[(WholeRun, 520), (LastHours, 280)],
        pick=pick,
        alt="A simulated line until it reaches the limit, and its last hours enlarged.",
    )


def _poisson(means: Array) -> Array:
    """The probabilities of 0, 1, 2, ... ticks, in a row for each mean."""
    n, means = np.arange(TICKS_SUMMED), np.reshape(means, (-1, 1))
    return np.exp(xlogy(n, means) - means - gammaln(n + 1))


def _outlasting(theta: float) -> Array:
    """α Pⁿ 1 for each n."""
    P, rows = np.eye(3) + PENCIL / theta, [np.eye(3)[0]]
    while len(rows) < TICKS_SUMMED:
        rows.append(rows[-1] @ P)
    return np.sum(rows, axis=1)


def uniformization_ticks() -> Explorer:
    """How do a count of ticks and a discrete chain give a probability at time t?"""
    frame, grid = (
        Frame("time t", "Pr(τ > t)", (0, 15), (0, 1.03)),
        np.linspace(0, 15, 61),
    )

    def draw(ticks: Ticks, curve: Curves, t: float, theta: float) -> str:
        alive, [weights] = _outlasting(theta), _poisson(np.array(theta * t))
        ticks.show(weights[:TICKS_SHOWN], alive[:TICKS_SHOWN])
        survival = _poisson(theta * grid) @ alive
        curve.show(frame, {"Pr(τ > t)": (grid, survival)}, dots=[(t, weights @ alive)])
        return (
            f"By time {t:g} the clock has ticked {theta * t:g} times on average. The "
            f"dots, weighted by the hump, give Pr(τ > {t:g}) = {weights @ alive:.4f}."
        )

    return ViewExplorer(
        draw,
        {
            "t": float_slider("time t", 5, 0, 15, 0.5),
            "theta": float_slider("clock rate θ", 3, 3, 5, 0.5),
        },
        panels=[(Ticks, 470), (Curves, 330)],
        alt="The Poisson weights and the chance of outlasting n ticks, and their sum.",
    )


@lru_cache(maxsize=32)
def _busy(lam: float, pace: str) -> tuple[float, float, float, Array]:
    """The mean and median in minutes, the share above the mean, and the survival."""
    busy = packer(lam).passage_time(lambda parcels, _: parcels == 0, start=(1, pace))
    curve = busy.survival(MINUTES / 60)
    return 60 * busy.mean, 60 * busy.quantile(0.5), busy.survival(busy.mean), curve


def busy_periods() -> Explorer:
    """Is a busy period usually about as long as its mean?"""
    limits = (MINUTES[0], MINUTES[-1]), (1e-3, 1.2)
    frame = Frame("minutes t", "share longer than t", *limits, log_x=True, log_y=True)

    def draw(chart: KeyAbove, lam: float, pace: str) -> str:
        mean, median, above, curve = _busy(lam, pace)
        curves = {
            "busy period": (MINUTES, curve),
            "exponential, with the same mean": (MINUTES, np.exp(-MINUTES / mean)),
        }
        chart.show(frame, curves, dots=[(mean, above)])
        return (
            f"The mean, at the dot, is {mean:.1f} minutes, and {above:.0%} of busy "
            f"periods last longer. The median is {median:.1f} minutes."
        )

    controls = {
        "lam": float_slider("arrival rate λ", ARRIVALS, 2, 9, 1),
        "pace": choice("pace at the start", ["fast", "slow"]),
    }
    alt = "The share of busy periods that outlast each time, beside an exponential's."
    return ViewExplorer(draw, controls, panels=[KeyAbove], alt=alt)


@lru_cache(maxsize=64)
def _opening(lam: float, backlog: int) -> tuple[Array, float]:
    chain = packer(lam)
    means = chain.transient(OPEN_FOR, start=(backlog, "fast")).mean_level
    return means, chain.solve().mean_level


def opening_empty() -> Explorer:
    """How soon does a queue that has just opened behave as it does in the long run?"""
    frame = Frame("hours since opening", "mean parcels", (0, OPEN_FOR[-1]), (0, 32))

    def draw(chart: KeyAbove, lam: float, backlog: int) -> str:
        means, settled = _opening(lam, backlog)
        shift = float(np.interp(8, OPEN_FOR, means))
        curves = {
            "at that time": (OPEN_FOR, means),
            "in the long run": (frame.xlim, (settled, settled)),
        }
        chart.show(frame, curves, dots=[(8, shift)])
        return (
            f"The load ratio is ρ = {lam / 10:g}. After a shift of 8 hours the mean is "
            f"{shift:.1f} parcels, which is {shift / settled:.0%} of the long-run "
            f"{settled:.1f}."
        )

    controls = {
        "lam": float_slider("arrival rate λ", ARRIVALS, 5, 9, 0.5),
        "backlog": int_slider("parcels at opening", 0, 0, 25, 5),
    }
    alt = "The mean number of parcels against time, approaching its long-run value."
    return ViewExplorer(draw, controls, panels=[KeyAbove], alt=alt)
