"""The Cash flow sheet: each system's costs and savings year by year, in native formulas."""

from contextlib import nullcontext
from dataclasses import replace

from xlcalc.sheets.book import Area
from xlcalc.sheets.declaring.items import Fixed, Formula, Table
from xlcalc.sheets.declaring.terms import equals
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Page
from xlcalc.studies.hybrid.comparison import PROPOSED_SYSTEMS
from xlcalc.templates.hybrid.inputs import AIR_STORAGE, BATTERY_STORAGE, STORAGE
from xlcalc.templates.hybrid.prices import MOST_YEARS
from xlcalc.templates.hybrid.sized import ONLY_GENSETS
from xlcalc.templates.hybrid.systems import PREFIXES, TITLES, for_system

_AMOUNT = "#,##0;-#,##0;"
_YEARS = "0.0;;"
_SHOWN_WHEN = {"battery": equals(STORAGE, BATTERY_STORAGE).formula, "air": equals(STORAGE, AIR_STORAGE).formula}


def _equipment(label: str, *parts: str) -> Formula:
    """A column for some of the Costs sheet's parts, named after the first."""
    price = "+".join(f"@{part}_value" for part in parts)
    first = f"={price}-@owned_value" if "genset" in parts else f"=({price})*(1-grant_share)"
    return Formula(parts[0], label, "=" + "+".join(map(_renewal, parts)), fmt=_AMOUNT, first=first)


def _renewal(part: str) -> str:
    now, before = (
        f"MIN(INT(ROUND({y}*@{part}_wear,wear_places)),@{part}_replacements)" for y in ("{year}", "{year-1}")
    )
    return f"@{part}_value*({now}-{before})-IF({{year}}=project_years,@{part}_salvage,0)"


def _running(name: str, label: str, amount: str) -> Formula:
    return Formula(name, label, f"=IF({{year}}<=project_years,{amount},0)", fmt=_AMOUNT, first="=0")


def _payback(name: str, label: str, total: str) -> Formula:
    now, before = f"{{{total}}}", f"{{{total}-1}}"
    return Formula(name, label, f"=IF(AND({before}<0,{now}>=0),{{year}}-{now}/({now}-{before}),0)", "", _YEARS, "=0")


_COSTS = (
    _equipment("Gensets", "genset", "kept"),
    _equipment("Wind and solar", "turbine", "solar"),
    _equipment("Storage", "storage"),
    _running("upkeep", "Upkeep", "@upkeep_cost"),
    _running("fuel", "Fuel", "@fuel_cost*(1+fuel_escalation)^{year-1}"),
    _running("other", "Unmet load and CO₂", "@other_cost"),
    Formula("total", "Total cost", "=SUM({genset}:{other})", fmt=_AMOUNT),
)
_SAVINGS = (
    Formula("saving", "Saving on today", "=INDEX(baseline_cash_total,{year}+1)-{total}", fmt=_AMOUNT),
    Formula("cumulative", "Saving so far", "={cumulative-1}+{saving}", first="={saving}"),
    Formula("discounted", "Discounted so far", "={discounted-1}+{saving}/(1+discount_rate)^{year}", first="={saving}"),
    _payback("simple_payback", "Payback", "cumulative"),
    _payback("discounted_payback", "Discounted payback", "discounted"),
)


def _of_the_proposal(column: str, row: str) -> str:
    cells = (f"INDEX({PREFIXES[system]}cash_{column},{row})" for system in PROPOSED_SYSTEMS)
    return f"CHOOSE(storage_number,{','.join(cells)})"


def _as_judged(column: str) -> str:
    """What the proposal has saved on the system that the verdict compares it with."""
    gensets = f"IF({ONLY_GENSETS},0,INDEX(best_gensets_cash_{column},{{year}}+1))"
    return f"=IF(waiting=1,0,{_of_the_proposal(column, '{year}+1')}-{gensets})"


# These show 0 and no dash while there are no figures, as a chart would misread text.
_CHARTED = (
    Formula("chart_year", "Year on the chart", "=MIN({year},project_years)", fmt="0"),
    Formula("judged", "Proposal's saving", _as_judged("cumulative")),
    Formula("judged_discounted", "Discounted so far", _as_judged("discounted")),
    _payback("judged_payback", "Payback", "judged"),
)


def draw_cash_flow(layout: Layout) -> None:
    """Draw the Cash flow sheet."""
    page = layout.page("Cash flow", "Cash flow, year by year", (6, *[11.5] * 10, 9, 12))
    page.paragraph(
        "Amounts are in today's money, at each year's end. The equipment columns hold purchases, replacements and, "
        "in the last year, the salvage as a negative cost. Years after the project's end are hidden, and add nothing. "
        "In the first table, the proposal's saving is on the system that the verdict compares it with.",
        "note",
    )
    for system in TITLES:
        with page.part(_SHOWN_WHEN[system]) if system in _SHOWN_WHEN else nullcontext():
            _draw_system(page, system)
    layout.check(
        "The discounted savings add up to the net present value",
        f"ROUND({_of_the_proposal('discounted', 'project_years+1')}-net_present_value,0)=0",
        "A formula was typed over. Undo it.",
    )


def _draw_system(page: Page, system: str) -> None:
    if system != "today":
        page.new_sheet_of_paper()
    page.heading(TITLES[system])
    columns = [_for(system, column) for column in (_COSTS if system == "today" else (*_COSTS, *_SAVINGS))]
    if system == "today":
        columns += _CHARTED
    name, years = f"{PREFIXES[system]}cash", Fixed("year", "Year", range(MOST_YEARS + 1))
    page.table(Table(name, TITLES[system], (years, *columns), MOST_YEARS + 1))
    _hide_after_the_end(page, page.layout.names[name])


def _for(system: str, column: Formula) -> Formula:
    """The column of one system, with dashes while there are no figures."""
    formula, first = (
        f'=IF(waiting=1,"–",{for_system(text, system).removeprefix("=")})' if text else ""
        for text in (column.formula, column.first)
    )
    return replace(column, formula=formula, first=first)


def _hide_after_the_end(page: Page, table: Area) -> None:
    white = page.layout.workbook.add_format({"font_color": "#FFFFFF"})
    rule = {"type": "formula", "criteria": f"=$B{table.row + 1}>project_years", "format": white}
    page.sheet.conditional_format(table.address(), rule)
