"""The Options sheet: what this farm should do, and the best mix of each kind side by side."""

from collections.abc import Iterator, Mapping
from typing import Any

from xlcalc.sheets.book import Area
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import ONE_PLACE, WHOLE, money, number, percent, text
from xlcalc.sheets.declaring.items import Table
from xlcalc.sheets.declaring.sentences import (
    Phrase,
    amount,
    chance_of,
    figure,
    first_of,
    gain_or_loss,
    joined,
    sentence,
    share,
    size_of,
    when,
)
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.styles import PALE
from xlcalc.studies.farm.advice import Choice
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.studies.farm.search import MOST_GRANT_SHARE
from xlcalc.studies.farm.sources import SOLAR
from xlcalc.templates.farm.inputs import facts, market, tariff
from xlcalc.templates.farm.searching import Findings
from xlcalc.templates.farm.status import draw_lead

DO_NOTHING, THIS_PLAN = "Do nothing", "This plan"
_NEAREST = "Nearest to paying"
_MOST_ROWS = 9
"""Seven kinds of mix, the plan that is worked out, and doing nothing."""
REPORTED = 6
"""Of those, the Report has room for all but the lesser mixes with a battery."""

# fmt: off
OPTIONS = Table(
    "options",
    "The best of each kind",
    (
        text("kind", "Option"),
        text("what", "What it is"),
        money("price", "Installed price"),
        number("energy", "Energy", "kWh a year", fmt=WHOLE),
        money("saving", "Saving", "$ a year"),
        money("npv", "Net present value"),
        money("low", "Bad case"),
        money("high", "Good case"),
        percent("loss", "Chance of a loss", fmt="0%"),
        number("payback", "Payback of cash", "years", fmt=ONE_PLACE),
        number("line", "Line on the Report", fmt=WHOLE),
    ),
    _MOST_ROWS,
    since=2,
)
_FOUND = (
    text("recommendation", "Recommended", since=2),
    number("recommended_row", "Its row above", fmt=WHOLE, since=2),
    number("recommended_is_plan", "It is the plan that the other sheets work out", "1 = yes", since=2),
    number("recommended_is_close", "It is a close call", "1 = yes", since=2),
    number("bolder_row", "Row of a higher but less sure gain", fmt=WHOLE, since=2),
    number("mixes_tried", "Mixes tried", fmt=WHOLE, since=2),
)
# fmt: on
CHOICE_RESULTS = (*_FOUND, OPTIONS)
WAS_SEARCHED = "COUNT(mixes_tried)>0"
OPTIONS_CHART = Chart(
    "bar",
    "The gain or loss, and its range",
    "options_kind",
    (
        Series("Bad case", "options_low"),
        Series("Expected", "options_npv"),
        Series("Good case", "options_high"),
    ),
    y_title="Net present value",
)


def _of(column: str, row: str = "recommended_row") -> str:
    return f"INDEX(options_{column},{row})"


def _outcome(row: str) -> Phrase:
    is_quoted = f'AND({_of("kind", row)}="{THIS_PLAN}",plan_is_indicative=0)'
    basis = when(is_quoted, "for", "at an indicative")
    return sentence("{what}, {basis} {price}", what=_of("what", row), basis=basis, price=amount(_of("price", row)))


_IS_NOTHING = f'{_of("kind")}="{DO_NOTHING}"'
_GAIN = sentence(
    "The best choice is {outcome}. It gains {value}. The result is probably between {low} and {high}.",
    outcome=_outcome("recommended_row"),
    value=size_of(_of("npv")),
    low=gain_or_loss(_of("low")),
    high=gain_or_loss(_of("high")),
)
_CLOSE = sentence(
    " The best is a close call, and loses money in {chance} of the trials.", chance=chance_of(_of("loss"))
)
_BOLDER = sentence(
    " {what} might gain {value}, but is less sure.",
    what=_of("what", "bolder_row"),
    value=size_of(_of("npv", "bolder_row")),
)
_IN_DOUBT = "IF(recommended_is_close=1,recommended_row,SUM(bolder_row))"
CAVEATS = joined(
    when("recommended_is_close=1", _CLOSE),
    when("SUM(bolder_row)>0", _BOLDER),
    when(f'IF({_IN_DOUBT}>0,LEFT({_of("kind", _IN_DOUBT)},4)="Wind",FALSE)', " Measure the wind before choosing it."),
)
RECOMMENDATION = first_of(
    (f"NOT({WAS_SEARCHED})", "Solar and a battery were not compared."),
    ("objection_count>0", "Nothing is recommended while there is no verdict."),
    otherwise=joined(
        when(
            _IS_NOTHING,
            sentence(
                "Do nothing: none of the {count} mixes tried pays. The smallest loss is {loss}, with {outcome}.",
                count=figure("mixes_tried"),
                loss=size_of(_of("npv", "2")),
                outcome=_outcome("2"),
            ),
            joined(_GAIN, CAVEATS),
        ),
        when("changed_input_count>0", " That was before the latest changes."),
    ),
)
HAS_BETTER_CHOICE = f"IF({WAS_SEARCHED},AND(recommended_is_plan=0,NOT({_IS_NOTHING}),changed_input_count=0),FALSE)"
BETTER_CHOICE = when(
    HAS_BETTER_CHOICE,
    sentence(
        " At an indicative price{grant}, {what} might do better.",
        grant=when("capital_grant>0", " and with the same grant"),
        what="recommendation",
    ),
)
"""For the headline of a plan that the advisor entered."""


