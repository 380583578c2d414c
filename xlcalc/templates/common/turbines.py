"""The Turbines sheet, with the library and a place to paste a curve, and the inputs that site a turbine."""

from collections.abc import Callable
from typing import cast

from xlcalc.errors import InputError
from xlcalc.sheets.book import Area
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import ONE_PLACE, Field, Usual, choice, number, text
from xlcalc.sheets.declaring.items import Fixed, Table
from xlcalc.sheets.declaring.rules import Unused
from xlcalc.sheets.declaring.terms import Term, any_of, equals, largest
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.templates.common.caution_cell import caution_cell, draw_caution
from xlcalc.turbines import LATEST_EDITION, Turbine, find_turbine, library, typed_turbine
from xlcalc.wind.atmosphere import OPEN_FIELD_SHEAR
from xlcalc.wind.curve import DensityMethod, PowerCurve
from xlcalc.wind.site import Site

PASTED = "Pasted curve"
CURVE_SPEED = number("speed", "Wind speed", "m/s")
CURVE_POWER = number("power", "Power", "kW", minimum=None)
PASTED_CURVE = Table("pasted_curve", "Pasted curve", (CURVE_SPEED, CURVE_POWER), rows=1000, long=True, role="fact")
PASTED_METHOD = choice(
    "pasted_density_method",
    "Thin air acts on",
    ("speed", "power"),
    note='"speed" for pitch control, "power" for stall control.',
    source="IEC 61400-12-1, for pitch control",
)
CURVE_CAUTION = caution_cell("pasted_curve_caution")
CURVE_FIGURES = (PASTED_METHOD, PASTED_CURVE)
CURVE_INPUTS = (PASTED_METHOD, CURVE_CAUTION, PASTED_CURVE)
"""List these among a template's inputs when it calls ``draw_turbines``."""

# fmt: off
MEASURED_HEIGHT = number("measured_height_m", "Height of the wind figures", "m", 10, above=0, maximum=500, role="fact",
                         usual=Usual(1.5, 200, if_high="Is that feet?"), note="Weather stations measure at 10 m.")
HUB_HEIGHT = number("hub_height_m", "Hub height", "m", 30, above=0, maximum=300, role="fact",
                    usual=Usual(5, 170, if_high="Is that feet?"), note="The height of the tower.")
SHEAR = number("shear_exponent", "Wind shear exponent", "", OPEN_FIELD_SHEAR, maximum=1, fmt="0.000",
               usual=Usual(high=0.45), source="The one-seventh law, for open ground",
               note="About 0.10 over water, 0.14 over open fields, 0.30 among trees and buildings.")
AIR_DENSITY = number("air_density", "Air density", "kg/m³", minimum=0.5, maximum=1.8, fmt="0.000", estimated=True,
                     usual=Usual(0.7, 1.45),
                     note="Blank: from the data's temperature and pressure, or else the elevation.").or_blank()
ELEVATION = number("elevation_m", "Elevation", "m", 0, minimum=-500, maximum=6000, note="Above sea level.",
                   usual=Usual(high=4500, if_high="Is that feet?"), source="Sea level, where the air is densest")
# fmt: on
SITE = (MEASURED_HEIGHT, HUB_HEIGHT, SHEAR, AIR_DENSITY, ELEVATION)


def read_site(inputs: Inputs) -> Site:
    """The site of a template that lists ``SITE`` among its inputs."""
    return Site(inputs[MEASURED_HEIGHT], inputs[HUB_HEIGHT], inputs[SHEAR], inputs[AIR_DENSITY], inputs[ELEVATION])


def turbine_input(default: str, name: str = "turbine") -> Field[str]:
    """A cell that offers the library's turbines."""
    note = f'Pick from the list. For "{PASTED}", fill in the Power curve sheet.'
    return text(name, "Turbine", default, suggestions="turbine_names", note=note, role="fact")


def machine_of(turbine: Field) -> Term:
    """What tells one turbine from another, for a ``Quote``: its name without the size, or a pasted curve's peak."""
    name, peak = turbine.name, largest(PASTED_CURVE.column(CURVE_POWER))
    is_pasted = equals(turbine, PASTED)
    return Term(
        f'IF({is_pasted.formula},{peak.formula},LEFT({name}&" (",FIND(" (",{name}&" (")))',
        lambda values: (
            peak.evaluate(values) if is_pasted.evaluate(values) else f"{values[name] or ''}".partition(" (")[0] + " "
        ),
    )


