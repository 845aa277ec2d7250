"""What a student or an instructor waits for."""

import contextlib
import csv
import io
import json
import linecache
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

import nbformat
import numpy as np
import openpyxl

import srgm_teach as st
from srgm_teach import views
from srgm_teach.views import style
from srgm_teach.views.sliders import Slider

from .measuring import PEAK_MB, ROOT, in_new_process, report, seconds

LECTURES = sorted(ROOT.glob("lectures/*.ipynb"))


def sliders() -> None:
    goel = st.load("goel1985")
    fit = st.fit(st.Exponential, goel)

    def new_figure() -> None:
        """One plain plot, made and saved as a notebook's usual backend would."""
        figure = style.figure_of(views.plot_fit(fit))
        style.add_legend(figure)
        figure.savefig(io.BytesIO(), format="png", bbox_inches="tight")

    redraw = seconds(new_figure, repeats=21)
    moves = {
        f"{path.name[:2]} {slider.draw.__name__}": _move_time(slider)
        for path in LECTURES
        for slider in _sliders_of(path)
    }
    slowest = max(moves, key=moves.__getitem__)
    report("a new figure", 1000 * redraw, "ms")
    report(f"median move of {len(moves)} sliders", 1000 * median(moves.values()), "ms")
    report("speed-up", redraw / median(moves.values()), "times", low=4)
    report(f"slowest slider ({slowest})", 1000 * moves[slowest], "ms", high=2000 * redraw)


def _sliders_of(path: Path) -> list[Slider]:
    namespace: dict[str, Any] = {}
    with (
        contextlib.chdir(path.parent),
        contextlib.redirect_stdout(None),
        patch.object(style, "display"),
    ):
        for cell in nbformat.read(path, 4).cells:
            if cell.cell_type == "code":
                linecache.cache[cell.id] = (0, None, cell.source.splitlines(True), cell.id)
                exec(compile(cell.source, cell.id, "exec"), namespace)
    return [value for value in namespace.values() if isinstance(value, Slider)]


def _move_time(slider: Slider) -> float:
    times = []
    for control in slider.controls.values():
        trait = "index" if hasattr(control, "options") else "value"
        start = getattr(control, trait)
        places = (
            range(len(control.options))
            if trait == "index"
            else np.linspace(control.min, control.max, 9)
        )
        for place in [*(p for p in places if p != start), start]:
            if place != getattr(control, trait):
                times.append(seconds(setattr, control, trait, place, repeats=1))
    return median(times)


def lectures() -> None:
    results = {}
    for path in LECTURES:
        notebook = nbformat.read(path, 4)
        notebook.cells.append(nbformat.v4.new_code_cell(PEAK_MB))
        with tempfile.TemporaryDirectory() as folder:
            # A kernel inherits its parent's peak memory, so start it from a small process.
            nbformat.write(notebook, copy := Path(folder, path.name))
            output = subprocess.check_output(
                [sys.executable, "-c", RUN_LECTURE, copy],
                cwd=path.parent,
                stderr=subprocess.DEVNULL,
            )
        results[path.name[:2]] = [float(figure) for figure in output.split()]
    for i, (what, unit, most) in enumerate([("time", "s", 15), ("memory", "MB", 400)]):
        worst = max(results, key=lambda name: results[name][i])
        report(f"median {what}", median(result[i] for result in results.values()), unit)
        report(f"most {what} (lecture {worst})", results[worst][i], unit, high=most)


RUN_LECTURE = """
import sys, time, nbclient, nbformat
notebook, start = nbformat.read(sys.argv[1], 4), time.perf_counter()
memory = nbclient.execute(notebook).cells[-1].outputs[0].data["text/plain"]
print(time.perf_counter() - start, memory)
"""


def reading() -> None:
    names = ["Issue key", "Issue Type", "Summary", "Status", "Priority", "Created", "Updated"]
    with tempfile.TemporaryDirectory() as folder:
        for size, suffix in [(10**4, "csv"), (10**5, "csv"), (10**5, "json"), (10**5, "xlsx")]:
            moments = (datetime(2024, 1, 1) + timedelta(minutes=7 * n) for n in range(size))
            stamps = (moment.strftime("%d/%b/%y %I:%M %p") for moment in moments)
            rows = [
                [
                    f"APP-{n}",
                    "Bug" if n % 9 else "Story",
                    f"Report {n}, in a few words",
                    "Open",
                    "High",
                    stamp,
                    stamp,
                ]
                for n, stamp in enumerate(stamps)
            ]
            _write(path := Path(folder, f"export.{suffix}"), names, rows)
            elapsed, memory = in_new_process("", f"st.read({str(path)!r})")
            report(f"{size:,} rows of {suffix}", elapsed, "s", high=3 if suffix != "xlsx" else 60)
            report("    memory", memory, "MB", high=300)
        for what, content in [
            ("50 MB", "b'1,1\\n' * 12_500_001"),
            ("a million rows", "b'gap\\n' + b'1\\n' * 1_000_200"),
        ]:
            refusal = f"try: st.read({content})\nexcept st.DataError: pass"
            report(f"refusing over {what}", in_new_process("", refusal)[0], "s", high=3)


def _write(path: Path, names: list[str], rows: list[list[str]]) -> None:
    if path.suffix == ".json":
        path.write_text(json.dumps([dict(zip(names, row)) for row in rows]), encoding="utf-8")
    elif path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([names, *rows])
    else:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in [names, *rows]:
            sheet.append(row)
        book.save(path)


def grading() -> None:
    solutions = sorted(ROOT.glob("solutions/*.ipynb"))
    with tempfile.TemporaryDirectory() as folder:
        for n in range(100):
            text = solutions[n % len(solutions)].read_text(encoding="utf-8")
            text = text.replace('student=\\"\\"', f'student=\\"s{n}\\"')
            Path(folder, f"{n}.ipynb").write_text(text, encoding="utf-8")
        start = time.perf_counter()
        command = [sys.executable, "-m", "srgm_teach", "grade", folder]
        output = subprocess.check_output(command, stderr=subprocess.DEVNULL)
    assert b"No question was missed" in output
    report("100 answered notebooks", time.perf_counter() - start, "s", high=240)
