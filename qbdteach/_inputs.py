"""Turn what a user passes into plain numbers and arrays, or say what is wrong."""

import math
import numbers
import reprlib
from collections.abc import Collection
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import ModelError

Array = NDArray[np.float64]

MAX_SERVERS = 100_000
MAX_BYTES = 2 * 10**9

# 3 × 0.1 exceeds 0.3 in floating point, so "on the limit" needs a little width.
LIMIT_WIDTH = 1e-12
NOISE = 1e-12  # what rounding can leave of one minus thousands of probabilities
COMPLEX_KINDS = (complex, np.complexfloating, np.ndarray)


def is_below(rate: float, limit: float) -> bool:
    """Whether a rate is below a limit by more than rounding could explain."""
    return bool(rate < limit * (1 - LIMIT_WIDTH))


def brief(value: object) -> str:
    """A value as it should appear in a message."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and abs(value) > 10**30:
        return f"{Decimal(value):.3g}"
    return reprlib.repr(value)


def is_number(value: object) -> bool:
    """Whether a value is one real number. True and False are not."""
    if type(value) in (int, float):  # the usual case, and by far the quickest test
        return True
    if isinstance(value, np.ndarray):
        return value.ndim == 0 and value.dtype.kind in "iufc" and is_number(value[()])
    if isinstance(value, complex | np.complexfloating):  # such as 0.75+0j, from eigvals
        number = complex(value)
        return abs(number.imag) <= NOISE * abs(number.real)
    if getattr(value, "is_number", None) is True:  # SymPy's, such as sqrt(2)
        return getattr(value, "is_extended_real", None) is True
    return isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)


def real(name: str, value: Any) -> float:
    """A finite number."""
    if not is_number(value):
        kind = "real number" if isinstance(value, complex) else "number"
        raise ModelError(f"{name} must be a {kind}, not {brief(value)}")
    try:
        number = float(_without_j(value))
    except (OverflowError, ValueError):  # too large, or a signalling NaN
        number = math.inf
    if not math.isfinite(number):
        raise ModelError(f"{name} must be a finite number, not {brief(value)}")
    return number


def _without_j(number: Any) -> Any:
    return number.real if isinstance(number, COMPLEX_KINDS) else number


def positive(name: str, value: Any) -> float:
    """A finite number above zero."""
    number = real(name, value)
    if number <= 0:
        raise ModelError(f"{name} must be above zero, not {brief(value)}")
    return number


def non_negative(name: str, value: Any) -> float:
    """A finite number, zero or more."""
    number = real(name, value)
    if number < 0:
        raise ModelError(f"{name} must be zero or more, not {brief(value)}")
    return number


def whole(name: str, value: Any, least: int = 0, most: int | None = None) -> int:
    """A whole number within limits. 3.0 counts as 3."""
    real(name, value)
    number = int(_without_j(value))
    if _without_j(value) - number != 0:  # to SymPy, 3.0 != 3
        raise ModelError(f"{name} must be a whole number, not {brief(value)}")
    if number < least:
        raise ModelError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise ModelError(f"{name} {brief(number)} is past the limit of {most:,}")
    return number


def one_of(name: str, value: Any, options: Collection[str]) -> str:
    """One of a few words."""
    if not isinstance(value, str) or value not in options:
        listed = ", ".join(map(repr, options))
        raise ModelError(f"{name} must be one of {listed}, not {brief(value)}")
    return value


def real_array(name: str, value: Any, endless: bool = False) -> Array:
    """A fresh array of finite numbers, of any shape. ``endless`` lets ``inf`` in."""
    if np.ma.is_masked(value):
        raise ModelError(f"{name} has masked entries: fill them in first")
    try:
        array = np.asarray(value)
    except ValueError:
        raise ModelError(f"{name} is ragged: its rows differ in length") from None
    if array.dtype.kind == "c":
        array = _real_part(name, array)
    if array.dtype.kind not in "iuf":
        # Looking at each entry lets Fractions in, and keeps "3" and None out.
        entries = np.asarray(value, dtype=object).flat
        label = f"each entry of {name}" if array.ndim else name
        array = np.reshape([real(label, entry) for entry in entries], array.shape)
    array = np.array(array, dtype=float, order="C")
    good = np.isfinite(array) | (endless and array == math.inf)
    require(name, array, good, "must be finite")
    return array


def _real_part(name: str, array: Any) -> Array:
    """NumPy's eigenvalues and roots are complex, even where their values are real."""
    is_real = np.abs(array.imag) <= NOISE * np.abs(array).max(initial=0)
    require(name, array, is_real | ~np.isfinite(array.real), "must be a real number")
    return array.real


