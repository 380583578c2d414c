"""What was simulated: the year's load and wind, and the sizes and prices that Run worked out."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from xlcalc.sheets.declaring.fields import ONE_PLACE, TWO_PLACES, WHOLE, Field, money, number, percent, text
from xlcalc.sheets.declaring.items import Section
from xlcalc.sheets.declaring.sentences import quoted
from xlcalc.studies.hybrid.comparison import Proposal, System
from xlcalc.studies.hybrid.model import Case
from xlcalc.studies.hybrid.operation import ratio, turbine_output_kw
from xlcalc.templates.hybrid.assumptions import CURVE_FORMAT
from xlcalc.templates.hybrid.inputs import NO_STORAGE, STORAGE
from xlcalc.templates.hybrid.wording import additions, describe, describe_gensets, describe_today
from xlcalc.wind.site import hub_factor

NOTICED_UNMET_KWH = 0.5
"""Less than this in a year shows as 0."""

SIMULATED = Section("What was simulated")
_LOAD_KWH = SIMULATED.add(number("load_kwh", "Load", "kWh a year", fmt=WHOLE))
_MEAN_KW = SIMULATED.add(number("simulated_mean_kw", "Mean load while open", "kW", fmt=TWO_PLACES))
_PEAK_KW = SIMULATED.add(number("simulated_peak_kw", "Peak load", "kW", fmt=TWO_PLACES))
_OPEN_HOURS = SIMULATED.add(number("open_hours", "Hours open", "a year", fmt=WHOLE))
TOLERATED_UNMET = SIMULATED.add(
    number("tolerated_unmet_kwh", "Unmet load within the limit", "kWh a year", fmt=TWO_PLACES, since=2)
)
HUB_SPEED = SIMULATED.add(number("mean_hub_speed", "Mean wind at the hub", "m/s", fmt=TWO_PLACES))
CAPACITY_FACTOR = SIMULATED.add(percent("gross_capacity_factor", "Capacity factor before losses", since=2))
SIZED_TURBINE_COUNT = SIMULATED.add(number("sized_turbine_count", "Turbines", fmt=WHOLE))
_TURBINE_KW = SIMULATED.add(number("sized_turbine_kw", "Rating of one turbine", "kW", fmt=ONE_PLACE))
SIZED_PENETRATION = SIMULATED.add(percent("sized_penetration", "Wind penetration"))
SIZED_GENSET_COUNT = SIMULATED.add(number("sized_genset_count", "Gensets proposed", fmt=WHOLE, since=2))
SIZED_GENSET_KW = SIMULATED.add(number("sized_genset_kw", "Size of each", "kW", fmt=ONE_PLACE, since=2))
SIZED_BASELINE_COUNT = SIMULATED.add(number("sized_baseline_count", "Gensets today", fmt=WHOLE))
BASELINE_FUEL_RATE = SIMULATED.add(
    number("baseline_litres_per_kwh", "Litres for a kWh today", "L/kWh", fmt=TWO_PLACES, since=2)
)
_USED_INTERCEPT = SIMULATED.add(number("used_fuel_intercept", "Fuel curve: intercept", "L/h per kW", fmt=CURVE_FORMAT))
USED_SLOPE = SIMULATED.add(number("used_fuel_slope", "Fuel curve: slope", "L/kWh", fmt=CURVE_FORMAT))
SIZED_BATTERY_KWH = SIMULATED.add(number("sized_battery_kwh", "Battery", "kWh", fmt=ONE_PLACE, since=2))
SIZED_TANK = SIMULATED.add(number("sized_tank_m3", "Air tank", "m³", fmt=ONE_PLACE))
_COMPRESSOR_KW = SIMULATED.add(number("sized_compressor_kw", "Compressor", "kW", fmt=ONE_PLACE))
_COMPRESSION = SIMULATED.add(number("compression_kj_per_kg", "Work to compress air", "kJ/kg", fmt=ONE_PLACE))
_TURBINE_PRICE = SIMULATED.add(money("sized_turbine_price_per_kw", "Turbine price", "$/kW", since=2))
_KEPT_COUNT = SIMULATED.add(number("sized_kept_count", "Today's gensets kept beside", fmt=WHOLE, since=2))
UNGUARDED_HOURS = SIMULATED.add(
    number("unguarded_hours", "Hours with no reserve or store", "a year", fmt=WHOLE, since=2)
)
LOSING_PART = SIMULATED.add(text("losing_part", "It does better without its", since=2))

SOLAR = Section("The solar array")
_SOLAR_KW = SOLAR.add(number("sized_solar_kw", "Size", "kW DC", fmt=ONE_PLACE, since=2))
_SOLAR_KWH = SOLAR.add(number("solar_energy_kwh", "Made in its first year", "kWh AC", fmt=WHOLE, since=2))
_SOLAR_PRICE = SOLAR.add(money("sized_solar_price_per_kw", "Price", "$/kW", since=2))

BEST_GENSETS = Section("The best system without wind, sun or storage")
_BEST_COUNT = BEST_GENSETS.add(number("best_gensets_count", "Gensets", fmt=WHOLE, since=2))
_BEST_KW = BEST_GENSETS.add(number("best_gensets_kw", "Size of each", "kW", fmt=ONE_PLACE, since=2))
_BEST_KEPT = BEST_GENSETS.add(number("best_gensets_kept_count", "Today's gensets kept beside", fmt=WHOLE, since=2))

WORDS = Section("Words for the Summary (not printed)")
PROPOSAL_WORDS = WORDS.add(text("proposal_in_words", "The proposal", since=2))
ADDITIONS = WORDS.add(text("proposal_adds", "What it has besides gensets", since=2))
BEST_GENSETS_WORDS = WORDS.add(text("best_gensets_in_words", "The best gensets", since=2))
TODAY_WORDS = WORDS.add(text("today_in_words", "Today's gensets", since=2))
RESULTS = (*SIMULATED, *SOLAR, *BEST_GENSETS, *WORDS)

HAS_TURBINES = f"SUM({SIZED_TURBINE_COUNT.name})>0"
HAS_ARRAY = f"SUM({_SOLAR_KW.name})>0"
HAS_STORE = f"{STORAGE.name}<>{quoted(NO_STORAGE)}"
KEEPS_ANY = f"SUM({_KEPT_COUNT.name},{_BEST_KEPT.name})>0"
ONLY_GENSETS = f'{ADDITIONS.name}=""'


def sized_values(case: Case, proposal: Proposal, systems: Mapping[str, System]) -> dict[str, Any]:
    """Return the values of these results."""
    year, today, best_gensets = case.year, systems["today"].run, systems["best"].run.designs.gensets(0)
    (intercept,), (slope,) = case.fuel_line(np.array([proposal.genset_kw]))
    figures: dict[Field, Any] = {
        _LOAD_KWH: year.load_kwh,
        _MEAN_KW: year.mean_kw,
        _PEAK_KW: year.peak_kw,
        _OPEN_HOURS: year.is_open.sum() * year.per_year,
        SIZED_TURBINE_COUNT: proposal.turbine_count,
        SIZED_GENSET_COUNT: proposal.genset_count,
        SIZED_GENSET_KW: proposal.genset_kw,
        _KEPT_COUNT: proposal.kept_count,
        SIZED_BASELINE_COUNT: case.baseline.genset_count,
        BASELINE_FUEL_RATE: ratio(today.yearly.fuel_litres, today.served_kwh)[0],
        _USED_INTERCEPT: intercept,
        USED_SLOPE: slope,
        SIZED_BATTERY_KWH: proposal.battery_kwh,
        SIZED_TANK: proposal.tank_m3,
        _COMPRESSOR_KW: systems["air"].run.compressor_kw[0],
        _COMPRESSION: case.air.compressor.work_kj_per_kg(case.air.tank),
        _SOLAR_KW: proposal.solar_kw,
        _SOLAR_KWH: systems[proposal.system].run.solar_kwh[0],
        _SOLAR_PRICE: case.solar.price_at(np.array([proposal.solar_kw]))[0] if case.solar else 0,
        _BEST_KW: best_gensets.genset_kw,
        _BEST_COUNT: best_gensets.genset_count,
        _BEST_KEPT: best_gensets.kept_count,
        PROPOSAL_WORDS: describe(proposal, case.baseline),
        ADDITIONS: additions(proposal),
        TODAY_WORDS: describe_today(case.baseline),
        BEST_GENSETS_WORDS: describe_gensets(best_gensets, case.baseline),
    }
    return {field.name: value for field, value in (figures | _of_the_turbine(case, proposal)).items()}


def _of_the_turbine(case: Case, proposal: Proposal) -> dict[Field, float]:
    year, offer, rated_kw = case.year, proposal.offer, proposal.offer.turbine.rated_kw
    if not offer.is_real:
        return {_TURBINE_KW: 0, _TURBINE_PRICE: 0}
    to_hub = hub_factor(replace(case.site, hub_height_m=offer.hub_height_m))
    gross_kw = turbine_output_kw(replace(case, energy_losses=0), offer)[year.is_open]
    return {
        HUB_SPEED: float(year.wind.speed_m_s[year.is_open].mean()) * to_hub,
        CAPACITY_FACTOR: gross_kw.mean() / rated_kw,
        _TURBINE_KW: rated_kw,
        _TURBINE_PRICE: offer.price_per_kw,
        SIZED_PENETRATION: proposal.turbine_count * rated_kw / year.peak_kw,
    }
