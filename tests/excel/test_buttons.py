"""The ribbon and a template's buttons, from the click to the cells, in a model of Excel."""

from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from pyopenvba.exceptions import VBARuntimeError
from pytest import approx

from tests.excel.model import ERROR_BASE, Model
from tests.support.books import column, put, value
from udfs.excel.actions import perform
from udfs.excel.book import ExcelBook
from udfs.excel.dialogs import ExcelDialogs
from udfs.functions import FUNCTIONS
from udfs.setup import excel_trial as trial
from xlcalc.errors import FileError
from xlcalc.sheets.book import Area, Block
from xlcalc.templates.catalog import template_named

MANUAL, AUTOMATIC = -4135, -4105
BEFORE = [[1.5, "007"], [3, "=x"]]
OPTIONS = ("FormattingCells", "FormattingColumns", "FormattingRows", "InsertingColumns", "InsertingRows")
OPTIONS += ("InsertingHyperlinks", "DeletingColumns", "DeletingRows", "Sorting", "Filtering", "UsingPivotTables")


@pytest.fixture
def small(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "small.xlsx") as file:
        sheet = file.add_worksheet("Open")
        sheet.write_number("A1", 1.5)
        sheet.write_formula("A2", "=A1*2", None, 3)
        sheet.write_string("B1", "007")
        sheet.write_string("B2", "=x")
        sheet.write_formula("D1", "=PROJECT_NPV(8,1,1,1)", None, "#VALUE!")
        sheet.write_formula("D2", "=1/0", None, "#DIV/0!")
        sheet.protect("", {"format_cells": True, "insert_rows": True, "sort": True, "objects": True})
        file.add_worksheet("Locked").protect("secret")
    return path


def settings(model, book="small.xlsx", sheet="Open"):
    excel, sheet = model.app.api, model.app.books[book].sheets[sheet].api
    protection = [sheet.ProtectContents, sheet.ProtectDrawingObjects, sheet.ProtectScenarios, sheet.ProtectionMode]
    allowed = {option for option in OPTIONS if getattr(sheet.Protection, f"Allow{option}")}
    state = (excel.Calculation, excel.ScreenUpdating, excel.EnableEvents, excel.DisplayAlerts, excel.StatusBar)
    return state, protection, allowed


@pytest.mark.parametrize("calculation", [AUTOMATIC, MANUAL])
def test_a_write_leaves_protection_and_settings_as_they_were(small, calculation):
    model = Model()
    book = model.open(small)
    model.app.api.Calculation = calculation
    before = settings(model)
    assert before[2] == {"FormattingCells", "InsertingRows", "Sorting"}
    book.write([Block(Area("Open", 0, 0), [[2.0]])])
    assert book.read(Area("Open", 0, 0)) == [[2]]
    assert settings(model) == before


def test_a_write_that_fails_midway_is_taken_back(small):
    model = Model()
    book = model.open(small)
    before = settings(model)
    with pytest.raises(FileError, match="nothing was changed"):
        book.write([Block(Area("Open", 0, 0, 2, 2), [[9.0, 9.0], [9.0, None]]), Block(Area("Open", 2**20, 0), [[1.0]])])
    book.recalculate()
    assert book.read(Area("Open", 0, 0, 2, 2)) == BEFORE
    assert book.formulas()[1].formula == "=A1*2"
    assert settings(model) == before


def test_a_password_is_named_and_nothing_is_written(small):
    model = Model()
    book = model.open(small)
    before = settings(model)
    with pytest.raises(FileError, match=r"nothing was changed\. Locked is protected with a password"):
        book.write([Block(Area("Open", 0, 0), [[9.0]]), Block(Area("Locked", 0, 0), [[1.0]])])
    assert book.read(Area("Open", 0, 0, 2, 2)) == BEFORE
    assert settings(model) == before


def test_a_filtered_sheet_is_not_written_to(small):
    model = Model()
    book = model.open(small)
    sheet = model.app.books[small.name].sheets["Open"].api
    sheet.Unprotect()
    sheet.Range("A1:B2").AutoFilter(1, "5")
    with pytest.raises(FileError, match="A filter hides rows on Open"):
        book.write([Block(Area("Open", 0, 0, 2), [[1.0], [2.0]])])


