"""What should this farm do? The search, the advice, and the way there from a blank workbook."""

from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest
from pytest import approx

from tests.farm.solar_cases import (
    GREENSBORO_FILE,
    NET_BILLED,
    NO_SEARCH,
    TYPED_SUN,
    said,
    with_greensboro,
)
from tests.support.books import address, column, run_set
from udfs.buttons import press
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.studies.farm.advice import Choice, advise
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.studies.farm.search import mixes_of, search
from xlcalc.templates.farm import TEMPLATE
from xlcalc.templates.farm.inputs.battery import read_battery_market
from xlcalc.templates.farm.inputs.solar import read_solar_market
from xlcalc.templates.farm.study_inputs import read_study

INCENTIVES = {"capital_grant": 5000, "grant_share": "10%", "tax_credit_rate": "30%", "income_tax_rate": "20%"}
LIMITED = {"export_rate": 0.14, "size_limit_kw": 30}
WINDY = {"mean_wind_speed": 8, "wind_source": "measured on this site", "measured_height_m": 37}


def options(found):
    names = ("what", "price", "npv", "low", "high")
    columns = [column(found["book"], f"options_{name}") for name in ("kind", *names)]
    return {kind: SimpleNamespace(**dict(zip(names, row, strict=True))) for kind, *row in zip(*columns, strict=True)}


@pytest.fixture(scope="module")
def advised(built):
    return run_set(with_greensboro(built), **NET_BILLED | LIMITED, **INCENTIVES)


def test_with_no_plan_the_best_of_each_kind_stands_beside_doing_nothing(advised):
    listed = options(advised)
    kinds = {"Solar", "Wind", "Wind and solar", "Solar and battery", "Wind and battery", "Wind, solar and battery"}
    assert set(listed) == {"Do nothing", *kinds}
    assert next(iter(listed)) == "Solar"
    assert [each.npv for each in listed.values()] == sorted((each.npv for each in listed.values()), reverse=True)
    assert all(listed[kind].low < listed[kind].npv < listed[kind].high for kind in kinds)
    assert advised["headline"].startswith(f"The best choice is {listed['Solar'].what}. This pays:")
    assert (advised["net_present_value"], advised["npv_low"]) == approx((listed["Solar"].npv, listed["Solar"].low))
    assert (advised["turbine"], advised["solar_kw"], advised["failed_check_count"]) == (None, None, 0)


def test_no_option_passes_the_utilitys_limit(advised):
    assert advised["connected_kw"] == approx(30), "more would pay, so the limit binds"
    assert "The best array is the largest that was tried" in said(advised)


def test_an_option_that_is_typed_in_gives_the_same_figures_on_the_same_incentives(advised):
    option = options(advised)["Wind, solar and battery"]
    turbine, rest = option.what.split(" at ")
    hub, solar_kw, battery_kwh = (word for word in rest.split() if word[0].isdigit())
    plan = {"turbine": turbine, "hub_height_m": hub, "solar_kw": solar_kw, "battery_kwh": battery_kwh}
    typed = run_set(advised["book"].to_bytes(), **plan, **NO_SEARCH, price_basis="indicative", terrain="open fields")
    found = [typed[name] for name in ("installed_cost", "net_present_value", "npv_low", "npv_high")]
    assert found == approx([option.price, option.npv, option.low, option.high])
    assert typed["whole_grant"] == approx(5000 + 0.1 * option.price)


def test_the_search_finds_what_billing_every_year_of_every_mix_finds(advised):
    inputs = Inputs(advised["book"], TEMPLATE.inputs)
    inputs.cells |= {"size_limit_kw": None, "battery_price_per_kwh": 250, "export_rate": 0.03}
    study, arrays, batteries = read_study(inputs), read_solar_market(inputs), read_battery_market(inputs)
    panels = [arrays.panels(study.sun, kw) for kw in range(10, 90, 10)]
    mixes = mixes_of(study.year, [panels], [batteries.store(kwh) for kwh in (20, 50, 80, 110, 140)])
    exact = sorted((Appraisal(study.year, mix) for mix in mixes), key=lambda each: -each.net_present_value)
    expected = [next(each.mix for each in exact if bool(each.mix.store) == stored) for stored in (True, False)]
    assert [each.mix for each in search(study.year, mixes).best] == expected


