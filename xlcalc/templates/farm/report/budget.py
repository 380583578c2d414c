"""The report's third page: one year's cost of production, in the form of the province's budgets."""

from xlcalc.sheets.book import Area
from xlcalc.sheets.declaring.fields import FOUR_PLACES, PERCENT, WHOLE
from xlcalc.sheets.declaring.sentences import sentence, share, when
from xlcalc.sheets.drawing.page import Calc, Page
from xlcalc.templates.common.report_lines import draw_line, draw_titles, in_money
from xlcalc.templates.farm.budget_lines import COST_SECTIONS
from xlcalc.templates.farm.inputs.output import COST_CHANGE, HAS_OUTPUT

_ENDS = ("min", "max")
_PER_KWH = tuple(sentence(f"{case}, {{symbol}}/kWh", symbol="currency_symbol") for case in ("Low", "Expected"))


def _ready(formula: str) -> str:
    return f'=IF(budget_ready=1,{formula},"–")'


def draw_budget(page: Page) -> None:
    with page.part("budget_ready=1"):
        page.band("The cost of production", "heading")
        page.paragraph(
            "One year, in the form of Manitoba Agriculture's budgets. It is after any grant, but before tax credits, "
            "income tax and a loan, so it can differ from the answer on the first page.",
            "listed",
        )
        with page.part(HAS_OUTPUT):
            page.paragraph(COST_CHANGE, "lead", lines=3)
        page.skip()
        draw_titles(page, "A. Energy produced", ("Low", "Expected", ""))
        for label, name, fmt in (
            ("1.01  Electricity, kWh a year", "energy_kwh", WHOLE),
            ("         Capacity factor", "capacity_factor", PERCENT),
        ):
            draw_line(page, label, [*(Calc(_ready(f"{name}_at_{end}"), fmt) for end in _ENDS), Calc('=""')])
        for title, lines in COST_SECTIONS:
            draw_titles(page, title, (*_PER_KWH, in_money("A year")), lines=2)
            for line in lines:
                with page.part("TRUE" if line.is_total or len(lines) <= 2 else f"ROUND({line.cost},0)<>0"):
                    _draw_cost(page, line.label, line.cost, line.is_total)
        draw_titles(page, "E. Value", (*_PER_KWH, in_money("A year")), lines=2)
        draw_line(
            page,
            "5.01  Every kWh at the basic electricity rate",
            [*[Calc(_ready("taxed_rate"), FOUR_PLACES)] * 2, Calc(_ready("energy_value_at_max"))],
        )
        margins = [Calc(_ready(f"margin_per_kwh_at_{end}"), FOUR_PLACES) for end in _ENDS]
        draw_line(page, "Value less cost of production", [*margins, Calc(_ready("margin_at_max"))], "total")
        page.skip()
        page.paragraph(
            sentence(
                "The low case has {share} of the expected energy{basis}. What a kWh saves can depend on when it "
                "is made and whether it is exported, so the bill on the second page is the better guide to the value.",
                basis=when("SUM(budget_wind_kw)>0", ": for a turbine, that share is assumed, and is not P90"),
                share=when("budget_ready=1", share("energy_kwh_at_min/energy_kwh_at_max"), "less"),
            ),
            "listed",
            lines=3,
        )


def _draw_cost(page: Page, label: str, cost: str, is_total: bool) -> None:
    """As in the province's guide, a cost for each kWh divides the whole amount that is shown."""
    yearly = Area(page.name, page.row, page.last).address()
    per_kwh = [Calc(_ready(f"ROUND({yearly},0)/energy_kwh_at_{end}"), FOUR_PLACES) for end in _ENDS]
    draw_line(page, label, [*per_kwh, Calc(_ready(cost))], "total" if is_total else "plain")
