"""Input and output averaging, and the shapes that the paper's companion describes."""

import math
from functools import cache

import numpy as np
import pytest
from pytest import approx
from textbook import erlang_delay

import qbdteach as qt

GRID = np.arange(16, 26.1)
FUNCTIONS = [qt.input_averaging, qt.output_averaging, qt.region_probabilities]


@cache
def solved(name, rate):
    return getattr(qt.examples, name)(rate).solve()


def along(name, measure):
    return np.array([measure(solved(name, rate)) for rate in GRID])


def textbook(lam, s, mu):
    """C and D, from the formula with factorials."""
    C = erlang_delay(s, lam / mu)
    return np.array([C, C / (s * mu - lam)])


def pair(result):
    return result.delay_probability, result.mean_wait


def test_the_pencil_case_by_hand():
    model = qt.examples.pencil()
    for queue in (model, model.solve()):
        assert pair(qt.input_averaging(queue)) == approx((4 / 7, 32 / 21))
        assert pair(qt.output_averaging(queue)) == approx((7 / 12, 11 / 6))


def test_averages_match_sums_taken_state_by_state():
    def mu(i, j):
        return 1 + 0.05 * min(i, 7) - 0.08 * j

    model = qt.examples.small().replace(service_rate=mu, steady_from=7)
    states = list(np.ndenumerate(model.solve().levels(150)))
    mean = sum(p * mu(*state) for state, p in states)
    output = sum(p * textbook(2.5, 4, mu(*state)) for state, p in states)
    assert pair(qt.input_averaging(model)) == approx(textbook(2.5, 4, mean))
    assert pair(qt.output_averaging(model)) == approx(output)


def test_with_one_rate_both_averages_are_exact():
    solution = qt.examples.small().replace(service_rate=0.8).solve()
    assert pair(qt.input_averaging(solution)) == approx(pair(solution))
    assert pair(qt.output_averaging(solution)) == approx(pair(solution))


def test_an_unstable_rate_counts_as_certain_and_endless_delay():
    solution = solved("speedup", 24)
    p = qt.region_probabilities(solution)
    C = [1, textbook(24, 35, 1)[0], textbook(24, 35, 0.75)[0], 1]
    assert pair(qt.output_averaging(solution)) == approx((p @ C, math.inf))
    assert qt.output_averaging(solved("speedup", 15.75)).mean_wait == math.inf
    assert qt.output_averaging(solved("speedup", 15.7)).mean_wait < math.inf


def test_an_unstable_rate_counts_even_if_its_probability_underflows():
    rule = qt.four_regions((1, 1e-4, 1, 1), load_boundary=200, overwork_boundary=1)
    model = qt.examples.small(0.01).replace(service_rate=rule)
    assert qt.region_probabilities(model)[1] == 0
    assert qt.output_averaging(model).mean_wait == math.inf


@pytest.mark.parametrize("boundaries", [(3, 2), (0, 0), (20, 1), (2, 9)])
def test_regions_hold_the_states_on_their_side_of_each_boundary(boundaries):
    i, j = boundaries
    rule = qt.four_regions((1, 1, 0.8, 0.8), i, j)  # the tail starts before load 20
    solution = qt.examples.small().replace(service_rate=rule).solve()
    pi = solution.levels(300)
    parts = [pi[:i, :j], pi[i:, :j], pi[i:, j:], pi[:i, j:]]
    found = qt.region_probabilities(solution)
    assert found == approx([part.sum() for part in parts], rel=1e-10, abs=0)
    assert not found.flags.writeable


@pytest.mark.parametrize(
    ("name", "means"),
    [
        ("speedup", (0.561, 0.662, 0.745)),
        ("up_then_down", (0.801, 0.816, 0.753)),
        ("slowdown", (0.900, 0.858, 0.756)),
    ],
)
def test_the_mean_rate_is_the_regions_rates_weighted_by_time(name, means):
    for rate, mean in zip((16, 22, 26), means, strict=True):
        solution = solved(name, rate)
        weighted = qt.region_probabilities(solution) @ solution.model.service_rate.rates
        assert weighted == approx(solution.mean_service_rate)
        assert weighted == approx(mean, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "signs"),
    [
        ("speedup", [1] * 10),
        ("slowdown", [-1] * 10),
        ("up_then_down", [1] * 6 + [-1] * 4),
    ],
)
def test_the_mean_rate_rises_or_falls_or_does_both(name, signs):
    means = along(name, lambda solution: solution.mean_service_rate)
    assert np.sign(np.diff(means)).tolist() == signs


@pytest.mark.parametrize("name", ["slowdown", "up_then_down", "cliff"])
def test_jensens_order_holds_while_every_rate_is_stable(name):
    before = along(name, lambda solution: pair(qt.input_averaging(solution)))
    after = along(name, lambda solution: pair(qt.output_averaging(solution)))
    assert (after >= before * (1 - 1e-10)).all()


def test_jensens_order_fails_in_speedup_from_twenty_on():
    before = along("speedup", lambda s: qt.input_averaging(s).delay_probability)
    after = along("speedup", lambda s: qt.output_averaging(s).delay_probability)
    assert np.array_equal(after < before, GRID >= 20)


def test_delays_jump_at_the_cliff():
    jump = [solved("cliff", rate).delay_probability for rate in (20, 21)]
    assert jump == approx([0.006, 0.105], abs=5e-4)


def test_slowdown_breaks_the_promise_of_erlang_c():
    assert textbook(24, 35, 0.9)[0] == approx(0.085, abs=5e-4)
    assert solved("slowdown", 24).delay_probability == approx(0.381, abs=5e-4)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_bad_input_is_refused(function):
    with pytest.raises(qt.ModelError, match="queue must be"):
        function("slowdown")
    with pytest.raises(qt.UnstableError, match="capacity 26.25"):
        function(qt.examples.slowdown(27))


def test_regions_need_a_rule():
    with pytest.raises(qt.ModelError, match="four_regions"):
        qt.region_probabilities(qt.examples.pencil())


def test_too_many_different_rates_are_refused():
    rates = np.linspace(1, 2, 20_000)[:, None]
    model = qt.examples.pencil().replace(
        servers=6_000, max_overwork=0, service_rate=rates
    )
    with pytest.raises(qt.ModelError, match="20,000 different values"):
        qt.output_averaging(model)
