"""Every money figure that a client sees, on a farm for which no term is zero.

Hours and bills come from the library. The cash flow is worked out here, year by year, from the rules in the manual.
"""

from dataclasses import replace
from itertools import pairwise
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import numpy_financial as npf
import pytest
from pytest import approx

from tests.farm.money_cases import EXCEL_15, after_run, appraisal_of, billed, typed
from tests.support.books import column, value
from xlcalc.finance.risk import RiskSettings, monte_carlo
from xlcalc.sheets.book import Area
from xlcalc.studies.farm.sources import Supply
from xlcalc.studies.farm.year import FarmYear
from xlcalc.templates.farm.inputs.capital import SHARE
from xlcalc.turbines import library

pytestmark = pytest.mark.quick
LIFE, PRICE, KW = 22, 120_000, 15.6
FARM = {
    **EXCEL_15,
    "mean_wind_speed": 7.5, "quoted_price": PRICE, "export_scheme": "net billing", "export_rate": 0.11,
    "buildings": [("Tower", 30_000, 0.2, 30, SHARE)],
    "equipment": [("Turbine", 80_000, 0.1, 25, SHARE), ("Inverter", 10_000, 0.05, 9, SHARE)],
    "yearly_costs": [("Lease", 150)],
    "rate_structure": "tiered", "tiers": [(4000, 0.13)], "fixed_charge": 35, "demand_charge": 4, "minimum_bill": 560,
    "export_limit_kw": 7, "turbine_life_years": LIFE, "discount_rate": 0.07, "rate_inflation": 0.03,
    "export_inflation": 0.015, "cost_inflation": 0.025, "maintenance_rate": 0.004, "maintenance_per_kw": 20,
    "insurance_rate": 0.005, "property_tax_rate": 0.006, "administration_fees": 90, "labour_hours_per_week": 0.2,
    "land_value": 3000, "removal_cost": 5000, "loan_share": 0.4, "loan_rate": 0.06, "loan_years": 12,
    "capital_grant": 8000, "grant_share": 0.15, "grant_cap": 21_000, "grant_year": 2, "grant_is_taxable": "yes",
    "tax_credit_rate": 0.2, "tax_credit_year": 3, "credit_basis_reduction": 0.5, "credit_basis_year": 2,
    "production_credit": 0.01, "production_credit_years": 7, "production_credit_inflation": 0.02,
    "income_tax_rate": 0.25, "depreciation_method": "declining balance", "first_year_writeoff": 0.4,
    "depreciation_limited_to_income": "yes", "incentives_date": "1 December 2026",
    "compare_largest_kw": 20, "towers": [(49,)], "risk_draws": 500, "uncertainty_method": "fixed figures",
}  # fmt: skip
DISCOUNT = 1.07 ** -np.arange(LIFE + 1)


