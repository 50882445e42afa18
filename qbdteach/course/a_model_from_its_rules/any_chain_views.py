"""The views of ``any_chain``. Each draws a chain and returns a sentence about it.

``sheet`` takes the panels that a view wants, and returns them ready to draw on.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ...errors import ModelError, UnstableError
from ...plot._chain_excursion import ChainExcursion
from ...plot._chain_heat import LevelBars
from ...plot._chain_path import ChainPath
from ...plot._heat import levels_to_show
from ...plot.kit.chain_tables import ChainBlocks, levels_reached
from ...plot.kit.diagram import StateDiagram
from ...plot.kit.naming import name_of
from ...plot.kit.window import phases_of, usual_levels
from ...rules.chain import Chain, OnlyByGroups
from ...rules.states.rule import State
from .any_chain_drift import (
    FAR,
    DriftCurves,
    PhaseShares,
    Sweep,
    held_shares,
    rates_of,
    round_up,
)
from .any_chain_pictures import Matrix, Tail

Sheet = Callable[..., list[Any]]

MOST_BARS = 200
NEVER_SETTLE = "the rates never settle (if they do, give the Chain its steady_from)"


class DoesNotApply(ModelError):
    """A view that means nothing for this kind of chain."""


def standing(chain: Chain) -> str:
    """What kind of chain this is, and whether it is stable."""
    if chain.top_level is not None:
        return f"The chain is finite: it ends at level {chain.top_level}."
    if chain.tail_level is None:
        return "It has no steady_from, so its rates are taken never to settle."
    drift = chain.drift()
    if hasattr(drift, "falls"):
        return "It can fall to a fixed state from any level, which keeps it stable."
    verdict = "stable" if drift.is_stable else "unstable"
    return (
        f"Far up, {chain.fields[0]} rises at the mean rate {drift.up:.3g} and falls "
        f"at {drift.down:.3g}, so the chain is {verdict}."
    )


def diagram(sheet: Sheet, chain: Chain, first: int) -> str:
    """The states and moves, from the level ``first``."""
    [view] = sheet(StateDiagram)
    end = first + len(usual_levels(chain))
    end = end if chain.top_level is None else min(end, chain.top_level + 1)
    view.show(chain, range(first, end))
    return f"{standing(chain)} Click a state for the blocks of its level."


def blocks(sheet: Sheet, chain: Chain, level: int) -> str:
    """The blocks out of one level."""
    if not chain.states(level):
        raise ModelError(f"the chain never reaches level {level}")
    sheet(ChainBlocks)[0].show(chain, level)
    others = [str(i) for i in levels_reached(chain, level) if i != level]
    where = " or ".join([", ".join(others[:-1]), others[-1]]) if others[1:] else others
    goes = f"to level {''.join(where)}" if others else "to no other level"
    same = chain.tail_level is not None and level >= chain.tail_level
    return (
        f"From level {level} the chain moves {goes}. The diagonal makes each row add "
        f"up to {int(chain.time == 'discrete')} across the blocks."
        + f" The moves repeat from level {chain.tail_level} on."
        * same
    )


def matrix(sheet: Sheet, chain: Chain, row: int, column: int) -> str:
    """R, or G where there is no R, and the paths that one entry sums."""
    name, table = r_or_g(chain)
    i, entry = int(chain.tail_level or 0), float(table[row, column])
    here, there = (i, i + 1) if name == "R" else (i + 1, i)
    start, target = (here, *table.rows[row]), (there, *table.columns[column])
    heat, graph = sheet((Matrix, 320), (ChainExcursion, 480))
    heat.show_matrix(table, name, (row, column))
    graph.show(chain, start, target)
    a, b = (f"({name_of(state)})" for state in (start, target))
    if not entry:
        words = f"No such path leads from {a} to {b}, so this entry of {name} is 0."
    elif name == "G":
        words = f"From {a}, the chain first comes down to level {i} at {b} with "
        words += f"probability {entry:.3g}."
    else:
        unit = "step" if chain.time == "discrete" else "unit of time"
        words = f"For each {unit} in {a}, the chain spends {entry:.3g} in {b} before "
        words += f"it is back at level {i}{' or below' * bool(i)}."
    before = "A move can climb several levels, so there is no R: this is G. "
    after = "" if chain.drift().is_stable else " The chain is unstable."
    more = " Click an entry for its paths; each arrow has its chance of coming next."
    return before * (name == "G") + words + after + more * (table.size > 1)


def r_or_g(chain: Chain) -> tuple[str, Any]:
    """R if the chain has one, or else G, with its name."""
    if chain.tail_level is None:
        finite = f"this chain ends at level {chain.top_level}"
        raise DoesNotApply(
            "R does not apply here. It describes levels that repeat for ever, and "
            f"{NEVER_SETTLE if chain.top_level is None else finite}. The other views "
            "do apply."
        )
    for name, find in (("R", chain.rate_matrix), ("G", chain.first_passage_matrix)):
        with suppress(OnlyByGroups):
            return name, find()
    raise DoesNotApply(
        "Neither R nor G applies from one level to the next, because moves skip levels "
        "both up and down, or the phases differ from level to level. The chain's "
        "fundamental_matrices() has them for groups of levels."
    )


def _bars_for(chain: Chain) -> int:
    count = int(min(round_up(max(levels_to_show(chain.solve()), 10)), MOST_BARS))
    count = max(count, usual_levels(chain).stop)
    return count if chain.top_level is None else min(count, chain.top_level + 1)


def distribution(sheet: Sheet, chain: Chain) -> str:
    """The probability of each level, by phase, and the tail."""
    if chain.tail_level is not None and not chain.drift().is_stable:
        raise DoesNotApply(
            f"There is no long-run distribution at this setting. {standing(chain)} "
            "The Drift view shows where the limit is."
        )
    solution, name, count = chain.solve(), chain.fields[0], _bars_for(chain)
    pi = solution.levels(count)
    end = 2 * int(round_up(max(count, 3 * solution.mean_level)))
    end = end if chain.top_level is None else min(end, max(chain.top_level, 1))
    tail = {}
    for i in np.unique(np.linspace(0, end, 31).round()).astype(int).tolist():
        tail[i] = solution.tail_probability(i)
        if tail[i] < 1e-6:  # off the chart
            break
    bars, chart = sheet((LevelBars, 500), (Tail, 300))
    bars.show_levels(pi, chain.fields, round_up(1.03 * pi.sum(axis=1).max()))
    chart.show_tail(name, end, tail)
    words = f"The mean of {name} is {solution.mean_level:.4g}. "
    if chain.tail_level is not None:
        words += f"Far up, each level is {solution.decay_rate:.4g} times as likely as "
        words += "the one below, so the tail ends as a straight line."
    elif solution.cut is not None:
        words += "The rates never settle, so there is no one decay rate. The chain was "
        words += f"cut at level {solution.cut}, where what is left is below rounding."
    else:
        words += standing(chain)
    if (rest := solution.tail_probability(count)) > 0.01:
        words += f" The bars leave out the top {rest:.0%} of the probability."
    return words


def drift(
    sheet: Sheet, chain: Chain, name: str, value: Any, swept: Sweep | None
) -> str:
    """The rates up and down along the control ``name``, and each phase's part."""
    if chain.tail_level is None:
        return _drift_by_level(sheet, chain)
    now, states = chain.drift(), _far_states(chain)
    falls = getattr(now, "falls", 0)
    rates = rates_of(chain, states, now.phases)
    parts = chain.fields[1:], [s[1:] for s in states], now.phases, rates
    if swept is None or not swept.settings:
        sheet(PhaseShares)[0].show(*parts)
        return standing(chain)
    curves, shares = sheet((DriftCurves, 520), (PhaseShares, 280))
    curves.show(name, swept, (value, now.up, now.down))
    shares.show(*parts)
    if falls:
        return (
            "The drift does not decide stability here. The chain falls to a fixed "
            f"state at the mean rate {falls:.3g} from any level, so it is stable even "
            f"if it drifts up. Between falls it rises at {now.up:.3g} and drops at "
            f"{now.down:.3g}."
        )
    if len(swept.limits) == 1:
        [(limit, side)] = swept.limits
        return f"{standing(chain)} It is stable if {name} {side} {limit:.4g}."
    if swept.limits:
        return f"{standing(chain)} Stability changes more than once along {name}."
    return f"{standing(chain)} No stability limit was found along {name}."


