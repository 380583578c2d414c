"""Grants, credits, depreciation and the end of life, through the workbook."""

from pathlib import Path

import pytest
from pytest import approx

from tests.farm.money_cases import EXCEL_15, QUICK, after_run, appraisal_of, typed, windy_farm
from tests.support.books import column, value
from xlcalc.finance.budget import cost_of_production

US = {
    "income_tax_rate": 0.24,
    "tax_credit_rate": 0.3,
    "credit_basis_reduction": 0.5,
    "depreciation_method": "MACRS 5-year",
    "capital_grant": 25_000,
    "grant_is_taxable": "yes",
}
CANADA = {"income_tax_rate": 0.27, "tax_preset": "Canadian corporation"}
LIMITED = {"income_tax_rate": 0.3, "depreciation_limited_to_income": "yes", "tax_credit_rate": 0.3}
ITEMS = [("Turbine", 70_000, 0.1, 20, "share of the price"), ("Inverter", 6000, 0.05, 7.5, "on top of the price")]
RULES = {
    "a late taxable grant and a loan": {**US, "grant_year": 2, "loan_share": 0.6},
    "a late grant that is not taxed": {**US, "grant_is_taxable": "no", "grant_year": 1, "tax_credit_year": 3},
    "a capped share": {**US, "grant_share": 0.25, "grant_cap": 20_000, "first_year_writeoff": 0.4},
    "a share that reaches the buildings": {"grant_share": 0.74, "income_tax_rate": 0.2},
    "a production credit": {
        "production_credit": 0.031, "production_credit_years": 8, "production_credit_inflation": 0.02,
        "income_tax_rate": 0.2,
    },
    "the limit on a declining balance": {
        **LIMITED, "depreciation_method": "declining balance", "first_year_writeoff": 1, "credit_basis_year": 2,
        "loan_share": 1, "loan_rate": 0.12,
    },
    "the limit on a straight line": {**LIMITED, "depreciation_years": 3, "first_year_writeoff": 0.2},
    "the limit on MACRS": {**US, **LIMITED, "depreciation_method": "MACRS 7-year", "credit_basis_year": 4},
    "a credit that is recaptured": {**US, "first_year_writeoff": 1, "credit_basis_year": 2},
    "all due after the last year": {
        **US, "turbine_life_years": 2, "grant_year": 4, "tax_credit_year": 5, "credit_basis_year": 3,
    },
    "life left and removal": {**LIMITED, "turbine_life_years": 33, "removal_cost": 9000, "equipment": ITEMS},
    "no life left": {"counts_life_left": "no", "turbine_life_years": 21, "equipment": ITEMS},
}  # fmt: skip


@pytest.fixture(scope="module")
def level(built):
    """A cost of 100,000 that earns 12,000 a year, with no upkeep, inflation or salvage."""
    plain = {"ageing_rate": 0, "maintenance_rate": 0, "insurance_rate": 0, "buildings": [], "equipment": []}
    book, _ = after_run(windy_farm(built), export_scheme="sell all", quoted_price=100_000, **plain)
    return after_run(book.to_bytes(), export_rate=12_000 / value(book, "exported_kwh"))[0].to_bytes()


def test_a_canadian_corporation_that_sells_everything(level):
    """The worked example ignores the pool that is left in year 20, which the workbook deducts."""
    book, warnings = after_run(level, **CANADA)
    assert column(book, "cash_depreciation")[1:5] == approx([12_000, 12_000, 12_000, 10_200])
    assert column(book, "cash_net")[:5] == approx([-100_000, 42_000, 12_000, 12_000, 11_514])
    assert value(book, "net_present_value") == approx(43_856.49 + 0.27 * 34_000 * 0.7**17 / 1.06**20, abs=0.005)
    assert "mainly for sale" not in warnings


def test_without_the_limit_it_gets_the_own_use_figure_and_a_caution(level):
    book, _ = after_run(level, **CANADA)
    book, warnings = after_run(book.to_bytes(), depreciation_limited_to_income="no")
    assert value(book, "net_present_value") == approx(47_041.12, abs=0.005)
    assert "would take $3,178 off the net present value" in warnings
    assert "Canada then allows no tax refund" in value(book, "report_caution")


def test_a_seller_who_types_canadian_rules_gets_no_verdict_until_run_can_caution(level):
    rules = {"income_tax_rate": 0.27, "depreciation_method": "declining balance"}
    assert "Canada would limit the depreciation" in value(typed(level, **rules), "headline")
    assert value(typed(level, **rules, depreciation_limited_to_income="yes"), "verdict") != "no verdict"
    book, _ = after_run(level, **rules)
    assert "read the caution" in value(book, "headline")
    assert value(typed(book.to_bytes(), first_year_writeoff=1), "verdict") != "no verdict"


