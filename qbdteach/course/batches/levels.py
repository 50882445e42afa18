"""The distribution of the level, where a jump goes one way and there is one phase."""

import numpy as np

from ..._inputs import Array


def batch_arrivals(load: float, size: int, count: int) -> Array:
    """The first levels of one server's queue, when customers come ``size`` at once."""
    pi = [1 - load]
    while len(pi) < count:  # as many cross each cut downwards as upwards
        pi.append(load / size * sum(pi[-size:]))
    return np.array(pi)


def shuttle_ratio(load: float, seats: int) -> float:
    """R, for a shuttle: the positive root of R + R² + ... = load × seats."""
    roots = np.roots([*np.ones(seats), -load * seats])
    return float(np.abs(roots).min())  # every other root is further from 0
