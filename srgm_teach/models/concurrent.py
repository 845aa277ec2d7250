"""Testing that starts before coding has ended."""

import numpy as np
from numpy import exp, expm1

from .._checks import Array, number, positive
from .growth import Curve


class Concurrent(Curve):
    """Faults grow steadily from c to a until coding ends at tau. Each is found at rate b.

    With k = (a − c)/τ and 0 ≤ c ≤ a:

        H(t) = k·t + (c − k/b)(1 − e^(−bt))       t < τ
        H(t) = a − (a − H(τ))·e^(−b(t − τ))       t ≥ τ

    >>> round(st.Concurrent(a=100, c=40, b=0.2, tau=10).mean(10), 1)
    68.6
    """

    c: float
    b: float
    tau: float

    def __post_init__(self) -> None:
        for name in ("a", "b", "tau"):
            object.__setattr__(self, name, positive(name, getattr(self, name)))
        object.__setattr__(self, "c", number("c", self.c, 0, self.a))

    def share(self, t: Array) -> Array:
        b, c, k = self.b, self.c, (self.a - self.c) / self.tau
        coding = np.minimum(t, self.tau)
        while_coding = k * coding + (c - k / b) * -expm1(-b * coding)
        afterwards = (self.a - while_coding) * -expm1(-b * (t - coding))
        return (while_coding + afterwards) / self.a

    def _log_unfound(self, t: Array) -> Array:
        coding = np.minimum(t, self.tau)
        return np.log1p(-self.share(coding)) - self.b * (t - coding)

    def _log_density(self, t: Array) -> Array:
        b, c, k = self.b, self.c, (self.a - self.c) / self.tau
        coding = np.minimum(t, self.tau)
        intensity = b * c * exp(-b * coding) + k * -expm1(-b * coding)
        return np.log(intensity / self.a) - b * (t - coding)

    def _landmarks(self) -> Array:
        return np.union1d(super()._landmarks(), [self.tau])
