"""The grid study's Summary: the verdict, its four figures, the choices, and what to do next."""

from xlcalc.sheets.book import Area
from xlcalc.sheets.declaring.fields import PERCENT, text
from xlcalc.sheets.declaring.sentences import (
    amount,
    chance_of,
    counted,
    first_of,
    sentence,
    share,
    shown,
    size_of,
    when,
    words_in,
)
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Calc, Page
from xlcalc.sheets.drawing.styles import BRAND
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
from xlcalc.templates.common.report_lines import COLUMNS, RULED, draw_line, draw_titles, in_money
from xlcalc.templates.common.transfer import MEASURE_FIRST_ADVICE, MUST_BE_MEASURED
from xlcalc.templates.common.verdict import by_verdict, draw_headline, draw_verdict
from xlcalc.templates.grid.assumptions import DISCOUNT_RATE
from xlcalc.templates.grid.cases import RANKING
from xlcalc.templates.grid.inputs import AT_SPOT, FARM_BUS, FARM_MW, IS_TYPED, LACKS_AN_OFFER
from xlcalc.templates.grid.summary_prices import draw_prices_and_risk

CAUTION = text("farm_caution", "Caution about the verdict", since=2)
_OTHER_INCOME = "(capacity_income+carbon_income)/energy_mwh"
_OTHER_SOURCE = first_of(
    ("capacity_income=0", "carbon"), ("carbon_income=0", "capacity"), otherwise="capacity and carbon"
)
# The price needed and the gain both count the income from capacity and carbon.
_NEEDS = sentence(
    "This {size} MW farm needs {price} a MWh{besides} to earn {rate}.",
    size=shown(FARM_MW.name, FARM_MW),
    price=amount("contract_price_per_mwh", 2),
    besides=when(
        f"ROUND({_OTHER_INCOME},2)<>0",
        sentence(", besides {other} from {source},", other=amount(_OTHER_INCOME, 2), source=_OTHER_SOURCE),
    ),
    rate=share(DISCOUNT_RATE, 1),
)
_OUTCOME = sentence(
    "{terms} it {result} {value}, in today's money.",
    terms=when(
        AT_SPOT.formula,
        sentence("At spot prices of {price}", price=amount("level_spot_price", 2)),
        sentence("On a contract at {price}", price=amount("signed_price", 2)),
    ),
    result=when("farm_npv<0", "falls short by", "gains"),
    value=size_of("farm_npv"),
)
_BEST = first_of(
    ("COUNTA(ranking_farm)<2", ""),
    ("ROUND(best_npv,0)<0", sentence(" No choice pays; the smallest loss is with {farm}.", farm="best_by_npv")),
    otherwise=sentence(" The best choice is {farm}.", farm="best_by_npv"),
)
_UNDECIDED = (MUST_BE_MEASURED & ~IS_TYPED).formula
_ANSWER = sentence(
    "{verdict} {needs} {outcome}{best}",
    verdict=by_verdict(
        "This pays.", when(_UNDECIDED, MEASURE_FIRST_ADVICE, "This is a close call."), "This does not pay."
    ),
    needs=_NEEDS,
    outcome=_OUTCOME,
    best=_BEST,
)
_AWAITS_AN_OFFER = f"AND(waiting=0,objection_count=1,needed_input_count=1,{LACKS_AN_OFFER.formula})"
_WITHHELD = when(
    _AWAITS_AN_OFFER,
    sentence("{needs} On a contract at that price it earns just that, so there is no verdict yet.", needs=_NEEDS),
    "No verdict yet.",
)
_LOSES = "ROUND(farm_npv,0)<0"
_FIGURES = (
    Figure("It costs", amount("investment"), "to build and connect"),
    Figure("It needs", amount("contract_price_per_mwh", 2), "for each MWh sold"),
    Figure(
        when(f"IFERROR(AND(waiting=0,{_LOSES}),FALSE)", "It falls short by", "It gains"),
        size_of("farm_npv"),
        sentence("over {life}, in today's money", life=counted("project_life_years", "year")),
    ),
    Figure("The chance of falling short", chance_of("chance_of_loss"), "as prices, wind and costs vary"),
)
_EXPLANATION = first_of(
    ("waiting=1", ""),
    (f"AND(objection_count>0,NOT({_AWAITS_AN_OFFER}))", NOT_FINAL),
    otherwise=sentence(
        "The gain or shortfall is the net present value. It sets all income and costs, in every year and after tax, "
        "against what the money would earn elsewhere at {rate} a year.",
        rate=share(DISCOUNT_RATE, 1),
    ),
)
_PRICE = {"price": amount("contract_price_per_mwh", 2)}
_GO_ON = f"AND(objection_count=0,NOT({_LOSES}))"
_ON_THE_PRICE = first_of(
    (_AWAITS_AN_OFFER, sentence("Ask buyers for a written offer. It must be at least {price} a MWh.", **_PRICE)),
    ("objection_count>0", NOTHING_TO_ACT_ON),
    (_LOSES, sentence("Do not build at this price. Look again if a buyer offers {price} a MWh or more.", **_PRICE)),
    (AT_SPOT.formula, sentence("Ask buyers for a fixed price. The farm needs at least {price} a MWh.", **_PRICE)),
    otherwise=sentence(
        "Get the contract in writing, for the farm's whole life. Below {price} a MWh it does not pay.", **_PRICE
    ),
)
_ON_THE_WIND = when(
    _GO_ON,
    when(
        _UNDECIDED,
        "Measure the wind at hub height for a year, before committing any money.",
        "Have the yearly energy confirmed independently, from wind measured on the site.",
    ),
)
_ON_THE_COSTS = when(_GO_ON, "Get written quotations for the farm, and the grid operator's terms for connecting it.")
_ON_THE_CHOICE = when(
    "AND(objection_count=0,changed_input_count=0,best_npv>MAX(farm_npv,0)+1)",
    sentence("Consider {farm}, which would gain {gain}.", farm="best_by_npv", gain=amount("best_npv")),
)
_CHOICES = "COUNTA(ranking_farm)"
_THIS_FARM = sentence(
    "{size} MW{bus}", size=FARM_MW, bus=when(f'{FARM_BUS.name}=""', "", sentence(" at {bus}", bus=FARM_BUS))
)


