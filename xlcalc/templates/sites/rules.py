"""What the sites template does not use, waits for, or will give no answer on."""

from collections.abc import Iterator

from xlcalc.sheets.declaring.fields import Usual
from xlcalc.sheets.declaring.rules import Detail, Needed, Objection, Plausible, Quote, Rule, Unlisted, Unused, Vital
from xlcalc.sheets.declaring.terms import all_of, count, equals, filled, is_zero, total
from xlcalc.templates.common.turbines import CURVE_FIGURES, CURVE_POWER, PASTED_CURVE, SHEAR, curve_unused, machine_of
from xlcalc.templates.sites import assumptions as assumed
from xlcalc.templates.sites import inputs as given
from xlcalc.templates.sites.data import MONTH_SPEEDS, RECORD_SPEED, RECORDS, SITE_ELEVATION, SITE_NAME, SITES

_EXACTLY = 1e-9
_MONTHS = tuple(map(SITES.column, MONTH_SPEEDS))
_NAMES, _ELEVATIONS, _READINGS = SITES.column(SITE_NAME), SITES.column(SITE_ELEVATION), RECORDS.column(RECORD_SPEED)
_USUAL_MEAN = Usual(high=11, if_high="Is that mph or km/h?")


def _unused() -> Iterator[Rule]:
    source = given.ENERGY_SOURCE.label
    machine = (given.TURBINE, given.MEASURED_HEIGHT, given.HUB_HEIGHT, *CURVE_FIGURES)
    air = (SHEAR, assumed.AIR_DENSITY, assumed.ELEVATION, assumed.WEIBULL_SHAPE, assumed.LOSSES)
    yield Unused(
        [*machine, *air],
        given.IS_FITTED,
        f'the energy comes from the fitted formula. Set "{source}" to "{given.FROM_CURVE}".',
    )
    formula = (given.TURBINE_KW, given.COEFFICIENT, given.EXPONENT)
    yield Unused(formula, ~given.IS_FITTED, "the energy comes from the turbine's power curve.")
    yield curve_unused(given.TURBINE)
    # The shares only split the investment on the Economics sheet, but land is paid for before construction.
    yield Unlisted([share for _, share in assumed.SHARES.values() if share is not assumed.LAND_SHARE])
    yield Unlisted([assumed.LAND_SHARE], is_zero(assumed.CONSTRUCTION_YEARS).formula)
    yield Detail([assumed.MAINTENANCE, assumed.OPERATION, assumed.REPLACEMENT], " of the investment, a year")
    yield Unused(
        [assumed.ELEVATION, _ELEVATIONS], ~given.IS_FITTED & filled(assumed.AIR_DENSITY), "the air density is entered."
    )
    is_at_hub = filled(given.HUB_HEIGHT) & total(given.HUB_HEIGHT).is_near(total(given.MEASURED_HEIGHT), _EXACTLY)
    yield Unused([SHEAR], is_at_hub, "the wind is given at the hub's own height.")


def _needed() -> Iterator[Rule]:
    yield Needed(_NAMES, ~filled(_NAMES))
    yield Needed(_MONTHS[0], ~filled(*_MONTHS, _READINGS))
    yield Needed(PASTED_CURVE.column(CURVE_POWER), ~filled(PASTED_CURVE))


def _plausible() -> Iterator[Rule]:
    # One odd month gets a caution from Run. Only a whole table in the wrong unit holds the answer back.
    yield Plausible(
        _MONTHS[0],
        _USUAL_MEAN,
        figure=total(*_MONTHS) / count(*_MONTHS),
        subject="The mean of the speeds from {place} on",
        when=~filled(RECORDS),
    )
    yield Plausible(_READINGS, _USUAL_MEAN, figure=total(_READINGS) / count(_READINGS), subject="The mean of {place}")
    too_windy = Usual(high=0.6, if_high="Are the speeds in mph or km/h, or for a greater height?")
    yield Plausible(given.BEST_CAPACITY_FACTOR, too_windy, when=~given.IS_FITTED)
    # A fitted formula takes off no losses, so it runs higher.
    overfitted = Usual(high=0.7, if_high="Are the speeds in mph or km/h? Is the formula for a larger turbine?")
    yield Plausible(given.BEST_CAPACITY_FACTOR, overfitted, when=given.IS_FITTED)


def _left_over() -> Iterator[Rule]:
    covers = {"turbine": machine_of(given.TURBINE), "tower": total(given.HUB_HEIGHT)}
    yield Quote(
        given.INVESTMENT, total(given.INVESTMENT), covers, when=~given.IS_FITTED, typed_in={"tower": given.HUB_HEIGHT}
    )
    yield Vital("table of sites", [SITES], ~filled(RECORDS))
    yield Vital("wind record", [RECORDS])
    yield Vital("investment", [given.INVESTMENT])
    yield Vital("electricity price", [given.ELECTRICITY_PRICE])
    yield Vital("energy formula", [given.COEFFICIENT])
    is_another = (filled(given.TURBINE) & ~equals(given.TURBINE, given.EXAMPLE_TURBINE)) | all_of(
        filled(given.TURBINE_KW), ~total(given.TURBINE_KW).is_near(given.THESIS_KW, _EXACTLY)
    )
    pick = f'set "{given.ENERGY_SOURCE.label}" to "{given.FROM_CURVE}".'
    yield Objection(
        given.COEFFICIENT,
        given.IS_THESIS_FORMULA & is_another,
        f"{{place}} is {{figure}}, the fit of {given.THESIS} for one 2 MW turbine. For your turbine, {pick}",
        f"This fit is for the thesis's turbine: {pick}",
        {"figure": (total(given.COEFFICIENT), given.COEFFICIENT)},
        total(given.COEFFICIENT),
    )


RULES = (*_unused(), *_needed(), *_plausible(), *_left_over())
