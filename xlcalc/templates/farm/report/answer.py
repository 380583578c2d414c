"""The report's first page: the answer, its four figures, the options side by side, and what to do next."""

from xlcalc.sheets.book import Area
from xlcalc.sheets.declaring.sentences import (
    Phrase,
    amount,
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
from xlcalc.sheets.drawing.page import Calc, Page
from xlcalc.sheets.drawing.styles import BRAND
from xlcalc.studies.farm.comparison import IN_THE_BUDGET
from xlcalc.templates.common.report import (
    NOT_FINAL,
    NOTHING_TO_ACT_ON,
    Figure,
    draw_figures,
    draw_next_steps,
    draw_trouble,
)
from xlcalc.templates.common.report_lines import RULED, draw_line, draw_titles
from xlcalc.templates.common.verdict import NO_VERDICT
from xlcalc.templates.farm.choices import CAVEATS, HAS_BETTER_CHOICE, RECOMMENDATION, REPORTED, THIS_PLAN, WAS_SEARCHED
from xlcalc.templates.farm.compare import BEST_OPTION
from xlcalc.templates.farm.inputs.finance import DISCOUNT_RATE, LIFE_YEARS
from xlcalc.templates.farm.inputs.presets import IN_SERVICE_BY
from xlcalc.templates.farm.measuring import MEASURE_FIRST
from xlcalc.templates.farm.report.headline import CAUTION, draw_farm_headline
from xlcalc.templates.farm.report.lender import FIRST_COVER, VALUE_AT_THE_END
from xlcalc.templates.farm.status import STUDY_IS_READY, WAITING

_LIFE = counted(LIFE_YEARS, "year")
_FIGURES = (
    Figure(
        "It costs",
        amount("installed_cost"),
        first_of(
            ("plan_is_indicative=1", "installed: an indicative price"),
            ("whole_grant>0", "installed, before the grant"),
            otherwise="installed",
        ),
    ),
    Figure("It saves", amount("bill_saving"), "on the first year's bills"),
    Figure(
        "The farm's cash comes back",
        when("ISNUMBER(cash_payback_years)", sentence("{years} years", years=figure("cash_payback_years", 1)), "Never"),
        first_of(
            ("NOT(ISNUMBER(cash_payback_years))", sentence("within {life}", life=_LIFE)),
            (f"INDEX(cash_total,turbine_life_years+1)<{VALUE_AT_THE_END}", "only with its value at the end"),
            otherwise="after it is paid out",
        ),
    ),
    Figure(
        when("net_present_value<0", "The farm loses", "The farm gains"),
        size_of("net_present_value"),
        when("objection_count>0", "if the inputs are right", sentence("over {life}, in today's money", life=_LIFE)),
    ),
)
_EXPLANATION = first_of(
    ("OR(study_ready=0,outdating_input_count>0)", ""),
    ("objection_count>0", NOT_FINAL),
    otherwise=sentence(
        "The gain or loss is the net present value. It sets every saving and cost, in every year, against what the "
        "farm's money would earn elsewhere at {rate} a year.",
        rate=share(DISCOUNT_RATE, 1),
    ),
)
_FOLLOWS_A_QUOTATION = "has_solar*COUNT(solar_price)+has_battery*COUNT(battery_price)>0"
_OPTIONS = first_of(
    ("study_ready=0", WAITING),
    (f"NOT({WAS_SEARCHED})", BEST_OPTION),
    ("OR(is_advising=0,objection_count>0)", RECOMMENDATION),
    otherwise=joined(
        sentence(
            "These are the best of each kind, of {count} mixes tried. The gain or loss has a {share} chance of lying "
            "between the bad case and the good.",
            count=figure("mixes_tried"),
            share=share("risk_confidence"),
        ),
        when(_FOLLOWS_A_QUOTATION, " Other sizes are priced in proportion to the quotation."),
        when("capital_grant>0", sentence(" Each is given the same grant of {grant}.", grant=amount("capital_grant"))),
        CAVEATS,
    ),
)
_HAS_VERDICT, _LOSES = f'verdict<>"{NO_VERDICT}"', "net_present_value<0"
_GO_ON = f"AND({_HAS_VERDICT},net_present_value>=0)"
_EVEN = {"cost": amount("break_even_installed_cost")}
_ON_THE_PRICE = first_of(
    (f"NOT({_HAS_VERDICT})", NOTHING_TO_ACT_ON),
    (MEASURE_FIRST, "Measure the wind at hub height for a year, before committing any money."),
    (f"AND({_LOSES},changed_input_count>0)", "Do not buy on these terms."),
    ("changed_input_count>0", "Get two or three written quotations."),
    (
        f"AND({_LOSES},ISNUMBER(break_even_installed_cost))",
        sentence("Do not buy at this price. It would break even at {cost} installed.", **_EVEN),
    ),
    (_LOSES, "Do not buy. It would not pay at any price, as it costs more to run than it saves."),
    (
        "ISNUMBER(break_even_installed_cost)",
        sentence("Get two or three written quotations. Above {cost} installed, it no longer pays.", **_EVEN),
    ),
    otherwise="Get two or three written quotations.",
)
_ON_THE_UTILITY = first_of(
    (
        _GO_ON,
        sentence(
            "Ask the utility to confirm the connection, its cost, and the terms assumed: {terms}.",
            terms="export_scheme",
        ),
    ),
    (f"AND({_HAS_VERDICT},{HAS_BETTER_CHOICE})", "Ask your advisor to work out the option in bold above in full."),
    (
        f"IF(AND({_HAS_VERDICT},NOT({WAS_SEARCHED}),changed_input_count=0),MAX(ranking_npv)>0,FALSE)",
        sentence("Get a quotation for the {option}, which might pay.", option="INDEX(ranking_option,1)"),
    ),
    (
        f"AND({_HAS_VERDICT},changed_input_count=0,ISNUMBER(break_even_electricity_rate))",
        sentence(
            "Look again if the electricity rate nears {rate} a kWh.", rate=amount("break_even_electricity_rate", 3)
        ),
    ),
)
_ON_THE_LOAN = when(
    f"IF(AND({_GO_ON},loan_amount>0),{FIRST_COVER}<1,FALSE)",
    sentence(
        "Talk to the lender. In year 1 the saving, after costs, meets only {share} of the loan payments.",
        share=share(f"MAX({FIRST_COVER},0)"),
    ),
)
_ON_THE_SITE = first_of(
    (
        f"AND({_GO_ON},SUM(simulated_solar_kw)>0)",
        "Have an installer check the site for shade, and any roof for age and strength.",
    ),
    (
        f"AND({_HAS_VERDICT},NOT({WAS_SEARCHED}))",
        "Ask your advisor to set solar beside this. It has not been compared.",
    ),
)
_ON_THE_TAX = first_of(
    (f"NOT({_HAS_VERDICT})", ""),
    ("whole_grant+SUM(cash_credit)=0", "Ask about grants and tax credits. None is counted here."),
    (_GO_ON, sentence(
        "Have an accountant confirm the {value} of grants and tax credits.{deadline}",
        value=amount("whole_grant+SUM(cash_credit)"),
        deadline=when("SUM(cash_credit)>0", IN_SERVICE_BY),
    )),
)  # fmt: skip


def draw_answer(page: Page) -> None:
    draw_farm_headline(page)
    draw_trouble(page)
    draw_figures(page, *_FIGURES, shown_when=STUDY_IS_READY)
    page.paragraph(_EXPLANATION, "listed", lines=2)
    with page.part(f"COUNTA({CAUTION.name})>0"):
        page.paragraph(words_in(f'{CAUTION.name}&""'), "listed", lines=4)
        page.alert_when(f"=COUNTA({CAUTION.name})>0")
    page.heading("The options, side by side")
    page.paragraph(_OPTIONS, lines=4)
    _draw_options(page)
    draw_next_steps(page, _ON_THE_PRICE, _ON_THE_UTILITY, _ON_THE_LOAN, _ON_THE_SITE, _ON_THE_TAX, lines=1)


def _draw_options(page: Page) -> None:
    """The best mix of each kind; or without a search, the best few turbines and the plan's own."""
    plan = f'IFERROR(IF({WAS_SEARCHED},MATCH("{THIS_PLAN}",options_kind,0),MATCH("{IN_THE_BUDGET}",ranking_basis,0)),0)'
    with page.part("COUNT(options_npv,ranking_npv)>0"):
        ends = (when(WAS_SEARCHED, "Bad case", "kWh a year"), when(WAS_SEARCHED, "Good case", "Payback (years)"))
        draw_titles(
            page,
            sentence("Amounts are in {symbol}", symbol="currency_symbol"),
            ("Price", "Saves a year", "Gain or loss", *ends),
            lines=2,
        )
    for line in range(1, REPORTED + 1):
        turbine = f"SUM(INDEX(reported_rank,{line}))"
        _draw_option(page, f"=study_ready*IF({WAS_SEARCHED},IFERROR(MATCH({line},options_line,0),0),{turbine})", plan)


def _draw_option(page: Page, which: str, plan: str) -> None:
    at = Area(page.name, page.row, page.last + 1)
    page.put(at.row, at.column, which, fmt=";;;")
    row = at.address("$")

    def of(mix: str, turbine: str) -> str:
        return f'IF({row}=0,"",IF({WAS_SEARCHED},INDEX(options_{mix},{row}),INDEX(ranking_{turbine},{row})))'

    label = joined(Phrase(of("what", "option")), when(f"AND({row}>0,{row}={plan})", " (this plan)"))
    figures = (
        of("price", "price"),
        of("saving", "saving"),
        of("npv", "npv"),
        of("low", "energy"),
        of("high", "payback"),
    )
    with page.part(f"{at.reference('$')}>0"):
        page.fit(page.row, "", 0, "listed", lines=2)
        draw_line(page, label, [Calc(f"={each}") for each in figures], **RULED)
    is_best = f"=AND({row}>0,{row}=SUM(recommended_row),objection_count=0)"
    page.restyle_when(is_best, Area(page.name, at.row, 1, 1, page.last), {"bold": True, "font_color": BRAND})
