"""A student's own model gets every view, or a plain word on why not."""

import functools
import re

import ipywidgets as widgets
import pytest
from explorers import click, label_faults
from nine_models import MODELS, chain_of

import qbdteach as qt

VIEWS = ["diagram", "blocks", "R", "distribution", "drift", "path"]
# The most that arrivals can be sped up: capacity over load, worked out by hand.
LIMITS = {
    "breakdowns": 0.5 / 0.6 / 0.6,
    "setup_times": 4 / 2.6,
    "tandem": (1 - 1 / (1 + 1.2 + 1.2**2 + 1.2**3)) / 0.65,
    "batches": 1 / (0.4 * 1.7),
    "shuttle": 5 / 3,
}
PLAINLY = {
    ("batches", "R"): "there is no R: this is G",
    ("disasters", "drift"): "does not decide stability",
    ("impatient", "R"): "does not apply here.*never settle",
    ("retrials", "drift"): "No one drift.*never settle",
    ("retrials", "distribution"): "cut at level",
    ("small_buffer", "R"): "does not apply here.*ends at level 12",
    ("small_buffer", "drift"): "finite chain cannot run away",
}


def explorer_of(name):
    def model_for(speed=1.0):
        @functools.wraps(MODELS[name]["moves"])
        def moves(*state):
            for kind, target, rate in MODELS[name]["moves"](*state):
                yield kind, target, rate * (speed if kind == "arrival" else 1)

        return chain_of(name, moves=moves)

    return qt.explore.any_chain(model_for, speed=(0.2, 2.0))


def mmc(rate=2.5, servers=4, level="unused"):
    def moves(jobs):
        yield "arrival", (jobs + 1,), rate
        if jobs:
            yield "service", (jobs - 1,), min(jobs, servers)

    return qt.Chain(moves, (0,), steady_from=servers)


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_every_view_of_every_model(name):
    explorer = explorer_of(name)
    for view in VIEWS:
        explorer.set(view=view)
        assert not explorer.sentence.startswith("No picture"), view
        assert re.search(PLAINLY.get((name, view), "."), explorer.sentence)
        assert label_faults(explorer) == [], view
        assert explorer.frame().areas or "does not apply" in explorer.sentence
        if view == "drift" and name in LIMITS:
            assert f"stable if speed < {LIMITS[name]:.4g}." in explorer.sentence
    explorer.close()


@pytest.mark.parametrize("name", ["breakdowns", "retrials"])
def test_an_unstable_setting_keeps_all_but_the_distribution(name):
    explorer = explorer_of(name)
    for view in ["diagram", "blocks", "drift", "path"]:
        explorer.set(view=view, speed=2)
        assert explorer.frame().areas and label_faults(explorer) == []
        assert view != "drift" or "unstable" in explorer.sentence
    explorer.close()


def test_clicks_lead_from_a_state_to_its_blocks_and_from_an_entry_to_its_paths():
    explorer = qt.explore.any_chain()
    click(explorer, "jobs = 3, machine = down")
    assert explorer.sentence.startswith("From level 3 ")
    explorer.set(view="R")
    click(explorer, "from phase = down, to phase = up")
    # Each arrival comes back down from "up" at rate 1, so this is the arrival rate.
    assert "(1, down), the chain spends 0.6 in (2, up)" in explorer.sentence
    texts = {area.text for area in explorer.frame().areas}
    assert "arrival from (1, down) to (2, down): probability 0.545455" in texts
    explorer.set(view="drift")
    click(explorer, "arrival_rate = 1.2:")
    explorer.set(view="distribution")
    assert explorer.sentence.startswith("There is no long-run distribution")
    explorer.close()


def test_the_limit_along_an_integer_slider_or_a_list():
    for servers, least in [((1, 40), 3), ([8, 1, 4, 2], 4)]:
        explorer = qt.explore.any_chain(mmc, rate=(0.5, 9), servers=servers)
        explorer.set(view="drift", along="servers")
        assert explorer.sentence.endswith(f"stable if servers ≥ {least}.")
        explorer.close()


@pytest.mark.parametrize(
    "name, given, kind, start",
    [
        ("servers", (1, 6), widgets.IntSlider, 4),
        ("servers", (6, 10, 2), widgets.IntSlider, 8),
        ("rate", (0, 3), widgets.FloatSlider, 2.5),
        ("rate", (0.1, 0.9, 0.2), widgets.FloatSlider, 0.5),
        ("rate", [1, 2.5], widgets.Dropdown, 2.5),
        ("level", ["a", "b"], widgets.Dropdown, "a"),
    ],
)
def test_a_range_becomes_a_control(name, given, kind, start):
    explorer = qt.explore.any_chain(mmc, **{name: given})
    control = explorer.controls[name]
    assert type(control) is kind and control.value == start
    for view in VIEWS:
        explorer.set(view=view)
        assert not explorer.sentence.startswith("No picture")
    explorer.close()


def test_a_control_of_ones_own_is_used_and_outlives_the_explorer():
    slider = widgets.FloatLogSlider(1, min=-1, max=1)
    explorer = qt.explore.any_chain(mmc, rate=slider)
    explorer.set(view="drift")
    assert explorer.sentence.endswith("stable if rate < 4.")
    explorer.close()
    assert slider.comm is not None


@pytest.mark.parametrize(
    "model_for, ranges, message",
    [
        (mmc(), {}, "must be a function"),
        (mmc, {"rat": (1, 2)}, "do not fit.*'rat'"),
        (lambda rate: mmc(rate), {}, "missing.*'rate'"),
        (mmc, {"rate": (2, 1)}, "rate must go from low to high"),
        (mmc, {"rate": (1, 2, 0)}, "step of rate"),
        (mmc, {"rate": 2}, r"rate must be \(low, high\)"),
        (mmc, {"rate": []}, r"rate must be \(low, high\)"),
    ],
)
def test_a_bad_call_is_named(model_for, ranges, message):
    with pytest.raises(qt.ModelError, match=message):
        qt.explore.any_chain(model_for, **ranges)


def test_a_wrong_rule_or_result_takes_the_pictures_place():
    explorer = qt.explore.any_chain(mmc, rate=(-1.0, 5.0))
    explorer.set(rate=-1)
    assert "must not be negative" in explorer.sentence
    explorer.set(rate=1, view="drift")
    assert explorer.sentence.endswith("stable if rate < 4.")
    explorer.close()
    explorer = qt.explore.any_chain(lambda: mmc().solve())
    assert "must return a Chain" in explorer.sentence
    explorer.close()
