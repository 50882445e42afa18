"""Pickle the samples, fresh and used, with a released qbdteach.

    PYTHONPATH=a/checkout/of/the/release:tests python tests/pickles/make.py COMMIT

Then add the commit to DOCUMENTED in test_they_open.py.
Never remake a file that is here: users hold pickles just like it.
"""

import inspect
import os
import pickle
import sys
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from samples import samples

import qbdteach as qt

# A long time and a tiny probability take routes that have caches of their own.
QUESTIONS = [
    ("solve",),
    ("fundamental_matrices",),
    ("wait_exceeds", 1),
    ("wait_quantile", 0.9),
    ("survival", [1, 5]),
    ("survival", 100),
    ("quantile", 0.25),
    ("moment", 2),
    ("tail_probability", 40),
    ("probability", lambda level, *phase: level >= 40),
]


def use(thing):
    """Fill every cache. A finite chain has no R, so some questions are refused."""
    for name, member in inspect.getmembers(type(thing)):
        if isinstance(member, property | cached_property):
            with suppress(qt.ModelError):
                getattr(thing, name)
    for name, *arguments in QUESTIONS:
        if callable(question := getattr(thing, name, None)):
            with suppress(qt.ModelError):
                question(*arguments)
    if isinstance(thing, qt.Chain) and thing.steady_from:
        with suppress(qt.ModelError):
            thing.qbd()
    if hasattr(thing, "solution"):
        use(thing.solution)


if __name__ == "__main__":
    os.environ["QBDTEACH_PROGRESS"] = ""  # leave your own progress out of it
    made = samples()
    for stage in ("fresh", "used"):
        with open(Path(__file__).with_name(f"{sys.argv[1]}-{stage}.pickle"), "xb") as f:
            pickle.dump(made, f, protocol=4)
        for thing in made.values():
            use(thing)
