"""The portfolio study's Summary: the answer, its four figures, the sites chosen, and what to do next."""

from xlcalc.sheets.declaring.fields import PERCENT, TEXT, TWO_PLACES, WHOLE, text
from xlcalc.sheets.declaring.items import Fixed, Formula, Table
from xlcalc.sheets.declaring.sentences import amount, counted, figure, first_of, joined, sentence, share, size_of, when
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.templates.common.report import (
    NOT_FINAL,
    NOTHING_TO_ACT_ON,
    Figure,
    draw_byline,
    draw_figures,
    draw_first_cautions,
    draw_next_steps,
    draw_trouble,
    end_the_printed_part,
)
from xlcalc.templates.common.report_lines import draw_listing
from xlcalc.templates.common.verdict import draw_headline
from xlcalc.templates.sites.assumptions import DISCOUNT_RATE
from xlcalc.templates.sites.comparison import PORTFOLIO_NAMES, WINDIEST_ARE_RICHER, WINDIEST_DO_BETTER, WINDIEST_NAMES
from xlcalc.templates.sites.listing import draw_the_rest, hide_rows_beyond
from xlcalc.templates.sites.network import MEMBERS_SHOWN
from xlcalc.templates.sites.summary_wind import WINDIEST, draw_masts, draw_steadiness

CAUTION = text("portfolio_caution", "Caution about the portfolio")
_WIDTHS = (24.0, 11.0, 13.0, 24.0, 24.0)
_SITES = when(
    "portfolio_size=1",
    sentence("{site} alone", site=PORTFOLIO_NAMES),
    sentence(
        "{count} sites whose winds make up for each other ({names})",
        count=figure("portfolio_size"),
        names=PORTFOLIO_NAMES,
    ),
)
_PORTFOLIO = sentence(
    "{found} is {sites}. It would {result} {value}, in today's money.",
    found=first_of(
        ("NOT(portfolio_proven)", "The portfolio found in time (not proven best)"),
        (f"OR(portfolio_npv<0,{WINDIEST_DO_BETTER.formula})", "The portfolio found"),
        otherwise="The best portfolio",
    ),
    sites=_SITES,
    result=when("portfolio_npv<0", "lose", "gain"),
    value=size_of("portfolio_npv"),
)
_SWINGS = {"ours": share("portfolio_variability"), "theirs": share("windiest_variability")}
_MORE = amount("windiest_npv-portfolio_npv")
_AGAINST_THE_WINDIEST = first_of(
    (
        f"AND(portfolio_size=1,{WINDIEST_ARE_RICHER.formula})",
        sentence(" The windiest site, {name}, would do better by {more}.", name=WINDIEST_NAMES, more=_MORE),
    ),
    ("portfolio_size=1", ""),
    (
        WINDIEST_DO_BETTER.formula,
        sentence(
            " That is worse than the {windiest} sites, which would do better by {more} and have steadier wind.",
            windiest=WINDIEST,
            more=_MORE,
        ),
    ),
    (
        WINDIEST_ARE_RICHER.formula,
        sentence(
            " The {windiest} sites would do better by {more}, but their wind is less steady: it varies by "
            "{theirs} against {ours}.",
            windiest=WINDIEST,
            more=_MORE,
            **_SWINGS,
        ),
    ),
    otherwise=sentence(
        " Their wind varies by {ours}, and the windiest sites would earn no more.", ours=_SWINGS["ours"]
    ),
)
_PAYING = 'COUNTIF(results_npv,">0")'
_ANSWER = sentence(
    "{portfolio} {paying} {masts}{unproven} would represent {all}.",
    portfolio=when("portfolio_size=0", "No site qualifies for a portfolio.", joined(_PORTFOLIO, _AGAINST_THE_WINDIEST)),
    paying=when(
        f"{_PAYING}=0",
        "A wind farm would pay at none of the sites.",
        sentence(
            "A wind farm would pay at {count} of {all}.", count=figure(_PAYING), all=counted("site_count", "site")
        ),
    ),
    masts=when(
        "representative_count=1",
        "One measuring mast",
        sentence("Measuring masts at {count} sites", count=figure("representative_count")),
    ),
    unproven=when("representatives_proven", "", " (not proven fewest)"),
    all=when("site_count=1", "the site", sentence("all {count}", count=figure("site_count"))),
)
_OF_ALL = sentence("of {all}", all=counted("site_count", "site"))
_FIGURES = (
    Figure("A wind farm pays at", figure(_PAYING), _OF_ALL),
    Figure(
        "The portfolio has",
        counted("portfolio_size", "site"),
        when("portfolio_size>1", "that balance each other"),
    ),
    Figure(
        when("SUM(portfolio_npv)<0", "It loses", "It gains"),
        when("portfolio_size>0", size_of("portfolio_npv"), "–"),
        when("portfolio_size>0", "in today's money"),
    ),
    Figure("Measure the wind at", figure("representative_count"), _OF_ALL),
)
_EXPLANATION = first_of(
    ("waiting=1", ""),
    ("objection_count>0", NOT_FINAL),
    otherwise=sentence(
        "A portfolio is a group of sites, each with a wind farm, where one tends to be windy when another is calm. "
        "The gain or loss is the net present value, against money that would earn {rate} a year elsewhere.",
        rate=share(DISCOUNT_RATE, 1),
    ),
)
_ON_THE_SITES = first_of(
    ("objection_count>0", NOTHING_TO_ACT_ON),
    (
        f"{_PAYING}=0",
        "Do not build on these figures. Look again if the price of electricity rises, or turbines cost less.",
    ),
    (
        f"AND(SUM(windiest_npv)>0,{WINDIEST_DO_BETTER.formula})",
        sentence("Start with the windiest instead: {names}.", names=WINDIEST_NAMES),
    ),
    (
        'OR(portfolio_size=0,COUNTIF(members_npv,"<0")>0)',
        sentence(
            "Build only where it pays. The best single site is {site}, which would gain {gain}.",
            site="INDEX(results_site,MATCH(MAX(results_npv),results_npv,0))",
            gain=amount("MAX(results_npv)"),
        ),
    ),
    otherwise=sentence("Talk to the landowners at {names}.", names=PORTFOLIO_NAMES),
)
_GO_ON = f"AND(objection_count=0,{_PAYING}>0)"
_ON_THE_WIND = when(_GO_ON, "Measure the wind for a year at any site to be built, before committing any money.")
_ON_THE_MASTS = when(
    "AND(objection_count=0,representative_count<site_count)",
    "To follow the wind at all the sites, put masts where the next page shows.",
)
_ON_THE_COSTS = when(
    _GO_ON, "Get quotations, and the utility's terms, for each site. This study takes one cost and one price for all."
)


