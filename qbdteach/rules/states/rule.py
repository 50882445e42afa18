"""Call the functions that a user writes, and name the state when one goes wrong."""

import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from types import MappingProxyType
from typing import Any, Self

import numpy as np

from ..._inputs import Array, brief, is_number, real, whole
from ...errors import ModelError
from .thresholds import thresholds

State = tuple[Any, ...]  # the level, and then the fields of the phase
Moves = list[tuple[str, State, float]]  # kind, target, rate
OfState = Callable[..., Any]

PLAIN = (int, float, np.bool_)  # values that need no closer look
MAX_MOVES = 2_000  # out of one state
ROUNDING = 1e-14  # 1 - 0.8 - 0.2 is not quite zero


class Rule:
    """A function from a state's fields to its moves, with every move checked."""

    record: Mapping[State, Moves] = MappingProxyType({})  # see RecordedRule

    def __init__(self, function: OfState, fields: tuple[str, ...], time: str) -> None:
        self.function, self.fields, self.time = function, fields, time
        self.kinds: dict[str, None] = {}  # all that it has named, even with rate 0

    def __call__(self, state: State) -> Moves:
        moves: Moves = []
        given, width = self._run(state), len(self.fields)
        for move in given:
            try:  # the usual case, kept quick since there are many states
                kind, target, rate = move
                plain = (
                    type(rate) is float
                    and 0 < rate < math.inf
                    and type(target) is tuple
                    and len(target) == width
                    and type(target[0]) is int
                    and target[0] >= 0
                    and kind in self.kinds
                    and hash(target) is not None
                )
            except (TypeError, ValueError):
                plain = False
            moves += [move] if plain else self._read_move(state, move, given)
        if self.time == "discrete" and sum(m[2] for m in moves) > 1 + 1e-12:
            shares = ", ".join(f"{kind!r} {share:g}" for kind, _, share in moves[:8])
            raise ModelError(
                f"in state {self.show(state)} the moves' probabilities ({shares}) sum "
                f"to {sum(m[2] for m in moves):.13g}, but in discrete time they must "
                'sum to 1 or less. If they are rates, leave out time="discrete"'
            )
        return moves

    @contextmanager
    def probing(self) -> Iterator[Self]:
        """For calls at states that no path may reach, which must leave no trace."""
        kinds = dict(self.kinds)
        try:
            with np.errstate(all="ignore"):
                yield self
        finally:
            self.kinds = kinds

    def thresholds(self, states: list[State]) -> list[int]:
        """The levels at which the rule may change, from these states upwards."""
        return thresholds(self.function, states)

    def recheck(self) -> None:
        """Refuse to go on if the function has changed. That takes a record."""

    def _run(self, state: State) -> list[Any]:
        given: list[Any] = []
        try:
            result = self.function(*state)
            given.extend(islice(() if result is None else result, MAX_MOVES + 1))
        except Exception as error:
            if isinstance(error, ModelError) and str(error).startswith("in state"):
                raise  # from a rule inside this one, which has named its state
            when = f"after the move {brief(given[-1])}" if given else "before any move"
            raise ModelError(
                f"in state {self.show(state)} the rule raised {type(error).__name__} "
                f"({error}), {when}"
            ) from error
        if result is None or len(given) > MAX_MOVES:
            fault = f"gives more than the limit of {MAX_MOVES:,} moves"
            raise ModelError(
                f"in state {self.show(state)} the rule "
                f"{fault if given else 'returns None'}: it must yield (kind, target, "
                "rate) for each of a finite number of moves"
            )
        return given

    def _read_move(self, state: State, move: Any, given: list[Any]) -> Moves:
        """A move however it was typed, or no move if its rate is 0."""
        if not (
            isinstance(move, tuple | list)
            and len(move) == 3
            and isinstance(move[0], str)
        ):
            raise ModelError(
                f"in state {self.show(state)} the rule gives {brief(move)}, but must "
                'yield (kind, target, rate), as in: yield "arrival", (jobs + 1,), 0.6'
            )
        kind, target, rate = move
        self.kinds[kind] = None
        name = "probability" if self.time == "discrete" else "rate"
        try:
            rate = real(f"its {name}", rate)
            if rate < 0 and rate < -ROUNDING * _largest_rate(given):
                raise ModelError(f"its {name} must not be negative, not {rate:g}")
            return [(kind, self.read("its target", target), rate)] if rate > 0 else []
        except ModelError as error:
            raise ModelError(
                f"in state {self.show(state)} the move {kind!r} to {brief(target)} is "
                f"wrong: {error}"
            ) from None

    def read(self, name: str, value: Any) -> State:
        """A state of this rule, from a tuple, a list, or a bare level."""
        state = as_tuple(value)
        if len(state) != len(self.fields):
            raise ModelError(
                f"{name} must have {len(self.fields)} field"
                f"{'s' * (len(self.fields) > 1)} ({', '.join(self.fields)}), but "
                f"{brief(value)} has {len(state)}"
            )
        label = f"the level of {name} (the first field, {self.fields[0]})"
        if isinstance(state[0], int | float | np.number) and state[0] < 0:
            raise ModelError(
                f"{label} must not be negative, not {brief(state[0])}: allow a move "
                f"down only if {self.fields[0]} is high enough"
            )
        phase = [x.item() if isinstance(x, np.generic) else x for x in state[1:]]
        try:
            hash(tuple(phase))
        except TypeError:
            raise ModelError(
                f"each field of {name} must be hashable, unlike one in {brief(value)}: "
                "write a list as a tuple, and a set as a frozenset"
            ) from None
        return (whole(label, state[0]), *phase)

    def show(self, state: State) -> str:
        """A state as it should appear in a message."""
        pairs = zip(self.fields, state, strict=False)
        return f"({', '.join(f'{name}={brief(value)}' for name, value in pairs)})"

    def values(self, name: str, f: OfState, states: Iterable[State]) -> Array:
        """The finite number that a function of the fields gives in each state."""
        if not callable(f):
            raise ModelError(
                f"{name} must be a function of a state's fields, such as lambda "
                f"{', '.join(self.fields)}: {self.fields[0]}, not {brief(f)}"
            )
        found, state, finite = [], (), math.isfinite
        try:
            for state in states:
                value = f(*state)
                plain = isinstance(value, PLAIN) and finite(value)
                found.append(value if plain else real("its value", value))
        except Exception as error:
            raise ModelError(
                f"{name} failed in state {self.show(state)} with "
                f"{type(error).__name__}: {error}. It is called with every field, in "
                "order, and must give a number, True or False"
            ) from error
        return np.array(found, dtype=float)

    def truths(self, name: str, f: OfState, states: Iterable[State]) -> Array:
        """Like ``values``, for a condition: each is 0 or 1."""
        found = self.values(name, f, states := list(states))
        for n in np.flatnonzero((found != 0) & (found != 1))[:1]:
            raise ModelError(
                f"{name} must give True or False, but gives {found[n]:g} in state "
                f"{self.show(states[n])}: write a comparison, or ask for a mean"
            )
        return found

    def read_kinds(self, value: Any) -> set[str]:
        """One kind of move, or a list of them."""
        kinds = list(value) if isinstance(value, list | tuple | set) else [value]
        for kind in kinds or [value]:
            if not isinstance(kind, str) or kind not in self.kinds:
                known = ", ".join(map(repr, self.kinds)) or "none"
                raise ModelError(
                    f"no move is of the kind {brief(kind)} in any state that the chain "
                    f"was seen to reach: its kinds are {known}"
                )
        return set(kinds)


