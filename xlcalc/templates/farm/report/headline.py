"""The farm's headline: the verdict in a few sentences, or why there is none."""

from xlcalc.sheets.declaring.fields import text
from xlcalc.sheets.declaring.rules import ENTERED, EXAMPLE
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
)
from xlcalc.sheets.declaring.terms import any_of, filled
from xlcalc.sheets.drawing.canvas import Canvas
from xlcalc.sheets.drawing.page import Page
from xlcalc.templates.common.client import NAME
from xlcalc.templates.common.verdict import by_verdict, draw_headline, draw_verdict
from xlcalc.templates.farm.cash import CASH_AT_THE_END
from xlcalc.templates.farm.choices import BETTER_CHOICE
from xlcalc.templates.farm.compare import REPORTED_TURBINES
from xlcalc.templates.farm.inputs.battery import BATTERY_PRICE
from xlcalc.templates.farm.inputs.facts import QUOTED_PRICE, SOURCE_OF_WIND
from xlcalc.templates.farm.inputs.finance import DISCOUNT_RATE, LIFE_YEARS
from xlcalc.templates.farm.inputs.plan import HAS_BATTERY, HAS_SOLAR, HAS_TURBINE
from xlcalc.templates.farm.inputs.solar import SOLAR_PRICE
from xlcalc.templates.farm.inputs.wind import LOSSES
from xlcalc.templates.farm.measuring import MEASURE_FIRST, unless_undecided
from xlcalc.templates.farm.regional_terms import REGIONAL_RESULTS

CAUTION = text("report_caution", "Caution")


_OUTCOME = {"life": counted(LIFE_YEARS, "year"), "value": size_of("net_present_value")}
_FIGURES = {"cost": amount("installed_cost"), "saving": amount("bill_saving")}
_DECISION = by_verdict(
    sentence("This pays: over {life} the farm ends up {value} better off, in today's money.", **_OUTCOME),
    sentence(
        "This pays, but it is a close call: over {life} the farm ends up {value} better off, in today's money.",
        **_OUTCOME,
    ),
    sentence("This does not pay: over {life} the farm ends up {value} worse off, in today's money.", **_OUTCOME),
)
# A loan and an early tax credit can make the first years' cash outweigh, once discounted, a loss in all the others.
_ENDS_SHORT = when(
    f"AND(net_present_value>=0,{CASH_AT_THE_END}<0)",
    sentence(
        " Its cash ends {short} short, unless what comes in early is set aside and earns {rate}.",
        short=size_of(CASH_AT_THE_END),
        rate=share(DISCOUNT_RATE, 1),
    ),
)
_IT = when("SUM(simulated_solar_kw,simulated_battery_kwh)>0", "It", "The turbine")
_WHAT = first_of(
    ("is_advising=0", ""),
    ("changed_input_count>0", sentence("Run last chose {plan}. ", plan="plan_name")),
    ("net_present_value<0", sentence("Do nothing. The nearest to paying is {plan}. ", plan="plan_name")),
    otherwise=sentence("The best choice is {plan}. ", plan="plan_name"),
)
_ANSWER = joined(
    _WHAT,
    unless_undecided(_DECISION),
    _ENDS_SHORT,
    when(
        "plan_is_indicative=1",
        sentence(
            " At an indicative price, not a quotation, it costs {cost} and saves {saving} in its first year.",
            **_FIGURES,
        ),
        sentence(" {it} costs {cost} and saves {saving} in its first year.", it=_IT, **_FIGURES),
    ),
    when("whole_grant>0", sentence(" That counts a grant of {grant}.", grant=amount("whole_grant"))),
    BETTER_CHOICE,
    when("COUNTA(report_caution)>0", " But read the caution on the report."),
)
_NO_VERDICT = when(
    "AND(run_needed=0,budget_ready=1,alarm_count=0)",
    sentence(
        "{budget} No verdict on its whole life yet: that is one year of the Summary's {size} kW.",
        budget="budget_headline",
        size=figure("budget_kw", 1),
    ),
    first_of(
        (
            "AND(has_turbine=1,COUNTA(turbine,place)=0)",
            "No verdict yet. Start with the place, and Run finds the best plan; or study a turbine.",
        ),
        (
            "AND(COUNTA(place)>0,COUNTA(export_scheme)=0,run_completed+run_note_count=0)",
            "No verdict yet. Run fills in what it knows of the region's terms for surplus energy.",
        ),
        otherwise="No verdict yet.",
    ),
)


def draw_farm_headline(page: Page) -> None:
    draw_headline(page, joined(_ANSWER, _examples_hopes(page.layout)), _NO_VERDICT, lines=5)


def draw_behind_the_headline(page: Page) -> None:
    layout = page.layout
    page.heading("Behind the headline (not printed)")
    draw_verdict(page, "net_present_value", "verdict_margin", undecided=f"OR({MEASURE_FIRST},{CASH_AT_THE_END}<0)")
    page.paragraph("", "status", "plan_name", lines=1)
    page.paragraph("", "status", CAUTION.name, lines=6)
    for rate in REGIONAL_RESULTS:
        page.line(rate.label, rate)
    page.table(REPORTED_TURBINES)
    # Until Run, a cleared price keeps a quotation's narrow range of risk, and a turbine's is its items' total.
    prices = ((QUOTED_PRICE, HAS_TURBINE), (SOLAR_PRICE, HAS_SOLAR), (BATTERY_PRICE, HAS_BATTERY))
    cleared = any_of(
        *(layout.rulebook.has_changed(price) & ~filled(price) & is_planned for price, is_planned in prices)
    )
    layout.withhold_when(cleared.formula, sentence("The price has been cleared. {advice}", advice="run_advice"))


def _examples_hopes(layout: Canvas) -> Phrase:
    """A client's gain must not rest unsaid on an example's low losses, or on its word that the wind was measured."""
    comes_from = layout.rulebook.comes_from
    is_clients_gain = f"{comes_from(NAME, ENTERED).formula},net_present_value>=0,SUM(simulated_wind_kw)>0"
    return first_of(
        (
            f"AND({is_clients_gain},{comes_from(SOURCE_OF_WIND, EXAMPLE).formula})",
            " As in the example, the wind is taken as measured on this site. A blank workbook assumes less.",
        ),
        (
            f"AND({is_clients_gain},{comes_from(LOSSES[0], EXAMPLE).formula})",
            " It rests on the example's low losses. A blank workbook assumes those found in the field.",
        ),
    )
