"""What makes a lesson learnable alone: its statements, folds and tracks."""

import re

import pytest
from course import EXPLORER, FOLDED, LESSONS, cells, each_lesson
from lesson_times import estimates

TRACKS = [[1, 2, 3, 7, 12, 13, 14, 15, 17], [*range(1, 12), 16], [17, 19, 20]]


@each_lesson(first=1)
def test_it_opens_with_a_picture(path):
    picture = cells(path)[1]
    assert any("image/png" in output.get("data", {}) for output in picture.outputs)


@each_lesson()
def test_an_explorer_runs_in_a_fresh_kernel(path):
    for cell in cells(path, "code"):
        if EXPLORER.fullmatch(cell.source):
            assert cell.source.startswith("import qbdteach as qt")


@each_lesson(first=1)
def test_its_statements_are_numbered_in_order(path):
    tagged = [c for c in cells(path) if "statement" in c.metadata.get("tags", [])]
    found = [
        re.search(r"\*\*(?:Definition|Theorem) ([\d.]*\d)", c.source) for c in tagged
    ]
    numbers = [f"{int(path.name[:2])}.{n}" for n in range(1, len(tagged) + 1)]
    assert tagged and [match and match[1] for match in found] == numbers


@each_lesson(first=1)
def test_the_papers_numbers_and_the_answers_are_off_the_path(path):
    sources = [cell.source for cell in cells(path, "markdown")]
    for source in sources:
        assert "EC." not in re.sub(r"\\tag\{.*?\}", "", FOLDED.sub("", source)), source
    text = "".join(sources)
    assert text.count("<summary>Sources and corrections") == 1
    assert text.count("<summary>Answer") >= text.count("**Predict.**") > 0


@pytest.mark.parametrize("track", TRACKS)
def test_the_links_lead_on_along_a_track(track):
    for here, following in zip(track, track[1:], strict=False):
        assert f"({LESSONS[following].name})" in cells(LESSONS[here])[-1].source


def hours(lessons):
    """The hours for the cores and for the whole, from the lessons' own estimates."""
    times = [estimates(cells(LESSONS[number])) for number in lessons]
    return [round(sum(minutes) / 60) for minutes in zip(*times, strict=True)]


def test_lesson_0_adds_up_the_hours():
    text = "".join(cell.source for cell in cells(LESSONS[0], "markdown"))
    for track in TRACKS:
        assert "| {} | {} |\n".format(*hours(track)) in text
    assert f"a core of {hours([3, 7, 12, 17])[0]} hours" in text
    assert "{} hours for the cores, and {} ".format(*hours(range(len(LESSONS)))) in text
