"""Every exercise refuses junk. ``lessons/test_solutions.py`` gives real answers."""

import numpy as np
import pytest

from qbdteach.course import exercises

EXERCISES = exercises()


@pytest.mark.parametrize("exercise", EXERCISES.values(), ids=EXERCISES)
def test_junk_is_refused_without_an_error(exercise):
    for junk in ["<b>3</b>", np.nan, [], {}, [[1], [2, 3]], print, 1j]:
        assert not exercise.check(junk)
