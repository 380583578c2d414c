"""What keeps a hybrid study from giving a verdict on a gap, a leftover or a mistake."""

from xlcalc.series import MONTHS
from xlcalc.sheets.declaring.fields import NO, Field, Usual
from xlcalc.sheets.declaring.rulebook import confirmed
from xlcalc.sheets.declaring.rules import Needed, Objection, Plausible, Quote, Rule, Unused, Vital
from xlcalc.sheets.declaring.terms import Condition, all_of, equals, filled, is_zero, mentions, total
from xlcalc.templates.common.place import PLACE_FOUND
from xlcalc.templates.common.records import LOAD_DATA, WIND_DATA, WIND_PRESSURE, WIND_TEMPERATURE
from xlcalc.templates.common.sun import HAS_SUN
from xlcalc.templates.common.transfer import TERRAIN_UNUSED, shear_unused
from xlcalc.templates.common.turbines import CURVE_SPEED, PASTED_CURVE, curve_unused, machine_of
from xlcalc.templates.hybrid import assumptions as assumed
from xlcalc.templates.hybrid import gensets, prices, search_setup, sized, solar
from xlcalc.templates.hybrid import inputs as facts
from xlcalc.templates.hybrid.examples import MINING_CAMP, PUBLISHED_SAVING
from xlcalc.templates.hybrid.study_inputs import NO_TURBINE_NAMED, NO_WIND
from xlcalc.turbines import LATEST_EDITION, find_turbine, library

_EXACTLY = 1e-9
_SMALL_TURBINE_KW = 100
_WRONG_WIND = "Is the wind in mph or km/h, or its height wrong?"


def _is_as_published(field: Field) -> Condition:
    value = MINING_CAMP.get(field, field.default)
    if value is None:
        return ~filled(field)
    if field is facts.TURBINE:
        return equals(field, value, find_turbine(value).name_and_size)
    return equals(field, value) if isinstance(value, str) else total(field).is_near(value, _EXACTLY)


_SECTIONS_OF_THE_CAMP = (*facts.FACTS, facts.DETAILS, assumed.SEASON, assumed.WIND, assumed.GENSETS, assumed.AIR)
_LEAVE_THE_FUEL_ALONE = (facts.FUEL_PRICE, facts.TURBINE_PRICE, facts.BATTERY_KWH, facts.STRATEGY, assumed.PEAK_MARGIN)
_IS_THE_CAMP = all_of(
    ~filled(WIND_DATA, LOAD_DATA, assumed.DATA_SHEET),
    *(
        _is_as_published(item)
        for section in _SECTIONS_OF_THE_CAMP
        for item in section
        if isinstance(item, Field) and item not in _LEAVE_THE_FUEL_ALONE
    ),
)
_IS_THE_PAPERS_SAVING = total(assumed.REFERENCE_SAVING).is_near(PUBLISHED_SAVING, _EXACTLY)
COMPARES_ANOTHER_SITE = _IS_THE_PAPERS_SAVING & ~_IS_THE_CAMP
"""Whether the paper's fuel saving has been left beside inputs that are not the paper's."""

