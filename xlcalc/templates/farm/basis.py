"""What was studied, in words for the report."""

from typing import Any

from xlcalc.arrays import Times
from xlcalc.series import LoadSeries
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import text
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.studies.farm.solar import Panels
from xlcalc.studies.farm.wind import Turbines
from xlcalc.templates.common.solar import Sunshine
from xlcalc.templates.farm.inputs import facts
from xlcalc.templates.farm.inputs.plan import EXISTING_KW, HAS_TURBINE
from xlcalc.templates.farm.inputs.tariff import RATE_STRUCTURE
from xlcalc.templates.farm.inputs.wind import height_as_typed
from xlcalc.templates.farm.site_wind import Shelter, wind_basis
from xlcalc.templates.farm.study_inputs import Study

BASIS_RESULTS = (text("study_basis", "What was studied"), text("plan_name", "The plan", since=2))
_HOURS_A_DAY = 24
_COMPASS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")


def basis_values(inputs: Inputs, study: Study, appraisal: Appraisal, shelter: Shelter | None) -> dict[str, Any]:
    mix, year, said = appraisal.mix, study.year, []
    for source in mix.sources:
        if isinstance(source, Turbines):
            said.append(_of_the_turbines(inputs, source))
        elif isinstance(source, Panels) and study.sunshine:
            said.append(_of_the_panels(source, study.sunshine))
    if mix.store:
        said.append(f"A battery of {mix.store.battery.capacity_kwh:,g} kWh and {mix.store.battery.power_kw:,.4g} kW.")
    if year.farm.existing:
        said.append(f"The {inputs[EXISTING_KW]:,g} kW of solar already there is in both bills.")
    load = f"an illustrative {inputs[facts.FARM_TYPE]} pattern"
    if isinstance(year.farm.load, LoadSeries):
        load = "meter data"
    elif inputs[facts.BILLS[0]] is not None:
        load = f"twelve bills and {load}"
    said.append(f"The farm uses {year.total(year.load_kw):,.0f} kWh a year ({load}).")
    said.append(f"Tariff: {inputs[RATE_STRUCTURE]}, {year.farm.tariff.export_scheme}.")
    if appraisal.turbines and shelter:
        said.append(wind_basis(inputs, appraisal.turbines, shelter))
    return {"study_basis": " ".join(said).strip(), "plan_name": mix.name}


def _of_the_turbines(inputs: Inputs, turbines: Turbines) -> str:
    wind, unit = turbines.wind, inputs[facts.SPEED_UNIT]
    hub = f"{wind.site.hub_height_m:.4g} m"
    if HAS_TURBINE.evaluate(inputs.cells):
        hub = height_as_typed(inputs, facts.HUB_HEIGHT, facts.HUB_FEET)
    return (
        f"{_counted(turbines)}, hub at {hub}. "
        f"Wind of {wind.mean(wind.year.speed_m_s) / facts.SPEED_UNITS[unit]:.1f} {unit} at "
        f"{height_as_typed(inputs, facts.MEASURED_HEIGHT, facts.MEASURED_FEET)}, "
        f"{_records(wind.year.time) if wind.is_measured else 'a mean that is spread over the hours of a made-up year'}."
    )


def _counted(turbines: Turbines) -> str:
    name, size = turbines.turbine.name, f"{turbines.rated_kw:,g} kW"
    return f"One {name} ({size})" if turbines.count == 1 else f"{turbines.count} of the {name} ({size} in all)"


def _of_the_panels(panels: Panels, sunshine: Sunshine) -> str:
    array, years = sunshine.array, round(sunshine.record_years or 0)
    weather = f"{'a year' if years <= 1 else f'{years} years'} of hourly records"
    return (
        f"{panels.rated_kw:,g} kW of solar on the {array.mounting}, tilted {array.tilt_deg:g}° to the "
        f"{_COMPASS[round(array.azimuth_deg / 45) % len(_COMPASS)]}"
        f"{f', with {array.snowfall_cm:,.0f} cm of snow a year' if round(array.snowfall_cm or 0) else ''}. "
        f"Sun from {weather if sunshine.record_years else 'twelve monthly means'}."
    )


def _records(time: Times) -> str:
    # Whole years of UTC spill into the next by a few hours of the farm's clock.
    first, last = (str(stamp)[:4] for stamp in time[[_HOURS_A_DAY, -1 - _HOURS_A_DAY]])
    return f"from hourly records of {first}" if first == last else f"from hourly records of {first} to {last}"
