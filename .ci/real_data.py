"""Checks garchx on real series that cannot be shipped. Usage: real_data.py GARCHX DATA_FOLDER"""

import json
import math
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

GARCHX, DATA = str(Path(sys.argv[1]).resolve()), sys.argv[2]
ENERGY, EQUITY = "series/eia_energy_2005_2019.csv", "series/mfgarch_sp500_rv_vix.csv"

Checks = Iterator[tuple[str, bool]]


def run(line: str) -> Any:
    return json.loads(subprocess.check_output([GARCHX, *shlex.split(line), "--json"], cwd=DATA))


def benchmark() -> Checks:
    """Fiorentini, Calzolari and Panattoni's values, to five significant digits."""
    call = "fit series/dmbp.csv --y ret --mean constant --init sample"
    rows = {
        ("model", "sandwich"): (-0.00619041, 0.0107613, 0.153134, 0.805974),
        ("se", "hessian"): (0.00846212, 0.00285271, 0.0265228, 0.0335527),
        ("se", "opg"): (0.00843359, 0.00132298, 0.0139737, 0.0165604),
        ("se", "sandwich"): (0.00918935, 0.00649319, 0.0535317, 0.0724614),
    }
    for (part, estimator), values in rows.items():
        found = run(f"{call} --se {estimator}")[part]
        for key, value in zip(("mu", "omega", "arch", "garch"), values, strict=True):
            yield f"{part} {estimator} {key}", math.isclose(found[key], value, rel_tol=1e-5)


def python_arch() -> Checks:
    """The log-likelihoods of arch 9.0.0, with a zero mean and backcast=mean(y**2)."""
    cases = {
        "series/dmbp.csv --y ret": (-1106.875616, -1106.522336),
        f"{ENERGY} --y wti --prices": (-8007.518969, -7984.658378),
        f"{ENERGY} --y gas --prices": (-9922.655967, -9922.636581),
        f"{EQUITY} --y return": (-6339.337897, -6229.863533),
    }
    for call, values in cases.items():
        for flag, value in zip(("", "--asymmetry"), values, strict=True):
            found = run(f"fit {call} --init sample {flag}")["model"]["loglik"]
            yield f"{call} {flag}", abs(found - value) < 2e-6


def asymmetry() -> Checks:
    """An independent implementation's statistics and critical values."""
    cases = {
        f"{ENERGY} --y brent --x wti --prices --x-prices": (8.026, 2.97),
        f"{EQUITY} --y return --x vix": (79.359, 3.90),
    }
    for call, (lr, critical_value) in cases.items():
        found = run(f"test {call} --asymmetry --draws 200000")["tests"]["lr_lf"]
        yield f"{call}: LR", abs(found["statistic"] - lr) < 0.002
        yield f"{call}: cv", abs(found["critical_value"] / critical_value - 1) < 0.03
    yield "leverage", "leverage" in run(f"test {EQUITY} --y return --x vix")["warning_codes"]


def downloads() -> Checks:
    """Each vendor's file, joined to another's with no flag about its format."""
    vix = "--x-file downloads/cboe_VIX_History.csv --x close"
    calls = [
        "yahoo_GSPC.csv --y 'Adj Close' --prices --x-file downloads/fred_dot_VIXCLS.csv --x 2",
        f"yfinance_GSPC.csv --y close --prices {vix}",
        f"nasdaq_AAPL.csv --y Close/Last --prices {vix}",
        f"bundesbank_USD_EUR.csv --y 2 --prices {vix}",
        f"french_5factors_daily.CSV --y Mkt-RF {vix}",
        "investing_NASDAQ100.csv --y price --prices --x-file downloads/cboe_vixarchive.xls --x 5",
    ]
    for call in calls:
        result = run(f"test downloads/{call}")
        yield call, result["n"] > 1500 and result["lr_dagger"] > 30


def main() -> int:
    checks = [*benchmark(), *python_arch(), *asymmetry(), *downloads()]
    failed = [name for name, passed in checks if not passed]
    print(*failed, f"{len(checks) - len(failed)} passed, {len(failed)} failed", sep="\n")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
