"""What Run tells the advisor about inputs that are allowed, but probably not what was meant."""

import math
from collections.abc import Iterator

import numpy as np

from xlcalc.series import LoadSeries, monthly_totals, year_weights
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.studies.farm.sources import SOLAR, Purchase
from xlcalc.studies.farm.year import FarmYear
from xlcalc.templates.common.client import in_currency
from xlcalc.templates.common.place import LATITUDE
from xlcalc.templates.common.solar import SOLAR_AZIMUTH
from xlcalc.templates.farm.inputs import capital, facts
from xlcalc.templates.farm.inputs.finance import LIFE_YEARS
from xlcalc.templates.farm.inputs.load import HEMISPHERE, SOUTH, has_northern_seasons_in_the_south
from xlcalc.templates.farm.money_rules import money_notes
from xlcalc.templates.farm.prices import usual_price

_SAME_PRICE = 2.0
_USUAL_TURBINE_YEARS = 20
_TROPICS = 23.5
_NOTABLE_LOAD_CHANGE = 0.02


def objections(inputs: Inputs, appraisal: Appraisal) -> Iterator[str]:
    """Why there can be no verdict, where that takes the turbine's own data to see."""
    turbines = appraisal.turbines
    if turbines and (hub_m := turbines.wind.site.hub_height_m) <= (turbines.turbine.rotor_diameter_m or 0) / 2:
        yield f"On a {hub_m:.4g} m tower the blades would reach the ground. Raise {inputs.place(facts.HUB_HEIGHT)}."


def cautions(inputs: Inputs, appraisal: Appraisal) -> Iterator[str]:
    """What could overturn the verdict. The client's report shows these too."""
    if turbines := appraisal.turbines:
        machine = f"{turbines.count} × {turbines.turbine.name} ({turbines.rated_kw:,g} kW)".removeprefix("1 × ")
        price, usual = turbines.purchase.price, usual_price(inputs, turbines)
        if not usual / _SAME_PRICE <= price <= usual * _SAME_PRICE:
            entered, roughly = in_currency(inputs, price), in_currency(inputs, float(f"{usual:.2g}"))
            yield (
                f"The capital of {entered} may be for a different turbine: the indicative price of the {machine} "
                f"studied here is roughly {roughly}. Check the installed price."
            )
        life = appraisal.project.life_years
        outlasts = all(item.life_years >= life for item in turbines.purchase.equipment)
        if life > _USUAL_TURBINE_YEARS and outlasts and (SOLAR in appraisal.mix.kinds or inputs[facts.TURBINE] is None):
            yield (
                f"The turbine is taken to last all {life} years of {inputs.place(LIFE_YEARS)}, as panels may. "
                f"Turbines are built for {_USUAL_TURBINE_YEARS}."
            )
    latitude, azimuth = inputs[LATITUDE], inputs[SOLAR_AZIMUTH]
    if SOLAR in appraisal.mix.kinds and latitude and azimuth is not None and _faces_the_pole(latitude, azimuth):
        yield f"The panels face away from the midday sun. In {inputs.place(SOLAR_AZIMUTH)}, north is 0 and south 180."
    if _is_idle(appraisal):
        yield "The battery is never used: there is no surplus, or it earns more exported than it would save stored."
    if has_northern_seasons_in_the_south(inputs):
        yield (
            "The clock is a southern one, but the year's use is spread over northern seasons. Enter the twelve bills, "
            f'or in an upgraded workbook set {inputs.place(HEMISPHERE)} to "{SOUTH}".'
        )


def notes(inputs: Inputs, appraisal: Appraisal) -> Iterator[str]:
    """For the advisor alone."""
    yield from _about_the_load(appraisal.year)
    if appraisal.turbines:
        yield from _about_the_items(inputs, appraisal.turbines.purchase, appraisal.project.life_years)
    if appraisal.mix.store and appraisal.farm.tariff.demand_charge:
        yield "The battery is run for the energy charge. One that aimed at the demand charge could save more."
    yield from money_notes(inputs, appraisal.project)


def _faces_the_pole(latitude: float, azimuth_deg: float) -> bool:
    return abs(latitude) > _TROPICS and math.cos(math.radians(azimuth_deg)) * math.copysign(1, latitude) > 0.5


def _is_idle(appraisal: Appraisal) -> bool:
    """Whether there is a battery that never gives back any energy."""
    cycling = appraisal.year.operate(appraisal.mix.supply())[1] if appraisal.mix.store else None
    return cycling is not None and not cycling.discharged.any()


def _about_the_load(year: FarmYear) -> Iterator[str]:
    load = year.farm.load
    if isinstance(load, LoadSeries):
        if year.farm.existing:
            return
        weights = year_weights(load.time, ~np.isnan(load.load_kw))
        recorded, used = monthly_totals(load.time, load.load_kw, weights).sum(), year.total(year.load_kw)
        if abs(used - recorded) > _NOTABLE_LOAD_CHANGE * recorded:
            yield (
                f"The load record averages {recorded:,.0f} kWh a year, but the hours paired with the weather give "
                f"{used:,.0f}. Each hour of weather takes the load of its own date, or else of the latest year."
            )
    elif year.farm.tariff.demand_charge:
        yield "An illustrative load has no true peaks, so the saving in demand charges is rough. Import meter data."


def _about_the_items(inputs: Inputs, purchase: Purchase, life_years: int) -> Iterator[str]:
    for table in capital.INPUTS:
        unsaid = [row for row, way in enumerate(inputs[table][capital.COUNTS_AS]) if way is None]
        if unsaid and capital.on_top_of_the_price(inputs):
            yield (
                f"{inputs.place(table.name_of(capital.COUNTS_AS), unsaid[0])} is blank, so that item is charged "
                f'{capital.ON_TOP}. If the price includes it, choose "{capital.PART}".'
            )
    for item in purchase.buildings + purchase.equipment:
        if item.cost > purchase.price / 4 and item.life_years <= life_years - 1:
            yield (
                f"A large capital item lasts {item.life_years:g} of the project's {life_years} years, "
                "so the cash flow buys it again. Check both lives."
            )
