"""A problem set as an nbgrader source notebook, and as a marking guide."""

import json
import re
import textwrap
from typing import Any

import numpy as np

from .._inputs import Array
from .problems import SET_UP, TOLERANCE, ProblemSet, Task

HEADINGS = {
    "model": "Build the model",
    "method": "Code the method",
    "numbers": "Find the number",
    "meaning": "Say what it means",
    "proof": "Prove it",
}
INSTRUCTIONS = f"""\
Put each answer where it says `YOUR CODE HERE` or `YOUR ANSWER HERE`, and delete the \
line that raises `NotImplementedError`. Do not round a computed answer: it must be \
within {TOLERANCE:.2%} of the exact one. The cell below each piece of code checks only \
the form of your answer, and its value is checked when you hand in. Before you do, \
restart the kernel and run all the cells."""
# nbgrader gives no marks to a test cell that writes anything to stderr.
QUIETLY = """\
import contextlib
import io

with contextlib.redirect_stderr(io.StringIO()):  # a mere warning costs no marks"""


def notebook(problems: ProblemSet) -> str:
    """The instructor's version, from which nbgrader makes the students'."""
    total = sum(task.marks for task in problems.tasks)
    top = f"# {problems.title}\n\n{problems.covers} There are {total} marks."
    cells = [
        _cell("markdown", "title", f"{top}\n\n{INSTRUCTIONS}"),
        _cell("code", "set-up", SET_UP),
    ]
    for n, task in enumerate(problems.tasks, 1):
        question = f"## {_heading(n, task)}\n\n{task.question}"
        cells.append(_cell("markdown", f"question-{n}", question))
        if task.guide:
            text = f"=== BEGIN SOLUTION ===\n\n{task.solution}\n\n=== END SOLUTION ==="
            cells.append(_cell("markdown", f"answer-{n}", text, True, task.marks))
        else:
            cells.append(_cell("code", f"answer-{n}", _answer(task), solution=True))
            cells.append(_cell("code", f"test-{n}", _tests(task), marks=task.marks))
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    content = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


def _heading(n: int, task: Task) -> str:
    return f"{n}. {HEADINGS[task.kind]} ({task.marks} marks)"


def _cell(
    kind: str, name: str, source: str, solution: bool = False, marks: int = 0
) -> dict[str, Any]:
    grading = {
        "grade": bool(marks),
        "grade_id": name,
        "locked": not solution,
        "schema_version": 3,
        "solution": solution,
        "task": False,
    }
    metadata = {"nbgrader": grading | ({"points": marks} if marks else {})}
    cell = {"cell_type": kind, "id": name, "metadata": metadata, "source": source}
    return cell | ({"execution_count": None, "outputs": []} if kind == "code" else {})


def _answer(task: Task) -> str:
    """A function's first line is left for the student to see."""
    if task.kind != "method":
        return f"### BEGIN SOLUTION\n{task.solution}\n### END SOLUTION"
    first, _, body = task.solution.partition("\n")
    return f"{first}\n    ### BEGIN SOLUTION\n{body}\n    ### END SOLUTION"


def _tests(task: Task) -> str:
    first, shape = task.check[0], task.values[0].shape
    form = f"an array of shape {shape}" if shape else "one number"
    lines = [f'assert np.shape({first}) == {shape}, "{first} must be {form}"']
    if task.kind == "method":
        name = re.split(r"\W", first)[0]
        lines.append(f'assert "qt" not in {name}.__code__.co_names, "use NumPy alone"')
    lines.append("### BEGIN HIDDEN TESTS")
    for expression, value in zip(task.check, task.values, strict=True):
        lines += [
            f"found = np.array({expression}, dtype=complex)",
            f"np.testing.assert_allclose(found, {value.tolist()}, {TOLERANCE}, 1e-12)",
        ]
    body = "\n".join([*lines, "### END HIDDEN TESTS"])
    return f"{QUIETLY}\n{textwrap.indent(body, '    ')}"


def marking_guide(problems: ProblemSet) -> str:
    """The answers, what each typical slip gives, and how to share out the rest."""
    parts = [f"# Marking guide: {problems.title}"]
    for n, task in enumerate(problems.tasks, 1):
        parts.append(f"## {_heading(n, task)}")
        if task.guide:
            parts += [task.solution, f"**Marks.** {task.guide}"]
            continue
        rows = [("Right", task.values), *((s.why, s.values) for s in task.slips)]
        table = [f"| Answer | `{task.check[0]}` |", "|---|---|"]
        table += [f"| {why} | {_shown(values)} |" for why, values in rows]
        parts += [f"```python\n{task.solution}\n```", "\n".join(table)]
    return "\n\n".join(parts) + "\n"


def _shown(values: list[Array] | None) -> str:
    if values is None:
        return "the library raises an error"
    return ", ".join(f"{x:.5g}" for x in np.ravel(values[0]))
