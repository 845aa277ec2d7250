"""Marking one notebook, by running it afresh in its own kernel and scratch folder."""

import contextlib
import json
import os
import queue
import shutil
import subprocess
import tempfile
import threading
import time
import uuid
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from .._material import MATERIAL
from ..practice.quiz import MARKS_FILE, SETS, makers, same_student

GRACE = 5  # seconds for an interrupted cell to stop
MOST_TIMEOUTS = 3
OWNER = "SRGM_TEACH_RUN"  # every process that a notebook starts inherits this variable
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


@dataclass
class Marks:
    file: str
    student: str = ""
    set: str = ""
    verdicts: dict[str, str] = field(default_factory=dict)
    slips: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def score(self) -> int:
        return list(self.verdicts.values()).count("correct")


def mark(path: Path, name: str, timeout: float, stop: threading.Event) -> Marks:
    marks = Marks(name)
    try:
        cells = json.loads(path.read_bytes())["cells"]
        code = {n: "".join(c["source"]) for n, c in enumerate(cells, 1) if c["cell_type"] == "code"}
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        marks.notes.append("not a readable notebook")
        return marks
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        scratch = Path(folder)
        shutil.copytree(MATERIAL / "data", scratch / "data")  # so that ../data works, as at home
        (scratch / "exercises").mkdir()
        try:
            marks.notes += _run(code, scratch, timeout, stop)
        except Exception as error:  # whatever one notebook does, the others are still marked
            marks.notes.append(f"the kernel failed ({type(error).__name__})")
        _tally(marks, scratch / "checks.jsonl")
    return marks


def _run(code: dict[int, str], scratch: Path, timeout: float, stop: threading.Event) -> list[str]:
    """Run the cells from top to bottom, and give a note on each trouble."""
    owner, notes, errors, timeouts = uuid.uuid4().hex, [], [], 0
    ours = {MARKS_FILE: str(scratch / "checks.jsonl"), OWNER: owner, **ONE_THREAD}
    # Socket files cannot clash as ports can, but Windows has none, and their paths must be short.
    use_files = os.name != "nt" and len(os.fsencode(scratch)) < 90
    # With no kernel folders, the kernel is this very Python, whatever else is installed.
    kernel = KernelManager(
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        connection_file=str(scratch / "kernel.json"),
        **({"transport": "ipc", "ip": str(scratch / "k")} if use_files else {}),
    )
    client = None
    try:
        kernel.start_kernel(
            cwd=str(scratch / "exercises"),
            env=os.environ | ours | {"IPYTHONDIR": str(scratch / "ipython")},
            extra_arguments=["--HistoryManager.enabled=False"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        client = kernel.client()
        client.start_channels(iopub=False, stdin=False, hb=False, control=False)
        if _reply(kernel, client, client.kernel_info(), 120, stop) is None:
            return ["the kernel did not start"]
        for number, source in code.items():
            request = client.execute(source, allow_stdin=False, stop_on_error=False)
            reply = _reply(kernel, client, request, timeout, stop)
            if reply is None and kernel.is_alive() and not stop.is_set():
                notes.append(f"cell {number} timed out after {timeout:g} s")
                timeouts += 1
                kernel.interrupt_kernel()
                if timeouts == MOST_TIMEOUTS or not _reply(kernel, client, request, GRACE, stop):
                    notes.append("later cells were not run")
                    break
            elif reply is None:
                notes.append(f"the kernel died at cell {number}")
                break
            elif reply.get("ename") == "StdinNotImplementedError":
                notes.append(f"cell {number} called input()")
            elif reply["status"] == "error":
                errors.append(f"cell {number} raised {reply.get('ename')}")
    finally:
        if client:
            client.stop_channels()
        if kernel.has_kernel:
            kernel.shutdown_kernel(now=True)
        _end_processes_of(owner)
    return notes + errors[:3] + [f"{len(errors) - 3} more cells raised errors"] * (len(errors) > 3)


def _reply(
    kernel: KernelManager, client: Any, request: str, timeout: float, stop: threading.Event
) -> dict[str, Any] | None:
    deadline = time.monotonic() + timeout
    while time.monotonic() < deadline and kernel.is_alive() and not stop.is_set():
        with contextlib.suppress(queue.Empty):
            message = client.get_shell_msg(timeout=0.2)
            if message["parent_header"].get("msg_id") == request:
                return message["content"]
    return None


def _end_processes_of(owner: str) -> None:
    """A notebook's children may have left the kernel's process group, or outlived the kernel."""
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error, OSError):
            if process.environ().get(OWNER) == owner:
                process.kill()


def _tally(marks: Marks, checks_file: Path) -> None:
    events = []
    for line in checks_file.read_bytes().splitlines() if checks_file.exists() else ():
        with contextlib.suppress(ValueError, KeyError, TypeError):  # a line cut short by a crash
            event = json.loads(line)
            if event["set"] in SETS:
                events.append((event["set"], same_student(event["student"]), event))
    if not events:
        marks.notes.append("no quiz was started")
        return
    # A stray Quiz(...) in an added cell must not displace the one that the student answered.
    answered = Counter(key[:2] for key in {(*e[:2], e[2].get("question")) for e in events})
    chosen = max(reversed([event[:2] for event in events]), key=answered.__getitem__)
    if len(answered) > 1:
        marks.notes.append("more than one quiz or student id; marked the most answered")
    marks.set = chosen[0]
    marks.verdicts = {make.__name__: "blank" for make in makers(marks.set)}
    for *key, event in events:
        if tuple(key) == chosen:
            marks.student = event["student"]
            if (question := event.get("question")) in marks.verdicts:
                marks.verdicts[question] = str(event.get("status"))
                marks.slips[question] = str(event.get("slip", ""))
