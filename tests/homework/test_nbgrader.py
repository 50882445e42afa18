"""Go the whole way with nbgrader's own commands, as an instructor and four students."""

import csv
import json
import os
import shutil
import subprocess
from itertools import cycle

import nbformat
import pytest

from qbdteach.homework.problems import NAMES, problem_set

SEED, OTHER_SEED = 83010572946, 5
# Marking starts a kernel each time, so these take turns. "model" hands in every set.
EARN_NOTHING = ("blank", "slipper", "copier")
pytestmark = pytest.mark.skipif(
    not shutil.which("nbgrader") and not os.environ.get("QBDTEACH_REQUIRE_NBGRADER"),
    reason='needs the "teach" extra',
)


def code_of(student, name):
    """What each student writes for each task. None leaves it as it was handed out."""
    tasks = problem_set(name, OTHER_SEED if student == "copier" else SEED).tasks[:3]
    if student == "slipper":
        return [task.slips[0].code for task in tasks]
    if student == "model":
        return [noisy(task) for task in tasks]
    return [None if student == "blank" else task.solution for task in tasks]


def noisy(task):
    """The right answer. But a function warns, and a number is complex in its type."""
    if task.kind == "method":
        first, _, body = task.solution.partition("\n")
        return f"{first}\n    np.log(np.zeros(1))\n{body}"
    names = [name for name in task.check if name.isidentifier()]
    return task.solution + "".join(f"\n{x} = np.asarray({x}) + 0j" for x in names)


@pytest.mark.slow
def test_the_whole_way(tmp_path):
    course, exchange = tmp_path / "course", tmp_path / "exchange"
    exchange.mkdir()
    where = [f"--Exchange.root={exchange}", f"--Exchange.cache={tmp_path / 'cache'}"]

    def nbgrader(*words, cwd=course):
        done = subprocess.run(
            ["nbgrader", *words], cwd=cwd, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr

    subprocess.run(["qbdteach-homework", course, "--seed", str(SEED)], check=True)
    nbgrader("generate_assignment", "*")
    for name, other in zip(NAMES, cycle(EARN_NOTHING)):
        handed_out = course / "release" / name / f"{name}.ipynb"
        text = handed_out.read_text("utf-8")
        assert str(SEED) not in text and "SOLUTION" not in text and "HIDDEN" not in text
        for task in problem_set(name, SEED).tasks:
            assert (
                json.dumps(task.solution.splitlines()[-1], ensure_ascii=False)[1:-1]
                not in text
            )
            assert not any(
                f"{x:.6f}" in text for v in task.values for x in v.flat if x % 1
            )
        for student in ("model", other):
            work = nbformat.read(handed_out, 4)
            cells = {
                c.metadata.nbgrader.grade_id: c
                for c in work.cells
                if "nbgrader" in c.metadata
            }
            for n, code in enumerate(code_of(student, name), 1):
                cells[f"answer-{n}"].source = code or cells[f"answer-{n}"].source
            # One goes through the exchange, and the others are saved by hand.
            by_exchange = (student, name) == ("model", "ps1")
            folder = (
                tmp_path / "home" if by_exchange else course / "submitted" / student
            ) / name
            folder.mkdir(parents=True)
            nbformat.write(work, folder / f"{name}.ipynb")
    nbgrader("release_assignment", "ps1", *where)
    nbgrader("submit", "ps1", "--course=qbd", *where, cwd=tmp_path / "home")
    nbgrader("collect", "ps1", *where)
    nbgrader("autograde", "*")
    nbgrader("export")

    with (course / "grades.csv").open() as file:
        rows = [
            r
            for r in csv.DictReader(file)
            if (course / "submitted" / r["student_id"] / r["assignment"]).exists()
        ]
    assert len(rows) == 2 * len(NAMES)
    for row in rows:
        earns = row["student_id"] not in EARN_NOTHING
        assert float(row["score"]) == earns * float(row["max_score"]) / 2, row
        assert float(row["max_score"]) == (50 if row["assignment"] == "exam" else 20)
