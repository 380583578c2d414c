"""The report's fourth page, for the lender: the cash flow, the debt cover and the range of outcomes."""

from xlcalc.sheets.book import Area
from xlcalc.sheets.declaring.sentences import (
    Phrase,
    amount,
    chance_of,
    counted,
    figure,
    first_of,
    gain_or_loss,
    joined,
    sentence,
    share,
    when,
)
from xlcalc.sheets.drawing.page import Calc, Page
from xlcalc.studies.farm.farm import MOST_YEARS
from xlcalc.templates.common.report import Figure, draw_figures
from xlcalc.templates.common.report_lines import draw_line, draw_titles
from xlcalc.templates.common.risk import SPREAD_CHART
from xlcalc.templates.farm.bills import DASH_FOR_ZERO
from xlcalc.templates.farm.cash import CASH_CHART
from xlcalc.templates.farm.inputs.finance import RATE_INFLATION
from xlcalc.templates.farm.inputs.tax import INCENTIVES_DATE
from xlcalc.templates.farm.status import STUDY_IS_READY

FIRST_COVER = "SUMIF(cash_year,1,cash_cover)"
VALUE_AT_THE_END = "INDEX(cash_capital,turbine_life_years+1)"
_EVERY_YEAR_TO, _THEN_EVERY = 20, 5
_ROW_POINTS = 13
_HAS_LOAN = "loan_amount>0"
_HAS_IRR = "ISNUMBER(internal_rate_of_return)"
_IRR = first_of(
    (_HAS_IRR, share("internal_rate_of_return", 1)),
    ('internal_rate_of_return="none"', "None"),
    ('internal_rate_of_return="several"', "Several"),
    otherwise="–",
)
_BENEATH_THE_IRR = first_of(
    # With little of the farm's own money, an early credit repays it whatever the later years lose.
    (f"IF({_HAS_IRR},AND(internal_rate_of_return>0.5,MAX(cash_turns)>1),FALSE)", "a poor guide: later years lose"),
    (_HAS_IRR, "on the farm's own money"),
    ('internal_rate_of_return="none"', "no rate breaks even"),
    ('internal_rate_of_return="several"', "so go by the gain or loss"),
    otherwise="not worked out since the changes",
)
_FIGURES = (
    Figure(
        when(_HAS_LOAN, "The loan", "No loan: the farm pays"),
        when(_HAS_LOAN, amount("loan_amount"), amount("own_investment")),
        when(
            _HAS_LOAN,
            sentence("{term} at {rate}", term=counted("loan_term", "year"), rate=share("loan_rate", 1)),
            "at the start",
        ),
    ),
    Figure(
        when(_HAS_LOAN, "Debt cover, expected (P50)", "Saving, expected (P50)"),
        when(_HAS_LOAN, figure(FIRST_COVER, 2), amount("bill_saving")),
        when(_HAS_LOAN, sentence("in year 1; lowest {cover}", cover=figure("lowest_debt_cover", 2)), "in year 1"),
    ),
    Figure(
        when(_HAS_LOAN, "Debt cover, low energy (P90)", "Saving, low energy (P90)"),
        when(_HAS_LOAN, figure("p90_debt_cover", 2), amount("p90_bill_saving")),
        "in year 1",
    ),
    Figure("Rate of return (IRR)", _IRR, _BENEATH_THE_IRR),
)


_HOW_SURE = joined(
    sentence(
        "With the energy, prices and costs all uncertain, it loses money in {chance} of {draws} trials. In {share} of "
        "them the result lies between {low} and {high}. What matters most: {first}.",
        chance=chance_of("chance_of_loss"),
        draws=figure("risk_draws"),
        share=share("risk_confidence"),
        low=gain_or_loss("npv_low"),
        high=gain_or_loss("npv_high"),
        first="LOWER(INDEX(tornado_input,1))",
    ),
    when("changed_input_count>0", " That was before the latest changes."),
    when(
        _HAS_LOAN, " Debt cover is a year's saving, less its costs and any replacements, divided by its loan payments."
    ),
    when(
        f"IF({_HAS_LOAN},MIN(p90_debt_cover,lowest_debt_cover)<1,FALSE)",
        " Where it is below 1, other farm income must help.",
    ),
)
_FOOTNOTE = sentence(
    "A planning estimate, not a guarantee. The electricity rate is taken to change by {rise} a year. {tax} "
    "{incentives}{late}{left}{skipped}",
    rise=share(RATE_INFLATION, 1),
    tax=when("income_tax_rate>0", "Figures are after income tax.", "Income tax is left out."),
    incentives=first_of(
        ("whole_grant+tax_credit+production_credit+first_year_writeoff*income_tax_rate=0", "No incentive is counted."),
        ("COUNTA(incentives_date)=0", "The incentives counted are undated."),
        otherwise=sentence("Incentives are as they stood on {date}.", date=INCENTIVES_DATE),
    ),
    late=when(
        "whole_grant*grant_year>0",
        sentence(" The grant comes in year {year}.", year="MIN(grant_year,turbine_life_years)"),
    ),
    left=when(
        f"IF({STUDY_IS_READY},{VALUE_AT_THE_END}>0,FALSE)",
        " The last year counts what the equipment is still worth, as if it were sold.",
    ),
    skipped=when(
        f"turbine_life_years>{_EVERY_YEAR_TO + 1}", f" After year {_EVERY_YEAR_TO}, not every year is listed."
    ),
)
_CASH = {
    "Bill saving": ("avoided", "export"),
    "Costs to run": ("operating",),
    "Capital and grants": ("capital",),
    "Loan": ("loan",),
    "Tax and credits": ("tax", "credit"),
    "Net cash": ("net",),
    "Added up": ("total",),
}


def draw_for_the_lender(page: Page) -> None:
    page.band("For the lender", "heading")
    draw_figures(page, *_FIGURES, shown_when=STUDY_IS_READY)
    page.paragraph(when(STUDY_IS_READY, _HOW_SURE), lines=4)
    page.charts(CASH_CHART, SPREAD_CHART, rows=10)
    draw_titles(page, sentence("Cash in {symbol}, by year", symbol="currency_symbol"), tuple(_CASH), lines=2)
    earlier = -1
    for year in (*range(_EVERY_YEAR_TO), *range(_EVERY_YEAR_TO, MOST_YEARS + 1, _THEN_EVERY)):
        _draw_year(page, year, f"study_ready*(turbine_life_years-({earlier}))>0")
        earlier = year
    page.paragraph(_FOOTNOTE, "listed", lines=3)


def _draw_year(page: Page, year: int, is_listed: str) -> None:
    at = Area(page.name, page.row, 1).address()
    sums = ("+".join(f"INDEX(cash_{column},{at}+1)" for column in columns) for columns in _CASH.values())
    page.sheet.set_row(page.row, _ROW_POINTS)
    with page.part(is_listed):
        label = Phrase(f'IF({is_listed},MIN({year},turbine_life_years),"")')
        draw_line(page, label, [Calc(f'=IF({at}="","",{each})', DASH_FOR_ZERO) for each in sums], font_size=10)
