"""The grid workbook gives no verdict on a gap, a leftover or a mistake."""

import numpy as np
import pytest
import pyxirr
from pytest import approx

import udfs
from tests.support.books import column, enter, printed, put, run_with, value
from udfs.closed.book import FileBook
from xlcalc.actions.checking import check_workbook
from xlcalc.actions.running import named_values, run_workbook
from xlcalc.studies.grid.cases import CONTRACT

FACTS = {
    "client_name": "Prairie co-operative",
    "farm_mw": 9.9,
    "turbine": "Vestas V82",
    "hub_height_m": 80,
    "mean_wind_speed": 7.5,
    "mean_speed_height_m": 80,
    "wind_source": "measured on this site",
    "energy_price": 95,
    "tax_rate": 0.25,
    "sizes": [(9.9, 1_850_000, 260_000)],
}


@pytest.fixture(scope="module")
def client(built):
    """A blank workbook, filled in and run."""
    book = enter(FileBook(built("grid", "blank")), **FACTS)
    run_workbook(book)
    return book.to_bytes()


@pytest.fixture
def chile(built):
    return built("grid", "northern-chile")


def said(found):
    return " ".join(found["warnings"])


def test_a_blank_waits_without_an_error_or_a_figure(built):
    book = FileBook(built("grid", "blank"))
    found = named_values(book)
    assert found["verdict"] == "no verdict"
    assert found["needed_input_count"] == 11
    assert f"Still needed: farm size ({book.names()['farm_mw']}), turbine" in found["headline"]
    assert {found[name] for name in ("farm_npv", "investment", "total_cost", "quota_decision")} == {"–"}
    assert (found["example_facts"] or "", column(book, "technologies_order_1")) == ("", [])
    assert check_workbook(book) == []


def test_ten_facts_give_a_plain_verdict_that_matches_a_budget_by_hand(client):
    found = run_with(client)
    mwh = 6 * udfs.WEIBULL_ENERGY("Vestas V82", 7.5, 0.94 * 7.5**0.5, 80, 80, losses=0.15) / 1000
    yearly = (mwh * (95 - 10) - 260_000) * 0.75 + 0.25 * 18_315_000 / 20
    assert found["farm_npv"] == approx(pyxirr.npv(0.07, [-18_315_000, *[yearly] * 20]), abs=25_000)
    assert (found["verdict"], found["warnings"]) == ("pays", [])
    assert found["headline"].startswith("This pays.")
    assert "example" not in found["headline"]


@pytest.mark.parametrize(("price", "verdict"), [(83, "close call"), (60, "does not pay")])
def test_the_other_verdicts(client, price, verdict):
    assert run_with(client, energy_price=price)["verdict"] == verdict


@pytest.mark.parametrize("example", ["northern-chile", "five-bus", "co-operative"])
def test_an_example_has_a_verdict_and_says_whose_it_is(built, example):
    book = FileBook(built("grid", example))
    assert value(book, "verdict") != "no verdict"
    assert "Still the example's" in value(book, "headline")


def test_a_wind_and_a_price_typed_over_chile_do_not_get_its_gain(chile):
    found = run_with(chile, mean_wind_speed=5, energy_price=20, run_dispatch="no")
    assert found["verdict"] == "no verdict"
    assert "2,917,241" not in found["headline"]
    for words in ("(Mean wind speed) is not used", "(Spot price in the first year) is not used", "still holds Chile's"):
        assert words in said(found)
    own = {"energy_source": "mean speed", "price_source": "one price", "run_dispatch": "no"}
    assert run_with(chile, mean_wind_speed=5, energy_price=20, **own)["verdict"] == "does not pay"


def test_the_price_needed_and_the_gain_count_the_same_income(chile):
    own = {"energy_source": "mean speed", "price_source": "one price", "run_dispatch": "no"}
    found = run_with(chile, farm_mw=2, mean_wind_speed=7, energy_price=140, **own)
    needed = found["contract_price_per_mwh"]
    assert f"needs ${needed:.2f} a MWh, besides $12.82 from carbon" in found["headline"]
    assert found["farm_npv"] == approx(pyxirr.pv(0.1, 20, -(140 - needed) * found["energy_mwh"] * 0.83))


def test_a_contract_at_the_computed_price_is_no_verdict(client):
    found = run_with(client, sale="contract")
    assert (found["verdict"], found["farm_npv"]) == ("no verdict", approx(0, abs=0.01))
    assert "it earns just that" in found["headline"]
    assert "Still needed: contract price on offer" in found["headline"]
    assert run_with(client, sale="contract", offered_contract_price=100)["verdict"] == "pays"


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        ({"energy_price": 0.095}, "Is that for a kWh?"),
        ({"farm_mw": 9900}, "Is that kW?"),
        ({"mean_wind_speed": 17}, "mph"),
        ({"mean_wind_speed": 9, "mean_speed_height_m": 10}, "(Capacity factor) is"),
        ({"hub_height_m": 262, "sizes": [(9.9, 1_900_000, 260_000)]}, "Is that feet?"),
        ({"sizes": [(9.9, 1850, 260_000)]}, "Is that for a kW?"),
        ({"sizes": [(9.9, 18_315_000, 260_000)]}, "the whole farm's cost"),
        ({"sizes": [(9.9, 1_850_000, 26_000)]}, "Enter the whole farm's"),
        ({"variable_cost_per_mwh": 0.01}, "Is that for a kWh?"),
        ({"turbine": "Market Average 2.6 MW"}, "is for another turbine"),
        ({"hub_height_m": 120}, "is for another tower"),
        ({"capacity_paid": "yes"}, "Still needed: capacity price"),
        ({"connections": [("Town", 1.5)], "farm_bus": "Town"}, "in millions"),
        ({"price_source": "price table", "prices": [(2027, 0.09)]}, "Is that for a kWh?"),
    ],
)
@pytest.mark.slow
def test_a_likely_mistake_withholds_the_verdict_and_is_named(client, mistake, words):
    found = run_with(client, **mistake)
    assert found["verdict"] == "no verdict"
    assert words in found["headline"]
    assert words in said(found)


