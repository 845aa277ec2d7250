"""Step 2: rows of text become named columns, without titles, blank rows and totals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice, pairwise

import numpy as np

from ..._checks import Array, DataError
from .cells import Row, Sheet
from .headers import TOTAL, role_of, words
from .values import LABEL, is_date, is_number, is_value, tidy, to_number

MOST_ROWS = 1_000_000
RULE = re.compile(r"([-=_*:+ ]+|[(\[].*[)\]])?")  # underlining, or a unit in brackets
LEGEND = re.compile(r"(?i)col(?:umn)?\.? ?(\d+) ?[:=] ?(.+)")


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

    def numbers(self, whole: bool = False) -> Array:
        texts = [(m[1] or m[2]) if (m := LABEL.fullmatch(cell)) else cell for cell in self.cells]
        mark = self._decimal_mark(set(texts), whole)
        values = [to_number(text, mark) for text in texts]
        if None in values:
            i = values.index(None)
            if not texts[i]:
                raise self.slip(i, "may mean none, or not recorded. Write 0, or remove the row.")
            raise self.slip(i, f'is not a number (with decimal="{mark}"). Correct it.')
        return np.array(values, float)

    def _decimal_mark(self, texts: set[str], whole: bool) -> str:
        table = self.table
        if table.decimal:
            return table.decimal
        readings = {text: (to_number(text, "."), to_number(text, ",")) for text in texts}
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
        parts = self.left_out[:8] + [f"{len(self.left_out) - 8} more rows"] * (
            len(self.left_out) > 8
        )
        parts += [f"column{'s' * (len(unused) > 1)} {self.names(unused)}"] * bool(unused)
        return [note for note in self.notes if note] + [f"Left out: {'; '.join(parts)}."] * bool(
            parts
        )


def choose_table(
    sheets: list[Sheet], wanted: str | None, decimal: str | None, named: Sequence[object]
) -> Table:
    if wanted is not None:
        chosen = [sheet for sheet in sheets if sheet.name.lower() == str(wanted).lower()]
    elif len(sheets) > 1:
        chosen = [sheet for sheet in sheets if _looks_like_a_table(sheet)]
    else:
        chosen = sheets
    if len(chosen) != 1:
        names = ", ".join(f'"{sheet.name}"' for sheet in sheets if sheet.name)
        if not names:
            raise DataError("This file has no sheets, so leave out sheet=.")
        raise DataError(f"The workbook has the sheets {names}. Choose one with sheet=.")
    return _table_of(chosen[0], decimal, {words(str(name)) for name in named})


def _looks_like_a_table(sheet: Sheet) -> bool:
    return sum(any(map(is_value, cells)) for _, cells in islice(sheet.rows(), 200)) >= 3


def _filled_rows(sheet: Sheet) -> Iterator[Row]:
    for number, cells in sheet.rows():
        if number > MOST_ROWS + 100:
            raise DataError("The file has over a million rows. Count them by day first.")
        if any(map(str.strip, cells)):
            yield number, cells


def _table_of(sheet: Sheet, decimal: str | None, named: set[str]) -> Table:
    rows = _filled_rows(sheet)
    top = [(number, [tidy(cell) for cell in cells]) for number, cells in islice(rows, 200)]
    top = [row for row in top if not all(map(RULE.fullmatch, row[1]))]
    names, start, above = _find_header(top, aligned=" " in sheet.delimiter)
    table = Table(sheet.delimiter, decimal, " ".join(" ".join(cells) for _, cells in above))
    table.notes += [f'Read from the sheet "{sheet.name}".' * bool(sheet.name), sheet.note]
    table.left_out += [f"the text above row {top[start][0]}"] * bool(above)
    table.columns = [Column(name, table) for name in names]
    # Long text is most of an export, so keep only the columns that might be wanted.
    kept = [
        (i, column)
        for i, column in enumerate(table.columns)
        if column.role not in ("", "summary")
        or words(column.name) in named
        or any(is_value(cells[i]) for _, cells in top[start : start + 50] if i < len(cells))
    ]
    clocks = [i for i, column in kept if column.role in ("period", "time")]
    footnotes: list[int] = []
    for number, cells in chain(top[start:], rows):
        first = tidy(next(filter(str.strip, cells)))
        if any(map(str.strip, cells[len(names) :])) and not _is_remark(first):
            raise DataError(
                f"Row {number} has {len(cells)} cells, but the table has {len(names)} columns. "
                "Put quotes round any cell that holds a delimiter, and keep to one table."
            )
        cells += [""] * (len(names) - len(cells))
        label = next(filter(TOTAL.fullmatch, [first, *(tidy(cells[i]) for i in clocks)]), "")
        if label and not any(is_date(tidy(cell)) for cell in cells):
            table.left_out.append(f"row {number} ({label})")
            for i, column in kept if re.match("(?i)tot|grand|sum|ges|合|総|計", label) else ():
                column.total = number, tidy(cells[i])
        elif _is_remark(first) or (len(names) > 1 and _is_lone_text(first, cells)):
            table.left_out.append(f"row {number} (text)")
            footnotes += [number] * (not _is_remark(first))
        elif footnotes:
            raise DataError(f"Row {footnotes[0]} is text in the middle of the table. Remove it.")
        else:
            table.row_numbers.append(number)
            for i, column in kept:
                column.cells.append(tidy(cells[i]))
    if not 0 < len(table.row_numbers) <= MOST_ROWS:
        raise DataError("The table must have from one to a million rows of data. Check the file.")
    return table


def _is_remark(first: str) -> bool:
    return bool(re.match(r"#(?!\d|N/A|[A-Z/0]+[!?])|[-=]{3}", first))


def _is_lone_text(first: str, cells: list[str]) -> bool:
    return not any(map(str.strip, cells[1:])) and not is_value(first)


def _find_header(top: list[Row], aligned: bool) -> tuple[list[str], int, list[Row]]:
    """The columns' names, the place of the first row of data, and the rows above the table."""

    def width(cells: list[str]) -> int:
        return max(i for i, cell in enumerate(cells, 1) if cell)

    def numeric(cells: list[str]) -> bool:
        return 2 * sum(map(is_value, cells)) >= max(1, sum(map(bool, cells)))

    data = [any(map(is_value, cells)) and not _is_remark(cells[0]) for _, cells in top]
    if not any(data):
        raise DataError("The file has no rows of numbers or dates. Check that it is the right one.")
    for (_, cells), (_, below) in pairwise(top) if aligned else ():
        single = " ".join(cells).split()  # a header may have single spaces between its names
        if len(cells) < len(single) <= len(below) <= len(single) + 1 and not any(
            map(is_value, single)
        ):
            cells[:] = single if len(cells) < len(below) and all(map(role_of, single)) else cells
    known = [sum(role_of(cell) != "" for cell in cells[:200] if cell) for _, cells in top]
    headers = [
        i
        for i, (_, cells) in enumerate(top[:-1])
        if not data[i]
        and (data[i + 1] or known[i] > 2)
        and sum(map(bool, cells)) >= min(2, sum(map(bool, top[i + 1][1])))
        and not (aligned and len(cells) > len(top[i + 1][1]))
        and not LEGEND.match(" ".join(cells))
    ]
    if headers:
        at = max(headers, key=lambda i: known[i])
        names, start, above = top[at][1], at + 1, top[:at]
        body = [cells for _, cells in top[start:]]
        if all(width(cells) == len(names) + 1 for cells in body) and body[0][0] in ("0", "1"):
            names = ["", *names] if all(c[0] == str(i) for i, c in enumerate(body, 1)) else names
        if aligned and names[0] == "#" and len(names) > len(body[0]):
            names = names[1:]
        if sum(numeric(cells) and sum(map(is_value, cells)) > 1 for _, cells in above) > 1:
            raise DataError(f"Row {top[at][0]} starts a second table. Keep one table in a file.")
        return names, start, above
    start = next((i for i, row in enumerate(top) if numeric(row[1])), data.index(True))
    above = top[:start]
    lines = (LEGEND.search(" ".join(cells)) for _, cells in above)
    legend = {int(match[1][:9]): match[2].strip() for match in lines if match}
    return [legend.get(n, f"column {n}") for n in range(1, width(top[start][1]) + 1)], start, above
