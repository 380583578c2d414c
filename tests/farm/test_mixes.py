"""Solar, a battery and wind in one study: the energy, the bill and the cash flow of each mix."""

import numpy as np
import pytest
from pytest import approx

from tests.farm.money_cases import appraisal_of, typed
from tests.farm.solar_cases import KWH, NET_BILLED, NO_SEARCH, TYPED_SUN, said, solar_farm, with_greensboro
from tests.solar.peer import pvwatts
from tests.support.books import address, column, enter, put, run_set, value
from tests.verdict.test_every_input import change
from udfs.closed.book import FileBook
from xlcalc.actions.no_effect import digest_of
from xlcalc.errors import InputError
from xlcalc.power.farm_loads import metered_before_solar
from xlcalc.samples import greensboro
from xlcalc.series import hourly_times
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import Field
from xlcalc.solar.array import Array
from xlcalc.solar.pairing import paired_output
from xlcalc.solar.production import SolarOutput
from xlcalc.templates.common.solar import ARRAY_FACTS, SOLAR_LOSSES
from xlcalc.templates.farm import TEMPLATE
from xlcalc.templates.farm.inputs import battery
from xlcalc.templates.farm.inputs.solar import COSTS

TURBINE = {"turbine": "Bergey Excel 15", "hub_height_m": 37, "quoted_price": 110_000, "terrain": "open fields"}
BATTERY = {"battery_kwh": 30, "battery_price": 21_000}


def hourly(book, *names):
    return (np.array(column(book, f"hourly_{name}")) for name in names)


@pytest.fixture(scope="module")
def everything(built):
    """Wind, solar and a battery beside an older array, on a time-of-use tariff with an export limit."""
    book = enter(FileBook(solar_farm(built)), periods=[("weekdays", 0.35, 16, 21, None, None)])
    terms = {"rate_structure": "time of use", "export_limit_kw": 15, "income_tax_rate": "25%", "loan_share": "40%"}
    return run_set(book, **TURBINE, **BATTERY, **terms, existing_solar_kw=8, list_hours="yes")


@pytest.mark.parametrize(("tilt", "facing", "mounting"), [(18, 180, "roof"), (35, 250, "ground")])
def test_the_workbooks_solar_energy_is_within_3_percent_of_pvwatts(built, tilt, facing, mounting):
    array = {"solar_tilt": tilt, "solar_azimuth": facing, "solar_mounting": mounting, "snowfall_cm": 0}
    found, year = run_set(solar_farm(built), **array, solar_price=70_000), greensboro()
    theirs = pvwatts(year.sun, year.position, Array(tilt, facing, mounting, snowfall_cm=0))
    assert found["solar_energy_kwh"] == approx(40 * np.sum(theirs), rel=0.03)
    assert (found["net_energy_kwh"], found["wind_energy_kwh"]) == (found["solar_energy_kwh"], 0)
    assert (found["latitude"], found["longitude"]) == approx((36.1, -79.95))


@pytest.mark.quick
def test_solar_and_a_battery_against_a_cash_flow_worked_out_hour_by_hour(built):
    found = run_set(solar_farm(built), **BATTERY, battery_life_years=12, list_hours="yes")
    solar, load = hourly(found["book"], "net", "load")
    flows = [-85_000]
    for age in range(20):
        capacity, stored, avoided, sold = 30 * 0.98 ** (age % 12), 0, 0, 0
        for made, used in zip((solar * 0.995**age).tolist(), load.tolist(), strict=True):
            charged = min(max(made - used, 0), 15, (capacity - stored) / 0.88)
            given = min(max(used - made, 0), 15, stored)
            stored += 0.88 * charged - given
            avoided, sold = avoided + min(made, used) + given, sold + max(made - used, 0) - charged
        costs = (26 * 40 + 0.005 * 85_000) * 1.0275 + {12: 21_000, 15: 6400}.get(age + 1, 0)
        life_left = 21_000 * 4 / 12 + 6400 * 10 / 15 if age == 19 else 0
        flows.append((0.22 * avoided - costs + life_left) * 1.02**age + 0.04 * sold)
    assert column(found["book"], "cash_net")[:21] == approx(flows, rel=1e-6)
    assert found["equipment_depreciation"] == approx(57_600 / 25 + 6400 / 15 + 21_000 / 12)
    assert (found["installed_cost"], found["failed_check_count"]) == (85_000, 0)


