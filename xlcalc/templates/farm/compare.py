"""The Compare sheet: break-even values, and a ranking of other turbines and towers."""

from typing import Any

from xlcalc.sheets.declaring.fields import (
    FOUR_PLACES,
    ONE_PLACE,
    TWO_PLACES,
    WHOLE,
    money,
    number,
    text,
)
from xlcalc.sheets.declaring.items import Table
from xlcalc.sheets.declaring.sentences import Blank, first_of, joined, sentence, size_of, when
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.styles import PALE
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.studies.farm.comparison import IN_THE_BUDGET, Option
from xlcalc.templates.farm.choices import REPORTED
from xlcalc.templates.farm.measuring import WORTH_MEASURING
from xlcalc.templates.farm.options import LEFT_OUT_COUNT, Listing
from xlcalc.templates.farm.status import draw_lead

_CHARTED = 8

_BREAK_EVEN = (
    number(
        "break_even_wind_speed", "Mean wind speed", "m/s", fmt=TWO_PLACES, note="At the height of the wind figures."
    ),
    money("break_even_installed_cost", "Installed cost", note="Upkeep and salvage follow it; a fixed grant does not."),
    money(
        "break_even_electricity_rate",
        "Electricity rate",
        "$/kWh",
        fmt=FOUR_PLACES,
        note="Before taxes. Tiers and periods move in step.",
    ),
)
_RANKING = Table(
    "ranking",
    "Every option, best first",
    (
        text("option", "Turbine and tower"),
        money("price", "Installed price"),
        text("basis", "Price is"),
        number("energy", "Energy", "kWh a year", fmt=WHOLE),
        money("saving", "Saving", "$ a year"),
        money("npv", "Net present value"),
        number("payback", "Payback of cash", "years", fmt=ONE_PLACE),
        money("cost", "Levelized cost", "$/kWh", fmt="0.000"),
    ),
    1500,
    long=True,
)
REPORTED_TURBINES = Table(
    "reported", "Turbines on the Report", (number("rank", "Rank on Compare", fmt=WHOLE),), REPORTED, since=2
)
COMPARE_RESULTS = (*_BREAK_EVEN, LEFT_OUT_COUNT, _RANKING, REPORTED_TURBINES)
_BEST: dict[str, Blank] = {
    "option": "INDEX(ranking_option,1)",
    "value": size_of("INDEX(ranking_npv,1)"),
    "count": "COUNT(ranking_npv)",
}
BEST_OPTION = first_of(
    ("AND(COUNT(ranking_npv)=0,beyond_class_count>0)", "None of the turbines compared is built for so much wind."),
    ("COUNT(ranking_npv)=0", "Other turbines were not compared."),
    ("objection_count>0", "No turbine is recommended while there is no verdict."),
    otherwise=joined(
        when(
            "INDEX(ranking_npv,1)<0",
            sentence(
                "None of the {count} turbines and towers compared pays. The smallest loss is with {option}: "
                "{value} worse off",
                **_BEST,
            ),
            sentence("The best of the {count} turbines and towers compared is {option}: {value} better off", **_BEST),
        ),
        when(
            f'INDEX(ranking_basis,1)="{IN_THE_BUDGET}"',
            ". That is the plan in this budget.",
            sentence(", at its {basis} price.", basis="INDEX(ranking_basis,1)"),
        ),
        when("beyond_class_count>0", " Turbines not built for this wind are left out."),
        when(f"AND(INDEX(ranking_npv,1)>=0,{WORTH_MEASURING})", " Measure before choosing."),
        when("changed_input_count>0", " That was before the latest changes."),
    ),
)


def compare_values(appraisal: Appraisal, listing: Listing) -> dict[str, Any]:
    even = appraisal.break_even()
    found = (even.mean_speed_m_s, even.price, even.electricity_rate)
    ranking = [
        (
            o.name,
            *(o.price, o.price_basis, o.net_energy_kwh, o.bill_saving, o.net_present_value),
            "never" if o.payback_years is None else o.payback_years,
            o.levelized_cost,
        )
        for o in listing.options
    ]
    break_even = {f.name: "none" if value is None else value for f, value in zip(_BREAK_EVEN, found, strict=True)}
    if not appraisal.turbines:
        del break_even["break_even_wind_speed"]
    reported = [[rank] for rank in _reported_ranks(listing.options)]
    return {
        **break_even,
        _RANKING.name: ranking,
        LEFT_OUT_COUNT.name: listing.left_out,
        REPORTED_TURBINES.name: reported,
    }


def _reported_ranks(options: list[Option]) -> list[int]:
    """The plan, and each of the leading turbines on its best tower."""
    own = [rank for rank, option in enumerate(options, start=1) if option.price_basis == IN_THE_BUDGET]
    best_towers: dict[str, int] = {}
    for rank, option in enumerate(options, start=1):
        name = option.turbines.turbine.name if option.turbines else option.name
        # The library has some machines twice, and tells their curves apart in brackets.
        best_towers.setdefault(name.partition(" (")[0], rank)
    others = [rank for rank in best_towers.values() if rank not in own]
    return sorted(own + others[: REPORTED - len(own)])


def draw_compare(layout: Layout) -> None:
    page = layout.page("Compare", "Would another turbine do better?", (32, 12, 13, 12, 11, 13, 12, 12), tab="answer")
    page.shown_when("OR(has_turbine=1,COUNT(ranking_npv)>0)")
    draw_lead(page, BEST_OPTION)
    page.heading("The plan breaks even with any one of these")
    page.fields(*_BREAK_EVEN)
    values = (Series("Net present value", "ranking_npv"),)
    page.charts(
        Chart("bar", "The best options", "ranking_option", values, y_title="Net present value", rows=_CHARTED), rows=12
    )
    page.heading(_RANKING.label)
    page.paragraph(
        "Indicative prices are round figures for a first sorting, not offers: change them on the Assumptions sheet, "
        "and get quotations. Each option is one turbine, with this budget's capital items in proportion to its price. "
        "A fixed grant stays fixed. Not every maker sells every tower.",
        "note",
    )
    page.sheet.repeat_rows(page.row)
    page.table(_RANKING)
    table, basis = layout.names[_RANKING.name], layout.names["ranking_basis"].cell().address()
    marked = layout.workbook.add_format({"bold": True, "bg_color": PALE})
    page.sheet.conditional_format(
        table.address(), {"type": "formula", "criteria": f'=${basis}="{IN_THE_BUDGET}"', "format": marked}
    )
