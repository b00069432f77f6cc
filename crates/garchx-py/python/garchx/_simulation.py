"""Made-up returns."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from . import _native
from ._call import encode
from ._types import Floats


class Simulation(NamedTuple):
    """One simulated path, of ``n + 1`` rows.

    Attributes
    ----------
    y : ndarray
        The returns.
    x : ndarray
        The covariate, not squared.
    variance : ndarray
        The conditional variance of each return.
    """

    y: Floats
    x: Floats
    variance: Floats


def simulate(
    n: int = 500,
    *,
    variance: Literal["garch", "egarch", "aparch"] = "garch",
    zeta: float = 1.0,
    omega: float | None = None,
    arch: float | Sequence[float] = 0.0,
    asymmetry: float | Sequence[float] = 0.0,
    garch: float | Sequence[float] = 0.2,
    power: float | None = None,
    beta2: float = 0.0,
    signed: bool = False,
    mu: float = 0.0,
    ar: float | Sequence[float] = (),
    mean_x: float = 0.0,
    phi: float = 0.5,
    kappa: float = 0.0,
    errors: Literal["gaussian", "t", "skew-t", "ged"] | None = None,
    df: float | None = None,
    skew: float | None = None,
    burn_in: int = 100,
    seed: int | None = None,
) -> Simulation:
    """Simulates returns and an AR(1) covariate. The default is column 1 of the paper's Table 1.

    Parameters
    ----------
    n : int
        Observations. One more row is made, to supply their lags.
    variance : {"garch", "egarch", "aparch"}
    zeta, omega : float
        The variance when all else has long been zero, or the constant of its equation.
    arch, asymmetry, garch : float or sequence of float
        The coefficients at each lag.
    power : float, optional
        APARCH's power.
    beta2 : float
        The coefficient of the last ``x`` squared, or with ``signed`` of ``x`` itself.
    signed : bool
    mu, ar, mean_x : float
        The constant of the mean, and its coefficients of past returns and of the last ``x``.
    phi, kappa : float
        The autoregressive coefficient of ``x``, and the correlation of its shocks with the errors.
    errors : {"gaussian", "t", "skew-t", "ged"}, optional
        By default the first law that has the ``df`` and ``skew`` given.
    df, skew : float, optional
    burn_in : int
        Periods to simulate and throw away first.
    seed : int, optional
        It has a fixed default, so vary it for different paths.

    Returns
    -------
    Simulation

    Examples
    --------
    >>> y, x, variance = garchx.simulate(1000, arch=0.1, garch=0.8, df=6, seed=1)
    >>> y.shape
    (1001,)
    """
    path = _native.simulate(encode(locals()))
    return Simulation(*(np.frombuffer(column, np.float64).copy() for column in path))
