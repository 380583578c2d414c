"""The hybrid workbook's advice: the reserve, what the headline credits, gensets that are sold, and solar."""

import numpy as np
import pytest
from pytest import approx

from tests.hybrid.test_verdict import CLIENT, FACTS, ran, typed
from tests.support.books import column, enter, run_with, value
from udfs.closed.book import FileBook
from xlcalc.actions.running import named_values, run_workbook
from xlcalc.errors import InputError
from xlcalc.samples import greensboro
from xlcalc.solar.array import Array
from xlcalc.solar.production import SunYear
from xlcalc.studies.hybrid.gensets import SOLD
from xlcalc.templates.common.sun import sun_values

SITE = {name: FACTS[name] for name in ("baseline_genset_kw", "fuel_price", "storage")}
SITE |= {name: kw for name, kw in FACTS.items() if name.endswith("load_kw")}


@pytest.fixture
def farm(built):
    return built("hybrid", "off-grid-farm")


@pytest.fixture
def blank(built):
    return built("hybrid", "blank")


@pytest.fixture(scope="module")
def sun():
    year = greensboro()
    return sun_values(year.sun, year.source, year.position)


def test_a_lone_turbine_is_warned_of_and_the_usual_reserve_turns_its_gain_into_a_loss(farm):
    bare = run_with(farm, storage="none", search="no")
    assert (bare["normal_hours"], bare["net_present_value"]) == approx((6107, 31_293), abs=1)
    assert "For 2,653 hours a year the wind would carry the site with no reserve" in bare["run_caution"]

    book, report = ran(farm, storage="none", search="no", reserve_of_load=0.1, reserve_of_wind=0.5, list_hours="yes")
    load, wind = (np.array(column(book, f"hourly_{name}")) for name in ("load", "wind"))
    assert value(book, "normal_hours") == (wind - load < 0.1 * load + 0.5 * wind).sum() == 7915
    assert value(book, "net_present_value") == approx(-94_000, rel=0.01)
    assert "no reserve" not in " ".join(report.warnings)


@pytest.mark.parametrize(
    "store",
    [
        {"storage": "none"},
        {"storage": "battery", "battery_kwh": 1},
        {"storage": "none", "reserve_of_wind": 0.01},
        {"storage": "air", "tank_volume_m3": 0.1},
        {"storage": "air", "tank_volume_m3": 20},
    ],
)
def test_no_reserve_and_no_store_never_plainly_pays(farm, store):
    got = run_with(farm, **store, search="no", mean_wind_speed=7.5, fuel_price=4, genset_kw=8, keep_gensets="yes")
    assert got["added_value"] > got["judged_margin"]
    assert (got["verdict"], got["headline"][:20]) == ("close call", "Do not count on this")


def test_a_turbine_in_a_calm_cannot_ride_on_what_the_battery_saves(blank):
    site = {
        "baseline_genset_kw": 40, "fuel_price": 1.6, "lowest_load_kw": 2, "mean_load_kw": 6, "peak_load_kw": 17,
        "mean_wind_speed": 2.5, "wind_source": "measured on this site", "measured_height_m": 18, "hub_height_m": 18,
        "turbine": "Skystream 3.7", "storage": "battery", "battery_kwh": 10, "genset_kw": 8, "genset_count": 1,
        "keep_gensets": "yes", "dispatch_strategy": "cycle charging", "search": "no",
    }  # fmt: skip
    without, with_it = (run_with(blank, **site, turbine_count=count) for count in (0, 1))
    loss = with_it["net_present_cost"] - without["net_present_cost"]
    assert with_it["added_value"] > 0
    assert (with_it["verdict"], with_it["losing_part"], without["losing_part"]) == ("close call", "turbine", None)
    assert with_it["headline"].startswith("Only part of this gains: it does better without its turbine.")
    assert f"Without its turbine, the proposal would cost ${loss:,.0f} less" in with_it["run_caution"]


def test_a_blank_workbook_has_the_usual_reserve_and_real_losses(blank):
    got = named_values(FileBook(blank))
    names = ("reserve_of_load", "reserve_of_wind", "reserve_of_solar", "battery_gives_reserve", "energy_losses")
    assert [got[name] for name in names] == [0.1, 0.5, 0.25, "yes", 0.17]


def test_in_a_calm_the_wind_is_not_credited_with_what_smaller_gensets_save(built):
    got = run_with(built("hybrid", "mining-camp"), storage="battery", mean_wind_speed=2.5, search="no")
    assert got["net_present_value"] == approx(1_666_165, abs=1)
    assert got["diesel_only_net_present_cost"] - got["net_present_cost"] == approx(-691_457, abs=1)
    assert got["added_value"] <= -691_456
    assert (got["verdict"], got["judged_chance_of_loss"]) == ("does not pay", 1)
    assert f"loses ${-got['added_value']:,.0f}" in got["headline"]
    assert f"would themselves save ${got['best_gensets_net_present_value']:,.0f}" in got["headline"]
    assert "pays back" not in got["headline"]


