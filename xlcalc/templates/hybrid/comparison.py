"""The Comparison sheet: each system's year and its worth, side by side."""

from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from typing import Any

from xlcalc.finance.irr import irr_roots
from xlcalc.sheets.book import Area
from xlcalc.sheets.declaring.fields import (
    FOUR_PLACES,
    ONE_PLACE,
    PERCENT,
    TWO_PLACES,
    WHOLE,
    Field,
    money,
    number,
    percent,
)
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Page
from xlcalc.studies.hybrid.comparison import SYSTEMS, Proposal, System, judged_against
from xlcalc.studies.hybrid.model import Case
from xlcalc.templates.common.checks import draw_status
from xlcalc.templates.hybrid.sized import HAS_ARRAY, HAS_TURBINES, KEEPS_ANY
from xlcalc.templates.hybrid.systems import (
    DASH,
    PREFIXES,
    RESULT_TYPED_OVER,
    for_system,
    formula_line,
    of_each_system,
    result_line,
    system_header,
)


def _count(name: str, label: str, unit: str = "", since: int = 1) -> Field:
    return number(name, label, unit, fmt=WHOLE, since=since)


LEAVES_LOAD_UNMET = f"ROUND(SUM({','.join(f'{prefix}unmet_kwh' for prefix in PREFIXES.values())}),0)>0"
_UNMET = (_count("unmet_kwh", "Load unmet", "kWh"), _count("unmet_hours", "Hours with unmet load", "h"))
_WIND = _count("wind_kwh", "Made by wind", "kWh")
_WIND_SHARE = percent("wind_share", "Wind's share of the load served")
_SOLAR = _count("solar_kwh", "Made by solar", "kWh", 2)
_RENEWABLE_SHARE = percent("renewable_share", "Wind and solar's share", since=2)
_KEPT_HOURS = _count("kept_hours", "Of all those, by today's gensets kept", "h", 2)
_SHOWN_WHEN = {
    **dict.fromkeys(_UNMET, LEAVES_LOAD_UNMET),
    **dict.fromkeys((_WIND, _WIND_SHARE), HAS_TURBINES),
    **dict.fromkeys((_SOLAR, _RENEWABLE_SHARE), HAS_ARRAY),
    _KEPT_HOURS: KEEPS_ANY,
}
_ENERGY = (
    _count("served_kwh", "Load served", "kWh"),
    *_UNMET,
    _WIND,
    _SOLAR,
    _count("genset_kwh", "Made by gensets", "kWh"),
    _count("charged_kwh", "Put into storage", "kWh"),
    _count("discharged_kwh", "Given by the battery", "kWh"),
    _count("dumped_kwh", "Dumped", "kWh"),
    _WIND_SHARE,
    _RENEWABLE_SHARE,
)
_FUEL = _count("fuel_litres", "Fuel burnt", "litres")
_WEAR = (
    _count("normal_hours", "Genset hours, normal", "h"),
    _count("supercharged_hours", "Genset hours, supercharged", "h"),
    _KEPT_HOURS,
    _count("genset_starts", "Genset starts"),
    _count("battery_cycles", "Battery cycles"),
    _count("air_used_kg", "Stored air used", "kg"),
)
_IRR = percent("internal_rate_of_return", "Internal rate of return")
RUN_COST = money("simulated_present_cost", "Net present cost, as Run worked it out")
JUDGED_RETURN = percent("judged_rate_of_return", _IRR.label, since=2)
JUDGED_PAYBACK = "judged_payback_years"
RESULTS = (*(f for field in (*_ENERGY, _FUEL, *_WEAR, _IRR, RUN_COST) for f in of_each_system(field)), JUDGED_RETURN)


def comparison_values(case: Case, proposal: Proposal, systems: Mapping[str, System]) -> dict[str, Any]:
    """Return what Run writes for each system."""
    judged = _rate_of_return(systems[proposal.system], judged_against(proposal, systems))
    values: dict[str, Any] = {JUDGED_RETURN.name: judged}
    for name, system in systems.items():
        run, year = system.run, system.run.yearly
        arrays = {key: getattr(year, key) for key in (f.name for f in (*_ENERGY, _FUEL, *_WEAR)) if key in year._fields}
        arrays |= {
            "served_kwh": run.served_kwh,
            "wind_share": run.wind_share,
            "renewable_share": run.renewable_share,
            "solar_kwh": run.solar_kwh,
            "normal_hours": (year.genset_hours - year.supercharged_hours).clip(0),
            "genset_starts": year.starts,
            "battery_cycles": run.battery_cycles,
        }
        figures = {key: array[0] for key, array in arrays.items()}
        figures[RUN_COST.name] = system.net_present_cost
        figures[_IRR.name] = "–" if name == "today" else _rate_of_return(system, systems["today"])
        figures["wind_kwh"] = system.wind_kw.sum() * case.year.per_year
        values |= {PREFIXES[name] + key: value for key, value in figures.items()}
    return values


def _rate_of_return(system: System, rival: System) -> float | str:
    roots = irr_roots((rival.costs.total - system.costs.total)[0])
    return roots[0] if len(roots) == 1 else "several" if roots else "none"


