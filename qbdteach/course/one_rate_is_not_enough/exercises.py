"""Exercises on standing in for the overwork queue with averages of Erlang C."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ... import examples
from ..._inputs import Array
from ...approximate.averaging import at_fixed_rate, input_averaging, output_averaging
from ...checking import Exercise


def _both_ways(f: Callable[[float], float]) -> tuple[float, float]:
    """Input and output averaging of f, for rates 2 and 4 in equal shares."""
    return f(3), (f(2) + f(4)) / 2


def _one_server_wait(mu: float) -> float:
    return at_fixed_rate(1, 1, mu).mean_wait


def _delays(lam: float, s: int, rates: Array) -> Array:
    return np.array([at_fixed_rate(lam, s, mu).delay_probability for mu in rates])


def _output_average(lam: float, s: int, rates: Array, shares: Array) -> float:
    return float(shares @ _delays(lam, s, rates))


def _stable_part(lam: float, s: int, rates: Array, shares: Array) -> float:
    return _output_average(lam, s, rates, shares * (s * rates > lam))


def _some_unstable(rng: np.random.Generator) -> tuple[float, int, Array, Array]:
    s = int(rng.integers(2, 12))
    rates = rng.uniform((0.3, 0.5, 0.8, 0.9), (0.6, 0.65, 1, 1.3)).round(2)
    shares = rng.multinomial(16, np.full(4, 0.25)) + 1
    return round(0.7 * s, 1), s, rng.permutation(rates), shares / 20


@cache
def _first_failure() -> float:
    for rate in np.arange(14, 26.1, 0.25):
        solution = examples.speedup(float(rate)).solve()
        before, after = input_averaging(solution), output_averaging(solution)
        if after.delay_probability < before.delay_probability:
            break
    return float(rate)


def _measured_rate() -> float:
    return 24 / (35 * examples.slowdown().solve().utilization)


def _exact_delay() -> float:
    return examples.slowdown().solve().delay_probability


def _first_unstable() -> float:
    """The arrival rate at which Erlang C cannot cope with the slowest speed."""
    return 35 * min(examples.speedup().service_rate.rates)


EXERCISES = [
    Exercise(
        name="average-two-rates",
        truth=lambda: _both_ways(_one_server_wait),
        why="D(3) = 1/6, while D(2) = 1/2 and D(4) = 1/12 have the mean 7/24.",
        hint="With one server C = λ/μ and D = C/(μ - λ). You need D at three rates.",
        slips={
            "They are the wrong way round: input averaging comes first.": (
                lambda: _both_ways(_one_server_wait)[::-1]
            ),
            "Those are the delay probabilities. Go on to the mean waits.": (
                lambda: _both_ways(lambda mu: 1 / mu)
            ),
            "1/(μ - λ) is the mean wait of those who wait. D counts everyone.": (
                lambda: _both_ways(lambda mu: 1 / (mu - 1))
            ),
        },
    ),
    Exercise(
        name="erlang-at-the-measured-rate",
        truth=lambda: at_fixed_rate(24, 35, _measured_rate()).delay_probability,
        why="It gets the utilization exactly right, and is still well below "
        f"{_exact_delay():.3f}.",
        hint="E(b) is the number of servers times the utilization.",
        slips={
            "That uses mean_service_rate, which weights by time and not by work.": (
                lambda: input_averaging(examples.slowdown()).delay_probability
            ),
            "That is the measured rate. Now put it into Erlang C.": _measured_rate,
            "That is the exact C. What does Erlang C say at the measured rate?": (
                _exact_delay
            ),
        },
    ),
    Exercise(
        name="output-average-any-rates",
        truth=_output_average,
        cases=_some_unstable,
        why="Each unstable rate adds its whole share, since it counts as C = 1.",
        hint="Call qt.erlang_c only for a rate with s * mu > lam, and use 1 otherwise.",
        slips={
            "An unstable rate cannot be left out: at that rate everyone waits.": (
                _stable_part
            ),
            "Keep the shares as they are, and give each unstable rate its C.": (
                lambda lam, s, rates, shares: (
                    _stable_part(lam, s, rates, shares) / shares[s * rates > lam].sum()
                )
            ),
            "That averages the rates first, which is input averaging.": (
                lambda lam, s, rates, shares: _delays(lam, s, shares @ rates[:, None])
            ),
            "Weight each answer by its share of the time.": (
                lambda lam, s, rates, shares: _delays(lam, s, rates).mean()
            ),
        },
    ),
    Exercise(
        name="where-jensen-fails",
        truth=_first_failure,
        why=f"Theorem 9.2 stops applying at {_first_unstable():g}, but its conclusion "
        "need not fail at once.",
        hint="Sweep output minus input, and find the first rate where it is negative.",
        slips={
            "A rate turns unstable there, but output averaging is still the larger.": (
                _first_unstable
            ),
            "That is the last rate at which output averaging is the larger.": (
                lambda: _first_failure() - 0.25
            ),
            "They have crossed before that. Use the grid with steps of 0.25.": (
                lambda: float(np.ceil(_first_failure()))
            ),
        },
    ),
]