def test_a_us_farm_with_a_taxable_grant(level):
    book = typed(level, **US)
    assert column(book, "cash_depreciation")[1:5] == approx([17_000, 27_200, 16_320, 9792])
    assert column(book, "cash_net")[:5] == approx([-75_000, 37_200, 15_648, 13_036.80, 11_470.08])
    assert value(book, "net_present_value") == approx(69_640.72, abs=0.005)
    assert value(typed(level, **US, grant_year=2), "net_present_value") == approx(67_211.03, abs=0.005)


@pytest.mark.parametrize("changes", RULES.values(), ids=RULES)
def test_the_sheet_follows_each_rule_at_once_and_equals_the_library(built, changes):
    book = typed(windy_farm(built), **changes)
    appraisal = appraisal_of(book)
    assert column(book, "cash_net") == approx([*appraisal.flows, *[0] * (51 - len(appraisal.flows))], abs=1e-6)
    budget = cost_of_production(appraisal.project.budget)
    assert (value(book, "total_capital"), value(book, "total_cost")) == approx((budget.capital, budget.total_cost))
    assert (value(book, "outdating_input_count"), value(book, "failed_check_count")) == (0, 0)


def test_a_grant_beyond_the_equipment_lowers_the_buildings(built):
    """Of the 30,000, 21,500 is equipment. The 850 that is left over is a tenth of the buildings."""
    book = typed(built("farm", None), capital_grant=22_350)
    assert value(book, "fixed_cost") == approx(0.9 * (8500 * 0.7 / 30 + 8500 * 1.3 / 2 * 0.025))


@pytest.mark.parametrize("grant", [{"capital_grant": 120_000}, {"capital_grant": 60_000, "grant_share": 0.5}])
def test_a_grant_above_the_cost_gives_no_verdict(built, grant):
    book, warnings = after_run(windy_farm(built), **grant, confirm_capital_grant=120_000)
    assert value(book, "verdict") == "no verdict"
    assert all("more than the installed cost of 110,000" in said for said in (warnings, value(book, "headline")))


def test_a_grant_of_most_of_the_cost_wants_confirming(built):
    assert "88,000, which is unusually high" in value(typed(windy_farm(built), grant_share=0.8), "headline")
    assert value(typed(windy_farm(built), grant_share=0.8, confirm_capital_grant=88_000), "verdict") == "pays"
    assert value(typed(windy_farm(built), grant_share=0.8, grant_cap=50_000), "verdict") == "pays"


def test_a_fixed_grant_stays_fixed_in_compare(built):
    windy = {**EXCEL_15, "mean_wind_speed": 7, "export_rate": 0.05, "compare_beyond_class": "included"}
    plain, granted = (after_run(built("farm", None), **windy, capital_grant=grant)[0] for grant in (0, 50_000))
    before, after = (
        dict(zip(column(b, "ranking_option"), column(b, "ranking_npv"), strict=True)) for b in (plain, granted)
    )
    prices = dict(zip(column(granted, "ranking_option"), column(granted, "ranking_price"), strict=True))
    assert after == approx({option: npv + min(50_000, prices[option]) for option, npv in before.items()})
    # Scaled to its price, the grant made this the best option, at 124,794.
    assert after["NPS 60C-24 at 24 m"] == approx(20_800, abs=10)


def test_a_turbine_bought_again_for_one_year_is_credited_with_the_other_nineteen(built):
    case = {**EXCEL_15, **QUICK, "turbine_life_years": 21}
    credited, said = after_run(built("farm", None), **case)
    charged, cautioned = after_run(credited.to_bytes(), counts_life_left="no")
    worth = 110_000 * 21_500 / 30_000 * 0.9 * 19 / 20 * 1.02**20 / 1.06**21
    assert value(credited, "net_present_value") - value(charged, "net_present_value") == approx(worth)
    assert ("is not credited" in said, "is not credited" in cautioned) == (False, True)
    assert value(charged, "net_present_value") == approx(-54_841, abs=0.5)


def test_a_format_1_workbook_is_cautioned_and_keeps_its_figures():
    data = (Path(__file__).parents[1] / "released" / "farm-1.xlsm").read_bytes()
    book, warnings = after_run(data, **EXCEL_15, **QUICK, turbine_life_years=21)
    assert value(book, "net_present_value") == approx(-54_841, abs=0.5)
    assert "upgrade the workbook and set" in warnings