def worked_out(year, net_kw, price=PRICE, kw=KW):
    """Each line of the cash flow, in years 0 on."""
    scale, without = price / PRICE, billed(year, 0)
    grant, credit, loan = 8000 + min(0.15 * price, 21_000), 0.2 * price, 0.4 * (price + 3000)
    upkeep = 0.009 * price + 20 * kw + 0.006 * (30_000 * scale + 3000) + 90 + 150
    running = upkeep * (1 + 0.055 / 2) + 0.2 * 52 * 17.5
    inverter, payment, pool = 9500 * scale, npf.pmt(0.06, 12, -loan), price
    names = ("avoided", "export", "operating", "capital", "credit", "loan", "tax", "cover", "kwh")
    lines = {name: np.zeros(LIFE + 1) for name in names}
    lines["capital"][0], lines["loan"][0] = -price - 3000, loan
    for n in range(1, LIFE + 1):
        aged, index = net_kw * 0.995 ** (n - 1), 1.025 ** (n - 1)
        bill, made = billed(year, aged), year.total(aged - year.operate(Supply(aged))[0].spilled)
        export = bill.export_income.sum()
        avoided = (without.total.sum() - bill.total.sum() - export) * 1.03 ** (n - 1)
        export *= 1.015 ** (n - 1)
        margin = avoided + export - running * index - (inverter * index if n in (9, 18) else 0)
        capital = margin - (avoided + export - running * index) + (grant if n == 2 else 0)
        if n == LIFE:
            capital += (6000 + 8000 + 500) * scale + (inverter * 5 / 9 - 5000 * kw / KW) * index
        interest = npf.ipmt(0.06, n, 12, -loan) if n <= 12 else 0
        income = avoided + export - running * index + capital - interest
        pool -= credit / 2 if n == 2 else 0
        claim = pool if n == LIFE else min(pool * (0.4 if n == 1 else 0.3), max(income, 0))
        pool -= claim
        credits = (credit if n == 3 else 0) + (0.01 * 1.02 ** (n - 1) * made if n <= 7 else 0)
        found = (
            *(avoided, export, -running * index, capital + (3000 if n == LIFE else 0), credits),
            *(-payment if n <= 12 else 0, -0.25 * (income - claim), margin / payment, year.total(aged)),
        )
        for name, amount in zip(names, found, strict=True):
            lines[name][n] = amount
    net = sum(lines[name] for name in names[:7])
    cost = -(lines["operating"] + lines["capital"] + lines["credit"]) @ DISCOUNT
    return SimpleNamespace(
        **lines, net=net, npv=net @ DISCOUNT, cost=cost, levelized=cost / (lines["kwh"] @ DISCOUNT),
        saving=lines["avoided"][1] + lines["export"][1], grant=grant, running=running, payment=payment,
    )  # fmt: skip


def payback(flows):
    total = np.cumsum(flows)
    last = np.flatnonzero(total < 0)[-1]
    return "never" if last == LIFE else last - total[last] / flows[last + 1]


@pytest.fixture(scope="module")
def book(built):
    return after_run(built("farm", None), **FARM)[0]


@pytest.fixture(scope="module")
def year(book):
    return appraisal_of(book).year


@pytest.fixture(scope="module")
def turbines(book):
    return appraisal_of(book).turbines


@pytest.fixture(scope="module")
def plan(year, turbines):
    return worked_out(year, turbines.net_kw)


@pytest.fixture(scope="module")
def p90(book, year, turbines):
    """In the example's workbook the energy follows a normal distribution."""
    share = 1 + NormalDist().inv_cdf(0.1) * value(book, "energy_uncertainty")
    return worked_out(year, turbines.net_kw * share)


def test_no_term_is_zero(book, turbines, plan):
    assert all(np.any(line) for line in vars(plan).values())
    assert value(book, "spilled_kwh") > 0
    assert np.ptp(column(book, "bills_with_fixed")) > 0, "the minimum bill must bite in some months"
    assert (value(book, "objection_count"), turbines.rated_kw) == (0, KW)


@pytest.mark.parametrize("line", ["avoided", "export", "operating", "capital", "credit", "loan", "tax", "net"])
def test_each_printed_column_of_the_cash_flow(book, plan, line):
    assert column(book, f"cash_{line}") == approx([*getattr(plan, line), *[0] * (50 - LIFE)], abs=1e-6)


