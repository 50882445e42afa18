"""Pickled chains, fits and their results give the textbook values.

Some questions were asked before pickling. Others are new, and make the stored object
search further or raise its cut.
"""

from math import e, exp, inf

import numpy as np
import pytest
from pickled_rules import is_empty
from pytest import approx
from samples import TIMES
from scipy import stats
from scipy.integrate import quad
from scipy.linalg import expm
from scipy.special import ive

import qbdteach as qt


def level(jobs, *phase):
    return jobs


def exactly(value):
    """With no absolute error allowed, so that 0 does not pass for a tiny value."""
    return approx(value, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("name", "mean", "empty"),
    [
        ("tail", 1 + 2, 1 / 2 * 1 / 3),  # M/M/1, and those who came in the vacation
        ("cut", 2, exp(-2)),  # Poisson
        ("room", 4 / 7, 4 / 7),  # in the ratios 4 : 2 : 1
        ("slots", 1, 1 / 2),
        ("jumps", 3 / 2, 1 / 2),
        ("falls", 1, 1 / 2),  # geometric, and 2r² - 5r + 2 = 0
    ],
)
def test_each_kind_of_chain(stored, name, mean, empty):
    solution = stored[f"{name} solution"]
    for found in solution, solution.chain.solve(), stored[f"{name} chain"].solve():
        assert (found.mean_level, found.mean(level)) == exactly((mean, mean))
        assert found.level(0).sum() == exactly(empty)


def test_new_questions_to_a_solution(stored):
    assert stored["cut solution"].tail_probability(120) == exactly(
        stats.poisson(2).sf(119)
    )
    assert stored["falls solution"].rate("crash") == exactly(1 / 2)
    assert stored["jumps solution"].waiting_time(level).mean == exactly(3 / 2 / 2)
    assert stored["tail solution"].decay_rate == exactly(2 / 3)
    assert stored["seen"].mean_level == exactly(1 / 3)  # a full room has no arrival


def test_new_questions_to_a_chain(stored):
    chain = stored["tail chain"]
    assert chain.fields == ("jobs", "server") and chain.start.server == "away"
    assert chain.moves(1, "away")[1] == stored["chain move"]
    assert stored["chain move"] == ("return", (1, "working"), 1 / 4)
    R = np.array([[2 / 3, 1 / 2], [0, 1 / 2]])
    for found in chain.rate_matrix(), stored["labelled"], stored["chain matrices"].R:
        assert np.asarray(found) == approx(R)
    assert chain.qbd().solve().mean_level == exactly(3)
    assert stored["drift with falls"].is_stable
    assert stored["slots chain"].passage_time(is_empty).mean == exactly(2)  # 1 / π(0)
    assert stored["cut chain"].transient(1).mean_level == exactly(2 - 2 / e)


def test_waits(stored):
    # With vacations the stay is M/M/1's, of rate 1/2, after a vacation of rate 1/4.
    wait, t = stored["wait"], np.array([1, 7, 100, 900])
    assert wait.survival(t) == exactly(2 * np.exp(-t / 4) - np.exp(-t / 2))
    assert (wait.mean, wait.moment(3)) == exactly((6, 720))
    assert wait.quantile(1 / 4) == exactly(4 * np.log(2))
    # One service for two customers in three, and two services for the third.
    assert stored["room wait"].survival(t[:3]) == exactly(
        (1 + 2 * t[:3] / 3) * np.exp(-2 * t[:3])
    )
    # A geometric number of geometric services, which each slot ends with chance 1/4.
    assert stored["slots wait"].survival(t) == exactly(0.75**t)


def test_passages(stored):
    def density(t):  # of the busy period of M/M/1
        return 2**0.5 / t * ive(1, 8**0.5 * t) * exp((8**0.5 - 3) * t)

    busy = stored["passage"]
    assert [busy.moment(n) for n in (1, 2, 3)] == exactly([1, 4, 36])
    for t in (1, 150):
        assert busy.survival(t) == exactly(quad(density, t, inf, epsabs=0)[0])
    assert stored["cut passage"].mean == exactly((e**2 - 1) / 2)
    assert stored["slots passage"].mean == exactly(4)
    assert stored["slots passage"].cdf(2) == exactly(1 / 2 + 1 / 4 * 1 / 2)
    unsure = stored["unsure passage"]
    assert (unsure.probability, unsure.cdf(400)) == exactly((1 / 2, 1 / 2))
    assert unsure.mean == inf
    filling, T = stored["room passage"], np.array([[-1, 1], [2, -3]])
    assert (filling.mean, filling.survival(9)) == exactly((4, expm(9 * T)[0].sum()))


def test_a_transient(stored):
    transient = stored["transient"]
    present = stats.poisson(2 - 2 * np.exp(-np.array([0.5, 2])))
    assert transient.times.tolist() == [0.5, 2]
    assert transient.mean_level == exactly(present.mean())
    assert transient.probability(lambda jobs: jobs > 90) == exactly(present.sf(90))


def test_a_simulation(stored):
    run = stored["chain simulation"]
    levels = run.levels[np.searchsorted(run.times, np.linspace(40, 400, 10**5)) - 1]
    assert float(run.mean(level)) == approx(levels.mean(), rel=1e-2)
    arrivals = run.times[1:][np.diff(run.levels) > 0]
    assert float(run.rate("arrival")) == exactly((arrivals >= 40).sum() / 360)
    assert run.chain.simulate(400, seed=1).states == run.states


def test_standard_queues(stored):
    assert stored["many servers"].solve().wait_exceeds(2) == exactly(exp(-2) / 3)
    assert stored["no arrivals"].solve().mean_number_in_system == 0
    solution = stored["many servers solution"]  # M/E₂/1, by Pollaczek and Khinchine
    assert (solution.delay_probability, solution.mean_wait) == exactly((1 / 2, 3 / 8))
    assert quad(solution.wait_exceeds, 0, 40)[0] == approx(3 / 8)
    queue = stored["erlang a"]  # patience is as long as service, so Poisson
    assert queue.delay_probability == exactly(1 - 1 / e)
    assert queue.abandonment_probability == exactly(1 / e)
    assert queue.served_within(50) == exactly(1 - 1 / e)


def test_fitted_laws(stored):
    law, mean = stored["fitted law"], np.mean(TIMES)
    assert law.mean == approx(mean)
    assert law.survival(3) == exactly((law.start @ expm(3 * law.rates)).sum())
    assert qt.map_ph_1(qt.MarkovianArrivals.poisson(0.1), law).solve().tail_probability(
        1
    ) == approx(0.1 * mean)
    assert [stored["matched law"].moment(n) for n in (1, 2)] == exactly([1, 3.5])
    exponential = stats.expon(scale=mean).logpdf(TIMES).sum()
    for fit in law, stored["fitted arrivals"]:
        assert fit.phases == 2 and fit.log_likelihood(TIMES) > exponential + 1


def test_what_the_lessons_return(stored):
    assert stored["verdict"] and stored["verdict"].message == "Yes."
    assert stored["exercise"].check(0.5) and not stored["exercise"].check(2)
    assert repr(stored["progress"]).startswith("0 of 89 exercises done.")
    snapshot = stored["snapshot"]
    assert snapshot.png.startswith(b"\x89PNG") and snapshot.areas[0] == stored["area"]
