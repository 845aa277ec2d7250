import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as some

import srgm_teach as st
from srgm_teach import FaultData


@given(some.lists(some.integers(0, 500), min_size=1, max_size=30))
def test_counts_and_running_totals_are_one_record(counts):
    data = FaultData.from_cumulative(np.cumsum(counts))
    assert data.counts.tolist() == counts
    assert (data.found, data.end) == (sum(counts), len(counts))


@pytest.mark.parametrize(
    ("make", "says"),
    [
        (lambda: FaultData.from_counts([3, -1]), "Count 2 is -1"),
        (lambda: FaultData.from_counts([3, 1.5]), "Count 2 is 1.5"),
        (lambda: FaultData.from_counts([3, None]), "Count 2 is missing"),
        (lambda: FaultData.from_counts([3, np.nan]), "Count 2 is missing"),
        (lambda: FaultData.from_counts([]), "no counts"),
        (lambda: FaultData.from_counts("many"), "list of numbers"),
        (lambda: FaultData.from_counts([[1, 2]]), "flat list"),
        (lambda: FaultData.from_counts([1, 2], [1]), "2 are needed"),
        (lambda: FaultData.from_counts([1, 2], [2, 2]), "Time 2 is 2"),
        (lambda: FaultData.from_counts([1, 2], [0, 1]), "no length"),
        (lambda: FaultData.from_counts([1, 2], metrics={"hours": [1]}), "'hours'"),
        (lambda: FaultData.from_cumulative([5, 9, 7]), "Total 3 falls from 9 to 7"),
        (lambda: FaultData.from_failure_times([5, 2]), "Failure time 2"),
        (lambda: FaultData.from_failure_times([-1, 2]), "Failure time 1"),
        (lambda: FaultData.from_failure_times([2, 5], end=4), "before the last failure"),
        (lambda: st.load("goel1985").until(0.5), "No interval ends"),
        (lambda: st.load("goel1985").grouped([2.5, 25]), "cannot be split"),
        (lambda: st.load("goel"), "goel1985"),
    ],
)
def test_bad_input_is_named(make, says):
    with pytest.raises(st.DataError, match=says):
        make()


def test_a_first_row_of_zeros_is_the_origin():
    assert FaultData.from_cumulative([0, 4, 6], [0, 1, 2]).counts.tolist() == [4, 2]


def test_a_record_cannot_be_changed_even_through_its_input():
    times = np.array([1.0, 2.0])
    data = FaultData.from_counts([3, 1], times, {"hours": [8, 4]})
    times[0] = 0.5
    assert data.times[0] == 1
    for array in (data.times, data.counts, data.cumulative, data.metrics["hours"]):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 9
    assert pickle.loads(pickle.dumps(data)).metrics["hours"].tolist() == [8, 4]


def test_until_keeps_the_quiet_time_and_the_metrics():
    early = FaultData.from_failure_times([1, 2, 2, 9], end=12).until(5)
    assert (early.found, early.end) == (3, 5)
    assert st.load("musa1987_effort").until(2.9).metrics["execution"].tolist() == [0.05, 1]


@pytest.mark.parametrize(
    ("name", "found", "end"),
    [
        ("goel1985", 136, 25),
        ("ohba1984", 46, 21),
        ("tohma1989", 481, 111),
        ("musa1987_effort", 38, 14),
        ("musa_sys1", 136, 91208),
        ("musa_sys2_daily", 54, 74),
        ("musa_sys6_daily", 73, 64),
        ("musa_sys17_daily", 38, 64),
        ("printer_coverage", 66, 20),
        ("tomcat5_catalina", 272, 3287),
    ],
)
def test_bundled_data_load_and_read_alike(name, found, end, request):
    loaded, read = st.load(name), st.read(request.config.rootpath / "data" / f"{name}.csv")
    assert (loaded.found, loaded.end) == (read.found, read.end) == (found, end)
    assert np.array_equal(loaded.times, read.times) and list(loaded.metrics) == list(read.metrics)
