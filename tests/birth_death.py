"""Birth-death chains as rules, and their distributions as products of ratios."""

import numpy as np
from scipy.special import logsumexp

import qbdteach as qt


def chain(up, down, seasons=1, start=0, **options):
    """A rate is a number or a function of n. Seasons go round, and touch nothing."""

    def moves(n, season):
        yield "arrival", (n + 1, season), up(n) if callable(up) else up
        if n:
            yield "service", (n - 1, season), down(n) if callable(down) else down
        if seasons > 1:
            yield "season", (n, (season + 1) % seasons), 1.0

    return qt.Chain(moves, (start, 0), **options)


def mm1(load, seasons=1):
    return chain(load, 1.0, seasons, steady_from=1)


def distribution(up, down, top):
    """π(0..top), for functions ``up`` and ``down``."""
    logs = np.cumsum([0, *(np.log(up(n) / down(n + 1)) for n in range(top))])
    return np.exp(logs - logsumexp(logs))


def mean(up, down, top):
    return distribution(up, down, top) @ np.arange(top + 1)
