"""The site's explorers, worked with real keys and clicks, against the live ones."""

import io

import numpy as np
import pytest
from course import LESSONS, cells
from PIL import Image
from playwright.sync_api import expect

import qbdteach as qt

pytestmark = pytest.mark.slow
expect.set_options(timeout=20_000)


class OnPage:
    """An explorer of a lesson's page, scrolled into view."""

    def __init__(self, visit, lesson, name, **options):
        self.tab, self.name = visit(f"lessons/{lesson:02}-*", **options), name
        [path] = [path for path in LESSONS if int(path.name[:2]) == lesson]
        cell = [f"explore.{name}(" in c.source for c in cells(path)].index(True)
        self.root = self.tab.locator(f'[data-frames$="/{lesson:02}-{cell}/"]')
        self.root.scroll_into_view_if_needed()
        self.button("Reset").wait_for()
        self.root.evaluate("e => e.scrollIntoView({block: 'center'})")
        self.image = self.root.locator("img")
        self.sentence = self.root.locator(".sentence")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def slider(self, name):
        return self.root.locator(f'[data-name="{name}"] input')

    def values(self):
        """What the sliders' readouts say."""
        expect(self.root).to_have_attribute("aria-busy", "false")
        return {
            box.get_attribute("data-name"): float(box.locator("b").inner_text())
            for box in self.root.locator(".slider").all()
        }

    def live(self, site):
        """A live explorer at the readouts. It must have this sentence and picture."""
        explorer = getattr(qt.explore, self.name)()
        explorer.set(**self.values())
        expect(self.sentence).to_have_text(explorer.sentence)
        shown = Image.open(site / "lessons" / self.image.get_attribute("src"))
        assert np.array_equal(shown, picture(explorer.frame(shown.width).png))
        return explorer


def picture(png):
    return Image.open(io.BytesIO(png)).convert("RGB")


@pytest.mark.parametrize("from_file", [False, True], ids=["served", "from a file"])
def test_keys_and_drags_show_the_setting_that_they_read(visit, site, from_file):
    paths = OnPage(visit, 4, "right_paths", from_file=from_file)
    start = paths.values()
    paths.slider("h").press("ArrowRight")
    assert paths.values() == start | {"h": 4}
    expect(paths.slider("n")).to_have_attribute("max", "14")  # the Catalan number
    paths.live(site)
    box = paths.slider("n").bounding_box()
    paths.tab.mouse.move(box["x"] + 8, box["y"] + box["height"] / 2)
    paths.tab.mouse.down()
    paths.tab.mouse.move(box["x"] + box["width"] * 0.9, box["y"] + 9, steps=6)
    paths.tab.mouse.up()
    assert paths.values()["n"] > 10 and paths.values()["h"] == 4
    assert float(paths.slider("n").input_value()) == paths.values()["n"]
    paths.live(site)
    paths.button("Reset").click()
    assert paths.values() == start


def test_frames_load_on_demand_and_a_lost_one_changes_nothing(visit):
    paths = OnPage(visit, 4, "right_paths")
    names = paths.tab.evaluate("performance.getEntries().map(entry => entry.name)")
    folder = paths.root.get_attribute("data-frames").removeprefix("..")
    assert len({name for name in names if folder in name and ".webp" in name}) == 1
    before = paths.values(), paths.image.get_attribute("src")
    paths.tab.route("**/*.webp", lambda route: route.abort())
    paths.slider("h").press("ArrowRight")
    expect(paths.root.locator(".note")).to_contain_text("could not be loaded")
    assert (paths.values(), paths.image.get_attribute("src")) == before
    assert float(paths.slider("h").input_value()) == before[0]["h"]


def test_play_runs_to_the_end(visit, site):
    paths = OnPage(visit, 4, "right_paths")
    paths.button("Play").click()
    expect(paths.slider("n")).to_have_value("5")
    expect(paths.button("Play")).to_be_visible()
    paths.live(site)


def test_hover_and_click(visit, site):
    entry = OnPage(visit, 4, "right_recursion")
    areas = qt.explore.right_recursion().frame().areas
    area = next(area for area in areas if area.settings == {"n": 8})
    left, top, right, bottom = area.box
    box = entry.image.bounding_box()
    at = {"x": box["width"] * (left + right) / 2}
    at["y"] = box["height"] * (top + bottom) / 2
    entry.image.hover(position=at)
    expect(entry.root.get_by_role("tooltip")).to_have_text(area.text)
    entry.image.click(position=at)
    expect(entry.slider("n")).to_have_value("8")
    entry.live(site)


def test_a_setting_that_the_text_names_is_one_click_away(visit, site):
    drift = OnPage(visit, 7, "two_phase_drift")
    drift.root.get_by_role("button", name="0.875").click()
    assert drift.values()["lam"] == 0.875
    drift.live(site)


def test_slow_work_waits_for_its_button(visit):
    runs = OnPage(visit, 7, "runaway")
    runs.slider("seed").press("End")
    live = qt.explore.runaway()
    live.controls["seed"].value = runs.values()["seed"]
    expect(runs.sentence).to_have_text(live.sentence)
    runs.button("Simulate").click()
    live.press()
    expect(runs.sentence).to_have_text(live.sentence)


def test_a_dropdown(visit):
    printers = OnPage(visit, 17, "two_printers")
    printers.root.get_by_role("combobox").press("ArrowDown")
    live = qt.explore.two_printers()
    live.set(plugged_in=False)
    expect(printers.sentence).to_have_text(live.sentence)


def test_the_explorer_of_a_lessons_own_model_changes_views(visit):
    desk = OnPage(visit, 17, "any_chain")
    expect(desk.slider("row")).to_be_hidden()
    desk.button("R and its paths").click()
    expect(desk.slider("row")).to_be_visible()
    expect(desk.sentence).to_contain_text("For each unit of time in (1, form)")
    expect(desk.button("R and its paths")).to_have_attribute("aria-pressed", "true")


def test_a_dark_page_has_dark_pictures(visit):
    paths = OnPage(visit, 4, "right_paths", color_scheme="dark")
    expect(paths.image).to_have_js_property("complete", True)
    shades = np.array(picture(paths.image.screenshot()).convert("L"))
    assert np.median(shades) < 30 and shades.max() > 200
