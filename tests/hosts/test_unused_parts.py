"""A part that is not used is neither shown nor printed."""

import io
import re
from dataclasses import replace

import openpyxl
import pytest

from tests.excel.model import Model
from tests.upgrade.edits import opened, parts, saved
from udfs.closed.book import FileBook
from udfs.closed.sheet_xml import parse_reference
from udfs.shim import vba_project
from xlcalc.actions.parts import show_used_parts
from xlcalc.sheets.book import Area, Block
from xlcalc.sheets.declaring.fields import text
from xlcalc.sheets.declaring.rulebook import Rulebook
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.record import draw_record
from xlcalc.templates.catalog import TEMPLATE_NAMES

CLIENT = text("client_name", "Client")
CHART = """
(chart,) = doc.Sheets["Main"].DrawPage
result = [chart.Visible, chart.Printable, chart.Position.X, chart.Position.Y, chart.Size.Height]
"""
STATE = """
rows = [r + 1 for r in range(20) if not doc.Sheets["Main"].Rows[r].IsVisible]
extra = doc.Sheets["Extra"]
result = [rows, extra.IsVisible, len(extra.PrintAreas), doc.Sheets["Main"].isProtected()]
"""


@pytest.fixture(scope="module")
def drawn():
    """Rows 8 to 10 are the outer part, and row 9 the inner. The sheet Extra is a third. A chart goes with the outer."""
    layout = Layout("Parts", Rulebook((CLIENT,), ()), {CLIENT.name: None})
    page = layout.page("Main", "Main")
    page.fields(CLIENT)
    for name in ("outer", "inner", "extra"):
        page.put(page.row, 2, 1)
        page.name_cell(name, 2)
        page.skip()
    with page.part("outer=1"):
        page.calc("First", "=1")
        with page.part("inner=1"):
            page.calc("Second", "=2")
        page.skip()
    page.calc("Always", "=3")
    page.skip(20)
    with page.part("outer=1"):
        page.charts(Chart("column", "Chart", "inner", (Series("Inner", "inner"),), from_zero=True), rows=10)
    extra = layout.page("Extra", "Extra")
    extra.sheet.print_area("A1:D9")
    extra.sheet.activate()
    extra.shown_when("extra=1")
    draw_record(layout, {})
    return layout.finish(vba_project())


def switch(book, **flags):
    book.write([Block(book.names()[name], [[float(flag)]]) for name, flag in flags.items()])
    book.recalculate()
    return show_used_parts(book)


def seen(book):
    return openpyxl.load_workbook(io.BytesIO(book.to_bytes()))


def hidden_rows(book):
    return sorted(number for number, row in seen(book)["Main"].row_dimensions.items() if row.hidden and number < 20)


def edited(data, change):
    change(workbook := opened(data))
    return FileBook(saved(workbook))


def test_a_row_is_shown_only_if_every_part_that_holds_it_is(drawn):
    book = FileBook(drawn)
    for outer, inner, rows in [(1, 0, [9]), (0, 0, [8, 9, 10]), (0, 1, [8, 9, 10]), (1, 0, [9]), (1, 1, [])]:
        assert switch(book, outer=outer, inner=inner) == []
        assert hidden_rows(book) == rows


def test_a_sheet_goes_and_comes_back_with_its_print_area(drawn):
    switch(book := FileBook(drawn), extra=0)
    copy = seen(book)
    assert (copy["Extra"].sheet_state, copy["Extra"].print_area, copy.active.title) == ("hidden", "", "Main")
    assert [sheet.title for sheet in copy if sheet.sheet_view.tabSelected] == ["Main"]
    switch(book := FileBook(book.to_bytes()), extra=1)
    assert (seen(book)["Extra"].sheet_state, seen(book)["Extra"].print_area) == ("visible", "'Extra'!$A$1:$D$9")


def test_what_the_user_hid_or_showed_stays_so_but_not_in_a_client_copy(drawn):
    switch(book := FileBook(drawn), inner=0)
    book.set_rows_hidden({Area("Main", 7, 0): True, Area("Main", 8, 0): False})
    book.hide_sheet("Extra")
    before = book.to_bytes()
    show_used_parts(book)
    assert book.to_bytes() == before
    show_used_parts(book, hide_again=True)
    assert (hidden_rows(book), seen(book)["Extra"].sheet_state) == ([8, 9], "hidden")


def test_rows_with_a_note_beside_them_stay(drawn):
    book = FileBook(drawn)
    book.write([Block(Area("Main", 7, 9), [["Ask Bob"]])])
    switch(book, outer=0, inner=0)
    assert hidden_rows(book) == [9]


@pytest.mark.parametrize("target", ["Main!$A$8:$A$11", "Main!#REF!"], ids=["a row inserted", "deleted"])
def test_a_part_that_has_grown_or_gone_is_left_alone(drawn, target):
    book = edited(drawn, lambda workbook: setattr(workbook.defined_names["part_rows_2"], "attr_text", target))
    assert switch(book, outer=0, inner=0) == []
    assert hidden_rows(book) == [9]


