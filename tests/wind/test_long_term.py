"""demo_mast.npz is brightwind's demo mast and its MERRA-2 node. scripts/extract_demo_mast.py writes it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from xlcalc.errors import InputError
from xlcalc.series import WindSeries, hourly_times
from xlcalc.turbines import find_turbine
from xlcalc.wind.curve import output_kw
from xlcalc.wind.long_term import correct_to_long_term, scale_to_mean, shared_speeds
from xlcalc.wind.synthetic import synthetic_wind


def record(name):
    with np.load(Path(__file__).with_name("demo_mast.npz")) as demo:
        start, mm_s = str(demo[f"{name}_start"]), demo[f"{name}_mm_s"]
    unknown = np.full(len(mm_s), np.nan)
    return WindSeries(hourly_times(start, len(mm_s)), np.where(mm_s < 0, np.nan, mm_s / 1000), *[unknown] * 3)


MAST, REFERENCE = record("site"), record("reference")


def part(wind, first_month, months):
    start = np.datetime64(first_month, "M")
    inside = (wind.time >= start) & (wind.time < start + np.timedelta64(months, "M"))
    return replace(wind, speed_m_s=np.where(inside, wind.speed_m_s, np.nan))


def test_least_squares_on_our_pairs_equals_brightwinds():
    site, reference = shared_speeds(MAST, REFERENCE)
    assert len(site) == 12_369
    assert np.polyfit(reference, site, 1) == approx([0.989217, -0.036162], abs=1e-5)


def test_variance_ratio_on_the_demo_mast():
    found = correct_to_long_term(MAST, REFERENCE)
    assert (found.line.slope, found.line.offset_m_s) == approx((1.151544, -1.277438), abs=1e-5)
    assert found.wind.speed_m_s.mean() == approx(7.601, abs=5e-4)
    assert found.wind.speed_m_s.min() == 0
    assert found.correlation == approx(0.989217 / 1.151544, abs=1e-5)
    assert (found.overlap_hours, found.clock_shift_hours) == (12_369, 0)


@pytest.mark.parametrize(("months", "most_error"), [(3, 0.08), (6, 0.05), (12, 0.03)])
def test_a_few_months_predict_the_whole_masts_energy(months, most_error):
    curve, (site, reference) = find_turbine("Bergey Excel 10").curve, shared_speeds(MAST, REFERENCE)
    starts = np.datetime64("2016-06") + np.arange(14 - months)
    lines = [correct_to_long_term(part(MAST, start, months), REFERENCE).line for start in starts]
    errors = [output_kw(curve, line.at(reference)).sum() / output_kw(curve, site).sum() - 1 for line in lines]
    assert np.sqrt(np.mean(np.square(errors))) < most_error


def test_three_months_are_worth_less_than_a_year_and_a_corrected_year_more():
    three, six, twelve = (correct_to_long_term(part(MAST, "2016-06", n), REFERENCE).record_years for n in (3, 6, 12))
    assert three < six < twelve < 17.5
    assert three < 1 < twelve


def test_the_long_record_takes_on_the_sites_direction_and_air():
    def with_weather(wind, direction, temperature, pressure):
        known = {"direction_deg": direction, "temperature_c": temperature, "pressure_kpa": pressure}
        return replace(wind, **{name: np.full(len(wind.time), value) for name, value in known.items()})

    wind = correct_to_long_term(with_weather(MAST, 10.0, 5.0, np.nan), with_weather(REFERENCE, 350.0, 8.0, 99.0)).wind
    assert (wind.direction_deg[0], wind.temperature_c[0], wind.pressure_kpa[0]) == approx((10, 5, 99))


@pytest.mark.parametrize(
    ("site", "reference", "reason"),
    [
        (part(MAST, "2016-07", 1), REFERENCE, "share 744 hours"),
        (MAST, part(REFERENCE, "2001-01", 60), r"\(2001-01-01 to 2005-12-31\) share 0 hours"),
        (MAST, part(REFERENCE, "2016-06", 12), "hardly longer"),
        (part(MAST, "2016-06", 3), part(REFERENCE, "2016-04", 8), "part of a year"),
        (MAST, replace(REFERENCE, speed_m_s=REFERENCE.speed_m_s[::-1]), "nearer station"),
        (replace(MAST, speed_m_s=MAST.speed_m_s * 0 + 0.3), REFERENCE, "correlation is 0.00"),
        (MAST, replace(REFERENCE, time=REFERENCE.time + np.timedelta64(9, "h")), "h earlier"),
        (part(MAST, "1990-01", 1), REFERENCE, "no speeds"),
    ],
)
def test_a_poor_reference_is_refused(site, reference, reason):
    with pytest.raises(InputError, match=reason) as refusal:
        correct_to_long_term(site, reference, "reference")
    assert refusal.value.field == "reference"


def test_a_usable_reference_on_another_clock_is_pointed_out():
    found = correct_to_long_term(MAST, replace(REFERENCE, time=REFERENCE.time - np.timedelta64(3, "h")))
    assert found.clock_shift_hours >= 3


def test_a_year_is_scaled_to_a_typed_mean_but_not_to_one_in_another_unit():
    year = synthetic_wind(5.0)
    assert scale_to_mean(year, 5.5).speed_m_s == approx(1.1 * year.speed_m_s)
    with pytest.raises(InputError, match="Check its unit"):
        scale_to_mean(year, 11.2)
    with pytest.raises(InputError, match="part of a year"):
        scale_to_mean(part(year, "2025-01", 3), 5.5)


def test_a_reference_without_directions_takes_the_sites_own_rose():
    """At this site every wind above 8 m/s is from the west, and every other from the east."""
    site = replace(MAST, direction_deg=np.where(MAST.speed_m_s > 8, 270.0, 90.0))
    wind = correct_to_long_term(site, REFERENCE).wind
    assert np.mean(wind.direction_deg == 270) == approx(
        np.sum(MAST.speed_m_s > 8) / np.sum(MAST.speed_m_s > 0), abs=0.001
    )
    assert set(wind.direction_deg[wind.speed_m_s > 9]) == {270}
