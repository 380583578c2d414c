"""The Summary's tables, which set the options side by side. An option that the study lacks has no column."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from xlcalc.sheets.declaring.sentences import (
    Phrase,
    Words,
    amount,
    figure,
    first_of,
    on_error,
    sentence,
    share,
    when,
    words_in,
)
from xlcalc.sheets.drawing.page import Page
from xlcalc.sheets.drawing.styles import RULE
from xlcalc.templates.hybrid import sized
from xlcalc.templates.hybrid.comparison import JUDGED_PAYBACK, JUDGED_RETURN
from xlcalc.templates.hybrid.headline import HAS_BETTER_GENSETS, IS_AGAINST_GENSETS, IS_SEARCHED, LIFE, once_run
from xlcalc.templates.hybrid.prices import DISCOUNT_RATE
from xlcalc.templates.hybrid.search import choice_has
from xlcalc.templates.hybrid.search_chart import BEST_COST
from xlcalc.templates.hybrid.systems import PREFIXES, TITLES

# Four large figures take equal quarters. A table's label takes three columns, and each of its cells two.
WIDTHS = (13.2, 13.2, *[8.8] * 9)
_CELL_COLUMNS = 2
_BEST, _TODAY = PREFIXES["best"], PREFIXES["today"]
_SYSTEMS = ("", _BEST, _TODAY)
_TITLES = _CHOICE, _PROPOSAL, _GENSETS, _NOW = ("The search's choice", "The proposal", TITLES["best"], TITLES["today"])
_LEAVES_UNMET = "ROUND(SUM(unmet_kwh,baseline_unmet_kwh),0)>0"
_HAS_WIND = f"OR({sized.HAS_TURBINES},{choice_has('turbine_count')})"
_HAS_SUN = f"OR({sized.HAS_ARRAY},{choice_has('solar_kw')})"
_RENEWABLE = sentence(
    "Share of the load from {source}",
    source=first_of((f"NOT({_HAS_SUN})", "wind"), (_HAS_WIND, "wind and sun"), otherwise="the sun"),
)


def draw_options(page: Page) -> None:
    """Draw what each option has, what it costs and what it saves."""

    def row(label: Words, say: Callable[[str], Words], name: str, of_the_choice: str = "", bold: bool = False) -> None:
        choice = say(of_the_choice or f"INDEX(ranked_{name},1)")
        _draw_row(page, label, [choice, *(say(prefix + name) for prefix in _SYSTEMS)], bold=bold)

    def saved_on(prefix: str) -> Callable[[str], Words]:
        return lambda cost: amount(f"ROUND({prefix}net_present_cost-{cost},0)")

    page.heading("The options, side by side")
    with page.part(IS_SEARCHED):
        first = sentence("{design} (the best of {count} designs)", design="best_design", count=figure("designs_tried"))
        _draw_description(page, _CHOICE, when(IS_SEARCHED, first, words_in("search_verdict")), lines=2)
    _draw_description(page, _PROPOSAL, words_in(sized.PROPOSAL_WORDS), lines=2)
    with page.part(HAS_BETTER_GENSETS):
        _draw_description(page, _GENSETS, words_in(sized.BEST_GENSETS_WORDS))
    _draw_description(page, _NOW, words_in(sized.TODAY_WORDS))
    page.sheet.set_row(page.row, 6)
    page.skip()
    _draw_titles(page, _TITLES)
    row("Cost to build", amount, "investment")
    row("Litres of diesel a year", figure, "fuel_litres")
    with page.part(f"OR({_HAS_WIND},{_HAS_SUN})"):
        row(_RENEWABLE, share, "renewable_share")
    row(sentence("All costs over {life}", life=LIFE), amount, "net_present_cost", BEST_COST.name)
    row("Saved against today", saved_on(_TODAY), "net_present_cost", BEST_COST.name)
    with page.part(HAS_BETTER_GENSETS):
        row("Saved against the best gensets", saved_on(_BEST), "net_present_cost", BEST_COST.name, bold=True)


def draw_running(page: Page) -> None:
    """Draw each system's year."""

    def row(label: str, say: Callable[[str], Words]) -> None:
        _draw_row(page, label, [say(prefix) for prefix in _SYSTEMS])

    _draw_titles(page, _TITLES[1:])
    row("Running costs a year", lambda p: amount(f"{p}running_cost"))
    row("All costs, for each kWh", lambda p: _if_a_number(f"{p}levelized_cost", amount(f"{p}levelized_cost", 2)))
    row("Hours run a year, by all gensets", lambda p: figure(f"{p}normal_hours+{p}supercharged_hours"))
    row("Genset starts a year", lambda p: figure(f"{p}genset_starts"))
    row("Tonnes of CO₂ a year", lambda p: figure(f"{p}co2_tonnes", 1))
    with page.part(_LEAVES_UNMET):
        row("Load unmet, kWh a year", lambda p: figure(f"{p}unmet_kwh"))
        page.alert_when(f"={_LEAVES_UNMET}")


