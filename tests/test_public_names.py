"""Students keep their notebooks, so no line of public_names.txt may ever go."""

import inspect
import re
import subprocess
import sys
from functools import cache
from pathlib import Path
from pkgutil import resolve_name

from course import LESSONS, ROOT, tasks
from samples import attributes, samples

import qbdteach as qt
from qbdteach.course import exercises

PINNED = Path(__file__).with_name("public_names.txt").read_text("utf-8").splitlines()


def described(name, thing):
    """A name with its arguments. One that has a default ends in "="."""
    if not callable(thing) or inspect.isclass(thing) and issubclass(thing, Exception):
        return name
    parameters = inspect.signature(thing).parameters.values()
    words = [
        "*" * (p.kind is p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty)
        for p in parameters
        if p.name != "self"
    ]
    return f"{name}({', '.join(words)})"


def public_names():
    for module in (qt, qt.examples, qt.plot, qt.explore):
        for name in module.__all__:
            thing, name = getattr(module, name), f"{module.__name__}.{name}"
            yield described(name, thing)
            members = vars(thing) if inspect.isclass(thing) else {}
            for member in sorted(m for m in members if m[0] != "_"):
                yield described(f"{name}.{member}", getattr(thing, member))
    yield from (f"exercise {name}" for name in sorted(exercises()))


@cache
def attributes_of_samples():
    """Each sample's class, and a line for each of its attributes.

    A line names the sample and not its class, so that a class may move or be merged.
    """
    found, explorer = [], qt.Explorer(lambda ax: "", {}, alt="Nothing")
    for label, thing in (samples() | {"explorer": explorer}).items():
        lines = []
        for name in attributes(thing):
            # A property is not read, since on some samples it would refuse.
            is_method = callable(getattr(type(thing), name, None))
            member = getattr(thing, name) if is_method else None
            lines.append(described(f"sample {label}: {name}", member))
        found.append((type(thing), lines))
    explorer.close()
    return found


def test_every_public_name_is_pinned():
    assert [name for name in public_names() if name not in PINNED] == []


def test_every_attribute_of_a_model_or_result_is_pinned():
    firsts = dict(reversed(attributes_of_samples()))  # one sample serves for a class
    assert [x for lines in firsts.values() for x in lines if x not in PINNED] == []


def test_every_documented_class_has_a_sample():
    pages = "".join(p.read_text("utf-8") for p in ROOT.glob("docs/reference/*.md"))
    kinds = set(map(resolve_name, re.findall(r"autoclass:: ([\w.]+)", pages)))
    assert len(kinds) > 30 and not kinds - dict(attributes_of_samples()).keys()


def test_every_pinned_name_holds():
    """A function may have gained arguments at its end, if they have defaults."""
    forms, names = set(), list(public_names())
    for name in names + [x for _, lines in attributes_of_samples() for x in lines]:
        forms.add(name)
        while (shorter := re.sub(r"(, )?\*?\w+=\)$", ")", name)) != name:
            forms.add(name := shorter)
    assert [line for line in PINNED if line not in forms] == []


def test_no_two_lessons_share_an_exercise():
    names = [task.name for path in LESSONS for task in tasks(path)]
    assert len(names) == len(set(names))


def test_importing_and_solving_load_nothing_slow():
    slow = {"matplotlib", "ipywidgets", "networkx", "scipy.stats", "scipy.optimize"}
    code = (
        "import sys, qbdteach; qbdteach.examples.small().solve(); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "qbdteach" in loaded and not slow & set(loaded)
