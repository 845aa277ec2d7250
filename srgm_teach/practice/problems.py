"""The kinds of problem, and how each judges an answer."""

import copy
import inspect
import math
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from html import escape
from typing import Any

import numpy as np

from .._checks import Array
from .._table import Tabular, show_value

LOOKS = {
    "correct": ("✓", "#009E73"),
    "wrong": ("✗", "#D55E00"),
    "blank": ("…", "#888888"),
    "error": ("!", "#CC79A7"),
}
CRASHES = {
    "bitwise_xor": "Python writes a power with **, not ^.",
    "for ^": "Python writes a power with **, not ^.",
    "name 'b' is not defined": "Inside a class, a parameter is self.b.",
    "object is not callable": "Is a * missing before a bracket?",
    "scalar": "A function from math takes one number. For an array, use NumPy or SciPy.",
}


@dataclass(frozen=True)
class Verdict:
    """`status` is "correct", "wrong", "blank" or "error", and `message` says why."""

    status: str
    message: str
    slip: str = ""  # the known slip, in words that are the same for every student

    def __repr__(self) -> str:
        return f"{LOOKS[self.status][0]} {self.message}"

    def _repr_html_(self) -> str:
        style = f"border-left: 6px solid {LOOKS[self.status][1]}; padding: 0.4em 0.8em"
        return f'<div class="mathjax_ignore" style="{style}">{escape(repr(self))}</div>'


CORRECT = Verdict("correct", "Correct.")
BLANK = Verdict("blank", "Not answered yet: replace the ... with your answer.")


def not_yet(message: str, slip: str = "") -> Verdict:
    return Verdict("wrong", f"Not yet: {message}", slip)


@dataclass(frozen=True, kw_only=True)
class Problem:
    """`slips` maps the reply to a likely wrong answer. `hints` go from gentle to plain."""

    answer: Any
    hints: Sequence[str]
    given: Mapping[str, Any] = field(default_factory=dict)
    slips: Mapping[str, Any] = field(default_factory=dict)

    def judge(self, attempt: Any) -> Verdict:
        raise NotImplementedError

    def is_fair(self) -> bool:
        """Whether the right answer and each slip can all be told apart."""
        named = all(self.judge(wrong).slip.endswith(reply) for reply, wrong in self.slips.items())
        return named and self.judge(self.answer) == CORRECT

    def stated(self) -> str:
        """The right answer as a sentence, or nothing if the worked code says it all."""
        return ""


@dataclass(frozen=True, kw_only=True)
class Number(Problem):
    """A number or a list of numbers. `whole` allows it to be rounded to a whole number.

    `also` lists other right answers, such as days rounded up.
    """

    whole: bool = False
    also: Sequence[Any] = ()

    def judge(self, attempt: Any) -> Verdict:
        if is_blank(attempt):
            return BLANK
        values, right = as_numbers(attempt), np.atleast_1d(np.array(self.answer, float))
        wanted = "one number" if right.size == 1 else f"a list of {right.size} numbers"
        if values is None:
            return not_yet(f"this question wants {wanted}, but it got {_describe(attempt)}.")
        if any(self._matches(values, answer) for answer in (right, *self.also)):
            return CORRECT
        shown = show_value(values[0]) if values.size == 1 else "your list"
        for reply, wrong in self.slips.items():
            if self._matches(values, wrong):
                return not_yet(f"{shown} {reply}", f"the answer {reply}")
        if values.size != right.size:
            return not_yet(f"this question wants {wanted}, but it got {values.size}.")
        if right.size == 1:
            return not_yet(f"{shown} {self._diagnosis(values[0].item(), right[0].item())}")
        if self._matches(values[::-1], right):
            return not_yet("the numbers are in the reverse order.")
        i = next(i for i in range(right.size) if not self._matches(values[i : i + 1], right[i]))
        return not_yet(f"entry {i + 1}, {show_value(values[i])}, is the first that is wrong.")

    def _diagnosis(self, x: float, right: float) -> str:
        """What can be said of a wrong number that is no known slip."""
        if 0 < right < 1 and self._matches(np.array([x / 100]), right):
            return "looks like a percentage. Give a share from 0 to 1."
        if x < 0 < right:
            return "is negative, and the answer is not. Check your signs and subtractions."
        if not right.is_integer() and x != 0 and x == round(right, _decimals(x)):
            return "is rounded too far. Give more digits."
        if not right.is_integer() and math.isclose(x, right, rel_tol=0.02):
            return "is close. Check each step, and round only at the end."
        return (
            "is not the answer. Print each step and ask if its size makes sense, or try q.hint()."
        )

    def _matches(self, values: Array, target: Any) -> bool:
        return _all_close(values, target, 0.002, self.whole)

    def is_fair(self) -> bool:
        rounded = [np.round(wrong, 0 if self.whole else 3) for wrong in self.slips.values()]
        finite = all(np.isfinite(value).all() for value in [self.answer, *rounded])
        return finite and super().is_fair() and CORRECT not in map(self.judge, rounded)

    def stated(self) -> str:
        values = ", ".join(map(show_value, np.ravel(self.answer).tolist()))
        return f"With your numbers, the answer is **{values}**."


