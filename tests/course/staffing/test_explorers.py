"""Lesson 11's explorers, against a cut chain and a manager written out afresh here."""

import math
import re
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx
from scipy.sparse import csc_array
from scipy.sparse.linalg import spsolve
from textbook import erlang_delay

import qbdteach as qt

LAM = 24
TEAMS = {  # the rates of regions 1 to 4, and the overwork from which a server is tired
    "speedup": ((0.5, 1, 0.75, 0.45), 35),
    "up_then_down": ((0.8, 1, 0.75, 0.8), 35),
    "slowdown": ((0.9, 1, 0.75, 0.85), 1),
}


class Measured(NamedTuple):
    delay: float
    rate: float  # completions for each unit of busy time


@cache
def measured(name, s):
    """Solve the team's chain state by state, cut where under 1e-9 is left."""
    if 0.75 * s <= LAM:
        return Measured(1, 0.75)
    (one, two, three, four), tired = TEAMS[name]
    k, m = round(0.9 * s), 2 * tired + 5
    top = s + 2 * m + round(math.log(1e-9) / math.log(LAM / (0.75 * s)))
    i, j = np.divmod(np.arange((top + 1) * (m + 1)), m + 1)
    busy, here = np.minimum(i, s), i * (m + 1) + j
    mu = np.where(j < tired, np.where(i < k, one, two), np.where(i < k, four, three))
    moves = [
        (here + m + 1, LAM * (i < top)),
        (here - m - 1 + ((i > k) & (j < m)), busy * mu),
        (here - 1, (s - busy) * ((i < k) & (j > 0))),
    ]
    moves.append((here, -sum(rate for _, rate in moves)))
    shape = len(here), len(here)
    flows = sum(csc_array((rate, (to % len(here), here)), shape) for to, rate in moves)
    # Give one likely state the weight 1, in place of its balance equation.
    flows += csc_array(([1], ([k * (m + 1)], [k * (m + 1)])), shape)
    pi = spsolve(flows, 1.0 * (here == k * (m + 1)))
    pi /= pi.sum()
    return Measured(pi[i >= s].sum(), LAM / (pi @ busy))


def erlang_asks(rate, target):
    return next(s for s in count(1) if erlang_delay(s, LAM / rate) <= target)


def is_fewest(name, s, target):
    return measured(name, s).delay <= target < measured(name, s - 1).delay


def manager(name, start, target):
    """Her servers in each period, up to the first that repeats."""
    path = [start]
    while path[-1] not in path[:-1]:
        path.append(erlang_asks(measured(name, path[-1]).rate, target))
    return path


def shown(explorer, **settings):
    """The sentence, its numbers, and the points of each line in the last panel."""
    explorer.set(**settings)
    lines = [line.get_xydata() for line in explorer._shown.views[-1].ax.lines]
    explorer.close()
    numbers = [float(x) for x in re.findall(r"\d+(?:\.\d+)?", explorer.sentence)]
    return explorer.sentence, approx(numbers, abs=5e-4), lines


@pytest.mark.parametrize(
    ("name", "rate", "fewest"),
    [("slowdown", 0.75, 37), ("speedup", 0.67, 43), ("speedup", 0.9, 43)],
)
def test_the_true_staffing_beside_erlang_cs(name, rate, fewest):
    _, numbers, lines = shown(qt.explore.staffing_target(), name=name, rate=rate)
    asked = erlang_asks(rate, 0.2)
    assert is_fewest(name, fewest, 0.2)
    delay = [measured(name, asked).delay] if asked > 32 else []  # or it is unstable
    assert [fewest, rate, asked, asked, *delay] == numbers
    _, truly, by_erlang, dots = lines
    assert dict(truly)[fewest] == approx(measured(name, fewest).delay)
    promised = [erlang_delay(int(s), LAM / rate) for s in truly[:, 0]]
    assert by_erlang[:, 1] == approx(promised)
    assert dots[:, 0].tolist() == [fewest, asked]


# The last three columns are what the lesson tells the reader to expect.
MANAGERS = pytest.mark.parametrize(
    ("name", "start", "target", "outcome", "cycle", "fewest"),
    [
        ("speedup", 55, 0.2, "settles", [49], 43),
        ("up_then_down", 45, 0.2, "swings", [36, 37], 37),
        ("slowdown", 45, 0.5, "unstable", [32, 36], 35),
        ("slowdown", 33, 0.5, "swings", [33, 35], 35),
    ],
)


@MANAGERS
def test_where_the_manager_ends_up(name, start, target, outcome, cycle, fewest):
    path = manager(name, start, target)
    assert sorted(path[path.index(path[-1]) : -1]) == cycle
    assert is_fewest(name, fewest, target)
    settings = {"name": name, "start": start, "target": target}
    said, numbers, lines = shown(qt.explore.restaffing(), **settings)
    assert outcome in said and ("unstable" in said) == (outcome == "unstable")
    assert [*cycle, fewest, max(measured(name, s).delay for s in cycle)] == numbers
    assert lines[0][: len(path), 1].tolist() == path


@MANAGERS
def test_the_map_of_her_decisions(name, start, target, outcome, cycle, fewest):
    path, rate = manager(name, start, target), measured(name, start).rate
    settings = {"name": name, "start": start, "target": target}
    said, numbers, lines = shown(qt.explore.restaffing_map(), **settings)
    assert outcome in said
    assert [start, rate, start, path[1], *cycle, fewest] == numbers
    _, cobweb, decisions, _ = lines
    assert cobweb[::2, 0].tolist() == path
    assert [dict(decisions)[s] for s in path[:-1]] == path[1:]


@pytest.mark.parametrize(
    ("servers", "recurrence"),
    [(30, "transient"), (32, "null recurrent"), (33, "positive recurrent")],
)
def test_thirty_two_servers_have_no_drift(servers, recurrence):
    model = qt.examples.slowdown().replace(servers=servers, max_overwork=7)
    assert model.qbd().drift().recurrence == recurrence
