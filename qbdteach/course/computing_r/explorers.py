"""Explorers of the iterations for G, from which R follows.

Each iteration counts the trips that stay under a ceiling. The methods differ only in
how fast they raise it, so each is judged by the probability that it has yet to count.
"""

from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from ..._inputs import Array
from ...plot.kit import BesideLegend, Curves, Frame, RoomyCurves
from ...plot.kit.style import power_of_ten
from ...qbd import iterations
from ...widgets import Explorer, ViewExplorer, choice, int_slider, ladder
from ..r_g_and_u import example
from ..r_g_and_u.trips import Trip
from .pictures import TripsUnderCeiling

CEILINGS = {
    "fixed point": lambda step: step,
    "logarithmic reduction": lambda step: 2**step - 1,
    "cyclic reduction": lambda step: 2**step,
}
LOADS = (0.5, 0.7, 0.8, 0.875, 0.9, 0.95, 0.98, 0.99, 0.999, 0.9999, 1)
MOST_STEPS, MOST_DOUBLINGS = 1000, 45
GOAL = 1e-10
MISSING = "missing probability"


@lru_cache(maxsize=64)
def missing_by_ceiling(load: float, switching: float) -> Array:
    """The largest entry of 1 - Gₙ1 for n = 0, 1, 2, ...: the fixed point's error.

    That is the chance of passing the ceiling n, found as a product to keep its digits.
    The library's iteration gives the same, but is too slow for a slider.
    """
    up, local, down = example.blocks_at(load, switching)
    G, climbs = np.zeros((2, 2)), [np.eye(2)]
    while len(climbs) <= MOST_STEPS:
        N = np.linalg.inv(-local - up @ G)
        G = N @ down
        # Time at level 1, a move up, and a climb from there that never comes back.
        climbs.append(N @ up @ climbs[-1])
    return np.sum(climbs, axis=2).max(axis=1)


@lru_cache(maxsize=64)
def missing_by_doubling(load: float, switching: float, method: str) -> Array:
    """The same error after 0, 1, 2, ... steps of a reduction."""
    blocks = example.blocks_at(load, switching)
    if method == "cyclic":
        steps, missing = iterations.cyclic(*blocks), []  # it starts at step 0
    else:
        steps, missing = iterations.logarithmic(*blocks), [1.0]
    for step in islice(steps, MOST_DOUBLINGS):
        missing.append(step.escape.max())
        if missing[-1] < GOAL**2:
            break
    return np.array(missing)


def paths_counted() -> Explorer:
    """Which trips has each method counted after a given number of steps?"""
    missing = missing_by_ceiling(example.LOAD, example.SWITCHING_RATE)
    limits = (-8, 270), (1e-13, 3)
    frame = Frame("ceiling", MISSING, *limits, "a dot for each step", log_y=True)
    trips = _typical_trips()

    def draw(paths: TripsUnderCeiling, chart: Curves, step: int, method: str) -> str:
        ceilings = [CEILINGS[method](n) for n in range(1, step + 1)]
        paths.show(trips, ceilings[-1])
        curve = {"missing": (np.arange(271), missing[:271])}
        chart.show(frame, curve, dots=[(c, missing[c]) for c in ceilings])
        return (
            f"Step {step} ({method}) counts every trip that stays at or below level "
            f"{ceilings[-1]}. The trips that go higher have probability "
            f"{missing[ceilings[-1]]:.3g}."
        )

    controls = {
        "step": int_slider("step n", 3, 1, 8),
        "method": choice("method", CEILINGS),
    }
    alt = "Trips under a rising ceiling, beside the probability of passing it."
    return ViewExplorer(
        draw,
        controls,
        panels=[(TripsUnderCeiling, 440), (RoomyCurves, 360)],
        play="step",
        alt=alt,
    )


def _typical_trips(count: int = 12) -> list[Trip]:
    """Trips from the busy phase at evenly spaced ranks of height, up to the highest."""
    ranked = sorted(example.trips(1), key=lambda trip: trip.levels.max())
    return [ranked[len(ranked) * (n + 1) // count - 1] for n in range(count)]


def race_to_g() -> Explorer:
    """How many steps does each method need as the load nears 1?"""
    limits = (1, MOST_STEPS), (1e-12, 3)
    frame = Frame("step n", MISSING, *limits, log_x=True, log_y=True)
    styles: dict[str, dict[str, Any]] = {
        "logarithmic": {"marker": "o", "markersize": 7},
        "cyclic": {"marker": "s", "markersize": 3.5, "linewidth": 1},
    }

    def draw(chart: Curves, load: float, switching: float) -> str:
        errors = {"fixed point": missing_by_ceiling(load, switching)}
        errors |= {name: missing_by_doubling(load, switching, name) for name in styles}
        slow = errors["fixed point"]
        curves = {name: (np.arange(1, len(e)), e[1:]) for name, e in errors.items()}
        chart.show(frame, curves, styles=styles, horizontals=[GOAL])
        if slow[-1] < GOAL:
            outcome = f"takes {np.argmax(slow < GOAL)}"
        else:
            outcome = f"still lacks {slow[-1]:.2g} after {MOST_STEPS:,}"
        return (
            f"To miss less than {power_of_ten(-10)}, logarithmic reduction takes "
            f"{np.argmax(errors['logarithmic'] < GOAL)} steps and cyclic reduction "
            f"{np.argmax(errors['cyclic'] < GOAL)}. The fixed point {outcome}."
        )

    controls = {
        "load": ladder("load ratio ρ", LOADS, example.LOAD),
        "switching": example.switching_slider(),
    }
    return ViewExplorer(
        draw,
        controls,
        panels=[BesideLegend],
        alt="The error at each step, for the fixed point and the two reductions.",
    )


def when_to_stop() -> Explorer:
    """If a step of the fixed point changes G very little, is G nearly right?"""
    limits = (1, MOST_STEPS), (1e-8, 3)
    frame = Frame("step n", "probability", *limits, log_x=True, log_y=True)

    def draw(chart: Curves, load: float, tolerance: float) -> str:
        missing = missing_by_ceiling(load, example.SWITCHING_RATE)
        steps, error, gain = np.arange(1, len(missing)), missing[1:], -np.diff(missing)
        stop = int(np.argmax(gain < tolerance))
        chart.show(
            frame,
            {"still missing": (steps, error), "step's gain": (steps, gain)},
            dots=[(steps[stop], error[stop]), (steps[stop], gain[stop])],
            verticals=[steps[stop]],
            horizontals=[tolerance],
        )
        return (
            f"Step {steps[stop]} is the first to gain less than the tolerance. The "
            f"probability still missing is {error[stop]:.2g}, which is "
            f"{error[stop] / gain[stop]:.1f} times that step's gain."
        )

    controls = {
        "load": ladder("load ratio ρ", LOADS, 0.99),
        "tolerance": ladder("tolerance", (1e-2, 1e-3, 1e-4, 1e-5), 1e-4),
    }
    return ViewExplorer(
        draw,
        controls,
        panels=[BesideLegend],
        alt="The fixed point's error lies far above the gain of its latest step.",
    )