def _largest_rate(given: list[Any]) -> float:
    rates = [move[-1] for move in given if isinstance(move, tuple | list) and move]
    return max(
        (float(rate) for rate in rates if is_number(rate) and rate > 0), default=1
    )


def lift(states: Iterable[State], rise: int) -> list[State]:
    """The same phases, this many levels higher."""
    return [(state[0] + rise, *state[1:]) for state in states]


def as_tuple(value: Any) -> State:
    """A state's fields, however they were typed."""
    is_list = isinstance(value, tuple | list) or getattr(value, "ndim", 0) == 1
    return tuple(value) if is_list else (value,)


def field_names(function: Any, count: int) -> tuple[str, ...]:
    """The names of a rule's parameters. One with a default may be left out of start."""
    if not callable(function):
        raise ModelError(
            f"moves must be a function, not {brief(function)}: pass the rule itself, "
            "without calling it"
        )
    given = inspect.signature(function).parameters.values()
    named = [p for p in given if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    count = max(count, sum(p.default is p.empty for p in named), 1)
    names = [p.name for p in named]
    if any(p.kind is p.VAR_POSITIONAL for p in given):
        names += ["level", *(f"field_{n}" for n in range(1, count))][len(names) :]
    if not names:
        raise ModelError("moves must take a state's fields, the level first")
    return tuple(names[:count])
