"""Tiny probabilities, infinite means and awkward shapes, against closed forms."""

import copy
import math
import pickle

import mpmath
import numpy as np
import pytest
from nine_models import MODELS, chain_of
from numpy.testing import assert_allclose
from scipy.stats import poisson

import qbdteach as qt


def mm1(lam, mu=1, steady_from=1, room=math.inf, **options):
    def moves(jobs):
        yield ("arrival", jobs + 1, lam) if jobs < room else ("loss", jobs, lam)
        yield "service", jobs - 1, mu * (jobs > 0)

    return qt.Chain(moves, 0, steady_from, **options)


def close(found, expected, rtol=1e-11):
    assert_allclose(found, expected, rtol)


@pytest.mark.parametrize("steady_from", [1, None])
def test_a_tiny_probability_keeps_its_digits(steady_from):
    solution = mm1(0.5, steady_from=steady_from).solve()
    close(solution.probability(lambda jobs: jobs >= 700), 0.5**700)
    close(solution.tail_probability(700), 0.5**700)
    close(solution.level(700), [0.5**701])
    close(solution.seen_by("service").probability(lambda jobs: jobs == 300), 0.5**300)
    assert solution.probability(lambda jobs: jobs < 0) == 0


def test_a_rare_loss_beyond_the_first_cut():
    solution = mm1(0.8, steady_from=None, room=2000).solve()
    close(solution.rate("loss"), 0.8 * 0.2 * 0.8**2000)


def test_the_far_tail_of_a_wait_near_load_one():
    wait = mm1(0.9999).solve().waiting_time(lambda jobs: jobs)
    close(wait.survival([1e3, 3e6]), np.exp([-0.1, -300]), 1e-8)
    close(
        [wait.mean, wait.moment(3), wait.quantile(0.5)],
        [1e4, 6e12, 1e4 * math.log(2)],
        1e-9,
    )
    assert wait.survival(1e300) == 0


def test_a_tail_too_long_to_add_up():
    solution = mm1(1 - 2**-20).solve()
    close(solution.probability(lambda jobs: jobs > 1), (1 - 2**-20) ** 2, 1e-9)
    with pytest.raises(qt.ModelError, match="mean_level"):
        solution.mean(lambda jobs: jobs)


def test_a_tiny_transient_probability():
    births = qt.Chain(lambda n: [("birth", n + 1, 1)], 0)
    found = births.transient([0, 0.5, 100]).probability(lambda n: n == 90)
    close(found, poisson.pmf(90, [0, 0.5, 100]))


def test_a_tiny_chance_of_ending_soon():
    births = qt.Chain(lambda n: [("birth", n + 1, 1)], 0)
    found = births.passage_time(lambda n: n == 150).cdf([0, 2, 20])
    close(found, poisson.sf(149, [0, 2, 20]))


def test_a_rare_overflow():
    # The mean time from n to n + 1 is the sum of μᵏ / λᵏ⁺¹ over k = 0..n.
    mean = sum(10**k for n in range(18) for k in range(n + 1))
    overflow = mm1(1, 10).passage_time(lambda jobs: jobs == 18)
    close([overflow.mean, overflow.moment(2)], [mean, 2.0 * mean**2])
    close(overflow.survival([mean, 5.0 * mean]), np.exp([-1, -5]))
    close(overflow.quantile(0.5), mean * math.log(2))
    with pytest.raises(qt.ModelError, match="finite, but beyond floating point"):
        _ = mm1(1, 10).passage_time(lambda jobs: jobs == 400).mean


def test_a_stiff_transient():
    Q = mpmath.matrix([[-2, 2, 0], [1e8, -1e8 - 1, 1], [0, 0, 0]])
    chain = qt.Chain(
        lambda i: [("go", j, float(Q[i, j])) for j in range(3) if j != i], 0
    )
    with mpmath.workdps(40):
        expected = float(mpmath.expm(Q * 5e7)[0, 1])
    close(chain.transient(5e7).probability(lambda i: i == 1), expected)


@pytest.mark.parametrize("lam", [0.5, 0.9999])
def test_busy_periods(lam):
    busy = mm1(lam).passage_time(lambda jobs: jobs == 0, start=1)
    close([busy.mean, busy.moment(2)], [1 / (1 - lam), 2 / (1 - lam) ** 3], 1e-9)
    close(
        mm1(lam).passage_time(lambda jobs: jobs == 0, start=200).mean,
        200 / (1 - lam),
        1e-9,
    )
    close(
        mm1(lam).passage_time(lambda jobs: jobs == 0).mean,
        1 / lam + 1 / (1 - lam),
        1e-9,
    )


