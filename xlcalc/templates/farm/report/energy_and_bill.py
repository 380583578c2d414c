"""The report's second page: where the energy comes from, how sure it is, and the bill before and after."""

from xlcalc.power.tariff import NET_METERING
from xlcalc.sheets.declaring.fields import WHOLE
from xlcalc.sheets.declaring.sentences import figure, joined, sentence, share, when
from xlcalc.sheets.declaring.terms import equals
from xlcalc.sheets.drawing.page import Calc, Page
from xlcalc.templates.common.report import Figure, draw_figures
from xlcalc.templates.common.report_lines import draw_line, draw_titles, in_money
from xlcalc.templates.farm.bills import BILL_CHART
from xlcalc.templates.farm.energy import DAILY_CHART, MONTHLY_CHART
from xlcalc.templates.farm.inputs.facts import EXPORT_SCHEME
from xlcalc.templates.farm.status import STUDY_IS_READY, when_studied

_ENERGY = (
    Figure("Expected (P50)", figure("net_energy_kwh"), "kWh a year"),
    Figure("Beaten 9 times in 10 (P90)", figure("p90_energy_kwh"), "kWh a year"),
    Figure("Met by the farm's own energy", share("self_used_kwh/farm_load_kwh"), "of what the farm uses"),
    Figure("CO₂ avoided", figure("co2_avoided_tonnes", 1), "tonnes a year"),
)
_WHERE_IT_GOES = joined(
    when(
        "AND(wind_energy_kwh>0,solar_energy_kwh>0)",
        sentence(
            "The wind gives {wind} kWh a year, and the sun {sun}. ",
            wind=figure("wind_energy_kwh"),
            sun=figure("solar_energy_kwh"),
        ),
    ),
    sentence(
        "Of what it makes, the farm uses {used} kWh and exports {sold} kWh. ",
        used=figure("self_used_kwh"),
        sold=figure("exported_kwh"),
    ),
    when(
        f"AND({equals(EXPORT_SCHEME, NET_METERING).formula},exported_kwh>=1)",
        "Net metering sets those against what it buys at other times. ",
    ),
    when("spilled_kwh>=1", sentence("Another {kwh} kWh may not be exported, and is lost. ", kwh=figure("spilled_kwh"))),
    when(
        "ISNUMBER(battery_discharged_kwh)",
        sentence("The battery gives back {kwh} kWh. ", kwh=figure("battery_discharged_kwh")),
    ),
    when(
        "net_energy_kwh>0",
        sentence(
            "One year varies more than the average does: nine in ten would beat {kwh} kWh.",
            kwh=figure("p90_one_year_kwh"),
        ),
    ),
)
_BILL_LINES = (
    ("Energy charges", "energy", ""),
    ("Demand charges", "demand", ""),
    ("Fixed charges", "fixed", ""),
    ("Paid for exports", "export_income", "-"),
)


def draw_energy_and_bill(page: Page) -> None:
    page.band("Where the energy comes from, and how sure it is", "heading")
    draw_figures(page, *_ENERGY, shown_when=STUDY_IS_READY)
    page.paragraph(when(STUDY_IS_READY, _WHERE_IT_GOES), lines=3)
    page.paragraph("", "text", "study_basis", lines=4)
    page.charts(MONTHLY_CHART, DAILY_CHART, rows=11)
    page.heading("The electricity bill, before and after")
    title = when("provincial_tax+federal_tax>0", "In the first year, with taxes", "In the first year")
    draw_titles(page, title, tuple(map(in_money, ("Before", "After", "Saving"))))
    for label, column, sign in _BILL_LINES:
        before, after = (f"{sign}SUM(bills_{when_}_{column})" for when_ in ("without", "with"))
        with page.part(f"OR({before}<>0,{after}<>0)"):
            draw_line(page, label, [Calc(when_studied(each), WHOLE) for each in (before, after, f"{before}-({after})")])
    totals = ("bill_without_turbine", "bill_with_turbine", "bill_saving")
    draw_line(page, "The year's bills", [Calc(when_studied(name), WHOLE) for name in totals], "total")
    page.charts(BILL_CHART, rows=10)
