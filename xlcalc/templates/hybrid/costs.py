"""The Costs sheet: each system's prices, wear and running costs, in native formulas."""

from contextlib import AbstractContextManager, nullcontext

from xlcalc.sheets.declaring.fields import FINE_PERCENT, GENERAL, YES
from xlcalc.sheets.declaring.terms import equals, factor_for
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Page
from xlcalc.studies.hybrid.costs import WEAR_PLACES
from xlcalc.templates.hybrid.comparison import RUN_COST
from xlcalc.templates.hybrid.inputs import AIR_STORAGE, BATTERY_STORAGE, STORAGE
from xlcalc.templates.hybrid.prices import CO2_IS_PAID
from xlcalc.templates.hybrid.sized import HAS_ARRAY, HAS_TURBINES, KEEPS_ANY
from xlcalc.templates.hybrid.systems import formula_line, result_line, system_header

PARTS = {"genset": "Gensets", "kept": "Gensets kept", "turbine": "Turbines", "solar": "Solar", "storage": "Storage"}
_SHOWN_WHEN = {"kept": KEEPS_ANY, "turbine": HAS_TURBINES, "solar": HAS_ARRAY}
_ALONE = dict.fromkeys(("today", "diesel", "best"), "=0")


def rows_of(page: Page, part: str) -> AbstractContextManager[None]:
    """Hide the rows drawn within this while no system has that one of ``PARTS``."""
    return page.part(_SHOWN_WHEN[part]) if part in _SHOWN_WHEN else nullcontext()


def draw_costs(layout: Layout) -> None:
    """Draw the Costs sheet."""
    page = layout.page(
        "Costs", "Costs: how each line is worked out", (33, *[11.5] * 7, 7, 46), landscape=True, waits=True
    )
    _prices(page)
    _running(page)
    page.new_sheet_of_paper()
    _wear(page)
    system_header(page, "Cross-check")
    result_line(page, RUN_COST)
    page.header("Constants")
    position = factor_for(STORAGE, {BATTERY_STORAGE: 2, AIR_STORAGE: 3})
    page.calc("Storage: 1 none, 2 battery, 3 air", f"={position.formula}", "storage_number")
    with rows_of(page, "turbine"):
        page.calc("Turbine price", _typed_or_sized("turbine_price_per_kw"), "used_turbine_price_per_kw", "$/kW")
    with rows_of(page, "solar"):
        page.calc("Solar price", _typed_or_sized("solar_price_per_kw"), "used_solar_price_per_kw", "$/kW")
    page.waits = False
    page.calc("Kilograms in a tonne", "=1000", "kg_per_tonne")
    page.calc("Decimals kept in wear", f"={WEAR_PLACES}", "wear_places")


def _typed_or_sized(price: str) -> str:
    return f"=IF(ISNUMBER({price}),{price},sized_{price})"


def _prices(page: Page) -> None:
    system_header(page, "Equipment")
    counts = {"today": "=sized_baseline_count", "best": "=best_gensets_count"}
    formula_line(page, "Gensets", "genset_units", "=sized_genset_count", "", but=counts)
    sizes = {"today": "=baseline_genset_kw", "best": "=best_gensets_kw"}
    formula_line(page, "Size of each", "genset_unit_kw", "=sized_genset_kw", "kW", GENERAL, but=sizes)
    one = "=genset_fixed_price+@genset_unit_kw*genset_price_per_kw"
    formula_line(page, "Price of one genset", "genset_unit_value", one, note="Fixed part + kW × price.")
    formula_line(page, "Price of the gensets", "genset_value", "=@genset_units*@genset_unit_value")
    with rows_of(page, "kept"):
        counts = {"today": "=0", "best": "=best_gensets_kept_count"}
        formula_line(page, "Today's gensets kept beside them", "kept_units", "=sized_kept_count", "", but=counts)
        formula_line(page, "Price of those", "kept_value", "=@kept_units*baseline_genset_unit_value")
    turbines = "=sized_turbine_count*sized_turbine_kw*used_turbine_price_per_kw"
    with rows_of(page, "turbine"):
        formula_line(page, "Price of the turbines", "turbine_value", turbines, note="Number × kW × price.", but=_ALONE)
    with rows_of(page, "solar"):
        array = "=sized_solar_kw*used_solar_price_per_kw"
        formula_line(page, "Price of the solar array", "solar_value", array, note="kW × price.", but=_ALONE)
    stores = {
        "battery": "=sized_battery_kwh*battery_price_per_kwh",
        "air": "=sized_tank_m3*tank_price_per_m3+sized_compressor_kw*compressor_price_per_kw+air_controls_cost",
    }
    note = "The battery; or tank, compressor and controls."
    formula_line(page, "Price of the storage", "storage_value", "=0", note=note, but=stores)
    everything = "=" + "+".join(f"@{part}_value" for part in PARTS)
    formula_line(page, "All equipment", "equipment_value", everything, total=True)
    owned = "=IF(@genset_unit_kw=baseline_genset_kw,MIN(@genset_value,baseline_genset_value),@kept_value)"
    formula_line(page, "Less gensets already owned", "owned_value", owned, note="Today's, if they stay.")
    grant = "=grant_share*(@turbine_value+@solar_value+@storage_value)"
    formula_line(page, "Less the grant", "grant_value", grant, note="Share × all but the gensets.")
    formula_line(page, "Investment", "first_cost", "=@equipment_value-@owned_value-@grant_value", total=True)


