"""States that know their fields' names, and matrices that know their states."""

from collections import namedtuple
from collections.abc import Sequence
from functools import cache
from html import escape
from typing import Any

import numpy as np

from ..._inputs import Array, read_only

MOST_SHOWN = 24  # rows or columns of a table


@cache
def state_type(fields: tuple[str, ...]) -> Any:
    """A named tuple, which equals the plain one."""
    base = namedtuple("State", fields, rename=True)  # type: ignore[misc]
    return type("State", (base,), {"__slots__": (), "__reduce__": _reduce_state})


def _reduce_state(state: Any) -> tuple:
    """A class that is made on the fly has no name that pickle could look up."""
    return named_state, (state._fields, tuple(state))


def named_state(fields: tuple[str, ...], values: tuple) -> Any:
    """A state whose fields have names."""
    return state_type(fields)(*values)


class Labelled(np.ndarray):
    """A read-only array whose ``rows`` and ``columns`` name what they stand for."""

    rows: Sequence[Any] = ()
    columns: Sequence[Any] = ()

    def __array_wrap__(
        self, array: Any, context: Any = None, scalar: bool = False
    ) -> Any:
        array = np.asarray(array)  # a sum or a product has labels of its own
        return array[()] if scalar else array

    def __getitem__(self, key: Any) -> Any:
        return np.asarray(self)[key]

    def __reduce__(self) -> tuple:
        return _with_labels, (np.asarray(self), self.rows, self.columns)

    def __reduce_ex__(self, protocol: Any) -> tuple:
        return self.__reduce__()

    def copy(self, order: Any = "C") -> "Labelled":  # type: ignore[override]
        """A copy that can be written to, with the same labels."""
        return _with_labels(np.asarray(self).copy(order), self.rows, self.columns)

    def __copy__(self) -> "Labelled":
        return self.copy()

    def __deepcopy__(self, memo: Any) -> "Labelled":
        return self.copy()

    def __repr__(self) -> str:
        return repr(np.asarray(self))

    def _repr_html_(self) -> str | None:
        if not self.rows:
            return None
        columns = self.columns[:MOST_SHOWN]
        head = "".join(f"<th>{_text(label)}</th>" for label in ["", *columns])
        body = "".join(
            f"<tr><th>{_text(label)}</th>"
            + "".join(f"<td>{x:.4g}</td>" for x in row[:MOST_SHOWN])
            + "</tr>"
            for label, row in zip(self.rows[:MOST_SHOWN], self.tolist(), strict=False)
        )
        if max(self.shape) > MOST_SHOWN:
            size = " × ".join(map(str, self.shape))
            body += f'<tr><td colspan="{len(columns) + 1}">part of {size}</td></tr>'
        return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def labelled(matrix: Array, rows: Sequence[Any], columns: Sequence[Any]) -> Labelled:
    """A copy of a matrix, with labels."""
    return read_only(_with_labels(np.array(matrix), rows, columns))


def _with_labels(
    matrix: Array, rows: Sequence[Any], columns: Sequence[Any]
) -> Labelled:
    result = matrix.view(Labelled)
    result.rows, result.columns = tuple(rows), tuple(columns)
    return result


def _text(label: Any) -> str:
    parts = label if isinstance(label, tuple) else [label]
    return escape(", ".join(map(str, parts)))
