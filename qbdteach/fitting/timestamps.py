"""Tell a clock's readings from durations, by their look. These rules are our own."""

import math
import warnings

import numpy as np

from .._inputs import Array
from ..errors import ModelError

ADVICE = "as timestamps do: give the gaps, np.diff(np.sort(timestamps))"
# Hours, minutes, 930 for 9:30, and seconds. Durations often have sizes like the middle
# two, so those need more evidence.
UNITS_OF_AN_HOUR = {1: 0, 60: 4, 100: 4, 3600: 0}


def refuse_timestamps(name: str, x: Array) -> None:
    """Sorted durations are welcome. A clock's readings are sorted and evenly spread."""
    low, span = x.min(), np.ptp(x)
    far_off = 0 < span < low / 20
    if far_off and 1 <= low / 1000 ** np.clip(np.log10(low) // 3, 3, 6) < 4:
        raise ModelError(  # seconds to nanoseconds since 1970
            f"{name} runs from {low:.12g} to {x.max():.12g}, {ADVICE}. If these really "
            "are durations, use a longer unit"
        )
    if len(x) < 30 or not _in_order(x):
        return
    uneven = np.abs((np.sort(x) - low) / span - np.linspace(0, 1, len(x))).max()
    message = (
        f"{name} runs steadily from {x[0]:g} to {x[-1]:g}, {ADVICE}. If these really "
        "are durations, give them unsorted"
    )
    from_zero, of_day = _counts_from_zero(x), _tells_the_time(x)
    if (uneven < 0.2 and (far_off or from_zero > 0)) or (uneven < 0.3 and of_day > 0):
        raise ModelError(message)
    if uneven < 0.3 and max(from_zero, of_day) > -1:  # too close to call
        warnings.warn(message, stacklevel=4)


def _counts_from_zero(x: Array) -> float:
    """The evidence that the first value is one gap from zero, and there is no hump.

    A few sorted durations can look even by chance, so a small sample must be flatter.
    """
    gaps_from_zero = x.min() / np.ptp(x) * len(x)
    allowance = 0.15 * (len(x) - 30)
    return min(_flatness(x) + allowance, 10) - gaps_from_zero


def _tells_the_time(x: Array) -> float:
    """The evidence for times of day, over three hours or more from 5:00 on."""
    for hour, doubt in UNITS_OF_AN_HOUR.items():
        if 5 * hour <= x.min() <= x.max() - 3 * hour and x.max() <= 24 * hour:
            return max(_flatness(x) - doubt, 0)  # a hump may be a lunchtime rush
    return -math.inf


def _flatness(x: Array) -> float:
    """The log-likelihood of a uniform law, less that of the best gamma law."""
    x = x[x > 0]
    s = math.log(x.mean()) - np.log(x).mean()
    if not s > 0:  # all alike
        return 0.0
    shape = (3 - s + math.sqrt((s - 3) ** 2 + 24 * s)) / (12 * s)  # nearly the best
    gamma = shape * math.log(shape) - shape - math.lgamma(shape) - (shape - 1) * s
    width = np.ptp(x) * (len(x) + 1) / (len(x) - 1)
    return len(x) * (math.log(x.mean() / width) - gamma)


def refuse_sorted(gaps: Array) -> None:
    """Gaps in the order of arrival are never sorted."""
    if _in_order(gaps):
        raise ModelError(
            "gaps is sorted, as timestamps are: give the gaps between arrivals in the "
            "order they came, np.diff(np.sort(timestamps))"
        )


def _in_order(x: Array) -> bool:
    """Whether the values rise or fall throughout, but for a log's few late entries."""
    steps = np.diff(x)
    against, along = sorted([(steps < 0).sum(), (steps > 0).sum()])
    return bool(against <= (along - 8) / 10)
