import itertools
import math

import numpy as np
import pandas as pd
import pytest
from textbook import erlang_delay

import qbdteach as qt

SMALL = qt.examples.small()


def team(rates, boundary):
    def model_for(s):
        k = round(0.9 * s)
        return qt.OverworkQueue(
            arrival_rate=24,
            servers=s,
            threshold=k,
            max_overwork=2 * boundary + 5,
            service_rate=qt.four_regions(rates, k, boundary),
            recovery_rate=1,
        )

    return model_for


SPEEDUP = team((0.5, 1, 0.75, 0.45), 35)
UP_THEN_DOWN = team((0.8, 1, 0.75, 0.8), 35)
SLOWDOWN = team((0.9, 1, 0.75, 0.85), 1)


def steady(s):
    return SMALL.replace(servers=s, service_rate=1)


def textbook(s):
    return qt.erlang_c(arrival_rate=2.5, servers=s, service_rate=1)


@pytest.mark.parametrize(
    ("model_for", "target", "fewest", "cycle", "outcome"),
    [
        (SPEEDUP, 0.2, 43, {48}, "settles"),
        (UP_THEN_DOWN, 0.2, 37, {36, 37}, "swings"),
        (SLOWDOWN, 0.5, 35, {32, 36}, "unstable"),
    ],
)
def test_the_three_outcomes(model_for, target, fewest, cycle, outcome):
    best = qt.fewest_servers(model_for, range(25, 60), delay_probability=target)
    assert best.servers == best.solution.model.servers == fewest
    history = qt.restaff(model_for, 45, delay_probability=target)
    assert (set(history.cycle), history.outcome) == (cycle, outcome)
    assert history.servers[0] == 45 and outcome in repr(history)
    assert all(period.promised <= target for period in history.periods)


@pytest.mark.parametrize("model_for", [steady, textbook])
@pytest.mark.parametrize(
    ("target", "is_met"),
    [
        ({"delay_probability": 0.05}, lambda s: erlang_delay(s, 2.5) <= 0.05),
        ({"mean_wait": 0.002}, lambda s: erlang_delay(s, 2.5) / (s - 2.5) <= 0.002),
        (
            {"service_level": 0.95, "within": 0.5},
            lambda s: erlang_delay(s, 2.5) * math.exp(-(s - 2.5) / 2) <= 0.05,
        ),
    ],
)
def test_each_target_against_the_textbook_formula(model_for, target, is_met):
    wanted = next(filter(is_met, itertools.count(3)))
    assert qt.fewest_servers(model_for, range(1, 20), **target).servers == wanted
    # Servers who never change speed are measured rightly, even in an unstable period.
    for start in (1, 15):
        assert qt.restaff(steady, start, **target).servers == (start, wanted, wanted)


def test_it_scans_upwards_when_more_servers_can_be_worse():
    def crowded(s):
        return steady(s).replace(service_rate=5 if s in (2, 9) else 0.1)

    tables = np.array([[9, 2, 5]]), pd.Series([9, 2, 5]), pd.DataFrame([9, 2, 5])
    for servers in (range(1, 12), range(11, 0, -1), *tables):
        assert qt.fewest_servers(crowded, servers, mean_wait=1).servers == 2


def test_it_says_so_when_no_number_will_do():
    with pytest.raises(qt.ModelError, match=r"from 1 to 5 .* 0\.1304, with 5"):
        qt.fewest_servers(steady, range(1, 6), delay_probability=0.01)
    with pytest.raises(qt.ModelError, match="unstable with each"):
        qt.fewest_servers(steady, range(1, 3), mean_wait=1)


def test_the_manager_measures_completions_per_busy_time():
    period = qt.restaff(SLOWDOWN, 36, delay_probability=0.5).periods[0]
    run = SLOWDOWN(36).simulate(3000, seed=1)
    busy_time = np.minimum(run.loads[:-1], 36) @ np.diff(run.times)
    completions = np.sum(np.diff(run.loads) < 0)
    assert period.measured_rate == pytest.approx(completions / busy_time, rel=0.015)


def test_an_unstable_period_shows_the_rate_at_full_overwork():
    period = qt.restaff(SLOWDOWN, 32, delay_probability=0.5).periods[0]
    assert (period.is_stable, period.achieved, period.measured_rate) == (False, 1, 0.75)


def test_a_loop_that_is_cut_short_is_undecided():
    history = qt.restaff(SLOWDOWN, 45, delay_probability=0.5, max_periods=1)
    assert (history.outcome, history.cycle, len(history.servers)) == (
        "undecided",
        (),
        2,
    )


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ({}, "exactly one"),
        ({"mean_wait": 1, "delay_probability": 0.1}, "exactly one"),
        ({"delay_probability": 20}, "delay_probability must be below 1"),
        ({"delay_probability": 0}, "delay_probability must be above"),
        ({"mean_wait": np.nan}, "mean_wait"),
        ({"service_level": 0.8}, "within"),
        ({"mean_wait": 1, "within": 1}, "within"),
        ({"service_level": 0.8, "within": -1}, "within must"),
    ],
)
def test_a_bad_target_is_named(target, words):
    with pytest.raises(qt.ModelError, match=words):
        qt.fewest_servers(steady, range(1, 9), **target)
    with pytest.raises(qt.ModelError, match=words):
        qt.restaff(steady, 5, **target)


@pytest.mark.parametrize("model_for", [SMALL, lambda s: None, lambda s: SMALL])
def test_a_bad_function_is_named(model_for):
    with pytest.raises(qt.ModelError, match="model_for"):
        qt.fewest_servers(model_for, range(5, 9), mean_wait=1)
    with pytest.raises(qt.ModelError, match="model_for"):
        qt.restaff(model_for, 5, mean_wait=1)


@pytest.mark.parametrize("servers", [9, [], [0, 1], [3.5], "35", range(1, 10**12)])
def test_a_bad_range_is_named(servers):
    with pytest.raises(qt.ModelError, match="servers"):
        qt.fewest_servers(steady, servers, mean_wait=1)