def test_energy_balances_in_every_hour(everything):
    names = "wind solar existing charged discharged stored used exported spilled bought load"
    wind, solar, there, charged, given, stored, used, sold, spilled, bought, load = hourly(
        everything["book"], *names.split()
    )
    assert all(flow.sum() > 100 for flow in (wind, solar, there, charged, sold, spilled, bought))
    assert wind + solar + there + given + bought == approx(load + charged + sold + spilled, abs=1e-9)
    assert used + bought == approx(load)
    assert np.diff(stored, prepend=0) == approx(0.88 * charged - given, abs=1e-9)
    assert (stored.max(), sold.max()) == approx((30, 15))


def test_the_sheets_of_every_part_agree_with_the_library(everything):
    assert column(everything["book"], "cash_net")[:21] == approx(appraisal_of(everything["book"]).flows)
    assert (everything["installed_cost"], everything["objection_count"]) == (195_000, 0)
    assert everything["maintenance_cost"] == approx(42 * 15.6 + 26 * 40)
    assert everything["connected_kw"] == approx(15.6 + 48 / 1.2)


def test_the_risk_of_a_mix_starts_from_its_own_cash_flow(everything):
    """Its battery fades, so a later year is not just a smaller first one."""
    assert column(everything["book"], "one_way_base") == approx([everything["net_present_value"]] * 6)
    shares = np.array([everything["wind_energy_kwh"], everything["solar_energy_kwh"]]) / everything["net_energy_kwh"]
    of_the_wind = appraisal_of(everything["book"]).turbines.confidence.long_term
    assert everything["energy_uncertainty"] == approx(np.hypot(*(shares * [of_the_wind, 0.08])))


def test_each_assumption_of_solar_and_a_battery_changes_a_figure(built):
    book = run_set(solar_farm(built), battery_kwh=30, solar_price="", solar_life_years=12)["book"]

    def simulated():
        return digest_of(TEMPLATE.simulate(Inputs(book, TEMPLATE.inputs), lambda _: None).values)

    before, silent = simulated(), []
    fields = [item for item in (*ARRAY_FACTS, *SOLAR_LOSSES, *COSTS, *battery.SECTION) if isinstance(item, Field)]
    for field in fields:
        held = change(book, field)
        silent += [field.name] if simulated() == before else []
        put(book, field.name, held)
    assert (len(fields), silent) == (17, [])


def test_libreoffice_works_out_the_same_mix(office, everything, tmp_path):
    (path := tmp_path / "farm.xlsm").write_bytes(everything["book"].to_bytes())
    office.open(path, macros=False).script("doc.calculateAll()")
    for name in ("net_present_value", "total_cost", "bill_saving", "failed_check_count"):
        assert office[name] == approx(everything[name])
    assert office["headline"] == everything["headline"]


def test_existing_solar_is_in_both_bills(built):
    def saving(kw, there):
        sizes = {"solar_kw": kw, "solar_price": "", "existing_solar_kw": there, "use_counts": "all that is used"}
        return run_set(solar_farm(built), **sizes)["bill_saving"]

    assert saving(20, there=30) == approx(saving(50, there=0) - saving(30, there=0))


def test_bills_that_existing_solar_has_already_lowered_are_not_lowered_again(built):
    bought = run_set(solar_farm(built), existing_solar_kw=30)
    assert column(bought["book"], "bills_without_bought") == approx(KWH)
    net = run_set(solar_farm(built), existing_solar_kw=30, use_counts="bought less exported")
    assert net["farm_load_kwh"] == approx(sum(KWH) + net["existing_solar_kwh"])
    assert sum(KWH) < bought["farm_load_kwh"] < net["farm_load_kwh"]


def test_a_meter_behind_existing_solar_keeps_what_it_bought():
    time = hourly_times("2025-01-01", 4)
    use = metered_before_solar(time, np.array([5.0, 2, 0, 0]), np.array([0.0, 4, 3, 9]))
    assert use.tolist() == [5, 6, 3, 5]


def test_one_year_of_wind_gets_the_mean_of_every_year_of_sun():
    stamps, time = hourly_times("2021-01-01", 2 * 8760), hourly_times("2025-01-01")
    output = SolarOutput(*[np.repeat([0.1, 0.3], 8760)] * 6)
    paired = paired_output(output, stamps, np.full(2 * 8760, 0.5), time, np.ones(8760))
    assert paired.ac_kw == approx(np.full(8760, 0.2))


