"""The six classic chains agree with their closed forms, and refuse bad input."""

import inspect

import numpy as np
import pytest
from pytest import approx
from textbook import erlang_delay

import qbdteach as qt
from qbdteach import examples

NAMES = [
    "vacations",
    "setup_times",
    "two_priorities",
    "tandem",
    "shorter_line",
    "stock",
]
MODELS = [getattr(examples, name) for name in NAMES]


def erlang_mean(load, servers):
    """The mean number in M/M/c."""
    rho = load / servers
    return load + erlang_delay(servers, load) * rho / (1 - rho)


@pytest.mark.parametrize("lam, mu, theta", [(0.5, 1, 0.25), (2.7, 3, 5)])
def test_vacations_add_one_vacation_to_the_stay(lam, mu, theta):
    solved = examples.vacations(lam, mu, theta).solve()
    stay = solved.waiting_time(lambda jobs, _: jobs)
    a, b = mu - lam, theta  # the stay is a sum of two exponential times
    assert stay.mean == approx(1 / a + 1 / b)
    assert stay.survival(2) == approx(
        (a * np.exp(-2 * b) - b * np.exp(-2 * a)) / (a - b)
    )


@pytest.mark.parametrize("servers", [2, 5])
def test_staggered_set_ups_add_one_set_up_to_the_stay(servers):
    # Gandhi, Harchol-Balter and Adan (2010), "Server farms with setup costs".
    solved = examples.setup_times(3, 2, 0.4, servers).solve()
    assert solved.mean_level == approx(erlang_mean(1.5, servers) + 3 / 0.4)


def test_a_set_up_runs_for_each_waiting_job_that_has_a_server():
    chain = examples.setup_times(setup_rate=0.5, servers=4, at_once=4)
    rates = [chain.moves(jobs, 1)[-1].rate for jobs in (2, 3, 4, 9)]
    assert rates == [0.5, 1, 1.5, 1.5]


def test_two_priorities_match_the_formula_for_preemption():
    solved = examples.two_priorities(0.5, 0.6, 1.25, 3, cap=18).solve()
    urgent, routine = 0.6 / 3, 0.5 / 1.25
    work = (urgent / 3 + routine / 1.25) / (1 - urgent - routine)
    assert solved.mean_level / 0.5 == approx((1 / 1.25 + work) / (1 - urgent))
    assert solved.mean(lambda _, jobs: jobs) == approx(urgent / (1 - urgent))


def test_the_cap_loses_urgent_jobs_as_a_finite_buffer_does():
    solved = examples.two_priorities(0.1, 1, 1, 2, cap=2).solve()
    assert solved.rate("lost") == approx(1 / 7)


@pytest.mark.parametrize("room", [0, 3])
def test_the_capacity_of_a_tandem(room):
    idle = 1 / sum((2 / 3) ** n for n in range(room + 3))
    assert examples.tandem(1, 2, 3, room).drift().down == approx(3 * (1 - idle))


def test_a_roomy_tandem_is_two_simple_queues():
    solved = examples.tandem(1, 2, 4, room=16).solve()
    assert solved.mean_level == approx(1)
    assert solved.mean(lambda _, second: second) == approx(1 / 3)


def test_with_a_gap_of_one_two_lines_are_as_one():
    solved = examples.shorter_line(3, 2, cap=1).solve()
    assert solved.mean(lambda i, gap: 2 * i + gap) == approx(erlang_mean(1.5, 2))


def test_the_shorter_line_against_a_chain_of_both_lines():
    def moves(a, b):
        if a + b < 16:
            yield "arrival", (a + 1, b) if a <= b else (a, b + 1), 0.6
        yield "service", (max(a - 1, 0), b), 1
        yield "service", (a, max(b - 1, 0)), 1

    both = qt.Chain(moves, start=(0, 0)).solve().mean(lambda a, b: a + b)
    solved = examples.shorter_line(0.6).solve()
    assert solved.mean(lambda i, gap: 2 * i + gap) == approx(both)
    assert solved.decay_rate == approx(0.3**2)


def test_a_queue_with_stock_has_a_product_form():
    # Schwarz, Sauer, Daduna, Kulik and Szekli (2006). With 3 items, reordered at 1,
    # and λ = θ, the balance of the shelf alone gives it the weights 1, 1, 2, 2.
    solved = examples.stock(1, 4, 1, shelf=3, reorder_at=1).solve()
    for i, k in np.ndindex(3, 4):
        found = solved.probability(lambda *state, wanted=(i, k): state == wanted)
        assert found == approx(0.75 * 0.25**i * [1, 1, 2, 2][k] / 6)


@pytest.mark.parametrize("model", MODELS)
def test_each_bad_input_is_refused_by_name(model):
    for name in inspect.signature(model).parameters:
        edge = 0 if name.endswith("rate") else 1.5
        for bad in (-1, np.nan, "2", None, edge):
            with pytest.raises(qt.ModelError, match=name):
                model(**{name: bad})


def test_a_shelf_is_reordered_before_it_is_full():
    with pytest.raises(qt.ModelError, match="reorder_at must be below shelf"):
        examples.stock(shelf=3, reorder_at=3)


@pytest.mark.parametrize("model", MODELS)
def test_each_can_be_explored(model):
    name, first = next(iter(inspect.signature(model).parameters.items()))
    explorer = qt.explore.any_chain(model, **{name: (first.default / 2, first.default)})
    assert explorer.frame().areas
    explorer.close()
