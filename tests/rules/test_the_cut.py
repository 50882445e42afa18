"""Chains that look settled below a cut and are not, against products of ratios."""

import math
from functools import cache

import numpy as np
import pytest
from birth_death import chain, distribution, mean
from brute_force import stationary
from numpy.testing import assert_allclose
from scipy.special import gammaincc
from scipy.stats import poisson

import qbdteach as qt


def steady(n):
    return 1.0


def two_hills(n):
    return 1000 / (50 + n) + 0.007 * n


@pytest.mark.parametrize("start", [0, 20, 700, 3000])
def test_two_hills_from_any_start(start):
    solution = chain(6.5, two_hills, start=start).solve()
    expected = distribution(lambda n: 6.5, two_hills, 4000)
    assert_allclose(solution.mean_level, expected @ np.arange(4001), 1e-11)
    assert_allclose(solution.levels(1000).ravel(), expected[:1000], 1e-10)


def slows_at_100(room):
    return chain(lambda n: 0.4 * (n < room), lambda n: 1 if n < 100 else 0.2, 10)


def test_a_finite_chain_that_fills_up():
    solution = slows_at_100(400).solve()
    assert solution.cut is None and solution.mean_level == pytest.approx(399, 1e-12)


def test_a_chain_that_is_unstable_only_far_up():
    with pytest.raises(qt.UnstableError, match=r"rate 0\.4 .* falls at 0\.2"):
        slows_at_100(math.inf).solve()


def test_a_retry_storm():
    def moves(jobs, retrying):
        late, more = float(gammaincc(jobs + 1, 90)), min(jobs + 1, 400)
        yield "arrival", (more, retrying), 5 * (1 - late)
        yield "arrival", (more, min(retrying + 1, 100)), 5 * late
        yield "service", (jobs - 1, retrying), 10 * (jobs > 0)
        if retrying:
            yield "retry", (more, retrying), retrying / 12 * late
            yield "retry", (more, retrying - 1), retrying / 12 * (1 - late)
            yield "give up", (jobs, retrying - 1), retrying / 36

    # From an elimination of all 40,501 states, one by one.
    assert qt.Chain(moves, (0, 0)).solve().mean_level == pytest.approx(396.880099, 1e-8)


TABLE = [1.0] * 300 + [1e-4] * 30 + [1.0]
HIDDEN = {
    "a narrow band": (lambda n: 0.5, lambda n: 1e-4 if 3000 <= n + 1 < 3300 else 1, 3),
    "a band in a table": (lambda n: 0.5, lambda n: TABLE[min(n, 330)], 1),
    "a smooth bump": (
        lambda n: 0.8 + 8 * np.exp(-(((n - 1500) / 150) ** 2)),
        steady,
        4,
    ),
    "a table, and many phases": (lambda n: 0.5, lambda n: TABLE[min(n, 330)], 30),
    "rates that ripple": (steady, lambda n: [0.5, 3, 3][n % 3], 1),
    "rates that wave": (steady, lambda n: 2 + 1.5 * math.sin(n), 2),
}


@pytest.mark.parametrize("shape", HIDDEN)
def test_hills_that_are_hard_to_see_and_ripples_that_are_none(shape):
    up, down, seasons = HIDDEN[shape]
    found = chain(up, down, seasons).solve().mean_level
    assert found == pytest.approx(mean(up, down, 5000), 1e-10)


def test_a_level_that_cannot_be_left_downwards():
    solution = chain(0.5, lambda n: float(n != 5000)).solve()
    assert solution.mean_level == pytest.approx(5001)


def crashing_at(level):
    def moves(n, machine):
        if machine == "up":
            yield "arrival", (n + 1, machine) if n < level else (0, "dead"), 0.5
            yield "service", (n - 1, machine), float(n > 0)

    return qt.Chain(moves, (0, "up"))


@pytest.mark.parametrize("level", [100, 5000])
def test_a_trap_that_is_entered_only_far_up(level):
    assert crashing_at(level).solve().probability(lambda n, m: m == "dead") == 1


