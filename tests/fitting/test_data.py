import datetime
import warnings

import numpy as np
import pandas as pd
import pytest

import qbdteach as qt
from qbdteach.fitting.timestamps import refuse_timestamps

RNG = np.random.default_rng(0)
X = RNG.exponential(2, 300)
CLOCK = np.cumsum(X)
DATES = pd.Series(pd.to_datetime(CLOCK, unit="s"))
both = pytest.mark.parametrize("kind", [qt.PhaseType, qt.MarkovianArrivals])


@both
@pytest.mark.parametrize(
    "form",
    [
        list,
        tuple,
        iter,
        pd.Series,
        pd.DataFrame,
        np.float32,
        np.atleast_2d,
        lambda x: pd.Series(x, index=np.arange(len(x))[::-1], dtype="Float64"),
        lambda x: pd.Series(x, dtype=object),
    ],
)
def test_times_as_people_hold_them(kind, form):
    expected = -len(X) * (np.log(X.mean()) + 1)
    assert kind.fit(form(X), 1).log_likelihood(form(X)) == pytest.approx(expected)


@both
@pytest.mark.parametrize(
    "times, cause",
    [
        ([1, np.nan, 2], r"\[1\] is missing.*NaN"),
        ([1, None, 2], r"\[1\] is missing"),
        ([1, pd.NA, 2], r"\[1\] is missing"),
        (pd.Series([1, None, 2], dtype="Int64"), r"\[1\] is missing"),
        (pd.Series(CLOCK).diff(), r"\[0\] is missing"),
        ([1, -2, 3], r"\[1\] is negative"),
        ([1, np.inf], "finite"),
        (["1.5", "2"], r"\[0\] is the text '1.5'"),
        ([1.5, 2, "n/a"], r"\[2\] is the text 'n/a'"),
        ("times.csv", "text 'times.csv'"),
        (DATES, "is a timestamp"),
        (DATES.dt.tz_localize("UTC"), "is a timestamp"),
        (DATES.diff().dropna(), "timedelta.*total_seconds"),
        ([datetime.timedelta(1)] * 3, "timedelta"),
        (CLOCK, "timestamps.*np.diff"),
        (CLOCK[::-1], "timestamps"),
        (CLOCK.round(), "timestamps"),
        (CLOCK + RNG.normal(0, 0.05, 300) + 1, "timestamps"),  # a few are out of order
        (9 + 8 * CLOCK / CLOCK[-1], "timestamps"),
        (9 + 8 * CLOCK[:40] / CLOCK[40], "timestamps"),
        (540 + 480 * CLOCK / CLOCK[-1], "timestamps"),
        (1.7e9 + CLOCK[:12], "timestamps"),
        (1.7e9 + CLOCK[:6], "timestamps"),
        (1.7e9 + RNG.permutation(CLOCK), "timestamps"),
        (pd.DataFrame({"a": X, "b": X}), r"one list or column.*\(300, 2\)"),
        ([[1, 2], [3]], "ragged"),
        ([True, False], "number"),
        (3.5, "single number"),
        ([], "empty"),
        ([0, 0, 0], "only zeros"),
        ([1], "too few"),
        (np.broadcast_to(1.0, 10**7 + 1), "limit"),
    ],
)
def test_bad_times_are_named(kind, times, cause):
    with pytest.raises(qt.ModelError, match=cause):
        kind.fit(times, 2)


@both
@pytest.mark.parametrize(
    "name, value",
    [("phases", 0), ("phases", 2.5), ("phases", 21), ("seed", -1), ("progress", "yes")],
)
def test_bad_settings_are_named(kind, name, value):
    with pytest.raises(qt.ModelError, match=name):
        kind.fit(X, **{"phases": 2, name: value})


@pytest.mark.parametrize(
    "x", [X, RNG.uniform(1, 3, 500), RNG.normal(100, 1, 500), RNG.weibull(3, 500)]
)
def test_sorted_durations_have_a_law_but_are_no_sequence_of_gaps(x):
    assert qt.PhaseType.fit(np.sort(x), 1).mean == pytest.approx(x.mean())
    with pytest.raises(qt.ModelError, match="sorted"):
        qt.MarkovianArrivals.fit(np.sort(x), 1)


def test_small_sorted_samples_are_seldom_taken_for_timestamps():
    rng, doubted = np.random.default_rng(1), []
    for x in np.sort(rng.gamma(4, 1, (200, 30))):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            try:
                refuse_timestamps("times", x)
            except (qt.ModelError, UserWarning) as error:
                doubted.append(isinstance(error, qt.ModelError))
    assert sum(doubted) <= 3 and len(doubted) <= 12


def test_times_of_day_with_a_rush_get_a_warning():
    hours = np.sort(np.r_[np.linspace(9, 17, 40), np.linspace(12, 14, 60)])
    with pytest.warns(UserWarning, match="timestamps"):
        qt.PhaseType.fit(hours, 1)


def test_one_huge_outlier_leaves_the_other_times_as_they_are():
    x = np.append(X, 1e15)
    for law in qt.PhaseType.fit(x, 2), qt.MarkovianArrivals.fit(x, 2).gap:
        # One phase takes the outlier, and the other is the best exponential law.
        assert law.quantile(0.5) == pytest.approx(X.mean() * np.log(2), 0.01)