def test_a_failure_is_a_warning_and_the_next_run_tries_again(drawn, tmp_path, log):
    (path := tmp_path / "parts.xlsm").write_bytes(drawn)
    book = (model := Model()).open(path)
    workbook = model.app.books[path.name].api
    workbook.Protect("secret", True)
    (warning,) = switch(book, extra=0, inner=0)
    assert "protected with a password" in warning
    assert workbook.Worksheets("Main").Range("A9").EntireRow.Hidden
    assert log.exists()
    workbook.Unprotect("secret")
    assert show_used_parts(book) == []
    assert workbook.Worksheets("Extra").Visible == 0


def test_libreoffice_leaves_the_sheet_and_saves_it_without_a_print_area(office, drawn, tmp_path):
    (path := tmp_path / "parts.xlsm").write_bytes(drawn)
    # Only a window that is shown has its active sheet saved.
    office.open(path).script(
        "frame = doc.CurrentController.Frame; frame.ContainerWindow.Visible = True; frame.activate()"
    )
    assert switch(office.book, inner=0, extra=0) == []
    assert office.script(STATE) == [[9], False, 0, True]
    office.save_as(path := tmp_path / "saved.xlsm")
    assert office.open(path).script(STATE) == [[9], False, 0, True]
    assert switch(office.book, inner=1, extra=1) == []
    assert office.script(STATE) == [[], True, 1, True]


@pytest.mark.parametrize("shown_by", ["libreoffice", "file"])
def test_a_chart_that_libreoffice_saved_hidden_comes_back_whole(office, drawn, tmp_path, shown_by):
    (path := tmp_path / "parts.xlsm").write_bytes(drawn)
    whole = office.open(path).script(CHART)
    switch(book := FileBook(drawn), outer=0)
    book.save_copy(path)
    assert not office.open(path).script(CHART)[0]
    office.save_as(path := tmp_path / "saved.xlsm")
    book = FileBook(path.read_bytes()) if shown_by == "file" else office.open(path).book
    assert switch(book, outer=1) == []
    book.save_copy(path := tmp_path / "shown.xlsm")
    # Within two millimetres.
    assert office.open(path).script(CHART) == pytest.approx(whole, abs=200)
    assert office.script(CHART)[:2] == [True, True]


def test_the_add_in_hides_a_chart_and_puts_it_back_over_its_rows(drawn, tmp_path):
    (path := tmp_path / "parts.xlsm").write_bytes(drawn)
    book = (model := Model()).open(path)
    sheet = model.app.books[path.name].api.Worksheets("Main")
    (chart,) = sheet.Shapes
    assert (switch(book, outer=0), chart.Visible) == ([], False)
    sheet.Unprotect("")
    chart.Top, chart.Height = 1, 1
    assert (switch(book, outer=1), chart.Visible) == ([], True)
    rows = sheet.Range(book.names()["part_chart_1"].address())
    assert (chart.Top, chart.Height) == pytest.approx((rows.Top, rows.Height), abs=4)


def test_undo_of_run_brings_back_what_it_hid(office, workbook):
    hidden = "result = [[s.IsVisible, s.queryVisibleCells().RangeAddressesAsString] for s in doc.Sheets]"
    # LibreOffice 25.2 brings a sheet back only in a document that is shown.
    office.open(workbook(), shown=True)
    # As if the last Run had left every part shown, so that this one has some to hide.
    shown = replace(office.book.names()["parts_state"], columns=1)
    office.book.write([Block(shown, [[1.0]] * shown.rows)])
    office.book.show_sheet("Options", "")
    office.script("for sheet in doc.Sheets: sheet.getCellRangeByName('A1:A400').Rows.IsVisible = True")
    before, steps = office.script(hidden), office.script("result = doc.UndoManager.AllUndoActionTitles")
    office.press("run")
    assert office.script(hidden) != before
    assert office.script("result = doc.UndoManager.AllUndoActionTitles") == ["xlcalc", *steps]
    office.script("doc.UndoManager.undo()")
    assert office.script(hidden) == before


@pytest.mark.parametrize("template", TEMPLATE_NAMES)
def test_no_chart_of_a_blank_has_all_its_cells_hidden(built, template):
    """LibreOffice would save it with figures of its own, and it would stay empty for good."""
    data = built(template, "blank")
    workbook = openpyxl.load_workbook(io.BytesIO(data))
    charts = b"".join(part for name, part in parts(data).items() if "charts/chart" in name).decode()
    areas = [parse_reference(reference) for reference in re.findall("<c:f>(.*?)</c:f>", charts)]
    assert areas
    for area in areas:
        rows = workbook[area.sheet].row_dimensions
        assert not all(rows[area.row + 1 + i].hidden for i in range(area.rows)), area
