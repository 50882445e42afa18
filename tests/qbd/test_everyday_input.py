"""Input as people type it gives the clean result, or a message with the real cause."""

import re
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import sympy
from numpy.testing import assert_allclose

import qbdteach as qt

PH, MAP = qt.PhaseType, qt.MarkovianArrivals
NOISE = 1 - 0.8 - 0.2
T = np.array([[-3.0, 2.5], [0.25, -1]])  # from phase 0, the mean time is 3.5 / 2.375
D0, D1 = np.array([[-3.0, 1], [0.5, -5]]), np.array([[0.5, 1.5], [0.25, 4.25]])
UP, DOWN = np.array([[1, 1], [0, 1]]) / 3, np.array([[9, 0], [2, 11]]) / 7
SWITCH = np.array([[-1, 1], [5, -5]]) / 3
LOCAL = [SWITCH - np.diag(UP.sum(1)), SWITCH - np.diag((UP + DOWN).sum(1))]
CHAIN = {"up": UP, "local": LOCAL, "down": DOWN}
ROUNDINGS = {
    "two decimals": lambda x: np.round(x, 2),
    "four decimals": lambda x: np.round(x, 4),
    "three digits": np.vectorize(lambda x: float(f"{x:.3g}")),
    "float32": np.float32,
}
each_rounding = pytest.mark.parametrize("cut", ROUNDINGS.values(), ids=ROUNDINGS)


def frame(matrix, rows="ab", columns="ab"):
    labelled = pd.DataFrame(matrix, list("ab"), list("ab"))
    return labelled.loc[list(rows), list(columns)]


def after_the_remedy(call, **arguments):
    """Run the line that the error suggests, and call again."""
    with pytest.raises(qt.ModelError, match="look rounded") as caught:
        call(**arguments)
    names = {"np": np, **arguments}
    exec(re.search("`(.*)`", str(caught.value))[1], names)
    return call(**{name: names[name] for name in arguments})


def test_one_minus_the_rest():
    assert NOISE < 0
    slots = {"up": 0.2, "down": 0.8, "time": "discrete"}
    assert_allclose(qt.QBD(local=[0.8, NOISE], **slots).solve().mean_level, 1 / 3)
    assert_allclose(qt.fundamental_matrices(local=NOISE, **slots).R, 0.25)
    time = PH([0.8, 0.2, NOISE], [[-1, NOISE, 0], [0, -2, 0], [0, 0, -1]])
    assert time.mean == pytest.approx(0.9) and time.start[2] == time.rates[0, 1] == 0
    assert MAP(-np.eye(2), [[NOISE, 1], [1, 0]]).arriving.min() == 0
    chain = qt.QBD(up=[1, NOISE], local=[-1, -2], down=2)
    assert_allclose(chain.solve().mean_level, 1 / 3)


def test_a_negative_rate_beside_a_huge_one_is_not_noise():
    with pytest.raises(qt.ModelError, match="must not be negative"):
        qt.QBD(up=[1, -0.5], local=[-1, -1e12], down=1e12)


def test_long_rows_that_were_divided_by_their_sums():
    P = np.tile(np.random.default_rng(0).random(5000), (5000, 1))
    P /= P.cumsum(axis=1)[:, -1:]  # a running sum, as a loop would make it
    assert qt.QBD(up=[], local=[P], down=[], finite=True, time="discrete").finite


@pytest.mark.parametrize(
    "form", [lambda x: [x], lambda x: np.c_[x], pd.Series, pd.DataFrame, sympy.Matrix]
)
def test_a_vector_in_any_form(form):
    assert PH(form([1, 0]), T).mean == pytest.approx(3.5 / 2.375)
    assert PH.hyperexponential(form([0.5, 0.5]), form([1, 2])).mean == 0.75
    assert MAP.markov_modulated(form([6, 12]), SWITCH).rate == pytest.approx(7)


def test_a_series_of_rates_by_level():
    local, down = pd.Series([-1, -2, -3]), pd.Series([1, 2], index=[1, 2])
    solution = qt.QBD(up=1, local=local, down=down).solve()
    assert_allclose(solution.tail_probability(2), 1 / 3)
    with pytest.raises(qt.ModelError, match="out of order.*sort_index"):
        qt.QBD(up=1, local=local, down=down[::-1])


