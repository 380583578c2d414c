"""A blank workbook holds no facts, says what it needs, and shows no error while it waits."""

import pytest
from pytest import approx

from tests.support.books import address, enter, run_set, value
from udfs.closed.book import FileBook
from xlcalc.actions.checking import check_workbook, still_needed
from xlcalc.errors import InputError
from xlcalc.sheets.book import CellError
from xlcalc.sheets.declaring.items import cells_of
from xlcalc.templates.catalog import TEMPLATE_NAMES, template_named

FACTS = {
    "mean_wind_speed": 6, "wind_source": "measured on this site", "measured_height_m": 30, "terrain": "open fields",
    "turbine": "Bergey Excel 15", "hub_height_m": 30, "quoted_price": 110_000, "farm_type": "dairy",
    "yearly_use_kwh": 90_000, "electricity_rate": 0.16, "export_scheme": "net billing", "export_rate": 0.03,
}  # fmt: skip


def errors(book):
    return [cell.area for cell in book.formulas() if isinstance(cell.value, CellError)]


@pytest.mark.quick
@pytest.mark.parametrize("template", TEMPLATE_NAMES)
def test_it_holds_no_fact_and_waits_without_errors(built, template):
    book = FileBook(built(template, "blank"))
    facts = [cell.name for item in template_named(template).inputs if item.role == "fact" for cell in cells_of(item)]
    assert [name for name in facts if book.read(book.names()[name])] == []
    assert (errors(book), check_workbook(book), value(book, "example_facts")) == ([], [], "")
    assert still_needed(book).startswith("Still needed: ")
    assert still_needed(book) in value(book, "headline")
    assert run_set(book)["warnings"] == []


def test_the_dozen_facts_are_on_the_first_screen_under_the_verdict(built):
    book = FileBook(built("farm", "blank"))
    cells = [book.names()[name] for name in FACTS]
    assert {cell.sheet for cell in cells} == {"Inputs"}
    assert max(cell.row for cell in cells) < 19
    assert all(str(cell) in value(book, "headline") for cell in cells)
    assert value(book, "verdict") == "no verdict"


@pytest.mark.quick
def test_the_dozen_facts_give_a_verdict_on_field_assumptions(built):
    found = run_set(built("farm", "blank"), **FACTS)
    assert (found["verdict"], found["warnings"], errors(found["book"])) == ("does not pay", [], [])
    assert found["energy_losses"] == approx(0.17, abs=0.005)
    assert found["maintenance_cost"] == approx(42 * 15.6)
    assert (found["federal_tax"], found["resale_value"], found["installed_cost"]) == (0, 0, 110_000)
    assert found["energy_kwh_at_max"] == approx(found["net_energy_kwh"])


@pytest.mark.parametrize("left_out", FACTS)
def test_each_fact_is_waited_for(built, left_out):
    book = enter(FileBook(built("farm", "blank")), compare_turbines="no", **FACTS | {left_out: None})
    found = run_set(book)
    assert (found["verdict"], errors(book)) == ("no verdict", [])
    assert f"({address(book, left_out)})" in found["headline"]


def test_the_last_fact_still_needs_run(built):
    book = run_set(enter(FileBook(built("farm", "blank")), **FACTS | {"electricity_rate": None}))["book"]
    enter(book, electricity_rate=0.16).recalculate()
    assert (value(book, "verdict"), errors(book)) == ("no verdict", [])
    assert "Press Run" in value(book, "headline")


def test_an_export_rate_is_not_needed_where_nothing_is_exported(built):
    found = run_set(built("farm", "blank"), **FACTS | {"export_scheme": "no export", "export_rate": ""})
    assert (found["verdict"], found["exported_kwh"]) == ("does not pay", 0)


def test_an_advisor_may_choose_an_indicative_price(built):
    found = run_set(enter(FileBook(built("farm", "blank")), **FACTS | {"quoted_price": None}, price_basis="indicative"))
    assert found["verdict"] == "does not pay"
    assert "indicative price" in found["headline"]


def test_a_blank_assumption_is_still_an_error(built):
    book = enter(FileBook(built("farm", "blank")), discount_rate=None)
    with pytest.raises(InputError, match=f"{address(book, 'discount_rate')} .* is blank"):
        run_set(book)


def test_the_sources_sheet_lists_each_input_in_use_with_its_origin(built):
    book = run_set(built("farm", "blank"), **FACTS, insurance_rate="0.6%")["book"]
    rows = {}
    for cell in book.formulas():
        if cell.area.sheet == "Sources":
            rows.setdefault(cell.area.row, []).append(cell.value)
    listed = {row[0]: row[1:4] for row in rows.values() if len(row) > 1}
    assert listed["Discount rate"][:2] == ["6%", "default"]
    assert "REopt" in listed["Turbine maintenance, by size"][2]
    assert listed["Insurance"][:2] == ["0.6% of the price, a year", "entered"]
    assert not {"Loan interest", "Grant", "Solar losses"} & set(listed)