def _of_member(name: str, label: str, unit: str = "", fmt: str = WHOLE) -> Formula:
    cell = f"INDEX(members_{name},{{place}})"
    value = cell if fmt == TEXT else f'IF(ISNUMBER({cell}),{cell},"–")'
    return Formula(name, label, f'=IF({{place}}<=portfolio_size,{value},"")', unit, fmt)


_SHOWN = Table(
    "shown",
    "The portfolio's sites",
    (
        _of_member("site", "Site", fmt=TEXT),
        Fixed("place", "Number on the map", range(1, MEMBERS_SHOWN + 1)),
        _of_member("speed", "Mean wind", "m/s", TWO_PLACES),
        _of_member("npv", "Gain or loss", "$"),
        _of_member("irr", "Yearly return", fmt=PERCENT),
    ),
    MEMBERS_SHOWN,
)


def draw_summary(layout: Layout) -> None:
    """Draw the answer's page, then the map with the masts, and the portfolio beside other groups of sites."""
    page = layout.page("Summary", "Which sites, and where to measure?", _WIDTHS, tab="answer", waits=True)
    draw_byline(page)
    draw_headline(page, _ANSWER, "No answer yet.", lines=6)
    draw_trouble(page)
    draw_figures(page, *_FIGURES)
    page.paragraph(_EXPLANATION, "listed", lines=2)
    draw_first_cautions(page, CAUTION)
    with page.part("AND(waiting=0,portfolio_size>0)"):
        page.heading(_SHOWN.label)
        draw_listing(page, _SHOWN, "portfolio_size")
        hide_rows_beyond(page, _SHOWN.name, "place", "portfolio_size")
        draw_the_rest(page, "portfolio_size", MEMBERS_SHOWN)
    draw_next_steps(page, _ON_THE_SITES, _ON_THE_WIND, _ON_THE_COSTS, _ON_THE_MASTS, lines=1)
    for draw in (draw_masts, draw_steadiness):
        page.new_sheet_of_paper()
        with page.part("waiting=0"):
            draw(page)
    end_the_printed_part(page)
