"""Check a solved overwork queue against its balance equations."""

import numpy as np

from ..qbd.balance import require_balance
from .solution import OverworkSolution, lumped
from .tables import RateTables


def check_solution(solution: OverworkSolution, rates: RateTables) -> None:
    """Check each state below load L, and all the loads from L on lumped as one."""
    lam, _, k, _, L, d, r = rates
    pi = lumped(solution)
    served, recovered = pi * d, pi[: k + 1] * r
    outflow = lam * pi + served
    outflow[: k + 1] += recovered
    # A completion leaves the lump only from its lowest load.
    lowest = solution.level(L)
    served = np.vstack([served[1:-1], lowest * d[L], (pi[L] - lowest) * d[L]])
    inflow = np.zeros_like(pi)  # its row i takes the completions at load i + 1
    inflow[:k] = served[:k]
    inflow[k:, 1:] = served[k:, :-1]
    inflow[k:, -1] += served[k:, -1]
    inflow[1:] += lam * pi[:-1]
    inflow[L] += lam * pi[L]
    inflow[: k + 1, :-1] += recovered[:, 1:]
    require_balance(pi, inflow, outflow)
