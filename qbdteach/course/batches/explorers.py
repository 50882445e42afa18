"""Explorers of chains whose level jumps."""

import numpy as np

from ...widgets import Explorer, ViewExplorer, float_slider, int_slider
from .levels import batch_arrivals, shuttle_ratio
from .pictures import BELOW, Groups, LevelColumns, WaysIn, level_name, term

LEVELS = 16


def come_or_go() -> Explorer:
    """Do batches that come change a queue in the same way as batches that go?"""

    def draw(come: LevelColumns, go: LevelColumns, size: int, load: float) -> str:
        i, R = np.arange(LEVELS), shuttle_ratio(load, size)
        single = (1 - load) * load**i
        arriving = batch_arrivals(load, size, LEVELS)
        come.show(f"they come {size} at a time", arriving, single, 0.42)
        go.show(f"up to {size} leave at a time", (1 - R) * R**i, single, 0.42)
        mean = load / (1 - load)
        return (
            f"The mean level is {mean * (size + 1) / 2:.2f} on the left and "
            f"{R / (1 - R):.2f} on the right, against {mean:.2f} with no batches (the "
            f"dots). On the right each bar is {R:.3f} times the last."
        )

    controls = {
        "size": int_slider("batch size b", 5, 1, 10),
        "load": float_slider("load ρ", 0.75, 0.6, 0.9, 0.05),
    }
    alt = "The probability of each level, with batch arrivals and with batch service."
    panels = [(LevelColumns, 400), (LevelColumns, 400)]
    return ViewExplorer(draw, controls, panels=panels, alt=alt)


def ways_into_a_level() -> Explorer:
    """When the higher levels are censored, where does each jump seem to end?"""

    def draw(rows: WaysIn, below: int, largest: int) -> str:
        rows.show(below, largest)
        terms = " + ".join(term(jump, below) for jump in range(below, largest + 1))
        name = f"S{below}".translate(BELOW)
        return (
            f"In the cut film, the chain goes from level {level_name(-below)} to level "
            f"i at the rates {name} = {terms}."
        )

    return ViewExplorer(
        draw,
        {
            "below": int_slider("levels below i, n", 1, 0, 4),
            "largest": int_slider("largest jump b", 4, 1, 4),
        },
        ranges=lambda largest: {"below": (0, largest)},
        panels=[WaysIn],
        alt="Jumps that overshoot level i, each followed by trips back down to it.",
    )


def grouped_levels() -> Explorer:
    """How many levels must a group hold, so that no jump skips a group?"""

    def draw(groups: Groups, height: int, size: int) -> str:
        groups.show(height, size, 1)
        furthest = (height - 1 + size) // height
        if furthest > 1:
            return f"A batch can climb {furthest} groups at once, so this is no QBD."
        phases = "1 phase" if height == 1 else f"{height} phases"
        return f"No move skips a group, so this is a QBD with {phases}."

    controls = {
        "height": int_slider("levels in a group", 2, 1, 4),
        "size": int_slider("batch size b", 3, 1, 4),
    }
    alt = "The levels stacked in columns, with the batch arrivals out of one column."
    return ViewExplorer(draw, controls, panels=[Groups], alt=alt)
