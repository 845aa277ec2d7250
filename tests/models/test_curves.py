import math

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad, solve_ivp

import srgm_teach as st

a, b, c = 100, 0.2, 2.5
G = lambda t: np.exp(-c * np.exp(-b * t))  # noqa: E731
FORMULAS = {
    st.Exponential(a, b): lambda t: 1 - np.exp(-b * t),
    st.DelayedS(a, b): lambda t: 1 - (1 + b * t) * np.exp(-b * t),
    st.Gompertz(a, b, c): G,
    st.GompertzNHPP(a, b, c): lambda t: (G(t) - G(0)) / (1 - G(0)),
    st.InflectionS(a, b, c): lambda t: (1 - np.exp(-b * t)) / (1 + c * np.exp(-b * t)),
    st.Weibull(a, b, c): stats.weibull_min(c, scale=1 / b).cdf,
    st.Gamma(a, b, c): stats.gamma(c, scale=1 / b).cdf,
    st.LogLogistic(a, b, c): stats.fisk(c, scale=1 / b).cdf,
    st.LogNormal(a, b, c): stats.lognorm(1 / c, scale=1 / b).cdf,
}
CURVES = [*FORMULAS, st.Concurrent(a, 30, b, 6)]
T = np.array([0, 0.01, 1, 5, 12, 30])


@pytest.mark.parametrize("curve", FORMULAS, ids=repr)
def test_the_mean_is_the_textbook_formula(curve):
    assert curve.mean(T) == pytest.approx(a * FORMULAS[curve](T))


@pytest.mark.parametrize("curve", CURVES, ids=repr)
def test_the_measures_agree_with_each_other(curve):
    rise = curve.mean(12) - curve.mean(1)
    assert quad(curve.intensity, 1, 12, points=[6])[0] == pytest.approx(rise)
    assert curve.reliability(11, t=1) == pytest.approx(math.exp(-rise))
    assert curve.mtbf(5) * curve.intensity(5) == pytest.approx(1)
    assert curve.mean(curve.time_to_share([0.5, 0.999])) == pytest.approx([50, 99.9])
    assert curve.mean(math.inf) == pytest.approx(a) and curve.intensity(0) >= 0
    assert np.exp(curve._log_unfound(T[1:])) == pytest.approx(1 - curve.mean(T[1:]) / a, abs=1e-12)
    ready = curve.time_to_reliability(0.9, x=0.5)
    assert curve.reliability(0.5, ready) == pytest.approx(0.9)
    assert (curve.reliability(0.5, ready + T[1:]) > 0.9).all()
    assert type(curve.mean(3)) is float


@pytest.mark.parametrize("curve", [c for c in CURVES if c.is_poisson], ids=repr)
def test_simulated_counts_are_poisson_with_the_right_mean(curve):
    rng = np.random.default_rng(0)
    counts = [curve.simulate(12, rng).until(5).found for _ in range(150)]
    assert np.mean(counts) == pytest.approx(curve.mean(5), abs=4 * math.sqrt(curve.mean(5) / 150))
    assert np.var(counts) == pytest.approx(curve.mean(5), rel=0.4)
    assert np.array_equal(curve.simulate(9, rng=1).times, curve.simulate(9, rng=1).times)


@pytest.mark.parametrize("start", [0, 30, 100])
def test_concurrent_solves_its_differential_equation(start):
    def slope(t, found):
        return b * (min(start + (a - start) * t / 6, a) - found)

    solved = solve_ivp(slope, (0, 30), [0], t_eval=T, rtol=1e-10, atol=1e-10).y[0]
    assert st.Concurrent(a, start, b, 6).mean(T) == pytest.approx(solved, abs=1e-6)


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: st.Exponential(100, -1), "b is -1.*0 < b"),
        (lambda: st.Weibull(100, 1, math.nan), "c is nan"),
        (lambda: st.Concurrent(100, 120, 1, 5), "0 ≤ c ≤ 100"),
        (lambda: st.Exponential(100, 1).mean([1, -2]), "t must be 0 or more"),
        (lambda: st.Exponential(100, 1).time_to_share(95), "write 0.95"),
        (lambda: st.Gompertz(100, 1, 2).simulate(5), "GompertzNHPP"),
    ],
)
def test_refusals(call, says):
    with pytest.raises(st.DataError, match=says):
        call()
