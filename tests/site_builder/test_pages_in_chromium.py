"""The built pages, on a phone and on paper."""

import re

import pytest
from course import LESSONS, ROOT, cells
from playwright.sync_api import expect

pytestmark = pytest.mark.slow
PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True}
PHONE["has_touch"] = True
SETTLE = """async () => {
  await window.MathJax?.startup?.promise;
  document.querySelectorAll("details").forEach(fold => fold.open = true);
  for (const _ of [1, 2, 3]) {
    await document.fonts.ready;
    await new Promise(requestAnimationFrame);
  }
}"""
# A table scrolls as a whole, and a formula that must scroll says so.
CUT = """() => [...document.querySelectorAll(".math:not(table *)")].filter(box => {
  const ink = box.querySelector("mjx-math")?.getBoundingClientRect();
  if (!ink || box.querySelector("mjx-merror")) return true;
  const edge = Math.min(box.getBoundingClientRect().right, innerWidth);
  const small = parseFloat(getComputedStyle(box.firstElementChild).fontSize) < 10.9;
  const cut = ink.right > edge + 2 && !box.matches(".scrolls");
  return cut || (small && box.matches("div"));
}).map(box => box.textContent)"""


def test_on_a_phone_no_equation_is_cut_and_nothing_needs_a_kernel(visit):
    faults, displays, scrolling = [], 0, 0
    for name in [*(f"lessons/{path.stem}" for path in LESSONS), "docs/handout"]:
        tab = visit(name, **PHONE)
        tab.evaluate(SETTLE)
        text = tab.locator("article").inner_text()
        found = re.findall(r"Run All|Shift\+Enter|Shut Down|Not answered|\$\$", text)
        found += tab.evaluate(CUT)
        if tab.evaluate("document.documentElement.scrollWidth") > 390:
            found.append("the page is wider than the screen")
        if tab.locator('img[alt^="Still picture"]').count():
            found.append("a still picture")
        faults += [(name, fault) for fault in found]
        displays += tab.locator("div.math").count()
        scrolling += tab.locator("div.math.scrolls").count()
    print(f"{scrolling} of {displays} displayed equations scroll")
    assert not faults
    assert scrolling < displays / 20


def test_on_a_phone_a_tap_enlarges_a_picture(visit):
    tab = visit("lessons/04-*", **PHONE)
    for kind in (".explorer", ".cell_output"):
        holder = tab.locator(f"{kind} .enlargeable").first
        image = holder.locator("img")
        assert image.bounding_box()["width"] < 390
        image.tap()
        expect(image).to_have_css("width", "800px")
        assert holder.locator(".pan").evaluate("pan => pan.scrollLeft") > 100
        assert tab.evaluate("document.documentElement.scrollWidth") == 390
        holder.get_by_role("button").tap()
        assert image.bounding_box()["width"] < 390


def test_the_download_is_the_notebook(visit):
    tab = visit("lessons/07-*")
    with tab.expect_download() as started:
        tab.get_by_role("link", name="Download the notebook").click()
    assert started.value.suggested_filename == LESSONS[7].name
    assert started.value.path().read_bytes() == LESSONS[7].read_bytes()


def test_the_handout_prints_its_statements_alone(visit):
    tab = visit("docs/handout", viewport={"width": 660, "height": 900})  # A4's text
    tab.emulate_media(media="print")
    tab.evaluate(SETTLE)
    tags = [cell.metadata.get("tags", ()) for path in LESSONS for cell in cells(path)]
    expect(tab.locator(".statement")).to_have_count(sum("statement" in t for t in tags))
    for furniture in (".sidebar-drawer", ".toc-drawer", ".skip-to-content"):
        expect(tab.locator(furniture)).to_be_hidden()
    assert not tab.evaluate(CUT) and not tab.locator(".scrolls").count()


def test_every_pinned_name_has_an_entry_in_the_reference(site):
    html = "".join(p.read_text("utf-8") for p in site.glob("docs/reference/*.html"))
    pinned = (ROOT / "tests/public_names.txt").read_text("utf-8")
    names = set(
        re.findall(r"^qbdteach\.(?:plot\.|explore\.|examples\.)?\w+", pinned, re.M)
    )
    entries = set(re.findall(r' id="(?:module-)?(qbdteach[\w.]+)"', html))
    assert len(names) > 100 and not names - entries
