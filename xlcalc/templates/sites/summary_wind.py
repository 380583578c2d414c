"""The Summary's later pages: where to measure, and how steady the portfolio's wind is."""

from xlcalc.sheets.declaring.fields import PERCENT, TWO_PLACES, WHOLE
from xlcalc.sheets.declaring.sentences import figure, sentence, when, words_in
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.page import Calc, Page
from xlcalc.templates.common.report_lines import RULED, draw_line, draw_titles, in_money
from xlcalc.templates.sites.inputs import IS_FITTED, TURBINE
from xlcalc.templates.sites.listing import draw_the_rest
from xlcalc.templates.sites.site_map import draw_map

WINDIEST = when("portfolio_size>1", sentence("{count} windiest", count=figure("portfolio_size")), "windiest")
_MASTS_SHOWN = 15
_GROUPS = {"portfolio": "The portfolio", "windiest": "The windiest sites", "region": "All sites"}
_ENERGY = when(
    IS_FITTED.formula,
    "Each site's energy comes from a formula fitted to one turbine, at the site's mean wind speed.",
    sentence(
        "Each site's energy comes from its mean wind speed, and the turbine's power curve ({turbine}).", turbine=TURBINE
    ),
)


def draw_masts(page: Page) -> None:
    """Draw the map, and list the sites that should carry a mast."""
    page.band("Where to measure the wind", "heading")
    page.paragraph(
        "Every site's wind rises and falls with that at one of these masts, so they can stand for all the sites."
    )
    draw_map(page)
    draw_titles(page, "Put a mast at", ("Mean wind (m/s)", "Sites that it stands for"))
    for row in range(1, _MASTS_SHOWN + 1):
        is_listed = f"representative_count>={row}"
        site, speed, sites = (f"INDEX(masts_{column},{row})" for column in ("site", "speed", "represents"))
        cells = (
            Calc(f'=IF({is_listed},IF(ISNUMBER({speed}),{speed},"–"),"")', TWO_PLACES),
            Calc(f'=IF({is_listed},{sites},"")'),
        )
        with page.part(is_listed):
            draw_line(page, when(is_listed, words_in(site)), cells, **RULED)
    draw_the_rest(page, "representative_count", _MASTS_SHOWN)


def draw_steadiness(page: Page) -> None:
    """Draw the portfolio beside as many of the windiest sites, and beside all of them."""
    page.band("How strong and steady is the wind?", "heading")
    page.paragraph("The portfolio is set beside the same number of the windiest sites, and beside all the sites.")
    draw_titles(page, "", tuple(_GROUPS.values()))
    sizes = ("portfolio_size", "portfolio_size", "site_count")
    draw_line(page, "Sites", [Calc(page.when_there_are_figures(f"={size}")) for size in sizes], **RULED)
    for label, name, fmt in (
        ("Mean wind (m/s)", "mean_speed", TWO_PLACES),
        ("In the calmest month (m/s)", "calmest_speed", TWO_PLACES),
        ("It varies by (the less, the steadier)", "variability", PERCENT),
        (in_money("Gain or loss if all are built"), "npv", WHOLE),
    ):
        formulas = (f'=IF(ISNUMBER({group}_{name}),{group}_{name},"–")' for group in _GROUPS)
        draw_line(page, label, [Calc(page.when_there_are_figures(formula), fmt) for formula in formulas], **RULED)
    series = tuple(Series(label, f"monthly_{group}") for group, label in _GROUPS.items())
    title = "Wind through the year"
    page.charts(
        Chart("line", title, "monthly_month", series, y_title="Mean wind (m/s)", y_fmt="0.0", from_zero=True), rows=16
    )
    page.skip()
    page.paragraph(when("waiting=1", "", _ENERGY), "listed", lines=2)
