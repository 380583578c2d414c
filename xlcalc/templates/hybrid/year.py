"""The Year and Hours sheets: what was simulated, and how the proposal runs by month, day and hour."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from xlcalc.arrays import Floats
from xlcalc.readers.options import MOST_HOURS
from xlcalc.series import HOURS_PER_YEAR, MONTHS, monthly_totals
from xlcalc.sheets.declaring.fields import ONE_PLACE, TWO_PLACES, WHOLE, Field, number, percent, text, time
from xlcalc.sheets.declaring.items import Fixed, Table
from xlcalc.sheets.declaring.sentences import sentence, when
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.studies.hybrid.comparison import Proposal, System
from xlcalc.studies.hybrid.model import Case
from xlcalc.studies.hybrid.operation import ratio
from xlcalc.studies.hybrid.year import hour_of_year
from xlcalc.templates.common.checks import draw_status
from xlcalc.templates.hybrid import sized
from xlcalc.templates.hybrid.systems import RESULT_TYPED_OVER

_WEEK_HOURS, _WEEKS = 168, 52
_ROWS_PRINTED = 40
_SOURCES = {"wind": "Wind", "solar": "Solar", "battery": "Battery", "gensets": "Gensets", "unmet": "Unmet"}
_SURPLUS = {"charged": "To storage", "dumped": "Dumped"}
_COLOURS = {
    "wind": "#0072B2",
    "solar": "#F0D732",
    "battery": "#56B4E9",
    "gensets": "#8A6D4B",
    "unmet": "#D55E00",
    "charged": "#A8DCC8",
    "dumped": "#E1E5E7",
}
_SINCE_FORMAT_2 = ("solar",)

_WEEK_START = text("week_start", "The week charted starts")


def _amounts(unit: str, fmt: str, **labels: str) -> tuple[Field, ...]:
    return tuple(
        number(name, label, unit, fmt=fmt, since=2 if name in _SINCE_FORMAT_2 else 1) for name, label in labels.items()
    )


_MONTHLY = Table(
    "monthly",
    "The proposal by month",
    (
        Fixed("month", "Month", MONTHS),
        *_amounts("kWh", WHOLE, **_SOURCES, load="Load", dumped="Dumped"),
        *_amounts("litres", WHOLE, fuel="Fuel", fuel_today="Fuel today"),
    ),
    len(MONTHS),
)
_WEEK = Table(
    "week",
    "The week charted",
    (
        Fixed("hour", "Hour of the week", range(_WEEK_HOURS)),
        *_amounts("kW", ONE_PLACE, **_SOURCES, load="Load", wind_made="Wind made", dumped="Dumped"),
        percent("level", "Storage level"),
        number("charged", "To storage", "kW", fmt=ONE_PLACE, since=2),
    ),
    _WEEK_HOURS,
)
_WEEKLY = Table(
    "weekly",
    "Mean storage level each week",
    (Fixed("week", "Week", range(1, _WEEKS + 1)), percent("battery", "Battery"), percent("air", "Air tank")),
    _WEEKS,
)
_HOURS = Table(
    "hourly",
    "Hours",
    (
        time("time", "Hour beginning"),
        *_amounts("kWh", TWO_PLACES, load="Load", wind="Wind made", solar="Solar made", gensets="Gensets made",
                  discharged="From battery", unmet="Unmet", charged="To storage", dumped="Dumped"),
        *_amounts("h", TWO_PLACES, running="Gensets run", supercharged="Supercharged"),
        number("fuel", "Fuel", "litres", fmt=TWO_PLACES),
        percent("level", "Storage level at the end"),
    ),
    MOST_HOURS,
    long=True,
)  # fmt: skip
RESULTS = (*sized.RESULTS, _WEEK_START, _MONTHLY, _WEEK, _WEEKLY, _HOURS)


def _stacked(table: Table, parts: Mapping[str, str] = _SOURCES) -> tuple[Series, ...]:
    return tuple(
        Series(label, f"{table.name}_{name}", options={"fill": {"color": _COLOURS[name]}})
        for name, label in parts.items()
    )


MONTHLY_CHART = Chart(
    "column", "What serves the load", "monthly_month", _stacked(_MONTHLY), y_title="kWh", stacked=True, from_zero=True
)
_LOAD_LINE = Series("Load", "week_load", as_line=True, options={"line": {"color": "#1F2A30", "width": 1}})
WEEK_CHART = Chart(
    "area",
    "A week, hour by hour",
    "week_hour",
    (*_stacked(_WEEK, _SOURCES | _SURPLUS), _LOAD_LINE),
    "Hour of the week",
    "kW",
    stacked=True,
    from_zero=True,
    x_axis={"interval_unit": 24, "interval_tick": 24},
)
_WHICH_WEEK = when(
    "waiting=1", "Nothing has been simulated yet.", sentence("The proposal in the week from {day}.", day=_WEEK_START)
)


def year_values(
    case: Case, proposal: Proposal, systems: Mapping[str, System], week: int | None, list_hours: bool
) -> dict[str, Any]:
    """The Year and Hours sheets' results. ``week`` counts from 1; None charts that of the peak load."""
    year, system = case.year, systems[proposal.system]
    flows, stamps = system.run.periods, year.wind.time
    hourly = _who_serves(year.load_kw, system) | {"load": year.load_kw, "dumped": flows.dumped_kwh[:, 0]}
    fuel = {"fuel": flows.fuel_litres[:, 0], "fuel_today": systems["today"].run.periods.fuel_litres[:, 0]}
    weights, calendar = np.full(len(stamps), year.per_year), hour_of_year(stamps)
    weeks = np.minimum(calendar // _WEEK_HOURS, _WEEKS - 1)
    week_start = weeks[year.load_kw.argmax()] if week is None else week - 1
    first = int(np.argmin((calendar - week_start * _WEEK_HOURS) % HOURS_PER_YEAR))
    shown = np.arange(first, first + _WEEK_HOURS) % len(stamps)
    more = {"wind_made": system.wind_kw, "level": _level(system), "charged": flows.charged_kwh[:, 0]}
    return {
        _WEEK_START.name: f"{stamps[first].item().day} {MONTHS[stamps[first].item().month - 1]}",
        _MONTHLY.name: {key: monthly_totals(stamps, values, weights) for key, values in (hourly | fuel).items()},
        _WEEK.name: {key: values[shown] for key, values in (hourly | more).items()},
        _WEEKLY.name: {
            name: np.bincount(weeks, _level(systems[name])) / np.bincount(weeks) for name in ("battery", "air")
        },
        _HOURS.name: _every_hour(case, system) if list_hours else None,
    }


def _who_serves(load_kw: Floats, system: System) -> dict[str, Floats]:
    """Parts that add up to the load. They leave out what idle turbines draw."""
    flows = system.run.periods
    wind, solar = flows.wind_used_kwh[:, 0], flows.solar_used_kwh[:, 0]
    rest = np.maximum(load_kw - wind - solar, 0)
    unmet = np.minimum(flows.unmet_kwh[:, 0], rest)
    battery = np.minimum(flows.discharged_kwh[:, 0], rest - unmet)
    return {"wind": wind, "solar": solar, "battery": battery, "gensets": rest - unmet - battery, "unmet": unmet}


def _level(system: System) -> Floats:
    return ratio(system.run.periods.level[:, 0], system.run.capacity)


def _every_hour(case: Case, system: System) -> dict[str, Any]:
    flows = system.run.periods
    columns = {
        "gensets": flows.genset_kwh,
        "discharged": flows.discharged_kwh,
        "unmet": flows.unmet_kwh,
        "charged": flows.charged_kwh,
        "dumped": flows.dumped_kwh,
        "running": flows.genset_hours,
        "supercharged": flows.supercharged_hours,
        "fuel": flows.fuel_litres,
    }
    given = {"time": case.year.wind.time, "load": case.year.load_kw, "wind": system.wind_kw, "level": _level(system)}
    return given | {"solar": system.solar_kw} | {name: values[:, 0] for name, values in columns.items()}


def draw_year(layout: Layout) -> None:
    """Draw the Year sheet."""
    page = layout.page("Year", "The simulated year", (30, *[10.0] * 10))
    draw_status(page)
    page.paragraph(_WHICH_WEEK, "subheading", lines=1)
    page.paragraph('To chart another, enter "Week to chart" at the foot of the Inputs sheet and press Run.', "note")
    page.charts(WEEK_CHART, rows=17)
    stores = (Series("Battery", "weekly_battery"), Series("Air tank", "weekly_air"))
    with page.part(sized.HAS_STORE):
        page.charts(
            Chart("curve", "Storage level in that week", "week_hour", (Series("Level", "week_level"),),
                  "Hour of the week", "Share of usable size", "0%", from_zero=True, y_axis={"max": 1},
                  x_axis={"min": 0, "max": _WEEK_HOURS, "major_unit": 24}),
            Chart("curve", "Storage level through the year", "weekly_week", stores, "Week", "Weekly mean", "0%",
                  from_zero=True, x_axis={"min": 0, "max": _WEEKS, "major_unit": 13}, y_axis={"max": 1}),
        )  # fmt: skip
    page.heading(_MONTHLY.label)
    page.table(_MONTHLY)
    page.new_sheet_of_paper()
    page.section(sized.SIMULATED)
    page.fields(_WEEK_START)
    with page.part(sized.HAS_ARRAY):
        page.section(sized.SOLAR)
    page.section(sized.BEST_GENSETS)
    page.sheet.print_area(0, 0, page.row, page.last)
    page.section(sized.WORDS)
    for table in (_WEEK, _WEEKLY):
        page.heading(f"{table.label} (not printed)")
        page.table(table)
    parts = "+".join(f"SUM(monthly_{name})" for name in _SOURCES)
    layout.check("The months add up to the year's load", f"ROUND({parts}-load_kwh,0)=0", RESULT_TYPED_OVER)


def draw_hours(layout: Layout) -> None:
    """Draw the Hours sheet."""
    page = layout.page(
        "Hours", "The proposal, hour by hour", (18, *[10.5] * 9, 14, 10.5, 12), landscape=True, tab="data"
    )
    page.paragraph(
        'Run fills this when "List every hour" is yes. In each hour, wind + solar + gensets + battery + unmet = '
        "load + storage + dumped. Only the first rows are printed.",
        "note",
    )
    page.sheet.freeze_panes(page.row + 1, 0)
    page.sheet.print_area(0, 0, _ROWS_PRINTED, page.last)
    page.table(_HOURS)