def test_a_mode_that_is_entered_far_up_and_lasts_low_down():
    def moves(n, mode, room=math.inf):
        if mode == "calm":
            yield "arrival", (n + 1, "jam" if n >= 150 else mode), 0.5
        elif n < room:
            yield "arrival", (n + 1, mode), 50 if n < 40 else 0.1
        yield "service", (n - 1, mode if n > 1 else "calm"), float(n > 0)

    pi = stationary((0, "calm"), lambda s: (m[1:] for m in moves(*s, room=200)))
    expected = sum(n * p for (n, _), p in pi.items())
    assert expected > 39
    assert qt.Chain(moves, (0, "calm")).solve().mean_level == pytest.approx(expected)


@pytest.mark.slow
def test_what_is_seen_beyond_the_limits_is_never_passed_over():
    with pytest.raises(qt.ModelError, match="too large"):
        chain(0.5, lambda n: 0.01 if 200_000 < n < 300_000 else 1).solve()

    def moves(n, mode):
        yield "arrival", (n + 1, "jam" if n > 500_000 else mode), 0.5
        yield "service", (n - 1, mode), float(n > 0)

    with pytest.warns(UserWarning, match="near level 500,001 .* new phase"):
        qt.Chain(moves, (0, "calm")).solve()


def test_a_hill_that_the_scout_missed_is_owned_up_to():
    rates = np.ones(401)
    rates[101] = 1e-40  # one level of a table, far beyond the first search

    def down(n):
        return rates[min(n, 400)]

    solution = chain(0.5, down, 40).solve()
    with pytest.raises(qt.ModelError, match="earlier answers were wrong.* near level"):
        solution.tail_probability(110)
    found = chain(0.5, down, 40, start=103).solve().mean_level
    assert found == pytest.approx(mean(lambda n: 0.5, down, 400))


def test_a_rule_that_fails_where_no_path_leads():
    def up(n):
        return (3000 - n) / 1000  # negative, far up

    def down(n):
        return min(n, 5)

    assert chain(up, down).solve().mean_level == pytest.approx(mean(up, down, 2999))
    overflows = chain(lambda n: 1 / (1 + math.exp(n - 5)), 1.0, 10).solve()
    expected = mean(lambda n: 1 / (1 + math.exp(n - 5)), steady, 100)
    assert overflows.mean_level == pytest.approx(expected)
    assert overflows.chain.kinds == ("arrival", "season", "service")


def test_phases_that_grow_or_move_with_the_level():
    def tandem(total, first):
        yield "arrival", (total + 1, first + 1), 1.0
        yield "transfer", (total, first - 1), 2.0 * (first > 0)
        yield "departure", (total - 1, first), 3.0 * (total > first)

    def retrials(total, orbit):
        yield "arrival", (total + 1, total), 0.6
        yield "service", (total - 1, orbit), float(total == orbit + 1)
        yield "retrial", (total, orbit - 1), 0.5 * orbit * (total == orbit)

    # Two M/M/1 queues; and M/M/1 with retrials, whose orbit is ρ (ρ + λ/θ) / (1 - ρ).
    assert qt.Chain(tandem, (0, 0)).solve().mean_level == pytest.approx(1 + 1 / 2)
    assert qt.Chain(retrials, (0, 0)).solve().mean_level == pytest.approx(0.6 + 2.7)


def test_a_hill_where_the_phase_moves_with_the_level():
    def down(n):
        return 0.01 if 200 <= n < 270 else 2

    def moves(n, copy):
        yield "arrival", (n + 1, copy + 1), 1.0
        yield "service", (n - 1, copy - 1), down(copy) * (n > 0)

    found = qt.Chain(moves, (0, 0)).solve().mean_level
    assert found == pytest.approx(mean(steady, down, 600))


