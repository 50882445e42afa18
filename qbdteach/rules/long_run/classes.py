"""The closed classes of a table of states, and the share of time that goes to each."""

from contextlib import suppress
from typing import Any

import numpy as np

from ..._inputs import Array
from ...errors import ModelError
from ...qbd.drift import closed_among
from ...qbd.reduction import UNDERFLOW, solve_levels
from ..states.grouping import bundled
from ..states.rule import Rule
from ..states.search import Table


class SeveralClasses(ModelError):
    """The long run depends on which closed class the chain is caught in."""


def classes_of(table: Table) -> list[Any]:
    """The state numbers of each closed class. A move out of the table is ignored."""
    size, inside = len(table.states), table.target >= 0
    moves = table.source[inside].astype(np.int64) * size + table.target[inside]
    return sorted(closed_among(np.unique(moves), size), key=min)


def several_classes(rule: Rule, table: Table, classes: list[Any]) -> SeveralClasses:
    """Say in the user's own states what the solver says in numbers."""
    one, other = (rule.show(table.states[states[0]]) for states in classes[:2])
    return SeveralClasses(
        f"the states fall into {len(classes)} or more closed classes, so there is no "
        f"unique answer: no path joins {one} and {other}. For the long-run shares from "
        "the start, ask for transient(math.inf). Or link them, or start in one of them"
    )


def shares_from(table: Table, start: int, classes: list[Any]) -> tuple[Array, Array]:
    """Each state's long-run share, and its mean time before a class is entered."""
    visits = _first_visits(table, start, np.concatenate(classes))
    shares, before = np.zeros(len(visits)), visits.copy()
    for states in classes:
        if chance := visits[states].sum():
            within = _solve(_part(table, states)) if len(states) > 1 else 1
            shares[states], before[states] = chance * within, 0
    return shares, before


def _first_visits(table: Table, start: int, caught: Any) -> Array:
    """The chance of entering each ``caught`` state first, and the time in the others.

    Send each caught state back to the start at rate 1. It gets there by a ladder of
    new states, one a level, since a long jump upwards would make the blocks huge.
    """
    size, free = len(table.states), ~np.isin(table.source, caught)
    rungs = np.unique(table.levels[: start + 1])
    ladder = size + np.arange(len(rungs))
    levels = np.concatenate([table.levels, rungs])
    source = np.concatenate([table.source[free], caught, ladder])
    foot = np.full(len(caught), size)
    target = np.concatenate([table.target[free], foot, ladder[1:], [start]])
    rate = np.concatenate([table.rate[free], np.ones(len(caught) + len(rungs))])
    order = np.argsort(levels, kind="stable")
    number = np.argsort(order)
    again = Table(
        list(order), levels[order], number[source], number[target], rate, None
    )
    pi = np.zeros(size)
    with suppress(ModelError):  # where a way out has rounded to zero
        pi = _solve(again)[number[:size]]
    if pi[caught].sum() < UNDERFLOW:
        raise ModelError(
            "the chain may never reach a closed class, or takes longer to do so than "
            "floating point can hold: ask for the probability of a passage_time"
        )
    return pi / pi[caught].sum()


def _part(table: Table, states: Any) -> Table:
    """The table of one closed class."""
    kept = np.isin(table.source, states)
    source, target = (
        states.searchsorted(x[kept]) for x in (table.source, table.target)
    )
    return Table(
        list(states), table.levels[states], source, target, table.rate[kept], None
    )


def _solve(table: Table) -> Array:
    _, _, blocks, falls = bundled(table, "continuous")
    found = solve_levels(blocks, "continuous", finite=True, falls=falls)
    return np.concatenate([found.level(i) for i in range(len(blocks))])
