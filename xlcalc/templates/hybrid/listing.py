"""The client's list of assumptions. It leaves out what neither the proposal nor the search's choice rests on."""

from xlcalc.sheets.declaring.fields import NO
from xlcalc.sheets.declaring.rules import Detail, Unlisted
from xlcalc.sheets.declaring.terms import equals
from xlcalc.templates.common.records import WIND_DATA
from xlcalc.templates.common.solar import SOLAR_UNCERTAINTY
from xlcalc.templates.common.sun import MONTHLY_SUN, SUN_DATA
from xlcalc.templates.hybrid import assumptions as assumed
from xlcalc.templates.hybrid import inputs as facts
from xlcalc.templates.hybrid import prices, rules, sized, solar
from xlcalc.templates.hybrid.comparison import LEAVES_LOAD_UNMET
from xlcalc.templates.hybrid.risk import UNCERTAIN_WIND
from xlcalc.templates.hybrid.search import choice_has

_WAITS = "waiting=1"
"""Only Run can tell whether there are turbines or an array."""
_HAS_AIR = equals(facts.STORAGE, facts.AIR_STORAGE).formula
_HAS_BATTERY = equals(facts.STORAGE, facts.BATTERY_STORAGE).formula
_CYCLES = f"AND({_HAS_BATTERY},{equals(facts.STRATEGY, facts.CYCLE_CHARGING).formula})"
_CHOICE_CYCLES = f'INDEX(ranked_strategy,1)="{facts.CYCLE_CHARGING}"'
_AIR_PRICES = (prices.TANK_PRICE, prices.COMPRESSOR_PRICE, prices.AIR_CONTROLS, prices.AIR_LIFE, prices.AIR_UPKEEP)
_BATTERY_PRICES = (prices.BATTERY_PRICE, prices.BATTERY_LIFE, prices.BATTERY_CYCLES, prices.BATTERY_UPKEEP)


def _without(*uses: str) -> str:
    return f"NOT(OR({','.join(uses)}))"


LISTING = (
    Detail(
        (prices.TURBINE_UPKEEP, prices.BATTERY_UPKEEP, prices.AIR_UPKEEP, prices.INSURANCE), " of the price, a year"
    ),
    Detail((prices.GENSET_UPKEEP,), " of the price, an hour"),
    Unlisted((*assumed.AIR, *_AIR_PRICES), _without(_HAS_AIR, choice_has("tank_m3"))),
    Unlisted((assumed.AUTONOMY_DAYS, assumed.TANK_VOLUME), _without(_HAS_AIR)),
    Unlisted(
        (*assumed.BATTERY, *_BATTERY_PRICES, assumed.BATTERY_GIVES_RESERVE),
        _without(_HAS_BATTERY, choice_has("battery_kwh")),
    ),
    Unlisted((facts.BATTERY_KWH, facts.STRATEGY), _without(_HAS_BATTERY)),
    Unlisted((assumed.SET_POINT,), _without(_CYCLES, _CHOICE_CYCLES)),
    Unlisted((*solar.INPUTS, SUN_DATA, *MONTHLY_SUN), _without(_WAITS, sized.HAS_ARRAY, choice_has("solar_kw"))),
    Unlisted((SOLAR_UNCERTAINTY,), _without(sized.HAS_ARRAY)),
    Unlisted(
        (*rules.OF_THE_WIND, *rules.OF_THE_TURBINE, WIND_DATA, prices.LABOUR_HOURS, prices.WAGE),
        _without(_WAITS, sized.HAS_TURBINES, choice_has("turbine_count")),
    ),
    Unlisted((UNCERTAIN_WIND.field,), _without(sized.HAS_TURBINES)),
    Unlisted((prices.UNMET_PRICE,), _without(LEAVES_LOAD_UNMET, choice_has("unmet_share"))),
    Unlisted((prices.CO2_PRICE, prices.CO2_IS_PAID), equals(prices.CO2_IS_PAID, NO).formula),
    Unlisted((assumed.FIRST_MONTH, assumed.LAST_MONTH), rules.OPEN_ALL_YEAR.formula),
    Unlisted((prices.OPERATING_INTEREST,)),
)
