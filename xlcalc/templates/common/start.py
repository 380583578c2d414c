"""The Start sheet."""

from collections.abc import Sequence

from xlcalc.sheets.cells.history import BLANK
from xlcalc.sheets.declaring.fields import FORMAT_VERSION, GENERAL
from xlcalc.sheets.declaring.sentences import sentence, when
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.template import Template
from xlcalc.templates.common.report import REPORT_SETTINGS

MACROS_ON = "XLCALC_MACROS_ON"
"""A function among the workbook's macros. It is an error while they are off."""
_IF_MACROS_ARE_OFF = (
    "If this note is red, or the buttons do nothing, macros are off.\n"
    "Excel: click Enable Content. If its bar is red, close the file, right-click it, and tick Properties > Unblock.\n"
    "LibreOffice: add this file's folder under Tools > Options > LibreOffice > Security > Macro Security > "
    "Trusted Sources. Then close the file, and open it again."
)


def draw_start(layout: Layout, template: Template, example: str, buttons: Sequence[tuple[str, str]]) -> None:
    page = layout.page("Start", template.title, (20, 80), tab="input")
    page.paragraph(template.purpose, "lead")
    if example == BLANK:
        page.paragraph(
            "This workbook started blank. It has sourced assumptions, and only the facts you enter.", "status"
        )
    else:
        page.paragraph(
            f"This workbook started as an example: {template.examples[example].title}. For a client, start from a "
            "blank one: New on the xlcalc tab or menu, or a copy from the workbooks/blank folder.",
            "status",
        )
        leftovers = sentence("Still the example's: {facts}.", facts="example_facts")
        page.paragraph(when('example_facts=""', "", leftovers), "status", lines=3)

    page.heading("Three steps")
    for number, step in enumerate(template.steps, start=1):
        page.paragraph(f"{number}.  {step}")
    page.buttons(buttons)
    page.paragraph(_IF_MACROS_ARE_OFF, "note", "macros_off_note", lines=4)
    # A cell would keep its saved value. A conditional format is worked out whenever it is shown.
    page.alert_when(f"=ISERROR({MACROS_ON}())")
    page.paragraph(
        "Each button is on the xlcalc tab or menu too. They and the functions need xlcalc on this computer. "
        "Without it, or without macros, the ordinary formulas still recalculate. To install: on Windows, double-click "
        'install-xlcalc.cmd in the xlcalc folder; elsewhere, run "sh install-xlcalc.sh" there.',
        "note",
        "macro_note",
    )

    page.heading("For the client's report")
    for setting in REPORT_SETTINGS:
        page.wide_input(setting)

    page.heading("Reading the cells")
    for style, sample, meaning in (
        ("input", "Input", "Yours to change."),
        ("plain", "Formula", "Recalculates at once. Click it to see how it is worked out."),
        ("result", "Result of Run", "Written by the Run button, and changes only when you press it."),
    ):
        page.put(page.row, 1, sample, style, align="center", locked=True)
        page.put(page.row, 2, meaning, indent=1)
        page.skip()
    page.paragraph(
        "An input turns amber while it is needed, grey while it is not used, and red while it holds the verdict back. "
        "Yellow tabs take inputs, green ones give answers, blue ones show the workings, and grey ones hold data. "
        "Sheets are protected against mistakes, without a password. You may insert rows and add sheets. "
        "To look through the turbine library or xlcalc's functions, right-click a tab and show the sheet Turbines "
        "or Functions.",
        "note",
    )

    page.heading("About this workbook")
    page.paragraph(
        "These figures are planning estimates, and only as good as the weather data and prices entered. "
        "Get quotations, and for a turbine measure the wind, before committing money."
    )
    page.paragraph(template.credit, "note")
    for label, name, value in (
        ("Template", "template_name", template.name),
        ("Format version", "format_version", FORMAT_VERSION),
        ("Started from", "example_name", example),
    ):
        page.put(page.row, 1, label, "note")
        page.put(page.row, 2, value, "note", GENERAL, align="left")
        page.name_cell(name, 2)
        page.skip()
