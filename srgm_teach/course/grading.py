"""Marking a folder of notebooks, and reporting on the class."""

import csv
import os
import signal
import threading
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from tqdm import tqdm

from .._checks import DataError, positive
from .._table import show_value
from ..practice.quiz import same_student
from .marking import Marks, mark

COLUMNS = ["file", "student", "set", "score", "out_of", "note"]


def grade(folder: Path, timeout: float) -> list[Marks]:
    """Mark every notebook in the folder and below it, one for each core at a time."""
    positive("timeout", timeout)
    names = sorted(
        path.relative_to(folder)
        for path in folder.rglob("*")
        if path.suffix.lower() == ".ipynb"
        and path.is_file()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    )
    if not names:
        raise DataError(f"There is no notebook (.ipynb) in {folder}. Name the folder they are in.")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    stop = threading.Event()
    # A signal only asks the workers to stop, so a second Ctrl-C cannot skip their clean-up.
    signals = (signal.SIGINT, signal.SIGTERM)
    before = [signal.signal(number, lambda *_: stop.set()) for number in signals]
    try:
        with ThreadPoolExecutor(cores) as pool, tqdm(total=len(names), unit="notebook") as progress:
            jobs = [
                pool.submit(mark, folder / name, name.as_posix(), timeout, stop) for name in names
            ]
            while progress.n < len(jobs) and not stop.is_set():
                progress.update(len(wait(jobs, timeout=0.2).done) - progress.n)
            pool.shutdown(cancel_futures=True)
    finally:
        for number, handler in zip(signals, before):
            signal.signal(number, handler)
    if stop.is_set():
        raise KeyboardInterrupt
    results = [job.result() for job in jobs]
    _flag_shared_ids(results)
    return results


def _flag_shared_ids(results: list[Marks]) -> None:
    by_id = defaultdict(list)
    for marks in results:
        if marks.student:
            by_id[marks.set, same_student(marks.student)].append(marks)
    for group in by_id.values():
        for marks in group if len(group) > 1 else ():
            others = [other.file for other in group if other is not marks]
            marks.notes.append(f"duplicate: same student id as {', '.join(others[:3])}")


def write_csv(results: list[Marks], path: Path) -> None:
    by_set = sorted(results, key=lambda marks: marks.set)
    questions = list(dict.fromkeys(name for marks in by_set for name in marks.verdicts))
    # The byte-order mark tells Excel that the file is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS + questions)
        for m in results:
            head = [_text(m.file), _text(m.student), m.set, m.score, len(m.verdicts)]
            verdicts = [_text(m.verdicts.get(name, "")) for name in questions]
            writer.writerow([*head, _text("; ".join(m.notes)), *verdicts])


def _text(value: str) -> str:
    """A leading apostrophe stops a spreadsheet from running the text as a formula."""
    text = show_value(value)
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@＝＋－＠")) else text


def summary(results: list[Marks]) -> Iterator[str]:
    for m in results:
        if len(results) <= 24 or m.notes:
            yield show_value(
                f"{m.file}: {m.score}/{len(m.verdicts)}  {'; '.join(m.notes)}"
            ).rstrip()
    statuses = defaultdict(list)
    slips: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for m in results:
        for name, status in m.verdicts.items():
            statuses[m.set, name].append(status)
            if m.slips.get(name):
                slips[m.set, name][m.slips[name]] += 1

    def trouble(key: tuple[str, str]) -> tuple[int, int]:
        missed = len(statuses[key]) - statuses[key].count("correct")
        return missed, missed - statuses[key].count("blank")

    hardest = [key for key in sorted(statuses, key=trouble, reverse=True)[:5] if trouble(key)[0]]
    yield "\nMissed most:" if hardest else "\nNo question was missed." * bool(statuses)
    for key in hardest:
        blank = statuses[key].count("blank")
        yield f"  set {key[0]}, {key[1]}: {trouble(key)[0]} of {len(statuses[key])} ({blank} blank)"
        for slip, count in slips[key].most_common(1):
            yield f"      commonest slip ({count}): {show_value(slip)}"
