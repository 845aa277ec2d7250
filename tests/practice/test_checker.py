import math
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import srgm_teach as st
from srgm_teach.practice import Quiz


def question(path):
    number, name = path.split("/")
    return Quiz(number)[name]


@pytest.mark.parametrize(
    ("path", "right", "wrong"),
    [
        (
            "02/two_stage_remaining",
            [
                240,
                240.0,
                np.int8(120) * np.int64(2),
                np.float32(240),
                np.array(240),
                [240],
                Fraction(480, 2),
                Decimal(240),
                "240",
            ],
            [241, 239.6, -240, True, [240, 240], 240j],
        ),
        ("02/two_stage_total", [100], [55]),
        ("02/density_remaining", [12], [50]),
        ("05/faults_left", [19.836, 19.84, 19.8, 20], [19, 19.9, 21]),
        ("05/quiet_shift", [0.5808, 0.581, 0.58], [0.6, 0.59, 58, 1]),
        ("04/ordinary_range", [(30, 50), np.array([29.6, 50.4])], [[50, 30], 30, [30, 52]]),
        ("06/rising_counts", ["d", "D", " (d) ", "ｄ"], ["a", "e", 4, ["d"]]),
        ("01/cover_every_branch", [[0, 40, 100], {65, 12, 11}], [[12, 13, 65], "ages"]),
        (
            "06/delayed_s_mean",
            [
                lambda t, a, b: a - a * math.exp(-b * t) - a * b * t / math.e ** (b * t),
                lambda t, a, b: [st.DelayedS(a, b).mean(x) for x in t],
                lambda t, a, b: round(st.Gamma(a, b, 2).mean(t), 2),
                lambda t, a, b: 0 if t == 0 else st.DelayedS(a, b).mean(t),
            ],
            [
                lambda t, a, b: 59.4,
                lambda t, a, b: None,
                lambda t, a, b: st.DelayedS(100, 0.2).mean(t),
                59.4,
            ],
        ),
    ],
)
def test_any_right_answer_passes_and_near_misses_do_not(path, right, wrong):
    q = question(path)
    assert [q.check(answer).status for answer in right] == ["correct"] * len(right)
    assert [q.check(answer).status for answer in wrong] == ["wrong"] * len(wrong)


@pytest.mark.parametrize("function", [lambda t, a, b: a / 0, lambda t: t, lambda *_: sys.exit()])
def test_a_crash_is_shown_with_its_input(function):
    verdict = question("06/delayed_s_mean").check(function)
    assert verdict.status == "error" and "t = 10, a = 100, b = 0.2" in verdict.message


def test_the_last_check_counts():
    quiz = Quiz(2)
    quiz["two_stage_total"].check(100)
    quiz["density_remaining"].check(12)
    quiz["density_remaining"].check(13)
    assert (quiz.score().score, quiz.score().out_of) == (1, len(quiz))


def test_hints_come_one_at_a_time():
    q = question("02/two_stage_total")
    assert [repr(q.hint()).count("Hint") for _ in range(3)] == [1, 2, 2]


def test_a_students_text_stays_text():
    assert "<script>" not in question("02/two_stage_total").check("<script>")._repr_html_()


def test_changing_a_given_list_does_not_change_the_question():
    q = question("03/weekly_counts")
    q.given.totals.clear()
    assert len(q.given.totals) == 6


def test_wrong_names_list_the_right_ones():
    with pytest.raises(st.DataError, match="01, 02"):
        Quiz("99")
    with pytest.raises(st.DataError, match="two_stage_total"):
        Quiz("02")["total"]
    with pytest.raises(AttributeError, match="a, b, both"):
        _ = question("02/two_stage_total").given.c
