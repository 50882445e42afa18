"""The explorers of lesson 1 quote the right numbers, and follow a click."""

from explorers import click, sentence
from textbook import erlang_delay

import qbdteach as qt


def test_the_dots_are_those_of_the_chosen_rate():
    plan = erlang_delay(35, 22 / 0.9)
    real = 1 - qt.examples.slowdown(22).qbd().solve().levels(35).sum()
    said = sentence("broken_promise", arrival_rate=22)
    assert said.endswith(f"{plan:.1%} wait. In reality {real:.1%} do.")


def test_a_click_between_two_loads_moves_the_cut_there():
    explorer = qt.explore.cut_flows()
    click(explorer, "cut after load 3: rate 1.5 rightwards, rate 2 leftwards")
    assert explorer.sentence.endswith("bar 4 is 0.75 times as tall as bar 3.")
