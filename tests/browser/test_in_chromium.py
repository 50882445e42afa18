"""The lessons as a student and an instructor meet them."""

import pytest
from course import LESSONS, cells, each_lesson
from deck import explorer_count, lecture
from jupyter_lab import PANEL

pytestmark = pytest.mark.slow
# The stage is only scaled to the screen, so a few decks serve for the larger one.
ALSO_AT_LARGE_SIZE = ("00", "07", "17")


def test_the_command_opens_lesson_0_and_its_links_and_folds_work(tab):
    tab.open()
    assert tab.page.evaluate(f"{PANEL}.context.path") == LESSONS[0].name
    tab.page.locator(f".jp-Notebook a[href*='{LESSONS[1].name}']").first.click()
    tab.page.wait_for_function(f"{PANEL}?.context?.path === '{LESSONS[1].name}'")
    fold = tab.page.locator("details:visible", has=tab.page.locator("pre")).first
    assert not fold.locator("pre").first.is_visible()
    fold.locator("summary").click()
    assert fold.locator("pre").first.is_visible()


@each_lesson()
def test_a_lesson_shows_its_pictures_then_runs_moves_and_presents(tab, path):
    tab.open(path.name)
    stills = sum("mystnb" in cell.metadata for cell in cells(path))
    tab.page.wait_for_function(
        """n => [...document.querySelectorAll('.jp-RenderedImage img')]
            .filter(picture => picture.naturalWidth > 0 && picture.alt).length === n""",
        arg=stills,
    )
    tab.run_all(explorer_count(path))
    assert tab.complaints() == []
    assert tab.explorers()
    assert tab.page.locator("img[alt^='Still picture']:visible").count() == 0
    for explorer in tab.explorers():
        tab.nudge(explorer)

    def touch_the_sliders():
        for explorer in tab.explorers():
            explorer.locator(".noUi-handle").first.click()

    and_back = path.name.startswith(ALSO_AT_LARGE_SIZE)
    assert lecture(tab.page, path, touch_the_sliders, and_back) == []
