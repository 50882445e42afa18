"""Pickled queues, blocks and laws give pencil-and-paper values: mostly M/M/1's."""

from math import exp

import numpy as np
from brute_force import stationary
from pytest import approx
from scipy.linalg import expm

import qbdteach as qt


def pencil_wait_exceeds(t):
    """Brute force: the chain cut at load 120, then one customer's place and phase."""

    def moves(state):
        i, j = state
        yield (i + 1, j), 0.5 * (i < 120)
        yield (i - 1, 1 if i > 1 else j), (1 - j / 4) * (i > 0)
        yield (0, 0), 1.0 * (state == (0, 1))

    pi = stationary((0, 0), moves)
    start = [pi.get((i, j), 0) for i in range(1, 121) for j in (0, 1)]
    T = np.kron(np.eye(120, k=-1), [[0, 1], [0, 0.75]]) - np.diag([1, 0.75] * 120)
    return (start @ expm(T * t)).sum()


def test_overwork_models_and_solutions(old):
    assert old["pencil"] == old["function"] == qt.examples.pencil()
    assert old["regions"] == qt.examples.small()
    assert old["move"] == ("completion", (1, 1), 1, approx(2 / 3))
    expected = [pencil_wait_exceeds(t) for t in (0, 1, 30)]
    for solution in old["solution"], old["pencil"].solve():
        assert solution.mean_number_in_system == approx(1.75)
        assert solution.utilization == approx(expected[0])
        assert solution.wait_exceeds([0, 1, 30]) == approx(expected, rel=1e-9)
        assert solution.wait_quantile(1 - expected[1]) == approx(1)
        assert not solution.rate_matrix.flags.writeable
    series = old["series"]
    assert 0 <= expected[1] - series.probability <= series.error_bound < 1e-6
    assert qt.wait_series(old["solution"], 1).terms == approx(series.terms)
    assert old["sparse wait"].wait_exceeds(200) == approx(exp(-100) / 2, 1e-9, 0)


def test_excursions(old):
    assert old["right"].rate_matrix == approx(np.array([[1 / 3, 2 / 9], [0, 2 / 3]]))
    assert old["left"].rate_matrix == approx(np.array([[2, 0], [1, 1 / 2]]))
    assert list(old["right"].paths(0, 0)) == [(((1, 0), (2, 0)), approx(1 / 3))]
    assert old["left"].reach_probabilities(1, 0)[0, 1] == approx(2 / 3)
    assert len(old["left"].graph(1, 0)) == 3


def test_a_simulation(old):
    run, estimate = old["simulation"], old["estimate"]
    loads = run.loads[np.searchsorted(run.times, np.linspace(40, 400, 10**5)) - 1]
    assert float(estimate) == approx(loads.mean(), rel=1e-3)
    assert run.mean_number_in_system.high == approx(estimate.high)
    assert estimate.value in estimate
    assert run.model.simulate(400, seed=1).times == approx(run.times)


def test_chains(old):
    for solution in old["distribution"], old["chain"].solve(), old["discrete"].solve():
        assert solution.moment(2) == approx(3)
        assert solution.level(9) == approx([2**-10])
        assert solution.tail_probability(3) == approx(1 / 8)
        assert solution.decay_rate == approx(1 / 2)
    assert old["finite"].solve().mean_level == approx(1 / 3)
    assert np.ravel(old["blocks"]).tolist() == [1, -3, 2]
    for drift in old["drift"], old["chain"].drift():
        assert (drift.up, drift.down, drift.is_stable) == (1, 2, True)
    found = old["matrices"]
    assert np.ravel([found.R, found.G, found.U]) == approx([1 / 2, 1, -2])


def test_laws(old):
    law, arrivals = old["law"], old["arrivals"]
    assert law.survival(2) == approx(exp(-8) / 3 + 2 * exp(-2) / 3)
    assert law.density(2) == approx(4 * exp(-8) / 3 + 2 * exp(-2) / 3)
    assert (law.mean, arrivals.rate, arrivals.gap.mean) == approx((3 / 4, 2, 1 / 2))
    assert arrivals.lag_correlation() == approx(0)  # every gap starts in phase 1
    queue = qt.map_ph_1(arrivals, qt.PhaseType.exponential(8)).solve()
    assert queue.tail_probability(1) == approx(1 / 4)
    queue = qt.map_ph_1(qt.MarkovianArrivals.poisson(1), law).solve()
    assert queue.tail_probability(1) == approx(3 / 4)


def test_approximations(old):
    assert old["erlang"].wait_exceeds(2) == approx(exp(-2) / 3)
    assert old["approximation"].mean_wait == approx(1)
    assert old["sweep"].values.tolist() == [approx(1), None]
    for solution in old["load solution"], old["load queue"].solve():
        assert (solution.delay_probability, solution.mean_wait) == approx(
            (1 / 4, 1 / 12)
        )
        assert solution.wait_exceeds(2) == approx(exp(-6) / 4)
    assert old["fit"].queue.solve().mean_wait == approx(1, rel=1e-4)
    assert [fit.levels for fit in old["fit"].shorter] == [40]
    staffing = old["staffing"]
    assert (staffing.servers, staffing.achieved) == (2, approx(0.1))
    assert staffing.target.value(staffing.solution) == approx(0.1)
    assert staffing.solution.wait_exceeds(2) == approx(0.1 * exp(-3))
    assert old["restaffing"].servers == (3, 2, 2)
