"""Does this covariate drive volatility?

Valid tests, fits and forecasts for GARCH-X models. The keywords are the flags of the ``garchx``
command, with underscores.

Examples
--------
>>> import garchx
>>> oil = garchx.example()
>>> result = garchx.test(oil["WTI"], oil["Brent"], prices=True, x_prices=True, ar=1)
>>> result.method, result.n
('lr-lf', 390)
"""

from ._errors import DataError, GarchxError, Note, OptionError, VerdictWarning
from ._files import example, read
from ._fit_results import CompareResult, FitResult, ForecastResult, RollingResult
from ._models import compare, fit
from ._native import VERSION as _VERSION
from ._simulation import Simulation, simulate
from ._test_results import ScreenResult, TestResult
from ._tests import screen, test

__version__: str = _VERSION

__all__ = [
    "CompareResult",
    "DataError",
    "FitResult",
    "ForecastResult",
    "GarchxError",
    "Note",
    "OptionError",
    "RollingResult",
    "ScreenResult",
    "Simulation",
    "TestResult",
    "VerdictWarning",
    "compare",
    "example",
    "fit",
    "read",
    "screen",
    "simulate",
    "test",
]
