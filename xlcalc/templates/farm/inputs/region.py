"""A province's or state's starting figures: Run copies them into cells that stay the advisor's to edit."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from xlcalc.regions import REGIONS, Figure, Region
from xlcalc.sheets.book import Value
from xlcalc.sheets.cells.history import is_same
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.cells.vetting import Change, Vetting
from xlcalc.sheets.declaring.fields import TEXT, Field, text
from xlcalc.sheets.declaring.items import Table
from xlcalc.sheets.declaring.rules import DEFAULT, ESTIMATED, EXAMPLE
from xlcalc.sheets.declaring.sentences import sentence, when
from xlcalc.sheets.drawing.page import Page
from xlcalc.templates.common.place import LATITUDE, LONGITUDE, PLACE, read_place
from xlcalc.templates.farm.inputs import load, tariff
from xlcalc.templates.farm.inputs.costs import EMISSIONS
from xlcalc.templates.farm.inputs.facts import ELECTRICITY_RATE, EXPORT_RATE, EXPORT_SCHEME

REGION_FIGURES = Table("region_figures", "The region's starting figures", (text("text", "Figure"),), 6, since=2)
TERMS_CHECKED = text(
    "utility_terms_checked",
    "Terms checked with the utility on",
    live=True,
    fmt=TEXT,
    role="label",
    since=2,
    note="With a date here, the next Run no longer cautions that the region's figures are old.",
).or_blank()
_UNUSUAL_RATE = 1.5
"""So many times the typical rate, or so many times less."""
_OF_THE_SCHEME: tuple[Field, ...] = (EXPORT_RATE, tariff.CREDITS, tariff.SETTLEMENT_MONTH, tariff.SIZE_LIMIT)
_CELLS: tuple[Field, ...] = (EMISSIONS, EXPORT_SCHEME, *_OF_THE_SCHEME, tariff.CLOCK, load.HEMISPHERE)


def follow_the_region(vetting: Vetting) -> Iterator[Change]:
    """Once the place or the scheme changes, fill in each cell that the advisor has not set."""
    if not any(map(vetting.has_changed, (PLACE, LATITUDE, LONGITUDE, EXPORT_SCHEME))):
        return
    inputs, place = vetting.inputs, read_place(vetting.inputs)
    region = REGIONS.get(place.region) if place else None
    wanted: dict[Field, Value] = {cell: figure.value for cell, figure in _figures(region).items()}
    if place:
        wanted |= {tariff.CLOCK: place.daylight_saving, **({load.HEMISPHERE: load.SOUTH} if place.latitude < 0 else {})}
    if region and region.settlement_month:
        wanted[tariff.SETTLEMENT_MONTH] = region.settlement_month
    if not _is_free(vetting, EXPORT_SCHEME) and inputs.cells[EXPORT_SCHEME.name] != wanted.get(EXPORT_SCHEME):
        wanted = {cell: value for cell, value in wanted.items() if cell not in _OF_THE_SCHEME}
    free = [cell for cell in _CELLS if _is_free(vetting, cell)]
    filled = [cell for cell in free if cell in wanted and not is_same(inputs.cells[cell.name], wanted[cell])]
    note = f"Estimated from the place: {', '.join(map(vetting.place, filled))}. Check them with the utility."
    for i, cell in enumerate(filled):
        yield Change(cell, wanted[cell], "" if i else note, ESTIMATED)
    for cell in free:
        mark = vetting.history.marks.get(cell.name)
        if cell not in wanted and mark and mark.origin == ESTIMATED:
            yield _taken_back(vetting, cell)


def region_values(inputs: Inputs) -> dict[str, Any]:
    """List each figure with its date and source."""
    region = region_of(inputs)
    figures = _figures(region) | ({ELECTRICITY_RATE: region.typical_rate} if region and region.typical_rate else {})
    return {REGION_FIGURES.name: [[_line(cell, figure)] for cell, figure in figures.items()]}


def region_cautions(inputs: Inputs) -> Iterator[str]:
    """What could overturn the verdict. The client's report shows these too."""
    region = region_of(inputs)
    if region is None:
        return
    old = [
        f"{inputs.place(cell)} from {figure.as_of.year}"
        for cell, figure in _figures(region).items()
        if cell is not EMISSIONS and figure.is_old(date.today()) and is_same(inputs.cells[cell.name], figure.value)
    ]
    if old and not inputs[TERMS_CHECKED]:
        yield (
            f"Some starting figures for {region.name} are old: {', '.join(old)}. Check them with the utility, and "
            f"enter the date in {inputs.place(TERMS_CHECKED)}."
        )
    if region.typical_rate and inputs[ELECTRICITY_RATE] > region.typical_rate.value * _UNUSUAL_RATE:
        yield f"{_beside_the_typical(inputs, region, 'above')} Leave out fixed and demand charges."


