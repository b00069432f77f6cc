"""Prints the mean seconds per fit of a Python peer. Usage: fit.py arch|gjr-garch-x FILE..."""

import sys
import time
import warnings
from collections.abc import Callable

import pandas as pd


def fitter(peer: str) -> Callable[[pd.DataFrame], object]:
    """Imports only the peer that is asked for, so that a missing one fails alone."""
    if peer == "arch":
        from arch import arch_model

        # arch has no covariates in the variance, so it fits the smaller model.
        return lambda data: arch_model(data["y"], mean="zero").fit(disp="off").std_err

    from gjr_garch_x import estimate_gjr_garch_x

    return lambda data: estimate_gjr_garch_x(data["y"], data[["x"]].shift(fill_value=0) ** 2)


def main() -> None:
    warnings.simplefilter("ignore")
    fit, samples = fitter(sys.argv[1]), [pd.read_csv(path) for path in sys.argv[2:]]
    # The first call pays for lazy imports and compilation.
    fit(samples[0])
    start = time.perf_counter()
    for sample in samples:
        fit(sample)
    print((time.perf_counter() - start) / len(samples))


if __name__ == "__main__":
    main()
