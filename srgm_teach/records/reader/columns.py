"""A table's columns: what each holds, and its numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

import numpy as np

from ..._checks import Array, DataError
from .headers import role_of, words
from .values import LABEL, is_date, is_number, tidy, to_number

MOST_ROWS = 1_000_000


@dataclass(frozen=True)
class Options:
    kind: str | None
    time: str | bool | None
    faults: str | None
    every: str | None
    end: object
    dayfirst: bool | None
    types: str | list[str] | None


@dataclass(eq=False)
class Column:
    name: str
    table: "Table"
    cells: list[str] = field(default_factory=list)
    total: tuple[int, str] | None = None  # its entry in a total row, and that row's number

    def __str__(self) -> str:
        return f'"{self.name[:60]}"'

    @cached_property
    def role(self) -> str:
        return role_of(self.name)

    @cached_property
    def holds(self) -> str:
        """What most of it looks like: "numbers", "dates", "text" or "nothing"."""
        sample = list(islice(filter(None, self.cells), 50))
        if not sample:
            return "nothing"
        if 2 * sum(map(is_date, sample)) >= len(sample):
            return "dates"
        numbers = sum(is_number(cell) or bool(LABEL.fullmatch(cell)) for cell in sample)
        return "numbers" if 2 * numbers >= len(sample) else "text"

    def slip(self, i: int, problem: str) -> DataError:
        cell = self.cells[i][:60] or "the empty cell"
        return DataError(f"Row {self.table.row_numbers[i]}, column {self}: {cell} {problem}")

    def require(self, right: np.ndarray, problem: str) -> None:
        if not right.all():
            raise self.slip(int(np.argmin(right)), problem)

    @property
    def numbers_rows(self) -> bool:
        return all(cell == str(n) for n, cell in enumerate(self.cells, 1))

    def accumulates(self, values: Array, if_rising: str, otherwise: str) -> bool:
        """Whether values that could be running sums or separate amounts are running sums."""
        steps = np.diff(values)
        ups, downs = int((steps > 0).sum()), int((steps < 0).sum())
        ask = f"Pass {if_rising} if the values accumulate, or {otherwise} if each stands alone."
        if downs == 0 and ups > 0 and (len(values) > 4 or values[0] == 0 < ups - 1):
            self.table.notes.append(
                f"Took {self} to accumulate, as it never falls; if not, pass {otherwise}."
            )
            return True
        if downs == 0 and values.any():
            raise self.slip(
                0, f"starts a column that never falls, but is too short or flat to judge. {ask}"
            )
        if ups > downs and (downs == 1 or 3 * downs <= ups):
            i = int(np.argmax(steps < 0)) + 1
            raise self.slip(
                i,
                f"falls from {values[i - 1]:g}, in a column that mostly rises. Correct the slip, "
                f"or pass {otherwise} if each value stands alone.",
            )
        return False

    def numbers(self, whole: bool = False) -> Array:
        texts = [(m[1] or m[2]) if (m := LABEL.fullmatch(cell)) else cell for cell in self.cells]
        mark = self._decimal_mark(texts, whole)
        values = [to_number(text, mark) for text in texts]
        if None in values:
            i = values.index(None)
            if not texts[i]:
                raise self.slip(i, "may mean none, or not recorded. Write 0, or remove the row.")
            raise self.slip(i, f'is not a number (with decimal="{mark}"). Correct it.')
        return np.array(values, float)

    def _decimal_mark(self, texts: list[str], whole: bool) -> str:
        table = self.table
        if table.decimal:
            return table.decimal
        readings = {
            text: (to_number(text, "."), to_number(text, ",")) for text in dict.fromkeys(texts)
        }
        doubtful = [text for text, (point, comma) in readings.items() if point != comma]
        if not doubtful:
            return "."
        if marks := _marks_shown(doubtful):
            return min(marks, key=".,".index)
        sign = "," if "," in doubtful[0] else "."  # each is like 1,234 or like 1.234
        if table.delimiter == "," or (sign == "." and table.delimiter != ";" and not whole):
            return "."
        if whole and not all(text.endswith("000") for text in doubtful):
            return "." if sign == "," else ","
        marks = _marks_shown([cell for column in table.columns for cell in column.cells[:1000]])
        if len(marks) == 1:
            return marks.pop()
        i = next((i for i, cell in enumerate(self.cells) if cell in doubtful[:1]), 0)
        raise self.slip(i, 'may have a decimal mark or thousands. Pass decimal="." or decimal=",".')


def _marks_shown(texts: list[str]) -> set[str]:
    """The decimal marks proved by numbers that can be read in only one way."""
    marks = [[mark for mark in ".," if to_number(text, mark) is not None] for text in texts]
    return {possible[0] for possible in marks if len(possible) == 1}


@dataclass
class Table:
    delimiter: str
    decimal: str | None
    prose: str
    columns: list[Column] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    used: list[Column] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def having(self, *roles: str) -> list[Column]:
        """The columns that have one of these roles and are not empty, best role first."""
        return [
            c for role in roles for c in self.columns if c.role == role and c.holds != "nothing"
        ]

    def named(self, option: str, name: object) -> Column:
        exact = [c for c in self.columns if c.name == tidy(str(name))]
        matches = exact or [c for c in self.columns if words(c.name) == words(str(name))]
        if len(matches) != 1:
            raise DataError(f"{option}={name!r} must name one column, from {self.names()}.")
        return matches[0]

    def names(self, columns: Sequence[Column] | None = None) -> str:
        names = [str(column) for column in (self.columns if columns is None else columns)]
        return ", ".join(names[:12]) + (f" and {len(names) - 12} more" if len(names) > 12 else "")

    def reverse(self) -> None:
        self.row_numbers.reverse()
        for column in self.columns:
            column.cells.reverse()
        self.notes.append("The rows run from newest to oldest.")

    def all_notes(self) -> list[str]:
        unused = [c for c in self.columns if c not in self.used and c.name]
        notes, parts = [note for note in self.notes if note], self.left_out[:8]
        if len(self.left_out) > 8:
            parts.append(f"{len(self.left_out) - 8} more rows")
        if unused:
            parts.append(f"column{'s' * (len(unused) > 1)} {self.names(unused)}")
        if parts:
            notes.append(f"Left out: {'; '.join(parts)}.")
        return notes
