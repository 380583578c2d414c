"""The tax preset: Run copies its rules into cells that stay the advisor's to edit."""

from collections.abc import Iterator
from datetime import date

from xlcalc.finance.depreciation import DECLINING_BALANCE
from xlcalc.finance.presets import PRESETS, TaxPreset
from xlcalc.power.tariff import SELL_ALL
from xlcalc.sheets.book import Value
from xlcalc.sheets.cells.history import is_same
from xlcalc.sheets.cells.vetting import Change, Vetting
from xlcalc.sheets.declaring.fields import NO, YES, Field
from xlcalc.sheets.declaring.rules import DEFAULT, ESTIMATED
from xlcalc.sheets.declaring.sentences import first_of
from xlcalc.sheets.declaring.terms import equals
from xlcalc.sheets.drawing.page import Page
from xlcalc.templates.farm.inputs import tax
from xlcalc.templates.farm.inputs.facts import EXPORT_SCHEME


def in_words(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


IN_SERVICE_BY = first_of(
    *(
        (equals(tax.PRESET, preset.name).formula, f" Be in service by {in_words(preset.in_service_by)}.")
        for preset in PRESETS.values()
    )
)
"""A sentence on the chosen preset's deadline, if one is chosen."""


def draw_preset(page: Page) -> None:
    """Who qualifies for the chosen preset, until when, and its sources. With none chosen, these lines are empty."""
    about = {
        preset.name: (
            f'Who qualifies for the tax preset "{preset.name}": {preset.who_qualifies}',
            f"Until when: {preset.until}",
            f"Federal rules as they stood on {in_words(preset.checked_on)}. Sources: {preset.sources}",
        )
        for preset in PRESETS.values()
    }
    chosen = [equals(tax.PRESET, name).formula for name in about]
    for line, texts in enumerate(zip(*about.values(), strict=True), start=1):
        page.paragraph(first_of(*zip(chosen, texts, strict=True)), "status", name := f"preset_terms_{line}", lines=1)
        page.layout.provenance.append(name)
        page.fit(page.row - 1, max(texts, key=len), sum(page.widths[1:]), "status")


def follow_the_preset(vetting: Vetting) -> Iterator[Change]:
    """Apply a preset that has just been chosen, or undo one that was dropped. A cell set in the same go wins."""
    inputs = vetting.inputs
    if not inputs.has(tax.PRESET):
        return
    preset, sells_all = PRESETS.get(inputs[tax.PRESET]), inputs[EXPORT_SCHEME] == SELL_ALL
    is_new = not is_same(inputs[tax.PRESET], vetting.at_last_run(tax.PRESET))
    if preset and is_new:
        yield from _applied(vetting, preset, sells_all)
    elif preset:
        yield from _limit_as_the_scheme_needs(vetting, preset, sells_all)
    elif is_new:
        yield from _undone(vetting)


def cells_of_preset(preset: TaxPreset, sells_all: bool) -> dict[Field, Value]:
    rules = preset.depreciation
    cells: dict[Field, Value] = {
        tax.TAX_CREDIT_RATE: preset.tax_credit_rate,
        tax.BASIS_REDUCTION: preset.credit_basis_reduction,
        tax.BASIS_YEAR: preset.credit_basis_year,
        tax.GRANT_IS_TAXABLE: YES if preset.grant_is_taxable else NO,
        tax.METHOD: rules.method,
        tax.WRITEOFF: rules.first_year_writeoff,
        tax.LIMITED: YES if preset.limits_sellers and sells_all else NO,
        tax.INCENTIVES_DATE: in_words(preset.checked_on),
    }
    if rules.method == DECLINING_BALANCE:
        cells |= {tax.DECLINING_RATE: rules.rate, tax.FIRST_YEAR_FACTOR: rules.first_year_factor}
    return cells


def _applied(vetting: Vetting, preset: TaxPreset, sells_all: bool) -> Iterator[Change]:
    cells = cells_of_preset(preset, sells_all)
    kept = [cell for cell in cells if vetting.has_changed(cell)]
    note = (
        f'The preset "{preset.name}" has set the tax credit and depreciation on the Assumptions sheet. '
        f"Check that the farm qualifies: see under {vetting.place(tax.PRESET)}."
    )
    if kept:
        note += f" What you entered was kept in {', '.join(map(vetting.place, kept))}."
    for i, cell in enumerate(cell for cell in cells if cell not in kept):
        yield Change(cell, cells[cell], "" if i else note, ESTIMATED)


def _limit_as_the_scheme_needs(vetting: Vetting, preset: TaxPreset, sells_all: bool) -> Iterator[Change]:
    wanted = cells_of_preset(preset, sells_all)[tax.LIMITED]
    if _is_the_presets(vetting, tax.LIMITED) and vetting.inputs[tax.LIMITED] != wanted:
        note = (
            f'The farm {"now sells" if sells_all else "no longer sells"} all its energy, so the preset "{preset.name}" '
            f'has set {vetting.place(tax.LIMITED)} to "{wanted}".'
        )
        yield Change(tax.LIMITED, wanted, note, ESTIMATED)


def _undone(vetting: Vetting) -> Iterator[Change]:
    note = "With no tax preset, the cells that the last one had set are back at their defaults."
    for i, cell in enumerate(cell for cell in tax.INPUTS if isinstance(cell, Field) and _is_the_presets(vetting, cell)):
        yield Change(cell, cell.default, "" if i else note, DEFAULT)


def _is_the_presets(vetting: Vetting, cell: Field) -> bool:
    """Whether a cell holds what a preset put there. Its origin cannot tell, as that may read "not used"."""
    mark = vetting.history.marks.get(cell.name)
    if mark is None or mark.origin != ESTIMATED or vetting.has_changed(cell):
        return False
    return is_same(mark.value, vetting.inputs.cells[cell.name])
