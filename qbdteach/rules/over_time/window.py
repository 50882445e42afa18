"""A chain up to a ceiling, which is as much of it as can be followed over time."""

import numpy as np

from ..._inputs import Array
from ..states.search import Search
from .evolution import Evolution, sparse_rates

QUICK = 2 * 10**8  # work that takes less time than to ask whether it is needed
STAGES = 100


class Window:
    """A chain up to a ceiling, with one more state for all that has crossed it."""

    def __init__(self, search: Search, room: int = 32) -> None:
        self.search, self.room = search, room
        table = search.table(search.start[0] + room)
        self.states, size = table.states, len(table.states) + 1
        self.rates = sparse_rates(table.source, table.target % size, table.rate, size)
        self.start = np.zeros(size)
        self.start[self.states.index(search.start)] = 1

    def evolution(self, time: str, readout: Array | None = None) -> Evolution:
        """What follows these states from the start, in this kind of time."""
        return Evolution(self.start, self.rates, time, readout)

    def higher(self, times: Array, time: str, allowed: float) -> "Window":
        """The same chain with twice the room, or more if that is surely too little."""
        self.search.rule.recheck()
        return Window(self.search, 2 * self.room).enough_for(times, time, allowed)

    def enough_for(self, times: Array, time: str, allowed: float) -> "Window":
        """Skip each window that would be a long job, and lose more than is allowed.

        So a job that is past the limit is refused before any long work is done.
        """
        window = self
        while window.evolution(time).work(times) > QUICK:
            # Stages with this mean outlast the time with a probability below 1e-19.
            if window.roughly_at(times.max() / 2.3)[-1] <= allowed + 1e-19:
                break
            window = Window(self.search, 2 * window.room)
        return window

    def roughly_at(self, t: float) -> Array:
        """The distribution at an Erlang time with the mean t, or at most 1e12 ticks.

        That takes one linear solve for each stage, however long the time is.
        """
        from scipy.sparse import diags_array, linalg  # slow to import

        outflow = self.rates.sum(axis=1)
        rate = max(STAGES / t, 1e-10 * outflow.max())
        M = (diags_array(rate + outflow) - self.rates).T.tocsc()
        factors = linalg.splu(M, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
        row = self.start
        for _ in range(STAGES):
            row = rate * factors.solve(row)
            row[row < 1e-100] = 0  # numbers about to underflow are very slow
        return row / row.sum()
