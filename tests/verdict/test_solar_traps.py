"""Leftovers and mistakes that could make solar or a battery seem to pay."""

import pytest

from tests.support.books import address, column, enter, printed, put, run_with, value
from tests.support.tutorial import FARM, TYPED_SUN
from udfs.closed.book import FileBook
from xlcalc.actions.running import run_workbook
from xlcalc.errors import InputError

PLAN = {**FARM, **TYPED_SUN, "solar_kw": 20, "search_mixes": "no"}


def after_run(data, **values):
    run_workbook(book := enter(FileBook(data), **values))
    return book


def test_a_turbines_grant_does_not_pass_to_an_array(built):
    wind = after_run(built("farm", "measured-wind"), capital_grant=30_000, compare_turbines="no").to_bytes()
    solar = {**TYPED_SUN, "turbine_count": 0, "solar_kw": 20, "place": FARM["place"], "search_mixes": "no"}
    found = run_with(wind, **solar)
    assert found["verdict"] == "no verdict"
    assert "is for another kind of plan" in found["headline"]
    assert run_with(wind, **solar, confirm_capital_grant=30_000)["verdict"] != "no verdict"


def test_typed_sun_does_not_follow_the_farm_to_another_place(built):
    truro = after_run(built("farm", "blank"), **PLAN).to_bytes()
    moved = run_with(truro, place="Yarmouth, NS")
    assert (moved["verdict"], "is for another place" in moved["headline"]) == ("no verdict", True)
    assert run_with(truro, place="Yarmouth, NS", sun_kwh_m2_jan=1.4)["verdict"] != "no verdict"


def test_one_kilowatts_price_on_a_small_array_gets_no_verdict(built):
    assert run_with(built("farm", "blank"), **PLAN | {"solar_kw": 3, "solar_price": 2500})["verdict"] == "no verdict"


def test_a_bargain_lowers_the_other_sizes_only_to_three_quarters(built):
    """The guide has no kW below $1,920, so none may cost less than $1,440."""
    book = after_run(built("farm", "blank"), **FARM, **TYPED_SUN, solar_kw=3, solar_price=3300)
    row = column(book, "options_kind").index("Solar")
    what, price = (column(book, name)[row] for name in ("options_what", "options_price"))
    assert price / float(what.split()[0]) >= 1440


def test_a_battery_cannot_pad_the_price_until_a_grant_fits(built):
    with pytest.raises(InputError, match=r"\(Grant\).*over 75% of every array"):
        run_with(built("farm", "blank"), **FARM, **TYPED_SUN, capital_grant=20_000, size_limit_kw=5)


BARN = {
    **TYPED_SUN, "place": "Swift Current, SK", "farm_type": "hog", "yearly_use_kwh": 600_000,
    "electricity_rate": 0.1385, "solar_kw": 100, "solar_price": 120_000, "search_mixes": "no", "risk_draws": 300,
}  # fmt: skip


def test_a_large_farm_does_not_pay_on_the_first_tiers_rate(built):
    """SaskPower's farm rate is 13.852¢ up to 16,000 kWh a month, and 5.82¢ beyond. This barn uses about 50,000."""
    book = after_run(built("farm", "blank"), **BARN)
    assert value(book, "net_present_value") > 0
    assert value(book, "verdict") == "no verdict"
    assert "saves about 0.0582, not 0.1385" in value(book, "headline")
    data = book.to_bytes()
    assert run_with(data, confirm_electricity_rate=0.1385)["verdict"] == "pays"
    for right in ({"electricity_rate": 0.0582}, {"rate_structure": "tiered", "tiers": [[16_000, 0.0582]]}):
        found = run_with(data, **right)
        assert found["verdict"] == "does not pay"
        assert "far below" not in " ".join(found["warnings"])


