"""The numbers of lesson 21's explorers, against chains solved by another route."""

import numpy as np
import pytest
from explorers import sentence

import qbdteach as qt
from qbdteach.course.batches.levels import batch_arrivals, shuttle_ratio


def queue(up, up_rate, down, down_rate):
    def moves(i):
        yield "arrival", (i + up,), up_rate
        yield "service", (max(i - down, 0),), down_rate

    return qt.Chain(moves, start=(0,), steady_from=down).solve()


@pytest.mark.parametrize("size, load", [(1, 0.6), (5, 0.75), (10, 0.9)])
def test_batches_that_come_and_go(size, load):
    come, go = queue(size, load / size, 1, 1), queue(1, load, size, 1 / size)
    np.testing.assert_allclose(batch_arrivals(load, size, 16), come.levels(16).ravel())
    assert shuttle_ratio(load, size) == pytest.approx(go.level(1)[0] / go.level(0)[0])
    said = sentence("come_or_go", size=size, load=load)
    assert f"{come.mean_level:.2f} on the left and {go.mean_level:.2f} on" in said


def test_the_shuttles_root_at_a_light_load():
    assert shuttle_ratio(0.2, 10) == pytest.approx(queue(1, 0.2, 10, 0.1).decay_rate)


def test_each_level_of_overshoot_costs_a_factor_g():
    assert "S₂ = J₂ + J₃G + J₄G²." in sentence("ways_into_a_level", below=2)
    assert "S₀ = J₀ + J₁G." in sentence("ways_into_a_level", below=0, largest=1)


def test_a_group_must_be_as_high_as_a_jump():
    assert "climb 2 groups" in sentence("grouped_levels", height=2, size=3)
    assert "a QBD with 3 phases" in sentence("grouped_levels", height=3, size=3)