def choice_values(findings: Findings | None, is_own_plan: bool) -> dict[str, Any]:
    if findings is None:
        return {}
    advice, shown = findings.advice, findings.shown
    gains = [choice for choice in findings.choices if choice.value > 0]
    ranked: list[Choice | None] = [*gains, None, *findings.choices[len(gains) :]]
    rows = {id(choice): row for row, choice in enumerate(ranked, start=1)}
    named = {shown: THIS_PLAN if is_own_plan else _NEAREST} if is_own_plan or not advice.best else {}
    stored = [c for c in findings.choices if c.appraisal.mix.store and c.appraisal not in named]
    best_stored = advice.best if advice.best in stored else next(iter(stored), None)
    reported = [choice for choice in ranked if choice not in stored or choice is best_stored]
    lines = {id(choice): line for line, choice in enumerate(reported, start=1)}
    return {
        "recommendation": advice.best.appraisal.mix.name if advice.best else DO_NOTHING.lower(),
        "recommended_row": rows[id(advice.best)],
        "recommended_is_plan": int(advice.best is not None and advice.best.appraisal is shown),
        "recommended_is_close": int(advice.is_close_call),
        "bolder_row": rows[id(advice.bolder)] if advice.bolder else None,
        "mixes_tried": findings.tried,
        OPTIONS.name: [(*_row(choice, named), lines.get(id(choice))) for choice in ranked],
    }


def choice_notes(inputs: Inputs, findings: Findings | None) -> Iterator[str]:
    """For the advisor alone."""
    best = findings.advice.best if findings else None
    if not (findings and best):
        return
    if any(s.kind == SOLAR and s.rated_kw == findings.largest_array_kw for s in best.appraisal.mix.sources):
        yield (
            f"The best array is the largest that was tried. A larger one might do better, if "
            f"{inputs.place(market.LARGEST_ARRAY)} and {inputs.place(tariff.SIZE_LIMIT)} allow it."
        )


def choice_objections(inputs: Inputs, findings: Findings | None) -> Iterator[str]:
    """The terrain is asked for only once it matters. Until then the search takes open fields, the best for wind."""
    best = findings.advice.best if findings else None
    if best and best.appraisal.turbines and inputs[facts.TERRAIN] is None:
        yield f"In open fields the best choice has a turbine. Choose {inputs.place(facts.TERRAIN)}, and press Run."


def draw_options(layout: Layout) -> None:
    widths = (19, 38, 11, 12, 11, 12, 11, 11, 9, 9)
    page = layout.page("Options", "What should this farm do?", widths, landscape=True, tab="answer")
    page.shown_when(WAS_SEARCHED)
    draw_lead(page, RECOMMENDATION, lines=3)
    page.heading(OPTIONS.label)
    page.widths += (9.0,)
    page.sheet.set_column(page.last + 1, page.last + 1, None, None, {"hidden": True})
    page.table(OPTIONS)
    page.widths = page.widths[:-1]
    table = layout.names[OPTIONS.name]
    for row in range(table.rows):
        # LibreOffice cuts a chart loose from its cells if all of them are hidden.
        if row:
            layout.add_part("rows", Area(page.name, table.row + row, 0), f"COUNT(options_npv)>{row}")
        page.fit(table.row + row, "", 0, lines=2)
    page.restyle_when(f"=ROW()-{table.row}=recommended_row", table, {"bold": True, "bg_color": PALE})
    page.paragraph(
        sentence(
            "Every option has the same tariff, grant, tax and loan, and is billed hour by hour. Between the bad case "
            "and the good lie {share} of the trials. Prices that you did not enter are indicative: get quotations. "
            "To study an option, enter it on the Inputs sheet.{grant}",
            share=share("risk_confidence"),
            grant=when(
                "capital_grant>0", f" Those that the grant would pay over {MOST_GRANT_SHARE:.0%} of are left out."
            ),
        ),
        "note",
        lines=2,
    )
    page.charts(OPTIONS_CHART, rows=14)
    page.sheet.print_area(0, 0, page.row - 1, page.last)
    page.fit_on_one_sheet_of_paper()
    page.heading("Behind the recommendation (not printed)")
    for field in _FOUND:
        page.line(field.label, field, unit=field.unit)


def _row(choice: Choice | None, named: Mapping[Appraisal, str]) -> tuple[Any, ...]:
    if choice is None:
        return DO_NOTHING, "Do nothing: keep buying from the utility", 0, 0, 0, 0, 0, 0, 0, None
    appraisal, draws = choice.appraisal, choice.draws
    mix, payback = appraisal.mix, appraisal.payback_years
    kind = " and ".join(filter(None, [", ".join(mix.kinds[:-1]), mix.kinds[-1]])).capitalize()
    return (
        named.get(appraisal, kind),
        mix.name[0].upper() + mix.name[1:],
        *(mix.price, mix.energy_kwh, appraisal.savings.total[0], choice.value, *draws.interval, draws.chance_of_loss),
        "never" if payback is None else payback,
    )
