"""The package's one error, and the checks on arguments that raise it."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Values = Any  # a float for a number, an array for an array
Seed = int | np.random.Generator | None


class DataError(ValueError):
    """The input cannot be used. The message says what is wrong, where, and what to do.

    >>> try:
    ...     st.FaultData.from_counts([3, -1])
    ... except st.DataError as error:
    ...     print(error)
    Count 2 is -1, but a count is a whole number, 0 or more. Correct that entry.
    """


def number(
    name: str,
    value: Any,
    low: float = 0,
    high: float = math.inf,
    *,
    above: bool = False,
    below: bool = False,
) -> float:
    """The value as a finite float from low to high; `above` and `below` exclude those ends."""
    try:
        x = math.nan if isinstance(value, str | bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        x = math.nan
    if math.isfinite(x) and (low < x if above else low <= x) and (x < high if below else x <= high):
        return x
    bounds = f"{low:g} {'<' if above else '≤'} {name}"
    if high < math.inf:
        bounds += f" {'<' if below else '≤'} {high:g}"
    shown = repr(value) if isinstance(value, str) else value
    raise DataError(f"{name} is {shown}, but it must be a finite number with {bounds}.")


def positive(name: str, value: Any) -> float:
    return number(name, value, above=True)


def chance(name: str, value: Any) -> float:
    return number(name, value, 0, 1, above=True, below=True)


def whole(name: str, value: Any, low: int = 0, high: float = math.inf) -> int:
    x = number(name, value, low, high)
    if not x.is_integer():
        raise DataError(f"{name} is {value}, but it must be a whole number, {low} or more.")
    return int(x)


def not_negative(name: str, values: ArrayLike) -> Array:
    """A number or an array of numbers, none negative or missing, as an array."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise DataError(f"{name} must be a number or an array of numbers, 0 or more.") from None
    if not (array >= 0).all():
        raise DataError(f"{name} must be 0 or more, but it holds {array[~(array >= 0)][0]:g}.")
    return array


def whole_numbers(name: str, values: ArrayLike, low: int = 0) -> NDArray[np.int64]:
    array = not_negative(name, values)
    for value in np.unique(array):
        whole(name, value, low, 1e7)
    return array.astype(np.int64)


def plain(values: ArrayLike) -> Values:
    """A Python float in place of a single NumPy number, so that it prints as one."""
    array = np.asarray(values)
    return float(array) if array.ndim == 0 else array
