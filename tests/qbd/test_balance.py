"""A solver that went wrong is caught by the check of its result."""

import pytest
from nine_models import chain_of

import qbdteach as qt
from qbdteach.overwork import model
from qbdteach.qbd import reduction

SOLVES = {
    "blocks": lambda: qt.examples.small().qbd().solve(),
    "falls": lambda: chain_of("disasters").solve(),
    "a cut": lambda: chain_of("retrials").solve(),
    "overwork": lambda: qt.examples.small().solve(),
}


def refused():
    return pytest.raises(qt.ModelError, match="fails its own check")


@pytest.mark.parametrize("solve", ["blocks", "falls", "a cut"])
def test_a_wrong_level(solve, monkeypatch):
    multiply_out = reduction.multiply_out
    monkeypatch.setattr(
        reduction,
        "multiply_out",
        lambda *given: [x + 1e-6 for x in multiply_out(*given)],
    )
    with refused():
        SOLVES[solve]()


@pytest.mark.parametrize("solve", ["blocks", "falls"])
def test_a_wrong_total_of_the_tail(solve, monkeypatch):
    powers = reduction.sum_of_powers
    monkeypatch.setattr(reduction, "sum_of_powers", lambda R: powers(R) * (1 + 1e-6))
    with refused():
        SOLVES[solve]()


def test_a_wrong_route_of_the_overwork_queue(monkeypatch):
    def wrong(*given, solve=model.solve):
        log_pi, tail = solve(*given)
        log_pi[0] += 1e-6
        return log_pi, tail

    monkeypatch.setattr(model, "solve", wrong)
    with refused():
        SOLVES["overwork"]()
