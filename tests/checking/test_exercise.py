"""What a check says, whatever the question."""

import io
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import qbdteach as qt
from qbdteach.course import exercises

MATRIX = qt.Exercise(
    name="matrix", truth=lambda: np.array([[0.1, 0.2], [0, 0.4]]), why="So.", hint="Hm."
)
DOUBLE = qt.Exercise(
    name="double",
    truth=lambda x: 2 * x,
    cases=lambda rng: (rng.random(),),
    why="So.",
    hint="Hm.",
)


@pytest.mark.parametrize(
    ("exercise", "answer", "status", "words"),
    [
        (MATRIX, ..., "blank", "Not answered"),
        (MATRIX, [[0.1, ...], [0, 0.4]], "blank", "Not answered"),
        (MATRIX, [[0.1001, 0.2], [1e-17, 0.4]], "right", "So."),
        (MATRIX, [[0.1, 0], [0.2, 0.4]], "wrong", "transposed"),
        (MATRIX, [[10, 20], [0, 40]], "wrong", "percentage"),
        (MATRIX, 0.1, "wrong", "2×2"),
        (MATRIX, qt.examples.pencil().solve(), "wrong", "attribute"),
        (MATRIX, "<b>", "wrong", "You gave '<b>'"),
        (MATRIX, np.array([[0.1, 0.2], [1e-17j, 0.4]]), "right", "So."),
        (MATRIX, np.array([[0.1, 0.2], [0.3j, 0.4]]), "wrong", "2×2"),
        (DOUBLE, lambda x: 2 * x + 0j, "right", "passed 6 trials"),
        (DOUBLE, lambda x: ..., "blank", "Finish the function"),
        (DOUBLE, lambda x: x + x, "right", "passed 6 trials"),
        (DOUBLE, lambda x: 3 * x, "wrong", "x = 0."),
        (DOUBLE, lambda x: x / 0, "wrong", "raised ZeroDivisionError"),
        (DOUBLE, 4, "wrong", "function itself"),
    ],
)
def test_verdicts(exercise, answer, status, words, capsys):
    assert exercise.check(answer).status == status
    assert words in capsys.readouterr().out


def test_a_mistyped_name_gets_a_suggestion():
    with pytest.raises(qt.ModelError, match="did you mean 'count-paths'"):
        qt.check("count-path", 1)


class Awkward(Exception):
    """Raises at whatever is asked of it."""

    def refuse(self, *args, **options):
        raise RuntimeError("no")

    __repr__ = __str__ = __eq__ = __float__ = __array__ = __len__ = refuse
    __hash__ = object.__hash__


def raising(error):
    def function(*args):
        raise error

    return function


@pytest.mark.parametrize(
    "truth", [0.25, 3, "word", True, (1, 2.0), {1, 2}, {"a": 1.0}, np.eye(2)], ids=repr
)
def test_no_answer_makes_a_check_raise(truth):
    huge, signal, loop = 10**5000, Decimal("sNaN"), []
    loop.append(loop)
    odd = [huge, -huge, signal, Fraction(huge, 3), Decimal("1e9999"), Awkward()]
    odd += [[x, x] for x in odd] + [(x, x) for x in odd] + [{"a": x} for x in odd]
    odd += [loop, {huge}, np.array([huge, 1]), range(10**30), range(10**10), -1e308]
    words = {"name": "odd", "why": "So.", "hint": "Hm."}
    value = qt.Exercise(truth=lambda: truth, **words)
    function = qt.Exercise(truth=lambda x: truth, cases=lambda rng: (1,), **words)
    for answer in odd:
        assert value.check(answer).status == "wrong"
        assert function.check(lambda x, answer=answer: answer).status == "wrong"
    for error in (Awkward(), ValueError(huge), SystemExit(1)):
        assert function.check(raising(error)).status == "wrong"


def test_a_huge_number_is_shown_and_a_huge_name_is_refused():
    assert "You gave 1.00e+5000" in qt.check("first-check", 10**5000).message
    with pytest.raises(qt.ModelError, match="its name comes first"):
        qt.check(10**5000, "first-check")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_symbols_are_spelled_out_for_a_narrow_terminal(encoding, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    why = "π₀ ≤ λ(I − R)⁻¹."
    assert qt.Exercise(name="a", truth=lambda: 1, why=why, hint="").check(1)
    assert not any(qt.check(name, "λ") for name in list(exercises())[:5])
    print(qt.progress(), flush=True)
    first = sys.stdout.buffer.getvalue().splitlines()[0]
    assert first == b"[+] Right. pi0 <= lambda(I - R)^-1."
