"""Every explorer draws. nbval never moves a slider, so the slow tests here do."""

import io
import re

import numpy as np
import pytest
from course import EXPLORER, LESSONS, cells
from explorers import arrival_rate, ends, label_faults, look, move_to_corner
from PIL import Image

import qbdteach as qt

each_explorer = pytest.mark.parametrize("name", qt.explore.__all__)

# Only these may go without a picture, and only from this arrival rate on.
CAPACITIES = {
    "cut_flows": lambda at: at["servers"] * 1,
    "plan_and_reality": lambda at: 35 * at["slow"],
    "repair_times": lambda at: 1 - at["share"],
    "repeated_substitution": lambda at: 4 * 0.75,
    "right_path_sums": lambda at: 4 * 0.75,
    "tail_decay": lambda at: 3 * 1,
    "wait_tail": lambda at: 35 * 0.75,
}


def seen(name, explorer):
    """The picture, or None for the notice that an overloaded queue must get."""
    at = explorer._values()
    if name in CAPACITIES and arrival_rate(at) >= CAPACITIES[name](at) - 1e-12:
        return look(explorer, refused="not below the capacity|transient|null recurrent")
    return look(explorer)


def named_in_lessons(name):
    """The controls that the lessons' cells list under "settings"."""
    return {
        label
        for path in LESSONS
        for cell in cells(path, "code")
        if (found := EXPLORER.fullmatch(cell.source)) and found[1] == name
        for setting in cell.metadata.get("settings", [])
        for label in setting
    }


@each_explorer
def test_it_opens_on_a_picture_and_gives_a_sharp_dark_one_with_sound_areas(name):
    explorer = getattr(qt.explore, name)()
    look(explorer)
    assert label_faults(explorer) == []
    assert named_in_lessons(name) <= explorer.controls.keys()
    before, frame = explorer.frame().png, explorer.frame(1000, dark=True)
    picture = Image.open(io.BytesIO(frame.png))
    assert picture.size == (1000, 500) and picture.getpixel((0, 0)) == (17, 17, 17)
    assert explorer.frame().png == before
    for area in frame.areas:
        assert area.text and not re.search(r"\b(nan|inf)\b|np\.", area.text)
        assert (area.settings or {}).keys() <= explorer.controls.keys()
    explorer.close()


@pytest.mark.slow
@each_explorer
def test_each_control_changes_the_picture_and_no_label_is_cut_or_touched(name):
    explorer = getattr(qt.explore, name)()
    first, sentence = look(explorer), explorer.sentence
    faults = {}
    for label, control in explorer.controls.items():
        pictures = []
        for value in ends(control):
            control.value = value
            pictures.append(seen(name, explorer))
            faults[f"{label}={value}"] = label_faults(explorer)
        # A notice is no proof that the control changes the drawing.
        pictures = [first if picture is None else picture for picture in pictures]
        assert any(not np.array_equal(pictures[0], p) for p in pictures[1:]), label
        explorer.reset()
        assert explorer.sentence == sentence
        assert np.array_equal(look(explorer), first), label
    for corner in [(0, 0), (0, -1), (-1, 0), (-1, -1)]:
        move_to_corner(explorer, corner)
        seen(name, explorer)
    explorer.close()
    assert not {setting: found[:4] for setting, found in faults.items() if found}