def draw_comparison(layout: Layout) -> None:
    """Draw the Comparison sheet."""
    page = layout.page("Comparison", "The systems side by side", (36, *[12.0] * 7, 7), tab="answer", waits=True)
    draw_status(page)
    system_header(page, "Fuel and CO₂, a year")
    _name_row(page, "system_titles")
    _fuel(page)
    system_header(page, "Energy, a year")
    _result_lines(page, _ENERGY)
    system_header(page, "Wear, a year")
    _result_lines(page, _WEAR)
    system_header(page, "Money, against today")
    _money(page)
    system_header(page, "Money, against the best gensets")
    added = "=MIN(baseline_net_present_cost,best_gensets_net_present_cost)-@net_present_cost"
    alone = dict.fromkeys(("today", "diesel", "best"), DASH)
    formula_line(page, "Added by wind, solar and storage", "added_value", added, total=True, but=alone)
    page.header("The proposal, as the verdict judges it")
    page.line(JUDGED_RETURN.label, JUDGED_RETURN)
    page.calc(
        "Simple payback",
        _payback("baseline_cash_judged", "baseline_cash_judged_payback"),
        JUDGED_PAYBACK,
        "years",
        ONE_PLACE,
    )
    page.paragraph(
        "The best gensets alone are the cheapest system without wind, solar or storage, which may be today's. The last "
        "three systems have the proposal's turbines, array and gensets. Hours and starts add up all gensets. "
        "Replacements and salvage enter every indicator. Where there is no IRR, or several, judge by the net "
        "present value.",
        "note",
    )
    page.charts(
        Chart("column", "Fuel burnt", "system_titles", (Series("Fuel", "system_fuel"),), y_title="Litres a year",
              from_zero=True),
        Chart("column", "Net present cost", "system_titles", (Series("Cost", "system_cost"),),
              y_title="Cost over the project", from_zero=True),
    )  # fmt: skip
    page.fit_on_one_sheet_of_paper()
    _checks(layout)


def _result_lines(page: Page, fields: Iterable[Field]) -> None:
    for field in fields:
        with page.part(_SHOWN_WHEN[field]) if field in _SHOWN_WHEN else nullcontext():
            result_line(page, field)


def _name_row(page: Page, name: str) -> None:
    page.layout.define(name, Area(page.name, page.row - 1, 3, 1, len(SYSTEMS)))


def _fuel(page: Page) -> None:
    result_line(page, _FUEL)
    _name_row(page, "system_fuel")
    saved = "=baseline_fuel_litres-@fuel_litres"
    formula_line(page, "Fuel saved", "fuel_saved_litres", saved, "litres", but={"today": DASH})
    share = "=IF(baseline_fuel_litres>0,@fuel_saved_litres/baseline_fuel_litres,0)"
    formula_line(page, "Fuel saving", "fuel_saving", share, "", PERCENT, but={"today": DASH})
    formula_line(page, "CO₂ emitted", "co2_tonnes", "=@fuel_litres*co2_kg_per_litre/kg_per_tonne", "tonnes", ONE_PLACE)
    avoided = "=baseline_co2_tonnes-@co2_tonnes"
    formula_line(page, "CO₂ avoided", "co2_avoided_tonnes", avoided, "tonnes", ONE_PLACE, but={"today": DASH})
    formula_line(page, "Value of the CO₂ avoided", "co2_value", "=@co2_avoided_tonnes*co2_price", but={"today": DASH})


def _money(page: Page) -> None:
    formula_line(page, "Investment", "investment", "=@first_cost")
    formula_line(page, "Running costs in year 1", "running_cost", "=@upkeep_cost+@fuel_cost+@other_cost")
    # NPV discounts its first amount by a year, which year 0's must not be.
    formula_line(page, "Net present cost", "net_present_cost", "=NPV(discount_rate,@cash_total)*(1+discount_rate)")
    _name_row(page, "system_cost")
    levelized = '=IF(@served_kwh>0,@net_present_cost/PV(discount_rate,project_years,-@served_kwh),"–")'
    formula_line(page, "Levelized cost", "levelized_cost", levelized, "$/kWh", FOUR_PLACES)
    no_today = {"today": DASH}
    value = "=baseline_net_present_cost-@net_present_cost"
    formula_line(page, "Net present value", "net_present_value", value, total=True, but=no_today)
    result_line(page, _IRR)
    for label, name, total in (
        ("Simple payback", "simple_payback", "cumulative"),
        ("Discounted payback", "discounted_payback", "discounted"),
    ):
        payback = _payback(f"@cash_{total}", f"@cash_{name}")
        formula_line(page, label, f"{name}_years", payback, "years", ONE_PLACE, but=no_today)
    index = '=IF(@investment>0,@net_present_value/@investment+1,"–")'
    formula_line(page, "Profitability index", "profitability_index", index, "", TWO_PLACES, but=no_today)


def _payback(so_far: str, crossings: str) -> str:
    return f'=IF(INDEX({so_far},ROWS({so_far}))<0,"never",MAX({crossings}))'


def _checks(layout: Layout) -> None:
    for label, prefix, fix in (
        ("The proposal serves the load", "", "Enter more or larger gensets."),
        ("Today's gensets serve the load", "baseline_", "Correct their size or number."),
    ):
        layout.check(label, f"ROUND({prefix}unmet_kwh-unmet_limit*load_kwh,2)<=0", fix)
    made = "@wind_kwh+@solar_kwh+@genset_kwh+@discharged_kwh+@unmet_kwh"
    balance = f"ROUND({made}-load_kwh-@charged_kwh-@dumped_kwh,0)=0"
    layout.check("Energy made equals energy used, stored and dumped", _for_all(balance), RESULT_TYPED_OVER)
    same = _for_all(f"ROUND(@net_present_cost/MAX(@{RUN_COST.name},1)-MIN(@{RUN_COST.name},1),6)=0")
    layout.check(
        "The formulas give the net present costs that Run did",
        f"OR(changed_input_count>0,{same})",
        "A formula was typed over. Undo it.",
    )


def _for_all(condition: str) -> str:
    return f"AND({','.join(for_system(condition, system) for system in SYSTEMS)})"
