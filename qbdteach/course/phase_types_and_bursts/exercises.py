"""Exercises on phase-type times and Markovian arrivals."""

from typing import Any

import numpy as np

from ..._inputs import Array
from ...checking import Exercise
from ...qbd.arrivals import MarkovianArrivals, map_ph_1
from ...qbd.phase_type import PhaseType


def _visit() -> PhaseType:
    return PhaseType([1, 0], [[-5, 1], [2, -2]])


def _calls() -> MarkovianArrivals:
    return MarkovianArrivals([[-2, 1], [1, -9]], [[1, 0], [2, 6]])


def _waiting(service: PhaseType) -> float:
    solution = map_ph_1(MarkovianArrivals.poisson(0.45), service).solve()
    return solution.mean_level - solution.tail_probability(1)


def _two_times(rng: np.random.Generator) -> tuple[Array, ...]:
    parts: list[Array] = []
    for n in rng.permutation([2, 3]):
        moves = rng.integers(0, 4, (n, n)) * (1 - np.eye(n))
        T = moves - np.diag(moves.sum(axis=1) + rng.integers(1, 5, n))
        parts += [rng.permutation([0.25, 0.75, 0][:n]), T]
    return tuple(parts)


def _in_series(alpha1: Array, T1: Array, alpha2: Array, T2: Array) -> tuple[Any, Any]:
    return _joined(alpha1, T1, np.outer(-T1.sum(axis=1), alpha2), T2)


def _joined(alpha1: Array, T1: Array, link: Array, T2: Array) -> tuple[Any, Any]:
    T = np.block([[T1, link], [np.zeros((len(T2), len(T1))), T2]])
    return np.append(alpha1, np.zeros(len(T2))), T


def _two_streams(rng: np.random.Generator) -> tuple[Array, ...]:
    parts: list[Array] = []
    for n in rng.permutation([2, 3]):
        D0, D1 = rng.integers(1, 5, (2, n, n)).astype(float)
        parts += [D0 - np.diag((D0 + D1).sum(axis=1)), D1]
    return tuple(parts)


def _kronecker_sum(A: Array, B: Array) -> Array:
    return np.kron(A, np.eye(len(B))) + np.kron(np.eye(len(A)), B)


def _merged(C0: Array, C1: Array, D0: Array, D1: Array) -> tuple[Array, Array]:
    return _kronecker_sum(C0, D0), _kronecker_sum(C1, D1)


EXERCISES = [
    Exercise(
        name="phase-type-mean",
        truth=lambda: _visit().mean,
        why="It is α N 1: the sum of the first row of N = (−T)⁻¹.",
        hint="Write T, with the total rate out of each phase on its diagonal.",
        slips={
            "That is the time at the desk alone. Add the time on the phone.": (
                lambda: _visit().time_in_phase[0, 0]
            ),
            "That allows one call at most. The clerk may have to call again.": (
                lambda: 1 / 5 + (1 / 5) * (1 / 2 + 1 / 4)
            ),
            "That visit ends with the call. The clerk goes back to the desk.": (
                lambda: 1 / 5 + (1 / 5) * (1 / 2)
            ),
            "That visits each phase once. Some visits need no call, and some many.": (
                lambda: 1 / 5 + 1 / 2
            ),
            "That sums a column of N. The visit starts in phase 0, so take its row.": (
                lambda: _visit().time_in_phase[:, 0].sum()
            ),
        },
    ),
    Exercise(
        name="markovian-arrival-rate",
        truth=lambda: _calls().rate,
        why="Each phase's total rate in D1 is weighted by the share of time in it.",
        hint="Find ν from ν(D0 + D1) = 0, and then work out ν D1 1.",
        slips={
            "The phases do not share the time equally. Moves in D1 change phase too.": (
                lambda: _calls().arriving.sum() / 2
            ),
            "Every entry of D1 brings an arrival, also those off its diagonal.": (
                lambda: _calls().phase_marginal @ _calls().arriving.diagonal()
            ),
            "The shares are swapped: the phase with the slower exit has more time.": (
                lambda: _calls().phase_marginal[::-1] @ _calls().arriving.sum(axis=1)
            ),
            "That is the mean gap. The rate is its reciprocal.": (
                lambda: _calls().gap.mean
            ),
        },
    ),
    Exercise(
        name="queue-behind-erlang-service",
        truth=lambda: _waiting(PhaseType.erlang(3, 1.5)),
        why="With c² = 1/3 the queue is two thirds as long as in M/M/1.",
        hint="Find E(X), then ρ and c², and put them into the formula for Lq.",
        slips={
            "That is the exponential answer. Three phases in series vary less.": (
                lambda: _waiting(PhaseType.exponential(0.5))
            ),
            "That divides by n twice. For n equal phases, c² is 1/n.": (
                lambda: _waiting(PhaseType.exponential(0.5)) * (1 + 1 / 9) / 2
            ),
            "That counts the job in service too. Give the number waiting.": (
                lambda: _waiting(PhaseType.erlang(3, 1.5)) + 0.45 * 2
            ),
            "That is the mean wait. Little's law turns it into a number of jobs.": (
                lambda: _waiting(PhaseType.erlang(3, 1.5)) / 0.45
            ),
        },
    ),
    Exercise(
        name="phase-types-in-series",
        truth=_in_series,
        cases=_two_times,
        why="Finishing the first time and starting the second is the block t₁α₂.",
        hint="Return (alpha, T). T has T1 and T2 on its diagonal, and one more block.",
        slips={
            "T is right, but the job never starts in the second part.": (
                lambda a1, T1, a2, T2: (np.r_[a1, a2], _in_series(a1, T1, a2, T2)[1])
            ),
            "Nothing leads from the first time's phases into the second's.": (
                lambda a1, T1, a2, T2: _joined(a1, T1, 0 * np.outer(a1, a2), T2)
            ),
            "The exit rates are minus the row sums of T1. Check the sign.": (
                lambda a1, T1, a2, T2: _joined(a1, T1, np.outer(T1.sum(1), a2), T2)
            ),
            "The exit rates come from the rows of T1, so sum along axis=1.": (
                lambda a1, T1, a2, T2: _joined(a1, T1, np.outer(-T1.sum(0), a2), T2)
            ),
        },
    ),
    Exercise(
        name="merge-arrival-streams",
        truth=_merged,
        cases=_two_streams,
        why="One stream moves at a time, so both matrices are Kronecker sums.",
        hint="Return (silent, arriving). When one stream moves, the other stays put.",
        slips={
            "The factors are in the wrong order: the first stream's comes first.": (
                lambda C0, C1, D0, D1: _merged(D0, D1, C0, C1)
            ),
            "C1 ⊗ D1 would have both streams bring an arrival at the same instant.": (
                lambda C0, C1, D0, D1: (_kronecker_sum(C0, D0), np.kron(C1, D1))
            ),
            "A product of two rates is no rate. Pair each matrix with an identity.": (
                lambda C0, C1, D0, D1: (np.kron(C0, D0), np.kron(C1, D1))
            ),
        },
    ),
]
