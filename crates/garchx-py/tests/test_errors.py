"""Bad input names the keyword, and doubts become warnings."""

import numpy as np
import pandas as pd
import pytest

import garchx
from garchx import DataError, OptionError


@pytest.mark.parametrize(
    ("call", "kind", "phrase"),
    [
        (
            lambda d: garchx.test(d.r.to_numpy(), d.u.to_numpy()[1:]),
            DataError,
            "x= has 799 values and y= has 800",
        ),
        (lambda d: garchx.test(d.r.iloc[::-1], d.u.to_numpy()), DataError, "does not increase"),
        (lambda d: garchx.fit(100 + d.r.cumsum().abs()), DataError, "prices=True"),
        (lambda d: garchx.fit(d), DataError, "y= holds 3 series"),
        (lambda d: garchx.fit("r"), DataError, "y= must hold"),
        (lambda d: garchx.fit([]), DataError, "no rows"),
        (lambda d: garchx.fit(3.0), DataError, "0 dimensions"),
        (lambda d: garchx.fit(["1.5"] * 50), DataError, "y= holds '1.5'"),
        (lambda d: garchx.fit(d.r + 1j), DataError, "not a real number"),
        (lambda d: garchx.fit(d.r, d.index), DataError, "not a real number"),
        (lambda d: garchx.fit(d.r.where(d.r < 3, np.inf)), DataError, "infinite"),
        (lambda d: garchx.fit(d.stack()), DataError, "MultiIndex"),
        (lambda d: garchx.fit(pd.concat([d.r, 2 * d.r])), DataError, "2015-01-01"),
        (
            lambda d: garchx.fit(d.r.set_axis(d.index.strftime("%d/%m/%y"))),
            DataError,
            "to_datetime",
        ),
        (lambda d: garchx.fit(d.r, d.u, x_transform="none"), DataError, "x_transform="),
        (lambda d: garchx.fit(d.r, errors="cauchy"), OptionError, "errors= is not valid"),
        (lambda d: garchx.fit(d.r, arch_lags=9), OptionError, "arch_lags="),
        (lambda d: garchx.fit(d.r, d.u, x_lag=-1), OptionError, "x_lag= is not valid"),
        (lambda d: garchx.fit(d.r, from_="soon"), OptionError, "from_= is not valid"),
        (lambda d: garchx.test(d.r, d.u, alpha=float("nan")), OptionError, "alpha= cannot be"),
        (
            lambda d: garchx.test(d.r, d.u, control=d.v, method="lr-lf"),
            OptionError,
            'method="score"',
        ),
        (lambda d: garchx.test(d.r, d.u, control=2 * d.u), DataError, "control="),
        (lambda d: garchx.fit(d.r, d.u).forecast(5), OptionError, "x_assume="),
        (lambda d: garchx.fit(d.r, d.u).forecast(5, x_future=d.u), DataError, "the sample runs to"),
        (lambda d: garchx.screen(d.r), DataError, "no pair"),
        (lambda d: garchx.simulate(arch=2), OptionError, "arch="),
        (lambda d: garchx.read("absent.csv"), DataError, "absent.csv"),
        (lambda d: garchx.read("absent.csv", decimal="dot"), OptionError, "decimal="),
    ],
)
def test_errors_are_value_errors_that_name_no_flag(daily, call, kind, phrase):
    with pytest.raises(kind) as caught:
        call(daily)
    assert isinstance(caught.value, ValueError)
    assert phrase in str(caught.value)
    assert "--" not in str(caught.value)


def test_an_undermining_note_is_a_warning_at_the_callers_line(daily):
    calm = (daily.index.year == 2016).astype(float)
    with pytest.warns(garchx.VerdictWarning, match='direction="either"') as caught:
        result = garchx.test(daily.r * (1 - 0.7 * calm), calm, x_lag=0)
    assert caught[0].filename == __file__
    assert not result.firm
    assert [note.code for note in result.notes if note.undermines] == ["lowers"]
