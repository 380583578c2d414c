"""The farm's solar array: its price, its upkeep and life, and any array that is already there."""

import numpy as np

from xlcalc.errors import InputError
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import WHOLE, Usual, choice, money, number, percent
from xlcalc.sheets.declaring.items import Item, Section, Table
from xlcalc.sheets.declaring.rules import Objection, Plausible, Quote, Rule, Unused, Vital
from xlcalc.sheets.declaring.terms import either, equals, filled, fingerprint, total
from xlcalc.solar.array import GROUND
from xlcalc.studies.farm.farm import USE_COUNTED
from xlcalc.studies.farm.solar import SolarMarket
from xlcalc.templates.common.client import OWN_FIGURE
from xlcalc.templates.common.price_guides import SOLAR_PRICES
from xlcalc.templates.common.solar import ARRAY_FACTS, MOUNTING, SOLAR_KW, SOLAR_LOSSES, solar_rules
from xlcalc.templates.farm.inputs.facts import MOST_MONEY
from xlcalc.templates.farm.inputs.plan import EXISTING_KW, HAS_EXISTING, HAS_SOLAR, HAS_SUN, IS_ADVISING, NEEDS_SUN

_REOPT = "NREL's REopt, after its 2024 baseline, in US dollars"

# fmt: off
SOLAR_PRICE = money(
    "solar_price", "Solar array: installed price", above=0, maximum=MOST_MONEY, role="fact", at_once=True, since=2,
    estimated=True, note="For all of it, before any grant. Blank: an indicative price.").or_blank()
USE_IS = choice(
    "use_counts", "The farm's kWh, as entered, are", USE_COUNTED, since=2, source="What a bill or a meter shows",
    note="With solar already there, a bill shows less than the farm uses.")
INDICATIVE_SOLAR_PRICE = money("solar_indicative_price", "Indicative price of the solar array", since=2)

COSTS = Section("Solar costs")
UPKEEP = COSTS.add(money(
    "solar_upkeep_per_kw", "Solar maintenance", "$/kW", 26, maximum=1e9, at_once=True, since=2,
    usual=Usual(high=200, if_high="Is that the whole cost?"), source=_REOPT, note="A year."))
LIFE = COSTS.add(number(
    "solar_life_years", "Life of the panels", "years", 25, minimum=1, maximum=200, at_once=True, since=2,
    usual=Usual(10, 45), source="A usual warranty on their output",
    note="Years that they last beyond the project's life earn nothing."))
INVERTER_SHARE = COSTS.add(percent(
    "solar_inverter_share", "The inverter's share of the price", 0.1, at_once=True, since=2, usual=Usual(high=0.4),
    source=OWN_FIGURE))
INVERTER_LIFE = COSTS.add(number(
    "solar_inverter_life_years", "Life of the inverter", "years", 15, minimum=1, maximum=200, at_once=True, since=2,
    usual=Usual(5, 30), source=OWN_FIGURE, note="It is bought again when it wears out."))
_SIZE = number("size", "Array size", "kW DC", above=0, fmt=WHOLE)
_PER_KW = money("price", "Price on a roof", "$/kW", above=0, maximum=1e9, usual=Usual(500, 10_000))
_ON_THE_GROUND = percent("ground", "Ground adds", fmt="0%")
GUIDE = COSTS.add(Table(
    "solar_guide", "Indicative solar prices", (_SIZE, _PER_KW, _ON_THE_GROUND), 4,
    SOLAR_PRICES, since=2, source=_REOPT,
    note="Indicative installed prices, in US dollars of 2024. Replace them with local ones."))
# fmt: on

PLANNED: tuple[Item, ...] = (SOLAR_KW, SOLAR_PRICE, *ARRAY_FACTS)
ALREADY_THERE: tuple[Item, ...] = (EXISTING_KW, USE_IS)
INPUTS: tuple[Item, ...] = (*PLANNED, *ALREADY_THERE, *SOLAR_LOSSES, *COSTS)
_IS_QUOTED = HAS_SOLAR & filled(SOLAR_PRICE)
INSTALLED_COST = either(
    _IS_QUOTED, total(SOLAR_PRICE), either(HAS_SOLAR | IS_ADVISING, total(INDICATIVE_SOLAR_PRICE), 0)
)
RULES: tuple[Rule, ...] = (
    *solar_rules(NEEDS_SUN),
    Unused((SOLAR_PRICE,), ~HAS_SOLAR, "no solar array is entered."),
    Objection(
        SOLAR_KW,
        IS_ADVISING & filled(SOLAR_PRICE),
        "The array has a price, but no size in {place}. Enter the size that was quoted, or clear the price.",
        "It has a price below, but no size.",
    ),
    Unused((USE_IS,), ~HAS_EXISTING, "the farm has no solar already."),
    Unused(tuple(COSTS), ~HAS_SUN & ~NEEDS_SUN, "there is no solar array, and no sun figures."),
    Quote(
        SOLAR_PRICE,
        total(SOLAR_PRICE),
        {"size of array": total(SOLAR_KW), "mounting": fingerprint(MOUNTING)},
        "Enter this one's price there, or clear it for an indicative one.",
        _IS_QUOTED,
        {"size of array": SOLAR_KW},
    ),
    Plausible(
        SOLAR_PRICE,
        Usual(1000, 8000, "Is that for one kW or W, or a zero short?", "Is there a zero too many?"),
        either(HAS_SOLAR, 1, 0) / total(SOLAR_KW),
        subject="For this size, {place}",
    ),
    Vital("solar price", (SOLAR_PRICE,)),
)


def read_solar_market(inputs: Inputs) -> SolarMarket:
    rows, sizes = inputs[GUIDE], GUIDE.name_of(_SIZE)
    if not len(rows):
        raise InputError("There are no indicative solar prices. Enter at least one size.", sizes)
    if len(unsorted := np.flatnonzero(np.diff(rows.numbers(_SIZE)) <= 0)):
        raise InputError("The sizes must rise. Sort them, and remove repeats.", sizes, int(unsorted[0]) + 1)
    extra = rows.numbers(_ON_THE_GROUND) if equals(MOUNTING, GROUND).evaluate(inputs.cells) else 0.0
    return SolarMarket(
        rows.numbers(_SIZE),
        rows.numbers(_PER_KW) * (1 + extra),
        inputs[LIFE],
        inputs[INVERTER_SHARE],
        inputs[INVERTER_LIFE],
        inputs[UPKEEP],
    )
