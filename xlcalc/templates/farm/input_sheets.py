"""The Inputs sheet, for the client's facts, and the Assumptions sheet."""

from xlcalc.series import MONTH_NAMES
from xlcalc.sheets.declaring.fields import PERCENT
from xlcalc.sheets.declaring.sentences import first_of, sentence
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Page
from xlcalc.templates.common.client import CURRENCY, NAME
from xlcalc.templates.common.place import draw_place
from xlcalc.templates.common.solar import SOLAR_LOSSES
from xlcalc.templates.common.sun import MONTHLY_SUN
from xlcalc.templates.common.verdict import draw_headline_over_inputs
from xlcalc.templates.farm.inputs import (
    battery,
    capital,
    costs,
    facts,
    finance,
    load,
    market,
    output,
    presets,
    solar,
    tariff,
    tax,
    uncertainty,
    wind,
)
from xlcalc.templates.farm.inputs.region import draw_region
from xlcalc.templates.farm.site_wind import draw_site_inputs

_COLUMNS = (31.0, 25.0, 11.0, 9.0, 19.0, 12.0, 34.0)


def draw_inputs(layout: Layout) -> None:
    page = layout.page("Inputs", "Inputs", _COLUMNS, tab="input")
    draw_headline_over_inputs(page)
    page.band(facts.FARM.title, "heading")
    page.fields(NAME)
    draw_place(page)
    page.fields(*facts.FARM)
    page.band(facts.WIND.title, "heading")
    page.fields(*facts.WIND)
    page.skip()
    page.paragraph("All that follows is optional. Losses, inflation and upkeep are on the Assumptions sheet.", "note")
    _draw_months(page)
    page.heading("Solar and a battery, if they are planned")
    page.fields(*solar.PLANNED, *battery.PLANNED, *solar.ALREADY_THERE)
    page.section(output.SECTION)
    page.new_sheet_of_paper()
    draw_region(page)
    draw_site_inputs(page)
    _draw_capital(page)
    page.new_sheet_of_paper()
    for section in (tariff.TARIFF, finance.LOAN, tax.ASKED):
        page.section(section)
    presets.draw_preset(page)


def draw_assumptions(layout: Layout) -> None:
    page = layout.page("Assumptions", "Assumptions", _COLUMNS, tab="input")
    page.paragraph("Each has a default, and the Sources sheet says where that comes from.", "note", "assumptions_note")
    page.heading("Currency and seasons")
    page.fields(CURRENCY, load.HEMISPHERE)
    for section in (finance.OUTLOOK, costs.OPERATING, wind.SITE):
        page.section(section)
    page.heading("Wind losses")
    page.fields(*wind.LOSSES)
    kept = "*".join(f"(1-{loss.name})" for loss in wind.LOSSES)
    page.calc("All losses", f"=1-{kept}", "energy_losses", fmt=PERCENT)
    page.fields(wind.AGEING)
    page.section(uncertainty.SECTION)
    page.new_sheet_of_paper()
    for section in (SOLAR_LOSSES, solar.COSTS, battery.SECTION):
        page.section(section)
    page.new_sheet_of_paper()
    for section in (tariff.SMALL_PRINT, tax.INCENTIVES, tax.DEPRECIATION, finance.END_OF_LIFE):
        page.section(section)
    page.new_sheet_of_paper()
    for section in (costs.BUDGET, market.SEARCH, market.COMPARISON, market.PRICES):
        page.section(section)
    page.skip()
    page.paragraph("When each kind of farm uses its electricity is on the hidden sheet Load shapes.", "note")


def _draw_months(page: Page) -> None:
    page.band("Month by month, if you have it", "heading")
    page.paragraph("Fill in all twelve months of a column, or none. They take the place of the yearly figure.", "note")
    page.header(
        "Month", "Electricity used (kWh)", sentence("Wind ({unit})", unit=facts.SPEED_UNIT), "Sun (kWh/m² a day)"
    )
    for month, *figures in zip(MONTH_NAMES, facts.BILLS, facts.MONTHLY_WIND, MONTHLY_SUN, strict=True):
        page.line(month, *figures)


def _draw_capital(page: Page) -> None:
    page.heading("The turbine's capital items, if you want them apart")
    page.paragraph(capital.EXPLANATION, "note")
    for table in capital.INPUTS:
        page.subheading(table.label)
        page.table(table)
    how = first_of(
        ("has_turbine=0", ""),
        ("price_is_indicative=1", "With an indicative price."),
        ("NOT(ISNUMBER(quoted_price))", "The items, added up."),
        otherwise="The price, and the items on top of it.",
    )
    page.calc("Installed cost", "=turbine_installed_cost", unit="$", note=how)
    page.heading(costs.OWN_COSTS.label)
    page.table(costs.OWN_COSTS)