def test_the_cash_flows_figures(book, plan, p90):
    loan, own = 0.4 * 123_000, 0.6 * 123_000
    expected = {
        "net_present_value": plan.npv,
        "run_npv": plan.npv,
        "p90_npv": p90.npv,
        "internal_rate_of_return": npf.irr(plan.net),
        "simple_payback_years": (123_000 - 26_000 - 24_000) / (plan.saving - plan.running),
        "cash_payback_years": payback(plan.net),
        "discounted_payback_years": payback(plan.net * DISCOUNT),
        "profitability_index": plan.npv / own + 1,
        "net_present_cost": plan.cost,
        "discounted_energy_kwh": plan.kwh @ DISCOUNT,
        "levelized_cost": plan.levelized,
        "present_saving": (plan.avoided + plan.export) @ DISCOUNT,
        "run_present_saving": (plan.avoided + plan.export) @ DISCOUNT,
        "levelized_saving": (plan.avoided + plan.export) @ DISCOUNT / (plan.kwh @ DISCOUNT),
        "lowest_debt_cover": plan.cover[1:13].min(),
        "p90_debt_cover": p90.cover[1],
        "installed_cost": PRICE,
        "first_outlay": 123_000,
        "loan_amount": loan,
        "own_investment": own,
        "loan_payment": plan.payment,
        "taxable_grant": 26_000,
        "eligible_cost": PRICE,
        "tax_credit": 24_000,
        "depreciable_cost": 108_000,
        "resale_value": 14_500,
        "life_left_value": 9500 * 5 / 9,
    }
    assert {name: value(book, name) for name in expected} == approx(expected)
    assert column(book, "cash_total")[: LIFE + 1] == approx(np.cumsum(plan.net))
    assert column(book, "cash_cover")[1:13] == approx(plan.cover[1:13])


def test_the_bills(book, year, turbines, plan, p90):
    for table, net_kw in (("bills_without", 0 * turbines.net_kw), ("bills_with", turbines.net_kw)):
        readings = year.readings(Supply(net_kw))
        kwh = readings.bought_kwh.sum(axis=1)
        energy = 1.064 * (0.16 * np.minimum(kwh, 4000) + 0.13 * np.maximum(kwh - 4000, 0))
        demand, exports = 1.064 * 4 * readings.peak_kw, 0.11 * readings.exported_kwh.sum(axis=1)
        charges = np.maximum(energy + demand + 1.064 * 35, 1.064 * 560)
        parts = {"energy": energy, "demand": demand, "fixed": charges - energy - demand, "export_income": exports}
        for name, months in (parts | {"total": charges - exports}).items():
            assert column(book, f"{table}_{name}") == approx(months), (table, name)
    found = [value(book, name) for name in ("bill_saving", "p90_bill_saving", "saving_per_kwh")]
    assert found == approx([plan.saving, p90.saving, plan.saving / plan.kwh[1]])


def report_of(book):
    return [[*row, *[None] * 8] for row in book.read(Area("Report", 0, 1, book.names()["verdict"].row, 8))]


def test_the_reports_large_figures(book, plan, p90):
    rows = report_of(book)
    shown = {above[at]: row[at] for above, row in pairwise(rows) for at in (0, 2, 4, 6) if above[at]}
    expected = {
        "It costs": "$120,000",
        "It saves": f"${plan.saving:,.0f}",
        "The farm's cash comes back": f"{payback(plan.net):.1f} years",
        "The farm gains": f"${plan.npv:,.0f}",
        "Expected (P50)": f"{plan.kwh[1]:,.0f}",
        "Beaten 9 times in 10 (P90)": f"{p90.kwh[1]:,.0f}",
        "The loan": "$49,200",
        "Debt cover, expected (P50)": f"{plan.cover[1]:.2f}",
        "Debt cover, low energy (P90)": f"{p90.cover[1]:.2f}",
        "Rate of return (IRR)": f"{npf.irr(plan.net):.1%}",
    }
    assert {label: shown.get(label) for label in expected} == expected


def test_the_reports_tables(book, year, plan):
    lines = {row[0]: row[1:8] for row in report_of(book)}
    before = billed(year, 0).total.sum()
    assert lines["The year's bills"][-3:] == approx([before, before - plan.saving, plan.saving])
    assert lines["Total operating costs"][-1] + lines["Labour"][-1] == approx(plan.running)
    cash = (plan.avoided + plan.export, plan.operating, plan.capital, plan.loan, plan.tax + plan.credit, plan.net)
    listed = [*range(21), LIFE]
    assert [n for n in lines if isinstance(n, float)] == listed
    assert [lines[n] for n in listed] == approx(np.column_stack([*cash, np.cumsum(plan.net)])[listed], abs=1e-6)
    own = next(figures for label, figures in lines.items() if str(label).endswith("(this plan)"))
    assert own[2:5] == approx([PRICE, plan.saving, plan.npv])


