"""Check a solution against the equations that define it, before anyone sees it."""

from collections.abc import Sequence

import numpy as np

from .._inputs import Array
from ..errors import ModelError
from .blocks import Blocks
from .distribution import StationaryDistribution

TOLERANCE = 1e-9  # of the total flow, and of the total probability


def require_balance(pi: Array, inflow: Array, outflow: Array) -> None:
    """π must add up to 1, and as much must flow into each state as out of it."""
    total, gap = pi.sum(), np.abs(inflow - outflow).sum()
    if not (abs(total - 1) <= TOLERANCE and gap <= TOLERANCE * outflow.sum()):
        raise ModelError(
            f"the solution fails its own check: it adds up to {total:.12g}, and "
            f"{gap:.3g} of the flow {outflow.sum():.3g} is out of balance. The rates "
            "may be too far apart for floating point, so bring them closer together"
        )


def check_levels(
    found: StationaryDistribution, levels: Sequence[Blocks], falls: Sequence[Array]
) -> None:
    """Check each stored level, and all the levels above them lumped as one more."""
    last, R = found.tail_level, found.rate_matrix
    pi = [found.level(i) for i in range(last + 1)]
    if has_tail := R.any():
        pi.append(pi[last] @ R @ found.sum_of_powers)
    inflow, outflow = [np.zeros(len(row)) for row in pi], []
    for i, row in enumerate(pi):
        up, local, down = levels[min(i, last)]
        local = local.copy()
        np.fill_diagonal(local, 0)
        moves = [(local, i)]
        if i < last or has_tail:
            moves.append((up, min(i + 1, last + 1)))
        if i > 0:
            moves.append((down, i - 1))
        if falls:
            moves.append((falls[min(i, last)], 0))
        for block, to in moves:
            inflow[to] += row @ block
        outflow.append(row * sum(block.sum(axis=1) for block, _ in moves))
    if has_tail:  # a move down stays in the lump, unless it is from its lowest level
        within = pi[-1] @ R @ down
        inflow[last] -= within
        inflow[-1] += within
    require_balance(*map(np.concatenate, (pi, inflow, outflow)))