def test_with_no_turbine_none_of_an_examples_is_charged(built):
    plan = {"turbine_count": 0, "place": "Elie, MB", "solar_kw": 20, "solar_price": 50_000}
    found = run_set(built("farm", "measured-wind"), **plan, **TYPED_SUN, **NO_SEARCH)
    assert (found["installed_cost"], found["maintenance_cost"], found["failed_check_count"]) == (50_000, 26 * 20, 0)
    assert 1000 < found["solar_yield"] < 1400, "Natural Resources Canada's map gives about 1,280 near Winnipeg"
    assert found["verdict"] != "no verdict"


def test_with_0_turbines_and_no_plan_run_recommends_none_even_in_a_gale(built):
    windy = {"place": "Elie, MB", "farm_type": "hog", "yearly_use_kwh": 400_000, "electricity_rate": 0.2, **NET_BILLED}
    windy |= {"mean_wind_speed": 7, "measured_height_m": 30, "wind_source": "measured on this site"}
    kinds = {
        count: column(
            run_set(built("farm", "blank"), **windy, **TYPED_SUN, turbine_count=count)["book"], "options_kind"
        )
        for count in (1, 0)
    }
    assert ["Wind" in " ".join(kinds[count]) for count in (1, 0)] == [True, False]


def test_a_price_follows_at_once_and_a_blank_one_is_indicative(built):
    before, cheaper = FileBook(solar_farm(built)), typed(solar_farm(built), solar_price=54_000)
    assert value(cheaper, "net_present_value") == approx(appraisal_of(cheaper).net_present_value)
    assert value(cheaper, "net_present_value") > value(before, "net_present_value") + 10_000
    found = run_set(solar_farm(built), solar_kw=33, solar_price="")
    assert found["installed_cost"] == approx(33 * 2232)
    assert "indicative price" in found["headline"]


@pytest.mark.parametrize(
    ("mistake", "cell", "words"),
    [
        ({"solar_kw": 45}, "solar_price", "is for another size of array"),
        ({"solar_mounting": "ground"}, "solar_price", "is for another mounting"),
        ({"solar_price": 2200}, "solar_price", "Is that for one kW"),
        ({"battery_kwh": 30, "battery_price": 900}, "battery_price", "Is that for one kWh"),
        ({"size_limit_kw": 30}, "size_limit_kw", "would connect 33.33 kW"),
        ({"solar_kw": "", "battery_kwh": 30}, "battery_kwh", "stores only the farm's own surplus"),
        ({"place": "Elie, MB"}, "sun_data_latitude", "The weather is from far away"),
    ],
)
def test_a_mistake_withholds_the_verdict(built, mistake, cell, words):
    assert value(FileBook(solar_farm(built)), "verdict") == "pays"
    found = run_set(solar_farm(built), **mistake)
    assert found["verdict"] == "no verdict"
    assert words in said(found)
    assert words in found["headline"]
    assert address(found["book"], cell) in found["headline"]


def test_a_battery_alone_beside_existing_solar_has_a_verdict_and_no_cost_of_production(built):
    found = run_set(solar_farm(built), solar_kw="", existing_solar_kw=60, **BATTERY)
    assert found["bill_saving"] == approx(0.22 * found["battery_discharged_kwh"] - 0.04 * found["battery_charged_kwh"])
    assert found["verdict"] == "does not pay"
    assert "makes no energy" in found["budget_headline"]


def test_an_idle_battery_and_panels_that_face_north_are_pointed_out(built):
    found = run_set(solar_farm(built), **BATTERY, export_scheme="net metering", solar_azimuth=0)
    assert "The battery is never used" in said(found)
    assert "The panels face away from the midday sun" in found["report_caution"]


def test_what_solar_lacks_is_named(built):
    waiting = run_set(built("farm", "blank"), **NET_BILLED, solar_kw=20)
    assert waiting["needed_facts"].startswith("place")
    assert "sun figures" in waiting["needed_facts"]
    assert "turbine" not in waiting["needed_facts"]
    with pytest.raises(InputError, match=r"Mean daily sun in January.*Solar needs sun figures"):
        run_set(built("farm", "measured-wind"), solar_kw=20)


def test_sun_that_a_turbine_does_not_need_cannot_stop_its_verdict(built):
    found = run_set(with_greensboro(built), **NET_BILLED, **TURBINE, **NO_SEARCH, sun_data_utc_offset=3)
    assert found["verdict"] == "does not pay"
    assert "Solar was not compared." in said(found)
