"""Results as tables: HTML in a notebook, aligned text in a terminal."""

import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from html import escape
from numbers import Integral, Real


def show_value(value: object) -> str:
    """Four significant digits for a number; text with control characters made harmless."""
    if value is None:
        return "–"
    if isinstance(value, bool) or not isinstance(value, Real):
        return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", str(value))
    x = float(value)
    if math.isinf(x):
        return "∞" if x > 0 else "-∞"
    if isinstance(value, Integral) or 1000 <= abs(x) < 1e12:
        return f"{x:,.0f}"
    return f"{x:.4g}"


class Table:
    """Rows of values that show as a table, with an optional header, title and notes below.

    >>> Table([("found", 136), ("left", 6.3154)], header=["faults", "number"])
    faults  number
    found   136
    left    6.315
    """

    def __init__(
        self,
        rows: Iterable[Iterable[object]],
        header: Sequence[str] = (),
        title: str = "",
        notes: Iterable[str] = (),
    ) -> None:
        self._rows = [[show_value(value) for value in row] for row in rows]
        self._header = [show_value(name) for name in header]
        self._title = show_value(title)
        self._notes = [show_value(note) for note in notes if note]

    def __repr__(self) -> str:
        rows = [self._header, *self._rows] if self._header else self._rows
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        notes = [textwrap.fill(note, 96, break_on_hyphens=False) for note in self._notes]
        return "\n".join(filter(None, [self._title, *lines, *notes]))

    def _repr_html_(self) -> str:
        def line(tag: str, row: list[str]) -> str:
            cells = (f'<{tag} style="text-align:left">{escape(text)}</{tag}>' for text in row)
            return f"<tr>{''.join(cells)}</tr>"

        title = f"<p><strong>{escape(self._title)}</strong></p>" if self._title else ""
        head = f"<thead>{line('th', self._header)}</thead>" if self._header else ""
        body = "".join(line("td", row) for row in self._rows)
        table = f'<table style="margin-left:0">{head}<tbody>{body}</tbody></table>' if body else ""
        notes = "".join(f"<p>{escape(note)}</p>" for note in self._notes)
        # The classes stop a pair of dollar signs in someone's text from turning into maths.
        return f'<div class="tex2jax_ignore mathjax_ignore">{title}{table}{notes}</div>'


class Tabular:
    """A result that shows as the table its `_table` method gives."""

    def _table(self) -> Table:
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()
