"""The hybrid study's Summary, which is the client's report: the answer and the options, then how it would run."""

from xlcalc.series import HOURS_PER_YEAR, MONTHS
from xlcalc.sheets.declaring.fields import text
from xlcalc.sheets.declaring.rulebook import Rulebook
from xlcalc.sheets.declaring.sentences import (
    Phrase,
    amount,
    chance_of,
    counted,
    figure,
    first_of,
    joined,
    sentence,
    share,
    size_of,
    when,
    words_in,
)
from xlcalc.sheets.declaring.terms import filled
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Page
from xlcalc.templates.common.records import LOAD_DATA, WIND_DATA
from xlcalc.templates.common.report import (
    NOTHING_TO_ACT_ON,
    Figure,
    draw_byline,
    draw_figures,
    draw_next_steps,
    draw_trouble,
    end_the_printed_part,
)
from xlcalc.templates.common.sun import HAS_SUN, HAS_SUN_RECORD
from xlcalc.templates.common.verdict import NO_VERDICT
from xlcalc.templates.hybrid import options, sized, year
from xlcalc.templates.hybrid.assumptions import LOSSES, REFERENCE_SAVING, REFERENCE_SOURCE
from xlcalc.templates.hybrid.headline import (
    GENSETS_SAVE,
    HAS_BETTER_GENSETS,
    HAS_LOSING_PART,
    IS_AGAINST_GENSETS,
    IS_ESTIMATE,
    IS_SEARCHED,
    JUDGED,
    LIFE,
    MEASURE_FIRST,
    SEARCH_SAVES,
    UNGUARDED,
    draw_hybrid_headline,
    draw_hybrid_verdict,
    once_run,
)
from xlcalc.templates.hybrid.prices import DISCOUNT_RATE, GRANT_SHARE
from xlcalc.templates.hybrid.risk import JUDGED_CHANCE
from xlcalc.templates.hybrid.search import BEST_LACKS_RESERVE
from xlcalc.templates.hybrid.sized import ONLY_GENSETS

CAUTION = text("run_caution", "Caution from the last Run", since=2)
_UP_TO_DATE = "changed_input_count=0"
_HAS_GRANT = f"AND({GRANT_SHARE.name}>0,NOT({ONLY_GENSETS}))"

_FIGURES = (
    Figure(
        "The proposal costs",
        amount("investment"),
        when(
            IS_ESTIMATE,
            when(_HAS_GRANT, "indicative, after the grant", "at indicative prices"),
            when(_HAS_GRANT, "after the grant", "to build"),
        ),
    ),
    Figure(
        "It burns",
        sentence("{litres} L", litres=figure("fuel_litres")),
        sentence("a year; today {litres} L", litres=figure("baseline_fuel_litres")),
    ),
    Figure(
        first_of(
            ("waiting=1", "Adding wind, solar or storage"),
            (ONLY_GENSETS, "Changing the gensets"),
            otherwise=sentence("Adding {parts}", parts=sized.ADDITIONS),
        ),
        amount(JUDGED),
        sentence(
            "{result} against {rival}",
            result=when(f"{JUDGED}<0", "a loss", "a saving"),
            rival=when(IS_AGAINST_GENSETS, "the best gensets", "today"),
        ),
    ),
    Figure(
        when(HAS_BETTER_GENSETS, "The best gensets alone save", "Each kWh costs"),
        when(HAS_BETTER_GENSETS, amount(GENSETS_SAVE), amount("levelized_cost", 2)),
        when(
            HAS_BETTER_GENSETS,
            "against today",
            sentence("in all; today {cost}", cost=amount("baseline_levelized_cost", 2)),
        ),
    ),
)
_EXPLANATION = sentence(
    "Savings are present values over {life}. They set every cost, in every year, against what the money would earn "
    "elsewhere at {rate} a year.{chance}",
    life=LIFE,
    rate=share(DISCOUNT_RATE, 1),
    chance=when(
        _UP_TO_DATE,
        sentence(
            " With prices, weather and load as uncertain as they are, the chance of a loss is {chance}.",
            chance=chance_of(JUDGED_CHANCE),
        ),
    ),
)

