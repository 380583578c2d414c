"""The farm template: the published budget, and the full study on top of it."""

from xlcalc.sheets.book import Book, read_cell
from xlcalc.sheets.declaring.rules import ENTERED
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.template import Template
from xlcalc.templates.common.client import CLIENT
from xlcalc.templates.common.place import PLACE_INPUTS, follow_the_place, name_the_place
from xlcalc.templates.common.records import (
    LOAD_INPUTS,
    WIND_INPUTS,
    draw_load_data,
    draw_reference_data,
    draw_wind_data,
)
from xlcalc.templates.common.report import REPORT_SETTINGS
from xlcalc.templates.common.sun import SUN_INPUTS, draw_sun_data
from xlcalc.templates.common.turbines import CURVE_INPUTS, draw_turbines
from xlcalc.templates.farm import money_rules, regional_terms, result_rules
from xlcalc.templates.farm.bills import draw_bills
from xlcalc.templates.farm.cash import draw_cash_flow
from xlcalc.templates.farm.choices import draw_options
from xlcalc.templates.farm.compare import draw_compare
from xlcalc.templates.farm.energy import LIST_HOURS, draw_energy
from xlcalc.templates.farm.examples import EXAMPLES
from xlcalc.templates.farm.input_sheets import draw_assumptions, draw_inputs
from xlcalc.templates.farm.inputs import (
    battery,
    capital,
    costs,
    facts,
    finance,
    load,
    long_term,
    market,
    obstacles,
    output,
    presets,
    region,
    solar,
    tariff,
    tax,
    uncertainty,
    wind,
)
from xlcalc.templates.farm.report import draw_report
from xlcalc.templates.farm.report.assumptions import DETAILS, unlisted
from xlcalc.templates.farm.report.headline import CAUTION
from xlcalc.templates.farm.simulation import RESULTS, RISK, simulate
from xlcalc.templates.farm.status import WAITING
from xlcalc.templates.farm.summary import draw_summary
from xlcalc.templates.farm.worksheet import draw_worksheet

_SUBJECTS = (
    wind,
    obstacles,
    long_term,
    uncertainty,
    capital,
    solar,
    battery,
    load,
    tariff,
    finance,
    tax,
    costs,
    market,
    output,
)
_INPUTS = (
    *REPORT_SETTINGS,
    *CLIENT,
    *PLACE_INPUTS,
    region.TERMS_CHECKED,
    *facts.FARM,
    *facts.WIND,
    *facts.BILLS,
    *facts.MONTHLY_WIND,
    *(item for subject in _SUBJECTS for item in subject.INPUTS),
    LIST_HOURS,
    *RISK.inputs,
    *WIND_INPUTS,
    *SUN_INPUTS,
    *LOAD_INPUTS,
    *CURVE_INPUTS,
)


def _draw(layout: Layout) -> None:
    for draw in (draw_inputs, draw_assumptions, draw_report, draw_options, draw_summary, draw_compare):
        draw(layout)
    RISK.draw(layout, WAITING)
    for draw in (draw_energy, draw_bills, draw_cash_flow, draw_worksheet):
        draw(layout)
    for draw in (draw_wind_data, draw_reference_data, draw_sun_data, draw_load_data, draw_turbines, load.draw_shapes):
        draw(layout)


def _has_own_assumptions(book: Book) -> bool:
    """Whether the advisor entered any. The Sources sheet lists the others, and format 1 has no Assumptions sheet."""
    names = book.names()
    if "assumptions_note" not in names:
        return False
    rows = zip(book.read(names["run_record_name"]), book.read(names["run_record_origin"]), strict=False)
    entered = (names.get(str(name)) for (name,), (origin,) in rows if origin == ENTERED)
    return any(area and area.sheet == names["assumptions_note"].sheet for area in entered)


def _unprinted(book: Book) -> tuple[str, ...]:
    ready = book.names().get("study_ready")
    settings = ("shape_hours",) if _has_own_assumptions(book) else ("price_guide", "shape_hours")
    study = ("headline", "gross_energy_kwh", "bill_saving", "cash", "chance_of_loss", "ranking")
    if ready and read_cell(book, ready):
        return settings
    has_budget = "budget_ready" not in book.names() or read_cell(book, book.names()["budget_ready"])
    return settings + study + (() if has_budget else ("budget_headline",))


TEMPLATE = Template(
    name="farm",
    title="On-farm energy budget: wind, solar and a battery",
    purpose="What will wind, solar or a battery really save this farm, and how sure is that?",
    steps=(
        "On the Inputs sheet, enter the place and the farm's bills, and any plan. Its top box says what is needed.",
        "Press Get weather, or Import data for weather and meter files of your own. Then press Run.",
        "Read the Report, and press Client copy to print it. The later sheets show the workings.",
    ),
    credit=(
        "The budget follows the method of Manitoba Agriculture, Food and Rural Initiatives, Guidelines for "
        "Estimating On-Farm Wind Energy Production Costs (2012). It is not a publication of the province."
    ),
    declared=_INPUTS,
    rules=(
        *(rule for subject in (*_SUBJECTS, result_rules, money_rules, regional_terms) for rule in subject.RULES),
        *unlisted(_INPUTS),
        *DETAILS,
    ),
    prepare=(
        follow_the_place,
        name_the_place,
        region.follow_the_region,
        capital.follow_the_price,
        costs.follow_the_study,
        presets.follow_the_preset,
    ),
    caution=CAUTION,
    results=RESULTS,
    examples=EXAMPLES,
    draw=_draw,
    simulate=simulate,
    unprinted=_unprinted,
)
