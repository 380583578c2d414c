"""The farm budget's Summary."""

from xlcalc.sheets.book import Area
from xlcalc.sheets.declaring.fields import FINE_PERCENT, FOUR_PLACES, ONE_PLACE, PERCENT, TWO_PLACES, WHOLE
from xlcalc.sheets.declaring.sentences import Phrase, amount, figure, first_of, joined, on_error, sentence, when
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Calc, Page
from xlcalc.templates.common.checks import draw_status, objection
from xlcalc.templates.common.production import CostTable
from xlcalc.templates.common.report import draw_byline, end_the_printed_part
from xlcalc.templates.common.verdict import by_verdict
from xlcalc.templates.farm.budget_lines import COST_SECTIONS
from xlcalc.templates.farm.status import NO_BUDGET, WAITING
from xlcalc.templates.farm.worksheet.costs import BREAK_EVEN
from xlcalc.templates.farm.worksheet.lines import CASES, ENDS

_COSTS = sentence(
    "{electricity} from this plan costs {best} to {worst} a kWh, against {rate} from the utility.",
    electricity=when("budget_is_estimate=1", "As an estimate, electricity", "Electricity"),
    best=amount("cost_per_kwh_at_max", 3),
    worst=amount("cost_per_kwh_at_min", 3),
    rate=amount("taxed_rate", 3),
)
# An estimate follows a new turbine at once, so the reader must hear here that the price is still the old one's.
_HAS_MISTAKE = "AND(budget_is_estimate=1,budget_ready=1,SUM(run_record_alarm)>0)"
# One year at today's rate can say otherwise than the whole life does, so a study's verdict comes first.
_JUDGEMENT = first_of(
    (_HAS_MISTAKE, "Do not rely on that yet: read the warning below."),
    ("budget_is_estimate=1", "A verdict on its whole life waits for Run."),
    ("alarm_count+run_needed*objection_count>0", "There is no verdict yet: see the Report."),
    (
        "run_needed=1",
        by_verdict(
            "Over its whole life it pays: see the Report.",
            "Over its whole life it is a close call: see the Report.",
            "Over its whole life it does not pay: see the Report.",
        ),
    ),
    ("margin_at_min>=0", "It covers its costs even at minimum production."),
    ("margin_at_max>=0", "It covers its costs only if production is good."),
    otherwise="It does not cover its costs.",
)
_WHY_NO_BUDGET = first_of(
    ("budget_lacks_nothing=1", "The plan makes no energy, so it has no cost of production. See the Report."),
    (
        'AND(wind_is_estimated=1,turbine<>"",NOT(ISNUMBER(curve_mean_kw)),failed_check_count>0)',
        "There are no figures yet. The Checks sheet says why.",
    ),
    otherwise=WAITING,
)
_WIND_ESTIMATE = sentence(
    "The wind energy is estimated from {mean} of {speed} m/s at the hub, not simulated hour by hour. {shelter}",
    mean=when("estimate_is_of_record=1", "the wind record's mean", "a mean speed"),
    speed=figure("estimate_hub_speed", 1),
    shelter=when(
        "ISNUMBER(total_shelter_loss)",
        "Shelter is as at the last Run. ",
        when("COUNTA(obstacles)>0", "Obstacles are not counted yet. "),
    ),
)
_SOLAR_ESTIMATE = sentence(
    "The solar energy is estimated from the last Run's {kwh} kWh for each kW. ", kwh=figure("solar_yield")
)
_BASIS = joined(
    when(
        _HAS_MISTAKE,
        joined(when("needed_input_count>0", objection(2), objection(1)), " "),
        "One year, with every kWh at the retail rate, and without a loan or income tax. ",
    ),
    when(
        NO_BUDGET,
        "",
        joined(
            when("wind_is_estimated=1", _WIND_ESTIMATE),
            when("solar_is_estimated=1", _SOLAR_ESTIMATE),
            when("plan_is_indicative=1", "The price is indicative, not a quotation. "),
        ),
    ),
)
_HEADLINE = when(
    NO_BUDGET,
    _WHY_NO_BUDGET,
    on_error(joined(_COSTS, " ", _JUDGEMENT), "The budget cannot be worked out: see the Checks sheet."),
)


