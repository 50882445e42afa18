"""Give a lesson as a lecture, with real keys, and report what the room would see."""

from itertools import cycle
from pathlib import Path

from course import cells, printed, slide_type

SMALL, LARGE = {"width": 1280, "height": 720}, {"width": 1920, "height": 1080}
SEEN = Path(__file__).with_name("slide_as_seen.js").read_text(encoding="utf-8")


def explorer_count(path):
    """How many explorers a lesson's saved outputs hold."""
    return printed(path).count("Explorer: ")


def slides_of(path):
    """For each slide, the indices of the cells that the notebook says it has."""
    slides = []
    for index, cell in enumerate(cells(path)):
        if slide_type(cell) == "slide":
            slides.append([index])
        elif slide_type(cell) == "":
            slides[-1].append(index)
    return slides


def start(page):
    """Press the toolbar's button with the playing cards."""
    page.locator(".jp-NotebookPanel-toolbar [data-command^='deck:']:visible").click()
    page.locator(".jp-deck-mod-onscreen").first.wait_for()


def faults_of(seen):
    """What is wrong with one slide, as it was seen."""
    found = {
        "has no title": not seen["title"],
        f"is {seen['tooTall']:.0f} px too tall": seen["tooTall"] > 1,
        f"is {seen['tooWide']:.0f} px too wide": seen["tooWide"] > 2,
        "does not fill the screen": seen["tooTall"] <= 1 and not seen["fills"],
        "is a bare listing": seen["listings"] and not seen["words"],
        "says 'Not answered yet'": "Not answered yet" in seen["text"],
        "shows an explorer's code": seen["explorerCode"],
        "shows cell bars": seen["bars"],
        "has a picture under 60% of the width, or off centre": any(
            picture["share"] < 0.6 or abs(picture["offCentre"]) > 2
            for picture in seen["pictures"]
        ),
    }
    return [fault for fault, holds in found.items() if holds]


def lecture(page, path, on_slide=lambda: None, and_back=True):
    """Go through a deck at 1280×720, ``and_back`` at 1920×1080, and leave with Escape.

    Returns the faults of the slides. ``on_slide`` is called at each on the way out.
    """
    slides, faults = slides_of(path), {}
    numbers = range(len(slides))

    def look(number):
        seen = page.evaluate(SEEN)
        assert seen["cells"] == slides[number], f"one press missed slide {number + 1}"
        if found := faults_of(seen):
            name = f"slide {number + 1} (cell {slides[number][0]}, {seen['title']})"
            faults.setdefault(name, " and ".join(found))

    page.set_viewport_size(SMALL)
    start(page)
    page.keyboard.press("Home")  # the show starts at whichever cell was last touched
    for number, key in zip(numbers, cycle(["ArrowRight", "PageDown"])):
        look(number)
        on_slide()
        page.keyboard.press(key)  # on the last slide, this must change nothing
    if and_back:
        page.set_viewport_size(LARGE)
        for number, key in zip(reversed(numbers), cycle(["ArrowLeft", "PageUp"])):
            look(number)
            page.keyboard.press(key)
    look(0 if and_back else numbers[-1])
    page.keyboard.press("Escape")
    page.locator("#jp-menu-panel").wait_for(timeout=30_000)
    return [f"{name} {found}" for name, found in faults.items()]
