"""A place brings its coordinates and its region's starting figures. Those expected are the utilities'."""

from datetime import date

import pytest
from pytest import approx

from tests.farm.solar_cases import DAIRY, NO_SEARCH, TYPED_SUN, said
from tests.support.books import address, column, run_set
from xlcalc.errors import InputError
from xlcalc.templates.farm.inputs import region

SOLAR = {**DAIRY, **TYPED_SUN, **NO_SEARCH, "solar_kw": 20, "electricity_rate": 0.1}
REGIONAL = ("export_scheme", "export_rate", "size_limit_kw", "grid_emissions")


def origin(found, name):
    book = found["book"]
    return dict(zip(column(book, "run_record_name"), column(book, "run_record_origin"), strict=False))[name]


@pytest.fixture(scope="module")
def in_manitoba(built):
    return run_set(built("farm", "blank"), place="Elie, MB", **SOLAR)["book"].to_bytes()


@pytest.mark.quick
def test_the_match_is_shown_and_the_figures_are_filled_in_while_run_still_waits(built):
    found = run_set(built("farm", "blank"), place="elie mb")
    assert "Elie, Manitoba" in found["place_found"]
    assert (found["latitude"], found["longitude"]) == approx((49.9, -97.76), abs=0.1)
    assert [found[name] for name in REGIONAL] == ["net billing", 0.07173, 100, approx(0.0014)]
    assert {origin(found, name) for name in REGIONAL} == {"estimated"}
    assert "Check them with the utility" in said(found)


def test_each_figure_is_listed_with_its_date_and_source(in_manitoba):
    listed = column(run_set(in_manitoba)["book"], "region_figures_text")
    assert any(
        line.startswith("Export rate: 0.07173") and "October 2026" in line and "Hydro" in line for line in listed
    )
    assert any(line.startswith("CO₂") and "As of December 2022 (old)" in line for line in listed)


def test_a_move_renews_the_estimates_and_keeps_what_was_entered(in_manitoba):
    entered = run_set(in_manitoba, grid_emissions=0.5)["book"]
    found = run_set(entered, place="Elmira, ON")
    assert [found[name] for name in REGIONAL] == ["net metering", None, None, 0.5]
    assert found["unused_credits"] == "expire"
    assert "starting figures for Ontario are old" in found["report_caution"]


def test_a_state_with_no_known_scheme_asks_for_it(in_manitoba):
    found = run_set(in_manitoba, place="Ames, Iowa")
    assert (found["export_scheme"], found["verdict"]) == (None, "no verdict")
    assert address(found["book"], "export_scheme") in found["headline"]


def test_another_scheme_does_not_keep_the_regions_rate(in_manitoba):
    found = run_set(in_manitoba, export_scheme="sell all")
    assert (found["export_rate"], found["size_limit_kw"], found["verdict"]) == (None, None, "no verdict")


def test_an_estimate_that_is_cleared_stays_cleared(in_manitoba):
    assert run_set(run_set(in_manitoba, size_limit_kw="")["book"])["size_limit_kw"] is None


def test_a_rate_far_above_the_typical_one_is_a_caution(in_manitoba):
    assert (
        "far above the $0.099 a kWh that is typical of Manitoba"
        in run_set(in_manitoba, electricity_rate=0.19)["report_caution"]
    )


def test_a_rate_past_its_last_day_says_that_it_is_old(in_manitoba, monkeypatch):
    monkeypatch.setattr(region, "date", type("Later", (date,), {"today": lambda: date(2027, 4, 1)}))
    assert '"Export rate" from 2026' in run_set(in_manitoba)["report_caution"]


def test_several_matches_are_a_question(built):
    with pytest.raises(InputError, match=r"(?s)\(Place\).*Springfield"):
        run_set(built("farm", "blank"), place="Springfield")
