"""The stationary distribution of any QBD, by removing its levels from the top down.

Watched only at levels 0..L, an endless chain is a finite one whose top level has the
local block U. Removing the top level i + 1 of a finite chain gives

    R(i) = up(i) (-U(i+1))⁻¹,      U(i) = local(i) + R(i) down(i+1),

until one level is left. Its stationary vector starts off π(i + 1) = π(i) R(i).

A chain may also fall from level i straight to level 0, at the rates falls(i). That is
one more way out of U(i), and a removed level hands its falls to the level below:

    F(i) = falls(i) + R(i) F(i+1),      F(L) = (I - R)⁻¹ falls(L).
"""

from collections.abc import Sequence

import numpy as np

from .._inputs import Array
from ..errors import ModelError
from .balance import check_levels
from .blocks import Blocks
from .distribution import StationaryDistribution
from .doubling import by_doubling, few_entries
from .drift import Drift, class_drifts, log_long_run, require_stable, worst
from .elimination import inverse
from .fundamental import solve_blocks
from .iterations import sum_of_powers
from .lasting import States, closed_sets, entered, met_far_up, only_one, reach
from .logarithms import multiply_out

UNDERFLOW = 1e-300
LONGEST_TAIL = 2e12  # levels; a load just short of unstable gives about half of this
MOST_DOUBLINGS = 1100  # enough to outlast any rate that floating point can hold


def solve_levels(
    levels: Sequence[Blocks],
    time: str,
    finite: bool,
    falls: Sequence[Array] | None = None,
    *,
    known_stable: bool = False,
) -> StationaryDistribution:
    """The distribution of the chain that has the moves ``levels[i]`` out of level i.

    ``falls[i]`` holds further rates, from level i straight to level 0. The last entry
    of each list repeats. The blocks are not checked, and no local diagonal is used.
    With ``known_stable``, the caller vouches for the drift.
    """
    levels, falls = list(levels), list(falls or [])
    levels += levels[-1:] * (0 if finite else len(falls) - len(levels))
    falls = (falls + falls[-1:] * len(levels))[: len(levels)]
    found = _solve(levels, time, finite, falls, known_stable)
    check_levels(found, levels, falls)
    return found


def _solve(
    levels: list[Blocks],
    time: str,
    finite: bool,
    falls: list[Array],
    known_stable: bool,
) -> StationaryDistribution:
    if finite:
        R, classes = np.zeros(levels[-1].local.shape), closed_sets(levels, falls)
    else:
        fold = _fold_tail if known_stable else _fold_stable_tail
        levels, R, classes = fold(levels, time, falls)
    lasting, powers = only_one(classes), _trusted_powers(R)
    if falls:
        falls = [*falls[:-1], powers @ falls[-1]]
    log_pi = [np.full(len(blocks.local), -np.inf) for blocks in levels]
    for i, row in _reduce(levels, falls, lasting).items():
        log_pi[i][lasting[i]] = row
    return StationaryDistribution(log_pi, R, powers)


def deciding_drift(levels: Sequence[Blocks], time: str) -> Drift:
    """The drift of the least stable class of phases that the chain keeps reaching."""
    drifts = class_drifts(*levels[-1])
    if len(drifts) > 1:
        _, R, classes = _fold_tail(list(levels), time, [])
        drifts = met_far_up(drifts, entered(classes, len(levels) - 1, R), R) or drifts
    return worst(drifts)


def _fold_tail(
    levels: list[Blocks], time: str, falls: list[Array]
) -> tuple[list[Blocks], Array, list[States]]:
    """The chain watched at levels 0..L, the tail's R, and the closed classes."""
    lost = falls[-1].sum(1) if falls else None
    if not falls and few_entries(levels[-1].up):
        R, U = by_doubling(levels[-1], MOST_DOUBLINGS)
    else:
        tail = solve_blocks(levels[-1], time, limit=MOST_DOUBLINGS, lost=lost)
        R, U = tail.R, tail.U
    levels = [*levels[:-1], levels[-1]._replace(local=U)]
    if falls:
        falls = [*falls[:-1], reach(R) @ falls[-1]]
    return levels, R, closed_sets(levels, falls)