def _running(page: Page) -> None:
    system_header(page, "Running costs in year 1")
    formula_line(page, "Fuel", "fuel_cost", "=@fuel_litres*fuel_price", note="Litres × price.", total=True)
    gensets = "=genset_upkeep_rate*(@genset_unit_value*@own_hours+baseline_genset_unit_value*@kept_hours)"
    formula_line(page, "Genset upkeep", "genset_upkeep", gensets, note="Price of one × rate × hours run.")
    with rows_of(page, "turbine"):
        formula_line(
            page, "Turbine upkeep", "turbine_upkeep", "=@turbine_value*turbine_upkeep_rate", note="Price × rate."
        )
    with rows_of(page, "solar"):
        array = "=sized_solar_kw*solar_upkeep_per_kw+@solar_value*solar_ageing_rate"
        note = "kW × upkeep, and panels to make good the ageing."
        formula_line(page, "Solar upkeep and ageing", "solar_upkeep", array, note=note, but=_ALONE)
    battery, air = "=@storage_value*battery_upkeep_rate", {"air": "=@storage_value*air_upkeep_rate"}
    formula_line(page, "Storage upkeep", "storage_upkeep", battery, note="Price × rate.", but=air)
    formula_line(page, "Insurance", "insurance_cost", "=@equipment_value*insurance_rate", note="All equipment × rate.")
    labour = "=IF(sized_turbine_count>0,labour_hours*labour_wage,0)"
    with rows_of(page, "turbine"):
        formula_line(page, "Labour on the wind plant", "labour_cost", labour, note="Hours × wage.", but=_ALONE)
    upkeep = "=@genset_upkeep+@turbine_upkeep+@solar_upkeep+@storage_upkeep+@insurance_cost+@labour_cost"
    formula_line(page, "Upkeep, insurance and labour", "upkeep_cost", upkeep, total=True)
    formula_line(page, "Unmet load", "unmet_cost", "=@unmet_kwh*unmet_price", note="kWh × the cost of an outage.")
    co2 = f"=IF({equals(CO2_IS_PAID, YES).formula},@co2_tonnes*co2_price,0)"
    formula_line(page, "CO₂", "co2_cost", co2, note="Tonnes × value, if it is counted.")
    formula_line(page, "Unmet load and CO₂", "other_cost", "=@unmet_cost+@co2_cost", total=True)


def _wear(page: Page) -> None:
    system_header(page, "Share of its life used each year")
    hours = "=@normal_hours+@supercharged_hours-@kept_hours"
    formula_line(page, "Genset hours", "own_hours", hours, "h", note="Without any kept beside another size.")
    stores = {"battery": "=MAX(1/battery_life_years,@battery_cycles/battery_life_cycles)", "air": "=1/air_life_years"}
    wear = {
        "genset": ("=@own_hours/MAX(@genset_units,1)/genset_life_hours", "Hours ÷ life. They share hours evenly.", {}),
        "kept": ("=@kept_hours/MAX(@kept_units,1)/genset_life_hours", "", {}),
        "turbine": ("=1/turbine_life_years", "", _ALONE),
        "solar": ("=1/solar_life_years", "", _ALONE),
        "storage": ("=0", "A battery wears by age or by cycles, whichever is faster.", stores),
    }
    for part, (formula, note, but) in wear.items():
        with rows_of(page, part):
            formula_line(page, PARTS[part], f"{part}_wear", formula, "", FINE_PERCENT, note, but=but)
    system_header(page, "Replacements during the project")
    for part, label in PARTS.items():
        count = f"=MAX(ROUNDUP(ROUND(project_years*@{part}_wear,wear_places),0)-1,0)"
        with rows_of(page, part):
            formula_line(page, label, f"{part}_replacements", count, "", GENERAL, "Lives begun, less the first.")
    system_header(page, "Salvage at the end")
    for part, label in PARTS.items():
        salvage = f"=@{part}_value*(1+@{part}_replacements-project_years*@{part}_wear)"
        with rows_of(page, part):
            formula_line(page, label, f"{part}_salvage", salvage, note="Price × the share of a life that is left.")
