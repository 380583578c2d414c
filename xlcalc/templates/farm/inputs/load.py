"""The farm's use of electricity, and the Load shapes sheet, which says when each kind of farm uses it."""

import numpy as np

from xlcalc.arrays import Floats
from xlcalc.errors import InputError
from xlcalc.power.clock import SOUTHERN
from xlcalc.power.farm_loads import FARM_SHAPES
from xlcalc.series import MONTHS, LoadSeries
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import GENERAL, WHOLE, Usual, choice, number
from xlcalc.sheets.declaring.items import Fixed, Table
from xlcalc.sheets.declaring.rules import Needed, Plausible, Rule, Unused, Vital
from xlcalc.sheets.declaring.terms import count, equals, filled, total
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.studies.farm.farm import BilledLoad
from xlcalc.templates.common.months import partly_filled, twelve_months
from xlcalc.templates.common.records import LOAD_DATA, read_load
from xlcalc.templates.farm.inputs.facts import BILLS, FARM_TYPE, MOST_KWH, YEARLY_USE
from xlcalc.templates.farm.inputs.tariff import CLOCK

_COLUMN_NAMES = ("dairy", "poultry", "hog", "grain", "irrigation", "greenhouse", "farmhouse")
_COLUMNS = dict(zip(FARM_SHAPES, _COLUMN_NAMES, strict=True))
_ILLUSTRATIVE = "xlcalc's own, from each kind of farm's routine; not measured"


def _table(name: str, label: str, rows: Fixed, columns: list[tuple[float, ...]], fmt: str = GENERAL) -> Table:
    fields = (number(column, kind.capitalize(), maximum=MOST_KWH, fmt=fmt) for kind, column in _COLUMNS.items())
    values = list(zip(*columns, strict=True))
    return Table(name, label, (rows, *fields), len(rows.values), values, source=_ILLUSTRATIVE)


HOURS = _table(
    "shape_hours",
    "Use through the day",
    Fixed("hour", "Hour, by the clock", [f"{hour:02}:00" for hour in range(24)]),
    [shape.hours for shape in FARM_SHAPES.values()],
)
SEASONS = _table(
    "shape_months",
    "Use through the year, when there are no monthly bills",
    Fixed("month", "Month, in the north", MONTHS),
    [shape.months for shape in FARM_SHAPES.values()],
)
YEARLY = _table(
    "shape_year",
    "Use in a year, when none is entered",
    Fixed("unit", "Unit", ["kWh"]),
    [(shape.yearly_kwh,) for shape in FARM_SHAPES.values()],
    WHOLE,
)
_SHAPES = (HOURS, SEASONS, YEARLY)
BY_THE_CLOCK, NORTH, SOUTH = "as the clock says", "northern", "southern"
HEMISPHERE = choice(
    "hemisphere",
    "Seasons",
    (BY_THE_CLOCK, NORTH, SOUTH),
    since=2,
    before=NORTH,
    source="Southern if daylight saving is Australia's or New Zealand's",
    note="Spreads a yearly use over the months. The clock is the daylight saving time on the Inputs sheet.",
)
INPUTS = (HEMISPHERE, *_SHAPES)

USUAL_USE = Usual(1000, 5_000_000, "Is that MWh, or one month's?", "Is that Wh?")
_METERED, _BILLED = filled(LOAD_DATA), filled(*BILLS)
_IS_STEADY = count(*BILLS).above(len(BILLS) - 1) & ~equals(FARM_TYPE, "grain with drying", "irrigation")
_TIMES_THE_OTHER_MONTHS = Usual(high=5, if_high="The other months are far lower. Is there a zero too many?")
RULES: tuple[Rule, ...] = (
    Needed(YEARLY_USE, ~filled(YEARLY_USE), stops_run=False),
    Unused((YEARLY_USE, FARM_TYPE, *BILLS, *INPUTS), _METERED, "the Load data sheet takes its place."),
    Unused((YEARLY_USE, HEMISPHERE, SEASONS, YEARLY), _BILLED, "the monthly bills take its place."),
    Unused((YEARLY,), filled(YEARLY_USE), "the farm's own use takes its place."),
    Plausible(YEARLY_USE, USUAL_USE),
    Plausible(BILLS[0], USUAL_USE, figure=total(*BILLS), subject="The sum of the bills from {place} on", when=_BILLED),
    *(
        Plausible(bill, _TIMES_THE_OTHER_MONTHS, (count(*BILLS) - 1) / (total(*BILLS) - total(bill)), when=_IS_STEADY)
        for bill in BILLS
    ),
    partly_filled(BILLS),
    Vital("use", (YEARLY_USE,)),
    Vital("use", BILLS),
)


def read_use(inputs: Inputs) -> LoadSeries | BilledLoad:
    """The meter's record; or else the bills, or the year's use, with the pattern of the kind of farm."""
    if record := read_load(inputs):
        return record
    monthly_kwh = twelve_months(inputs, BILLS)
    if monthly_kwh is None:
        yearly, seasons = inputs[YEARLY_USE], np.roll(_shape(inputs, SEASONS), 6 if is_southern(inputs) else 0)
        monthly_kwh = (_shape(inputs, YEARLY)[0] if yearly is None else yearly) * seasons / seasons.sum()
    return BilledLoad(monthly_kwh, _shape(inputs, HOURS))


def is_southern(inputs: Inputs) -> bool:
    return inputs[HEMISPHERE] == SOUTH or (inputs[HEMISPHERE] == BY_THE_CLOCK and inputs[CLOCK] in SOUTHERN)


def has_northern_seasons_in_the_south(inputs: Inputs) -> bool:
    """Whether a yearly use is spread over the wrong months, as a format 1 workbook spreads it."""
    return inputs[CLOCK] in SOUTHERN and not is_southern(inputs) and not (_METERED | _BILLED).evaluate(inputs.cells)


def draw_shapes(layout: Layout) -> None:
    page = layout.page("Load shapes", "Illustrative load shapes", (18, *[12] * len(_COLUMNS)), tab="data", hidden=True)
    page.paragraph(
        "These shapes are illustrative: they follow each kind of farm's routine, and were not measured. Change them "
        "to suit the farm. Within a column only the proportions matter. South of the equator the months move by six.",
        "note",
    )
    for table in _SHAPES:
        page.heading(table.label)
        page.table(table)
    page.fit_on_one_sheet_of_paper()


def _shape(inputs: Inputs, table: Table) -> Floats:
    """The table's column for the chosen kind of farm."""
    column = number(_COLUMNS[inputs[FARM_TYPE]], inputs[FARM_TYPE])
    values = inputs[table].numbers(column)
    if len(values) != table.rows or not np.any(values):
        raise InputError(
            f'"{table.label}" needs exactly {table.rows} rows of numbers, not all 0. Undo the change to it.',
            table.name_of(column),
        )
    return values
