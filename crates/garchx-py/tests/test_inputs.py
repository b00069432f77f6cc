"""Every kind of input means the same series."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import garchx


def estimates(y, x, **keywords):
    fit = garchx.fit(y, x, **keywords)
    return [row["estimate"] for row in fit.coefficients]


def test_arrays_of_any_type_and_stride(daily):
    y, x = (np.round(20 * daily[name].to_numpy()).clip(-127, 127) for name in "ru")
    expected = estimates(y, x)
    for convert in [
        list,
        lambda a: a.astype(np.int8),
        lambda a: a.astype(np.float16),
        lambda a: a.astype(">f4"),
        lambda a: a.astype(object),
        lambda a: np.repeat(a, 3)[::3],
        lambda a: a[::-1].copy()[::-1],
        lambda a: a.reshape(-1, 1),
        lambda a: pd.Series(a).astype("Int64"),
        lambda a: pl.Series(a).cast(pl.Int16),
    ]:
        assert estimates(convert(y), convert(x)) == expected


def test_every_mark_of_a_missing_value_drops_its_row(daily):
    y, x = daily.r.to_numpy(), daily.u.to_numpy()
    expected = estimates(np.delete(y, 7), np.delete(x, 7))
    gap = np.arange(len(x)) == 7
    holed = [None if missing else value for value, missing in zip(x, gap, strict=True)]
    for marked in [
        np.where(gap, np.nan, x),
        np.ma.array(x, mask=gap),
        holed,
        [pd.NA if value is None else value for value in holed],
        pd.Series(holed, dtype="Float64"),
        pl.Series(holed),
    ]:
        assert estimates(y, marked) == expected


def test_pandas_objects_join_on_their_index_and_keep_it(daily):
    expected = estimates(daily.r.iloc[5:], daily.u.iloc[5:])
    shuffled = daily.u.iloc[5:].sample(frac=1, random_state=0)
    fit = garchx.fit(daily.r.iloc[::-1], shuffled)
    assert list(fit.params) == expected
    assert set(fit.params.index) == {"omega", "arch", "garch", "u"}
    assert fit.conditional_volatility.index.equals(daily.index[6:])
    assert fit.conditional_volatility.name == "r"
    np.testing.assert_allclose(fit.residuals, daily.r.iloc[6:])

    numbered = daily.reset_index(drop=True)
    assert estimates(numbered.r, numbered.u.iloc[5:]) == expected
    for relabel in [
        lambda i: i.date,
        lambda i: i.strftime("%Y-%m-%d"),
        lambda i: i.to_period("D"),
        lambda i: i.as_unit("s"),
    ]:
        assert estimates(daily.r, shuffled.set_axis(relabel(shuffled.index))) == expected
    assert estimates(daily.r, shuffled.reset_index()) == expected


def test_days_join_as_written_and_hours_by_the_instant(daily):
    expected = estimates(daily.r, daily.u)
    assert (
        estimates(daily.r.tz_localize("Asia/Tokyo"), daily.u.tz_localize("America/New_York"))
        == expected
    )
    hours = pd.date_range("2021-10-20", periods=len(daily), freq="h", tz="Europe/Berlin")
    hourly = daily.set_axis(hours)
    assert estimates(hourly.r, hourly.u.tz_convert("America/New_York")) == expected
    assert garchx.fit(hourly.r).residuals.index.tz == hours.tz


def test_a_monthly_index_is_known_only_after_its_month(daily):
    monthly = daily.u.groupby(daily.index.to_period("M")).first()
    with pytest.raises(garchx.DataError, match='x_missing="carry"'):
        garchx.fit(daily.r, monthly)
    ends = monthly.set_axis(monthly.index.end_time.normalize())
    by_hand = ends.reindex(daily.index, method="ffill")
    assert estimates(daily.r, monthly, x_missing="carry") == estimates(daily.r, by_hand)


def test_polars_frames_join_on_their_dates(daily):
    frame = pl.DataFrame(
        {"date": daily.index.to_numpy(), "r": daily.r.to_numpy(), "u": daily.u.to_numpy()}
    )
    frame = frame.with_columns(pl.col("date").dt.date())
    fit = garchx.fit(frame.select("date", "r"), frame.select("date", "u").slice(5).reverse())
    assert list(fit.params.values()) == estimates(daily.r.iloc[5:], daily.u.iloc[5:])
    assert fit.residuals["date"].equals(frame["date"].slice(6))
    assert isinstance(garchx.fit(frame["r"]).conditional_volatility, pl.Series)


def test_several_covariates_in_any_container(daily):
    expected = estimates(daily.r, daily[["u", "v"]])
    arrays = daily[["u", "v"]].to_numpy()
    for x in [[daily.u, daily.v], {"a": daily.u, "b": arrays[:, 1]}, arrays, list(arrays.T)]:
        assert estimates(daily.r, x) == expected
    assert {"x1", "x2"} < set(garchx.fit(daily.r, arrays).params.index)


def test_series_of_one_name_stay_apart(daily):
    y, x, w = (daily[name].rename("Close") for name in "ruv")
    fit = garchx.fit(y, x, mean_x=w)
    assert list(fit.params) == estimates(daily.r, daily.u, mean_x=daily.v)
    assert garchx.test(y, x).verdict.startswith("Close (x) raises the volatility of Close (y)")


def test_read_gives_a_vendors_file_in_order(tmp_path):
    path = tmp_path / "vendor.csv"
    path.write_text(
        'Prices\n\nDate,Ticker,Close\n01/17/2024,A,"$1,001.5"\n01/16/2024,A,n/a\n01/16/2024,B,3\n'
    )
    frame = garchx.read(path, where={"ticker": "A"})
    assert list(frame.index) == [pd.Timestamp("2024-01-16"), pd.Timestamp("2024-01-17")]
    assert list(frame["Ticker"]) == ["A", "A"]
    assert np.array_equal(frame["Close"], [np.nan, 1001.5], equal_nan=True)
    assert garchx.read(path, where="Ticker=A", library="polars")["Close"].to_list() == [
        None,
        1001.5,
    ]

    path.write_text("month,x\n2024-01,1\n2024-02,2\n2024-03,4\n")
    assert garchx.read(path).index.equals(pd.period_range("2024-01", periods=3, freq="M"))
    path.write_text("t,x\n2024-03-31 01:00+01:00,1\n2024-03-31 03:00+02:00,2\n")
    assert list(garchx.read(path).index) == list(
        pd.date_range("2024-03-31", periods=2, freq="h", tz="UTC")
    )