_HAS_VERDICT = f'verdict<>"{NO_VERDICT}"'
_ON_THE_PROPOSAL = first_of(
    (f"NOT({_HAS_VERDICT})", NOTHING_TO_ACT_ON),
    (f"{JUDGED}<0", "Do not build the proposal as it stands."),
    (MEASURE_FIRST, "Measure the wind at hub height for a year, before committing any money."),
    (UNGUARDED, "Have the proposal studied again with a battery or a reserve. As it stands, the power would fail."),
    (HAS_LOSING_PART, "Have the proposal studied again without a part that loses money."),
    otherwise="Get two or three written quotations for the proposal.",
)
_ON_THE_SEARCH = when(
    f"AND({_HAS_VERDICT},{IS_SEARCHED},{SEARCH_SAVES}>=1)",
    when(
        f"SUM({BEST_LACKS_RESERVE.name})>0",
        "Ask your advisor to study the search's choice with a reserve. Without one, the power could fail.",
        sentence(
            "Ask your advisor to study the search's choice. Over {life} it costs {less} less than the proposal.",
            life=LIFE,
            less=size_of(SEARCH_SAVES),
        ),
    ),
)
_ON_THE_GENSETS = when(
    f"AND({_HAS_VERDICT},{IS_AGAINST_GENSETS})",
    sentence("If you do nothing else, get a price for {gensets}.", gensets=sized.BEST_GENSETS_WORDS),
)
_ON_THE_LOAD = when(
    _HAS_VERDICT,
    when(
        filled(LOAD_DATA).formula,
        "Have an installer check that the gensets and any inverter can start your largest motor.",
        "Have an installer log your load, and check that the gensets and any inverter can start your largest motor.",
    ),
)
_ON_THE_SUN = when(
    f"AND({_HAS_VERDICT},NOT({HAS_SUN.formula}))",
    "Ask your advisor to set solar beside this. It has not been compared.",
)

_WIND = sentence(
    " The wind is {wind}, and {losses}.",
    wind=when(filled(WIND_DATA).formula, "from an hourly record", "estimated from its mean speed"),
    losses=when(
        f"{LOSSES.name}>0",
        sentence("{share} of its energy is taken as lost", share=share(LOSSES)),
        "nothing is allowed for breakdowns or ice",
    ),
)
_SUN = when(HAS_SUN_RECORD.formula, " The sun is from an hourly record.", " The sun is estimated from monthly means.")
_MONTHS_OPEN = f"ROUND(open_hours/{HOURS_PER_YEAR // len(MONTHS)},0)"
_BASIS = sentence(
    "The site is open {season}. Its hourly load is {load}.{wind}{sun}",
    season=when(f"{_MONTHS_OPEN}={len(MONTHS)}", "all year", joined(counted(_MONTHS_OPEN, "month"), " a year")),
    load=when(filled(LOAD_DATA).formula, "from a record", "estimated from the lowest, mean and peak load"),
    wind=when(sized.HAS_TURBINES, _WIND),
    sun=when(sized.HAS_ARRAY, _SUN),
)
_CHARTED = sentence(
    "Its saving is against {rival}: a dip is a replacement, and the last year counts what the equipment is still "
    "worth. The week starts on {day}.",
    rival=when(IS_AGAINST_GENSETS, "the best gensets alone", "today"),
    day="week_start",
)
_CASH_CHART = Chart(
    "curve",
    "Saved so far",
    "baseline_cash_chart_year",
    (Series("Without interest", "baseline_cash_judged"), Series("In present value", "baseline_cash_judged_discounted")),
    "Year",
)


def draw_summary(layout: Layout) -> None:
    """Draw the Summary."""
    page = layout.page("Summary", "Power off the grid: what should be built?", options.WIDTHS, tab="answer")
    draw_byline(page)
    draw_hybrid_headline(page)
    draw_trouble(page)
    draw_figures(page, *_FIGURES)
    page.paragraph(once_run(_EXPLANATION), "listed", lines=2)
    with page.part(f"COUNTA({CAUTION.name})>0"):
        page.paragraph(words_in(f'{CAUTION.name}&""'), "listed", lines=5)
        page.alert_when(f"=COUNTA({CAUTION.name})>0")
    options.draw_options(page)
    steps = (_ON_THE_PROPOSAL, _ON_THE_SEARCH, _ON_THE_GENSETS, _ON_THE_LOAD, _ON_THE_SUN)
    draw_next_steps(page, *steps, lines=1)
    with page.part("waiting=0"):
        page.new_sheet_of_paper()
        _draw_second_page(page)
    end_the_printed_part(page)
    page.heading("Behind the headline (not printed)")
    draw_hybrid_verdict(page)
    page.paragraph("", "status", CAUTION.name, lines=4)


def _draw_second_page(page: Page) -> None:
    page.heading("How it would run")
    page.paragraph(once_run(joined(_BASIS, _comparison(page.layout.rulebook))), "listed", lines=3)
    options.draw_running(page)
    page.heading("What the money would earn")
    options.draw_returns(page)
    page.heading("The proposal in charts")
    page.paragraph(once_run(_CHARTED), "listed", lines=2)
    page.charts(_CASH_CHART, year.MONTHLY_CHART, rows=12)
    page.charts(year.WEEK_CHART, rows=12)


def _comparison(rulebook: Rulebook) -> Phrase:
    has_saving, has_source = (filled(cell) & rulebook.is_in_use(cell) for cell in (REFERENCE_SAVING, REFERENCE_SOURCE))
    comparison = sentence(
        " Fuel saved against today: {ours}. To compare: {theirs}{source}.",
        ours=share("fuel_saving"),
        theirs=share(REFERENCE_SAVING),
        source=when(has_source.formula, sentence(" ({source})", source=REFERENCE_SOURCE)),
    )
    return when(has_saving.formula, comparison)
