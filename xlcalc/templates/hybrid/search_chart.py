"""The Search sheet's chart: every design's cost against the fuel that it saves."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from xlcalc.arrays import Floats, Ints
from xlcalc.sheets.declaring.fields import WHOLE, Field, money, number
from xlcalc.sheets.declaring.items import Table
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.page import Page
from xlcalc.studies.hybrid.comparison import Proposal, System
from xlcalc.studies.hybrid.search import Ranking

_SPREAD_POINTS = 300
"""Spread evenly by cost. Format 1 has room for no more."""
_COLUMNS, _ROWS = 50, 30
_POINTS = 1500
_FRONTIER_POINTS = 40


def _saved(name: str, label: str) -> Field[float]:
    return number(name, label, "litres", fmt=WHOLE, since=2)


_POINT = (
    number("fuel", "Fuel a year", "litres", fmt=WHOLE),
    money("cost", "Net present cost"),
    _saved("saved", "Saved"),
)
_SAMPLE = Table("design_sample", "The designs charted", _POINT, _POINTS)
_FRONTIER = Table("frontier", "Best trade-offs", _POINT, _FRONTIER_POINTS)
BEST_COST = money("best_net_present_cost", "Net present cost of the first")
BEST_SAVED = _saved("best_fuel_saved_litres", "Fuel that the first saves")
_PROPOSAL_COST = money("charted_proposal_cost", "The proposal's cost", since=2)
_PROPOSAL_SAVED = _saved("charted_proposal_litres", "Fuel that it saves")
_GENSETS_SAVED = _saved("charted_gensets_litres", "Fuel that the best gensets save")
_MARKED = (BEST_COST, BEST_SAVED, _PROPOSAL_COST, _PROPOSAL_SAVED, _GENSETS_SAVED)
RESULTS = (*_MARKED, _SAMPLE, _FRONTIER)


def marked_values(proposal: Proposal, systems: Mapping[str, System]) -> dict[str, Any]:
    """Return the points that are marked whether or not there is a search."""
    today, own, best = (systems[name].run.yearly.fuel_litres[0] for name in ("today", proposal.system, "best"))
    cost = systems[proposal.system].net_present_cost
    return {_PROPOSAL_COST.name: cost, _PROPOSAL_SAVED.name: today - own, _GENSETS_SAVED.name: today - best}


def chart_values(ranking: Ranking, today_litres: float, has_room: bool) -> dict[str, Any]:
    """Return the designs' points. With room, each design that is left out lies beside one that is charted."""
    fuel, cost = ranking.figures.fuel_litres, ranking.figures.net_present_cost

    def points(positions: Ints) -> dict[str, Any]:
        return {"fuel": fuel[positions], "cost": cost[positions], "saved": today_litres - fuel[positions]}

    sample = _spread(np.argsort(cost, kind="stable"), _SPREAD_POINTS)
    if has_room:
        sample = np.concatenate((sample, _fill_gaps(fuel, cost, sample)))
    return {
        BEST_COST.name: cost[0],
        BEST_SAVED.name: today_litres - fuel[0],
        _SAMPLE.name: points(sample),
        _FRONTIER.name: points(_spread(ranking.frontier(), _FRONTIER_POINTS)),
    }


def _spread(positions: Ints, most: int) -> Ints:
    return np.asarray(positions[np.unique(np.linspace(0, len(positions) - 1, most).round().astype(int))])


def _fill_gaps(fuel: Floats, cost: Floats, charted: Ints) -> Ints:
    """All other designs if they fit, and otherwise one from each square of the chart that would stay empty."""
    others = np.setdiff1d(np.arange(len(cost)), charted)
    if len(cost) <= _POINTS:
        return others
    across, up = (((v - v.min()) / (np.ptp(v) or 1) * (n - 1)).round() for v, n in ((fuel, _COLUMNS), (cost, _ROWS)))
    square = across * _ROWS + up
    others = others[~np.isin(square[others], square[charted])]
    return np.asarray(others[np.unique(square[others], return_index=True)[1]][: _POINTS - len(charted)])


def _marker(shape: str, size: int, colour: str) -> dict[str, Any]:
    return {"marker": {"type": shape, "size": size, "fill": {"color": colour}, "border": {"color": colour}}}


_NAMED = {"data_labels": {"series_name": True, "value": False, "position": "below"}}
_SERIES = (
    Series("Designs", "design_sample_cost", options=_marker("circle", 3, "#B8C6CC")),
    Series("Best trade-offs", "frontier_cost", "frontier_saved", options=_marker("circle", 5, "#56B4E9")),
    Series("Today", "baseline_simulated_present_cost", "chart_zero", options=_marker("square", 10, "#1F2A30")),
    Series("Best gensets alone", "best_gensets_simulated_present_cost", _GENSETS_SAVED.name,
           options=_marker("square", 10, "#E69F00")),
    Series("Ranked first", BEST_COST.name, BEST_SAVED.name, options=_marker("diamond", 15, "#D55E00") | _NAMED),
    Series("The proposal", _PROPOSAL_COST.name, _PROPOSAL_SAVED.name, options=_marker("triangle", 12, "#0072B2")),
)  # fmt: skip
CHART = Chart(
    "scatter",
    "Cost against fuel saved",
    "design_sample_saved",
    _SERIES,
    "Fuel saved on today, litres a year",
    "Net present cost",
    x_axis={"num_format": WHOLE},
)


def draw_chart_figures(page: Page) -> None:
    """Draw the figures behind the chart."""
    page.fields(*_MARKED)
    for table in (_FRONTIER, _SAMPLE):
        page.subheading(table.label)
        page.table(table)