def curve_unused(*turbines: Field) -> Unused:
    """The rule that a pasted curve counts only where one of these cells or columns picks it."""
    is_picked = any_of(*(equals(turbine, PASTED) for turbine in turbines))
    return Unused(CURVE_FIGURES, ~is_picked, f'the turbine is not "{PASTED}".')


def named_turbine(inputs: Inputs, name: str, field: str = "turbine", row: int | None = None) -> Turbine:
    """The library's turbine of that name, or the pasted one. ``field`` and ``row`` say where it was typed."""
    if name.strip().casefold() != PASTED.casefold():
        return _blaming(lambda: find_turbine(name.strip()), field, row)
    points = inputs[PASTED_CURVE]
    speed, power, method = points.numbers(CURVE_SPEED), points.numbers(CURVE_POWER), inputs[PASTED_METHOD]
    return _blaming(
        lambda: typed_turbine(PowerCurve(speed, power, cast(DensityMethod, method))), "pasted_curve_speed", None
    )


def beyond_class(turbine: Turbine, hub_mean_m_s: float) -> str:
    """Warn that the wind is more than a turbine is built for, or return ""."""
    if not turbine.is_beyond_class(hub_mean_m_s):
        return ""
    limit = "any IEC class is built for"
    if turbine.class_mean_m_s:
        limit = (
            f"the {turbine.class_mean_m_s:g} m/s that the {turbine.name} is built for (IEC class {turbine.iec_class})"
        )
    return (
        f"The mean wind at the hub, {hub_mean_m_s:.1f} m/s, is more than {limit}. It may wear out early, and lose its "
        "warranty. Ask the maker, or choose another turbine."
    )


def _blaming(find: Callable[[], Turbine], field: str, row: int | None) -> Turbine:
    try:
        return find()
    except InputError as error:
        raise InputError(str(error), field, error.row if row is None else row) from error


def draw_turbines(layout: Layout) -> None:
    page = layout.page("Power curve", "A pasted power curve", (20, 14, 3, 60), tab="data")
    page.paragraph(
        f'For a turbine that the library lacks, paste its curve below and pick "{PASTED}" as the turbine. '
        "Use the curve for standard air (1.225 kg/m³), with rising speeds. Output is zero past the last point.",
        "note",
    )
    page.fields(PASTED_METHOD)
    draw_caution(page, CURVE_CAUTION)
    page.skip()
    page.table(PASTED_CURVE)

    page = layout.page(
        "Turbines", "Turbine library", (25, 9, 9, 9, 9, 7, 12, 20, 70), landscape=True, tab="data", hidden=True
    )
    page.paragraph(
        "Curves from NREL's turbine-models (BSD-3-Clause, © 2020 Alliance for Sustainable Energy, LLC), "
        "its dw-tap-api and SAM, Pavez 2008 and Sarafidis 1991. Reference turbines are designs on paper, and legacy "
        "ones are no longer sold. Most statuses are NREL's of 2020. IEC classes I, II and III are built for mean hub "
        "winds of up to 10, 8.5 and 7.5 m/s. For class S, or none, ask the maker.",
        "note",
    )
    turbines = library(LATEST_EDITION)
    columns = (
        Fixed("name", "Turbine", [PASTED, *(t.name for t in turbines)]),
        Fixed("rated_kw", "Rated", ["", *(t.rated_kw for t in turbines)], "kW", ONE_PLACE),
        Fixed("rotor_m", "Rotor", ["", *(t.rotor_diameter_m or "" for t in turbines)], "m", ONE_PLACE),
        Fixed("cut_in", "Starts", ["", *(t.cut_in_m_s for t in turbines)], "m/s", ONE_PLACE),
        Fixed("cut_out", "Stops", ["", *(t.cut_out_m_s for t in turbines)], "m/s", ONE_PLACE),
        Fixed("class", "Class", ["", *(t.iec_class for t in turbines)]),
        Fixed("status", "Status", ["", *(t.status for t in turbines)]),
        Fixed("source", "Source", ["Power curve sheet", *(t.source for t in turbines)]),
        Fixed("note", "Note", ["", *(t.note for t in turbines)]),
    )
    page.sheet.repeat_rows(page.row)
    offered = Area(page.name, page.row + 1, page.last + 1, len(turbines) + 1)
    page.table(Table("library", "Turbine library", columns, len(turbines) + 1))
    page.sheet.print_area(0, 0, page.row - 1, page.last)
    page.sheet.set_column(offered.column, offered.column, None, None, {"hidden": True})
    for row, words in enumerate((PASTED, *(t.name_and_size for t in turbines)), start=offered.row):
        page.put(row, offered.column, words)
    layout.define("turbine_names", offered)
