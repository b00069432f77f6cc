import json
import subprocess
import sys

import pandas as pd
import pytest

import garchx


@pytest.fixture
def oil():
    return garchx.example()


@pytest.fixture
def daily():
    """Returns that x drives, with a second covariate that is idle."""
    path = garchx.simulate(799, arch=0.1, garch=0.6, beta2=0.3, seed=1)
    columns = {"r": path.y, "u": path.x, "v": garchx.simulate(799, seed=2).x}
    return pd.DataFrame(columns, index=pd.bdate_range("2015-01-01", periods=800, name="date"))


@pytest.fixture
def command(tmp_path, daily):
    """Runs the command that the wheel installs, in a folder that holds daily.csv."""
    daily.to_csv(tmp_path / "daily.csv")

    def run(line, parse=json.loads):
        words = [sys.executable, "-m", "garchx", *line.split()]
        words += ["--json"] if parse is json.loads else []
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=True)
        return parse(done.stdout)

    return run
