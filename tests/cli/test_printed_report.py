"""The client's PDF, as LibreOffice prints it."""

import re
import subprocess

import pytest

from tests.support import tutorial
from tests.support.books import enter, put, run_set, value
from udfs.closed.book import FileBook
from udfs.closed.fitting import count_lines
from udfs.exporting import export
from xlcalc import __version__
from xlcalc.templates.catalog import TEMPLATE_NAMES, template_named
from xlcalc.templates.common.sources import on_paper

EXAMPLES = [(name, example) for name in TEMPLATE_NAMES for example in template_named(name).examples]
NOT_FOR_A_CLIENT = re.compile(
    r"![A-Z]+\d|\b[Pp]ress |#[A-Z/]+[!?]|#N/A|Err:|###|[Ss]eed|clique|dominating|Client copy"
    r"|\b1 (day|year)s|\$\d+\.\d\b"
)
LARGE_FARM = {
    "client_name": "Les Fermes Laitières Réunies de Saint-Jean-Baptiste-de-la-Rivière-du-Sud et Associés, s.e.n.c.",
    "advisor_name": "Example advisor", "paper_size": "A4", "farm_type": "hog", "yearly_use_kwh": 3_000_000,
    "electricity_rate": 0.2, "export_scheme": "net billing", "export_rate": 0.05, "turbine": "EWT DW54",
    "hub_height_m": 75, "quoted_price": 3_400_000, "mean_wind_speed": 7.5, "wind_source": "measured on this site",
    "measured_height_m": 75, "terrain": "open fields",
}  # fmt: skip


@pytest.fixture
def pages_of(libreoffice, tmp_path):
    def pages(data):
        export(data, pdf := tmp_path / "report.pdf")
        text = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], text=True)
        return [" ".join(page.split()) for page in text.split("\f")[:-1]]

    return pages


def listed(book):
    """The first column of the list of assumptions: headings and inputs."""
    rows = book.names()["sources_rows"]
    return [row[0] for row in book.read(rows.cell(0, 1 - rows.column).top(rows.rows)) if row[0]]


@pytest.mark.parametrize(("template", "example"), EXAMPLES)
def test_each_example_prints_a_short_report_with_nothing_meant_for_the_advisor(built, pages_of, template, example):
    pages = pages_of(built(template, example))
    assert len(pages) == 1 if example == "blank" else 3 <= len(pages) <= 6
    assert f"xlcalc {__version__}" in pages[0]
    assert NOT_FOR_A_CLIENT.findall(" ".join(pages)) == []
    assert ("No verdict yet" in pages[0] or "No answer yet" in pages[0]) == (example == "blank")


def test_a_large_farm_with_a_long_name_and_twelve_long_cautions_keeps_to_six_pages(built, pages_of):
    book = run_set(built("farm", "blank"), **LARGE_FARM)["book"]
    for row in range(12):
        put(book, "run_cautions_text", "The lender should read this with care. " * 12 + f"End of caution {row}.", row)
    pages = pages_of(book.to_bytes())
    assert len(pages) == 6
    assert all(words in pages[0] for words in (LARGE_FARM["client_name"], "By Example advisor", "$3,400,000"))
    assert "No loan" in pages[3]
    assert all(f"End of caution {row}." in pages[4] for row in range(12))
    assert NOT_FOR_A_CLIENT.findall(" ".join(pages)) == []


def test_a_mistake_is_printed_without_its_cell(built, pages_of):
    book = enter(FileBook(built("farm", "measured-wind")), electricity_rate=16)
    first = pages_of(book.to_bytes())[0]
    assert 'No verdict yet. "Electricity rate" is 16, which is unusually high.' in first
    assert NOT_FOR_A_CLIENT.findall(first) == []


def test_where_either_of_two_parts_may_go_the_headline_names_both(built):
    headline = value(FileBook(built("hybrid", "island-farm")), "headline")
    assert "it does better without its solar array, or without its turbine." in headline


def test_a_legend_names_only_what_is_there(built, pages_of):
    second = pages_of(built("hybrid", "off-grid-farm"))[1]
    assert "Wind Battery Gensets" in second
    assert "Solar" not in second


@pytest.mark.parametrize(
    ("template", "example", "wanted", "unwanted"),
    [
        ("farm", "manitoba-2012", {"Capacity factor at best", "Desired payback"}, {"Turbine", "Discount rate"}),
        ("farm", "measured-wind", {"Wind losses", "Share realized at worst"}, {"Desired payback", "Days in service"}),
        ("farm", "poultry-farm", {"The farm", "Loan", "Loan interest"}, {"Share realized at worst"}),
        ("hybrid", "mining-camp", {"Reserve for the wind", "Tank pressure"}, {"Value of CO₂"}),
        ("grid", "co-operative", {"Energy price, ±"}, {"Capacity price", "Carbon price, ±", "Peak hours paid"}),
        ("grid", "northern-chile", {"Carbon price", "Carbon price, ±"}, {"Penalty for missing the quota"}),
        ("sites", "bolivia", {"Share for land"}, {"Share for roads"}),
        ("sites", "cooperative", {"Investment"}, {"Share for land", "Shares of the investment"}),
    ],
)
def test_the_list_has_what_the_report_rests_on_and_no_more(built, template, example, wanted, unwanted):
    assert set(listed(FileBook(built(template, example)))) & (wanted | unwanted) == wanted


