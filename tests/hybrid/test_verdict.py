"""The hybrid workbook gives no verdict on a gap, a leftover or a mistake, and a plain one otherwise."""

from pathlib import Path

import pytest
from pytest import approx

from tests.support.books import column, enter, run_with, value
from udfs.closed.book import FileBook
from xlcalc.actions.checking import check_workbook
from xlcalc.actions.running import named_values, run_workbook
from xlcalc.errors import InputError

FACTS = {
    "baseline_genset_kw": 20,
    "fuel_price": 1.6,
    "lowest_load_kw": 2,
    "mean_load_kw": 6.5,
    "peak_load_kw": 18,
    "mean_wind_speed": 5,
    "wind_source": "measured on this site",
    "measured_height_m": 10,
    "turbine": "Bergey Excel 15",
    "hub_height_m": 30,
    "turbine_count": 1,
    "storage": "battery",
}
# Dear fuel and a good wind, at which the turbine pays.
CLIENT = FACTS | {"turbine_price_per_kw": 7000, "fuel_price": 2.6, "mean_wind_speed": 6}
ONE_DESIGN = {"turbine_count": [1], "genset_kw": [20], "genset_count": [1], "battery_kwh": [0], "tank_m3": [0]}


def ran(data, **values):
    book = enter(FileBook(data), **values)
    return book, run_workbook(book)


def typed(book, **values):
    """The verdict and the headline as the advisor types, before any Run."""
    enter(book, **values).recalculate()
    return value(book, "verdict"), value(book, "headline")


def said_on(book, sheet):
    return " ".join(str(cell.value) for cell in book.formulas() if cell.area.sheet == sheet)


@pytest.fixture(scope="module")
def client(built):
    return ran(built("hybrid", "blank"), **CLIENT, client_name="Ridge farm", search="no")[0].to_bytes()


@pytest.mark.parametrize("example", ["mining-camp", "off-grid-farm", "island-farm"])
def test_an_example_raises_no_objection_and_says_what_is_its_own(built, example):
    book = FileBook(built("hybrid", example))
    assert (value(book, "verdict") != "no verdict", value(book, "objection_count")) == (True, 0)
    assert "Still the example's: wind " in value(book, "headline")


def test_a_blank_workbook_asks_for_twelve_facts_and_shows_no_figure(built):
    book, report = ran(built("hybrid", "blank"))
    got = named_values(book)
    assert (got["verdict"], got["needed_input_count"], report.warnings) == ("no verdict", len(FACTS), [])
    assert all(str(book.names()[name]) in report.headline for name in FACTS)
    assert {got[name] for name in ("net_present_value", "fuel_litres", "investment", "total_cost")} == {"–"}
    assert (got["reference_saving"], got["example_facts"] or "", check_workbook(book)) == (None, "", [])


def test_twelve_facts_give_a_plain_verdict_with_todays_gensets_and_a_battery_for_the_load(client):
    got = named_values(FileBook(client))
    assert (got["verdict"], got["objection_count"], got["run_note_count"]) == ("pays", 0, 0)
    assert got["headline"].startswith("This pays.")
    assert "example" not in got["headline"]
    assert got["investment"] == approx(15.6 * 7000 + 4 * 6.5 * 900)


def test_the_verdict_follows_prices_at_once_and_run_agrees(client):
    book = FileBook(client)
    changes = {"fuel_price": 0.6, "battery_life_cycles": 900, "project_years": 12, "co2_is_paid": "yes"}
    assert typed(book, **changes, genset_life_hours=20_000, discount_rate=0.09)[0] == "does not pay"
    at_once = value(book, "net_present_value")
    run_workbook(book)
    assert column(book, "one_way_base")[0] == approx(at_once)


@pytest.mark.parametrize(
    ("mistake", "question"),
    [
        ({"fuel_price": 160}, "Is that cents"),
        ({"mean_wind_speed": 12}, "mph"),
        ({"turbine_price_per_kw": 7}, "in thousands"),
        ({"turbine_price_per_kw": 110_000}, "whole turbine"),
        ({"hub_height_m": 100, "turbine_price_per_kw": 7500}, "Is that feet?"),
        ({"grant_share": 1}, "nearly all paid for"),
        ({"turbine": "NPS 100C-24"}, "for another turbine"),
        ({"hub_height_m": 49}, "for another tower"),
    ],
)
def test_a_likely_mistake_is_named_as_it_is_typed(client, mistake, question):
    verdict, headline = typed(FileBook(client), **mistake)
    assert verdict == "no verdict"
    assert question in headline


@pytest.mark.parametrize(
    ("mistake", "question"),
    [
        ({"mean_wind_speed": 10}, "mph"),
        ({"baseline_genset_kw": 2000, "genset_kw": 20}, "today's genset size"),
        ({"data_sheet": [(5, 0.75), (20, 1.73)]}, "gallons"),
        ({"turbine_count": 0, "storage": "none"}, "nothing to judge"),
        ({"baseline_genset_kw": 5, "baseline_genset_count": 1, "genset_kw": 20}, "Today's gensets leave"),
    ],
)
def test_a_mistake_that_only_the_simulation_shows_withholds_the_verdict(client, mistake, question):
    book, report = ran(client, **mistake)
    assert value(book, "verdict") == "no verdict"
    assert question in report.headline