def draw_summary(layout: Layout) -> None:
    page = layout.page("Summary", "Energy cost of production", (52, 21, 23, 18), tab="answer", waits=True)
    draw_byline(page)
    page.has_no_figures = NO_BUDGET
    page.paragraph(_HEADLINE, "lead", "budget_headline", lines=2)
    draw_status(page)
    page.paragraph(_BASIS, "note", "budget_basis", lines=3)
    page.alert_when(f"={_HAS_MISTAKE}")
    page.header("At a glance", *(sentence("{case} production", case=case) for case in CASES))
    _pair(page, "Cost of production", "cost_per_kwh", FOUR_PLACES, "$/kWh")
    layout.define("summary_cost", Area(page.name, page.row - 1, 2, 1, 2))
    layout.define("summary_cases", Area(page.name, page.row - 2, 2, 1, 2))
    page.line("Utility rate, with taxes", *[Calc("=taxed_rate", FOUR_PLACES)] * 2, unit="$/kWh")
    layout.define("summary_rate", Area(page.name, page.row - 1, 2, 1, 2))
    _pair(page, "Value less cost of production", "margin", WHOLE, "$ a year")
    _pair(page, "Payback after operating costs and labour", "net_payback_years", ONE_PLACE, "years")
    compared = (Series("This plan", "summary_cost"), Series("Utility", "summary_rate"))
    page.charts(
        Chart(
            "column",
            "Making it against buying it",
            "summary_cases",
            compared,
            y_title="Cost per kWh",
            y_fmt=TWO_PLACES,
            from_zero=True,
        ),
        Chart(
            "bar",
            "Where the cost lies",
            "cost_shares_label",
            (Series("Cost", "cost_shares_cost"),),
            y_title="Cost a year",
        ),
        rows=11,
    )
    _costs(page)
    page.new_sheet_of_paper()
    _returns(page)
    end_the_printed_part(page)
    _cost_shares(page)


def _pair(page: Page, label: str, name: str, fmt: str, unit: str = "") -> None:
    page.line(label, *(Calc(f"={name}_at_{end}", fmt) for end in ENDS), unit=unit)


def _per_kwh(case: Phrase) -> Phrase:
    return sentence("{case}, {currency}/kWh", case=case, currency="currency_symbol")


def _costs(page: Page) -> None:
    page.skip()
    page.header("A. Energy produced", *CASES)
    _pair(page, "1.01  Electricity produced", "energy_kwh", WHOLE, "kWh a year")
    _pair(page, "         Capacity factor", "capacity_factor", FINE_PERCENT)
    _pair(page, "1.02  Cost per net kW", "cost_per_net_kw", WHOLE, "$/kW")
    costs = CostTable(page, [(_per_kwh(case), f"energy_kwh_at_{end}") for case, end in zip(CASES, ENDS, strict=True)])
    for title, lines in COST_SECTIONS:
        costs.section(title)
        for line in lines:
            costs.line(line.label, f"={line.cost}", total=line.is_total)


def _returns(page: Page) -> None:
    page.header("E. Value", *CASES)
    _pair(page, "5.01  Value of the energy", "energy_value", WHOLE, "$ a year")
    _pair(page, "Value less cost of production", "margin", WHOLE, "$ a year")
    _pair(page, "Value less cost, per kWh", "margin_per_kwh", FOUR_PLACES, "$/kWh")
    page.header("Break-even price, to cover")
    for label, name, _ in BREAK_EVEN:
        _pair(page, label, name, FOUR_PLACES, "$/kWh")
    page.header("Returns, before operating costs")
    for rate, prefix in (("today's rate", ""), ("the midpoint rate", "inflated_")):
        _pair(page, f"Return on assets at {rate}", f"{prefix}return_on_assets", PERCENT)
        _pair(page, f"Simple payback at {rate}", f"{prefix}payback_years", ONE_PLACE, "years")
    page.header(sentence("To pay back in {years} years", years="desired_payback_years"))
    _pair(page, "The capital cost could be at most", "desired_payback_capital", WHOLE, "$")
    _pair(page, "Or the electricity rate must be at least", "desired_payback_rate", FOUR_PLACES, "$/kWh")
    page.paragraph(
        "The midpoint rate is halfway between today's rate and that at the end of the project's life.", "note"
    )


def _cost_shares(page: Page) -> None:
    page.header("Where the cost lies", "$ a year")
    first = page.row
    page.calc("Depreciation", "=buildings_depreciation+equipment_depreciation")
    page.calc("Investment", "=buildings_investment+equipment_investment+land_investment")
    page.calc("Operating", "=operating_cost")
    page.calc("Labour", "=labour_cost")
    for column, name in enumerate(("label", "cost"), start=1):
        page.layout.define(f"cost_shares_{name}", Area(page.name, first, column, page.row - first))
    page.layout.check(
        "The kinds of cost add up to the total",
        f"IF({NO_BUDGET},TRUE,ROUND(SUM(cost_shares_cost)-total_cost,2)=0)",
        "A formula was typed over. Undo it.",
        waits=False,
    )
