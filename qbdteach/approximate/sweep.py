"""Follow one measure of a queue as its arrival rate changes."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from .. import _inputs as inputs
from .._display import Row, Tabular
from .._inputs import Array, brief, read_only
from ..errors import ModelError
from ..overwork.model import OverworkQueue
from ..overwork.solution import SYMBOLS, OverworkSolution

NAMES = (*SYMBOLS, "decay_rate")
MAX_POINTS = 100_000

Measure = str | Callable[[OverworkSolution], Any]


@dataclass(frozen=True, repr=False, eq=False)
class Sweep(Tabular):
    """A ``measure`` at each of the ``arrival_rates``, as ``sweep`` returns it.

    ``stable`` says which of the rates are below the model's ``capacity``.
    """

    measure: str
    capacity: float
    arrival_rates: Array
    stable: Any
    _values: Array

    @property
    def values(self) -> np.ma.MaskedArray:
        """The measure at each rate, masked where the queue is unstable.

        Matplotlib and ``values.max()`` skip masked entries, and ``values.filled(1)``
        puts 1 in their place. Under the mask lies ``inf``, never a likely number.
        """
        mask = np.zeros(self._values.shape, dtype=bool)
        mask[~self.stable] = True
        return np.ma.masked_array(self._values, read_only(mask), fill_value=np.inf)

    def _rows(self) -> list[Row]:
        rates = self.arrival_rates
        span = f"{len(rates)} from {rates.min():g} to {rates.max():g}"
        return [
            ("measure", SYMBOLS.get(self.measure, ""), self.measure),
            ("arrival_rates", "λ", span),
            ("stable", "", f"{self.stable.sum()} of {len(rates)}"),
            ("capacity", "s μ(s′, m)", self.capacity),
        ]


def sweep(model: OverworkQueue, measure: Measure, arrival_rates: Any) -> Sweep:
    """Solve a model at each arrival rate, and keep one measure of each solution.

    Parameters
    ----------
    model
        The queue. Its own arrival rate is not used.
    measure
        The name of a measure, such as ``"mean_wait"``, or a function that takes the
        solution and returns a number or an array of one shape. ∞ is allowed.
    arrival_rates
        The values of λ, in any order. Those not below the capacity are marked as
        unstable, and are not solved.

    Examples
    --------
    >>> from qbdteach.examples import pencil
    >>> found = sweep(pencil(), "mean_number_in_system", [0.5, 0.8])
    >>> found.stable.tolist(), found.values.round(6).tolist()
    ([True, False], [1.75, None])
    """
    if not isinstance(model, OverworkQueue):
        raise ModelError(f"model must be an OverworkQueue, not {brief(model)}")
    name, function = _read_measure(measure)
    rates = _read_rates(arrival_rates)
    stable = np.array([inputs.is_below(rate, model.capacity) for rate in rates])
    values = np.full(len(rates), np.inf)
    for count, n in enumerate(np.flatnonzero(stable)):
        solution = model.replace(arrival_rate=rates[n]).solve()
        value = _read_value(function(solution), rates[n])
        if count == 0:  # only now is the measure's shape known
            size = len(rates) * value.size
            inputs.require_memory("the sweep", size, "use fewer arrival_rates")
            values = np.full((len(rates), *value.shape), np.inf)
        elif value.shape != values.shape[1:]:
            raise ModelError(
                f"measure must keep one shape, but gave {values.shape[1:]} and then "
                f"{value.shape} at arrival rate {rates[n]:g}"
            )
        values[n] = value
    return Sweep(name, model.capacity, *map(read_only, (rates, stable, values)))


def _read_measure(measure: Measure) -> tuple[str, Callable[[OverworkSolution], Any]]:
    if callable(measure):
        name = getattr(measure, "__name__", "")
        return (name if name.isidentifier() else "measure"), measure
    inputs.one_of("measure, if not a function of the solution,", measure, NAMES)
    return measure, attrgetter(measure)


def _read_rates(arrival_rates: Any) -> Array:
    rates = inputs.flat(inputs.real_array("arrival_rates", arrival_rates))
    if rates.ndim != 1 or not 1 <= len(rates) <= MAX_POINTS:
        raise ModelError(
            f"arrival_rates must be a list of 1 to {MAX_POINTS:,} numbers, not "
            f"{brief(arrival_rates)}"
        )
    inputs.require("arrival_rates", rates, rates > 0, "must be above zero")
    return rates


def _read_value(value: Any, rate: float) -> Array:
    try:
        array = np.real_if_close(value, inputs.NOISE)  # eigenvalues come as complex
    except ValueError:  # ragged
        array = np.asarray(None)
    if array.dtype.kind not in "biuf" or np.isnan(array).any():
        raise ModelError(
            f"measure must return a number or an array of numbers, but at arrival rate "
            f"{rate:g} it returned {brief(value)}"
        )
    return array
