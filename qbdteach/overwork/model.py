"""The overwork queue: model M2 of Delasay, Ingolfsson and Kolfal (2016), §EC.1.

A state is (i, j): the load i counts the customers present and is the level, and the
overwork j = 0..m is the phase. With b = min(i, s) servers busy, the moves are

    arrival      (i, j) → (i + 1, j)   at rate λ
    completion   (i, j) → (i - 1, j)   at rate d = b μ(i, j); if i > k, j rises by one
                                       as well, up to m
    recovery     (i, j) → (i, j - 1)   at rate r = (s - b) γ(i, j), if i < k
"""

from __future__ import annotations

import dataclasses
import pickle
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import _inputs as inputs
from .._display import Row, Tabular
from .._inputs import Array, read_only, whole
from ..errors import ModelError
from ..qbd.chain import QBD
from ..rules.chain import Chain
from . import rates
from .balance import check_solution
from .routes.solver import ROUTES, solve
from .simulation import Simulation, simulate
from .solution import OverworkSolution
from .tables import RateTables

MAX_OVERWORK = 2_000

State = tuple[int, int]


class Move(NamedTuple):
    """One way out of a state, with its probability of being the next to happen."""

    kind: str  # "arrival", "completion" or "recovery"
    target: State
    rate: float
    probability: float


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class OverworkQueue(Tabular):
    """A many-server queue whose speed depends on load and overwork.

    Parameters
    ----------
    arrival_rate
        λ, the rate of Poisson arrivals.
    servers
        s, who serve in order of arrival. The queue has no limit.
    threshold
        k ≥ 1. Above this load overwork builds up, and below it overwork wears off.
    max_overwork
        m ≥ 0, the cap on overwork.
    service_rate
        μ, per busy server: a number, a rule from ``four_regions``, a function of
        (load, overwork), or a table with a row for each load from 0. A table's last
        row repeats, and one column means the same rate at every overwork. So does a
        pandas Series, unless it has m + 1 entries and its index is not named "load".
    recovery_rate
        γ, per idle server, in the same forms.
    steady_from
        s′, for a ``service_rate`` that is a function: it is read at the loads up to
        this one, and keeps those last values at every higher load.

    Raises
    ------
    ModelError
        If an argument is not valid, or the model is past the size limits.

    Examples
    --------
    >>> model = OverworkQueue(
    ...     arrival_rate=0.5, servers=1, threshold=1, max_overwork=1,
    ...     service_rate=[[1, 0.75]], recovery_rate=1,
    ... )
    >>> round(model.solve().mean_number_in_system, 12)
    1.75
    """

    arrival_rate: float
    servers: int
    threshold: int
    max_overwork: int
    service_rate: Any
    recovery_rate: Any
    steady_from: int | None = None
    _service_table: Array = field(init=False)
    _recovery_table: Array = field(init=False)

    def __post_init__(self) -> None:
        keep = partial(object.__setattr__, self)  # the class is frozen
        keep("arrival_rate", inputs.positive("arrival_rate", self.arrival_rate))
        keep("servers", whole("servers", self.servers, 1, inputs.MAX_SERVERS))
        keep("threshold", whole("threshold", self.threshold, 1))
        keep("max_overwork", whole("max_overwork", self.max_overwork, 0, MAX_OVERWORK))
        phases = self.max_overwork + 1
        rates.require_size("servers", self.servers, phases)
        rates.require_size("threshold", self.threshold + 1, phases)
        keep("steady_from", self._checked_steady_from())
        last_idle = min(self.threshold, self.servers) - 1
        for name, table, last_load in [
            ("service_rate", "_service_table", self.steady_from or 0),
            ("recovery_rate", "_recovery_table", last_idle),
        ]:
            keep(name, rates.read_rate(name, getattr(self, name), phases))
            keep(table, rates.tabulate(name, getattr(self, name), phases, last_load))
            rates.require_scale(name, getattr(self, table), self.arrival_rate)

    def _checked_steady_from(self) -> int | None:
        if not rates.is_function(self.service_rate):
            if self.steady_from is not None:
                raise ModelError(
                    "steady_from is only for a service_rate that is a function: "
                    "leave it out"
                )
            return None
        if self.steady_from is None:
            raise ModelError(
                "service_rate is a function, so pass steady_from=, the load from "
                "which it stops changing"
            )
        steady_from = whole("steady_from", self.steady_from)
        rates.require_size("steady_from", steady_from, self.max_overwork + 1)
        return steady_from

    def replace(self, **changes: Any) -> OverworkQueue:
        """A copy with some arguments changed. A rule's boundaries do not move."""
        for name in changes:
            inputs.one_of("an argument of replace", name, self._arguments())
        if not rates.is_function(changes.get("service_rate", self.service_rate)):
            changes.setdefault("steady_from", None)
        return dataclasses.replace(self, **changes)

    @property
    def tail_level(self) -> int:
        """L = max(s, s′, k + 1), the load from which nothing changes any more."""
        return max(self.servers, len(self._service_table) - 1, self.threshold + 1)

    @property
    def capacity(self) -> float:
        """s μ(s′, m): how fast a long queue is served, at full overwork (§EC.4)."""
        return self.servers * float(self._service_table[-1, -1])

    @property
    def is_stable(self) -> bool:
        """Whether ``arrival_rate`` is below ``capacity``."""
        return inputs.is_below(self.arrival_rate, self.capacity)

    def service_rates(self, loads: Any) -> Array:
        """μ(i, ·) at one load, or a row for each of several loads."""
        return read_only(rates.rows(self._service_table, rates.read_loads(loads)))

    def total_service_rates(self, loads: Any) -> Array:
        """d(i, ·) = b μ(i, ·), the rate of completions, at one load or several."""
        i = rates.read_loads(loads)
        busy = np.minimum(i, self.servers)
        return read_only(busy[..., None] * rates.rows(self._service_table, i))

    def total_recovery_rates(self, loads: Any) -> Array:
        """r(i, ·) = (s - b) γ(i, ·), or zero where there is no recovery."""
        i = rates.read_loads(loads)
        resting = np.maximum(self.servers - i, 0) * (i < self.threshold)
        r = resting[..., None] * rates.rows(self._recovery_table, i)
        r[..., 0] = 0
        return read_only(r)

    def moves(self, load: int, overwork: int) -> list[Move]:
        """The moves out of one state, with their rates and probabilities φ, ψ and χ."""
        i = whole("load", load)
        j = whole("overwork", overwork, most=self.max_overwork)
        after = min(j + 1, self.max_overwork) if i > self.threshold else j
        busy = min(i, self.servers)
        resting = self.servers - busy if i < self.threshold and j > 0 else 0
        mu = self._service_table[min(i, len(self._service_table) - 1), j]
        gamma = self._recovery_table[min(i, len(self._recovery_table) - 1), j]
        options = [
            ("arrival", (i + 1, j), self.arrival_rate),
            ("completion", (i - 1, after), busy * float(mu)),
            ("recovery", (i, j - 1), resting * float(gamma)),
        ]
        total = sum(rate for _, _, rate in options)
        return [
            Move(kind, to, rate, rate / total) for kind, to, rate in options if rate
        ]

    def qbd(self) -> QBD:
        """The model's blocks (§EC.1), as a ``QBD``."""
        lam, phases, L = self.arrival_rate, self.max_overwork + 1, self.tail_level
        inputs.require_memory(
            "the blocks", 4 * L * phases**2, "lower max_overwork, or call solve()"
        )
        d = self.total_service_rates(range(L + 1))
        r = self.total_recovery_rates(range(L + 1))
        same, higher = np.eye(phases), np.eye(phases, k=1)
        higher[-1, -1] = 1
        local = [
            np.diag(r[i, 1:], -1) - np.diag(lam + d[i] + r[i]) for i in range(L + 1)
        ]
        down = [
            d[i, :, None] * (higher if i > self.threshold else same)
            for i in range(1, L + 1)
        ]
        return QBD(up=lam * same, local=local, down=down)

    def chain(self) -> Chain:
        """The model as a ``Chain`` on (load, overwork), for any other question."""
        return Chain(self._rule, start=(0, 0), steady_from=self.tail_level)

    def _rule(self, load: int, overwork: int) -> list[Any]:
        return [move[:3] for move in self.moves(load, overwork)]

    def solve(self, method: str = "auto") -> OverworkSolution:
        """The stationary distribution and its measures. Nothing is truncated.

        ``method`` is ``"excursions"`` (the paper's), ``"levels"``, ``"phases"``, or
        ``"auto"`` for the quicker of the last two. All give the same answer.

        Raises
        ------
        UnstableError
            If ``arrival_rate`` is not below ``capacity``.
        """
        inputs.one_of("method", method, ["auto", *ROUTES])
        rates.require_stable(self)
        log_pi, tail = solve(tables := RateTables.of(self), method)
        solution = OverworkSolution(log_pi, tail.R, tail.powers, self)
        check_solution(solution, tables)
        return solution

    def simulate(
        self, duration: float, seed: int | None = None, *, start: State = (0, 0)
    ) -> Simulation:
        """Run the queue for ``duration`` from the state ``start``.

        The same seed gives the same path. An unstable model can be simulated too.
        """
        return simulate(self, duration, seed, start)

    def _arguments(self) -> dict[str, Any]:
        fields = dataclasses.fields(self)
        return {f.name: getattr(self, f.name) for f in fields if f.init}

    def _key(self) -> tuple[Any, ...]:
        """What makes two models the same: their numbers, and how they were given."""
        given = (self.service_rate, self.recovery_rate)
        rules = [
            rate if isinstance(rate, rates.FourRegions) else None for rate in given
        ]
        tables = (self._service_table.tobytes(), self._recovery_table.tobytes())
        sizes = (self.servers, self.threshold, self.max_overwork)
        return (self.arrival_rate, *sizes, *rules, *tables)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OverworkQueue) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __deepcopy__(self, memo: object) -> OverworkQueue:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = self._arguments()
        # A lambda cannot be pickled, but its table can.
        if not _can_pickle(self.service_rate):
            arguments.update(service_rate=self._service_table, steady_from=None)
        if not _can_pickle(self.recovery_rate):
            arguments.update(recovery_rate=self._recovery_table)
        return partial(OverworkQueue, **arguments), ()

    def _rows(self) -> list[Row]:
        return [
            ("arrival_rate", "λ", self.arrival_rate),
            ("servers", "s", self.servers),
            ("threshold", "k", self.threshold),
            ("max_overwork", "m", self.max_overwork),
            ("service_rate", "μ", rates.describe(self.service_rate)),
            ("recovery_rate", "γ", rates.describe(self.recovery_rate)),
        ]


def _can_pickle(value: object) -> bool:
    try:
        pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True