_HAS_LOAD, _HAS_WIND = filled(LOAD_DATA), filled(WIND_DATA)
_HAS_POINTS = filled(assumed.DATA_SHEET)
_HAS_WEATHER = filled(WIND_DATA.column(WIND_TEMPERATURE)) & filled(WIND_DATA.column(WIND_PRESSURE))
_SEARCH_IS_OFF = equals(search_setup.SEARCH, NO)
_ONE_HEIGHT = all_of(
    filled(facts.HUB_HEIGHT),
    total(facts.HUB_HEIGHT).is_near(total(facts.MEASURED_HEIGHT), _EXACTLY),
    _SEARCH_IS_OFF | ~filled(search_setup.OFFERS),
)
OPEN_ALL_YEAR = equals(assumed.FIRST_MONTH, MONTHS[0]) & equals(assumed.LAST_MONTH, MONTHS[-1])
_KEEPS_THE_SIZE = ~filled(facts.GENSET_KW) | total(facts.GENSET_KW).is_near(total(facts.BASELINE_GENSET_KW), _EXACTLY)
_ONE_CURVE = _HAS_POINTS | filled(assumed.FUEL_INTERCEPT) & filled(assumed.FUEL_SLOPE)
_NEVER_CYCLES = equals(facts.STRATEGY, facts.LOAD_FOLLOWING) & (
    _SEARCH_IS_OFF | equals(search_setup.STRATEGIES, search_setup.AS_PROPOSED)
)
OF_THE_TURBINE = (facts.TURBINE, facts.HUB_HEIGHT, facts.TURBINE_PRICE)
OF_THE_WIND = (
    facts.MEAN_WIND,
    facts.SOURCE_OF_WIND,
    facts.MEASURED_HEIGHT,
    facts.TERRAIN,
    *(item for item in assumed.WIND if item is not assumed.PENETRATION),
    assumed.RESERVE_OF_WIND,
    prices.TURBINE_LIFE,
    prices.TURBINE_UPKEEP,
    search_setup.OFFERS,
)
_SMALL = [turbine for turbine in library(LATEST_EDITION) if turbine.rated_kw <= _SMALL_TURBINE_KW]
_IS_SMALL = equals(facts.TURBINE, *(name for turbine in _SMALL for name in (turbine.name, turbine.name_and_size)))

