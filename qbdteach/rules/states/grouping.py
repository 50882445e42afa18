"""Group levels so that no move skips a group. The groups are the levels of a QBD.

A move straight to the lowest group, from however high, is kept apart as a *fall*:
otherwise one disaster would force every level into a single group.
"""

from typing import Any, NamedTuple

import numpy as np

from ..._inputs import Array, require_memory
from ...qbd.blocks import Blocks
from .search import Table
from .steady import Tail

BUNDLE = 32  # states; a smaller block is solved hardly any sooner


class Grouped(NamedTuple):
    """Group i holds the table's states from ``starts[i]`` up to ``starts[i + 1]``."""

    table: Table
    starts: Any
    blocks: list[Blocks]
    falls: list[Array] | None

    @property
    def last_states(self) -> list[Any]:
        """The states of the highest group that has blocks."""
        last = len(self.blocks) - 1
        return self.table.states[self.starts[last] : self.starts[last + 1]]


def bundled(table: Table, time: str) -> Grouped:
    """The blocks of a finite table, with narrow levels grouped for the sake of speed.

    A group may span only so many levels that no product of their rates can underflow.
    """
    widest = np.unique(table.levels, return_counts=True)[1].max()
    digits = np.ptp(np.log10(table.rate)) if len(table.rate) else 0
    height = min(BUNDLE // widest, int(60 / (digits + 1)))
    return group(table, None, time, height=max(height, 1))


def group(
    table: Table, tail: Tail | None, time: str, falls: bool = True, height: int = 1
) -> Grouped:
    """The blocks of a table, of ``height`` levels or more.

    With a tail, the last ones repeat.
    """
    inside = table.target >= 0
    levels, rank = np.unique(table.levels, return_inverse=True)
    source, target = rank[table.source[inside]], rank[table.target[inside]]
    bottom = _lowest_group(levels, source, target, tail) if falls else 1
    links = (target >= bottom) | (target >= source) | (not falls)
    reach = np.arange(len(levels))
    np.maximum.at(
        reach, np.minimum(source, target)[links], np.maximum(source, target)[links]
    )
    reach = np.maximum.accumulate(reach).tolist()
    stop = np.searchsorted(levels, tail.level) if tail else len(levels)
    edges = [0, bottom]
    while edges[-1] < stop:  # a group takes in all that is linked to the one below
        edges.append(max(reach[edges[-1] - 1] + 1, edges[-1] + height))
    starts = np.searchsorted(rank, edges)
    if tail:  # one group to lead in, one that repeats, and one for its moves up
        tops = table.levels[starts[-1]] + tail.height * np.arange(1, 4)
        starts = np.append(starts, np.searchsorted(table.levels, tops))
    return _fill(table, starts, len(starts) - 1 - bool(tail), time)


def _lowest_group(levels: Any, source: Any, target: Any, tail: Tail | None) -> int:
    """How many levels the lowest group should hold, to keep every group small."""
    into = np.zeros(len(levels) + 1, dtype=int)
    np.maximum.at(into, target, source - target)
    longest = np.maximum.accumulate(into[::-1])[::-1]  # of the jumps left as links
    least, most = 1, len(levels)
    if tail:
        highest = max((state[0] for state in tail.fixed), default=levels[0])
        least, most = np.searchsorted(levels, [highest + 1, tail.level]).tolist()
    sizes = np.arange(least, most + 1)
    return int(sizes[np.maximum(sizes, longest[sizes]).argmin()])


def _fill(table: Table, starts: Any, count: int, time: str) -> Grouped:
    """Give each group a strip of the generator: [falls, down, local, up]."""
    sizes = np.diff(starts)[:count]
    left = starts[np.maximum(np.arange(count) - 1, 0)]
    widths = sizes[0] + starts[np.minimum(np.arange(count) + 2, len(starts) - 1)] - left
    require_memory(
        f"blocks of up to {sizes.max():,} states", 2.0 * sizes @ widths,
        "use fewer phases or shorter jumps",
    )  # fmt: skip
    kept = (table.source < starts[count]) & (table.source != table.target)
    source, target, rate = table.source[kept], table.target[kept], table.rate[kept]
    own, outflow = np.arange(starts[count]), np.bincount(source, rate, starts[count])
    diagonal = np.maximum(1 - outflow, 0) if time == "discrete" else -outflow
    source, target = np.append(source, own), np.append(target, own)
    i = np.searchsorted(starts, source, side="right") - 1
    is_fall = target < left[i]
    column = np.where(is_fall, target, sizes[0] + target - left[i])
    ends = np.cumsum([0, *(sizes * widths)])
    place = ends[i] + (source - starts[i]) * widths[i] + column
    flat: Any = np.bincount(place, np.append(rate, diagonal), ends[-1])
    blocks, falls, first = [], [], int(sizes[0])
    for n, size in enumerate(sizes.tolist()):
        strip = flat[ends[n] : ends[n + 1]].reshape(size, -1)
        middle = first + starts[n] - left[n]
        parts = (
            strip[:, middle + size :],
            strip[:, middle:][:, :size],
            strip[:, first:middle],
        )
        blocks.append(Blocks(*(p if p.size else np.zeros((size, size)) for p in parts)))
        falls.append(strip[:, :first])
    return Grouped(table, starts, blocks, falls if is_fall.any() else None)
