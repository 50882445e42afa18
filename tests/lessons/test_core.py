"""A lesson's core fits an hour, and stands without the optional sections."""

import re
import symtable
from functools import cache
from itertools import pairwise

from course import LESSONS, cells, each_lesson
from lesson_times import ASIDE, core, core_minutes, is_core, time_line, with_headings

STATEMENTS = re.compile(r"(?:Definition|Theorem)s? ((?:\d+\.\d+(?:,? and |, | to )?)+)")


def cited(text):
    """The numbers of the definitions and theorems that a text names."""
    return re.findall(r"\d+\.\d+", " ".join(STATEMENTS.findall(text)))


@cache
def optional_statements():
    return {
        cited(cell.source)[0]
        for path in LESSONS
        for cell, headings in with_headings(cells(path))
        if "statement" in cell.metadata.get("tags", []) and not is_core(headings)
    }


def names_read(scope):
    """The notebook's variables that a cell reads, in its functions too."""
    names = {s.get_name() for s in scope.get_symbols() if s.is_referenced()}
    if scope.get_name() != "top":
        names = {name for name in names if scope.lookup(name).is_global()}
    return names.union(*map(names_read, scope.get_children()))


@each_lesson()
def test_the_core_fits_an_hour_and_the_title_says_how_long(path):
    assert core_minutes(cells(path)) <= 60
    title = cells(path)[0]
    for text in (title.source, title.metadata.get("website", title.source)):
        assert time_line(cells(path)) in text


@each_lesson()
def test_the_core_stops_and_starts_between_cells(path):
    for (_, before), (cell, after) in pairwise(with_headings(cells(path))):
        assert is_core(before) == is_core(after) or cell.source[0] == "#", cell.source


@each_lesson()
def test_the_core_uses_no_variable_that_an_optional_section_set(path):
    optional = set()
    for cell, headings in with_headings(cells(path)):
        if cell.cell_type == "code":
            scope = symtable.symtable(cell.source, path.name, "exec")
            names = {s.get_name() for s in scope.get_symbols() if s.is_assigned()}
            if is_core(headings):
                optional -= names
                assert not optional & names_read(scope), cell.source
            else:
                optional |= names


@each_lesson()
def test_the_core_leans_on_no_optional_statement(path):
    # A sentence may point to one, if it says that it is optional.
    for cell in core(cells(path)):
        for sentence in re.split(r"(?<=[.?])\s+|\n", ASIDE.sub("", cell.source)):
            if "optional" not in sentence.lower():
                assert not optional_statements() & set(cited(sentence)), sentence