# fmt: off
_UNUSED = (
    Unused((*OF_THE_WIND, *OF_THE_TURBINE), NO_WIND, "the proposal has no turbines."),
    Unused(OF_THE_TURBINE, NO_TURBINE_NAMED, "the proposal has no turbines."),
    Unused((facts.TURBINE_COUNT,), NO_TURBINE_NAMED & ~filled(facts.TURBINE_COUNT), "no turbine is picked."),
    Unused((facts.KEEPS_GENSETS,), _KEEPS_THE_SIZE, "the gensets proposed are of today's size."),
    Unused((assumed.SET_POINT,), _NEVER_CYCLES, "the gensets follow the load."),
    Unused((gensets.ON_SALE.column(gensets.FUEL_AT_HALF), gensets.ON_SALE.column(gensets.FUEL_AT_FULL)), _ONE_CURVE,
           "the fuel curve on the Inputs sheet holds for every size."),
    Unused((search_setup.SIZES.column(search_setup.TRIED_SOLAR),), ~HAS_SUN, "there are no sun figures."),
    Unused((facts.LOWEST_LOAD, facts.MEAN_LOAD, facts.PEAK_LOAD), _HAS_LOAD, "the Load data sheet has a record."),
    Unused((facts.MEAN_WIND, assumed.WEIBULL_SHAPE), _HAS_WIND, "the Wind data sheet has a record."),
    Unused((assumed.SEED,), _HAS_LOAD & _HAS_WIND, "both the wind and the load are recorded."),
    Unused((assumed.SEASON_CUTS_RECORD,), ~_HAS_LOAD, "the Load data sheet is empty."),
    Unused((assumed.SEASON_CUTS_RECORD,), OPEN_ALL_YEAR, "the site is open all year."),
    shear_unused(assumed.SHEAR),
    TERRAIN_UNUSED,
    Unused((assumed.SHEAR,), _ONE_HEIGHT, "the wind figures are for the hub's height."),
    Unused((assumed.ELEVATION,), filled(assumed.AIR_DENSITY), "the air density is entered."),
    Unused((assumed.ELEVATION,), _HAS_WEATHER, "the wind record has the temperature and pressure."),
    Unused((facts.TURBINE_COUNT,), filled(assumed.PENETRATION), "the wind penetration sets the number of turbines."),
    Unused((assumed.FUEL_INTERCEPT, assumed.FUEL_SLOPE), _HAS_POINTS, "the data sheet's points give the fuel curve."),
    Unused((assumed.DATA_SHEET_KW,), ~_HAS_POINTS, "the table below has no points."),
    Unused((assumed.BATTERY_GIVES_RESERVE,), is_zero(assumed.RESERVE_OF_LOAD, assumed.RESERVE_OF_WIND) & ~HAS_SUN,
           "no reserve is held."),
    Unused((assumed.AUTONOMY_DAYS,), filled(assumed.TANK_VOLUME), "the tank's volume is entered."),
    Unused((prices.WAGE,), is_zero(prices.LABOUR_HOURS), "no time is spent on the wind plant."),
    Unused((search_setup.RANK_BY, search_setup.OFFERS, search_setup.SIZES, search_setup.STRATEGIES,
            *search_setup.WEIGHTS), _SEARCH_IS_OFF, "the search is off."),
    Unused((assumed.REFERENCE_SAVING, assumed.REFERENCE_SOURCE), COMPARES_ANOTHER_SITE,
           "it was published for another site and plant."),
    Unused((assumed.REFERENCE_SOURCE,), ~filled(assumed.REFERENCE_SAVING), "there is no saving to compare with."),
    Unused((assumed.REFERENCE_SOURCE,), equals(assumed.REFERENCE_SOURCE, assumed.PAPER) & ~_IS_THE_PAPERS_SAVING,
           "the saving above is not that paper's."),
    curve_unused(facts.TURBINE, search_setup.OFFERS.column(search_setup.OFFER_NAME)),
)
_PLAUSIBLE = (
    Plausible(facts.HUB_HEIGHT, Usual(high=55, if_high="Small turbines stand lower. Is that feet?"),
              when=_IS_SMALL),
    Plausible(facts.TURBINE_PRICE, Usual(low=2000, if_low="Small turbines cost more. Is it a zero short?"),
              when=_IS_SMALL & ~total(facts.TURBINE_PRICE).below(facts.USUAL_TURBINE_PRICE.low or 0)),
    Plausible(facts.FUEL_PRICE, Usual(high=2.2, if_high="Is that for a gallon? Divide it by 3.785."),
              when=mentions(PLACE_FOUND, "United States") & ~total(facts.FUEL_PRICE).above(facts.MOST_FOR_A_LITRE)),
    Plausible(sized.HUB_SPEED, Usual(high=10.5, if_high=_WRONG_WIND), when=~confirmed(facts.MEAN_WIND)),
    Plausible(sized.CAPACITY_FACTOR, Usual(high=0.68, if_high=_WRONG_WIND),
              when=~confirmed(facts.MEAN_WIND) & ~confirmed(sized.HUB_SPEED)),
    Plausible(sized.SIZED_PENETRATION, Usual(high=15, if_high="Are the loads and the power curve in kW?")),
    Plausible(sized.BASELINE_FUEL_RATE, Usual(high=2.5, if_high="Are today's genset size and the loads in kW?")),
    Plausible(sized.USED_SLOPE, Usual(assumed.USUAL_SLOPE.low, assumed.USUAL_SLOPE.high,
                                     "Is the data sheet in gallons?", "Is the data sheet in kW and litres an hour?"),
              when=_HAS_POINTS),
)
_UNMET = total(sized.TOLERATED_UNMET)
RULES: tuple[Rule, ...] = (
    *_UNUSED,
    *_PLAUSIBLE,
    Needed(PASTED_CURVE.column(CURVE_SPEED), ~filled(PASTED_CURVE)),
    Quote(facts.TURBINE_PRICE, total(facts.TURBINE_PRICE),
          {"turbine": machine_of(facts.TURBINE), "tower": total(facts.HUB_HEIGHT)},
          "Enter the price of this one, or clear it for an indicative one.", when=filled(facts.TURBINE_PRICE)),
    Objection(sized.TOLERATED_UNMET, _UNMET.above(sized.NOTICED_UNMET_KWH),
              "{place} is {figure} kWh a year. Enter more or larger gensets, unless the client accepts the outages.",
              figures={"figure": (_UNMET, sized.TOLERATED_UNMET)}, confirmed_by=_UNMET),
    Vital("wind speed", (facts.MEAN_WIND,)),
    Vital("wind record", (WIND_DATA,)),
    Vital("load", (facts.MEAN_LOAD,)),
    Vital("size of today's gensets", (facts.BASELINE_GENSET_KW,)),
    Vital("diesel price", (facts.FUEL_PRICE,)),
    Vital("turbine price", (facts.TURBINE_PRICE,)),
    Vital("solar price", (solar.SOLAR_PRICE,)),
    *solar.RULES,
)
# fmt: on
