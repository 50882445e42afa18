"""Work each exercise as a student would: blank, with each mistake, and solved."""

import contextlib
import io
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import pytest
from course import EXPLORER, FOLDED, PYTHON, cells, each_lesson, printed, tasks
from prose_numbers import unsupported

import qbdteach as qt
from qbdteach.checking.exercise import Verdict
from qbdteach.course import exercises

pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
MISTAKES = tomllib.loads(Path(__file__).with_name("mistakes.toml").read_text("utf-8"))


class Verdicts(NamedTuple):
    blank: Verdict
    solved: Verdict
    mistaken: dict[str, Verdict]  # by the words of the advice that each should get


@cache
@np.printoptions()  # a lesson's own print options must not outlive it
def worked(path):
    """Run a lesson, and each solution in its place.

    Returns each exercise's verdicts, and what the solutions printed or left in their
    variables.
    """
    by_cell = {task.cell.id: task for task in tasks(path)}
    names, verdicts, log = {"qt": qt}, {}, io.StringIO()
    for cell in cells(path, "code"):
        if EXPLORER.fullmatch(cell.source):
            continue  # defines nothing, and nbval runs it
        with contextlib.redirect_stdout(io.StringIO()):
            exec(cell.source, names)
        with contextlib.redirect_stdout(log):
            if task := by_cell.get(cell.id):
                blank = eval(task.check, names)
                run_and_show(task.solution, names)
                solved = eval(task.check, names)
                verdicts[task.name] = Verdicts(blank, solved, mistaken(task, names))
        plt.close("all")
    with contextlib.redirect_stdout(log):
        for code in open_solutions(path):
            run_and_show(code, names)
    plt.close("all")
    return verdicts, log.getvalue()


def mistaken(task, names):
    """Make each of an exercise's mistakes, and leave the variables as they were."""
    verdicts, before = {}, dict(names)
    for words, mistake in MISTAKES.get(task.name, {}).items():
        # Unlike a solution's, what a mistake prints may not be quoted in the prose.
        with contextlib.redirect_stdout(io.StringIO()):
            exec(with_mistake(task.solution, mistake), names)
            verdicts[words] = eval(task.check, names)
        names.update(before)
    return verdicts


def with_mistake(solution, mistake):
    """The code that makes a mistake: a wrong answer, or an edited solution."""
    if isinstance(mistake, str):
        return f"answer = {mistake}"
    for old, new in zip(mistake[::2], mistake[1::2], strict=True):
        assert old in solution, f"mistakes.toml edits {old!r}, which has gone"
        solution = solution.replace(old, new)
    return solution


def open_solutions(path):
    """The folded code that answers the questions which have no check."""
    checked = [task.folded for task in tasks(path)]
    texts = [c.source for c in cells(path, "markdown") if c.source not in checked]
    return PYTHON.findall("".join(FOLDED.findall("".join(texts))))


def run_and_show(code, names):
    exec(code, names)
    print(*(names.get(name) for name in re.findall(r"^(\w+) = ", code, re.M)))


@each_lesson()
def test_each_exercise_starts_blank_and_accepts_its_solution(path):
    verdicts, _ = worked(path)
    assert len(verdicts) == len(tasks(path))
    for name, (blank, solved, _) in verdicts.items():
        assert blank.status == "blank", f"{name}: {blank.message}"
        assert solved.status == "right", f"{name}: {solved.message}"


@each_lesson()
def test_each_mistake_gets_its_own_advice_and_each_advice_has_a_mistake(path):
    faults = []
    for name, verdicts in worked(path)[0].items():
        unused = list(exercises()[name].slips)
        assert unused, f"{name} knows no slip"
        for words, verdict in verdicts.mistaken.items():
            given = [advice for advice in unused if advice in verdict.message]
            if verdict.status == "wrong" and given and words in given[0]:
                unused.remove(given[0])
            else:
                faults.append(f"{name}, {words!r}, is told: {verdict.message}")
        faults += [f"{name}: no mistake is told {advice!r}" for advice in unused]
    assert not faults, "\n".join(faults)


@each_lesson()
def test_each_number_in_the_prose_is_printed_by_a_cell(path):
    code = "\n".join(cell.source for cell in cells(path, "code"))
    problems = []
    for cell in cells(path, "markdown"):
        given = " ".join([code, *cell.metadata.get("given", [])])
        problems += unsupported(FOLDED.sub("", cell.source), printed(path), given)
        # A solution may also quote what its own code works out.
        for text in FOLDED.findall(cell.source):
            inputs = " ".join([given, *PYTHON.findall(text)])
            problems += unsupported(text, printed(path) + worked(path)[1], inputs)
    assert not problems, "no cell prints:\n" + "\n".join(problems)