@pytest.mark.parametrize(
    ("lam", "steady_from"), [(1, 1), (1.0001, 1), (2, 1), (2, None)]
)
def test_a_busy_period_that_is_endless_on_average(lam, steady_from):
    busy = mm1(lam, steady_from=steady_from).passage_time(lambda n: n == 0, start=3)
    assert busy.mean == busy.moment(2) == math.inf
    close(busy.probability, lam**-3)
    close(busy.survival(busy.quantile(0.1)), 0.9)
    assert lam == 1 or busy.quantile(0.9999) == math.inf
    assert "inf" in repr(busy)


def test_an_unstable_queue_still_overflows():
    for steady_from in (1, None):
        passage = mm1(2, steady_from=steady_from).passage_time(lambda n: n >= 1500)
        close([passage.mean, passage.probability], [1499, 1])


def test_a_far_wall_stops_what_drifts_off():
    passage = mm1(2, steady_from=None).passage_time(lambda n: n in (0, 2000), start=1)
    close([passage.probability, passage.mean], [1, 999])


def test_higher_moments_of_a_chain_that_is_cut():
    busy = mm1(0.5, steady_from=None).passage_time(lambda jobs: jobs == 0, start=1)
    close([busy.moment(2), busy.moment(3)], [2 / 0.5**3, 6 * 1.5 / 0.5**5])


def test_an_event_that_may_never_happen():
    def ruin(coins):
        return [("win", coins + 1, 1), ("lose", coins - 1, 1)] * (0 < coins < 10)

    rich = qt.Chain(ruin, 3).passage_time(lambda coins: coins == 10)
    close([rich.probability, rich.survival(1e9)], [0.3, 0.7])
    assert rich.mean == rich.quantile(0.3) == math.inf
    never = chain_of("breakdowns").passage_time(lambda jobs, machine: machine == "Down")
    assert (never.probability, never.mean, never.survival(5)) == (0, math.inf, 1)


def test_a_return_time_in_steps_is_one_over_the_probability():
    chain = mm1(0.2, 0.5, time="discrete")
    back = chain.passage_time(lambda jobs: jobs == 0)
    close([back.mean, back.survival(1), back.quantile(0.8)], [1 / 0.6, 0.2, 1])


def test_a_mean_that_has_no_sum():
    solution = mm1(0.5).solve()
    close(solution.mean(lambda jobs: 1.5**jobs), 2)
    assert (
        solution.mean(lambda jobs: 2**jobs)
        == solution.mean(lambda n: 3.0**n)
        == math.inf
    )
    with pytest.raises(qt.ModelError):
        mm1(0.5, steady_from=None).solve().mean(lambda jobs: 2**jobs)


