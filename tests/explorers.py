"""Drive an explorer as a reader does, for the tests that check one."""

import io
import re
from itertools import combinations, cycle
from unittest import mock

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from PIL import Image

import qbdteach as qt
from qbdteach.plot.kit.style import own_style


def sentence(name, /, *model, **settings):
    """What an explorer says once its controls are set, in the order given."""
    explorer = getattr(qt.explore, name)(*model)
    for control, value in settings.items():
        explorer.controls[control].value = value
    if hasattr(explorer, "press"):
        explorer.press()
    explorer.close()
    return explorer.sentence


def ends(control):
    """A slider's two ends, or every option of any other control."""
    if hasattr(control, "options"):
        return [o[1] if isinstance(o, tuple) else o for o in control.options]
    return [control.min, control.max] if hasattr(control, "min") else [False, True]


def move_to_corner(explorer, pattern):
    """Put the controls in turn at their first (0) or last (-1) setting; draw once."""
    with explorer._holding():
        for control, end in zip(explorer.controls.values(), cycle(pattern)):
            if not control.disabled:
                control.value = ends(control)[end]
                explorer._follow_ranges()
    explorer._refresh()


def arrival_rate(values, model=None):
    """The value of the control for λ. With no such control, it is the model's own."""
    return values.get("lam") or values.get("arrival_rate") or model.arrival_rate


def look(explorer, refused=None):
    """Press the button if there is one, check what the reader sees, and return it.

    That must be a picture, unless ``refused`` gives a pattern for the notice.
    """
    if hasattr(explorer, "press"):
        explorer.press()  # a click would swallow any error
    said = explorer.sentence
    assert len(said.split()) >= 4 and not re.search(r"\b(nan|inf)\b|np\.float", said)
    assert said.startswith("No picture") == bool(refused), said
    if refused:
        assert re.search(refused, said)
        return None
    picture = np.asarray(Image.open(io.BytesIO(explorer.picture.value)))
    assert (np.ptp(picture, axis=2) > 40).any(), "only axes and words are drawn"
    return picture


def from_browser(explorer, **message):
    """Hand an explorer a message, as picture.js sends it."""
    explorer._on_message(explorer.picture, message, [])


def click(explorer, text):
    """Click the middle of the first area whose hover text starts with this."""
    areas = explorer.frame().areas
    found = [area for area in areas if area.text.startswith(text)]
    assert found, f"no {text!r} among {sorted({area.text for area in areas})[:20]}"
    left, top, right, bottom = found[0].box
    from_browser(explorer, click=[(left + right) / 2, (top + bottom) / 2])


def label_faults(explorer):
    """The labels that touch another, or are cut by their panel's edge, in words."""
    faults = []
    for panel in explorer._shown.panels:
        labels = _labels(panel)
        inside = Bbox.from_bounds(0, 0, panel.width, panel.height).padded(0.5)
        for text, box, window in labels:
            limits = [inside] if window is None else [inside, window.padded(0.5)]
            if any(limit.count_contains(box.corners()) < 4 for limit in limits):
                faults.append(f"{text!r} is cut")
        for (one, a, _), (other, b, _) in combinations(labels, 2):
            if a.overlaps(b):
                faults.append(f"{one!r} touches {other!r}")
    return faults


def _labels(panel):
    """Draw a panel, and note each text that is drawn, its box, and what clips it."""
    found, draw_text, draw_labels = [], Text.draw, PathCollection.draw

    def note_text(text, renderer):
        draw_text(text, renderer)
        if text.get_visible() and text.get_text().strip():
            box = Text.get_window_extent(text, renderer)  # without any arrow
            # The box has room for accents and tails, which is mostly blank.
            slack = 0.1 * text.get_fontsize()
            found.append((text.get_text(), box.padded(-slack), _window(text)))

    def note_labels(labels, renderer):
        draw_labels(labels, renderer)
        if not (hasattr(labels, "texts") and labels.get_visible()):
            return
        places = labels.get_offset_transform().transform(labels.get_offsets())
        for text, path, at in zip(
            labels.texts, labels.get_paths(), places, strict=True
        ):
            points = labels.get_transform().transform(
                path.vertices[path.codes != path.CLOSEPOLY]
            )
            box = Bbox(np.array([points.min(axis=0), points.max(axis=0)]) + at)
            found.append((text, box, _window(labels)))

    with (
        mock.patch.object(Text, "draw", note_text),
        mock.patch.object(PathCollection, "draw", note_labels),
        own_style(),
    ):
        panel.scaled_pixels(1, panel.width, dark=False)
    return found


def _window(artist):
    box = artist.get_clip_box() if artist.get_clip_on() else None
    return None if box is None else box.frozen()
