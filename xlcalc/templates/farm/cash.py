"""The Cash flow sheet. Run supplies each year's kWh avoided and paid for, and formulas do the rest."""

from typing import Any

import numpy as np

from xlcalc.finance.indicators import present_value
from xlcalc.finance.irr import describe_irr, irr_roots
from xlcalc.sheets.book import Area
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import FOUR_PLACES, ONE_PLACE, PERCENT, TWO_PLACES, WHOLE, YES, money, percent
from xlcalc.sheets.declaring.sentences import amount, counted, sentence, share
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Page
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.studies.farm.farm import MOST_YEARS
from xlcalc.templates.farm.bills import beyond_the_base_rate
from xlcalc.templates.farm.cash_table import CASH, PRINTED, WORKINGS, WRITTEN
from xlcalc.templates.farm.inputs.capital import charged
from xlcalc.templates.farm.money_rules import LIMIT_COST, limit_cost, withhold_until_run
from xlcalc.templates.farm.status import draw_lead, when_studied

_FROM_RUN = (
    money("run_npv", "Net present value", note="Worked out apart from this sheet's formulas, as a check."),
    percent("run_irr", "Internal rate of return", note="From a search for every rate, in case there are several."),
    money("p90_npv", "Net present value, P90 energy"),
    money("run_present_saving", "Savings, discounted", since=2),
)
CASH_RESULTS = (*_FROM_RUN, LIMIT_COST, WRITTEN)
CASH_CHART = Chart(
    "curve",
    "The farm's cash, added up",
    "cash_chart_year",
    (Series("Plain cash", "cash_total"), Series("In today's money", "cash_present_total")),
    "Year",
    "Running total",
    x_axis={"min": 0, "num_format": "0"},
)
_LAST = "ROWS(cash_year)"
CASH_AT_THE_END = f"SUM(INDEX(cash_total,{_LAST}))"
_FIRST_YEAR_COSTS = "operating_cost-labour_cost"
# With one change of sign there is one IRR. With more there may be several, which only Run's search can tell.
_IRR = 'IF(MAX(cash_turns)=0,"none",IF(ISNUMBER(irr_found),IF(irr_found>-1,irr_found,irr_from_run),irr_from_run))'


def _life_left(table: str, worth: str = "") -> str:
    """Of each item's replacements, only the last can outlive the project."""
    life, years = f"{table}_life", "turbine_life_years"
    is_last = f"({life}*times_worn_out<={years}-1)*({life}*(times_worn_out+1)>{years})"
    # Adding (life=0) keeps an empty row from dividing by zero.
    unused = f"(times_worn_out+1-{years}/({life}+({life}=0)))"
    worth = worth or f"{charged(table)}*(1-{table}_salvage)"
    return f'=IF(counts_life_left="{YES}",SUMPRODUCT({is_last}*{unused}*{worth}),0)'


