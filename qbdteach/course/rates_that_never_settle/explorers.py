"""Explorers of callers who hang up, of callers who ring back, and of the cut."""

import numpy as np

from ...plot.kit import Frame, KeyAbove
from ...plot.kit.style import BLUE, INK, MOVES, ORANGE, PURPLE
from ...widgets import Explorer, ViewExplorer, choice, float_slider, ladder
from .centre import birth_death, impatient_down, retrial_levels, swamped_down
from .pictures import OrbitDiscs

AGENTS, LINES = 10, 5
LEVELS = np.arange(601)  # at every setting, less than 1e-12 lies above them
ORBIT_CUT, ORBIT_SHOWN = 250, 21  # the same holds of this cut
RATES = {"rate up": MOVES["arrival"], "rate down": MOVES["completion"]}


class _RoomyKeyAbove(KeyAbove):
    margins = (84, 16, 56, 34)


def three_erlangs() -> Explorer:
    """What does a little impatience do to a long line?"""
    shares = Frame("callers present", "share of time", (0, 40), (0, 0.3), whole_x=True)
    rates = Frame("callers present", "calls per unit of time", (0, 40), (0, 20))
    waiting = np.maximum(LEVELS - AGENTS, 0)
    looks: dict[str, dict] = {
        "A: hang up": {"color": INK, "linestyle": "-", "marker": "o", "ms": 3.5},
        "B: never wait": {"color": PURPLE, "linestyle": "-."},
        "C: never leave": {"color": ORANGE, "linestyle": "--"},
    }

    def draw(left: KeyAbove, right: KeyAbove, patience: float, lam: float) -> str:
        up = np.full(len(LEVELS), lam)
        down = impatient_down(LEVELS, AGENTS, 1 / patience)
        hang_up = birth_death(up, down)
        lost = birth_death(up[: AGENTS + 1], down[: AGENTS + 1])
        patient = birth_death(up, impatient_down(LEVELS, AGENTS, 0))
        stable = lam < AGENTS
        laws = [hang_up, lost, patient if stable else np.array([])]
        curves = {k: (LEVELS[: len(p)], p) for k, p in zip(looks, laws, strict=True)}
        left.show(shares, curves, styles=looks)
        both = {"rate up": (LEVELS, up), "rate down": (LEVELS, down)}
        right.show(rates, both, styles=RATES)
        wait = hang_up @ waiting / lam
        other = f"it is {patient @ waiting / lam:.2f}" if stable else "it has no limit"
        return (
            f"In A, {wait / patience:.1%} hang up, and the mean wait is {wait:.2f} of "
            f"a call's length. In C {other}. In B, {lost[-1]:.1%} are turned away."
        )

    controls = {
        "patience": ladder("mean patience 1/θ", [0.02, 0.2, 0.5, 1, 2, 5, 10, 50], 5),
        "lam": float_slider("arrival rate λ", 9.5, 7, 12, 0.5),
    }
    alt = "The number of callers in three centres, and the rates up and down in one."
    panels = [(KeyAbove, 490), (KeyAbove, 310)]
    return ViewExplorer(draw, controls, panels=panels, alt=alt)


def redialling() -> Explorer:
    """Who gains, and who loses, when callers ring back sooner?"""

    def draw(discs: OrbitDiscs, nu: float, lam: float) -> str:
        pi = retrial_levels(lam, LINES, nu, ORBIT_CUT)
        discs.show(pi[:ORBIT_SHOWN])
        orbit = np.arange(len(pi)) @ pi.sum(axis=1)
        return (
            f"{pi[:, -1].sum():.1%} of first attempts fail. On average a caller dials "
            f"{1 + nu * orbit / lam:.1f} times, and gets through after "
            f"{orbit / lam:.2f} of a call's length."
        )

    controls = {
        "nu": ladder("rate of redialling ν", [0.2, 0.5, 1, 2, 5, 10, 20, 100], 0.5),
        "lam": float_slider("arrival rate λ", 4, 2.5, 4.25, 0.25),
    }
    alt = "A disc for each size of the orbit and number of busy agents."
    return ViewExplorer(draw, controls, panels=[OrbitDiscs], alt=alt)


def choosing_the_cut() -> Explorer:
    """Does an answer that has stopped changing show that the cut is high enough?"""
    levels = np.arange(801)
    models = {
        "swamped server": (10, swamped_down(levels), 800),
        "call centre": (9.5, impatient_down(levels, AGENTS, 0.2), 100),
    }

    def draw(left: KeyAbove, right: KeyAbove, cut: int, model: str) -> str:
        lam, down, shown = models[model]
        up = np.full(len(levels), lam)
        pi = birth_death(up[: cut + 1], down[: cut + 1])
        frame = Frame("level", "share of time", (0, shown), (1e-24, 1), log_y=True)
        curves = {"the cut chain": (levels[: cut + 1], np.maximum(pi, 1e-300))}
        left.show(
            frame, curves, styles={"the cut chain": {"color": BLUE}}, verticals=[cut]
        )
        frame = Frame("level", "rate", (0, shown), (0, 30))
        seen = {"rate up": (levels, up), "rate down": (levels[1:], down[1:])}
        right.show(frame, seen, styles=RATES, verticals=[cut])
        top = (
            f"the probability {pi[-1]:.0e}" if pi[-1] else "a probability below 1e-300"
        )
        return (
            f"Cut at {cut}, the mean level is {levels[: cut + 1] @ pi:.4f}, and the "
            f"top level has {top}."
        )

    controls = {
        "cut": ladder("cut K", [10, 20, 40, 80, 120, 160, 200, 240, 320, 640, 800], 40),
        "model": choice("model", models),
    }
    alt = "The distribution up to the cut, and the rates up and down at every level."
    panels = [(_RoomyKeyAbove, 470), (KeyAbove, 330)]
    return ViewExplorer(draw, controls, panels=panels, alt=alt)
