"""Explorers that sum the paths of a left excursion, which can loop."""

import numpy as np

from ... import examples
from ...errors import ModelError
from ...overwork.model import OverworkQueue
from ...overwork.routes.recurrences import pivots
from ...plot.kit import Curves, Frame, Spot
from ...plot.kit.graph import ExcursionGraph
from ...widgets import Explorer, ViewExplorer, float_slider, int_slider
from ..shared.excursions import (
    MOST_PATHS,
    PANELS,
    TOP_LEFT,
    excursions,
    in_order,
    next_path,
    shortest_through,
    show_equation,
    show_lengths,
    show_path,
    spell,
    state_number,
)
from ..shared.queues import arrival_slider, starting_model
from .pictures import NestedExcursion, lit_at, one_phase


def corner(model: OverworkQueue) -> tuple[int, int]:
    """The state where the left graphs start: (3, 3), or the nearest that exists."""
    return min(model.threshold, TOP_LEFT), min(model.max_overwork, TOP_LEFT)


def left_paths(model: OverworkQueue | None = None) -> Explorer:
    """Which paths lead to a state one level down, when paths can loop?"""
    queue = starting_model(model, examples.small)
    top, j = corner(queue)
    h = max(j - 1, 0)

    def draw(picture: ExcursionGraph, chart: Curves, n: int, i: int) -> str:
        return show_path(picture, chart, excursions(queue, i, "left"), j, h, n)

    def pick(spot: Spot, n: int, i: int) -> dict[str, int] | None:
        return next_path(spot, excursions(queue, i, "left"), j, h, n)

    def ranges(i: int) -> dict[str, tuple[int, int]]:
        return {"n": (1, MOST_PATHS if i > 1 and h < j else 1)}

    controls = {
        "n": int_slider("path number", 1, 1, MOST_PATHS),
        "i": int_slider("level i", top, 1, top),
    }
    alt = "Two rows of states with one path lit, and the running sum of the paths."
    return ViewExplorer(
        draw, controls, panels=PANELS, alt=alt, ranges=ranges, play="n", pick=pick
    )


def left_path_sums(model: OverworkQueue | None = None) -> Explorer:
    """How quickly do sums over ever longer looping paths approach q?"""
    start = starting_model(model, examples.small)
    i, j = corner(start)
    most = 30

    def draw(
        picture: ExcursionGraph, chart: Curves, moves: int, lam: float, h: int
    ) -> str:
        step = excursions(start.replace(arrival_rate=lam), i, "left")
        return show_lengths(picture, chart, step, j, h, moves, most)

    def pick(spot: Spot, lam: float, h: int) -> dict[str, int]:
        step = excursions(start.replace(arrival_rate=lam), i, "left")
        return shortest_through(spot, step, j, h)

    controls = {
        "moves": int_slider("longest path, in moves", 4, 1, most),
        "lam": arrival_slider(start),
        "h": int_slider("end phase h", max(j - 1, 0), 0, j),
    }
    alt = "A graph with loops, its shorter paths lit, and their sum."
    return ViewExplorer(draw, controls, panels=PANELS, alt=alt, play="moves", pick=pick)


def left_equations(model: OverworkQueue | None = None) -> Explorer:
    """Which equation does each state of a left excursion's graph give?"""
    queue = starting_model(model, examples.small)
    top, j = corner(queue)

    def draw(picture: ExcursionGraph, n: int, h: int, i: int) -> str:
        step = excursions(queue, i, "left")
        states = in_order(step, j, h)
        equation = show_equation(picture, step, j, h, states[n - 1], states)
        return f"State {n} of {len(states)}: {equation}"

    def pick(spot: Spot, h: int, i: int) -> dict[str, int]:
        return state_number(spot, excursions(queue, i, "left"), j, h)

    def ranges(h: int, i: int) -> dict[str, tuple[int, int]]:
        return {"n": (1, 2 if h == j else 1 + i * (j - h + 1))}

    controls = {
        "n": int_slider("state number", 3, 1, 13),
        "h": int_slider("end phase h", max(j - 1, 0), 0, j),
        "i": int_slider("level i", top, 1, top),
    }
    alt = (
        "Rows of states, each holding its chance of reaching the target, with one lit."
    )
    return ViewExplorer(
        draw,
        controls,
        panels=[ExcursionGraph],
        alt=alt,
        ranges=ranges,
        play="n",
        pick=pick,
    )