def test_sympy_numbers():
    root = sympy.sqrt(2)
    chain = qt.QBD(up=1, local=[-1, -1 - root], down=sympy.Matrix([[root]]))
    assert_allclose(chain.solve().mean_level, 1 + 2**0.5)
    assert PH.erlang(sympy.Float(2), root).mean == pytest.approx(2**0.5)


@pytest.mark.parametrize(
    "rate", [sympy.I, sympy.Symbol("x"), sympy.oo, sympy.nan, Decimal("sNaN")], ids=str
)
def test_what_is_no_real_number(rate):
    with pytest.raises(qt.ModelError, match="rate must be a"):
        PH.exponential(rate)


def test_frames_in_one_order():
    start = pd.Series({"b": 0, "a": 1})
    assert PH(start, frame(T, "ba", "ba")).mean == pytest.approx(3.5 / 2.375)
    chain = qt.QBD(up=frame(UP), local=[frame(x) for x in LOCAL], down=frame(DOWN))
    assert chain.solve().mean_level == qt.QBD(**CHAIN).solve().mean_level


@pytest.mark.parametrize(
    "call",
    [
        lambda: PH([1, 0], frame(T, "ab", "ba")),
        lambda: PH(pd.Series({"b": 0, "a": 1}), frame(T)),
        lambda: MAP(frame(D0), frame(D1, "ab", "ba")),
        lambda: MAP.markov_modulated(pd.Series({"b": 1, "a": 2}), frame(SWITCH)),
        lambda: qt.QBD(**CHAIN | {"up": frame(UP, "ab", "ba")}),
        lambda: qt.QBD(up=frame(UP), local=LOCAL, down=frame(DOWN, "ba", "ba")),
        lambda: qt.fundamental_matrices(
            up=frame(UP, "ab", "ba"), local=LOCAL[1], down=DOWN
        ),
    ],
)
def test_labels_in_two_orders_are_refused(call):
    with pytest.raises(qt.ModelError, match="different orders"):
        call()


@each_rounding
@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_rounded_blocks(cut, time):
    exact = dict(CHAIN)
    if time == "discrete":
        exact = {name: np.divide(x, 4.3) for name, x in CHAIN.items()}
        exact["local"] += np.eye(2)
    rounded = {name: cut(x) for name, x in exact.items()}
    with pytest.raises(qt.ModelError, match="look rounded.*QBD.from_rounded"):
        qt.QBD(**rounded, time=time)
    clean = qt.QBD(**exact, time=time).solve()
    mended = qt.QBD.from_rounded(**rounded, time=time).solve()
    assert_allclose(mended.mean_level, clean.mean_level, rtol=0.05)
    rounded["local"] = rounded["local"][1]
    found = after_the_remedy(qt.fundamental_matrices, **rounded, time=time)
    assert_allclose(found.R, clean.rate_matrix, rtol=0.1)


def test_a_third_three_times():
    chain = qt.QBD.from_rounded(
        up=0.333, local=[0.667, 0.333, 0.667], down=0.333, finite=True, time="discrete"
    )
    assert_allclose(np.ravel(chain.blocks(1)), 1 / 3, rtol=1e-15)
    with pytest.raises(qt.ModelError, match="diagonal"):
        qt.QBD.from_rounded(up=1, local=[-1, -2.5], down=2)


@each_rounding
def test_rounded_phase_types_and_arrivals(cut):
    thirds = cut(np.full(3, 1 / 3))
    assert after_the_remedy(PH, start=thirds, rates=-np.eye(3)).mean == pytest.approx(1)
    Q = cut(np.array([[-4, 2, 2], [2, -4, 2], [2, 2, -4]]) / 3)
    Q[0] = cut(np.array([-3, 1, 2]) / 3 if cut is np.float32 else Q[0])
    rates = Q - cut(np.diag([0, 0, 1.0]))
    assert after_the_remedy(PH, start=[0, 0, 1], rates=rates).mean > 1
    found = after_the_remedy(MAP.markov_modulated, rates=[2, 2, 2], switching=Q)
    assert found.rate == pytest.approx(2)
    found = after_the_remedy(MAP, silent=Q - cut(np.eye(3)), arriving=cut(np.eye(3)))
    assert found.rate == pytest.approx(1)


