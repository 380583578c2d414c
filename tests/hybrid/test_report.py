"""The hybrid workbook's report: its words, its baselines, its cautions, and what it leaves out."""

import io

import numpy as np
import openpyxl
import pytest
import pyxirr
from pytest import approx

from tests.hybrid.test_verdict import CLIENT, ran, typed
from tests.support.books import column, printed, put, run_with, value
from udfs.closed.book import FileBook
from xlcalc.actions.running import named_values
from xlcalc.finance.indicators import payback_years
from xlcalc.studies.hybrid.comparison import Proposal
from xlcalc.studies.hybrid.model import Baseline, Gensets, TurbineOffer
from xlcalc.templates.hybrid.wording import describe, describe_gensets, describe_today
from xlcalc.turbines import find_turbine


@pytest.fixture
def farm(built):
    return FileBook(built("hybrid", "off-grid-farm"))


@pytest.fixture(scope="module")
def lodge(built):
    """An oversized genset, and a turbine beside it."""
    changes = {"baseline_genset_kw": 60, "storage": "none", "search": "no", "grant_share": 0.25}
    return ran(built("hybrid", "blank"), **CLIENT | changes)[0]


def cautions(book):
    return " ".join(filter(None, column(book, "run_cautions_text")))


@pytest.mark.parametrize(
    ("turbine", "count", "height_m", "words"),
    [
        ("Bergey Excel 15", 1, 30, "a Bergey Excel 15 turbine on a 30 m tower"),
        ("SD6", 1, 18, "an SD6 turbine on an 18 m tower"),
        ("SWIFT", 1, 110, "a SWIFT turbine on a 110 m tower"),
        ("Eocycle 25", 1, 80, "an Eocycle 25 turbine on an 80 m tower"),
        ("NPS 100C-24", 4, 37, "four NPS 100C-24 turbines on 37 m towers"),
    ],
)
def test_turbines_are_counted_in_words(turbine, count, height_m, words):
    design = Proposal(TurbineOffer(find_turbine(turbine), height_m, 1), count, 20, 1, "battery", 80, 0)
    assert describe(design, Baseline(20, 1)) == f"{words} and an 80 kWh battery, with today's 20 kW genset"


def test_gensets_are_counted_in_words():
    said = [describe_today(Baseline(kw, count)) for kw, count in ((20, 1), (8, 1), (20, 2), (150, 12))]
    assert said == ["a 20 kW genset", "an 8 kW genset", "two 20 kW gensets", "12 × 150 kW gensets"]
    assert describe_gensets(Gensets(8, 2, 1), Baseline(20, 3)) == (
        "two new 8 kW gensets beside one of today's three 20 kW gensets"
    )


def test_the_headline_gives_the_fuel_of_both_baselines(farm):
    got = named_values(farm)
    best, today = got["best_gensets_fuel_litres"], got["baseline_fuel_litres"]
    assert f"those gensets would burn {best:,.0f}, and today's burn {today:,.0f}." in got["headline"]


def test_a_proposal_that_does_not_pay_shows_a_return_below_the_discount_rate(farm):
    got = named_values(farm)
    best, own = (np.array(column(farm, f"{system}_cash_total")[:21]) for system in ("best_gensets", "with_battery"))
    rate = pyxirr.irr(best - own)
    assert got["judged_rate_of_return"] == approx(rate)
    assert rate < got["discount_rate"] < got["internal_rate_of_return"]
    assert got["judged_payback_years"] == approx(payback_years(best - own))
    assert column(farm, "baseline_cash_judged_discounted")[-1] == approx(pyxirr.npv(0.06, best - own))
    assert f"Rate of return | {rate:.1%} |" in printed(farm)
    assert f"{got['internal_rate_of_return']:.1%}" not in printed(farm)


def test_a_change_of_gensets_alone_is_measured_against_today(lodge):
    book, _ = ran(lodge.to_bytes(), turbine_count=0, genset_kw=25)
    got = named_values(book)
    assert got["judged_rate_of_return"] == approx(got["internal_rate_of_return"])
    assert got["judged_payback_years"] == approx(got["simple_payback_years"])
    assert "Measured against | today" in printed(book)
    for words in ("Share of the load", "after the grant"):
        assert words not in printed(book)
    assert "Hub height" not in printed(book, "Sources")