def test_the_rule_is_called_only_where_a_path_leads():
    def moves(jobs, odd_phase):
        assert jobs % 3 == 0 and odd_phase == jobs // 3 % 2
        yield "arrival", (jobs + 3, 1 - odd_phase), 1
        yield "service", (jobs - 3, 1 - odd_phase), 2 * (jobs > 0)

    chain = qt.Chain(moves, (0, 0), steady_from=1)
    solution = chain.solve()
    assert chain.states(1) == [] and chain.states(3003) == [(3003, 1)]
    close([solution.mean_level, solution.decay_rate], [3, 0.5 ** (1 / 3)])
    close([chain.drift().up, chain.drift().down], [3, 6])
    close(solution.waiting_time(lambda jobs, _: jobs).mean, 1)
    close(solution.waiting_time(lambda jobs, _: jobs // 3).mean, 1 / 3)


def test_a_phase_that_is_reached_only_from_far_above():
    def moves(jobs, served):
        yield "arrival", (jobs + 1, 0), 1
        yield "service", (jobs - 1, min(served + 1, 30)), 2 * (jobs > 0)

    chain = qt.Chain(moves, (0, 0), steady_from=1)
    assert [state.served for state in chain.states(0)] == list(range(31))
    close(chain.solve().mean_level, 1)


def test_little_mass_at_a_low_cut_does_not_hide_a_runaway():
    def moves(jobs):
        yield "arrival", jobs + 1, 1
        yield "service", jobs - 1, (10 if jobs < 300 else 0.5) * (jobs > 0)

    with pytest.raises(qt.UnstableError, match="does not seem to settle"):
        qt.Chain(moves, 0).solve()


def test_a_line_that_does_not_grow_with_the_level():
    solution = chain_of("tandem").solve()
    wait = solution.waiting_time(lambda first, second: second, arrival="transfer")
    close(0.65 * wait.mean, solution.mean(lambda first, second: second))


def test_large_batches_wait_as_the_formula_says():
    def moves(jobs):
        yield from (("arrival", jobs + size, 0.0004) for size in range(1, 61))
        yield "service", jobs - 1, 1.0 * (jobs > 0)

    # M[X]/M/1: the mean time in the system is (E X + E X²) / (2 μ (1 - ρ) E X).
    sizes = np.arange(1, 61)
    expected = (sizes + sizes**2).mean() / (
        2 * (1 - 0.0004 * sizes.sum()) * sizes.mean()
    )
    close(qt.Chain(moves, 0, 1).solve().waiting_time(lambda jobs: jobs).mean, expected)


def test_disasters_have_a_drift_and_are_stable():
    drift = chain_of("disasters").drift()
    close([drift.up, drift.down, drift.falls], [1.5, 1, 0.1])
    assert drift.recurrence == "positive recurrent"
    # R is the smaller root of λ - (λ + μ + crash) R + μ R² = 0.
    close(chain_of("disasters").rate_matrix(), [[min(np.roots([1, -2.6, 1.5]))]])


@pytest.mark.parametrize("name", MODELS)
def test_a_simulation_agrees(name):
    chain, until = chain_of(name), MODELS[name]["until"]
    solution, run = (
        chain.solve(),
        chain.simulate(20_000 / chain.solve().rate("arrival"), 1),
    )
    for exact, estimate in [
        (solution.mean_level, run.mean(lambda *state: state[0])),
        (-solution.mean_level, run.mean(lambda *state: -state[0])),
        (solution.probability(until), run.probability(until)),
        (solution.rate("arrival"), run.rate("arrival")),
    ]:
        assert abs(exact - estimate.value) < estimate.high - estimate.low < abs(exact)


def test_a_simulation_in_steps():
    run = mm1(0.2, 0.5, time="discrete").simulate(100_000, seed=2)
    assert (
        (run.times % 1 == 0).all()
        and 2 / 3 in run.mean_level
        and 0.2 in run.rate("service")
    )


def test_models_and_results_pickle():
    chain = qt.examples.small().chain()
    wait = chain.solve().waiting_time(max, "arrival")
    things = [chain, chain.solve(), wait, chain.states(1), chain.simulate(9, 1)]
    things += [chain.transient([1]), chain.rate_matrix(), chain.passage_time(ends)]
    assert things[-1].mean > 0
    copies = pickle.loads(pickle.dumps(things))
    assert copies[3] == chain.states(1) and copies[-1].mean == things[-1].mean
    close(copies[1].mean_level, qt.examples.small().solve().mean_level)


@pytest.mark.parametrize(
    "again", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_keeps_its_labels_and_field_names(again):
    chain = chain_of("breakdowns")
    R = chain.rate_matrix()
    for other in again(R), R.copy():
        assert (other == R).all() and other.rows == other.columns == (
            ("up",),
            ("down",),
        )
        assert "down" in other._repr_html_()
    assert again(chain.start).machine == "up"
    assert again(chain.blocks(1)).up.columns[1].jobs == 2


def ends(load, overwork):
    return load > 5


def test_tables_name_the_states_and_keep_text_as_text():
    def moves(jobs, tag):
        yield "<i>", (jobs + 1, "<b>"), 1
        yield "service", (jobs - 1, "<b>"), 2 * (jobs > 0)

    chain = qt.Chain(moves, (0, "<b>"), 1)
    for table in (
        chain,
        chain.blocks(1).up,
        chain.solve().rate_matrix,
        chain.solve().levels(2),
    ):
        assert "&lt;" in table._repr_html_() and "<b>" not in table._repr_html_()
    assert chain.blocks(1).up.columns == ((2, "<b>"),)
    assert type(chain.rate_matrix() @ chain.rate_matrix()) is np.ndarray
    assert not chain.rate_matrix().flags.writeable


def test_the_graph():
    graph = chain_of("small_buffer").graph()
    assert len(graph) == 26 and graph.edges[(12, "on"), (12, "on")]["kind"] == "loss"
    graph = chain_of("disasters").graph(3)
    assert list(graph) == [(0, "up"), (0, "down"), (1, "up"), (2, "up")]
    assert graph.edges[(2, "up"), (0, "down")]["rate"] == 0.1
