"""The hybrid workbook, run as a closed file."""

import numpy as np
import pytest
import pyxirr
from pytest import approx

from benchmarks.hybrid import their_microgrid
from tests.hybrid.systems import AVERAGES, ouessant
from tests.support.books import column, enter, run_json, run_with, value
from udfs.closed.book import FileBook
from xlcalc.actions.running import named_values, run_workbook
from xlcalc.errors import InputError
from xlcalc.finance.indicators import payback_years
from xlcalc.power.diesel import FuelCurve
from xlcalc.studies.hybrid.comparison import Proposal
from xlcalc.studies.hybrid.model import Baseline, Case, TurbineOffer
from xlcalc.studies.hybrid.year import Season, make_year
from xlcalc.templates.common.records import load_values, wind_values
from xlcalc.turbines import find_turbine
from xlcalc.wind.site import Site


@pytest.fixture
def camp(built):
    return built("hybrid", "mining-camp")


def test_the_camp_gives_the_published_figures(camp):
    got = named_values(FileBook(camp))
    assert got["baseline_dumped_kwh"] == approx(101_083, rel=0.02)
    assert got["compression_kj_per_kg"] == approx(387.3, abs=0.05)
    # Tables 9 and 10, with the turbine's upkeep at the text's 3%.
    assert (got["genset_value"], got["turbine_value"]) == approx((37_800, 400_000), abs=5)
    assert (got["turbine_depreciation"], got["turbine_upkeep"]) == approx((26_667, 12_000), abs=0.5)
    assert got["baseline_co2_tonnes"] == approx(got["baseline_fuel_litres"] * 0.00268)
    assert (got["fuel_litres"], got["unmet_kwh"]) == (got["with_air_fuel_litres"], 0)


def test_the_formulas_agree_with_independent_arithmetic(camp):
    changes = {"grant_share": 0.25, "fuel_escalation": 0.03, "co2_is_paid": "yes", "insurance_rate": 0.01}
    changes |= {"labour_hours": 50, "project_years": 33, "battery_life_cycles": 400, "storage": "battery"}
    book = enter(FileBook(camp), search="no", list_hours="yes", baseline_genset_kw=27, fuel_price=6, **changes)
    run_workbook(book)
    got, savings = named_values(book), column(book, "with_battery_cash_saving")[:34]
    assert got["failed_check_count"] == 0
    assert got["investment"] == approx(0.75 * (4 * 8.9 * 11_236 + 90_000))
    assert got["net_present_value"] == approx(pyxirr.npv(0.06, savings))
    assert column(book, "one_way_base") == approx([got["net_present_value"]] * 5)
    assert got["internal_rate_of_return"] == approx(pyxirr.irr(savings))
    assert got["simple_payback_years"] == approx(payback_years(np.array(savings)))
    assert got["discounted_payback_years"] == approx(payback_years(np.array(savings), 0.06))
    assert got["levelized_cost"] == approx(got["net_present_cost"] / pyxirr.npv(0.06, [0] + [25.36 * 5136] * 33))
    assert sum(column(book, "hourly_fuel")) == approx(got["fuel_litres"])
    assert sum(column(book, "monthly_fuel")) == approx(got["fuel_litres"])
    assert max(column(book, "week_load")) == approx(47.7)
    assert got["designs_tried"] is None


def test_an_imported_year_and_the_promised_inputs_give_microgrids_py_s_answer(camp, real_files):
    wind, load = ouessant(real_files)
    site = {"measured_height_m": 10, "hub_height_m": 50, "shear_exponent": 0.1, "air_density": 1.225}
    plant = {"turbine": "EWT DW52", "turbine_count": 2, "genset_kw": 1800, "genset_count": 1, "storage": "none"}
    curve = {"genset_min_load": 0, "fuel_intercept": 0.02, "fuel_slope": 0.24}
    got = run_with(camp, **wind_values(wind, ""), **load_values(load, ""), **site, **plant, **curve)
    case = Case(make_year(wind, load, AVERAGES, Season()), Site(**site), Baseline(1800, 1), FuelCurve(0.02, 0.24, 0))
    design = Proposal(TurbineOffer(find_turbine("EWT DW52"), 50, 1), 2, 1800, 1, "none", 0, 0)
    theirs, _ = their_microgrid(case, design).simulate()
    assert [got[name] for name in ("load_kwh", "fuel_litres", "normal_hours", "dumped_kwh", "unmet_kwh")] == approx(
        [6_774_979, theirs.gen_fuel, theirs.gen_hours, theirs.spilled_energy, 0]
    )
    assert (got["baseline_unmet_kwh"], got["failed_check_count"]) == (0, 0)
    for words in ("used whole", "12 gensets of 150 kW"):
        assert any(words in warning for warning in got["warnings"]), words


def test_gensets_too_small_are_named_by_the_command_and_are_not_cheaper(workbook):
    path = workbook("hybrid", "off-grid-farm")
    before = value(FileBook(path.read_bytes()), "net_present_cost")
    got = run_json(path, "--set", "genset_kw=5")
    assert "too small: 5 kW against a peak load of 18.0 kW" in got["warnings"][0]
    assert got["headline"].startswith("The proposal leaves")
    assert got["net_present_cost"] > before


def test_a_ranked_design_is_adopted_as_the_inputs(camp):
    book = FileBook(camp)
    wanted = {name: column(book, f"ranked_{name}")[1] for name in ("net_present_cost", "fuel_litres", "genset_kw")}
    got = run_with(camp, adopt_rank=2)
    assert {name: got[name] for name in wanted} == approx(wanted)
    assert (got["adopt_rank"], got["changed_input_count"], got["failed_check_count"]) == (None, 0, 0)
    assert any(warning.startswith("Adopted the design ranked 2") for warning in got["warnings"])


def test_penetration_a_data_sheet_and_a_project_that_never_pays(camp):
    points = [(6.75, 3.7), (13.5, 5.32), (27, 8.56)]
    changes = {"fuel_price": 0, "genset_price_per_kw": 0, "discount_rate": 0, "project_years": 15, "air_life_years": 15}
    sizes = {"genset_kw": [1], "battery_kwh": [0], "tank_m3": [0]}
    changes |= {"turbine_count": 9, "fuel_slope": 0.3, "search_equipment": "any size"}
    got = run_with(camp, wind_penetration=0.65, data_sheet=points, search_sizes=sizes, **changes)
    assert got["sized_turbine_count"] == 4
    assert (got["used_fuel_intercept"], got["used_fuel_slope"]) == approx((2.08 / 27, 0.24))
    assert (got["internal_rate_of_return"], got["simple_payback_years"]) == ("none", "never")
    assert (got["designs_feasible"], got["failed_check_count"]) == (0, 0)
    for words in ("None of the", "penetration sets", "data sheet", "no IRR"):
        assert any(words in warning for warning in got["warnings"]), words


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"search_turbines": [("SD6", 1, 9), ("Bergy 15", 1, 9)]}, r"'Search setup'!B\d+ \(Turbine\).*no turbine"),
        ({"data_sheet": [(10, 4), (75, 9)]}, r"Inputs!B\d+ \(Output\).*above the data sheet's rating"),
        ({"adopt_rank": 1, "search": "no"}, r"Search!C\d+ .*only be adopted from a search"),
        ({"step_minutes": 7}, r"Inputs!C\d+ \(Time step\).*whole number of steps"),
    ],
)
def test_bad_input_names_its_cell(camp, changes, message):
    with pytest.raises(InputError, match=message):
        run_with(camp, **changes)