def test_several_rates_of_return_are_not_given_as_one(farm):
    put(farm, "judged_rate_of_return", "several")
    farm.recalculate()
    assert "Rate of return | no single rate |" in printed(farm)


def test_a_grant_is_mentioned_only_if_there_is_one(farm, lodge):
    assert ("grant" in printed(farm), "after the grant" in printed(lodge)) == (False, True)


def test_a_loss_in_every_trial_is_not_called_certain(lodge):
    assert value(lodge, "judged_chance_of_loss") == 1
    assert "the chance of a loss is over 99%." in printed(lodge)


def test_an_option_that_the_study_lacks_has_no_column(farm, lodge):
    assert "\nThe search's choice | The proposal | Best gensets alone | Today\n" in printed(farm)
    assert "search" not in printed(lodge)
    book, _ = ran(farm.to_bytes(), gensets_sold=[(20, None, None)])
    assert value(book, "best_gensets_net_present_value") == 0
    assert "\nThe search's choice | The proposal | Today\n" in printed(book)
    assert f"| {value(book, 'fuel_litres'):,.0f} | {value(book, 'baseline_fuel_litres'):,.0f}\n" in printed(book)
    assert "best gensets" not in printed(book).lower()


def test_what_the_first_page_warns_of_is_among_the_cautions(built, farm, lodge):
    assert "The search's choice has no reserve" in cautions(farm)
    assert "study the search's choice with a reserve" in printed(farm)
    assert "efficiency of 56%" in cautions(FileBook(built("hybrid", "mining-camp")))
    assert "indicative" not in cautions(lodge)
    assert "the search's choice rests on indicative prices" in cautions(FileBook(built("hybrid", "island-farm")))
    from_afar = {"wind_source": "weather station", "terrain": "many trees", "mean_wind_speed": 8, "fuel_price": 4.5}
    book, report = ran(farm.to_bytes(), **from_afar, search="no")
    assert "measure first" in report.headline
    assert "measure first" in cautions(book)


def test_fuel_that_only_the_minimum_load_burns_is_a_caution(farm, lodge):
    without = run_with(lodge.to_bytes(), genset_min_load=0)
    wasted = value(lodge, "baseline_fuel_litres") - without["baseline_fuel_litres"]
    assert f"which takes {wasted:,.0f} litres for power that nobody uses" in cautions(lodge)
    confirmed = run_with(lodge.to_bytes(), baseline_min_load=0.3)
    assert "nobody uses" not in " ".join([*without["warnings"], *confirmed["warnings"], cautions(farm)])


def test_a_loss_that_comes_from_the_gensets_is_put_down_to_them(lodge):
    got = named_values(lodge)
    best = {"genset_kw": got["best_gensets_kw"], "genset_count": got["best_gensets_count"]}
    mended = run_with(lodge.to_bytes(), **best, keep_gensets="yes" if got["best_gensets_kept_count"] else "no")
    saved = got["net_present_cost"] - mended["net_present_cost"]
    assert f"With {got['best_gensets_in_words']} instead, it would cost ${saved:,.0f} less" in cautions(lodge)


def test_only_the_assumptions_that_the_report_rests_on_are_listed(built, farm, lodge):
    air, battery, co2 = "Tank pressure", "Battery price", "Value of CO₂"

    def listed(book):
        return [label for label in (air, battery, co2) if label in printed(book, "Sources")]

    assert (listed(farm), listed(lodge)) == ([battery], [])
    # The camp proposes air, and its search chooses a battery.
    assert listed(FileBook(built("hybrid", "mining-camp"))) == [air, battery]
    typed(farm, co2_is_paid="yes")
    assert listed(farm) == [battery, co2]


def test_the_workings_hide_the_rows_of_parts_that_no_system_has(farm, lodge):
    def hidden(book, name):
        area = book.names()[name]
        return openpyxl.load_workbook(io.BytesIO(book.to_bytes()))[area.sheet].row_dimensions[area.row + 1].hidden

    assert (hidden(farm, "storage_depreciation"), hidden(lodge, "storage_depreciation")) == (False, True)
    assert hidden(farm, "baseline_turbine_depreciation")
    assert (hidden(farm, "with_battery_cash"), hidden(farm, "with_air_cash")) == (False, True)
    assert hidden(ran(farm.to_bytes(), turbine_count=0, search="no")[0], "turbine_value")
