"""Fit a phase-type law to measured times, in two stages.

1. Mixtures of Erlangs have a cheap E step, so every shape of them can be tried
   (Thümmler, Buchholz and Telek, 2006).
2. Any law whose phases form no loop is also a row of phases that is left early
   (Cumani, 1982). We rewrite the best mixtures so, and free all their rates. The
   E step is then that of Asmussen, Nerman and Olsson (1996).
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._inputs import Array, whole
from .._progress import Report, reporting
from ..qbd.combinations import in_series
from ..qbd.phase_type import PhaseType
from .branches import side_by_side
from .data import condense, read_times, require_enough, without_unit
from .em import LEAST_CHANCE, Counts, Guess, best_first
from .likelihood import rescaled, rows_at
from .search import best_mixtures, part
from .timestamps import refuse_timestamps

MOST_PHASES = 20


@dataclass(frozen=True, eq=False)
class Row:
    """The time passes phases 0 to j, and no more, with ``chances[j]``."""

    x: Array
    weights: Array

    def expect(self, rates: Array, chances: Array) -> Counts:
        """Count the picks and the time in each phase, from one matrix exponential.

        Weighing a path by its stay in phase i is the same as adding a second stay
        there. So n more phases follow the row, and each end feeds those it has passed.
        """
        n, ends, decay = len(rates), chances * rates, rates.min()
        T = np.diag(decay - np.tile(rates, 2))  # less the decay, against underflow
        T[:n, :n] += np.diag(rates[:-1], 1)
        T[:n, n:] = ends[:, None] * np.tri(n)
        rows = rows_at(np.eye(1, 2 * n), T, self.x)[:, 0]
        density = rows[:, :n] @ ends
        sums = (self.weights / density) @ rows
        picks, score = (
            sums[:n] * ends,
            self.weights @ (np.log(density) - decay * self.x),
        )
        return Counts(score, np.cumsum(picks[::-1])[::-1], sums[n:], picks)


def as_row(mixture: Guess) -> tuple[Array, Array]:
    """The rates and chances of the row that has a mixture's law.

    Watch the mixture at the ticks of one clock after another, fastest first. The chance
    of having ended at a tick is the chance of leaving the row there.
    """
    T, first, _ = side_by_side(mixture.model.lengths, mixture.rates)
    rates, exits = np.sort(-T.diagonal())[::-1], -T.sum(axis=1)
    where, chances = np.zeros(len(T)), []
    where[first] = mixture.chances
    for rate in rates:
        chances.append(where @ exits / rate)
        where = where @ (np.eye(len(T)) + T / rate)
    return rates, rescaled(np.maximum(chances, LEAST_CHANCE))


def fit_times(times: Any, phases: int, seed: int, progress: Report | bool) -> PhaseType:
    """See ``PhaseType.fit``."""
    n = whole("phases", phases, 1, MOST_PHASES)
    rng = np.random.default_rng(whole("seed", seed))
    measured = read_times("times", times)
    require_enough("times", measured, n)
    refuse_timestamps("times", measured)
    points = condense(without_unit(measured), n)
    with reporting(progress, "Fitting", after=0.5) as report:
        mixtures = best_mixtures(*points, n, rng, part(report, 0, 0.5))
        rows = [Guess(Row(*points), *as_row(mixture)) for mixture in mixtures]
        starts = [*map(_pushed, rows[: 1 if n <= 4 else 3]), _unlike(rows[0].model, n)]
        finalists = [rows[0]]
        for start in starts:
            finalists.append(start.em(2).climb())
            report(0.4 + 0.1 * len(finalists))
        best = best_first(finalists)[0].converge()
        report(1.0)
    # Read backwards, the row is entered at any phase and left from the last.
    return PhaseType(best.chances[::-1], in_series(best.rates[::-1] / measured.mean()))


def _pushed(row: Guess) -> Guess:
    """Equal rates and chances of zero can be a saddle, which takes a push to leave."""
    n = len(row.rates)
    rates = row.rates * np.geomspace(1.2, 1 / 1.2, n)
    return Guess(row.model, rates, rescaled(row.chances + 0.02 / n))


def _unlike(row: Row, phases: int) -> Guess:
    """Unlike phases that are mostly all passed. No mixture of Erlangs is near that."""
    rates = np.geomspace(8, 1, phases)
    chances = rescaled(np.geomspace(0.05, 1, phases))
    return Guess(row, rates * (chances @ np.cumsum(1 / rates)), chances)