def test_the_change_in_cost_for_each_unit_of_output(book, plan):
    changed = typed(book.to_bytes(), farm_output=8000, farm_output_unit="hectolitre")
    change = (value(book, "total_cost") - plan.saving) / 8000
    assert value(changed, "cost_change_per_unit") == approx(change)
    expected = f"each hectolitre {'falls' if change < 0 else 'rises'} by ${abs(change):.3f} in the first year"
    assert any(expected in str(row[0]) for row in report_of(changed))


def test_the_reports_sentences(book, plan):
    said = " ".join(str(row[0]) for row in report_of(book))
    assert f"Above ${value(book, 'break_even_installed_cost'):,.0f} installed, it no longer pays" in said
    assert f"the ${plan.grant + plan.credit.sum():,.0f} of grants and tax credits" in said
    assert f"${plan.npv:,.0f} better off" in value(book, "headline")
    assert f"costs $120,000 and saves ${plan.saving:,.0f}" in value(book, "headline")
    assert f"${max(column(book, 'ranking_npv')):,.0f} better off" in said
    ranges = {"price": 0.2, "rate": 0.2, "rate_inflation": 0.6, "operating": 0.5, "export_rate": 0.5}
    settings = RiskSettings({"energy": 3 * value(book, "energy_uncertainty"), **ranges}, ("energy", "price"), 500)
    low, high = monte_carlo(appraisal_of(book).cash_model(), 0.07, settings).interval
    assert f"between a loss of ${-low:,.0f} and a gain of ${high:,.0f}" in said
    assert "after income tax. Incentives are as they stood on 1 December 2026. The grant comes in year 2." in said


def test_each_break_even_value_brings_the_gain_to_zero(book, year, turbines):
    assert worked_out(year, turbines.net_kw, value(book, "break_even_installed_cost")).npv == approx(0, abs=0.01)
    rate, tariff = value(book, "break_even_electricity_rate"), year.farm.tariff
    tiers = (replace(tariff.tiers[0], rate=0.13 * rate / 0.16),)
    dearer = FarmYear(replace(year.farm, tariff=replace(tariff, rate=rate, tiers=tiers)))
    assert worked_out(dearer, turbines.net_kw).npv == approx(0, abs=0.01)
    windier = turbines.in_wind_of(value(book, "break_even_wind_speed") / value(book, "study_mean_speed"))
    assert worked_out(year, windier.net_kw).npv == approx(0, abs=0.01)


def test_each_option_on_compare(book, year, turbines):
    """Compare bills four of the years and draws lines between them, which is close but not exact."""
    wind, listed = turbines.wind, {turbine.name: turbine for turbine in library()}
    names = ("option", "price", "saving", "npv", "payback", "cost")
    options = list(zip(*(column(book, f"ranking_{name}") for name in names), strict=True))
    for option, price, saving, npv, years, cost in options:
        name, height = option.removesuffix(" m").rsplit(" at ", 1)
        net_kw = wind.year.output_kw(listed[name].curve, replace(wind.site, hub_height_m=float(height))) * (
            1 - wind.losses
        )
        expected = worked_out(year, net_kw, price, listed[name].rated_kw)
        assert (saving, cost) == approx((expected.saving, expected.levelized), rel=1e-3)
        assert years == approx(payback(expected.net), abs=0.02)
        assert npv == approx(expected.npv, abs=0.0005 * price), option
    prices = [price for _, price, *_ in options]
    assert min(prices) < PRICE < 21_000 / 0.15 < max(prices), "the share must be capped for some options only"


def test_libreoffice_works_out_the_same_cash_flow(office, book, plan, tmp_path):
    (path := tmp_path / "farm.xlsm").write_bytes(book.to_bytes())
    office.open(path, macros=False).script("doc.calculateAll()")
    assert column(office.book, "cash_net")[: LIFE + 1] == approx(plan.net)
    assert (office["verdict"], office["failed_check_count"]) == (value(book, "verdict"), 0)
