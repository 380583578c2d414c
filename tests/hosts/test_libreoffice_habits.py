"""What LibreOffice does to a workbook unasked: it loses buttons, blocks macros, and records steps to undo."""

import pytest
from lxml import html
from pytest import approx

from tests.support import tutorial
from tests.support.office import Office
from xlcalc.sheets.drawing.styles import ALERT

BUTTONS = """
result = {}
for sheet in doc.Sheets:
    for shape in sheet.DrawPage:
        if shape.ShapeType.endswith("ControlShape"):
            form = shape.Control.Parent
            script = form.getScriptEvents(list(form).index(shape.Control))[0].ScriptCode
            box = [shape.Position.X, shape.Position.Y, shape.Size.Width, shape.Size.Height]
            result.setdefault(f"{sheet.Name}: {shape.Control.Label}", []).append([script, box])
"""
CONTENTS = """
result = {}
for sheet in doc.Sheets:
    used = sheet.createCursor()
    used.gotoEndOfUsedArea(True)
    result[sheet.Name] = hash(tuple(tuple(filter(None, row)) for row in used.getFormulaArray() if any(row)))
"""
SHOWN = """
result = {
    sheet.Name: [sheet.IsVisible, sheet.getCellRangeByName("A1:A300").queryVisibleCells().RangeAddressesAsString]
    for sheet in doc.Sheets
}
"""
STEPS = "result = doc.UndoManager.AllUndoActionTitles"
COMMAND = (
    "context.ServiceManager.createInstance('com.sun.star.frame.DispatchHelper')"
    ".executeDispatch(doc.CurrentController.Frame, '.uno:{}', '', 0, ())"
)
PROTECTED = "result = [sheet.Name for sheet in doc.Sheets if sheet.isProtected()]"


@pytest.mark.parametrize("made", ["now", "by the first release"])
def test_the_buttons_outlive_saving(office, built, released, tmp_path, made):
    (path := tmp_path / "0.xlsm").write_bytes(built("farm") if made == "now" else released("farm-1"))
    drawn = office.open(path).script(BUTTONS)
    assert "XlcalcShim.XlcalcRun" in drawn["Start: Run"][0][0]
    for save in (1, 2, 3):
        office.save_as(path := tmp_path / f"{save}.xlsm")
        found = office.open(path).script(BUTTONS)
        # Within a millimetre.
        assert found == {name: [[script, approx(box, abs=100)]] for name, ((script, box),) in drawn.items()}
    assert office.script("result = [doc.isModified(), doc.UndoManager.isUndoPossible()]") == [False, False]
    assert office.press("check").startswith("No problems found.")


def test_buttons_that_were_put_back_stay_in_place_when_run_shows_rows(office, workbook, tmp_path):
    office.open(workbook("farm", "blank")).save_as(path := tmp_path / "saved.xlsm")
    drawn = office.open(path, shown=True).script(BUTTONS)
    office.set(**tutorial.FARM, **tutorial.TYPED_SUN, solar_kw=20, search_mixes="no", risk_draws=300)
    office.press("run")
    assert office["run_completed"] == 1
    assert office.script(BUTTONS) == {
        name: [[script, approx(box, abs=100)]] for name, ((script, box),) in drawn.items()
    }


def test_run_is_one_step_of_undo_which_leaves_the_sheets_protected(office, workbook):
    office.open(workbook("farm", "measured-wind")).set(hub_height_m="45", shear_exponent=0.2, gross_energy_kwh=None)
    protected, energy, steps = office.script(PROTECTED), office["gross_energy_kwh"], office.script(STEPS)
    before = office.script(CONTENTS)
    # Run turns the text into a number, so it writes more than once.
    office.press("run")
    after = office.script(CONTENTS)
    assert office["gross_energy_kwh"] != approx(energy)
    assert office.script(STEPS) == ["xlcalc", *steps]
    office.script("doc.UndoManager.undo()")
    assert (office["hub_height_m"], office.script(PROTECTED), office.script(STEPS)) == ("45", protected, steps)
    assert office.script(CONTENTS) == before
    assert "press Run" in office["run_status"]
    office.script("doc.UndoManager.redo()")
    assert (office["hub_height_m"], office.script(PROTECTED), office.script(STEPS)[1:]) == (45, protected, steps)
    assert office.script(CONTENTS) == after


def test_check_leaves_nothing_to_undo(office, workbook):
    office.open(workbook()).evaluate('=WEIBULL_ENERGY("V82";-7)')
    office.script("doc.Sheets['Scratch'].protect(''); doc.UndoManager.clear()")
    assert "WEIBULL_ENERGY" in office.press("check")
    assert office.script(STEPS) == []


def test_start_is_red_whenever_macros_are_off_however_it_was_saved(office, workbook, tmp_path):
    path, shown = workbook("community"), tmp_path / "shown.html"
    for turn, macros in enumerate([True, False, True]):
        assert not office.open(path, macros).script("result = doc.isModified()")
        office.save_as(shown)
        (note,) = html.parse(shown).xpath("//td[contains(., 'macros are off')]")
        assert (note.get("bgcolor") == ALERT["bg_color"]) != macros
        assert ("macros are off" in office.choose("check")) != macros
        office.save_as(path := tmp_path / f"{turn}.xlsm")
    assert "Trusted Sources" in office["macros_off_note"]
    assert office.press("check").startswith("No problems found.")


def test_a_workbook_saved_in_libreoffices_own_format_still_runs(office, workbook, tmp_path):
    drawn = office.open(workbook("farm", "measured-wind")).script(BUTTONS)
    energy = office["gross_energy_kwh"]
    office.save_as(path := tmp_path / "saved.ods")
    assert office.open(path).script(BUTTONS).keys() == drawn.keys()
    office.set(gross_energy_kwh=None)
    office.press("run")
    assert office["gross_energy_kwh"] == approx(energy)
    assert office.press("check").startswith("No problems found.")


@pytest.mark.parametrize("in_view", ["Start", "Inputs"])
def test_the_tutorials_first_run_can_be_undone_and_redone(libreoffice, workbook, tmp_path, in_view):
    """Cells with conditional formats are repainted in a shown document. A fault would crash the shared LibreOffice."""
    with Office(tmp_path / "profile") as office:
        office.open(workbook("farm", "blank"), shown=True).set(**tutorial.FARM, **tutorial.TYPED_SUN, risk_draws=300)
        before = [office.script(each) for each in (CONTENTS, SHOWN, PROTECTED, STEPS)]
        office.script(f"doc.CurrentController.setActiveSheet(doc.Sheets[{in_view!r}])")
        office.press("run")
        assert "kW of solar" in office["headline"]
        after = [office.script(each) for each in (CONTENTS, SHOWN, PROTECTED, STEPS)]
        assert after[1] != before[1]
        for _ in range(2):
            office.script(COMMAND.format("Undo"))
            assert [office.script(each) for each in (CONTENTS, SHOWN, PROTECTED, STEPS)] == before
            assert office.script("result = doc.CurrentController.ActiveSheet.Name") == in_view
            office.script(COMMAND.format("Redo"))
            assert [office.script(each) for each in (CONTENTS, SHOWN, PROTECTED, STEPS)] == after
