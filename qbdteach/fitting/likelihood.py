"""The likelihood of measured times, with no Python loop over them.

A law gives a time x the density α exp(Tx) t. Arrivals give the gaps x₁, x₂, ... the
density β exp(D0 x₁) D1 exp(D0 x₂) D1 ... 1, where β is the phase after an arrival.
"""

import math
from typing import Any

import numpy as np
from scipy.linalg import bandwidth

from .._inputs import Array, require_memory
from ..errors import ModelError
from ..qbd.arrivals import MarkovianArrivals
from ..qbd.phase_type import PhaseType
from .data import read_times, spread_zeros

CHUNK = 10_000  # times worked on at once


def of_times(law: PhaseType, times: Any) -> float:
    """Σ log(α exp(Tx) t)."""
    x = spread_zeros(read_times("times", times))
    used = (law.start @ law.time_in_phase) > 0  # an idle phase must not set the decay
    T, start = law.rates[np.ix_(used, used)], law.start[None, used]
    _require_room(len(x), len(T), rows=1)
    with np.errstate(all="ignore"):
        rows, decay = _without_decay(start, T, x)
        return _finite(np.log(rows[:, 0] @ law.exit_rates[used]).sum() - decay)


def of_gaps(arrivals: MarkovianArrivals, gaps: Any) -> float:
    """log(β exp(D0 x₁) D1 exp(D0 x₂) D1 ... 1)."""
    x = spread_zeros(read_times("gaps", gaps))
    used = arrivals.phase_marginal > 0
    D0, D1 = (D[np.ix_(used, used)] for D in (arrivals.silent, arrivals.arriving))
    _require_room(len(x), len(D0), rows=len(D0))
    with np.errstate(all="ignore"):
        silences, decay = _without_decay(np.eye(len(D0)), D0, x)
        total, _, _ = forward_backward(arrivals.gap.start[used], silences @ D1)
        return _finite(total - decay)


def _without_decay(start: Array, T: Array, x: Array) -> tuple[Array, float]:
    """start exp(Tx) exp(ηx), which a long time cannot underflow, and Σ ηx."""
    # Any η gives the same likelihood, so it does no harm if eigvals loses digits.
    eta = -np.linalg.eigvals(T).real.max()
    T, chunks = T + eta * np.eye(len(T)), np.array_split(x, len(x) // CHUNK + 1)
    return np.concatenate([rows_at(start, T, chunk) for chunk in chunks]), eta * x.sum()


def _require_room(count: int, phases: int, rows: int) -> None:
    floats = 4 * count * rows * phases + 3 * (phases + 20) * (CHUNK + phases**2)
    job = f"the likelihood of {count:,} times under {phases:,} phases"
    require_memory(job, floats, "use fewer of either")


def _finite(total: float) -> float:
    if not math.isfinite(total):
        raise ModelError(
            "these times are too unlikely for floating point: check that they are in "
            "the model's unit"
        )
    return float(total)


def rows_at(start: Array, T: Array, x: Array) -> Array:
    """start exp(Tx) for every x at once. T has no negative entry off its diagonal.

    Write x as whole steps of h and a rest. Taylor's series covers the rest, and each
    binary digit of the number of steps is one product with exp(Th), squared so often.
    """
    n, theta = len(T), max(np.abs(T).max(), 1 / x.max())
    terms, h = n + 20, 1 / theta
    powers = np.array([np.eye(n), np.eye(n) + T * h])
    while len(powers) < terms:
        powers = np.concatenate([powers, powers @ (powers[-1] @ powers[1])])
    steps, rest = np.divmod(x / h, 1)
    # Poisson probabilities, for each rest and then for a whole step.
    rest = np.append(rest, 1)
    poisson = np.vstack([np.exp(-rest), rest / np.arange(1, terms)[:, None]]).cumprod(0)
    rows = poisson[:, :-1].T @ (start @ powers[:terms]).reshape(terms, -1)
    E = (poisson[:, -1] @ powers[:terms].reshape(terms, -1)).reshape(n, n)
    doublings = 2.0 ** np.arange(int(steps.max()).bit_length())[:, None]
    halves = np.floor(steps / doublings) / 2
    digits = np.repeat(halves > np.floor(halves), len(start), axis=1)[..., None]
    # A triangular T's diagonal is known, so its error need not double each time.
    known = np.exp(T.diagonal() * h * doublings) if bandwidth(T)[0] == 0 else None
    rows = rows.reshape(-1, n)
    for k, digit in enumerate(digits):
        if k:
            E = E.dot(E)
        if known is not None:
            E.ravel()[:: n + 1] = known[k]
        rows = np.where(digit, rows.dot(E), rows)
    return rows.reshape(len(x), *start.shape)


def forward_backward(start: Array, A: Array) -> tuple[float, Array, Array]:
    """log(start A₁ A₂ ... 1), and the products before and after each Aₖ, rescaled.

    Multiply the matrices in pairs, solve that problem of half the length, and fill in
    what lies between the two of each pair.
    """
    count, n = A.shape[:2]
    if count == 1:
        return np.log((start @ A[0]).sum()), start[None], np.ones((1, n))
    if count % 2:
        A = np.concatenate([A, np.eye(n)[None]])
    left, right = A[::2], A[1::2]
    pairs = left @ right
    scales = np.einsum("kij->k", pairs)
    pairs /= scales[:, None, None]
    total, before, after = forward_backward(start, pairs)
    before_right = rescaled(np.einsum("ki,kij->kj", before, left))
    after_left = rescaled(np.einsum("kij,kj->ki", right, after))
    return (
        total + np.log(scales).sum(),
        np.hstack([before, before_right]).reshape(-1, n)[:count],
        np.hstack([after_left, after]).reshape(-1, n)[:count],
    )


def rescaled(rows: Array) -> Array:
    """Each row divided by its sum."""
    return rows / (rows @ np.ones(rows.shape[-1]))[..., None]
