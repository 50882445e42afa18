"""Fit Markovian arrivals to measured gaps.

Each gap is an Erlang time from one of a few branches, and a hidden Markov chain picks
the next branch from the last (Okamura and Dohi, 2009). That chain is the memory.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any

import numpy as np

from .._inputs import Array, whole
from .._progress import Report, reporting
from ..errors import ModelError
from ..qbd.arrivals import MarkovianArrivals
from ..qbd.elimination import log_stationary
from .branches import Whole, densities, side_by_side
from .data import condense, read_times, require_enough, without_unit
from .em import Counts, Guess
from .likelihood import forward_backward, rescaled
from .search import best_mixtures, contest, distinct, first_guesses, part
from .timestamps import refuse_sorted, refuse_timestamps

MOST_PHASES = 10
MOST_WORK = 2_500_000  # gaps × phases²
STRETCHES, STRETCH = 10, 150  # the first heats see so many stretches of so many gaps


@dataclass(frozen=True, eq=False)
class HiddenBranches:
    """Branch j follows branch i with ``chances[i, j]``, from a stationary start."""

    lengths: Whole
    x: Array

    def expect(self, rates: Array, chances: Array) -> Counts:
        """Share each gap among the branches, given the gaps before and after it."""
        P, pi = chances, rescaled(np.exp(log_stationary(chances)))
        density, log_scale = densities(self.lengths, rates, self.x)
        total, before, after = forward_backward(pi, density.T[:, :, None] * P)
        so_far, to_come = before * density.T, after @ P.T
        so_far /= np.einsum("ki,ki->k", so_far, to_come)[:, None]
        shares, moves = so_far * to_come, P * (so_far[:-1].T @ after[:-1])
        # P also sets the start, by dπ = π dP (I - P + 1π)⁻¹. That counts as more moves.
        pull = np.linalg.solve(np.eye(len(P)) - P + pi, shares[0] / pi)
        moves += pi[:, None] * P * (pull - pull.min())
        sums = total + log_scale.sum(), self.lengths * shares.sum(0), self.x @ shares
        return Counts(*(value / len(self.x) for value in (*sums, moves)))


def fit_gaps(
    gaps: Any, phases: int, seed: int, progress: Report | bool
) -> MarkovianArrivals:
    """See ``MarkovianArrivals.fit``."""
    n = whole("phases", phases, 1, MOST_PHASES)
    rng = np.random.default_rng(whole("seed", seed))
    measured = read_times("gaps", gaps)
    require_enough("gaps", measured, n)
    refuse_sorted(measured)
    refuse_timestamps("gaps", measured)
    if len(measured) > (most := MOST_WORK // n**2):
        raise ModelError(
            f"{len(measured):,} gaps are past the limit of {most:,} for {n} phases: "
            "fit a stretch of them, or fewer phases"
        )
    with reporting(progress, "Fitting", after=0.5) as report:
        best = _search(without_unit(measured), n, rng, report).converge()
        report(1.0)
    rates = best.rates / measured.mean()
    D0, first, last = side_by_side(best.model.lengths, rates)
    D1 = np.zeros_like(D0)
    D1[np.ix_(last, first)] = rates[:, None] * best.chances
    return MarkovianArrivals(D0, D1)


def _search(x: Array, phases: int, rng: np.random.Generator, report: Report) -> Guess:
    """Try many starts on a sample of the gaps, and the best of them on all.

    The best mixtures, which ignore the order of the gaps but miss none, join both.
    """
    points, sample = condense(x, phases), _sample(x)
    mixtures = best_mixtures(*points, phases, rng, part(report, 0, 0.1))
    starts = mixtures + first_guesses(*points, phases, 8, rng)
    guesses = [_with_memory(mixture, sample) for mixture in starts]
    guesses = _heats(guesses, 6, part(report, 0.1, 0.5))
    if len(sample) == len(x):
        return guesses[0]
    guesses = [replace(g, model=HiddenBranches(g.model.lengths, x)) for g in guesses]
    guesses += [_with_memory(mixture, x) for mixture in mixtures[:2]]
    return _heats(guesses, 2, part(report, 0.5, 0.9))[0]


def _heats(guesses: list[Guess], finalists: int, report: Report) -> list[Guess]:
    """A contest, and then another among the neighbours of its best."""

    def improve(batch: list[Guess]) -> list[Guess]:
        return [guess.em(6) for guess in batch]

    best = contest(guesses, improve, finalists, part(report, 0, 0.6), batch=1)
    near = [other for guess in best[: finalists // 2] for other in _neighbours(guess)]
    near = contest(near, improve, finalists // 2, part(report, 0.6, 1), batch=1)
    return distinct(best + near)


def _neighbours(guess: Guess) -> Iterator[Guess]:
    """The same means and chain, with one phase moved to another branch."""
    old, unit = guess.model.lengths, np.eye(len(guess.rates), dtype=int)
    for giver, taker in permutations(unit, 2):
        new = old - giver + taker
        kept = new > 0
        P = rescaled(guess.chances[np.ix_(kept, kept)] + 1e-3)
        model = HiddenBranches(new[kept], guess.model.x)
        yield Guess(model, (guess.rates * new / old)[kept], P)


def _sample(x: Array) -> Array:
    return np.concatenate([piece[:STRETCH] for piece in np.array_split(x, STRETCHES)])


def _with_memory(mixture: Guess, x: Array) -> Guess:
    """A first guess at the chain: half of the time, it keeps its branch."""
    P = (np.eye(len(mixture.rates)) + mixture.chances) / 2
    return Guess(HiddenBranches(mixture.model.lengths, x), mixture.rates, P)
