"""The functions that the pickled chains refer to. Never change or rename one.

A pickle holds only a function's name, so a user needs their own rules at hand as well.
"""


def single_server(jobs):
    yield "arrival", (jobs + 1,), 1
    if jobs:
        yield "service", (jobs - 1,), 2


def vacations(jobs, server):
    yield "arrival", (jobs + 1, server), 0.5
    if server == "working":
        yield "service", (jobs - 1, "working" if jobs > 1 else "away"), 1
    elif jobs:
        yield "return", (jobs, "working"), 0.25


def self_service(jobs):
    yield "arrival", (jobs + 1,), 2
    if jobs:
        yield "service", (jobs - 1,), jobs


def small_room(jobs):
    yield from (move for move in single_server(jobs) if move[1] != (3,))


def slots(jobs):
    yield from ((kind, to, rate / 4) for kind, to, rate in single_server(jobs))


def pairs(jobs):
    yield "arrival", (jobs + 2,), 1
    if jobs:
        yield "service", (jobs - 1,), 4


def overload(jobs):
    yield "arrival", (jobs + 1,), 2
    if jobs:
        yield "service", (jobs - 1,), 1


def crashes(jobs):
    yield "arrival", (jobs + 1,), 2
    if jobs:
        yield "service", (jobs - 1,), 2
        yield "crash", (0,), 1


def is_empty(jobs):
    return jobs == 0


def is_full(jobs):
    return jobs == 2


def half():
    return 1 / 2
