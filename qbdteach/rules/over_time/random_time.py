"""What a wait and a passage time share: each is the time until a chain is absorbed."""

import math
from typing import Any

import numpy as np

from ..._display import Tabular
from ..._inputs import Array, number_or_array, quantile_levels, times, whole
from ...errors import ModelError
from .evolution import Evolution


class RandomTime(Tabular):
    """A random time X. In discrete time it counts steps."""

    _discrete: bool
    _evolution: Evolution
    _highest_moment = 20

    def _shares(self, t: Array) -> Array:
        """P(X > t) and P(X ≤ t), in two columns, each found without subtracting."""
        raise NotImplementedError

    def _scaled_moment(self, order: int) -> float:
        """α Nⁿ 1, where N holds the mean times in each state before absorption."""
        raise NotImplementedError

    def _ends(self) -> float:
        """P(X < ∞)."""
        return 1.0

    def _next_guess(self, t: float, p: float) -> float:
        """A time from t on, to try as a bound for the quantile p."""
        return t

    @property
    def mean(self) -> float:
        """E(X), which may be ``inf``."""
        return self.moment(1)

    def moment(self, order: int) -> float:
        """E(Xⁿ) for an order n up to 20, or 10 for a passage time."""
        from scipy.special import stirling2  # slow to import

        n = whole("order", order, most=self._highest_moment)
        if n == 0 or math.isinf(self._scaled_moment(1)):
            return math.inf if n else 1.0
        # In discrete time k! α Nᵏ 1 is the mean of X (X + 1) ... (X + k - 1).
        orders = range(1 if self._discrete else n, n + 1)
        with np.errstate(over="ignore", invalid="ignore"):
            terms = [
                float((-1) ** (n - k) * stirling2(n, k, exact=True) * math.factorial(k))
                * self._scaled_moment(k)
                for k in orders
            ]
            total = sum(terms)
        if not math.isfinite(total):
            raise ModelError(f"the moment of order {n} is too large for floating point")
        if max(map(abs, terms)) > 1e8 * abs(total):
            raise ModelError(
                f"the moment of order {n} of so few steps would lose its digits to "
                "cancellation: add it up from survival, or ask for a lower order"
            )
        return float(total)

    def survival(self, t: Any) -> Any:
        """P(X > t), for one time or an array of times."""
        return self._share(t, 0)

    def cdf(self, t: Any) -> Any:
        """P(X ≤ t). Unlike 1 - survival(t), it keeps its digits when it is tiny."""
        return self._share(t, 1)

    def _share(self, t: Any, column: int) -> Any:
        t = times(t)
        shares = self._shares(t.ravel())
        return number_or_array((shares[:, column] / shares.sum(1)).reshape(t.shape))

    def quantile(self, p: Any) -> Any:
        """The least t with P(X ≤ t) ≥ p, for one p in [0, 1) or an array of them.

        It is ``inf`` if X ends with a probability of p or less.
        """
        p = quantile_levels(p)
        return number_or_array(np.reshape([self._quantile(x) for x in p.flat], p.shape))

    def _quantile(self, p: float) -> float:
        from scipy.optimize import brentq  # slow to import

        def shortfall(t: float) -> float:
            inside, outside = self._shares(np.array([t]))[0]
            return p - outside if p < 0.5 else inside - (1 - p)

        slack = 1e-14 * min(p, 1 - p)  # P(X ≤ t) may be p exactly, but for rounding
        if shortfall(0) <= slack:
            return 0.0
        if p >= self._ends() * (1 - 1e-14) and self._ends() < 1:
            return math.inf
        low, high = 0.0, 1.0 if self._discrete else 1 / self._evolution.theta
        while shortfall(high) > slack:
            low, high = high, self._next_guess(2 * high, p)
            if high > 1e299:
                raise ModelError(f"the quantile {p:g} is too large for floating point")
        if not self._discrete:
            close = shortfall(high) >= 0
            return (
                high
                if close
                else brentq(shortfall, low, high, xtol=1e-300, maxiter=999)
            )
        while high - low > max(1, 1e-15 * high):
            middle = (low + high) // 2
            low, high = (middle, high) if shortfall(middle) > slack else (low, middle)
        return high
