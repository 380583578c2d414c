"""Prices over time, the loan, and the end of the project's life."""

from dataclasses import replace

from xlcalc.finance.budget import Budget
from xlcalc.finance.cash_flow import Project
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import FINE_PERCENT, NO, YES, Usual, choice, money, percent, whole
from xlcalc.sheets.declaring.items import Section
from xlcalc.sheets.declaring.rules import Rule, Unused
from xlcalc.sheets.declaring.terms import is_zero
from xlcalc.studies.farm.farm import MOST_YEARS
from xlcalc.templates.common.client import OWN_FIGURE
from xlcalc.templates.farm.inputs import tax
from xlcalc.templates.farm.inputs.facts import MOST_MONEY

_NONE = "None, unless entered"
_INFLATION = "The Bank of Canada's and the Federal Reserve's target for inflation"
_RISE = Usual(-0.03, 0.08)

# fmt: off
OUTLOOK = Section("Prices over time")
DISCOUNT_RATE = OUTLOOK.add(percent(
    "discount_rate", "Discount rate", 0.06, minimum=-0.2, fmt=FINE_PERCENT, at_once=True, usual=Usual(0, 0.25),
    source=OWN_FIGURE, note="The return that the farm asks of its own money, after tax and with inflation."))
RATE_INFLATION = OUTLOOK.add(percent(
    "rate_inflation", "Yearly rise in the electricity rate", 0.029, minimum=-0.2, maximum=0.5, at_once=True,
    usual=replace(_RISE, high=0.05, if_high="Will it rise so fast in every year?"), source=_INFLATION))
EXPORT_INFLATION = OUTLOOK.add(percent(
    "export_inflation", "Yearly rise in the export rate", 0, minimum=-0.2, maximum=0.5, at_once=True, usual=_RISE,
    source=_NONE))
COST_INFLATION = OUTLOOK.add(percent(
    "cost_inflation", "Yearly rise in costs", 0.02, minimum=-0.2, maximum=0.5, at_once=True, usual=_RISE,
    source=_INFLATION))
LIFE_YEARS = OUTLOOK.add(whole(
    "turbine_life_years", "Life of the project", "years", 20, minimum=1, maximum=MOST_YEARS, at_once=True,
    usual=Usual(5, 35), source="Manitoba Agriculture 2012",
    note="The cash flow runs this long, and buys again any item that wears out sooner."))

LOAN = Section("Loan")
LOAN_SHARE = LOAN.add(percent(
    "loan_share", "Share borrowed", 0, at_once=True, source=_NONE,
    note="Of the capital, after any grant that is paid at the start."))
LOAN_RATE = LOAN.add(percent(
    "loan_rate", "Loan interest", 0.065, fmt=FINE_PERCENT, at_once=True, usual=Usual(high=0.2), source=OWN_FIGURE))
LOAN_YEARS = LOAN.add(whole(
    "loan_years", "Loan term", "years", 10, minimum=1, maximum=MOST_YEARS, at_once=True, usual=Usual(high=30),
    source=OWN_FIGURE))

END_OF_LIFE = Section("At the end of the project's life")
COUNTS_LIFE_LEFT = END_OF_LIFE.add(choice(
    "counts_life_left", "Credit the life left in replacements", (YES, NO), at_once=True, since=2, before=NO,
    source="Straight-line value, as is usual in life-cycle costing",
    note="An item bought again near the end is then charged only for the years that it serves."))
REMOVAL_COST = END_OF_LIFE.add(money(
    "removal_cost", "Cost of removal", "$", 0, maximum=MOST_MONEY, at_once=True, since=2, before=0,
    usual=Usual(high=1e6), source=_NONE, note="Taking it all down, at today's prices. Paid in the last year."))
# fmt: on

INPUTS = (*LOAN, *OUTLOOK, *END_OF_LIFE)
BLANK = {RATE_INFLATION.name: 0.02}
RULES: tuple[Rule, ...] = (Unused((LOAN_RATE, LOAN_YEARS), is_zero(LOAN_SHARE), "nothing is borrowed."),)


def read_project(inputs: Inputs, budget: Budget) -> Project:
    """The budget with its grant, over the project's life."""
    return Project(
        budget=replace(
            budget,
            capital_grant=inputs[tax.GRANT],
            grant_share=inputs[tax.GRANT_SHARE],
            grant_cap=inputs[tax.GRANT_CAP],
        ),
        life_years=inputs[LIFE_YEARS],
        discount_rate=inputs[DISCOUNT_RATE],
        rate_inflation=inputs[RATE_INFLATION],
        export_inflation=inputs[EXPORT_INFLATION],
        cost_inflation=inputs[COST_INFLATION],
        tax_credit_rate=inputs[tax.TAX_CREDIT_RATE],
        credit_basis_reduction=inputs[tax.BASIS_REDUCTION],
        loan_share=inputs[LOAN_SHARE],
        loan_rate=inputs[LOAN_RATE],
        loan_years=inputs[LOAN_YEARS],
        income_tax_rate=inputs[tax.INCOME_TAX_RATE],
        depreciation=tax.read_depreciation(inputs),
        grant_is_taxable=inputs[tax.GRANT_IS_TAXABLE] == YES,
        grant_year=inputs[tax.GRANT_YEAR],
        credit_year=inputs[tax.CREDIT_YEAR],
        credit_basis_year=inputs[tax.BASIS_YEAR],
        production_credit=inputs[tax.PRODUCTION_CREDIT],
        production_credit_years=inputs[tax.PRODUCTION_YEARS],
        production_credit_inflation=inputs[tax.PRODUCTION_INFLATION],
        counts_life_left=inputs[COUNTS_LIFE_LEFT] == YES,
        removal_cost=inputs[REMOVAL_COST],
    )
