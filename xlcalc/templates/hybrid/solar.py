"""The Solar sheet: the array, its price and the sun. It is shown only where there is an array or sun figures."""

import numpy as np

from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import Usual, money, number, percent
from xlcalc.sheets.declaring.items import Section
from xlcalc.sheets.declaring.rules import Rule, Unused
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.solar.array import GROUND
from xlcalc.studies.hybrid.model import USUAL_RESERVE, Prices, Solar
from xlcalc.studies.hybrid.year import Year
from xlcalc.templates.common.checks import draw_status
from xlcalc.templates.common.price_guides import SOLAR_PRICES
from xlcalc.templates.common.solar import ARRAY_FACTS, HAS_SOLAR, MOUNTING, SOLAR_LOSSES, read_sunshine, solar_rules
from xlcalc.templates.common.sun import HAS_SUN, MONTHLY_SUN
from xlcalc.templates.hybrid.assumptions import HOMER
from xlcalc.templates.hybrid.inputs import HIGHEST_PRICE

# fmt: off
_OWN = Section("Solar price, life and reserve")
SOLAR_PRICE = _OWN.add(money(
    "solar_price_per_kw", "Solar price, installed", "$/kW", above=0, maximum=HIGHEST_PRICE, role="fact", at_once=True,
    since=2, estimated=True, usual=Usual(500, 12_000, "Is that for a watt?", "Is that for the whole array?"),
    note="With its inverter. Blank: an indicative price for its size, in US dollars.").or_blank())
SOLAR_LIFE = _OWN.add(number(
    "solar_life_years", "Life of the array", "years", Prices.solar_life_years, minimum=1, maximum=100, at_once=True,
    since=2, usual=Usual(10, 45), source="A usual warranty on the panels' output"))
SOLAR_UPKEEP = _OWN.add(money(
    "solar_upkeep_per_kw", "Solar upkeep", "$/kW", Prices.solar_upkeep_per_kw, maximum=HIGHEST_PRICE, at_once=True,
    since=2, usual=Usual(high=200, if_high="Is that the whole cost?"), source="NREL's REopt, in US dollars",
    note="A year."))
RESERVE_OF_SOLAR = _OWN.add(percent(
    "reserve_of_solar", "Reserve for the sun", USUAL_RESERVE.reserve_of_solar, since=2, source=HOMER,
    note="Of the array's whole output, against passing clouds."))
# fmt: on

_SECTIONS = (Section("The array", *ARRAY_FACTS), _OWN, SOLAR_LOSSES)
INPUTS = tuple(item for section in _SECTIONS for item in section)
USES_THE_SUN = HAS_SOLAR | HAS_SUN
RULES: tuple[Rule, ...] = (
    *solar_rules(HAS_SOLAR),
    Unused(tuple(_OWN), ~USES_THE_SUN, "there is no solar array, and no sun figures."),
)


def read_solar(inputs: Inputs, year: Year) -> Solar | None:
    """Return the sun on the year's hours and the price of an array, or None if there are no sun figures."""
    sunshine = read_sunshine(inputs, (year.wind.time, np.full(len(year.load_kw), year.per_year)))
    if sunshine is None:
        return None
    panel_kw = np.where(year.is_open, sunshine.output.ac_kw, 0.0)
    if (typed := inputs[SOLAR_PRICE]) is not None:
        return Solar(panel_kw, np.ones(1), np.array([typed]))
    size_kw, on_a_roof, ground_adds = np.array(SOLAR_PRICES).T
    price = on_a_roof * (1 + ground_adds) if inputs[MOUNTING] == GROUND else on_a_roof
    return Solar(panel_kw, size_kw, price, is_indicative=True)


def draw_solar(layout: Layout) -> None:
    """Draw the Solar sheet."""
    page = layout.page("Solar", "Solar", tab="input")
    page.shown_when(USES_THE_SUN.formula)
    draw_status(page)
    page.paragraph("The array's size is on the Inputs sheet. With sun figures, the search tries other sizes.", "note")
    for section in _SECTIONS:
        page.section(section)
    page.heading("The sun, without Get weather or a file")
    page.fields(*MONTHLY_SUN)
    page.fit_on_one_sheet_of_paper()
