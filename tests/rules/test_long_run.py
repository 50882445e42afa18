"""Chains that escape, or have several closed classes; and times that are very long."""

import math
import pickle

import numpy as np
import pytest
from birth_death import chain, mm1
from numpy.testing import assert_allclose

import qbdteach as qt


def gambler(win, goal=math.inf):
    def moves(money):
        if 0 < money < goal:
            yield "win", money + 1, win
            yield "lose", money - 1, 1 - win

    return moves


@pytest.mark.parametrize("steady_from", [1, None])
def test_a_favourable_game_has_no_long_run(steady_from):
    game = qt.Chain(gambler(0.6), 5, steady_from, "discrete")
    with pytest.raises(qt.UnstableError, match="'win'.*passage_time"):
        game.solve()
    ruin = game.passage_time(lambda money: money == 0)
    assert ruin.probability == pytest.approx((2 / 3) ** 5)


def test_an_escape_beside_a_queue_that_is_stable():
    def moves(jobs, mode):
        if mode == "unsure" and not jobs:
            yield "settle", (0, "calm"), 1.0
        else:
            yield "arrival", (jobs + 1, mode), 2.0 if mode == "unsure" else 0.5
            yield "service", (jobs - 1, mode), float(jobs > 0)

    queue = qt.Chain(moves, (1, "unsure"), 1)
    assert queue.drift().recurrence == "transient"
    for question in [queue.solve, lambda: queue.transient(math.inf)]:
        with pytest.raises(qt.UnstableError, match="unsure"):
            question()


@pytest.mark.parametrize("win", [0.4, 0.5])
def test_a_game_that_is_surely_lost(win):
    assert qt.Chain(gambler(win), 5, 1).solve().level(0) == [1]


@pytest.mark.parametrize(("win", "goal"), [(0.6, 50), (0.4, 1500), (0.499, 3000)])
def test_the_shares_of_two_ends(win, goal):
    game, odds = qt.Chain(gambler(win, goal), 5, time="discrete"), (1 - win) / win
    with pytest.raises(qt.ModelError, match=r"closed classes.*transient\(math.inf\)"):
        game.solve()
    found = game.transient([0, math.inf]).probability(lambda money: money == goal)
    assert_allclose(found, [0, (odds**5 - 1) / (odds**goal - 1)], 1e-9)


def two_queues(jobs, mode):
    if mode == "new":
        yield from [("choose", (0, "light"), 1.0), ("choose", (0, "heavy"), 3.0)]
    else:
        yield "arrival", (jobs + 1, mode), 0.5 if mode == "light" else 0.8
        yield "service", (jobs - 1, mode), float(jobs > 0)


@pytest.mark.parametrize("steady_from", [1, pytest.param(None, marks=pytest.mark.slow)])
def test_two_endless_classes(steady_from):
    queues = qt.Chain(two_queues, (0, "new"), steady_from)
    with pytest.raises(qt.ModelError, match="closed classes"):
        queues.solve()
    late = pickle.loads(pickle.dumps(queues.transient(math.inf)))
    assert late.mean_level == pytest.approx(1 / 4 + 4 * 3 / 4)
    far = late.probability(lambda jobs, mode: jobs >= 500 and mode == "light")
    assert far == pytest.approx(0.5**500 / 4, rel=1e-9, abs=0)
    assert queues.transient(math.inf, start=(7, "heavy")).mean_level == pytest.approx(4)
    assert "inf" in repr(late)


def test_endlessly_many_classes():
    def moves(made, machine):
        if machine == "on":
            yield from [("make", (made + 1, "on"), 9.0), ("die", (made, "dead"), 1.0)]

    life = qt.Chain(moves, (0, "on"), 1).transient(math.inf)
    assert life.mean_level == pytest.approx(9, 1e-12)
    assert life.probability(lambda made, machine: machine == "on") == 0


def test_long_after_the_start():
    late = mm1(0.95).transient([0, 1e9, math.inf])
    assert_allclose(late.mean_level, [0, 19, 19], 1e-9)
    assert_allclose(late.probability(lambda n, _: n >= 700)[1], 0.95**700, 1e-9)


@pytest.mark.slow
def test_a_rare_phase_that_has_yet_to_fill():
    def moves(n, mode):
        yield "arrival", (n + 1, mode), 0.95
        yield "service", (n - 1, mode), float(n > 0)
        yield "switch", (n, 1 - mode), 1e-12 if mode else 1e-27

    late = qt.Chain(moves, (0, 0), 1).transient(1e9)
    assert late.mean_level == pytest.approx(19)
    with pytest.raises(qt.ModelError, match="math.inf"):
        late.probability(lambda n, mode: mode == 1)  # 1e-18, on its way to 1e-15


@pytest.mark.parametrize("load", [0.999, 1, 2])
def test_a_long_time_by_which_the_chain_has_not_settled(load):
    with pytest.raises(qt.ModelError, match="shorter time"):
        mm1(load).transient(1e7)


def test_no_other_question_takes_an_endless_time():
    for t in (-math.inf, np.nan):
        with pytest.raises(qt.ModelError, match="finite"):
            chain(0.5, 1.0).transient(t)
