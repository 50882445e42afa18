"""A chain that stops at its first move into a set of states, and may then start again.

Its states have one more field than the user's: a count of a clock's rings while the
passage is under way, and afterwards a word for how it ended.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from ...errors import ModelError
from ..long_run.cutting import solve
from ..long_run.sums import flow_of
from ..states.record import KEEP_THE_VALUE, spread_over
from ..states.rule import Moves, OfState, Rule, State
from ..states.search import MAX_STATES
from ..states.space import Space
from ..states.thresholds import FARTHEST, around, thresholds
from .until import scan


class PassageRule(Rule):
    """A rule over a passage's fields. It rests on the user's rule, and on ``until``."""

    def __init__(self, moves: OfState, stopped: "Stopped") -> None:
        super().__init__(moves, (*stopped.rule.fields, "passage"), "continuous")
        self.stopped = stopped

    def thresholds(self, states: list[State]) -> list[int]:
        rule, own = self.stopped.rule, list({state[:-1]: None for state in states})
        return sorted({*rule.thresholds(own), *thresholds(self.stopped.until, own)})

    def recheck(self) -> None:
        self.stopped.recheck()


class Stopped:
    """``space`` holds every state that a passage can meet, and ``ended``."""

    is_out_of_reach = False  # whether the end is known to be too far up to search for
    _answers: tuple[list[State], Any] | None = None  # of ``until``, when it was given

    def __init__(
        self, rule: Rule, until: OfState, start: State, steady_from: int | None
    ) -> None:
        self.rule, self.until, self.start = rule, until, (*start, 0)
        self.ended, self.never = ((0, *start[1:], end) for end in ("ended", "never"))
        self._moves: dict[State, Moves] = {}
        self.space = self.space_of(self.moves)
        if steady_from is not None and not self.space.is_known:
            level, self.is_out_of_reach = scan(Space(rule, start, steady_from), until)
            self.space = self.space_of(self.moves, level)
        self._answers = (asked := self._telling_states()), self._holds(asked)

    def _telling_states(self) -> list[State]:
        """A few states, and those near each level where ``until`` may change."""
        known = [state[:-1] for state in spread_over(list(self._moves))]
        levels = around(i for i in thresholds(self.until, known) if 0 < i <= FARTHEST)
        far = [(i, *state[1:]) for i in levels for state in known[-4:]]
        near_the_end = [
            state[:-1]
            for state, moves in self._moves.items()
            if self.ended in [move[1] for move in moves]
        ]
        ends = [move[1] for s in spread_over(near_the_end) for move in self.rule(s)]
        return [*known, *far, *ends]

    def _holds(self, states: list[State]) -> list[bool | None]:
        answers: list[bool | None] = []
        for state in states:
            try:
                answers.append(bool(self.until(*state)))
            except Exception:  # perhaps no path leads here
                answers.append(None)
        return answers

    def recheck(self) -> None:
        """Refuse to go on if the rule or ``until`` has changed since we began."""
        self.rule.recheck()
        if self._answers and self._holds(self._answers[0]) != self._answers[1]:
            raise ModelError(
                f"until has changed since the passage time was made. {KEEP_THE_VALUE}"
            )

    def space_of(self, moves: OfState, steady_from: int | None = None) -> Space:
        """The states that a rule over our fields reaches."""
        return Space(PassageRule(moves, self), self.start, steady_from)

    def moves(self, *state: Any) -> Moves:
        """The user's moves, with the end in the place of each state that ends it."""
        if state[-1] != 0 or state in self._moves:
            return self._moves.get(state, [])
        here = state[:-1]
        moves = [move for move in self.rule(here) if move[1] != here]
        if self.rule.time == "discrete" and state == self.start:
            # To stay put is to return in one step.
            moves.append(("stay", here, max(1 - sum(move[2] for move in moves), 0)))
        self._moves[state] = [
            (kind, self.ended if self._ends_in(target) else (*target, 0), rate)
            for kind, target, rate in moves
        ]
        return self._moves[state]

    def _ends_in(self, state: State) -> bool:
        with suppress(Exception):  # the usual case, kept quick. truths names any fault.
            if type(answer := self.until(*state)) is bool:
                return answer
        return bool(self.rule.truths("until", self.until, [state])[0])

    def restarted(self, moves: OfState, rings: int = 0, clock: float = 0) -> OfState:
        """A rule that goes back to the start after each passage, and counts rings.

        Its move "on" has rate 1 while a passage is under way after the last ring.
        """

        def rule(*state: Any) -> Iterator[tuple[str, State, float]]:
            *place, stage = state
            if isinstance(stage, str):  # climb back one level at a time: no long jump
                step = (place[0] + 1, *place[1:], "going back")
                yield stage, step if place[0] + 1 < self.start[0] else self.start, 1.0
                return
            for _, to, rate in moves(*place, 0):
                yield "move", (*to[:-1], to[-1] or stage), rate
            if stage < rings:
                yield "ring", (*place, stage + 1), clock
            else:
                yield "on", state, 1.0

        return rule

    def flows(self, rule: Callable[..., Any], finite: bool, *kinds: str) -> list[float]:
        """The long-run rates of some kinds of move, under a restarted rule."""
        if not self.space.search.is_finite:  # or else every move is stored
            self.recheck()
        level = None if finite else self.space.steady_from
        space = self.space_of(rule, level and max(level, self.start[0] + 1))
        if finite:
            space.search.glance(MAX_STATES)
        solved = solve(space)
        return [flow_of(solved, {kind}) for kind in kinds]
