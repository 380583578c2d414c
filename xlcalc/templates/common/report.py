"""What every client's page shares: the byline, large figures, and what to do next."""

from dataclasses import dataclass
from itertools import accumulate, pairwise

from xlcalc.sheets.book import Area
from xlcalc.sheets.declaring.fields import TEXT, Field, choice, text
from xlcalc.sheets.declaring.sentences import Phrase, Words, joined, on_error, sentence, when
from xlcalc.sheets.drawing.page import Page
from xlcalc.templates.common.checks import STATUS
from xlcalc.templates.common.client import NAME

LETTER, A4 = PAPERS = ("Letter", "A4")
ADVISOR = text("advisor_name", "Advisor", live=True, role="label", since=2).or_blank()
REPORT_DATE = text("report_date", "Date, if not today", fmt=TEXT, live=True, role="label", since=2).or_blank()
PAPER = choice("paper_size", "Paper", PAPERS, live=True, role="label", since=2)
REPORT_SETTINGS = (ADVISOR, REPORT_DATE, PAPER)
"""Every template lists these among its inputs. The Start sheet draws them."""
NOTHING_TO_ACT_ON = "Complete the study with your advisor. There is no answer to act on yet."
RUN_VERSION = text("run_version", "The xlcalc of the last Run", since=2)
NOT_FINAL = "These figures are worked out from the inputs as they stand. Do not rely on them yet."

_BYLINE = joined(
    when(f'{ADVISOR.name}=""', "", sentence("By {advisor}.  ", advisor=ADVISOR)),
    when(f'{REPORT_DATE.name}=""', "", sentence("{date}.  ", date=REPORT_DATE)),
    sentence("Worked out with xlcalc {version}.", version=RUN_VERSION),
)
_FIGURE_POINTS = 32


@dataclass(frozen=True)
class Figure:
    """Write money with ``sentences.amount``, so that the symbol comes first."""

    label: Words
    value: Words
    beneath: Words = ""


def draw_byline(page: Page) -> None:
    """Draw the client, the advisor, the date and xlcalc's version. Call this first on a client's page."""
    client = when(f'{NAME.name}=""', "", sentence("Prepared for {client}", client=NAME))
    page.span(1, 1, page.last, client, "plain", bold=True, shrink=True)
    page.span(2, 1, page.last, _BYLINE, "subtitle", shrink=True)
    page.row = 4
    page.sheet.set_row(3, 6)


def draw_figures(page: Page, *figures: Figure, shown_when: str = "waiting=0") -> None:
    """Draw three or four large figures across the page.

    Each is a dash while a formula is not true, and while it would mix new inputs with the last Run's results.
    """
    shown_when = f"AND({shown_when},outdating_input_count=0)"
    edges = list(accumulate(page.widths[1 : page.last + 1], initial=0.0))
    wanted = (edges[-1] * i / len(figures) for i in range(len(figures) + 1))
    cuts = [min(range(len(edges)), key=lambda i: abs(edges[i] - edge)) for edge in wanted]
    if len(set(cuts)) < len(cuts):
        raise ValueError(f"{page.name} has too few columns, or too uneven ones, for {len(figures)} figures")
    page.sheet.set_row(page.row, 6)
    top = page.row + 1
    for figure, (before, last) in zip(figures, pairwise(cuts), strict=True):
        value, beneath = (
            on_error(when(shown_when, w, blank), blank) for w, blank in ((figure.value, "–"), (figure.beneath, ""))
        )
        for row, (words, style) in enumerate(((figure.label, "caption"), (value, "figure"), (beneath, "caption")), top):
            page.span(row, before + 1, last, words, style)
    page.sheet.set_row(top + 1, _FIGURE_POINTS)
    page.sheet.set_row(top + 3, 6)
    page.row = top + 4


def draw_trouble(page: Page) -> None:
    """Draw the status line only while it has bad news. A client need not read that all checks pass."""
    is_amiss = "alarm_count+changed_input_count>0"
    page.paragraph(when(is_amiss, STATUS), "status", lines=1)
    page.alert_when("=alarm_count>0")


def draw_first_cautions(page: Page, caution: Field) -> None:
    """Draw the result in which Run leaves the first cautions, while there are any."""
    with page.part(f"COUNTA({caution.name})>0"):
        page.paragraph("", "listed", caution.name, lines=4)
        page.alert_when(f"=COUNTA({caution.name})>0")


def end_the_printed_part(page: Page) -> None:
    """Keep what is drawn from here on, and what stands beside the page, off the paper."""
    page.sheet.print_area(0, 0, page.row - 1, page.last)


def draw_next_steps(page: Page, *steps: Phrase, lines: int = 2) -> None:
    """Draw a numbered list. A step whose formula gives no words is left out."""
    page.heading("What to do next")
    first = page.row
    for step in steps:
        words = Area(page.name, page.row, page.last + 1)
        page.put(page.row, words.column, on_error(step, "").formula, fmt=";;;")
        above = Area(page.name, first, words.column, page.row - first + 1).address("$")
        number = f'SUMPRODUCT(({above}<>"")*1)'
        with page.part(f'{words.reference("$")}<>""'):
            page.paragraph(
                when(f'{words.address()}=""', "", sentence("{n}.  {step}", n=number, step=words.address())), lines=lines
            )