def region_notes(inputs: Inputs, tier_rate: float | None) -> Iterator[str]:
    """For the advisor alone. A farm whose use reaches a cheaper tier has that as its usual rate."""
    region = region_of(inputs)
    usual = tier_rate or (region.typical_rate.value if region and region.typical_rate else 0)
    if region and inputs[ELECTRICITY_RATE] < usual / _UNUSUAL_RATE:
        yield f"{_beside_the_typical(inputs, region, 'below')} Count delivery charges that go by the kWh."


def draw_region(page: Page) -> None:
    page.heading("The place")
    page.fields(LATITUDE, LONGITUDE, TERMS_CHECKED)
    name = REGION_FIGURES.name_of(REGION_FIGURES.fields[0])
    page.layout.provenance += [f"INDEX({name},{row})" for row in range(1, REGION_FIGURES.rows + 1)]
    checked = sentence("The terms were checked with the utility on {day}.", day=TERMS_CHECKED)
    page.layout.provenance.append(when(f'{TERMS_CHECKED.name}=""', "", checked).expression)
    with page.part(f"COUNTA({name})>0"):
        page.subheading(f"{REGION_FIGURES.label}: estimates, which your own figures replace")
        page.sentences(REGION_FIGURES, [2] * REGION_FIGURES.rows, style="listed")


def region_of(inputs: Inputs) -> Region | None:
    place = read_place(inputs)
    return REGIONS.get(place.region) if place else None


def _figures(region: Region | None) -> dict[Field, Figure[Any]]:
    if region is None:
        return {}
    export_rate = region.export_rate
    if region.export_at_retail and region.typical_rate:
        export_rate = replace(region.typical_rate, note="Exports earn the farm's own price for energy.")
    found: dict[Field, Figure[Any] | None] = {
        EMISSIONS: region.co2_kg_kwh,
        EXPORT_SCHEME: region.export_scheme,
        EXPORT_RATE: export_rate,
        tariff.CREDITS: region.unused_credits,
        tariff.SIZE_LIMIT: region.size_limit_kw,
    }
    return {cell: figure for cell, figure in found.items() if figure}


def _is_free(vetting: Vetting, cell: Field) -> bool:
    """Whether a cell is blank, or holds what nobody entered. Its origin cannot tell, as that may read "not used"."""
    held, mark = vetting.inputs.cells[cell.name], vetting.history.marks.get(cell.name)
    if held is None:
        return not (cell.optional and vetting.has_changed(cell))
    is_unset = mark is not None and mark.origin in (DEFAULT, ESTIMATED, EXAMPLE) and is_same(mark.value, held)
    return is_unset and not vetting.has_changed(cell)


def _taken_back(vetting: Vetting, cell: Field) -> Change:
    note = f"{vetting.place(cell)} was an estimate for another place or scheme, and has been taken back."
    if cell.role != "fact":
        return Change(cell, cell.default, note, DEFAULT)
    return Change(cell, None, note) if vetting.started_blank else Change(cell, cell.default, note, EXAMPLE)


def _line(cell: Field, figure: Figure[Any]) -> str:
    label = "Typical rate" if cell is ELECTRICITY_RATE else cell.label
    value = figure.value if isinstance(figure.value, str) else f"{figure.value:,.4g} {cell.unit}"
    dated = f"As of {figure.as_of:%B %Y}{' (old)' if figure.is_old(date.today()) else ''}"
    return f"{label}: {value}. {dated}, from {figure.source}. {figure.note}".strip()


def _beside_the_typical(inputs: Inputs, region: Region, side: str) -> str:
    assert region.typical_rate
    typical = f"the ${region.typical_rate.value:.3f} a kWh that is typical of {region.name}"
    return f"The rate in {inputs.place(ELECTRICITY_RATE)} is far {side} {typical}."
