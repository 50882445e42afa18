"""Follow one tagged customer through a line, as a finite chain (our derivation).

The customer's state is the system's state and the number behind them. A rise of the
line adds to that number, and the wait ends when nobody but those behind is left. Two
things are unbounded, and in a repeating tail neither needs a cut.

- Once enough are behind, the system stays in its tail for the whole wait, and more of
  them change nothing. So the state is folded back by whole periods.
- Far places have the probabilities π Rⁿ, where n counts further groups of levels. Such
  an n can be drawn by coin flips, as late as it is needed. With w = π (I - R)⁻¹, coin j
  says "no more groups" with probability π[j] / w[j]; or it says "one more" and becomes
  coin i, with probability w[i] R[i, j] / w[j]. A far customer carries a coin, and flips
  it on coming near the front.
"""

from typing import Any, NamedTuple

import numpy as np

from ..._inputs import Array
from ..long_run.stationary import Stationary
from ..states.search import TooLarge
from .evolution import sparse_rates
from .line import Line

MAX_TAGGED = 2_000_000
MAX_TAGGED_MOVES = 12_000_000


class Moves(NamedTuple):
    """Moves of the tagged customer, each to a system's state and a number behind."""

    source: Any
    state: Any
    behind: Any
    rate: Array

    def where(self, chosen: Any) -> "Moves":
        return Moves(*(part[chosen] for part in self))


class Tagged:
    """Numbers the nodes: near ones, then far ones, and last the end of the wait."""

    def __init__(self, solved: Stationary, line: Line) -> None:
        self.line, self.lengths = line, line.lengths
        self.fold = line.growth.beyond + line.growth.length if line.growth else np.inf
        self.counts = np.minimum(line.lengths, self.fold).astype(int)
        self.offsets, self.size = (
            np.cumsum(self.counts) - self.counts,
            self.counts.sum(),
        )
        _require_few(self.size, self.counts[line.table.source].sum())
        self.end, self.coins = 2 * self.size, len(line.pi) - line.far
        if line.growth:
            pi, R = line.pi[line.far :], solved.groups.rate_matrix
            self.w = pi @ solved.groups.sum_of_powers
            safe = np.where(self.w > 0, self.w, 1)
            self.stop = np.where(self.w > 0, pi / safe, 1)[:, None]
            self.flip = R.T * self.w / safe[:, None]
            self.fixed = [line.table.states.index(s) for s in solved.space.tail.fixed]  # type: ignore[union-attr]

    def node(self, moves: Moves, far: bool = False) -> Any:
        """Where each move leads."""
        state, behind, growth = moves.state, moves.behind, self.line.growth
        waiting = (state >= 0) & (self.lengths[state] > behind)
        if growth:
            periods = np.maximum(behind - growth.beyond, 0) // growth.length * waiting
            state, behind = (
                state - periods * growth.states,
                behind - periods * growth.length,
            )
        return np.where(
            waiting, self.offsets[state] + behind + far * self.size, self.end
        )

    def moves(self) -> Moves:
        """Every move of the system, once for each number that may be behind."""
        table = self.line.table
        move, behind = _spread(self.counts[table.source])
        source, state = table.source[move], table.target[move]
        rise = np.maximum(self.lengths[state] - self.lengths[source], 0)
        return Moves(
            self.offsets[source] + behind, state, behind + rise, table.rate[move]
        )

    def links(self) -> list[tuple[Array, Any, Any, Array]]:
        """Sets of moves between nodes, each with what it does to the coin."""
        moves, growth = self.moves(), self.line.growth
        links = [(np.ones((1, 1)), moves.source, self.node(moves), moves.rate)]
        if not growth:
            return links
        moves = moves._replace(source=moves.source + self.size).where(moves.state >= 0)
        falls = moves.where(is_fall := np.isin(moves.state, self.fixed))
        links.append(
            (np.ones((self.coins, 1)), falls.source, self.node(falls), falls.rate)
        )
        state, behind = _spread(self.counts)
        is_far = np.append(
            np.zeros(self.size, bool), self.lengths[state] - behind > growth.beyond
        )
        moves, coin = moves.where(~is_fall & is_far[moves.source]), np.eye(self.coins)
        while len(moves.source):
            near = self.lengths[moves.state] - moves.behind <= growth.beyond
            stays, moves = moves.where(~near), moves.where(near)
            links.append((coin, stays.source, self.node(stays, far=True), stays.rate))
            links.append((coin @ self.stop, moves.source, self.node(moves), moves.rate))
            moves, coin = (
                moves._replace(state=moves.state + self.coins),
                coin @ self.flip,
            )
            moves = moves.where(moves.state < len(self.lengths))
        return links