def test_a_windy_site_with_dear_fuel_is_not_doubted(client):
    book, _ = ran(client, mean_wind_speed=8.5, measured_height_m=30, fuel_price=4.5)
    assert value(book, "verdict") == "pays"


def test_in_the_united_states_a_gallons_price_is_doubted(client):
    book, report = ran(client, place="Lewistown, MT", fuel_price=3.6)
    assert value(book, "verdict") == "no verdict"
    assert "Is that for a gallon?" in report.headline
    assert typed(book, confirm_fuel_price=3.6)[0] != "no verdict"
    assert value(ran(client, place="Old Crow, YT", fuel_price=3.6)[0], "verdict") != "no verdict"


def test_a_saving_from_smaller_gensets_is_not_put_down_to_wind(client):
    _, report = ran(client, turbine_count=0, storage="none", genset_kw=6)
    assert report.headline.startswith("This pays.")
    assert "changing the gensets saves" in report.headline
    assert report.headline.endswith("It has no turbines, solar or storage.")


def test_unmet_load_does_not_pay_until_the_client_accepts_it(client):
    book, report = ran(client, genset_kw=10, genset_count=1)
    assert value(book, "net_present_value") > 0
    assert (value(book, "verdict"), value(book, "failed_check_count")) == ("no verdict", 1)
    assert "pays" not in report.headline

    report = run_workbook(enter(book, unmet_limit=0.05))
    assert (value(book, "verdict"), value(book, "failed_check_count")) == ("no verdict", 0)
    assert "accepts the outages" in report.headline
    verdict, headline = typed(book, confirm_tolerated_unmet_kwh=round(value(book, "unmet_kwh"), 2))
    assert verdict == "pays"
    assert headline.startswith("The proposal leaves")


def test_an_adopted_turbine_brings_its_price_even_if_that_is_the_same(client):
    offers = [("NPS 60C-24", 7000, 37)]
    book, _ = ran(client, search="yes", search_turbines=offers, search_sizes=ONE_DESIGN, adopt_rank=2)
    assert (value(book, "turbine"), value(book, "hub_height_m")) == ("NPS 60C-24", 37)
    assert (value(book, "investment"), value(book, "objection_count")) == (approx(60 * 7000), 0)


def test_a_price_adopted_from_the_examples_list_is_still_the_examples(built):
    book, _ = ran(built("hybrid", "off-grid-farm"), search_sizes=ONE_DESIGN, turbine_price_per_kw=30_000, adopt_rank=1)
    assert value(book, "turbine_price_per_kw") == 9000
    assert "turbine price" in value(book, "headline").partition("Still the example's")[2]


def test_the_published_saving_shows_only_for_the_published_inputs(built):
    book = FileBook(built("hybrid", "mining-camp"))
    assert "To compare: 68% (Benchaabane 2019)" in said_on(book, "Summary")
    report = run_workbook(enter(book, client_name="Lodge", mean_load_kw=20, search="no"))
    assert "To compare" not in said_on(book, "Summary")
    assert value(book, "verdict") == "no verdict"
    assert "wind speed in Inputs" in report.headline
    typed(book, reference_saving=0.4)
    assert "To compare: 40%." in said_on(book, "Summary")


def test_format_1_is_told_the_same_and_keeps_its_sizes():
    released = (Path(__file__).parents[1] / "released" / "hybrid-1.xlsm").read_bytes()
    _, report = ran(released, mean_load_kw=20, turbine="Bergey Excel 15", search="no")
    for words in ("published for another site", "for another turbine", "other gensets alone would save $"):
        assert any(words in warning for warning in report.warnings), words
    with pytest.raises(InputError, match=r"Size of each genset.*blank"):
        ran(released, genset_kw=None)


def test_libreoffice_follows_the_same_rules(office, workbook):
    book = office.open(workbook("hybrid", "blank")).book
    assert typed(book, **CLIENT, search="no") == (
        "no verdict",
        "No verdict yet. The figures are older than the inputs. Press Run.",
    )
    assert run_workbook(book).headline.startswith("This pays.")
    assert typed(book, fuel_price=0.6)[0] == "does not pay"
    assert "for another turbine" in typed(book, turbine="NPS 100C-24")[1]
    assert "Is that feet?" in typed(book, turbine_price_per_kw=6000, hub_height_m=120)[1]


def test_an_overridden_input_is_reported(client):
    overridden = {"elevation_m": 900, "autonomy_days": 2, "keep_gensets": "yes", "weight_fuel": 1, "solar_tilt": 30}
    book, report = ran(client, air_density=1.2, tank_volume_m3=30, **overridden)
    for name in overridden:
        assert any(f"{book.names()[name]} " in words and "not used" in words for words in report.warnings), name


def test_the_same_wind_is_less_sure_from_an_airport(client):
    """At one height over open fields, the move changes nothing."""
    level = {"measured_height_m": 30, "terrain": "open fields"}
    here, airport = (run_with(client, wind_source=s, **level) for s in ("measured on this site", "weather station"))
    assert airport["net_present_value"] == approx(here["net_present_value"])
    assert airport["npv_high"] - airport["npv_low"] > 1.3 * (here["npv_high"] - here["npv_low"])
