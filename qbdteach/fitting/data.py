"""Read measured times as people have them, or say what is wrong with them."""

import datetime
from collections.abc import Iterator
from operator import length_hint
from typing import Any

import numpy as np

from .._inputs import Array, brief, real_array, require
from ..errors import ModelError

MOST_TIMES = 10_000_000
NEGLIGIBLE = 1e-12  # of a typical time. Subtracting equal timestamps can leave as much.


def read_times(name: str, value: Any) -> Array:
    """A flat array of durations, not all zero."""
    if isinstance(value, Iterator):
        value = list(value)
    if np.iterable(value) and length_hint(value) > MOST_TIMES:
        raise ModelError(f"{name} has more than the limit of {MOST_TIMES:,} values")
    _refuse_other_things(name, value)
    x = real_array(name, value)
    if x.size == 0:
        raise ModelError(f"{name} is empty")
    if x.ndim == 0 or x.size != max(x.shape):
        found = f"a table of shape {x.shape}" if x.ndim else "a single number"
        raise ModelError(f"{name} must be one list or column of times, not {found}")
    x = x.ravel()
    require(name, x, x >= 0, "is negative: a duration must be zero or more")
    if not x.any():
        raise ModelError(f"{name} holds only zeros: measure with a finer clock")
    if not 1e-100 <= x.max() <= 1e100:
        raise ModelError(f"{name} reaches {x.max():g}: use a unit that is nearer to 1")
    return x


def _refuse_other_things(name: str, value: Any) -> None:
    """Name what a table of measurements often holds in place of a number."""
    try:
        entries = np.asarray(value).ravel()
    except ValueError:
        return  # ragged, as real_array will say
    if entries.dtype.kind in "iuf":
        suspects = np.flatnonzero(np.isnan(entries))
    else:
        if entries.dtype.kind in "US":  # one text turns a list's numbers into text too
            entries = np.asarray(value, dtype=object).ravel()
        suspects = np.arange(len(entries))
    for n in suspects:
        entry = entries[n]
        if str(entry) in ("nan", "None", "<NA>", "NaT"):
            fault = f"is missing ({entry}): drop NaN values first, as .dropna() does"
        elif isinstance(entry, datetime.date | datetime.time | np.datetime64):
            fault = (
                "is a timestamp, not a duration: take differences, as in "
                "column.diff().dropna().dt.total_seconds()"
            )
        elif isinstance(entry, datetime.timedelta | np.timedelta64):
            fault = (
                "is a timedelta, which needs a unit: use column.dt.total_seconds(), or "
                "divide by np.timedelta64(1, 's')"
            )
        elif isinstance(entry, str | bytes):
            fault = f"is the text {brief(entry)}: convert it, as pd.to_numeric does"
        else:
            continue
        raise ModelError(f"{name}[{n}] {fault}")


def require_enough(name: str, x: Array, phases: int) -> None:
    """Each phase needs a time to explain, at the very least."""
    if len(x) < phases:
        raise ModelError(
            f"{name} has {len(x)} values, too few for {phases} phases: use fewer phases"
        )


def spread_zeros(x: Array) -> Array:
    """Read each zero as a time too short for the clock, and spread them evenly.

    An exact zero would reward an ever faster phase with an ever greater likelihood.
    """
    typical = min(x.mean(), np.quantile(x[x > 0], 0.75))  # whatever the outliers
    zero = x < NEGLIGIBLE * typical
    if not (count := zero.sum()):
        return x
    width = max(x[~zero].min() / 2, np.median(x[~zero]) / 100)
    width = min(width, 0.1 * x.sum() / count)  # they add at most 5% to the total time
    spread = x.copy()
    # Shuffled, so that no trend is added to a sequence of gaps.
    spread[zero] = width * (np.random.default_rng(0).permutation(count) + 0.5) / count
    return spread * (x.sum() / spread.sum())  # the mean sets a queue's load: keep it


def without_unit(x: Array) -> Array:
    """What EM works on: times above zero, with mean 1."""
    x = spread_zeros(x)
    return x / x.mean()


def condense(x: Array, phases: int) -> tuple[Array, Array]:
    """A few hundred points in order, with weights, that stand for all the times.

    Each narrow bin of log x becomes the two points that have its weight and its
    first three moments (Gauss's rule), so the mean of a smooth function hardly moves.
    """
    width = 0.4 / max(phases, 4) ** 0.5  # more phases can follow finer detail
    bins = (np.log(x / x.min()) / width).astype(int)
    count = np.bincount(bins)
    used = count > 0
    bins, count = (np.cumsum(used) - 1)[bins], count[used]
    mean = np.bincount(bins, x) / count
    away = x / mean[bins] - 1
    deviation = np.sqrt(np.bincount(bins, away * away) / count)
    skew = np.bincount(bins, away * away * away) / count / (deviation**3 + 1e-30)
    z = skew / 2 + np.array([[-1], [1]]) * np.sqrt(1 + skew**2 / 4)
    points, weights = mean * (1 + deviation * z), count / (1 + z**2) / len(x)
    return points.T.ravel(), weights.T.ravel()