def _spread(counts: Any) -> tuple[Any, Any]:
    """Each n with each of 0 to counts[n] - 1."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def tagged_chain(solved: Stationary, line: Line, kinds: set[str]) -> tuple[Array, Any]:
    """The rate at which customers start in each state, and the rates between states.

    The last state is the end of the wait. Those who do not wait start there.
    """
    tagged = Tagged(solved, line)
    nodes, coins, flows = _arrivals(tagged, kinds)
    links = tagged.links()
    reached = _reached(links, nodes[flows > 0], tagged.end)
    widths = reached * 1
    widths[tagged.size : tagged.end] *= tagged.coins
    first, size = np.cumsum(widths) - widths, int(widths.sum())
    parts = []
    for coin, source, target, rate in links:
        kept = reached[source]
        merged = _merged(source[kept], target[kept], rate[kept], tagged.end + 1)
        parts.append((coin, *merged))
    _require_few(size, sum(int(np.count_nonzero(p[0])) * len(p[1]) for p in parts))
    rates = sum(_with_coins(first, size, *part) for part in parts)
    start: Any = np.bincount((first[nodes] + coins)[flows > 0], flows[flows > 0], size)
    return start, rates


def _with_coins(
    first: Any, size: int, coin: Array, source: Any, target: Any, rate: Array
) -> Any:
    """The rates between states, where a node has a state for each coin."""
    i, j = np.nonzero(coin)
    rows = (first[source, None] + i).astype(np.int32).ravel()
    columns = (first[target, None] + j).astype(np.int32).ravel()
    return sparse_rates(rows, columns, np.outer(rate, coin[i, j]).ravel(), size)


def _arrivals(tagged: Tagged, kinds: set[str]) -> tuple[Any, Any, Array]:
    """For each customer of each arrival: their node, their coin, and their rate."""
    table, lengths, pi, far, growth, _ = tagged.line
    chosen = (
        np.isin(table.kind, list(kinds))
        & (table.source < len(pi))
        & (table.target >= 0)
    )
    source, target = table.source[chosen], table.target[chosen]
    weights = np.append(pi[:far], tagged.w) if growth else pi
    flow = weights[source] * table.rate[chosen]
    joining = np.maximum(lengths[target] - lengths[source], 0)
    brought = np.maximum(table.levels[target] - table.levels[source], 1)
    move, behind = _spread(joining)
    joiners = Moves(source[move], target[move], behind, flow[move])
    is_far = (joiners.source >= far) & bool(growth)
    nodes = np.where(is_far, tagged.node(joiners, far=True), tagged.node(joiners))
    passing = flow @ np.maximum(brought - joining, 0)
    return (
        np.append(nodes, tagged.end),
        np.append((joiners.source - far) * is_far, 0),
        np.append(joiners.rate, passing),
    )


def _merged(source: Any, target: Any, rate: Array, size: int) -> tuple[Any, Any, Array]:
    from scipy.sparse import coo_array  # slow to import

    moves = coo_array((rate, (source, target)), (size, size)).tocsr().tocoo()
    return moves.row, moves.col, moves.data


def _reached(links: list, starts: Any, end: int) -> Any:
    """Which nodes a customer can be in. The search sets out from the end."""
    from scipy.sparse import csgraph  # slow to import

    source = np.concatenate([np.full(len(starts), end), *(link[1] for link in links)])
    target = np.concatenate([starts, *(link[2] for link in links)])
    graph = sparse_rates(source, target, np.ones(len(source)), end + 1)
    reached = np.zeros(end + 1, dtype=bool)
    reached[csgraph.breadth_first_order(graph, end, return_predecessors=False)] = True
    return reached


def _require_few(states: int, moves: int) -> None:
    if states > MAX_TAGGED or moves > MAX_TAGGED_MOVES:
        raise TooLarge(
            f"following one customer takes {states:,} states and {moves:,} moves, past "
            f"the limit of {MAX_TAGGED:,} and {MAX_TAGGED_MOVES:,}: pass the lowest "
            "steady_from that holds, or use fewer phases or shorter jumps"
        )
