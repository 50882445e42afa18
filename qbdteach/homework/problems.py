"""Read a problem set, draw its numbers, and work out its answers.

A set is a TOML file in ``sets/``. Its ``numbers`` are Python that calls ``pick``, and
``{{name}}`` in any text stands for one of them. A task that is marked by the computer
has a ``solution`` in Python, and the expressions to ``check``. Each of its ``slips``
changes that solution as a student might. A task with a ``guide`` is marked by hand.
"""

import re
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._inputs import Array
from ..errors import ModelError

SETS = Path(__file__).with_name("sets")
NAMES = [*(f"ps{n}" for n in range(1, 9)), "exam"]
SET_UP = "import numpy as np\n\nimport qbdteach as qt"
TOLERANCE = 1e-4  # the relative error that an answer may have
APART = 0.02  # a slip must miss by this much, so that no mark hangs on rounding


class Slip(NamedTuple):
    """A typical mistake: its code, and its answers unless that code raises."""

    why: str
    code: str
    values: list[Array] | None


class Task(NamedTuple):
    """One question, with its numbers filled in."""

    kind: str
    question: str
    marks: int
    solution: str
    guide: str  # empty unless it is marked by hand
    check: list[str]
    values: list[Array]  # one for each expression to check
    slips: list[Slip]


class ProblemSet(NamedTuple):
    """A set as one class gets it."""

    name: str
    title: str
    covers: str
    numbers: dict[str, Any]
    tasks: list[Task]


def problem_set(name: str, seed: int) -> ProblemSet:
    """Draw numbers until each slip's answer is well apart from the right one."""
    given = tomllib.loads((SETS / f"{name}.toml").read_text("utf-8"))
    rng = np.random.default_rng([seed, NAMES.index(name)])

    def pick(low: float, high: float, step: float = 0.01) -> float:
        steps = int(rng.integers(round((high - low) / step) + 1))
        return round(low + step * steps, 6)

    for _ in range(100):
        numbers: dict[str, Any] = {"pick": pick}
        exec(given["numbers"], numbers)
        found: dict[str, Any] = {}
        exec(SET_UP, found)
        tasks = [_task(task, numbers, found) for task in given["task"]]
        if all(
            misses(s.values, task.values, APART) for task in tasks for s in task.slips
        ):
            return ProblemSet(name, given["title"], given["covers"], numbers, tasks)
    raise ModelError(f"no numbers for {name} keep its slips apart from its answers")


def _task(given: dict[str, Any], numbers: dict, found: dict) -> Task:
    """``found`` gathers the names that the solutions define, as a notebook would."""
    head = given["kind"], _filled(given["question"], numbers), given["marks"]
    if "guide" in given:  # its solution may quote the earlier answers
        solution = _filled(given["solution"], numbers | found)
        return Task(*head, solution, given["guide"].strip(), [], [], [])
    solution, check, slips = _filled(given["solution"], numbers), given["check"], []
    for slip in given["slips"]:
        code = _filled(given["solution"].replace(slip["right"], slip["wrong"]), numbers)
        try:
            slips.append(Slip(slip["why"], code, answers(code, check, dict(found))))
        except ModelError:  # the library itself refuses this slip
            slips.append(Slip(slip["why"], code, None))
    return Task(*head, solution, "", check, answers(solution, check, found), slips)


def answers(code: str, check: list[str], names: dict[str, Any]) -> list[Array]:
    """The value of each expression, after some of our own code has run."""
    exec(code, names)
    values = [np.array(eval(expression, names), dtype=complex) for expression in check]
    return [np.real_if_close(value) for value in values]


def misses(found: list[Array] | None, right: list[Array], by: float) -> bool:
    """Whether any answer is off by more than this share."""
    return found is None or any(
        x.shape != y.shape or not np.allclose(x, y, rtol=by, atol=1e-12)
        for x, y in zip(found, right, strict=True)
    )


def _filled(text: str, names: dict[str, Any]) -> str:
    return re.sub(r"\{\{(\w+)\}\}", lambda m: f"{names[m[1]]:.5g}", text).strip()
