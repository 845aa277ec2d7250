"""A tracker's export, one row a report: which rows are bugs, and when they came."""

import re
from collections import Counter

import numpy as np

from ..._checks import DataError
from ..fault_data import FaultData
from .columns import Column, Options, Table
from .dated import count_by_period, days_of
from .headers import BUG, DOUBTFUL, NO_BUG, OTHER_WORK
from .values import tidy


def read_tracker(table: Table, options: Options, created: Column | None) -> FaultData:
    if created is None:
        raise DataError(
            f"None of {table.names()} is a creation date. Export again with the Created (or "
            "Opened) column, or name the column with time=."
        )
    types = options.types.split(",") if isinstance(options.types, str) else options.types or []
    wanted = {tidy(str(name)).lower() for name in types}
    reasons = _listed_twice(table, created)
    if wanted != {"all"}:
        reasons |= _closed_as_no_bug(table) | _of_another_type(table, wanted)
    if reasons:
        rows = (
            f"{len(reasons)} rows that are not bugs"
            if len(reasons) > 1
            else "1 row that is not a bug"
        )
        table.left_out.insert(0, f"{rows} ({_tally(list(reasons.values()))})")
    bugs = [i for i in range(len(created.cells)) if i not in reasons]
    if not bugs:
        raise DataError(f'Left out all {table.left_out[0]}. Pass types="all" to count them.')
    outcomes = [column.cells[i] for column in table.having("outcome") for i in bugs]
    if doubtful := list(filter(DOUBTFUL.fullmatch, outcomes)):
        table.notes.append(f"Counted as bugs: {_tally(doubtful)}.")

    days, every = days_of(created, options.dayfirst, bugs), options.every or "day"
    data = count_by_period(table, days, np.ones(len(days)), every, options.end, options.dayfirst)
    table.used.append(created)
    table.notes.insert(0, f"{len(data)} intervals, reports counted per {every} by {created}.")
    return data


def _tally(texts: list[str]) -> str:
    return ", ".join(f"{n} {text[:30]}" for text, n in Counter(texts).most_common(8))


def _parts(text: str) -> set[str]:
    return {part.strip() for part in [text.lower(), *re.split("[,;]", text.lower())]}


def _of_another_type(table: Table, wanted: set[str]) -> dict[int, str]:
    columns, typed = table.having("type", "labels"), bool(table.having("type"))
    texts = {text for column in columns for text in column.cells}
    bug_texts = {text for text in texts if (wanted & _parts(text) if wanted else BUG.search(text))}
    if not (bug_texts or wanted or typed):
        table.notes.append(
            "No type or label marks the bugs, so no report is left out for its type."
        )
        return {}
    if not columns:
        raise DataError('types= needs a column headed "Type" or "Labels". Rename one.')
    others = {}
    for i, row in enumerate(zip(*(column.cells for column in columns))):
        # A row's own type outranks its labels.
        if bug_texts.isdisjoint(row[:1] if typed and row[0] and not wanted else row):
            others[i] = next(filter(None, row), "no type or label")
    strange = sum(n for text, n in Counter(others.values()).items() if not OTHER_WORK.search(text))
    if not bug_texts or (typed and not wanted and strange > len(columns[0].cells) - len(others)):
        raise DataError(
            f"Cannot tell which rows are bugs: {table.names(columns)} has "
            f"{_tally(list(others.values()))}. Name the types that count with types=, or pass "
            'types="all".'
        )
    table.used += columns
    return others


def _closed_as_no_bug(table: Table) -> dict[int, str]:
    reasons: dict[int, str] = {}
    for column in table.having("outcome", "labels"):
        marked = {text for text in set(column.cells) if any(map(NO_BUG.fullmatch, _parts(text)))}
        reasons |= {i: text for i, text in enumerate(column.cells) if text in marked}
        table.used += [column] if marked else []
    for column in table.having("pull_request"):
        absent = ("", "false", "0", "no")
        reasons |= {
            i: "pull request" for i, text in enumerate(column.cells) if text.lower() not in absent
        }
    return reasons


def _listed_twice(table: Table, created: Column) -> dict[int, str]:
    ids = [column.cells for column in table.having("index")]
    first_row: dict[tuple[str, ...], int] = {}
    keys = enumerate(zip(*ids, created.cells)) if ids else ()
    return {i: "listed twice" for i, key in keys if key[0] and first_row.setdefault(key, i) != i}