@pytest.mark.parametrize(
    "stops",
    [
        cache(lambda n, busy: n == 5000),
        lambda n, busy: n + busy == 5001,
        lambda n, busy: 5001 - n - busy == 0,
        lambda n, busy: 5000 <= n - np.int64(0) < 5002,
    ],
)
def test_thresholds_as_people_write_them(stops):
    def moves(n, busy):
        if not stops(n, busy):
            yield "arrival", (n + 1, busy), 0.5
            yield "service", (n - 1, busy), float(n > 0)

    assert qt.Chain(moves, (0, True)).solve().mean_level == 5000


@pytest.mark.parametrize(
    ("up", "down"),
    [
        (lambda n: 2 * math.comb(2 * n, n) / 4**n, steady),  # for minutes, far up
        (lambda n: 3, lambda n: np.exp(n / 5)),  # with a warning, far up
    ],
)
def test_rates_that_are_hard_to_work_out_far_up(up, down):
    assert chain(up, down).solve().mean_level == pytest.approx(mean(up, down, 200))


def test_levels_that_double_and_halve():
    def moves(n):
        yield from [("win", 2 * n, 0.1), ("lose", max(n // 2, 1), 0.9)]

    # The level's logarithm is geometric, with the ratio 1/9.
    assert qt.Chain(moves, 1).solve().mean_level == pytest.approx(8 / 7, 1e-11)


@pytest.mark.slow
@pytest.mark.parametrize(
    "moves",
    [
        lambda n: [("birth", n + 1, n), ("reset", 1, 0.5)],
        lambda n: [("up", n + 1, n * n), ("down", n - 1, n * n * (n > 1))],
    ],
)
def test_a_stable_chain_with_a_very_heavy_tail_is_not_called_unstable(moves):
    with pytest.raises(qt.ModelError, match="too large"):
        qt.Chain(moves, 1).solve()


def test_erlang_b_on_twenty_thousand_lines():
    solution = chain(lambda n: 19_900 * (n < 20_000), lambda n: n).solve()
    expected = poisson.pmf(20_000, 19_900) / poisson.cdf(20_000, 19_900)
    assert solution.probability(lambda n, _: n == 20_000) == pytest.approx(expected)


def set_ups(jobs, on):
    yield "arrival", (jobs + 1, on), 400
    yield "service", (jobs - 1, min(on, jobs - 1)), on
    yield "start", (jobs, on + 1), (min(jobs, 500) - on) / 4


TOO_LARGE = {
    "set-ups": lambda: qt.Chain(set_ups, (0, 0), 501),
    "set-ups, cut": lambda: qt.Chain(set_ups, (0, 0)),
    "Erlang B": lambda: chain(lambda n: 1.9e6 * (n < 2e6), lambda n: n),
    "a long room": lambda: chain(lambda n: 2 * (n != 300_000), 1.0),
    "a heavy load": lambda: chain(0.99999, 1.0),
    "many phases": lambda: chain(0.99, 1.0, 400),
}


@pytest.mark.slow
@pytest.mark.parametrize("model", TOO_LARGE)
def test_a_model_that_is_merely_too_large_is_told_so(model):
    with pytest.raises(qt.ModelError, match="too large") as caught:
        TOO_LARGE[model]().solve()
    assert not isinstance(caught.value, qt.UnstableError)
    assert "without end" not in str(caught.value)


def test_a_far_band_is_seen_to_break_steady_from():
    with pytest.raises(qt.ModelError, match="pass steady_from=5100"):
        chain(0.999, lambda n: 0.5 if 5000 <= n < 5100 else 1, steady_from=1)


def test_a_wait_raises_the_cut_for_its_far_tail():
    wait = chain(0.5, 1.0).solve().waiting_time(lambda n, _: n)
    assert_allclose(wait.survival([10, 200]), np.exp([-5, -100]), 1e-9)
    assert wait.quantile(1 - 2**-50) == pytest.approx(100 * math.log(2), 1e-9)
    assert wait.moment(20) == pytest.approx(math.factorial(20) * 2**20, 1e-9)
    heavy = chain(0.9, 1.0).solve().waiting_time(lambda n, _: n)
    with pytest.warns(UserWarning, match="left out"):
        heavy.survival(600)
