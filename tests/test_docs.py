"""The Python in the README and the manual runs, and prints what its comments say."""

import re

import pytest
from course import PYTHON, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES = [page for page in PAGES if PYTHON.search(page.read_text(encoding="utf-8"))]


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_the_examples(page, capsys):
    code = "\n".join(PYTHON.findall(page.read_text(encoding="utf-8")))
    exec(code, {})
    promised = re.findall(r"^\S.*  # (.*)", code, re.M)
    assert promised and capsys.readouterr().out.splitlines() == promised


def commands(page):
    return re.findall(r"```(?:sh|text)\n(.*?)\n *```", page.read_text("utf-8"), re.S)


def test_the_readme_opens_the_course_in_one_line_and_tests_it_in_another():
    course, tests = commands(ROOT / "README.md")
    assert course.endswith("bin/qbdteach") and "bin/pytest" in tests
    assert "\n" not in course + tests


def test_no_command_in_the_manual_needs_more_than_windows_powershell():
    for page in ROOT.glob("docs/*.md"):
        assert not [block for block in commands(page) if "&&" in block], page.name
