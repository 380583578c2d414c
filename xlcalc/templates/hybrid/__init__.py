"""The off-grid template."""

from xlcalc.sheets.book import Book, read_cell
from xlcalc.sheets.declaring.fields import NO
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.template import Template
from xlcalc.templates.common.place import follow_the_place, name_the_place
from xlcalc.templates.common.records import LOAD_INPUTS, WIND_INPUTS, draw_load_data, draw_wind_data
from xlcalc.templates.common.report import REPORT_SETTINGS
from xlcalc.templates.common.sun import SUN_INPUTS, draw_sun_data
from xlcalc.templates.common.turbines import CURVE_INPUTS, draw_turbines
from xlcalc.templates.hybrid import comparison, risk, search, search_setup, solar, year
from xlcalc.templates.hybrid.cash_flow import draw_cash_flow
from xlcalc.templates.hybrid.costs import draw_costs
from xlcalc.templates.hybrid.examples import EXAMPLES
from xlcalc.templates.hybrid.inputs_sheet import INPUTS, draw_inputs
from xlcalc.templates.hybrid.listing import LISTING
from xlcalc.templates.hybrid.production import draw_production
from xlcalc.templates.hybrid.rules import RULES
from xlcalc.templates.hybrid.simulation import simulate
from xlcalc.templates.hybrid.summary import CAUTION, draw_summary

_SHEETS = (
    draw_summary,
    draw_inputs,
    solar.draw_solar,
    comparison.draw_comparison,
    search.draw_search,
    search_setup.draw_search_setup,
    risk.draw_risk,
    draw_production,
    year.draw_year,
    draw_costs,
    draw_cash_flow,
    year.draw_hours,
    draw_wind_data,
    draw_sun_data,
    draw_load_data,
    draw_turbines,
)


def _draw(layout: Layout) -> None:
    for draw in _SHEETS:
        draw(layout)


def _unprinted(book: Book) -> tuple[str, ...]:
    switch = book.names().get(search_setup.SEARCH.name)
    return (search_setup.SEARCH.name, search_setup.SIZES.name) if switch and read_cell(book, switch) == NO else ()


TEMPLATE = Template(
    name="hybrid",
    title="Off-grid wind, solar and diesel",
    purpose="Off the grid, how much diesel would wind, sun and storage save, and what should be built?",
    steps=(
        "On the Inputs sheet, describe the site and the proposal. Import hourly weather and load if you have them.",
        "Press Run to simulate the year and try thousands of other designs.",
        "Read the Summary. To take a better design, type its rank on the Search sheet and press Run again.",
    ),
    credit=(
        "The method follows Benchaabane and others, Computer Model for Financial, Environmental and Risk Analysis of a "
        "Wind–Diesel Hybrid System with Compressed Air Energy Storage, Energies, 2019."
    ),
    declared=(
        *REPORT_SETTINGS,
        *INPUTS,
        *search_setup.INPUTS,
        *solar.INPUTS,
        *risk.RISK.inputs,
        *WIND_INPUTS,
        *SUN_INPUTS,
        *LOAD_INPUTS,
        *CURVE_INPUTS,
    ),
    results=(*comparison.RESULTS, *year.RESULTS, *search.RESULTS, *risk.RESULTS, CAUTION),
    examples=EXAMPLES,
    draw=_draw,
    simulate=simulate,
    rules=(*RULES, *LISTING),
    prepare=(follow_the_place, name_the_place),
    caution=CAUTION,
    unprinted=_unprinted,
)