# fmt: off
_RETURNS = (
    ("Net present value", "net_present_value", "SUM(cash_present)", "$", WHOLE,
     "What the farm gains over earning the discount rate."),
    ("Internal rate of return", "internal_rate_of_return", _IRR, "", PERCENT, "On the farm's own money."),
    ("Simple payback", "simple_payback_years",
     f'IF(bill_saving-{_FIRST_YEAR_COSTS}>0,MAX(total_capital-tax_credit,0)/(bill_saving-{_FIRST_YEAR_COSTS}),"never")',
     "years", ONE_PLACE, "Capital after incentives ÷ year 1's saving less its costs."),
    ("Payback of the farm's cash", "cash_payback_years", f"INDEX(cash_payback,{_LAST})", "years", ONE_PLACE,
     "When the running total turns positive for good."),
    ("Discounted payback", "discounted_payback_years", f"INDEX(cash_present_payback,{_LAST})", "years", ONE_PLACE,
     '"Never" means not within the project\'s life.'),
    ("Profitability index", "profitability_index", 'IF(own_investment>0,net_present_value/own_investment+1,"–")', "",
     TWO_PLACES, "Net present value ÷ the farm's own money + 1."),
    ("Net present cost", "net_present_cost", "-SUMPRODUCT(cash_operating+cash_capital+cash_credit,cash_discount)", "$",
     WHOLE, "After incentives and salvage; before the loan and income tax."),
    ("Discounted energy", "discounted_energy_kwh", "SUMPRODUCT(cash_aged_energy,cash_running,cash_discount)", "kWh",
     WHOLE, ""),
    ("Levelized cost of energy", "levelized_cost",
     'IF(discounted_energy_kwh>0,net_present_cost/discounted_energy_kwh,"–")', "$/kWh", FOUR_PLACES,
     "Net present cost ÷ discounted energy."),
    ("Savings, discounted", "present_saving", "SUMPRODUCT(cash_avoided+cash_export,cash_discount)", "$", WHOLE,
     "Charges avoided and export income, before income tax."),
    ("Levelized saving", "levelized_saving", 'IF(discounted_energy_kwh>0,present_saving/discounted_energy_kwh,"–")',
     "$/kWh", FOUR_PLACES, "What a kWh saves over the years, on the same footing."),
    ("Lowest debt cover", "lowest_debt_cover", 'IF(loan_amount>0,MIN(cash_cover),"no loan")', "", TWO_PLACES,
     "Saving less operating costs and replacements ÷ the payment."),
    ("Debt cover, year 1, P90 energy", "p90_debt_cover",
     f'IF(loan_amount>0,(p90_bill_saving-{_FIRST_YEAR_COSTS})/loan_payment,"no loan")', "", TWO_PLACES,
     "Below 1, the farm's other income must help to pay the loan."),
)
_AMOUNTS = (
    ("Installed cost", "installed_cost", "=buildings_price+equipment_price", "$", "Buildings and equipment."),
    ("Paid at the start", "first_outlay", "=total_capital+IF(grant_year>0,whole_grant,0)", "$",
     "With land, and less any grant that is paid by then."),
    ("Loan", "loan_amount", "=loan_share*MAX(first_outlay,0)", "$", "Share borrowed × what is paid at the start."),
    ("The farm's own money", "own_investment", "=first_outlay-loan_amount", "$", "The rest."),
    ("Loan term", "loan_term", "=MIN(loan_years,turbine_life_years)", "years", "At most the project's life."),
    ("Loan payment", "loan_payment", "=PMT(loan_rate,loan_term,-loan_amount)", "$ a year", ""),
    ("Grant that is taxed", "taxable_grant", f'=IF(grant_is_taxable="{YES}",whole_grant,0)', "$", ""),
    ("Cost for tax", "eligible_cost", "=MAX(installed_cost-whole_grant+taxable_grant,0)", "$",
     "Installed cost less any grant that is not taxed."),
    ("Investment tax credit", "tax_credit", "=tax_credit_rate*eligible_cost", "$", ""),
    ("Cost depreciated for tax", "depreciable_cost", "=eligible_cost-tax_credit*credit_basis_reduction", "$",
     "The last year claims whatever is left."),
    ("Salvage in the last year", "resale_value",
     "=" + "+".join(f"SUMPRODUCT({charged(table)}*{table}_salvage)" for table in ("buildings", "equipment")), "$",
     "Not inflated, and taxed. Land comes back at cost."),
    ("Life left in new buildings", "buildings_life_left", _life_left("buildings"), "$", ""),
    ("Life left in new equipment", "equipment_life_left", _life_left("equipment"), "$", ""),
    ("Life left in solar and a battery", "plant_life_left", _life_left("plant", "plant_cost"), "$", ""),
    ("Life left in all replacements", "life_left_value",
     "=buildings_life_left+equipment_life_left+plant_life_left", "$", "At today's prices, on top of their salvage."),
)
# fmt: on


def cash_values(inputs: Inputs, appraisal: Appraisal) -> dict[str, Any]:
    mix, roots = appraisal.mix, irr_roots(appraisal.flows)
    # Every year that the sheet can show, so that its cash flow follows a change of life.
    aged = appraisal.savings_with(mix, years=MOST_YEARS)
    yearly = {
        "aged_energy": mix.energy_kwh * mix.output_left(MOST_YEARS),
        "base_kwh": aged.base_kwh,
        "other_saving": beyond_the_base_rate(appraisal.farm.tariff, aged.avoided, aged.base_kwh),
        "paid_kwh": aged.paid_kwh,
        "made_kwh": aged.made_kwh,
        "avoided_today": aged.avoided,
        "export_today": aged.export_income,
    }
    return {
        "run_npv": appraisal.net_present_value,
        "run_irr": roots[0] if len(roots) == 1 else "several" if roots else "none",
        "p90_npv": appraisal.value_of(appraisal.savings_with(mix, mix.confidence.exceeded(0.9))),
        "run_present_saving": _present_saving(appraisal),
        LIMIT_COST.name: limit_cost(inputs, appraisal),
        CASH.name: {name: [0, *values] for name, values in yearly.items()},
    }


