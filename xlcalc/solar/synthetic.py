"""Made-up hours of sun, for a site that has only twelve monthly means."""

from itertools import accumulate

import numpy as np

from xlcalc.arrays import Floats, Ints, Times
from xlcalc.errors import InputError
from xlcalc.series import MONTH_NAMES, Position, SunSeries
from xlcalc.solar.checks import LEAST_CLEARNESS
from xlcalc.solar.climate import hourly_temperatures, monthly_means, usual_temperatures
from xlcalc.solar.geometry import SunPath, sun_path
from xlcalc.solar.sky import direct_and_diffuse

HIGHEST_CLEARNESS = 0.85
"""A month's share of the sun above the atmosphere. The clearest high deserts reach about 0.8."""
_TWILIGHT_KWH_M2_DAY = 0.1
"""Near the polar night, a mean this small may be twilight or rounding."""
_DULLEST_DAY = 0.05
_PERSISTENCE = 0.3
"""How closely one day's clearness follows the last (Graham, Hollands and Unny 1988)."""
_SEED = 1
_UNITS = "Enter kWh/m² a day on level ground. Divide MJ/m² by 3.6, kWh/m² a month by its days, and W/m² by 41.7."


def synthetic_sun(
    monthly_kwh_m2_day: Floats, position: Position, time: Times, monthly_temperature_c: Floats | None = None
) -> SunSeries:
    """Make hours of sun in which each whole month has exactly the mean that is given, January first.

    Each month holds the quantiles of Bendt's distribution of daily clearness, in an order in which dull days
    come in runs. ``time`` may be any hours: a date is the same whichever others are asked for.
    Without temperatures, those usual for the latitude are taken.
    """
    means = _twelve(monthly_kwh_m2_day, "sun")
    temperature_c = _temperatures(monthly_temperature_c, position)
    hours = _whole_months(time)
    path = sun_path(hours, position)
    _check_means(means, monthly_means(hours, path.top_w_m2) * 24 / 1000, position)
    unknown = np.full(len(hours), np.nan)
    light = _global_irradiance(means, hours, path)
    direct, diffuse = direct_and_diffuse(SunSeries(hours, light, unknown, unknown, unknown, unknown), path)
    rows = np.searchsorted(hours, time, side="right") - 1
    air = hourly_temperatures(temperature_c, time)
    return SunSeries(time, light[rows], direct[rows], diffuse[rows], air, unknown[rows])


def bendt_clearness(mean: float, days: int) -> Floats:
    """Return the clearness of each day of a month, dullest first, by Bendt, Collares-Pereira and Rabl (1981).

    The clearest day is that of Hollands and Huget (1983). A month too near either limit has all its days alike.
    """
    clearest = 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8
    if not _DULLEST_DAY < mean < clearest:
        return np.full(days, mean)
    shares = (np.arange(days) + 0.5) / days
    # The density is exponential. Its steepness is the one at which these very days have the mean.
    steepness = np.linspace(-60, 60, 240)[:, None]
    spread = _DULLEST_DAY + (clearest - _DULLEST_DAY) * np.log1p(shares * np.expm1(steepness)) / steepness
    nearest = spread[np.abs(spread.mean(axis=1) - mean).argmin()]
    return np.asarray(nearest * mean / nearest.mean())


def _global_irradiance(means: Floats, hours: Times, path: SunPath) -> Floats:
    top = path.top_w_m2.reshape(-1, 24)
    shape = top * _midday_lift(path).reshape(-1, 24)
    shape *= (top.sum(axis=1) / np.maximum(shape.sum(axis=1), 1e-12))[:, None]
    months = hours[::24].astype("datetime64[M]")
    twilight = np.maximum(np.cos(path.hour_angle), 0).reshape(-1, 24)
    light = np.zeros_like(top)
    for month in np.unique(months):
        days, number = np.flatnonzero(months == month), int(month.astype(np.int64))
        wanted = 1000 * means[number % 12] * len(days)
        sunshine = min(wanted, HIGHEST_CLEARNESS * top[days].sum())
        if sunshine > 0:
            clearness = bendt_clearness(sunshine / top[days].sum(), len(days))[_ranks(number, len(days))]
            light[days] = shape[days] * clearness[:, None]
            light[days] *= sunshine / light[days].sum()
        light[days] += (wanted - sunshine) * twilight[days] / twilight[days].sum()
    return light.ravel()


def _midday_lift(path: SunPath) -> Floats:
    """How much clearer an hour is when the sun is high, after Collares-Pereira and Rabl (1979)."""
    sunset = path.lit_share.reshape(-1, 24).sum(axis=1) * np.pi / 24
    season = np.repeat(np.sin(sunset - np.pi / 3), 24)
    return np.asarray(np.maximum(0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * np.cos(path.hour_angle), 0))


def _ranks(month: int, days: int) -> Ints:
    """Each day's place from dullest to clearest, following a first-order autoregression."""
    shocks = np.random.default_rng([_SEED, abs(month)]).normal(size=days)
    shocks[1:] *= np.sqrt(1 - _PERSISTENCE**2)
    weather = list(accumulate(shocks.tolist(), lambda before, shock: _PERSISTENCE * before + shock))
    return np.argsort(np.argsort(weather))


def _whole_months(time: Times) -> Times:
    """Every hour of each month that ``time`` touches."""
    months = np.unique(time.astype("datetime64[D]")).astype("datetime64[M]")
    spans = [np.arange(month, month + np.timedelta64(1, "M"), dtype="datetime64[h]") for month in np.unique(months)]
    return np.concatenate(spans).astype("datetime64[m]")


def _twelve(values: Floats, what: str) -> Floats:
    twelve = np.asarray(values, dtype=float).ravel()
    if len(twelve) != 12:
        raise InputError(f"The {what} needs twelve monthly means, January first, but has {len(twelve)}.")
    if not np.isfinite(twelve).all():
        month = int(np.isfinite(twelve).argmin())
        raise InputError(f"The {what} for {MONTH_NAMES[month]} is missing. Enter all twelve months.", row=month)
    return twelve


def _temperatures(given_c: Floats | None, position: Position) -> Floats:
    if given_c is None:
        return usual_temperatures(position.latitude)
    monthly = _twelve(given_c, "temperature")
    month = int(np.abs(monthly).argmax())
    if abs(monthly[month]) > 50:
        raise InputError(
            f"The temperature for {MONTH_NAMES[month]} is {monthly[month]:g}. Enter the month's mean in °C, not °F.",
            row=month,
        )
    return monthly


def _check_means(means: Floats, top_kwh_m2_day: Floats, position: Position) -> None:
    most = HIGHEST_CLEARNESS * top_kwh_m2_day
    too_high = means > most + _TWILIGHT_KWH_M2_DAY
    too_low = (means < 0) | (means < LEAST_CLEARNESS * top_kwh_m2_day - _TWILIGHT_KWH_M2_DAY)
    if too_high.any():
        month = int(too_high.argmax())
        raise InputError(
            f"The sun for {MONTH_NAMES[month]} is {means[month]:g}, but at most {most[month]:.1f} kWh/m² a day can "
            f"reach latitude {position.latitude:g} then. {_UNITS} Figures for a tilted panel do not serve, and a "
            "southern latitude is negative.",
            row=month,
        )
    if too_low.any():
        month = int(too_low.argmax())
        raise InputError(
            f"The sun for {MONTH_NAMES[month]} is {means[month]:g}, less than the dullest month at latitude "
            f"{position.latitude:g} has. Enter kWh/m² a day on level ground, January first.",
            row=month,
        )