def flat(array: Array) -> Array:
    """A 1×n row or an n×1 column as a vector. Any other array is left as it is."""
    return array.ravel() if array.ndim == 2 and 1 in array.shape else array


def without_noise(array: Array, scale: Any = 1.0) -> Array:
    """Zero for each entry that is negative by rounding alone, as 1 - 0.8 - 0.2 is."""
    if array.min(initial=0) >= 0:
        return array
    return np.where((array < 0) & (array >= -NOISE * scale), 0.0, array)


def labels(value: Any, axis: int) -> list[Any]:
    """The labels along an axis of a pandas object. Nothing else has any."""
    axes = value.axes if hasattr(value, "iloc") else []
    return list(axes[axis]) if axis < len(axes) else []


def require_sorted_labels(name: str, value: Any) -> None:
    """Refuse a pandas object that is numbered by level or phase, but out of order."""
    for axis in (0, 1):
        found = labels(value, axis)
        if all(isinstance(x, numbers.Integral) for x in found) and found != sorted(
            found
        ):
            raise ModelError(
                f"the labels of {name} are out of order, {brief(found)}, but entries "
                f"are read by position: use .sort_index(axis={axis}), or .to_numpy()"
            )


def require(name: str, array: Array, good: Any, demand: str) -> None:
    """Name the first entry of an array that is not good."""
    if not np.all(good):
        place = tuple(np.argwhere(~np.asarray(good))[0])
        index = "".join(f"[{n}]" for n in place)
        raise ModelError(f"{name}{index} {demand}, not {array[place]:g}")


def times(value: Any, endless: bool = False) -> Array:
    """One time or an array of times, none of them negative."""
    t = real_array("time t", value, endless)
    require("time t", t, t >= 0, "must be zero or more")
    return t


def quantile_levels(value: Any) -> Array:
    """One probability or an array of them, each in [0, 1)."""
    p = without_noise(real_array("probability p", value))
    require("probability p", p, (p >= 0) & (p < 1), "must be at least 0 and below 1")
    return p


def require_memory(job: str, floats: float, remedy: str) -> None:
    """Refuse a job that would hold too many numbers, before it allocates any."""
    if 8 * floats > MAX_BYTES:
        raise ModelError(
            f"{job} would need about {8 * floats / 1e9:,.1f} GB, past the limit of "
            f"{MAX_BYTES / 1e9:g} GB: {remedy}"
        )


def at_most(value: Any, bound: float) -> Any:
    """Trim what rounding has carried past its bound. Anything more is an error."""
    if not np.all(value <= bound * (1 + 1e-8) + 1e-300):
        raise ModelError(
            f"a result that cannot exceed {bound:g} came out as {np.max(value):g}: the "
            "rates are too far apart for floating point, so bring them closer together"
        )
    return np.minimum(value, bound) if np.ndim(value) else float(min(value, bound))


def read_only(array: Any) -> Any:
    """Lock an array that we own, so that a caller cannot change a result."""
    array.flags.writeable = False
    return array


def number_or_array(array: Any) -> Any:
    """A float for one number in, and a read-only array for an array in."""
    return float(array) if np.ndim(array) == 0 else read_only(array)