def figures_listed(book):
    rows = book.names()["sources_rows"]
    labels, figures = (book.read(rows.cell(0, column - rows.column).top(rows.rows)) for column in (1, 2))
    return {label: figure for (label,), (figure,) in zip(labels, figures, strict=False)}


def test_the_list_says_what_a_table_holds_and_what_a_share_is_of(built):
    book = enter(FileBook(built("farm", "blank")), **tutorial.FARM, **tutorial.TYPED_SUN, rate_structure="tiered")
    for row, (above, rate) in enumerate(((1000, 0.15), (5000, 0.125))):
        put(book, "tiers_above", above, row)
        put(book, "tiers_rate", rate, row)
    figures = figures_listed(run_set(book.to_bytes(), **tutorial.QUOTATION)["book"])
    assert figures["Monthly bills"] == f"6,900 to 8,400 kWh; {sum(tutorial.BILLS):,} in all"
    assert figures["Tiers"] == "2 rows: $0.125 to $0.15/kWh"
    assert figures["Insurance"] == "0.5% of the price, a year"
    assert "1.1 to 5.5 kWh/m² a day" in figures.values()


def test_capital_items_are_listed_as_they_are_charged(built):
    book = enter(FileBook(built("farm", "measured-wind")), quoted_price=100_000)
    book.recalculate()
    figures = figures_listed(book)
    # The example's $36,000 and $44,000 are shares of the price.
    assert figures["Buildings"] == "2 rows: $45,000 in all"
    assert figures["Machinery and equipment"] == "2 rows: $55,000 in all"


@pytest.mark.parametrize("paper", ["Letter", "A4"])
def test_the_second_page_of_assumptions_starts_at_a_heading(built, pages_of, paper):
    book = enter(FileBook(built("farm", "poultry-farm")), paper_size=paper)
    headings = tuple(label for label, figure in figures_listed(book).items() if label and not figure)
    assert pages_of(book.to_bytes())[5].removeprefix("Input Figure From Source ").startswith(headings)


def test_a_budget_with_nothing_amiss_has_no_line_under_its_answer(built, pages_of):
    assert "It does not cover its costs. One year," in pages_of(built("farm", "manitoba-2012"))[0]


def test_a_payback_that_needs_the_equipment_sold_says_so(built, pages_of):
    # measured-wind is $7,672 short after year 19. Year 20 brings $4,874, and $15,200 of salvage.
    pages = pages_of(built("farm", "measured-wind"))
    assert "only with its value at the end" in pages[0]
    assert "as if it were sold" in pages[3]
    assert "after it is paid out" in pages_of(built("farm", "financed"))[0]


def test_a_heading_comes_and_goes_with_its_inputs(built):
    book = FileBook(built("farm", "measured-wind"))
    assert "Loan" not in listed(book)
    enter(book, loan_share=0.5).recalculate()
    lines = listed(book)
    assert lines[lines.index("Loan") :][:4] == ["Loan", "Share borrowed", "Loan interest", "Loan term"]


def test_the_options_are_different_turbines_and_a_better_one_is_a_next_step(built, pages_of):
    book = FileBook(built("farm", "financed"))
    first = pages_of(book.to_bytes())[0]
    options = first.partition("Gain or loss")[2].partition("What to do next")[0]
    turbines = re.findall(r"([A-Z][\w.() -]+?) at \d+ m", options.partition("(years)")[2])
    assert len({name.partition(" (")[0] for name in turbines}) == len(turbines) >= 5
    assert "(this plan)" in options
    assert f"Get a quotation for the {value(book, 'ranking_option')}" in first


def test_words_for_paper_keep_the_reason_and_lose_the_directions():
    said = "No verdict yet. Inputs!C9 (Rate) is 16.5, too high. Is that cents? Type it again in Inputs!G9. Press Run."
    assert on_paper(said) == 'No verdict yet. "Rate" is 16.5, too high. Is that cents?'
    assert on_paper("Cider Press Farm needs: rate ('My inputs'!C9).") == "Cider Press Farm needs: rate."


@pytest.mark.parametrize(
    ("words", "lines"), [("0000 0000", 1), ("00000 00000", 2), ("0\n0\n0", 3), ("0" * 25, 3), ("風" * 6, 2)]
)
def test_lines_in_a_cell_ten_digits_wide(words, lines):
    assert count_lines(words, 10) == lines