def test_dates_from_1904_are_refused(small):
    model = Model()
    book = model.open(small)
    model.app.books[small.name].api.target.from_1904 = True
    with pytest.raises(FileError, match="1904"):
        book.names()


def test_if_python_dies_while_writing_excel_is_restored_and_says_so(small, monkeypatch):
    model = Model()
    model.open(small)
    before = settings(model)

    def die(excel, *_):
        excel.request("status", "xlcalc: Writing")
        excel.request("freeze")
        excel.request("unlock", small.name, "Open")
        assert settings(model)[:2] == ((MANUAL, False, False, False, "xlcalc: Writing"), [False] * 4)
        raise VBARuntimeError(462, "The remote server is unavailable.")

    monkeypatch.setattr("udfs.excel.actions.perform", die)
    model.click("run")
    assert settings(model) == before
    assert "xlcalc doctor" in model.messages[0]
    assert "remote server is unavailable" in model.messages[0]


def test_check_gives_the_reason_that_a_function_refused(small):
    model = Model()
    model.open(small)
    model.click("check")
    assert "Open!D1 shows #VALUE!. PROJECT_NPV, rate: It is 8, which means 800%" in model.messages[0]
    assert "Open!D2 shows #DIV/0!. It divides by zero" in model.messages[0]


def test_on_a_mac_check_says_that_functions_do_not_work(small):
    model = Model(mac=True)
    model.open(small)
    perform(model.excel, "check", small.name)
    assert "Excel for Mac cannot calculate" in model.messages[0].split("\n\n")[1]
    assert "It divides by zero" in model.messages[0].split("\n\n")[2]


@pytest.mark.slow
def test_doctor_s_trial_passes_every_function_and_run():
    model = Model()
    findings = list(trial.try_excel(model.excel))
    assert [str(finding) for finding in findings if finding.verdict != "pass"] == []
    assert len(findings) == len(FUNCTIONS) + 2
    assert model.messages == []
    assert len(model.app.books) == 1


@pytest.mark.slow
def test_doctor_s_trial_fails_when_python_cannot_start():
    model = Model()
    model.server.failure = VBARuntimeError(1000, "Could not create Python process.")
    findings = list(trial.try_excel(model.excel))
    assert {finding.verdict for finding in findings} == {"fail"}
    assert "Could not create Python process." in findings[-1].advice


@pytest.mark.slow
def test_on_a_mac_run_shows_progress_and_a_bad_input_keeps_the_results(workbook, monkeypatch):
    model, shown = Model(mac=True), []
    book = model.open(path := workbook("farm", "financed"))

    def progress(dialogs, text, real=ExcelDialogs.progress):
        real(dialogs, text)
        shown.append(model.app.api.StatusBar)

    monkeypatch.setattr(ExcelDialogs, "progress", progress)
    before, energy = settings(model, path.name, "Inputs"), value(book, "gross_energy_kwh")
    put(book, "gross_energy_kwh", None)
    perform(model.excel, "run", path.name)
    assert value(book, "gross_energy_kwh") == approx(energy)
    assert shown[0] == "xlcalc: Reading the inputs (press Run to cancel)"
    assert shown[-1].startswith("xlcalc: Writing the results")
    put(book, "hub_height_m", 0.0)
    perform(model.excel, "run", path.name)
    assert model.messages[-1].startswith(f"{book.names()['hub_height_m']} (Hub height) is 0.")
    assert value(book, "gross_energy_kwh") == approx(energy)
    assert settings(model, path.name, "Inputs") == before


@pytest.mark.slow
def test_new_makes_and_opens_a_workbook_and_never_overwrites(tmp_path):
    model, path = Model(), tmp_path / "Côté 2.1.xlsm"
    model.picks += [False, str(tmp_path / "Côté 2.1"), str(path)]
    for _ in range(2):
        model.click(f"new:farm:{next(iter(template_named('farm').examples))}")
    assert value(ExcelBook(model.excel, path.name), "total_cost") == approx(1831, abs=0.5)
    path.write_bytes(b"the advisor's work")
    model.click("new:farm:measured-wind")
    assert path.read_bytes() == b"the advisor's work"
    assert len(model.messages) == 1
    assert "never overwrites" in model.messages[0]


