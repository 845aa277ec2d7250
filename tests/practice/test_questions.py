import hashlib
import json
import re
from pathlib import Path

import numpy as np
import pytest
from notebook_tools import SOLUTIONS, run, sources

import srgm_teach as st
from srgm_teach.practice import Quiz
from srgm_teach.practice.problems import Choice

every_set = pytest.mark.parametrize("path", SOLUTIONS, ids=lambda path: path.stem)
NONSENSE = [None, "banana", object(), {}, [], [[1], [2, 3]], float("nan"), float("inf"), 10**400]
NONSENSE += [-987654.3, print, st.Exponential, np.ones((3, 5)), lambda *_: "text", b"\xff"]


def fingerprint(question):
    def plain(value):
        return (
            [value.times.tolist(), value.counts.tolist()]
            if isinstance(value, st.FaultData)
            else value
        )

    values = {name: plain(getattr(question.given, name)) for name in dir(question.given)}
    return hashlib.sha256(repr(values).encode()).hexdigest()[:10]


@every_set
def test_every_question_is_complete(path):
    quiz, prose = Quiz(path.name[:2]), sources(path, "markdown")
    assert 6 <= len(quiz) <= 9
    assert list(dict.fromkeys(re.findall(r'quiz\["(\w+)"\]', "".join(sources(path))))) == [
        q.id for q in quiz
    ]
    for q, prompt in zip(quiz, [text for text in prose if re.match(r"## \d", text)], strict=True):
        problem = q._problem
        assert len(problem.hints) >= 2 and problem.slips
        assert "q.check(" in q.solution().text and "# Solution" not in q.solution().text
        assert q.check(...).status == q.check().status == "blank"
        assert {q.check(answer).status for answer in NONSENSE} <= {"wrong", "error"}
        if isinstance(problem, Choice):
            assert re.findall(r"\*\*\((\w)\)", prompt) == sorted(
                [problem.answer, *problem.slips.values()]
            )


@every_set
def test_the_worked_solutions_and_the_slips_for_200_students(path):
    setup, *cells = [
        source for source in sources(path) if "q.check(" in source or "Quiz(" in source
    ]
    namespace, variants = {"print": lambda *_: None}, set()
    run(setup, namespace)
    compiled = [compile(cell, path.name, "exec") for cell in cells]
    for student in ["", *(f"s{n:04}" for n in range(200))]:
        quiz = namespace["quiz"] = Quiz(path.name[:2], student)
        for code, q in zip(compiled, quiz, strict=True):
            exec(code, namespace)
            assert q._verdict.status == "correct", (student, q.id, q._verdict)
            for reply, wrong in q._problem.slips.items():
                verdict = q.check(wrong)
                assert verdict.status == "wrong" and reply in verdict.message, (student, q.id)
            variants.add((q.id, fingerprint(q)))
    personal = [q for q in quiz if sum(name == q.id for name, _ in variants) > 20]
    assert len(personal) > len(quiz) / 2


@every_set
def test_a_students_numbers_never_change(path):
    """Handed-in work is marked against these, perhaps on another machine and a later release."""
    pinned = json.loads(Path(__file__).with_name("fingerprints.json").read_bytes())
    for spelling in ("s1234", " Ｓ１２３４ "):
        ours = {q.id: fingerprint(q) for q in Quiz(path.name[:2], spelling)}
        assert ours == pinned[path.name[:2]], json.dumps(ours)


def test_hints_and_solutions_follow_the_students_numbers():
    q = Quiz("02", "s1234")["two_stage_remaining"]
    a, b, both = q.given.a, q.given.b, q.given.both
    q.hint()
    assert f"{a} + {b} − {both}" in repr(q.hint())
    assert f"{a * b / both - (a + b - both):.4g}" in q.solution().text
