"""Seeded chains of the shapes that can fool a cut, against exact answers.

For a longer hunt, set SHAPES to the number of seeds.
"""

import math
import os
from bisect import bisect

import birth_death
import numpy as np
import pytest
from brute_force import stationary
from numpy.testing import assert_allclose
from scipy.special import gammaln

import qbdteach as qt

SEEDS = range(int(os.environ.get("SHAPES", 8)))


def assert_levels(solution, pi, rng):
    levels, i = np.arange(len(pi)), int(rng.choice(np.flatnonzero(pi > 1e-100)))
    assert_allclose(solution.mean_level, pi @ levels, 1e-9)
    assert_allclose(solution.moment(3), pi @ levels**3.0, 1e-9)
    assert_allclose(solution.level(i).sum(), pi[i], 1e-9)
    assert_allclose(solution.tail_probability(i), pi[i:].sum(), 1e-9)
    band = solution.probability(lambda n, *phase: i <= n < i + 9)
    assert_allclose(band, pi[i : i + 9].sum(), 1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_hills_between_far_thresholds(seed):
    rng = np.random.default_rng([1, seed])
    edges = sorted(rng.integers(30, 1500, 2 * rng.integers(1, 4)).tolist())
    slopes = rng.uniform(0.1, 1.5, len(edges) + 1)
    loads = np.exp(slopes * (-1.0) ** np.arange(1, len(slopes) + 1)).tolist()

    def up(n):
        return loads[bisect(edges, n)]

    seasons, start = int(rng.choice([1, 3])), int(rng.choice([0, 0, 700]))
    solution = birth_death.chain(up, 1.0, seasons, start).solve()
    assert_levels(solution, birth_death.distribution(up, lambda n: 1, 5000), rng)


@pytest.mark.parametrize("seed", SEEDS)
def test_smooth_hills(seed):
    rng = np.random.default_rng([2, seed])
    peaks, heights = rng.uniform(100, 1200, 2).tolist(), rng.uniform(1, 6, 2).tolist()
    pairs = list(zip(peaks, heights, strict=True))

    def down(n):
        dips = sum(h * math.exp(-((5 * (n / peak - 1)) ** 2)) for peak, h in pairs)
        return math.exp(0.5 - dips)

    solution = birth_death.chain(1.0, down, int(rng.choice([1, 5]))).solve()
    assert_levels(solution, birth_death.distribution(lambda n: 1, down, 4000), rng)


@pytest.mark.parametrize("seed", SEEDS)
def test_long_rooms_and_many_phases(seed):
    rng = np.random.default_rng([3, seed])
    seasons = int(rng.choice([1, 8, 60]))
    room = int(rng.integers(2000, 12_000)) // seasons + 60
    slow, load = int(rng.integers(room // 8, room)), rng.uniform(0.3, 1.05)

    def down(n):
        return 1.0 if n < slow else load / 3

    solution = birth_death.chain(lambda n: load * (n != room), down, seasons).solve()
    assert_levels(solution, birth_death.distribution(lambda n: load, down, room), rng)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_heavy_tails(seed):
    # With these rates the level has Waring's law, whose tail falls as n ** -power.
    rng = np.random.default_rng([4, seed])
    power = rng.uniform(2.5, 7)
    solution = birth_death.chain(lambda n: n + 1.0, lambda n: n + 1 + power).solve()

    def tail(i):
        return math.exp(gammaln(i + 1) + gammaln(power + 1) - gammaln(i + power + 1))

    assert_allclose(solution.tail_probability(2), tail(2), 1e-7)
    falling = [1 / (power - 1), 4 / (power - 1) / (power - 2)]  # E n and E n (n - 1)
    for question, expected in [
        (lambda: solution.mean_level, falling[0]),
        (lambda: solution.moment(2), sum(falling)),
        (lambda: solution.moment(math.ceil(power)), math.inf),
        (lambda: solution.tail_probability(3000), tail(3000)),
        (lambda: solution.tail_probability(40_000), tail(40_000)),
    ]:
        try:
            assert_allclose(question(), expected, 1e-7)
        except qt.ModelError as error:
            assert "has not settled" in str(error)


@pytest.mark.parametrize("seed", SEEDS)
def test_phases_and_jumps_that_make_a_far_hill(seed):
    rng = np.random.default_rng([5, seed])
    low = int(rng.integers(70, 130))
    high, jump = low + int(rng.integers(20, 90)), int(rng.integers(1, 4))
    switch, rush = rng.uniform(0.02, 2, 3).tolist(), rng.uniform(3, 30)

    def moves(n, phase, room=math.inf):
        rate = rush if low <= n < high and phase == 2 else 0.1 * (phase + 1)
        if n + jump <= room:
            yield "arrival", (n + jump, phase), rate / jump
        yield "service", (max(n - 1 - seed % 2, 0), phase), 1.5
        yield "switch", (n, (phase + 1) % 3), switch[phase]

    shares = stationary((0, 0), lambda s: (m[1:] for m in moves(*s, room=high + 120)))
    levels = np.array([n for n, _ in shares])
    pi = np.bincount(levels, list(shares.values()))
    solution = qt.Chain(moves, (0, 0)).solve()
    assert_allclose(solution.mean_level, pi @ np.arange(len(pi)), 1e-9)
    assert_allclose(solution.tail_probability(low), pi[low:].sum(), 1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_shares_of_several_classes(seed):
    rng = np.random.default_rng([6, seed])
    Q = rng.random((12, 12)) * (rng.random((12, 12)) < 0.4) + np.eye(12, k=1)
    for states in ([2], [5, 7], [3, 10, 11]):
        Q[states] = 0
        Q[states, np.roll(states, 1)] = rng.uniform(0.5, 2, len(states))
    np.fill_diagonal(Q, 0)
    P = np.eye(12) + (Q - np.diag(Q.sum(axis=1))) / 20
    for _ in range(40):
        P = P @ P
        P /= P.sum(axis=1, keepdims=True)

    def moves(level, phase):
        return [("go", divmod(j, 3), r) for j, r in enumerate(Q[3 * level + phase])]

    late = qt.Chain(moves, (2, 2)).transient(math.inf)
    found = [late.probability(lambda *s, j=j: s == divmod(j, 3)) for j in range(12)]
    assert_allclose(found, P[8], 1e-10, 1e-300)
