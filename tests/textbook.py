"""Closed forms as a textbook prints them, which share no code with the library."""

from math import factorial


def erlang_delay(s, a):
    """Erlang C for s servers and an offered load a = λ/μ. If a ≥ s, everyone waits."""
    if a >= s:
        return 1
    tail = a**s / factorial(s) / (1 - a / s)
    return tail / (tail + sum(a**n / factorial(n) for n in range(s)))