@pytest.mark.slow
def test_client_copy_asks_before_it_replaces_a_file(workbook, tmp_path):
    model, out = Model(), tmp_path / "for the client.xlsx"
    book = model.open(workbook())
    put(book, "client_name", "=Ferme 007")
    out.write_bytes(b"earlier")
    model.picks += [str(out)] * 2
    model.answers += [7, 6]  # No, then yes.
    model.click("client_copy")
    assert out.read_bytes() == b"earlier"
    model.click("client_copy")
    cell = book.names()["client_name"]
    assert openpyxl.load_workbook(out)[cell.sheet][cell.address()].value == "=Ferme 007"


@pytest.mark.slow
def test_import_data_fills_the_wind_record(workbook, tmp_path):
    model, data = Model(), tmp_path / "mast.csv"
    rows = (f"2023-03-15 {hour:02}:00,{speed}" for hour, speed in enumerate([4.5, 0, *[6] * 22]))
    data.write_text("\n".join(["time,wind speed 30 m (m/s)", *rows]))
    # The model searches every formula for each cell written, so the farm's thousands take it many minutes.
    book = model.open(workbook("grid", "blank"))
    model.picks.append([str(data)])
    model.click("import_data")
    assert "Press Run" in model.messages[-1]
    assert column(book, "wind_data_speed") == [4.5, 0, *[6] * 22]
    assert column(book, "wind_data_time")[12] == approx(45000.5)


def test_dialogs_give_what_was_chosen_and_nothing_when_cancelled():
    model = Model()
    dialogs = ExcelDialogs(model.excel)
    model.picks += [["/a b", "1.csv", "é.csv"], False]
    model.answers += ["10-", ""]
    assert dialogs.choose_files("Data") == [Path("/a b/1.csv"), Path("/a b/é.csv")]
    assert dialogs.choose_files("Data") == []
    assert [dialogs.ask("Height?"), dialogs.ask("Height?")] == ["10-", ""]


def test_file_dialogs_are_windows_own_over_excel_and_start_outside_xlcalc_s_folder():
    model = Model()
    model.picks.append("/OneDrive - Co-op/Roy.pdf")
    assert ExcelDialogs(model.excel).choose_save_path("Save", "Client copy.pdf") == Path("/OneDrive - Co-op/Roy.pdf")
    (shown,) = model.file_dialogs.shown
    assert (shown["hwndOwner"], shown["File"], shown["DefExt"]) == (model.app.api.Hwnd, "Client copy", "pdf")
    assert shown["Filter"].split("\0")[1::2] == ["*.pdf", "*.xlsx"]
    assert Path(shown["InitialDir"]).is_relative_to(Path.home())


def test_a_long_message_loses_nothing():
    model, lines = Model(), [f"Problem {i}. " + "word " * 60 + "end." for i in range(12)]
    ExcelDialogs(model.excel).show("\n\n".join(lines), False)
    assert max(map(len, model.messages)) < 1024
    assert all(any(line in page for page in model.messages) for line in lines)


def test_a_button_with_no_workbook_or_the_wrong_one_says_what_to_do(small):
    model = Model()
    model.click("run")
    model.open(small)
    model.click("run")
    assert model.messages[0].startswith("Open a workbook first")
    assert model.messages[1].startswith("This is not an xlcalc workbook")


@pytest.mark.slow
def test_without_the_add_in_a_template_keeps_its_budget_and_says_how_to_install(workbook):
    model = Model(installed=False)
    model.open(path := workbook())
    model.project(path.name).run("XlcalcRun")
    assert "install-xlcalc.cmd" in model.messages[0]
    assert model.call("PROJECT_NPV", 0.06, 1.0, 1.0, 1.0, book=path.name) == ERROR_BASE + 2029
    workbook = model.app.books[path.name]
    workbook.names["turbine_kw"].refers_to_range.raw_value = 7.0
    assert workbook.names["energy_kwh_at_max"].refers_to_range.api.Value2 == approx(2 * 10_681.944)