def _present_saving(appraisal: Appraisal) -> float:
    project, savings = appraisal.project, appraisal.savings
    age = np.arange(project.life_years)
    avoided = savings.avoided * (1 + project.rate_inflation) ** age
    exports = savings.export_income * (1 + project.export_inflation) ** age
    return present_value(project.discount_rate, np.concatenate(([0.0], avoided + exports)))


def irr_note(appraisal: Appraisal) -> str:
    return describe_irr(irr_roots(appraisal.flows))


def draw_cash_flow(layout: Layout) -> None:
    page = layout.page("Cash flow", "Cash flow", (30, 12, 11, 12, 12, 11, 12, 12, 12, 14, 8))
    answer = sentence(
        "Over {life}, at a discount rate of {rate}, the net present value is {value}.",
        life=counted("turbine_life_years", "year"),
        rate=share("discount_rate", 1),
        value=amount("net_present_value"),
    )
    draw_lead(page, answer)
    page.heading("Returns")
    for label, name, formula, unit, fmt, note in _RETURNS:
        page.calc(label, when_studied(formula), name, unit, fmt, note)
    page.charts(CASH_CHART, rows=16)
    page.heading("Amounts behind the cash flow")
    for label, name, formula, unit, note in _AMOUNTS:
        page.calc(label, formula, name, unit, note=note)
    page.heading("At the last Run")
    page.fields(*_FROM_RUN)
    page.new_sheet_of_paper()
    _yearly(page)
    _irr_workings(page)
    _close_call(page)
    page.fields(LIMIT_COST)
    withhold_until_run(layout)
    layout.check(
        "The cash flow's formulas agree with Run",
        "IF(AND(study_ready=1,changed_input_count=0),ABS(net_present_value-run_npv)<=0.01+ABS(run_npv)*1E-9,TRUE)",
        "Press Run. If it still fails, a formula was typed over.",
    )


def _yearly(page: Page) -> None:
    """The workings stand to the right of the printed columns, on the same rows."""
    page.heading("Year by year, in $")
    first = len(PRINTED) + 1
    page.put(page.row - 1, first, "Workings (not printed)", "subheading")
    page.put(page.row, first, "Times that an item may wear out:", "note", text_wrap=False)
    times = Area(page.name, page.row, first + 2, 1, MOST_YEARS)
    for count in range(1, MOST_YEARS + 1):
        page.put(times.row, times.column + count - 1, count, "note")
    page.layout.define("times_worn_out", times)
    page.paragraph("Money in is positive. Prices are those of year 1, and rise from year 2.", "note")
    page.widths += (14.0,) * len(WORKINGS)
    page.sheet.set_column(first, len(page.widths) - 1, 14)
    page.table(CASH)
    page.sheet.print_area(0, 0, page.row - 1, page.last)
    table = page.layout.names[CASH.name]
    unseen = page.layout.workbook.add_format({"font_color": "#FFFFFF"})
    printed = Area(page.name, table.row, table.column, table.rows, len(PRINTED))
    after_the_end = {"type": "formula", "criteria": f"=$B{table.row + 1}>turbine_life_years", "format": unseen}
    page.sheet.conditional_format(printed.address(), after_the_end)


def _close_call(page: Page) -> None:
    """The risk is that of the last Run, and larger savings have more to lose."""
    page.heading("Behind the verdict")
    grown = "IF(run_present_saving>0,MAX(present_saving/run_present_saving,1),1)"
    note = "The last Run's, widened in proportion if the savings have grown since."
    page.calc(
        "A gain below this is close", when_studied(f"close_call_margin*{grown}"), "verdict_margin", "$", note=note
    )


def _irr_workings(page: Page) -> None:
    page.heading("Finding the rate of return")
    only = '=IF(MAX(cash_turns)=1,IFERROR(IF(ISNUMBER(run_irr),IRR(cash_net,run_irr),IRR(cash_net)),"–"),"–")'
    page.calc("By the spreadsheet's IRR", only, "irr_found", fmt=PERCENT, note="When the cash changes sign once.")
    page.calc("Otherwise", when_studied('IF(changed_input_count=0,run_irr,"press Run")'), "irr_from_run", fmt=PERCENT)