def _far_states(chain: Chain) -> list[State]:
    """A state far up for each phase of the tail, in the order of the drift's phases."""
    level, count = int(chain.tail_level or 0) + FAR, len(chain.drift().phases)
    found: dict[State, State] = {}
    while len(found) < count:  # some phases may be met only at every other level, say
        found |= {state[1:]: state for state in chain.states(level)}
        level += 1
    return [found[p] for p in phases_of(chain, {s[0] for s in found.values()})]


def _drift_by_level(sheet: Sheet, chain: Chain) -> str:
    why = NEVER_SETTLE if chain.top_level is None else "a finite chain cannot run away"
    try:
        shares = {i: chain.solve().level(i) for i in range(_bars_for(chain))}
        words = f"No one drift or stability limit applies, because {why}."
        basis = "in their long-run shares"
    except UnstableError:
        first = usual_levels(chain).start
        shares = {i: held_shares(chain, i) for i in range(first, first + 100)}
        words = "The chain seems unstable. With no steady_from it has no one drift."
        basis = "as they would settle if the level were held still"
    rates = {
        i: rates_of(chain, chain.states(i), pi / pi.sum()).sum(axis=0)
        for i, pi in shares.items()
        if pi.any()
    }
    if not rates:
        raise DoesNotApply(words)
    swept = Sweep(list(rates), np.array(list(rates.values())), [], [])
    sheet(DriftCurves)[0].show(chain.fields[0], swept)
    phases = f", with its phases {basis}" * (len(chain.fields) > 1)
    return f"{words} These are the mean rates at each level instead{phases}."


def path(sheet: Sheet, chain: Chain, seed: int) -> str:
    """One run, of a few hundred moves."""
    leaving = sum(move.rate for move in chain.moves(chain.start)) or 1
    run = chain.simulate(round_up(1 / leaving) if leaving > 1 else 1, seed)
    for _ in range(40):  # the same seed gives the same start, so this only adds to it
        if len(run.kinds) >= 400:
            break
        run = chain.simulate(round_up(1.1 * run.duration), seed)
    peak = int(run.levels.max())
    sheet(ChainPath)[0].show(run, round_up(max(1.02 * peak, 5)))
    return (
        f"In {len(run.kinds):,} moves, {chain.fields[0]} gets as high as {peak}. "
        f"{standing(chain)}"
    )