@pytest.mark.parametrize(
    "mistake",
    [
        {"rate_structure": "tiered", "tiers": [[16_000, 0.1385]]},
        {"rate_structure": "tiered", "tiers": [[192_000, 0.0582]]},
        {"solar_price": 260_000},
    ],
    ids=["the first tier's rate", "a year's threshold", "a loss, whose break-even price would mislead"],
)
def test_the_cheaper_tier_is_not_got_round(built, mistake):
    assert "saves about 0.0582, not 0.1385" in run_with(built("farm", "blank"), **BARN | mistake)["headline"]


def test_a_tier_that_is_a_zero_short_gets_no_verdict(built):
    found = run_with(built("farm", "blank"), **PLAN, rate_structure="tiered", tiers=[[2000, 0.82]])
    assert "several times the electricity rate" in found["headline"]


@pytest.mark.parametrize(
    ("terms", "confirmation"),
    [
        ({"export_scheme": "net metering", "export_rate": 0}, {"confirm_export_scheme": 0.1385}),
        ({"export_scheme": "net billing", "export_rate": 0.1385}, {"confirm_export_rate": 0.1385}),
    ],
)
def test_better_terms_for_exports_than_the_provinces_must_be_confirmed(built, terms, confirmation):
    """SaskPower's "Net Metering Program" credits 7.5¢."""
    book = after_run(built("farm", "blank"), **BARN | {"yearly_use_kwh": 130_000}, **terms)
    assert value(book, "verdict") == "no verdict"
    assert "main utility pays 0.075 for each kWh exported" in value(book, "headline")
    enter(book, **confirmation).recalculate()
    assert value(book, "verdict") != "no verdict"


def test_one_grant_as_both_an_amount_and_a_share_gets_no_verdict(built):
    book = after_run(built("farm", "blank"), **PLAN, solar_price=50_000, capital_grant=12_500, grant_share=0.25)
    assert "comes to the same as the fixed grant" in value(book, "headline")
    enter(book, capital_grant=5000).recalculate()
    assert value(book, "verdict") != "no verdict"


def test_a_rate_that_rises_by_six_percent_for_ever_must_be_confirmed(built):
    assert "Will it rise so fast" in run_with(built("farm", "blank"), **PLAN, rate_inflation=0.06)["headline"]


def test_old_terms_that_were_checked_are_no_longer_a_caution(built):
    book = after_run(built("farm", "blank"), **PLAN)
    assert "are old" in value(book, "report_caution")
    run_workbook(enter(book, utility_terms_checked="3 March 2027"))
    assert "are old" not in (value(book, "report_caution") or "")
    assert "checked with the utility on 3 March 2027." in printed(book, "Sources")


def test_a_plan_that_reaches_below_the_tier_saves_a_mix_of_both_rates(built):
    bills = {name: 17_000 for name in FARM if name.startswith("bill_")}
    book = after_run(built("farm", "blank"), **BARN | bills)
    made = sum(column(book, "monthly_net")[:12])
    expected = (12 * 1000 * 0.0582 + (made - 12 * 1000) * 0.13852) / made
    assert value(book, "regional_tier_rate") == pytest.approx(expected)
    assert value(book, "verdict") != "no verdict"


def test_a_zero_too_many_in_one_bill_gets_no_verdict(built):
    book = after_run(built("farm", "blank"), **PLAN | {"bill_kwh_nov": 75_000})
    assert f"{address(book, 'bill_kwh_nov')} (Electricity used in November) is 75,000" in value(book, "headline")
    assert value(book, "verdict") == "no verdict"
    assert run_with(book.to_bytes(), confirm_bill_kwh_nov=75_000)["verdict"] != "no verdict"
    assert run_with(book.to_bytes(), farm_type="grain with drying")["verdict"] != "no verdict"


def test_a_fixed_grant_does_not_pass_to_a_smaller_array(built):
    large = after_run(built("farm", "blank"), **PLAN | {"solar_kw": 60}, solar_price=120_000, capital_grant=30_000)
    found = run_with(large.to_bytes(), solar_kw=20, solar_price=48_000)
    assert "The grant of 30,000 is for another size of array" in found["headline"]
    assert run_with(large.to_bytes(), solar_kw=20, solar_price=48_000, capital_grant=12_000)["verdict"] != "no verdict"


