import math
import pickle

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

import qbdteach as qt

MEASURES = [
    "delay_probability",
    "mean_wait",
    "mean_queue_length",
    "mean_number_in_system",
    "utilization",
]


def erlang_a(lam, s, mu, theta):
    return qt.erlang_a(
        arrival_rate=lam, servers=s, service_rate=mu, abandonment_rate=theta
    )


def measures(queue):
    return [getattr(queue, name) for name in MEASURES]


@mpmath.workdps(40)
def by_summing_the_chain(lam, s, mu, theta):
    """The birth-death chain's weights, outwards from level s until they vanish."""
    lam, mu, theta = map(mpmath.mpf, (lam, mu, theta))
    above, waiting, weight, n = 0, 0, mpmath.mpf(1), 0
    while weight > 1e-30 * waiting:
        above, waiting, n = above + weight, waiting + n * weight, n + 1
        weight *= lam / (s * mu + n * theta)
    total, busy, weight, i = above, s * above, mpmath.mpf(1), s
    while i > 0 and weight > 1e-30 * busy:
        weight, i = weight * i * mu / lam, i - 1
        total, busy = total + weight, busy + i * weight
    sums = (
        above,
        waiting / lam,
        waiting,
        waiting + busy,
        busy / s,
        theta * waiting / lam,
    )
    return [float(x / total) for x in sums]


@pytest.mark.parametrize(
    "case",
    [
        (48, 50, 1, 0.5),
        (1e-9, 20, 1, 3),
        (1e-100, 1, 1, 1e100),
        (30, 10, 0.25, 0.01),
        (5, 5, 1, 1e-5),
        (0.9, 1, 1, 1e-300),
        (3, 2, 1, 1e12),
        (1e12, 2, 1, 1e11),
        (1e9, 1, 1, 1e12),
        (92_000, 100_000, 1, 2),
        (100_000, 100_000, 1, 1),
        (100_000, 100_000, 1, 1e9),
        (100_500, 100_000, 1, 0.2),
        (300_000, 100_000, 1, 100),
    ],
)
def test_against_the_chain_in_forty_digits(case):
    queue = erlang_a(*case)
    found = [*measures(queue), queue.abandonment_probability]
    assert_allclose(found, by_summing_the_chain(*case), rtol=1e-12)


@pytest.mark.parametrize("s", [1, 100_000])
@pytest.mark.parametrize("theta", [1e-40, 1e-300])
def test_very_patient_customers_approach_the_known_limits(s, theta):
    # At load 1 the queue's length is half-normal, with variance parameter λ/θ.
    critical = erlang_a(s, s, 1, theta)
    assert_allclose(critical.mean_queue_length, math.sqrt(2 * s / theta / math.pi))
    # In overload the excess gives up, and the rest wait until λ exp(-θt) = sμ.
    flooded = erlang_a(1.25 * s, s, 1, theta)
    assert_allclose([flooded.abandonment_probability, flooded.utilization], [0.2, 1])
    t = np.array([0.1, 0.3]) / theta
    assert_allclose(flooded.wait_exceeds(t), [math.exp(-0.1), 0])
    assert_allclose(flooded.served_within(t), [0, 0.8])


@pytest.mark.parametrize("theta", [0, 1e-30])
@pytest.mark.parametrize(("lam", "s"), [(0, 3), (2.5, 3), (99_900, 100_000)])
def test_endless_patience_is_erlang_c(lam, s, theta):
    queue = erlang_a(lam, s, 1, theta)
    plain = qt.erlang_c(arrival_rate=lam, servers=s, service_rate=1)
    t = np.array([[0, 0.01], [5, 1e308]])
    assert_allclose(measures(queue), measures(plain), rtol=1e-12)
    assert_allclose(queue.wait_exceeds(t), plain.wait_exceeds(t), rtol=1e-12)
    assert_allclose(queue.served_within(t), 1 - plain.wait_exceeds(t), rtol=1e-12)
    assert_allclose(queue.abandonment_probability, theta * plain.mean_wait)


@pytest.mark.parametrize(("lam", "theta"), [(2, 0.7), (9, 0.5), (4, 30)])
def test_the_wait_against_one_customer_followed_through_the_line(lam, theta):
    s, mu, places = 3, 1.1, 80
    i = np.arange(1, s + places)
    out = np.minimum(i, s) * mu + np.maximum(i - s, 0) * theta
    pi = np.cumprod([1, *(lam / out)])
    pi /= pi.sum()
    # State 0 is service, and state n + 1 has n others ahead.
    Q = np.diag(out[s - 1 :], k=-1) - np.diag([0, *(out[s - 1 :] + theta)])
    t = [0, 0.05, 1, 3]
    rows = np.array([np.append(pi[:s].sum(), pi[s:]) @ expm(Q * x) for x in t])
    queue = pickle.loads(pickle.dumps(erlang_a(lam, s, mu, theta)))
    assert_allclose(queue.wait_exceeds(t), rows[:, 1:].sum(axis=1), 1e-9, 1e-15)
    assert_allclose(queue.served_within(t), rows[:, 0], rtol=1e-9)


def test_every_answer_is_in_range_at_any_scale():
    rng = np.random.default_rng(1)
    for lam, mu, theta in 10 ** rng.uniform(-140, 140, (40, 3)):
        queue = erlang_a(lam, int(10 ** rng.uniform(0, 5)), mu, theta)
        shares = [queue.utilization, queue.wait_exceeds(1), queue.served_within(1)]
        assert all(0 <= share <= 1 for share in shares)
        assert 0 <= queue.abandonment_probability <= queue.delay_probability <= 1
        assert np.isfinite(measures(queue)).all()


def test_staffing_for_a_share_that_gives_up():
    def team(s):
        return erlang_a(100, s, 1, 0.5)

    best = qt.fewest_servers(team, range(1, 200), abandonment_probability=0.05)
    s = best.servers
    fewer, enough = (by_summing_the_chain(100, n, 1, 0.5)[-1] for n in (s - 1, s))
    assert fewer > 0.05 >= enough == pytest.approx(best.achieved) and s < 100
    assert "abandonment_probability ≤ 0.05" in repr(best)


def test_giving_up_does_not_count_as_good_service():
    # With no patience this is Erlang's loss system, which at a load of 2 loses 2/3,
    # 2/5, 4/19 and 2/21 of its customers with 1 to 4 servers.
    best = qt.fewest_servers(
        lambda s: erlang_a(2, s, 1, 1e12), range(1, 9), service_level=0.8, within=1
    )
    assert (best.servers, best.achieved) == (4, pytest.approx(19 / 21))


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ((-1, 3, 1, 1), "arrival_rate must"),
        ((1, 100_001, 1, 1), "limit of 100,000"),
        ((1, 3, 0, 1), "service_rate must"),
        ((1, 3, 1, -1), "abandonment_rate must"),
        ((1, 3, 1, math.inf), "abandonment_rate must"),
        ((1, 3, 1, 1e-320), "too far apart"),
        ((3, 3, 1, 0), "null recurrent"),
        ((4, 3, 1, 0), "grows for ever"),
    ],
)
def test_bad_input_is_named(case, words):
    with pytest.raises(qt.ModelError, match=words):
        erlang_a(*case)


def test_a_tiny_share_served_at_once_keeps_its_digits():
    # With θ = μ everyone leaves at one rate, so the number present is Poisson.
    expected = sum(100**n / math.factorial(n) for n in range(10)) * math.exp(-100)
    assert_allclose(erlang_a(100, 10, 1, 1).served_within(0), expected, 1e-11)
