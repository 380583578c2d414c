"""A battery on the farm's side of the meter."""

from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import ONE_PLACE, Usual, money, number, percent, whole
from xlcalc.sheets.declaring.items import Item, Section
from xlcalc.sheets.declaring.rules import Objection, Plausible, Quote, Rule, Unused, Vital
from xlcalc.sheets.declaring.terms import either, filled, total
from xlcalc.studies.farm.farm import MOST_YEARS
from xlcalc.studies.farm.storage import BatteryMarket
from xlcalc.templates.common.client import OWN_FIGURE
from xlcalc.templates.farm.inputs.facts import MOST_MONEY
from xlcalc.templates.farm.inputs.plan import (
    BATTERY_KWH,
    HAS_BATTERY,
    HAS_EXISTING,
    HAS_SOLAR,
    HAS_SUN,
    HAS_TURBINE,
    IS_ADVISING,
)

# fmt: off
BATTERY_PRICE = money(
    "battery_price", "Battery: installed price", above=0, maximum=MOST_MONEY, role="fact", at_once=True, since=2,
    estimated=True, note="For all of it, before any grant. Blank: an indicative price.").or_blank()
INDICATIVE_BATTERY_PRICE = money("battery_indicative_price", "Indicative price of the battery", since=2)

SECTION = Section("Battery")
_PER_KWH = SECTION.add(money(
    "battery_price_per_kwh", "Indicative battery price", "$/kWh", 900, above=0, maximum=1e9, since=2,
    usual=Usual(250, 4000), source="Berkeley Lab, for small batteries, in US dollars; seen second-hand"))
_HOURS = SECTION.add(number(
    "battery_hours", "Hours at full power", "h", 2, minimum=0.25, maximum=48, fmt=ONE_PLACE, since=2, source=OWN_FIGURE,
    note="Its kWh ÷ its kW."))
_ROUND_TRIP = SECTION.add(percent(
    "battery_round_trip", "Round-trip efficiency", 0.88, above=0, since=2, usual=Usual(0.6, 0.97), source=OWN_FIGURE,
    note="What comes out ÷ what went in, with the inverter."))
_FADE = SECTION.add(percent(
    "battery_fade_rate", "Battery wear, a year", 0.02, maximum=0.5, since=2, usual=Usual(high=0.1), source=OWN_FIGURE,
    note="Capacity lost in each year, until it is replaced."))
LIFE = SECTION.add(whole(
    "battery_life_years", "Life of the battery", "years", 15, minimum=1, maximum=MOST_YEARS, since=2,
    usual=Usual(3, 25), source=OWN_FIGURE, note="It is bought again when it wears out."))
# fmt: on

PLANNED: tuple[Item, ...] = (BATTERY_KWH, BATTERY_PRICE)
INPUTS = (*PLANNED, *SECTION)
_IS_QUOTED = HAS_BATTERY & filled(BATTERY_PRICE)
INSTALLED_COST = either(
    _IS_QUOTED, total(BATTERY_PRICE), either(HAS_BATTERY | IS_ADVISING, total(INDICATIVE_BATTERY_PRICE), 0)
)
RULES: tuple[Rule, ...] = (
    Unused((BATTERY_PRICE,), ~HAS_BATTERY, "no battery is entered."),
    Objection(
        BATTERY_KWH,
        IS_ADVISING & filled(BATTERY_PRICE),
        "The battery has a price, but no size in {place}. Enter the size that was quoted, or clear the price.",
        "It has a price below, but no size.",
    ),
    Unused(tuple(SECTION), ~HAS_BATTERY & ~HAS_SUN, "no battery is entered or searched for."),
    Quote(
        BATTERY_PRICE,
        total(BATTERY_PRICE),
        {"size of battery": total(BATTERY_KWH)},
        "Enter this one's price there, or clear it for an indicative one.",
        _IS_QUOTED,
        {"size of battery": BATTERY_KWH},
    ),
    Plausible(
        BATTERY_PRICE,
        Usual(250, 4000, "Is that for one kWh, or a zero short?", "Is there a zero too many?"),
        either(HAS_BATTERY, 1, 0) / total(BATTERY_KWH),
        subject="For this size, {place}",
    ),
    Objection(
        BATTERY_KWH,
        HAS_BATTERY & ~HAS_SOLAR & ~HAS_TURBINE & ~HAS_EXISTING,
        "The battery in {place} stores only the farm's own surplus, and the farm would have none. Enter a solar array "
        "or a turbine too, or clear the battery and let Run choose.",
        "There is nothing for it to store.",
    ),
    Vital("battery price", (BATTERY_PRICE,)),
)


def read_battery_market(inputs: Inputs) -> BatteryMarket:
    return BatteryMarket(inputs[_PER_KWH], inputs[_HOURS], inputs[_ROUND_TRIP], inputs[_FADE], inputs[LIFE])