@pytest.mark.parametrize(
    "values",
    [
        {"energy_price": 450, "confirm_energy_price": 450},
        {"turbine": "Market Average 2.6 MW", "sizes": [(9.9, 1_900_000, 260_000)]},
        {"hub_height_m": 120, "confirm_sizes_capital_per_mw": 1_850_000},
        {"mean_wind_speed": 8.5, "energy_price": 250, "tax_rate": 0, "variable_cost_per_mwh": 0},
    ],
)
@pytest.mark.slow
def test_a_confirmed_or_merely_good_case_pays(client, values):
    found = run_with(client, **values)
    assert (found["verdict"], found["warnings"]) == ("pays", [])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"carbon_price": 50}, "no CO₂ is counted"),
        ({"sizes": [(9.9, 1_850_000, 260_000, 40_000)], "energy_price": 96}, "Typed energy) is not used"),
        ({"prices": [(2027, 30)]}, 'is not "price table"'),
        ({"farm_mw": 0.5}, "smaller than one of its 1.65 MW turbines"),
        ({"offered_contract_price": 60}, "The verdict is at spot prices"),
        ({"energy_source": "typed", "sizes": [(9.9, 1_850_000, 260_000, 40_000)]}, "this turbine in this wind gives"),
        ({"connections": [("Town", 900_000)], "farm_bus": "Twon"}, '"Twon" is taken to cost nothing'),
    ],
)
@pytest.mark.slow
def test_nothing_is_ignored_in_silence(client, change, words):
    assert words in said(run_with(client, **change))


def test_a_named_client_gets_no_verdict_on_an_examples_costs(built):
    found = run_with(built("grid", "co-operative"), client_name="Ann", mean_wind_speed=8, energy_price=95)
    assert found["verdict"] == "no verdict"
    assert "table of sizes and costs" in found["headline"]


def test_a_blank_takes_up_a_wind_record_in_place_of_the_mean_speed(built):
    wind = {"time": 45292 + np.arange(8760) / 24, "speed": np.full(8760, 8.0)}
    facts = FACTS | {"mean_wind_speed": None, "mean_speed_height_m": None}
    found = run_with(built("grid", "blank"), **facts, wind_data=wind, measured_height_m=80)
    assert (found["energy_source"], found["verdict"]) == ("wind data", "pays")


def test_a_broken_formula_withholds_the_verdict(client):
    put(book := FileBook(client), "investment", 1.0)
    run_workbook(book)
    assert value(book, "verdict") == "no verdict"


def test_filling_in_a_blank_in_libreoffice(office, workbook):
    path = workbook("grid", "blank")
    path.write_bytes(enter(FileBook(path.read_bytes()), sizes=FACTS["sizes"]).to_bytes())
    office.open(path).set(**{name: fact for name, fact in FACTS.items() if name != "sizes"})
    assert "Press Run" in office["headline"]
    assert "This pays" in office.press("run")
    office.set(energy_price=0.095)
    assert office["verdict"] == "no verdict"
    assert "Is that for a kWh?" in office["headline"]


def test_the_same_wind_is_less_sure_from_an_airport(client):
    """At one height over open fields, the move changes nothing."""
    level = {"mean_speed_height_m": 80, "terrain": "open fields"}
    here, airport = (run_with(client, wind_source=s, **level) for s in ("measured on this site", "weather station"))
    assert airport["farm_npv"] == approx(here["farm_npv"])
    assert airport["npv_high"] - airport["npv_low"] > 1.3 * (here["npv_high"] - here["npv_low"])


@pytest.mark.parametrize(
    ("changes", "step", "goes_on"),
    [
        ({}, "Ask buyers for a fixed price.", True),
        ({"energy_price": 40}, "Do not build at this price.", False),
        ({"sale": CONTRACT}, "Ask buyers for a written offer.", False),
        ({"energy_price": 0.095}, "Complete the study with your advisor.", False),
    ],
)
def test_the_clients_next_steps_follow_the_verdict(client, changes, step, goes_on):
    run_workbook(book := enter(FileBook(client), **changes))
    page = printed(book)
    assert "$18,315,000" in page
    assert f"1.  {step}" in page
    assert ("Get written quotations" in page) == goes_on
    assert "The choices" not in page
