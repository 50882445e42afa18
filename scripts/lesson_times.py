"""Estimate how long each lesson takes a reader who works alone.

    python scripts/lesson_times.py [NOTEBOOK ...]

Given notebooks, it also lists the minutes of each section. The rates are our guesses.
"""

import argparse
import math
import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode as Cell

LESSONS = Path(__file__).resolve().parent.parent / "lessons"
WORDS_A_MINUTE = 80
DERIVATION, CODE, EXPLORER, EXERCISE = 2, 2, 4, 10  # minutes for one of each

HEADING = re.compile(r"^(#+) (.*)", re.M)
LISTING = re.compile(r"```.*?```", re.S)
DISPLAYED = re.compile(r"\$\$.*?\$\$", re.S)
# The reader is meant to open the answer to a prediction, so that fold is in the core.
ASIDE = re.compile(r"<details>\s*<summary>(?!Answer).*?</details>", re.S)
TIME_LINE = re.compile(r"\*Estimated time:.*?\*")


def with_headings(cells: list[Cell]) -> Iterator[tuple[Cell, list[str]]]:
    """Each cell, with the headings that it stands under, from the title down."""
    headings: list[str] = []
    for cell in cells:
        if cell.cell_type == "markdown":
            for marks, title in HEADING.findall(LISTING.sub("", cell.source)):
                headings = [*headings[: len(marks) - 1], title]
        yield cell, headings


def is_core(headings: list[str]) -> bool:
    """Is a cell under these headings neither optional nor one of the exercises?"""
    return not any(h.startswith("Optional:") or h == "Exercises" for h in headings)


def core(cells: list[Cell]) -> list[Cell]:
    """The cells of a lesson's core."""
    return [cell for cell, headings in with_headings(cells) if is_core(headings)]


def words(text: str) -> int:
    """Count words. A formula in a line is one, and a displayed formula is none."""
    text = re.sub(r"\$.*?\$", "x", DISPLAYED.sub("", text))
    text = re.sub(r"</?(?:details|summary)>|\]\([^)]*\)", " ", text)
    return sum(any(map(str.isalnum, word)) for word in text.split())


def minutes(cell: Cell, *, asides: bool = False) -> float:
    """The time for one cell. A cell that displays a formula counts as a derivation."""
    if cell.cell_type == "code":
        return EXPLORER if "qt.explore." in cell.source else CODE
    text = cell.source if asides else ASIDE.sub("", cell.source)
    return words(text) / WORDS_A_MINUTE + DERIVATION * bool(DISPLAYED.search(text))


def core_minutes(cells: list[Cell]) -> float:
    """The time for the core."""
    return sum(map(minutes, core(cells)))


def whole_minutes(cells: list[Cell]) -> float:
    """The time for everything. An exercise's share includes its hint and solution."""
    placed = list(with_headings(cells))
    exercises = {h[-1] for _, h in placed if re.match(r"Exercise \d", h[-1])}
    others = [cell for cell, headings in placed if headings[-1] not in exercises]
    return EXERCISE * len(exercises) + sum(minutes(c, asides=True) for c in others)


def estimates(cells: list[Cell]) -> tuple[int, int]:
    """The minutes for the core and for the whole, rounded up to a multiple of five."""
    short, long = core_minutes(cells), whole_minutes(cells)
    return 5 * math.ceil(short / 5), 5 * math.ceil(long / 5)


def time_line(cells: list[Cell]) -> str:
    """The line that stands under a lesson's title."""
    short, long = estimates(cells)
    return (
        f"*Estimated time: {short} minutes for the core, {long} for the whole"
        " with its optional parts and exercises.*"
    )


def print_sections(cells: list[Cell]) -> None:
    """List the minutes under each heading of the core."""
    sections: dict[tuple[str, ...], float] = {}
    for cell, headings in with_headings(cells):
        if is_core(headings):
            sections[*headings] = sections.get(tuple(headings), 0) + minutes(cell)
    for path, time in sections.items():
        print(f"{time:6.1f} {'  ' * len(path)}{path[-1]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: every lesson")
    named = parser.parse_args().notebooks
    for path in named or sorted(LESSONS.glob("*.ipynb")):
        cells = nbformat.read(path, as_version=4).cells
        short, long = core_minutes(cells), whole_minutes(cells)
        print(f"{path.stem:32} core {short:5.1f}  whole {long:5.1f}")
        if named:
            print_sections(cells)


if __name__ == "__main__":
    main()