def one_server(**changes):
    return qt.QBD(**{"up": 1, "local": [-1, -3], "down": 2} | changes)


def erlang_service(**changes):
    up, down = [[[1, 0]], np.eye(2)], [[[0], [4]], [[0, 0], [4, 0]]]
    local = [-1, [[-5, 4], [0, -5]]]
    blocks = {"up": up, "local": local, "down": down}
    return qt.QBD(**blocks | {name: blocks[to] for name, to in changes.items()})


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: one_server(up=2, down=1), "swapped"),
        (lambda: erlang_service(up="down", down="up"), "swapped"),
        (
            lambda: one_server(local=[-1, -2, -3], down=[0, 1, 2]),
            "no entry for level 0",
        ),
        (lambda: one_server(down=[None, 2]), "no entry for level 0"),
        (
            lambda: one_server(
                up=[1, 1, 0], local=[-1, -2, -2], down=[0, 1, 2], finite=True
            ),
            "no entry for level 0",
        ),
        (lambda: one_server(local=[-1, -2.9]), "diagonal"),
        (lambda: one_server(local=[-1, -1000.5], down=1000), "diagonal"),
        (lambda: one_server(local=[-1, -1e8], down=1e8), "diagonal"),
        (
            lambda: qt.QBD(up=DOWN.T, local=[x.T for x in LOCAL], down=UP.T),
            "whole matrix",
        ),
        (
            lambda: qt.QBD(up=UP.T, local=np.round(LOCAL, 3).mT, down=DOWN.T),
            "every block",
        ),
        (lambda: PH([1, 0], T.T), "transpose"),
        (lambda: PH([1, 0], [[0.5, 0.5], [0.1, 0.2]]), "discrete-time"),
        (lambda: PH([1, 0], [[0.5, 0.5], [0, 1]]), "discrete-time"),
        (lambda: PH([1, 0], [[-2, 2], [0, 0]]), "absorbing state"),
        (lambda: PH([1], [[-2, 2], [0, 0]]), "absorbing state"),
        (lambda: PH([1], [[-2, 2]]), "absorbing state"),
        (lambda: PH([1, 0], [[2, 2], [0, 3]]), "diagonal is minus"),
        (lambda: MAP(D0.T, D1.T), "the transpose would"),
        (lambda: MAP(D0, D1.T), "transpose of arriving"),
        (lambda: MAP(D1, D0), "swapped"),
        (lambda: MAP(np.eye(2) + D0 / 5, D1 / 5), "discrete-time"),
        (lambda: MAP(SWITCH, D1), "count arrivals"),
        (lambda: MAP([[-2, 1], [0, 0]], [[1, 0], [0, 0]]), "absorbing state"),
        (lambda: MAP.markov_modulated([1, 2], SWITCH.T), "transpose"),
        (
            lambda: MAP.markov_modulated([1, 2], [[0.9, 0.1], [0.2, 0.8]]),
            "discrete-time",
        ),
    ],
)
def test_the_real_cause_is_named(call, cause):
    with pytest.raises(qt.ModelError, match=cause):
        call()


def test_real_numbers_that_come_as_complex_ones():
    rate = np.linalg.eigvals([[0.75]]).astype(complex)  # as from NumPy 2.5 on
    queue = qt.QBD(up=[rate], local=[-rate[0], -rate[0] - 1], down=1 + 0j)
    rule = qt.Chain(lambda n: [("in", n + 1, rate[0]), ("out", n - 1, min(n, 1))], 0, 1)
    erlang = qt.erlang_c(arrival_rate=rate[0], servers=1 + 0j, service_rate=1)
    means = [queue.solve().mean_level, erlang.mean_number_in_system]
    assert_allclose([*means, rule.solve().mean(complex)], 3)
    assert_allclose(PH([1 + 0j], [-rate]).survival(2 + 0j), np.exp(-1.5))
    with pytest.raises(qt.ModelError, match="real number"):
        PH([1], [[-1 + 1j]])
    with pytest.raises(qt.ModelError, match="real number"):
        qt.erlang_c(arrival_rate=1 + 1j, servers=2, service_rate=1)
