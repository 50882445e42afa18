"""A sum or a scan that reached its limit gives the right value, or is refused."""

import math

import numpy as np
import pytest
from birth_death import chain, distribution, mm1
from numpy.testing import assert_allclose
from scipy.stats import poisson

import qbdteach as qt


def test_a_tail_that_falls_as_a_power():
    # P(level ≥ n) = 6 / ((n + 1)(n + 2)(n + 3)).
    solution = chain(lambda n: n + 1.0, lambda n: n + 4.0).solve()
    assert solution.mean_level == pytest.approx(0.5, 1e-7)
    assert solution.tail_probability(100) == pytest.approx(6 / 101 / 102 / 103, 1e-7)
    assert solution.rate("arrival") == pytest.approx(1.5, 1e-7)
    assert solution.probability(lambda n, _: n < 0) == 0
    for question in [
        lambda: solution.moment(2),
        lambda: solution.moment(3),
        lambda: solution.mean(lambda n, _: n**3),
        lambda: solution.seen_by("arrival").mean_level,
        lambda: solution.tail_probability(10_000),
        lambda: solution.probability(lambda n, _: n == 50_000),
        lambda: solution.level(50_000),
    ]:
        with pytest.raises(qt.ModelError, match="has not settled by level"):
            question()


@pytest.mark.parametrize(
    ("f", "expected"),
    [
        (lambda n: 1.9**n, 10),
        (lambda n: 2**n, math.inf),
        (lambda n: n * 3**n, math.inf),
        (lambda n: -(2.001**n), -math.inf),
        (lambda n: n % 2 * 4**n, math.inf),
        (lambda n: math.exp(n * n / 1000), math.inf),
        (lambda n: n + 2.0**305 * (n >= 300), 33),
    ],
)
def test_functions_that_grow(f, expected):
    assert mm1(0.5).solve().mean(lambda n, _: f(n)) == pytest.approx(expected)


@pytest.mark.parametrize(
    "f",
    [
        lambda n: 1.98**n,
        lambda n: 1.9999**n,
        lambda n: (-3) ** n,
        lambda n: 2 ** min(n, 2000),
    ],
)
@pytest.mark.parametrize("room", [None, math.inf, 1010])
def test_terms_that_still_count_where_floating_point_ends(f, room):
    model = chain(lambda n: 0.5 * (n < room), 1.0) if room else mm1(0.5)
    with pytest.raises(qt.ModelError, match="floating point|OverflowError"):
        model.solve().mean(lambda n, _: f(n))


def test_a_far_penalty_raises_the_cut():
    def cost(n, _):
        return n + 2.0**305 * (n >= 300)

    assert chain(0.5, 1.0).solve().mean(cost) == pytest.approx(33)
    births = qt.Chain(lambda n: [("birth", n + 1, 1)], 0).transient(1)
    found = births.mean(lambda n: n + (n >= 100) / poisson.sf(99, 1))
    assert found == pytest.approx(2)


def test_a_far_band_of_levels():
    found = mm1(0.99999).solve().probability(lambda n, _: 150_000 <= n < 200_000)
    assert found == pytest.approx(0.99999**150_000 - 0.99999**200_000, 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("load", "event"),
    [
        (0.9999, lambda n: n == 4_000_000),
        (1 - 1e-6, lambda n: n < 5 or n == 4_000_000),
        (1 - 1e-6, lambda n: n < 5 or abs(n - 4e6) < 1e4),
        (1 - 1e-6, lambda n: n in {4_000_000}),
    ],
)
def test_an_event_beyond_the_longest_sum(load, event):
    with pytest.raises(qt.ModelError, match="does not settle"):
        mm1(load).solve().probability(lambda n, _: event(n))


@pytest.mark.parametrize("until", [lambda n: n == 2500, lambda n: abs(n - 2500) < 1])
def test_a_far_target_is_not_taken_for_none(until):
    assert mm1(2).passage_time(lambda n, _: until(n)).mean == pytest.approx(2499)
    passage = mm1(2, 50).passage_time(lambda n, _: until(n))
    assert passage.survival(1) == 1
    with pytest.raises(qt.ModelError, match="very far up"):
        _ = passage.mean


def test_a_tiny_chance_of_meeting_a_target_that_the_search_has_not():
    passage = chain(1.0, 0.0, 50).passage_time(lambda n, _: n == 100)
    assert passage.cdf(5) == pytest.approx(poisson.sf(99, 5), rel=1e-9, abs=0)


@pytest.mark.parametrize("steady_from", [1, None])
def test_a_wall_beyond_the_search(steady_from):
    queue = chain(2.0, 1.0, start=1, steady_from=steady_from)
    with pytest.raises(qt.ModelError, match="near level 299,999"):
        _ = queue.passage_time(lambda n, _: n in (0, 300_000)).probability


@pytest.mark.slow
@pytest.mark.parametrize(
    ("up", "down"),
    [
        (lambda n: 2 if n < 200 else 0.5, lambda n: 1),
        (lambda n: 6.5, lambda n: 1000 / (50 + n) + 0.007 * n),
    ],
)
def test_a_busy_period_that_comes_back_from_a_far_hill(up, down):
    busy = chain(up, down, start=1).passage_time(lambda n, _: n == 0)
    idle = distribution(up, down, 3000)[0]
    assert_allclose([busy.probability, busy.mean], [1, (1 / idle - 1) / up(0)], 1e-9)


@pytest.mark.slow
def test_a_busy_period_with_a_tiny_chance_of_running_away():
    busy = chain(0.5, lambda n: 1 if n < 200 else 0.1, start=1)
    assert busy.passage_time(lambda n, _: n == 0).mean == math.inf


def test_a_condition_that_is_slow_far_up():
    passage = mm1(0.5).passage_time(lambda n, _: sum(range(n + 1)) < 7, start=(10, 0))
    assert passage.mean == pytest.approx(7 / 0.5)


def test_a_chance_of_ending_that_settles_too_slowly():
    with pytest.raises(qt.ModelError, match="steady_from"):
        _ = chain(1.0, 1.0, start=1).passage_time(lambda n, _: n == 0).probability


def test_a_high_moment_of_very_few_steps():
    slots = chain(1e-9, 1 - 2e-9, steady_from=1, time="discrete")
    wait = slots.solve().waiting_time(lambda n, _: n)
    assert wait.moment(5) == pytest.approx(1, 1e-6)
    with pytest.raises(qt.ModelError, match="cancellation"):
        wait.moment(20)


@pytest.mark.parametrize("cap", [30, 100, 300])
def test_the_decay_rate_of_a_tandem(cap):
    def moves(second, first):
        yield "arrival", (second, first + 1), float(first < cap)
        yield "transfer", (second + 1, first - 1), 10.0 * (first > 0)
        yield "leave", (second - 1, first), 2.0 * (second > 0)

    # But for losses of 10^-cap, the second queue is an M/M/1 queue (Burke).
    chain = qt.Chain(moves, (0, 0), 1)
    found = [chain.solve().decay_rate, chain.qbd().solve().decay_rate]
    assert_allclose(found, np.full(2, 0.5), 1e-12)