def draw_summary(layout: Layout) -> None:
    """Draw the answer's page, and a second on the prices and the risk."""
    page = layout.page("Summary", "Will this wind farm pay?", COLUMNS, tab="answer", waits=True)
    draw_byline(page)
    draw_headline(page, _ANSWER, _WITHHELD, lines=5)
    draw_trouble(page)
    draw_figures(page, *_FIGURES)
    page.paragraph(_EXPLANATION, "listed", lines=2)
    draw_first_cautions(page, CAUTION)
    # Without an offer, every choice earns just the discount rate.
    with page.part(f"AND(waiting=0,{_CHOICES}>1,NOT({LACKS_AN_OFFER.formula}))"):
        _draw_choices(page)
    draw_next_steps(page, _ON_THE_PRICE, _ON_THE_CHOICE, _ON_THE_WIND, _ON_THE_COSTS, lines=1)
    page.new_sheet_of_paper()
    with page.part("waiting=0"):
        draw_prices_and_risk(page)
    end_the_printed_part(page)
    page.heading("Behind the summary (not printed)")
    draw_verdict(page, "farm_npv", undecided=_UNDECIDED)


def _draw_choices(page: Page) -> None:
    page.heading("The choices, best first")
    draw_titles(page, "Size, and where it connects", (in_money("Gain or loss"), "Yearly return"), lines=2)
    for row in range(1, RANKING.rows + 1):
        farm, npv, irr = (f"INDEX(ranking_{column},{row})" for column in ("farm", "npv", "irr"))
        is_listed, is_this = f"{_CHOICES}>={row}", f"{farm}={_THIS_FARM.expression}"
        label = when(is_listed, when(is_this, sentence("{farm} (this farm)", farm=farm), words_in(farm)))
        cells = (
            Calc(f'=IF({is_listed},{npv},"")'),
            Calc(f'=IF({is_listed},IF(ISNUMBER({irr}),{irr},"–"),"")', PERCENT),
        )
        with page.part(is_listed):
            draw_line(page, label, cells, **RULED)
        page.restyle_when(
            f"={is_this}", Area(page.name, page.row - 1, 1, 1, page.last), {"bold": True, "font_color": BRAND}
        )
