import pytest

import srgm_teach as st


def share_out(cakes, guests):
    if guests > 10:
        cakes *= 2
    return cakes / guests


def test_statements_and_branches_match_a_count_by_hand():
    none, large = (st.measure_coverage(share_out, tests) for tests in ([], [(4, 20)]))
    assert (none.statement, none.branch) == (0, 0)
    assert (large.statement, large.branch, large.branches_missed) == (1, 0.5, ((2, 4),))
    assert st.measure_coverage(share_out, [(4, 2)]).lines_missed == (3,)
    assert st.measure_coverage(share_out, [(4, 2), (4, 20)]).branch == 1


def test_a_crash_is_reported_and_the_other_tests_run():
    result = st.measure_coverage(share_out, [(4, 0), (4, 20)])
    assert result.statement == 1 and "ZeroDivisionError" in result.crashes[0]


def test_a_function_with_no_source_is_refused():
    with pytest.raises(st.DataError, match="written with def"):
        st.measure_coverage(len, [[]])
