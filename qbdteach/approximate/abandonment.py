"""Erlang A: the M/M/s queue whose waiting customers give up, each at the rate θ.

Let V be the wait of a customer who would never give up. Measure time in units of
1/(sμ), and write ρ = λ/(sμ) and ε = θ/(sμ). For v > 0, V has the density

    π(s) exp(ρ (1 - exp(-εv)) / ε - v)

(Baccelli and Hébuterne, 1981), and every measure is an integral against it. We take
these by quadrature, which costs the same at any patience. A sum over the queue's
lengths would need more terms, without bound, as customers grow more patient.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from .. import _inputs as inputs
from .._display import Row, Tabular
from .._inputs import Array
from ..errors import ModelError
from ..overwork.solution import SYMBOLS
from .erlang import read_rates, require_capacity, weights_below

SERIES = [(-1) ** n / math.factorial(n) for n in range(18, 1, -1)]
WIDEST = 1e306  # the ratio of two rates

Weight = Callable[[Array], Array]


def _bend(u: Any) -> Any:
    """1 - (1 - exp(-u)) / u, by its series where that would cancel."""
    with np.errstate(all="ignore"):
        u = np.asarray(u)
        return np.where(abs(u) < 1, u * np.polyval(SERIES, u), 1 + np.expm1(-u) / u)


@cache
def _gauss_rule() -> tuple[Array, Array]:
    points, weights = np.polynomial.legendre.leggauss(32)
    return (points + 1) / 2, weights / 2


class OfferedWait:
    """The density of V for v > 0, scaled to be 1 at its peak.

    With r = min(ρ, 1), it is exp(-d (1 - r + r bend(εd))) at d past the peak.
    """

    def __init__(self, lam: float, capacity: float, theta: float) -> None:
        self.epsilon = theta / capacity
        self.rho, self.slack = min(lam / capacity, 1), max(capacity - lam, 0) / capacity
        # In overload the peak is where those who remain, λ exp(-εv), match sμ.
        self.log_load = math.log1p(max(lam - capacity, 0) / capacity)
        self.peak = self.log_load / self.epsilon if self.log_load else 0.0
        width = 1 / max(self.slack, min(math.sqrt(self.epsilon), 1))
        # Panels grow from the finest scale to where nothing is left of the density.
        finest = width / max(self.epsilon * width, 1) / 2
        count = math.ceil(2 * (math.log2(100 * width) - math.log2(finest)))
        ladder = np.geomspace(finest, 100 * width, count)
        self.ladder = np.concatenate([-ladder[::-1], [0], ladder])
        self.area = self.integral(np.ones_like)
        # The density at v = 0 as a share of its area, which is π(s) / P(V > 0).
        self.at_zero = math.exp(self.peak * float(_bend(-self.log_load))) / self.area

    def integral(self, f: Weight, low: float = 0, high: float = math.inf) -> float:
        """The integral of f(εv) × the density, over v from ``low`` to ``high``."""
        low, high = low - self.peak, high - self.peak
        if (highest := min(max(low, 0), high)) == math.inf:
            return 0.0
        edges = np.unique(np.clip(highest + self.ladder, low, high))[:, None]
        (points, weights), widths = _gauss_rule(), np.diff(edges, axis=0)
        d = edges[:-1] + widths * points
        with np.errstate(over="ignore"):
            u = self.epsilon * d
            density = np.exp(-d * (self.slack + self.rho * _bend(u)))
        return float((f(self.log_load + u) * density * widths * weights).sum())

    def share(self, f: Weight, v: float, *, before: bool) -> float:
        """The part of the mean of f(εV) that comes from ``before`` v, or after it."""
        part = self.integral(f, 0, v) if before else self.integral(f, v)
        return part / (
            self.integral(np.ones_like, 0, v) + self.integral(np.ones_like, v)
        )


@dataclass(frozen=True, repr=False)
class ErlangA(Tabular):
    """The long-run measures of an M/M/s+M queue, as ``erlang_a`` returns them.

    Shares and means are over all who arrive. A customer's wait W ends when service
    starts or when they give up, whichever is first.
    """

    arrival_rate: float
    servers: int
    service_rate: float
    abandonment_rate: float

    @property
    def _capacity(self) -> float:
        return self.servers * self.service_rate

    @cached_property
    def _wait(self) -> OfferedWait:
        return OfferedWait(self.arrival_rate, self._capacity, self.abandonment_rate)

    def _odds_of_idle(self) -> Array:
        """P(k servers are idle) / P(none is), for k = 1, 2, ..."""
        offered = self.arrival_rate / self.service_rate
        return weights_below(offered, self.servers) * self._wait.at_zero

    @cached_property
    def delay_probability(self) -> float:
        """C, the share who find every server busy."""
        with np.errstate(over="ignore"):
            return 1 / (1 + float(self._odds_of_idle().sum()))

    @cached_property
    def _served_at_once(self) -> float:
        """1 - C, found without subtracting where that would lose its digits."""
        C = self.delay_probability
        return 1 - C if C < 0.5 else C * float(self._odds_of_idle().sum())

    @cached_property
    def _gives_up(self) -> float:
        """The share of the delayed whose patience ends before V does."""
        return self._wait.integral(lambda u: -np.expm1(-u)) / self._wait.area

    @property
    def abandonment_probability(self) -> float:
        """The share who give up."""
        return self.delay_probability * self._gives_up

    @property
    def mean_wait(self) -> float:
        """D = P(give up) / θ, since those who wait give up at the rate θ."""
        if self.abandonment_rate == 0:
            return self.delay_probability / (self._capacity - self.arrival_rate)
        return self.delay_probability * (self._gives_up / self.abandonment_rate)

    @property
    def mean_queue_length(self) -> float:
        """Lq = λ D."""
        return self.arrival_rate * self.mean_wait

    @property
    def mean_number_in_system(self) -> float:
        """Lq and the mean number of busy servers."""
        return self.mean_queue_length + self.servers * self.utilization

    @property
    def utilization(self) -> float:
        """λ P(served) / (sμ), the share of time that a server is busy."""
        if (load := self.arrival_rate / self._capacity) <= 1:
            return load * (1 - self.abandonment_probability)
        odds = self._odds_of_idle()  # nearly all may give up, so count the idle instead
        idle = self.delay_probability * float(odds @ np.arange(1, len(odds) + 1))
        return 1 - idle / self.servers

    def wait_exceeds(self, t: Any) -> Any:
        """P(W > t), the share still waiting after t, for one time or an array."""

        def share(t: float) -> float:
            beyond = self._wait.share(np.ones_like, t * self._capacity, before=False)
            return (
                self.delay_probability * math.exp(-self.abandonment_rate * t) * beyond
            )

        return _at_each(share, t)

    def served_within(self, t: Any) -> Any:
        """The share whose service starts within t, for one time or an array.

        This is the service level. Unlike 1 - P(W > t), it leaves out those who gave up.
        """

        def share(t: float) -> float:
            C, v = self.delay_probability, t * self._capacity
            later = C * self._wait.share(lambda u: np.exp(-u), v, before=True)
            return inputs.at_most(self._served_at_once + later, 1)

        return _at_each(share, t)

    def _rows(self) -> list[Row]:
        symbols = {"abandonment_probability": "P(give up)", **SYMBOLS}
        names = [name for name in symbols if hasattr(self, name)]
        return [(name, symbols[name], getattr(self, name)) for name in names]


def _at_each(share: Callable[[float], float], t: Any) -> Any:
    t = inputs.times(t)
    shares = [share(time) for time in t.ravel().tolist()]
    return inputs.number_or_array(np.reshape(shares, t.shape))


def erlang_a(
    *, arrival_rate: float, servers: int, service_rate: float, abandonment_rate: float
) -> ErlangA:
    """Solve the M/M/s queue with exponential patience, of mean 1 / abandonment_rate.

    Giving up keeps the queue stable at any load. An ``abandonment_rate`` of 0 gives
    the answers of ``erlang_c``.

    Raises
    ------
    UnstableError
        If nobody gives up, and ``arrival_rate`` is not below the capacity.

    Examples
    --------
    >>> queue = erlang_a(arrival_rate=1, servers=1, service_rate=1, abandonment_rate=1)
    >>> round(queue.delay_probability, 4), round(queue.abandonment_probability, 4)
    (0.6321, 0.3679)
    """
    lam, s, mu = read_rates(arrival_rate, servers, service_rate)
    theta = inputs.non_negative("abandonment_rate", abandonment_rate)
    if theta == 0:
        require_capacity(lam, s, mu)
    elif max(lam, s * mu) / theta > WIDEST or max(lam, theta) / (s * mu) > WIDEST:
        raise ModelError(
            f"arrival_rate {lam:g}, the capacity {s * mu:g} and abandonment_rate "
            f"{theta:g} are too far apart for floating point: bring them within a "
            f"factor of {WIDEST:g}, or use abandonment_rate=0 if nobody gives up"
        )
    return ErlangA(lam, s, mu, theta)
