"""A chain never answers from two models, when a variable changes after its build."""

from functools import cache

import pytest
from birth_death import chain

import qbdteach as qt

QUESTIONS = {
    "passage": lambda queue: queue.passage_time(lambda n, _: n == 0, start=(1, 0)),
    "transient": lambda queue: queue.transient(1),
    "simulation": lambda queue: queue.simulate(10),
    "moves": lambda queue: queue.moves(1, 0),
    "far blocks": lambda queue: queue.blocks(5000),
    "graph": lambda queue: queue.graph(),
}


def changed(what="the rule"):
    return pytest.raises(qt.ModelError, match=f"{what} has changed.*load=load")


@pytest.mark.parametrize("steady_from", [1, None])
@pytest.mark.parametrize("question", QUESTIONS)
def test_a_later_question(question, steady_from):
    load = 0.2
    queue = chain(lambda n: load, 1.0, steady_from=steady_from)
    load = 0.8
    with changed():
        QUESTIONS[question](queue)
    load = 0.2
    QUESTIONS[question](queue)


def test_what_needs_no_new_call_answers_for_the_model_as_built():
    load = 0.2
    queue = chain(lambda n: load, 1.0, steady_from=1)
    solution = chain(lambda n: load, 1.0).solve()
    load = 0.8
    assert queue.solve().mean_level == pytest.approx(0.25)
    assert solution.tail_probability(60) == pytest.approx(0.2**60, rel=1e-9, abs=0)


def test_results_that_would_search_further():
    load = 0.5
    queue = chain(lambda n: load, 1.0, 40)
    solution, early = queue.solve(), queue.transient(1)
    busy, unsolved = QUESTIONS["passage"](queue), chain(lambda n: load, 1.0)
    load = 0.6
    for question in [
        unsolved.solve,
        lambda: solution.tail_probability(100),
        lambda: early.probability(lambda n, _: n > 100),
        lambda: busy.mean,
        lambda: busy.survival(500),
    ]:
        with changed():
            question()


def test_a_threshold_that_moved_beyond_the_search():
    room = 2000
    queue = chain(lambda n: float(n < room), 1.0)
    room = 3000
    with changed():
        queue.solve()


def test_the_condition_of_a_passage_and_the_line_of_a_wait():
    level, queue = 3, chain(0.5, 1.0, start=9)
    passage = queue.passage_time(lambda n, _: n == level)
    wait = queue.solve().waiting_time(lambda n, _: max(n - level, 0))
    level = 5
    with changed("until"):
        _ = passage.mean
    with changed("line"):
        wait.survival(200)


def test_a_rule_that_keeps_its_answers_has_not_changed():
    service = cache(lambda n: 1.0 if n < 5000 else 2.0)
    queue = chain(0.5, service, start=1)
    assert queue.solve().mean_level == pytest.approx(1)
    assert queue.passage_time(lambda n, _: n == 0).mean == pytest.approx(2)


def test_a_cached_rule_that_yields():
    @cache
    def moves(n):
        yield from [("arrival", n + 1, 0.5), ("service", n - 1, float(n > 0))]

    queue = qt.Chain(moves, 1)
    assert queue.solve().mean_level == pytest.approx(1)
    assert queue.passage_time(lambda n: n == 0).mean == pytest.approx(2)
