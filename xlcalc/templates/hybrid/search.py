"""The Search sheet: the best designs, and adopting one."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from xlcalc.errors import InputError
from xlcalc.sheets.book import Value
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.cells.vetting import Change
from xlcalc.sheets.declaring.fields import FINE_PERCENT, NO, WHOLE, YES, Field, money, number, percent, text, whole
from xlcalc.sheets.declaring.items import Fixed, Table
from xlcalc.sheets.declaring.rulebook import Rulebook
from xlcalc.sheets.declaring.rules import EXAMPLE
from xlcalc.sheets.declaring.sentences import (
    Phrase,
    amount,
    figure,
    first_of,
    joined,
    sentence,
    size_of,
    when,
    words_in,
)
from xlcalc.sheets.declaring.terms import equals
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.template import Progress
from xlcalc.studies.hybrid.comparison import Proposal
from xlcalc.studies.hybrid.model import Case
from xlcalc.studies.hybrid.operation import operate_today
from xlcalc.studies.hybrid.search import Ranking, search
from xlcalc.templates.common.checks import draw_status
from xlcalc.templates.common.solar import SOLAR_KW
from xlcalc.templates.hybrid import inputs as facts
from xlcalc.templates.hybrid import search_chart
from xlcalc.templates.hybrid.assumptions import DATA_SHEET, DATA_SHEET_KW, PENETRATION, TANK_VOLUME
from xlcalc.templates.hybrid.cautions import lacks_reserve
from xlcalc.templates.hybrid.risk import has_indicative_price
from xlcalc.templates.hybrid.search_chart import BEST_COST, BEST_SAVED
from xlcalc.templates.hybrid.search_setup import (
    ADOPT_RANK,
    BY_COST,
    CONTROLS,
    OFFERS,
    RANK_BY,
    RANKS_SHOWN,
    SEARCH,
    read_settings,
)
from xlcalc.templates.hybrid.wording import describe

_INDICATIVE = "estimate"
_TRIED = whole("designs_tried", "Designs tried")
_FEASIBLE = whole(
    "designs_feasible", "Sound designs", note="They serve the load, hold the reserve and start the motors."
)
_FIGURES = (_TRIED, _FEASIBLE)
_BEST = text("best_design", "First design")
_BEST_CAUTION = text("best_design_caution", "Caution on the first", since=2)
BEST_LACKS_RESERVE = whole("best_design_lacks_reserve", "It lacks a reserve: 1 if so", since=2)
_RANKED = Table(
    "ranked",
    "The best designs",
    (
        Fixed("rank", "Rank", range(1, RANKS_SHOWN + 1)),
        text("turbine", "Turbine"),
        whole("turbine_count", "Turbines"),
        number("solar_kw", "Solar", "kW", fmt="#,##0.0;;–", since=2),
        number("genset_kw", "Genset", "kW"),
        whole("genset_count", "Gensets"),
        whole("kept_count", "Today's kept too", fmt="0;;–", since=2),
        number("battery_kwh", "Battery", "kWh", fmt="#,##0.0;;–"),
        number("tank_m3", "Tank", "m³", fmt="#,##0.0;;–"),
        text("strategy", "Strategy", since=2),
        money("investment", "Investment"),
        text("price", "Price", since=2),
        money("net_present_cost", "Net present cost"),
        number("fuel_litres", "Fuel a year", "litres", fmt=WHOLE),
        percent("wind_share", "Wind share", fmt="0%"),
        percent("renewable_share", "Wind and solar", fmt="0%", since=2),
        percent("unmet_share", "Unmet", fmt=FINE_PERCENT),
        number("score", "Matrix score", fmt="0.000"),
    ),
    RANKS_SHOWN,
)
RESULTS = (*_FIGURES, _BEST, _BEST_CAUTION, BEST_LACKS_RESERVE, _RANKED, *search_chart.RESULTS)


@dataclass(frozen=True)
class Searched:
    proposal: Proposal
    """As entered, or as adopted."""
    values: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    choice: Proposal | None = None
    """The design that ranks first."""


def choice_has(column: str) -> str:
    """Return a formula that is true while the first design has some of what a column of the ranking counts."""
    return f"SUM(INDEX({_RANKED.name}_{column},1))>0"


def run_search(inputs: Inputs, case: Case, proposal: Proposal, progress: Progress) -> Searched:
    """Rank the designs, and adopt the one that the advisor asked for."""
    rank = inputs[ADOPT_RANK]
    if inputs[SEARCH] == NO:
        if rank:
            raise InputError('A design can only be adopted from a search. Set "Search on Run" to yes.', ADOPT_RANK.name)
        return Searched(proposal)
    settings = read_settings(inputs)
    ranking = search(case, proposal, settings, progress)
    warnings, changes = [], []
    if rank:
        if rank > len(ranking):
            message = f"Only {len(ranking)} designs are sound. Pick one, or clear this cell."
            raise InputError(message, ADOPT_RANK.name)
        entered, proposal = proposal, ranking.proposal(rank - 1, proposal)
        new, old = (describe(design, case.baseline) for design in (proposal, entered))
        warnings.append(f"Adopted the design ranked {rank}: {new}. It replaces {old}.")
        changes = _as_inputs(proposal, entered, inputs)
        # The sizes tried include the proposal's own, so the table must follow the new one.
        ranking = search(case, proposal, settings, progress)
    if not len(ranking):
        warnings.append(
            f"None of the {ranking.tried:,} designs tried keeps unmet load within {settings.unmet_limit:.2%}, with the "
            "reserve and the margin for motor starts. Try more or larger gensets on the Search setup sheet."
        )
    choice = ranking.proposal(0, proposal) if len(ranking) else None
    return Searched(proposal, _values(inputs, case, ranking, proposal), warnings, changes, choice)


def _strategy(design: Proposal) -> str:
    return facts.CYCLE_CHARGING if design.cycle_charges else facts.LOAD_FOLLOWING


def _as_inputs(design: Proposal, entered: Proposal, inputs: Inputs) -> list[Change]:
    wanted: dict[Field, Value] = {
        ADOPT_RANK: None,
        PENETRATION: None,
        facts.TURBINE_COUNT: design.turbine_count,
        facts.GENSET_KW: design.genset_kw,
        facts.GENSET_COUNT: design.genset_count,
        facts.KEEPS_GENSETS: YES if design.kept_count else NO,
        facts.STRATEGY: _strategy(design),
        facts.STORAGE: design.storage,
        facts.BATTERY_KWH: design.battery_kwh,
    }
    if design.offer.is_real:
        wanted |= {facts.TURBINE: design.offer.turbine.name, facts.HUB_HEIGHT: design.offer.hub_height_m}
    if design.solar_kw != entered.solar_kw:
        wanted[SOLAR_KW] = design.solar_kw or None
    if design.storage == facts.AIR_STORAGE:
        wanted[TANK_VOLUME] = design.tank_m3
    if len(inputs[DATA_SHEET]) and inputs[DATA_SHEET_KW] is None:
        # The data sheet was for the gensets that the design replaces.
        wanted[DATA_SHEET_KW] = entered.genset_kw
    changes = [Change(cell, value) for cell, value in wanted.items() if value != inputs.cells[cell.name]]
    if design.offer is not entered.offer:
        # Even a price that is the same as before is now this turbine's.
        price = None if design.offer.is_indicative else design.offer.price_per_kw
        changes.append(Change(facts.TURBINE_PRICE, price, copied_from=OFFERS))
    return changes


def _values(inputs: Inputs, case: Case, ranking: Ranking, entered: Proposal) -> dict[str, Any]:
    counts = {_TRIED.name: ranking.tried, _FEASIBLE.name: len(ranking)}
    if not len(ranking):
        return counts
    designs = [ranking.proposal(position, entered) for position in range(min(len(ranking), RANKS_SHOWN))]
    figures = ranking.figures._asdict() | {"score": ranking.score}
    ranked: dict[str, Any] = {c.name: figures[c.name][:RANKS_SHOWN] for c in _RANKED.fields if c.name in figures}
    ranked |= {
        "turbine": [
            f"{d.offer.turbine.name}, {d.offer.hub_height_m:g} m" if d.turbine_count else "None" for d in designs
        ],
        "strategy": [_strategy(d) if d.storage == facts.BATTERY_STORAGE else None for d in designs],
        "price": [_INDICATIVE if has_indicative_price(case, d) else None for d in designs],
    }
    today_litres = operate_today(case).yearly.fuel_litres[0]
    return {
        **counts,
        **search_chart.chart_values(ranking, today_litres, inputs.has(BEST_SAVED)),
        _BEST.name: describe(designs[0], case.baseline),
        BEST_LACKS_RESERVE.name: int(lacks_reserve(case, designs[0])),
        _BEST_CAUTION.name: "".join(_cautions(case, designs[0])),
        _RANKED.name: ranked,
    }


def _cautions(case: Case, design: Proposal) -> Iterator[str]:
    if has_indicative_price(case, design):
        yield " That design's price is an estimate."
    if lacks_reserve(case, design):
        yield " That design has no reserve, and too small a battery or none, so a lull could black the site out."


def _finding(rulebook: Rulebook) -> Phrase:
    saving = f"baseline_net_present_cost-{BEST_COST.name}"
    alone = "best_gensets_net_present_cost"
    added = f"{alone}-{BEST_COST.name}"
    found = sentence(
        "Of {tried} designs, the {best} has {design}. It costs {investment} to build and burns {fuel} litres a year. "
        "In present value it {saves} {saving} on today{beyond}.{caution} The proposal {also_saves} {own} on today.",
        tried=figure(_TRIED),
        best=when(equals(RANK_BY, BY_COST).formula, "cheapest", "best by the decision matrix"),
        design=_BEST,
        investment=amount("INDEX(ranked_investment,1)"),
        fuel=figure("INDEX(ranked_fuel_litres,1)"),
        saves=when(f"ROUND({saving},0)>=0", "saves", "loses"),
        saving=size_of(saving),
        beyond=when(
            f"AND({alone}<baseline_net_present_cost-1,{added}>=1)",
            sentence(", which is {added} more than the best gensets alone", added=amount(added)),
        ),
        also_saves=when("net_present_value>=0", "saves", "loses"),
        own=size_of("net_present_value"),
        caution=_BEST_CAUTION,
    )
    leftover = when(rulebook.comes_from(OFFERS, EXAMPLE).formula, " The other turbines' prices are the example's.")
    return first_of(
        (equals(SEARCH, NO).formula, "The sizing search is off."),
        ("needed_input_count>0", "The search waits for the facts on the Inputs sheet."),
        (
            f"OR(waiting=1,changed_input_count>COUNT({ADOPT_RANK.name}))",
            joined("The search is older than the inputs. ", words_in("run_advice")),
        ),
        (f"ISNUMBER({BEST_COST.name})", joined(found, leftover)),
        otherwise="No design tried serves the load, holds the reserve and has the margin for motor starts.",
    )


def draw_search(layout: Layout) -> None:
    """Draw the Search sheet."""
    widths = (24, 22, 9, 7, 8, 8.5, 8.5, 8.5, 7, 15, 12, 10, 12, 10, 7, 8, 8, 7.5)
    page = layout.page("Search", "What should be built?", widths, landscape=True, tab="answer")
    page.paragraph(_finding(layout.rulebook), "lead", "search_verdict", lines=3)
    draw_status(page)
    page.fields(*CONTROLS, *_FIGURES)
    page.charts(search_chart.CHART, rows=24)
    page.new_sheet_of_paper()
    page.heading(_RANKED.label)
    page.table(_RANKED)
    page.sheet.print_area(0, 0, page.row, page.last)
    page.heading("Figures behind the sentence and the chart (not printed)")
    page.fields(_BEST, _BEST_CAUTION, BEST_LACKS_RESERVE)
    search_chart.draw_chart_figures(page)
