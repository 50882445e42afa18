"""The slide show, on notebooks made for the purpose."""

import json

import nbformat
import pytest
from deck import SEEN, faults_of, start
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

pytestmark = pytest.mark.slow
EXPLORER = "import qbdteach as qt\n\nqt.explore.stability_limit()"


def text(source, kind="slide"):
    return new_markdown_cell(source, metadata={"slideshow": {"slide_type": kind}})


def code(source, kind=""):
    return new_code_cell(source, metadata={"slideshow": {"slide_type": kind}})


@pytest.fixture
def show(tab, home, request):
    """Open a notebook of these cells, and return its page."""

    def opened(*cells):
        name = f"{request.node.name}.ipynb"
        kernel = {"name": "python3", "display_name": "Python 3"}
        notebook = new_notebook(cells=list(cells), metadata={"kernelspec": kernel})
        nbformat.write(notebook, home / "lessons" / name)
        tab.open(name)
        return tab.page

    return opened


def title_after(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return page.evaluate(SEEN)["title"]


def test_the_keys_beside_a_slider_an_editor_and_a_users_own_shortcut(tab, home, show):
    settings = home / "JUPYTERLAB_SETTINGS_DIR/@jupyterlab/shortcuts-extension"
    settings.mkdir(exist_ok=True)
    mine = {"command": "deck:start", "keys": ["F8"], "selector": "body"}
    file = settings / "shortcuts.jupyterlab-settings"
    file.write_text(json.dumps({"shortcuts": [mine]}))
    page = show(
        text("# One"),
        text("More of one", ""),
        text("## Two"),
        code(EXPLORER),
        text("Long prose", "skip"),
        text("## Three"),
        code("x = 1"),
        text("Links", "skip"),
    )
    tab.run_all(1)
    page.keyboard.press("F8")
    page.locator(".jp-deck-mod-onscreen").first.wait_for()
    assert title_after(page) == "One"
    assert title_after(page, "End") == "Three"
    assert title_after(page, "Home", "Space") == "Two"
    assert title_after(page, "Shift+Space", "b") == "One"
    page.locator(".jp-deck-mod-direction-forward").click()
    assert title_after(page) == "Two"

    [explorer] = tab.explorers()
    handle = explorer.locator(".noUi-handle").first
    page.set_viewport_size({"width": 1920, "height": 1080})
    assert faults_of(page.evaluate(SEEN)) == []
    track = explorer.locator(".noUi-base").first.bounding_box()
    handle.hover()
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] * 0.75, track["y"], steps=3)
    page.mouse.up()
    page.wait_for_timeout(500)  # the handle glides
    grip = handle.bounding_box()
    place = (grip["x"] + grip["width"] / 2 - track["x"]) / track["width"]
    assert place == pytest.approx(0.75, abs=0.1)  # it follows the mouse when scaled
    for _ in range(40):
        handle.press("ArrowUp")
    assert handle.get_attribute("aria-valuenow") == handle.get_attribute(
        "aria-valuemax"
    )
    assert title_after(page) == "Two"
    assert title_after(page, "ArrowRight") == "Three"

    page.locator(".cm-content:visible").click()
    assert title_after(page, "End", "ArrowLeft", "Space", "Escape") == "Three"
    assert page.locator(".cm-content:visible").inner_text() == "x =  1"
    page.keyboard.press("Escape")
    page.locator("p", has_text="Long prose").wait_for(timeout=30_000)
    assert page.locator(".jp-Cell").count() == 8
    assert json.loads(file.read_text()) == {"shortcuts": [mine]}


def test_faulty_slides_are_noticed_and_a_long_one_is_shrunk_to_fit(show):
    page = show(
        text("# Long" + "\n\nA line." * 30 + "\n\nThe last line."),
        text("## Wide\n\n$$" + "x" * 200 + "$$"),
        code("import qbdteach", "slide"),
    )
    page.locator("mjx-math").first.wait_for(state="attached")
    start(page)
    [fault] = faults_of(page.evaluate(SEEN))
    last = page.locator("p", has_text="The last line.").bounding_box()
    assert fault.endswith("too tall") and last["y"] + last["height"] <= 720
    page.keyboard.press("PageDown")
    [fault] = faults_of(page.evaluate(SEEN))
    assert fault.endswith("too wide")
    page.keyboard.press("PageDown")
    assert faults_of(page.evaluate(SEEN)) == ["has no title", "is a bare listing"]


def test_a_show_carries_on_after_the_page_is_reloaded(show):
    page = show(text("# One, of qbdteach"), text("More", ""), text("## Two"))
    with page.expect_response(lambda r: r.request.method == "PUT" and "deck" in r.url):
        start(page)
    page.reload()
    page.locator(".qbd-slides .jp-deck-mod-onscreen").first.wait_for()
    page.locator("#jupyterlab-splash").wait_for(state="detached")
    assert title_after(page, "PageDown") == "Two"
    assert faults_of(page.evaluate(SEEN)) == []


def test_other_peoples_decks_are_left_alone(show):
    page = show(text("# Not one of ours"))
    start(page)
    assert title_after(page) == "Not one of ours"
    assert page.locator(".qbd-slides").count() == 0
    assert page.locator(".jp-deck-mod-direction-down").is_visible()
