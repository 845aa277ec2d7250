"""Step 2: rows of text become named columns, without titles, blank rows and totals."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise

from ..._checks import DataError
from .cells import Row, Sheet, within_limit
from .columns import MOST_ROWS, Column, Table
from .headers import GRAND_TOTAL, TOTAL, role_of, words
from .values import is_date, is_value, tidy

RULE = re.compile(r"([-=_*:+ ]+|[(\[].*[)\]])?")  # underlining, or a unit in brackets
LEGEND = re.compile(r"(?i)col(?:umn)?\.? ?(\d+) ?[:=] ?(.+)")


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
    for number, cells in within_limit(sheet.rows()):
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
            for i, column in kept if GRAND_TOTAL.fullmatch(label) else ():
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
        if all(width(c) == len(names) + 1 and c[0] == str(i) for i, c in enumerate(body, 1)):
            names = ["", *names]  # row numbers with no name above them, as R writes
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