def draw_returns(page: Page) -> None:
    """Draw the payback and the rate of return, each against the system that the verdict compares with."""

    def years(name: str) -> Phrase:
        return _if_a_number(name, figure(name, 1))

    def rate(name: str) -> Phrase:
        said = when(f'{name}="several"', "no single rate", _if_a_number(name, share(name, 1)))
        # Only Run works this out, so it would not match a price that was typed since.
        return when("changed_input_count=0", said, "–")

    extra = f"investment-IF({IS_AGAINST_GENSETS},{_BEST}investment,0)"
    rows: dict[str, tuple[Words, Words]] = {
        "Measured against": (when(IS_AGAINST_GENSETS, "the best gensets", "today"), "today"),
        "Extra cost to build": (amount(extra), amount(f"{_BEST}investment")),
        "Years to pay that back, without interest": (years(JUDGED_PAYBACK), years(f"{_BEST}simple_payback_years")),
        "Rate of return": (rate(JUDGED_RETURN.name), rate(f"{_BEST}internal_rate_of_return")),
        "Rate that it must earn to pay": (share(DISCOUNT_RATE, 1), share(DISCOUNT_RATE, 1)),
    }
    _draw_titles(page, (_PROPOSAL, _GENSETS))
    for label, cells in rows.items():
        _draw_row(page, label, cells)


def _if_a_number(name: str, words: Words) -> Phrase:
    return when(f"ISNUMBER({name})", words, words_in(name))


def _draw_description(page: Page, title: str, words: Words, lines: int = 1) -> None:
    page.span(page.row, 1, 2, title, "listed", bold=True)
    page.span(page.row, 3, page.last, once_run(words), "listed")
    page.fit(page.row, "", 0, "listed", lines=lines)
    page.skip()


def _draw_titles(page: Page, titles: Sequence[str]) -> None:
    _draw_cells(page, "", titles, bold=True)


def _draw_row(page: Page, label: Words, cells: Sequence[Words], bold: bool = False) -> None:
    shown = [when("waiting=1", "–", on_error(words, "–")) for words in cells]
    _draw_cells(page, label, shown, bold)


def _draw_cells(page: Page, label: Words, cells: Sequence[Words], bold: bool) -> None:
    """Draw cells in the order of ``_TITLES``. Those in use close up to the right edge of the page."""
    up_to_gensets: list[Words]
    if len(cells) == len(_TITLES):
        up_to_gensets, today = [when(IS_SEARCHED, cells[0]), *cells[1:3]], cells[3:]
    else:
        up_to_gensets, today = list(cells[:2]), cells[2:]
    shifted = (when(HAS_BETTER_GENSETS, own, left) for left, own in pairwise(["", *up_to_gensets]))
    closed_up = [*shifted, *today]
    look: dict[str, Any] = {"bold": bold, "bottom": 1, "bottom_color": RULE}
    first = page.last + 1 - _CELL_COLUMNS * len(cells)
    page.span(page.row, 1, first - 1, label, **look)
    for i, words in enumerate(closed_up):
        column = first + _CELL_COLUMNS * i
        page.span(page.row, column, column + _CELL_COLUMNS - 1, words, align="right", indent=1, **look)
    page.skip()
