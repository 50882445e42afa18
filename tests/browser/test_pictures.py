"""An explorer's picture in JupyterLab, under a real mouse and real keys."""

import nbformat
import pytest
from jupyter_lab import PANEL
from playwright.sync_api import expect

import qbdteach as qt

pytestmark = pytest.mark.slow
expect.set_options(timeout=60_000)
STILL = ".jp-RenderedImage img"


def run_notebook(tab, home, name):
    """Open a notebook of one explorer, Run All, and give the explorer's element."""
    cell = nbformat.v4.new_code_cell("import qbdteach as qt\n\nqt.explore.one_state()")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[cell], metadata=kernel)
    nbformat.write(notebook, home / "lessons" / name)
    tab.open(name)
    tab.run_all(1)
    return tab.page.locator(".qbd-explorer")


def wait_until_sharp(tab):
    tab.page.wait_for_function(
        """() => { const image = document.querySelector('.qbd-picture img');
        const wanted = image.getBoundingClientRect().width * devicePixelRatio;
        return image.naturalWidth === Math.round(wanted) }""",
        timeout=60_000,
    )


def corner(picture):
    """The red of a picture's first pixel, as the kernel drew it."""
    return picture.evaluate(
        """image => { const pen = new OffscreenCanvas(1, 1).getContext('2d');
        pen.drawImage(image, 0, 0); return pen.getImageData(0, 0, 1, 1).data[0] }"""
    )


def point_at(tab, picture, text):
    model = qt.explore.one_state()
    area = next(a for a in model.frame().areas if a.text.startswith(text))
    model.close()
    (left, top, right, bottom), box = area.box, picture.bounding_box()
    x, y = (left + right) / 2, (top + bottom) / 2
    tab.page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"])


def test_hover_click_keys_size_and_theme(tab, home):
    explorer = run_notebook(tab, home, "pointing.ipynb")
    picture, said = explorer.locator("img"), explorer.get_by_role("status")
    assert picture.get_attribute("alt").startswith("One state's arrows")
    expect(tab.page.locator(STILL)).to_be_hidden()
    tracks = explorer.locator(".noUi-base").all()
    assert min(track.bounding_box()["width"] for track in tracks) >= 248

    point_at(tab, picture, "state (4, 1)")
    expect(explorer.get_by_role("tooltip")).to_have_text(
        "state (4, 1): total rate out 7.5"
    )
    tab.page.mouse.down(), tab.page.mouse.up()
    expect(said).to_contain_text("Rates out of (4, 1)")
    expect(explorer.locator(".widget-readout").first).to_have_text("4")
    explorer.locator(".noUi-handle").first.press("ArrowRight")
    expect(said).to_contain_text("Rates out of (5, 1)")

    screen = tab.page.context.new_cdp_session(tab.page)
    for width, density in [(1920, 2), (1000, 1)]:
        size = {"width": width, "height": 1080, "mobile": False}
        screen.send(
            "Emulation.setDeviceMetricsOverride", size | {"deviceScaleFactor": density}
        )
        tab.page.wait_for_function(f"innerWidth === {width}")
        wait_until_sharp(tab)

    assert corner(picture) == 255
    tab.do("apputils:change-theme", theme="JupyterLab Dark")
    try:
        tab.page.wait_for_function("document.body.dataset.jpThemeLight === 'false'")
        tab.page.wait_for_timeout(200)
        expect(picture).not_to_have_class("widget-image qbd-flipped")
        expect(picture).to_have_js_property("complete", True)
        assert corner(picture) == 17
    finally:
        tab.do("apputils:change-theme", theme="JupyterLab Light")
        tab.page.wait_for_function("document.body.dataset.jpThemeLight === 'true'")
    assert not tab.complaints()


def test_the_second_day_shows_a_still_and_one_cell_wakes_it(tab, home):
    run_notebook(tab, home, "saved.ipynb")
    tab.do("docmanager:save")
    tab.page.evaluate(f"async () => {{ await {PANEL}.sessionContext.shutdown() }}")
    tab.open("saved.ipynb")
    expect(tab.page.locator(STILL)).to_be_visible()
    expect(tab.page.locator(STILL)).to_have_js_property("naturalWidth", 1600)
    assert not tab.page.locator(".qbd-explorer").count()

    tab.page.locator(".jp-CodeCell .cm-content").first.click()
    tab.page.keyboard.press("Shift+Enter")
    expect(tab.page.locator(".qbd-picture img")).to_be_visible()
    expect(tab.page.locator(STILL)).to_be_hidden()


def test_a_picture_whose_kernel_has_gone_says_so(tab, home):
    explorer = run_notebook(tab, home, "gone.ipynb")
    tab.page.evaluate(f"async () => {{ await {PANEL}.sessionContext.shutdown() }}")
    explorer.locator(".noUi-handle").first.press("ArrowRight")
    expect(explorer.get_by_text("this is a still picture")).to_be_visible()