def test_another_countrys_tax_preset_gets_no_verdict(built):
    found = run_with(built("farm", "blank"), **PLAN, tax_preset="US farm", income_tax_rate=0.2)
    assert found["verdict"] == "no verdict"
    assert 'is "US farm", but the farm is in Nova Scotia' in found["headline"]


def test_a_gain_whose_cash_never_comes_back_is_only_a_close_call(built):
    """All is borrowed, so the first year's credit and refund outweigh nineteen discounted years of loss."""
    terms = {"tax_preset": "Canadian corporation", "income_tax_rate": 0.27, "discount_rate": 0.12}
    loan = {"loan_share": 1, "loan_years": 20, "loan_rate": 0.07}
    book = after_run(built("farm", "blank"), **PLAN, **terms, **loan, solar_price=75_000)
    short = -sum(column(book, "cash_net"))
    assert short > 0
    assert value(book, "net_present_value") > value(book, "verdict_margin")
    assert value(book, "verdict") == "close call"
    assert f"Its cash ends ${short:,.0f} short" in value(book, "headline")
    report = printed(book, "Report")
    assert "Talk to the lender." in report
    assert "Be in service by 31 December 2029." in report
    assert "A taxable Canadian corporation" in printed(book, "Sources")


def test_the_last_runs_break_evens_are_not_advice_on_a_new_price(built):
    book = after_run(built("farm", "blank"), **PLAN, solar_price=40_000)
    assert "installed, it no longer pays" in printed(book, "Report")
    enter(book, solar_price=70_000, loan_share=0.8).recalculate()
    report = printed(book, "Report")
    assert "Do not buy on these terms." in report
    assert "break even at" not in report
    assert "Look again" not in report


def test_the_lender_is_not_told_that_there_is_no_rate_of_return_while_it_is_unknown(built):
    """A new inverter turns the cash more than once, and then only Run can find the rate."""
    book = after_run(built("farm", "blank"), **PLAN, solar_price=40_000)
    enter(book, solar_price=52_000).recalculate()
    assert value(book, "internal_rate_of_return") == "press Run"
    assert "not worked out since the changes" in printed(book, "Report")
    assert "None" not in printed(book, "Report").partition("For the lender")[2]


@pytest.mark.parametrize(("price", "size"), [("solar_price", "solar_kw"), ("battery_price", "battery_kwh")])
def test_a_quotation_for_what_run_chose_is_not_ignored(built, price, size):
    book = after_run(built("farm", "blank"), **FARM, **TYPED_SUN, risk_draws=300)
    assert value(book, "verdict") != "no verdict"
    enter(book, **{price: 200_000}).recalculate()
    assert value(book, "verdict") == "no verdict"
    assert f"has a price, but no size in {address(book, size)}" in value(book, "headline")


def test_a_cleared_price_waits_for_run_to_widen_the_risk(built):
    book = after_run(built("farm", "blank"), **PLAN, solar_price=30_000)
    assert value(book, "verdict") == "pays"
    put(book, "solar_price", None)
    book.recalculate()
    assert value(book, "headline") == "No verdict yet. The price has been cleared. Press Run."
    assert run_with(book.to_bytes())["verdict"] != "no verdict"


@pytest.mark.parametrize(("name", "pasted"), [("yearly_costs_cost", -2000), ("loan_share", 1.5), ("solar_price", 0)])
def test_a_pasted_number_that_is_not_allowed_gets_no_verdict_before_run(built, name, pasted):
    book = after_run(built("farm", "blank"), **PLAN, solar_price=60_000)
    put(book, name, pasted)
    book.recalculate()
    assert value(book, "verdict") == "no verdict"
    assert "a number that it does not allow" in value(book, "headline")