def _fold_stable_tail(
    levels: list[Blocks], time: str, falls: list[Array]
) -> tuple[list[Blocks], Array, list[States]]:
    """``_fold_tail``, unless the chain keeps reaching phases that do not drift down."""
    drifts = class_drifts(*levels[-1], lost=falls[-1].sum(1) if falls else None)
    unstable, several = [d for d in drifts if not d.is_stable], len(drifts) > 1
    if not (falls or several) and all(b.up.any(axis=1).all() for b in levels):
        require_stable(drifts[0])  # every state can climb, so R is not needed to tell
    levels, R, classes = _fold_tail(levels, time, falls)
    if unstable:
        phases = entered(classes, len(levels) - 1, R)
        if met := met_far_up(unstable, phases, R):
            require_stable(worst(met), name_phases=several or bool(falls))
        R = R * phases[:, None]  # the powers of the other rows would have no sum
    return levels, R, classes


def _trusted_powers(R: Array) -> Array:
    """(I - R)⁻¹, which multiplies R's rounding errors by about 1 / (1 - sp(R))."""
    powers = sum_of_powers(R)
    if powers.trace() > LONGEST_TAIL:
        raise ModelError(
            "the chain is stable, but its decay rate is within 1e-12 of 1, too close "
            "for floating point: some phase climbs for far too long before it falls"
        )
    return powers


def _reduce(
    levels: list[Blocks], falls: list[Array], lasting: States
) -> dict[int, Array]:
    """log π of the lasting states, up to a constant."""

    def part(name: str, start: int, end: int) -> Array:
        block = getattr(levels[start], name)
        if block.shape == (len(lasting[start]), len(lasting[end])):
            return block
        return block[lasting[start][:, None], lasting[end]]

    def fall(start: int) -> Array:
        if falls and bottom == 0:
            return falls[start][lasting[start][:, None], lasting[0]]
        return np.empty((len(lasting[start]), 0))

    bottom, top = min(lasting), max(lasting)
    U, F, matrices = part("local", top, top).copy(), fall(top), []
    for i in reversed(range(bottom, top)):
        down = part("down", i + 1, i)
        outflow = down.sum(1) + F.sum(1) if F.size else down.sum(1)
        matrices.append(part("up", i, i + 1) @ inverse(U, outflow))
        U = part("local", i, i) + matrices[-1] @ down
        if F.size:
            F = fall(i) + matrices[-1] @ F
    if F.size:
        U += F
    np.fill_diagonal(U, 0)
    log_pi = _multiply_upwards(U, matrices[::-1])
    _require_no_lost_mass(log_pi, U, matrices[::-1])
    return dict(zip(lasting, log_pi, strict=True))


def _multiply_upwards(U: Array, matrices: list[Array]) -> list[Array]:
    lowest = log_long_run(U, "to floating point, the phases of the lowest level")
    return [lowest, *multiply_out(lowest, matrices)]


def _require_no_lost_mass(log_pi: list[Array], U: Array, matrices: list[Array]) -> None:
    """Refuse a chain whose answer hangs on a path so rare that it rounded to zero."""
    found = np.concatenate(log_pi)
    if found.min() - found.max() > np.log(UNDERFLOW) / 2:
        return
    nudged_U = U + UNDERFLOW * max(U.max(), 1)
    nudged = np.concatenate(
        _multiply_upwards(nudged_U, [R + UNDERFLOW for R in matrices])
    )
    if np.abs(np.exp(found - found.max()) - np.exp(nudged - nudged.max())).max() > 1e-9:
        raise ModelError(
            "parts of the chain are joined only by paths too unlikely for floating "
            "point, and the answer depends on them: solve each part alone"
        )