def test_where_nothing_pays_the_advice_is_to_do_nothing(built):
    found = run_set(with_greensboro(built), **NET_BILLED | {"electricity_rate": 0.08}, compare_turbines="no")
    assert (found["recommendation"], found["verdict"]) == ("do nothing", "does not pay")
    assert found["headline"].startswith("Do nothing.")
    listed = options(found)
    assert next(iter(listed)) == "Do nothing"
    nearest = listed["Nearest to paying"]
    assert (nearest.npv, nearest.price) == approx((found["net_present_value"], found["installed_cost"]))
    assert all(each.npv / each.price <= nearest.npv / nearest.price for each in listed.values() if each.price)


def test_a_dear_quotation_is_not_undercut_by_a_cheap_guide(built):
    plan = {"solar_kw": 30, "solar_price": 150_000, "compare_turbines": "no"}
    found = run_set(with_greensboro(built), **NET_BILLED, **plan)
    assert options(found)["This plan"].npv == approx(found["net_present_value"])
    assert found["recommendation"] == "do nothing"


def test_a_turbine_that_loses_points_to_the_solar_that_pays(built):
    plan = {"turbine": "Bergey Excel 10", "hub_height_m": 30, "quoted_price": 80_000, "terrain": "open fields"}
    found = run_set(with_greensboro(built), **NET_BILLED, **plan, compare_turbines="no")
    assert found["verdict"] == "does not pay"
    assert f"At an indicative price, {options(found)['Solar'].what} might do better." in found["headline"]


def test_the_terrain_is_asked_for_only_once_wind_wins(built):
    facts = {**NET_BILLED, **TYPED_SUN, **WINDY, "place": "Elie, MB", "export_scheme": "net metering"}
    # Manitoba Hydro buys exports, so net metering there must be confirmed.
    found = run_set(built("farm", "blank"), **facts, confirm_export_scheme=facts["electricity_rate"])
    assert found["verdict"] == "no verdict"
    assert address(found["book"], "terrain") in found["headline"]
    found = run_set(found["book"], terrain="open fields")
    assert (found["verdict"], found["failed_check_count"]) == ("pays", 0)
    assert found["wind_energy_kwh"] > 0
    assert found["installed_cost"] == approx(column(found["book"], "options_price")[int(found["recommended_row"]) - 1])


def test_a_sure_gain_is_put_before_a_higher_one_that_is_a_close_call():
    def choice(gain, chance, cash=(-100, 200)):
        appraisal = SimpleNamespace(net_present_value=gain, turbines=None, flows=np.array(cash))
        return Choice(appraisal, SimpleNamespace(chance_of_loss=chance))

    bold, sure, loss = choice(9000, 0.4), choice(5000, 0.1), choice(-1, 0.6)
    assert vars(advise([sure, bold, loss], 0.25)) == {"best": sure, "is_close_call": False, "bolder": bold}
    assert vars(advise([bold, loss], 0.25)) == {"best": bold, "is_close_call": True, "bolder": None}
    assert advise([loss], 0.25).best is None
    assert advise([sure, choice(9000, 0.1, cash=(0, 100, -120))], 0.25).best is sure


def test_in_libreoffice_from_a_weather_file_with_no_network(office, workbook, advised):
    dialogs = Mock(**{"choose_files.return_value": [GREENSBORO_FILE]})
    press("import_data", office.open(workbook("farm", "blank")).book, dialogs)
    shares = {"capital_grant": 5000, "grant_share": 0.1, "tax_credit_rate": 0.3, "income_tax_rate": 0.2}
    office.set(**NET_BILLED | LIMITED, **shares)
    assert office.press("run").startswith(advised["headline"])
    assert office["net_present_value"] == approx(advised["net_present_value"])
