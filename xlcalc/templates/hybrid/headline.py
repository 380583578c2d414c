"""The hybrid study's headline and verdict: what wind, solar and storage add to the best system without them."""

from xlcalc.sheets.declaring.sentences import (
    Phrase,
    Words,
    amount,
    counted,
    figure,
    first_of,
    joined,
    on_error,
    sentence,
    share,
    size_of,
    when,
)
from xlcalc.sheets.drawing.page import Page
from xlcalc.templates.common.transfer import MEASURE_FIRST_ADVICE, MUST_BE_MEASURED
from xlcalc.templates.common.verdict import by_verdict, draw_headline, draw_verdict
from xlcalc.templates.hybrid import sized
from xlcalc.templates.hybrid.prices import PROJECT_YEARS
from xlcalc.templates.hybrid.risk import JUDGED_MARGIN
from xlcalc.templates.hybrid.sized import ONLY_GENSETS


def once_run(words: Words) -> Phrase:
    """Return words that are left out while there are no figures."""
    return when("waiting=1", "", on_error(words, ""))


def _unmet(words: str, kwh: str) -> Phrase:
    said = sentence(words, share=share(f"{kwh}/load_kwh", 1))
    return when(f"AND(outdating_input_count=0,{kwh}>{sized.NOTICED_UNMET_KWH})", said)


_UNMET = joined(
    _unmet("The proposal leaves {share} of the load unmet. ", "unmet_kwh"),
    _unmet("Today's gensets leave {share} of the load unmet. ", "baseline_unmet_kwh"),
)
GENSETS_SAVE = "baseline_net_present_cost-best_gensets_net_present_cost"
HAS_BETTER_GENSETS = f"IFERROR({GENSETS_SAVE}>=1,FALSE)"
IS_AGAINST_GENSETS = f"AND(NOT({ONLY_GENSETS}),{HAS_BETTER_GENSETS})"
"""Whether the verdict compares with gensets other than today's."""
JUDGED = "judged_value"
"""What wind, solar and storage add; or for a proposal of gensets alone, what it saves on today."""
LIFE = counted(PROJECT_YEARS, "year")
_GAINS = f"{JUDGED}>=0"
_PAYBACK = figure("simple_payback_years", 1)
_MONEY = sentence(
    "Over {life}, {change} {saves} {value} in present value",
    life=LIFE,
    change=when(ONLY_GENSETS, "changing the gensets", sentence("adding {parts}", parts=sized.ADDITIONS)),
    saves=when(_GAINS, "saves", "loses"),
    value=size_of(JUDGED),
)
_AGAINST_TODAY = sentence(
    ", {payback}. The proposal burns {litres} litres of diesel a year, {change} {less} than today. {gensets}",
    payback=first_of(
        ("NOT(ISNUMBER(simple_payback_years))", "and never pays back"),
        (_GAINS, sentence("and pays back in {years} years", years=_PAYBACK)),
        otherwise=sentence("though it pays back in {years} years", years=_PAYBACK),
    ),
    litres=figure("fuel_litres"),
    change=share("ABS(fuel_saving)"),
    less=when("fuel_saving>=0", "less", "more"),
    gensets=when(ONLY_GENSETS, "It has no turbines, solar or storage.", "New gensets alone would save nothing."),
)
_AGAINST_GENSETS = sentence(
    " against the best gensets alone, which would themselves save {saving} against today. The proposal burns {after} "
    "litres of diesel a year; those gensets would burn {before}, and today's burn {today}.",
    today=figure("baseline_fuel_litres"),
    before=figure("best_gensets_fuel_litres"),
    after=figure("fuel_litres"),
    saving=amount(GENSETS_SAVE),
)
IS_SEARCHED = "AND(changed_input_count=0,ISNUMBER(best_net_present_cost))"
SEARCH_SAVES = "net_present_cost-SUM(best_net_present_cost)"
"""What the search's first design costs less than the proposal."""
_BETTER = when(
    f"AND({IS_SEARCHED},{JUDGED}<{JUDGED_MARGIN.name},{SEARCH_SAVES}>=1,"
    "best_gensets_net_present_cost-SUM(best_net_present_cost)>=1)",
    " The search found a design that does better.",
)
IS_ESTIMATE = (
    "OR(AND(sized_turbine_count>0,COUNT(turbine_price_per_kw)=0),AND(sized_solar_kw>0,COUNT(solar_price_per_kw)=0))"
)
MEASURE_FIRST = f"AND({MUST_BE_MEASURED.formula},sized_turbine_count>0)"
UNGUARDED = f"SUM({sized.UNGUARDED_HOURS.name})>0"
HAS_LOSING_PART = f"COUNTA({sized.LOSING_PART.name})>0"
_CLOSE_CALL = first_of(
    (MEASURE_FIRST, f"{MEASURE_FIRST_ADVICE} "),
    (UNGUARDED, "Do not count on this: it holds too little reserve. "),
    (HAS_LOSING_PART, sentence("Only part of this gains: it does better without its {part}. ", part=sized.LOSING_PART)),
    otherwise="This is a close call. ",
)
_ANSWER = joined(
    _UNMET,
    by_verdict("This pays. ", _CLOSE_CALL, "This does not pay. "),
    _MONEY,
    when(IS_AGAINST_GENSETS, _AGAINST_GENSETS, _AGAINST_TODAY),
    _BETTER,
    when(IS_ESTIMATE, " This rests on indicative prices."),
)


def draw_hybrid_headline(page: Page) -> None:
    """Draw the cell named ``headline``."""
    draw_headline(page, _ANSWER, joined(once_run(_UNMET), "No verdict yet."), lines=5)


def draw_hybrid_verdict(page: Page) -> None:
    """Draw the cell named ``verdict``, and the figure that it judges."""
    page.waits = True
    draw_verdict(page, JUDGED, JUDGED_MARGIN.name, f"OR({MEASURE_FIRST},{UNGUARDED},{HAS_LOSING_PART})")
    page.calc("It judges", f"=IF({ONLY_GENSETS},net_present_value,added_value)", JUDGED, "$")