def test_the_farms_best_designs_could_be_ordered_and_the_first_is_adopted_whole(farm):
    book = FileBook(farm)
    sizes, counts, kept = (np.array(column(book, f"ranked_{n}")) for n in ("genset_kw", "genset_count", "kept_count"))
    assert set(sizes) <= {kw for kw, _, _ in SOLD}
    assert counts.max() <= 2
    assert ((kept == 1) | (sizes == 20) | (sizes * counts >= 1.25 * 18)).all()
    assert {"load following", "cycle charging"} <= set(column(book, "ranked_strategy"))
    got = run_with(farm, adopt_rank=1)
    assert got["net_present_cost"] == approx(value(book, "best_net_present_cost"))
    assert (got["proposal_in_words"], got["failed_check_count"]) == (value(book, "best_design"), 0)


def test_the_chart_has_a_point_near_the_dearest_design_and_marks_the_best(farm):
    book = FileBook(farm)
    cost, saved, fuel = (np.array(column(book, f"design_sample_{name}")) for name in ("cost", "saved", "fuel"))
    assert saved + fuel == approx(value(book, "baseline_fuel_litres"))
    marked = value(book, "best_net_present_cost"), value(book, "best_fuel_saved_litres")
    assert marked == approx((cost.min(), saved[cost.argmin()]))
    assert len(cost) > 300


def test_an_edited_list_of_gensets_sets_the_sizes_their_fuel_and_the_verdicts_rival(blank):
    sold = [(24, None, None), (9, 1.8, 3.15)]
    book, _ = ran(blank, **CLIENT, gensets_sold=sold, genset_kw=9, keep_gensets="yes", search_turbines=[])
    assert set(column(book, "ranked_genset_kw")) <= {9, 20, 24}
    got = named_values(book)
    assert (got["used_fuel_intercept"], got["used_fuel_slope"]) == approx((0.05, 0.3))
    assert got["diesel_only_investment"] == 6000 + 9 * 700
    assert (got["best_gensets_in_words"], got["failed_check_count"]) == (
        "a new 9 kW genset beside today's 20 kW genset",
        0,
    )


@pytest.mark.parametrize(
    ("sold", "message"),
    [([(20, 0.9, 1.6)], "not gallons"), ([(20, 3.4, None)], "more at full load"), ([(8, 1.5, 2.6)] * 2, "twice")],
)
def test_a_bad_row_of_that_list_is_named(farm, sold, message):
    with pytest.raises(InputError, match=rf"'Search setup'![BCD]\d+ .*{message}"):
        ran(farm, gensets_sold=sold)


def test_gensets_that_only_just_carry_the_peak_are_warned_of(farm):
    assert (
        "may not start the site's motors" in run_with(farm, genset_kw=4.5, genset_count=4, search="no")["run_caution"]
    )


def test_a_blank_price_is_the_farm_studys_indicative_one_and_is_called_so(blank):
    book, report = ran(blank, **FACTS | {"turbine": "NPS 100C-21", "hub_height_m": 37, "fuel_price": 4})
    assert value(book, "turbine_value") == approx(100 * 5500)
    assert "indicative prices" in report.headline
    assert "estimate" in column(book, "ranked_price")


def test_solar_needs_no_turbine_and_no_wind(blank, sun):
    book, report = ran(blank, **SITE, **sun, solar_kw=20, solar_tilt=30, solar_price_per_kw=2000, list_hours="yes")
    got, year = named_values(book), greensboro()
    one_kw = SunYear(year.sun, year.position).output(Array(30, 180)).ac_kw.sum()
    assert got["solar_energy_kwh"] == approx(20 * one_kw, rel=1e-3)
    assert sum(column(book, "hourly_solar")) == approx(got["solar_energy_kwh"])
    assert (got["objection_count"], got["wind_kwh"], got["wind_share"], report.warnings) == (0, 0, 0, [])
    assert got["investment"] == approx(20 * 2000 + 26 * 900)
    assert "adding solar and storage" in report.headline
    assert set(column(book, "ranked_turbine_count")) == {0}

    typed(book, solar_price_per_kw=3000, solar_life_years=12, grant_share=0.3, solar_upkeep_per_kw=50)
    at_once = value(book, "net_present_value")
    run_workbook(enter(book, search="no"))
    assert (column(book, "one_way_base")[0], value(book, "failed_check_count")) == (approx(at_once), 0)


def test_with_sun_figures_the_search_offers_solar_and_it_can_be_adopted(farm, sun):
    got = run_with(farm, **sun, mean_wind_speed=3, search_turbines=[], search_sizes={"tank_m3": [0]}, adopt_rank=1)
    assert (got["solar_kw"] > 0, got["turbine_count"], got["failed_check_count"]) == (True, 0, 0)
    assert got["net_present_cost"] == approx(got["best_net_present_cost"])


def test_an_array_without_sun_figures_gives_no_verdict_and_says_where_they_go(farm):
    book, report = ran(farm, solar_kw=10)
    assert (value(book, "verdict"), value(book, "net_present_value")) == ("no verdict", "–")
    assert "sun figures" in report.headline
    assert "Get weather" in report.warnings[0]