def nested_excursion(model: OverworkQueue | None = None) -> Explorer:
    """How does a left excursion get back to its target, and how likely is that?"""
    queue = starting_model(model, examples.small)
    top, h = corner(queue)[0], min(queue.max_overwork, 1)

    def draw(picture: NestedExcursion, stage: int, i: int) -> str:
        if top < 2:
            raise ModelError("with k = 1 a left excursion has no room for an inner one")
        graph, target, inner = one_phase(queue, i, h), (i - 1, h), (i - 2, h)
        focus = inner if stage in (2, 3) else target
        picture.show(graph, labels="number", lit=lit_at(stage, graph), focus=focus)
        psi = graph.edges[target, inner]["probability"]
        phi = graph.edges[inner, target]["probability"]
        visits, outer = (
            excursions(queue, level, "left").expected_visits[h] for level in (i - 1, i)
        )
        return [
            f"To come back to {target}, the chain must leave it by a completion, "
            f"which has probability ψ = {psi:.3f}.",
            f"That starts a left excursion from level {i - 1}. Its mean number of "
            f"visits to {inner} is {visits:.3f}.",
            f"Each visit to {inner} leads to the target with probability φ = "
            f"{phi:.3f}, so the inner excursion ends there with probability "
            f"{visits:.3f} × {phi:.3f} = {visits * phi:.3f}.",
            f"The chain comes back with probability g = {psi:.3f} × {visits:.3f} × "
            f"{phi:.3f} = {psi * visits * phi:.3f}, so the mean number of visits to "
            f"{target} is 1/(1 − g) = {outer:.3f}.",
        ][stage - 1]

    def pick(spot: Spot, i: int) -> dict[str, int] | None:
        if spot.kind == "state":
            return (
                {"stage": 4 if spot.at[0] == i - 1 else 2} if spot.at[0] < i else None
            )
        graph = one_phase(queue, i, h)
        stages = (n for n in (1, 2, 3) if spot.at in lit_at(n, graph))
        return next(({"stage": n} for n in stages), None)

    controls = {
        "stage": int_slider("step of the argument", 1, 1, 4),
        "i": int_slider("level i", top, 2, max(top, 2)),
    }
    alt = (
        "A row of states in a box, with all but the target in a smaller box inside it."
    )
    return ViewExplorer(draw, controls, panels=[NestedExcursion], alt=alt, pick=pick)


def left_visits(model: OverworkQueue | None = None) -> Explorer:
    """How often does a left excursion come back to a state that it has reached?"""
    start = starting_model(model, examples.slowdown)
    k, h = start.threshold, min(start.max_overwork, 1)
    d = start.total_service_rates(range(k))[:, [h]]
    r = start.total_recovery_rates(range(k))[:, [h]]
    levels, arrivals = np.arange(1, k + 1), arrival_slider(start, low=0.4)
    top = 1.1 * (1 + d.max() / arrivals.min)
    frame = Frame(
        "level i", "mean visits E(X)", (0, k + 1), (0.8, top),
        title=f"Visits to the state (i − 1, {h})", whole_x=True, legend="upper left",
    )  # fmt: skip

    def draw(chart: Curves, i: int, lam: float, speed: float) -> str:
        # (EC.7) at every level at once, in the form that does not subtract.
        visits = ((lam + d + speed * r) / pivots(lam, d, speed * r))[:, 0]
        bound = 1 + d[:, 0] / lam
        curves = {"with recovery": (levels, visits), "no recovery": (levels, bound)}
        chart.show(frame, curves, dots=[(i, visits[i - 1])])
        again = max(1 - 1 / visits[i - 1], 0)
        return (
            f"From {spell((i - 1, h))} the excursion comes back with probability "
            f"g = {again:.3f}, so E(X) = 1/(1 − g) = {visits[i - 1]:.3f}. "
            f"With no recovery it would be {bound[i - 1]:.3f}."
        )

    controls = {
        "i": int_slider("level i", k, 1, k),
        "lam": arrivals,
        "speed": float_slider("multiply γ by", 1, 0, 2, 0.05),
    }
    alt = "Mean visits rising with the level, below the line that no recovery gives."
    return ViewExplorer(draw, controls, panels=[Curves], alt=alt)