@dataclass(frozen=True, kw_only=True)
class Function(Problem):
    """A function, tried on each of `inputs`. The answer and the slips are functions too."""

    inputs: Sequence[tuple[Any, ...]]
    call: Callable[..., Any] = lambda function, *arguments: function(*arguments)

    def judge(self, attempt: Any) -> Verdict:
        names = list(inspect.signature(self.answer).parameters)
        if is_blank(attempt):
            return BLANK
        if not callable(attempt):
            return not_yet(
                f"this question wants something to call with ({', '.join(names)}), but it got "
                f"{_describe(attempt)}. Pass its name alone, with no brackets after it."
            )
        results = []
        for arguments in self.inputs:
            where = ", ".join(f"{n} = {_describe_input(x)}" for n, x in zip(names, arguments))
            try:
                result = self._run(attempt, arguments)
            except (Exception, SystemExit) as error:
                advice = next((f". {a}" for sign, a in CRASHES.items() if sign in str(error)), "")
                problem = f"{type(error).__name__}: {error}{advice}"
                return Verdict("error", f"Your function crashed at {where}. {problem}")
            if is_blank(result):
                return BLANK
            values = as_numbers(result)
            if values is None:
                advice = " Is `return` missing?" if result is None else ""
                return not_yet(f"your function gives {_describe(result)} at {where}.{advice}")
            results.append((values, f"your function gives {_describe_input(values)} at {where}."))
        misses = self._misses(results, self.answer)
        if not misses:
            return CORRECT
        for reply, wrong in self.slips.items():
            if not self._misses(results, wrong):
                return not_yet(f"{misses[0]} {reply}", reply)
        return not_yet(f"{misses[0]} Work that case by hand and compare, or try q.hint().")

    def _run(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        try:
            return self.call(function, *copy.deepcopy(arguments))
        except (TypeError, AttributeError, IndexError) as error:
            try:  # a function written for arrays alone is right too
                return self.call(function, np.array([arguments[0]]), *copy.deepcopy(arguments[1:]))
            except Exception:
                raise error from None

    def _misses(self, results: list[tuple[Array, str]], model: Callable[..., Any]) -> list[str]:
        return [
            report
            for (values, report), arguments in zip(results, self.inputs)
            if not _all_close(values, self.call(model, *arguments), 1e-3, whole=False)
        ]


@dataclass(frozen=True, kw_only=True)
class Choice(Problem):
    """One of several lettered options. Every wrong letter is a slip with its own reply."""

    def judge(self, attempt: Any) -> Verdict:
        if is_blank(attempt):
            return BLANK
        letter = ""
        if isinstance(attempt, str):
            letter = unicodedata.normalize("NFKC", attempt).strip(" ().\n").lower()
        if letter == self.answer:
            return CORRECT
        for reply, wrong in self.slips.items():
            if letter == wrong:
                return not_yet(reply, reply)
        letters = ", ".join(f'"{x}"' for x in sorted([self.answer, *self.slips.values()]))
        return not_yet(f"answer with one letter in quotes: {letters}.")

    def stated(self) -> str:
        return f"The answer is **({self.answer})**."


def is_blank(attempt: Any) -> bool:
    if isinstance(attempt, list | tuple):
        return any(item is ... for item in attempt)
    return attempt is ... or (isinstance(attempt, str) and attempt.strip() in ("", "..."))


def as_numbers(attempt: Any) -> Array | None:
    """The attempt as a flat array, or None if it is not made of real numbers."""
    try:
        if isinstance(attempt, bool | np.bool_) or np.iscomplexobj(attempt):
            return None
        values = np.array(list(attempt) if isinstance(attempt, set) else attempt, float).ravel()
    except Exception:
        return None
    return None if values.size == 0 or np.isnan(values).any() else values


def _all_close(values: Array, target: Any, tolerance: float, whole: bool) -> bool:
    rights = np.array(target, float).ravel().tolist()
    return len(values) == len(rights) and all(
        _close(x, right, tolerance, whole) for x, right in zip(values.tolist(), rights)
    )


def _close(x: float, right: float, tolerance: float, whole: bool) -> bool:
    """Within the tolerance, or the right value rounded to two or more significant digits."""
    if not (math.isfinite(x) and math.isfinite(right)):
        return x == right
    if abs(right - round(right)) < 1e-9:  # an exact count has no rounding to forgive
        return math.isclose(x, right, rel_tol=1e-6, abs_tol=1e-6)
    needed = 0 if whole else 1 - math.floor(math.log10(abs(right)))
    rounding = 0.5 * 10.0 ** -max(_decimals(x), needed, 0)
    return abs(x - right) <= max(tolerance * abs(right), rounding * (1 + 1e-9))


def _decimals(x: float) -> int:
    """The decimal places that x was rounded to, ignoring the noise of later arithmetic."""
    return -int(Decimal(f"{x:.11g}").normalize().as_tuple().exponent) if math.isfinite(x) else 0


def _describe(attempt: Any) -> str:
    if isinstance(attempt, Tabular):
        return "a whole result. Pick one part of it, such as .total or .remaining"
    if isinstance(attempt, float) and math.isnan(attempt):
        return "nan (not a number). Look for the logarithm or root of a negative number"
    if attempt is None or isinstance(attempt, float | bool):
        return str(attempt)
    if isinstance(attempt, str):
        return f"the text {attempt[:40]!r}"
    return (
        "a function" if inspect.isroutine(attempt) else f"a value of type {type(attempt).__name__}"
    )


def _describe_input(value: Any) -> str:
    values = [show_value(x) for x in np.ravel(value).tolist()]
    return values[0] if len(values) == 1 else f"[{', '.join(values[:12])}]"
