"""Elimination and the matrix exponential, against arithmetic with many digits."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

from qbdteach.qbd.elimination import inverse, log_stationary
from qbdteach.qbd.exponential import exponential
from qbdteach.qbd.perron import spectral_radius


@pytest.mark.parametrize(("order", "leak"), [(5, 1), (5, 1e-20), (50, 1e-20)])
def test_an_inverse_keeps_its_digits_however_small_the_outflow(order, leak):
    rng = np.random.default_rng(order)
    rates = np.roll(np.diag(10 ** rng.uniform(-6, 6, order)), 1, axis=1)
    rates += np.triu(rng.random((order, order)), 2)
    outflow = leak * np.eye(order)[0]
    with mpmath.workdps(80):
        M = -mpmath.matrix(rates)
        for n in range(order):
            M[n, n] = mpmath.fsum([outflow[n], *rates[n]])
        exact = np.array((M**-1).tolist(), dtype=float)
    assert_allclose(inverse(rates, outflow), exact, rtol=1e-13)


def test_a_stationary_vector_may_span_more_than_floating_point():
    log_x = log_stationary(1e-10 * np.eye(100, k=1) + np.eye(100, k=-1))
    assert_allclose(np.diff(log_x), np.log(1e-10), rtol=1e-12)


@pytest.mark.parametrize("t", [0, 1e-3, 1, 200])
@pytest.mark.parametrize("back", [0, 0.3])
def test_the_exponential_with_nearly_equal_diagonal_entries(t, back):
    T = np.eye(6, k=1) + back * np.eye(6, k=-1) - np.diag(2 + 1e-15 * np.arange(6))
    with mpmath.workdps(60):
        exact = np.array(mpmath.expm(mpmath.matrix(T) * t).tolist(), dtype=float)
    assert_allclose(exponential(T, t), exact, rtol=1e-12)


@pytest.mark.parametrize("seed", range(12))
def test_the_spectral_radius_of_a_sparse_matrix_with_unlike_entries(seed):
    rng = np.random.default_rng(seed)
    R = 10 ** rng.uniform(-30, 0, (6, 6)) * (rng.random((6, 6)) < 0.4)
    with mpmath.workdps(300):
        roots = mpmath.eig(mpmath.matrix(R.tolist()), right=False)
    assert_allclose(spectral_radius(R), float(max(map(abs, roots))), 1e-12, 1e-45)


def test_the_spectral_radius_of_a_matrix_that_is_far_from_symmetric():
    R = 0.5 * np.eye(200, k=1) + 0.005 * np.eye(200, k=-1)
    assert_allclose(spectral_radius(R), 0.1 * np.cos(np.pi / 201), 1e-12)
