"""A chain from its rules, against listing it and calling SciPy; and its memory."""

import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import expm_multiply, spsolve

import qbdteach as qt

from . import race

SERVERS = 20


def setup_times(jobs: int, on: int) -> Any:
    yield "arrival", (jobs + 1, on), 0.95 * SERVERS
    if on > 0:
        yield "service", (jobs - 1, min(on, jobs - 1)), on * 1.0
    if min(jobs, SERVERS) > on:
        yield "start", (jobs, on + 1), (min(jobs, SERVERS) - on) * 0.25


def breakdowns(jobs: int, machine: str) -> Any:
    yield (
        "arrival",
        (jobs + 1, machine),
        0.99 / 1.2,
    )  # the machine works 1/1.2 of the time
    if machine == "down":
        yield "repair", (jobs, "up"), 0.5
    elif jobs > 0:
        yield "service", (jobs - 1, machine), 1.0
        yield "failure", (jobs, "down"), 0.1


def cut_for(solution: Any) -> int:
    return next(i for i in range(10**5) if solution.tail_probability(i) <= 1e-13)


def by_spsolve(moves: Callable[..., Any], start: tuple, cut: int) -> tuple[list, Any]:
    """List the states below a cut, and solve πQ = 0 with the start's π fixed at 1."""
    states, number, rows, columns, rates = [start], {start: 0}, [], [], []
    for n, state in enumerate(states):
        for _, target, rate in moves(*state):
            if target[0] < cut:
                if number.setdefault(target, len(states)) == len(states):
                    states.append(target)
                rows.append(n), columns.append(number[target]), rates.append(rate)
    Q = sparse.csr_array((rates, (rows, columns)), (len(states),) * 2)
    A = (Q - sparse.diags_array(Q.sum(axis=1))).T.tocsc()
    pi = np.append(1, spsolve(A[1:, 1:], -A[1:, [0]].toarray().ravel()))
    return states, pi / pi.sum()


def building_and_solving() -> None:
    def ours() -> Any:
        return qt.Chain(setup_times, (0, 0), steady_from=SERVERS + 1).solve()

    def theirs() -> float:
        states, pi = by_spsolve(setup_times, (SERVERS, SERVERS), cut)
        return pi @ [jobs for jobs, _ in states]

    cut = cut_for(ours())
    assert_allclose(theirs(), ours().mean_level, 1e-9)
    title = f"set-up times from rules, {SERVERS} servers, load 0.95"
    race(title, lambda: ours().mean_level, {"list and spsolve": theirs}, rounds=21)


def a_percentile_of_the_wait() -> None:
    def ours() -> float:
        solution = qt.Chain(breakdowns, (0, "up"), steady_from=1).solve()
        return solution.waiting_time(lambda jobs, machine: jobs).quantile(0.95)

    solution = qt.Chain(breakdowns, (0, "up"), steady_from=1).solve()
    cut, guess = cut_for(solution), ours()
    start = np.ravel(
        solution.levels(cut)
    )  # in place i + 1, behind the i who were there
    local, down = np.array([[-1.1, 0.1], [0.5, -0.5]]), np.diag([1.0, 0])
    T = sparse.kron(sparse.eye(cut), local) + sparse.kron(sparse.eye(cut, k=-1), down)
    T = T.T.tocsr()

    def survival(t: float) -> float:
        return expm_multiply(T * t, start).sum()

    def theirs() -> float:
        return brentq(lambda t: survival(t) - 0.05, guess / 2, guess * 1.5, rtol=1e-8)

    assert_allclose(theirs(), guess, 1e-7)
    peers = {"expm_multiply": theirs, "one call of it": lambda: survival(guess)}
    race("95th percentile of the wait, breakdowns, load 0.99", ours, peers, rounds=3)


def on_the_overwork_queue() -> None:
    model = qt.examples.slowdown()

    def wait() -> float:
        solution = model.chain().solve()
        return solution.waiting_time(lambda i, j: max(i - 35, 0)).quantile(0.95)

    def transient() -> Any:
        return model.chain().transient(np.linspace(0, 50, 101)).mean_level

    assert_allclose(wait(), model.solve().wait_quantile(0.95), 1e-9)
    own = {"its own solver": lambda: model.solve().wait_quantile(0.95)}
    race("95th percentile of the wait, 35 servers, by rules", wait, own, rounds=3)
    for job in (wait, transient):
        tracemalloc.start()
        job()
        peak = tracemalloc.get_traced_memory()[1]
        print(f"    peak of the {job.__name__}: {peak / 1e6:.0f} MB")
        tracemalloc.stop()


def retrials(orbit: int, busy: int) -> Any:
    yield "arrival", (orbit, busy + 1) if busy < 5 else (orbit + 1, busy), 4.0
    if busy > 0:
        yield "service", (orbit, busy - 1), busy * 1.0
    if orbit > 0 and busy < 5:
        yield "retrial", (orbit - 1, busy + 1), orbit * 0.5


def finding_a_cut() -> None:
    def ours() -> float:
        return qt.Chain(retrials, (0, 0)).solve().mean_level

    def theirs() -> float:
        states, pi = by_spsolve(retrials, (0, 0), cut)
        return pi @ [orbit for orbit, _ in states]

    cut = cut_for(qt.Chain(retrials, (0, 0)).solve())
    assert_allclose(theirs(), ours(), 1e-9)
    peers = {"list and spsolve, told the cut": theirs}
    race("retrials from rules, 5 servers, load 0.8", ours, peers, rounds=21)


def run() -> None:
    building_and_solving()
    finding_a_cut()
    a_percentile_of_the_wait()
    on_the_overwork_queue()
