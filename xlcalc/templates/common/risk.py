"""The Risk sheet: ranges to enter, a tornado chart, one- and two-way tables, and Monte Carlo."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlcalc.errors import InputError
from xlcalc.finance.risk import STEPS, Risk, RiskSettings
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import WHOLE, Field, choice, money, number, percent, text, whole
from xlcalc.sheets.declaring.items import Formula, Item, Section, Table
from xlcalc.sheets.declaring.sentences import Words, figure, sentence, share, when
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Page
from xlcalc.templates.common.checks import draw_status
from xlcalc.templates.common.client import OWN_FIGURE

MOST_DRAWS = 1_000_000
_BINS = 20
_STEP_NAMES = ("lowest", "low", "base", "high", "highest")
_STEP_LABELS = ("Full range lower", "Half lower", "As entered", "Half higher", "Full range higher")
_NPV_STEPS = tuple(money(name, label) for name, label in zip(_STEP_NAMES, _STEP_LABELS, strict=True))
_SHARE = "+0.0%;-0.0%;0.0%"
_METHOD = "Draws are independent and normal, and a range is three standard deviations."

CLOSE_CALL_CHANCE = 0.25

_DRAWS = whole("risk_draws", "Monte Carlo draws", "", 10_000, minimum=100, maximum=MOST_DRAWS, role="setting")
_SEED = whole(
    "risk_seed", "Random seed", "", 1, maximum=1e9, role="setting", note="The same seed gives the same draws."
)
_CONFIDENCE = percent("risk_confidence", "Confidence", 0.9, minimum=0.5, maximum=0.999, role="setting")
_SETTINGS = (_DRAWS, _SEED, _CONFIDENCE)
_FIGURES = (
    percent("chance_of_loss", "Chance of a loss", note="The share of draws with a net present value below 0."),
    money("npv_median", "Median net present value"),
    money("npv_mean", "Mean net present value", note="A few lucky draws can raise it. Go by the median."),
    money("npv_low", "Confidence interval, from"),
    money("npv_high", "Confidence interval, to"),
    percent("irr_median", "Median IRR", note="Blank unless nine draws in ten have a single IRR."),
    money(
        "close_call_margin",
        "A gain below this is a close call",
        since=2,
        note=f"It would then be a loss in over {CLOSE_CALL_CHANCE:.0%} of the draws.",
    ),
)
_TWO_WAY = Table(
    "two_way", "Two-way table", (percent("change", "Change in the input down", fmt=_SHARE), *_NPV_STEPS), 5
)
_BIN_DIGITS = "-INT(LN(MAX(SUM(INDEX(npv_draws_npv,2))-SUM(INDEX(npv_draws_npv,1)),1))/LN(10))"
_ROUNDED = Formula("label", "Rounded, for the chart", f"=ROUND(SUM({{npv}}),{_BIN_DIGITS})")
_HISTOGRAM = Table(
    "npv_draws", "Draws", (money("npv", "Net present value"), percent("share", "Share of draws"), _ROUNDED), _BINS
)
SPREAD_CHART = Chart(
    "column",
    "Spread of outcomes",
    "npv_draws_label",
    (Series("Share of draws", "npv_draws_share", options={"gap": 10}),),
    "Net present value",
    "Share of trials",
    "0%",
    x_axis={"num_format": WHOLE, "interval_unit": 4},
)


@dataclass(frozen=True)
class Uncertain:
    key: str
    """The multiplier's name in the study's ``CashModel``."""
    option: str
    """Its name in the drop-downs and tables. Saved workbooks hold these words, so they never change."""
    default_range: float | None
    """None leaves the cell blank, for the study to pass its own range to ``settings``."""
    note: str = ""

    @property
    def field(self) -> Field[float | None]:
        """The input that holds its range."""
        is_estimated = self.default_range is None
        field = percent(f"risk_range_{self.key}", f"{self.option}, ±", self.default_range, note=self.note)
        field = replace(field, source=OWN_FIGURE, estimated=is_estimated)
        return field.or_blank() if is_estimated else field


class RiskSheet:
    """A study lists ``inputs`` and ``results`` in its template, and calls ``draw``, ``settings`` and ``values``."""

    def __init__(self, uncertain: Sequence[Uncertain], exception: str = "") -> None:
        """``exception`` is a sentence on any input whose draws are not normal."""
        self._method = f"{_METHOD} {exception}".strip()
        self._labels = {item.key: item.option for item in uncertain}
        labels = list(self._labels.values())
        self._ranges = {item.key: item.field for item in uncertain}
        self._pair = (
            choice("risk_down", "Two-way table: input down", labels, role="setting"),
            choice("risk_across", "Two-way table: input across", labels[1:] + labels[:1], role="setting"),
        )
        columns = (text("input", "Input"), *_NPV_STEPS)
        self._one_way = Table("one_way", "One-way table", columns, len(labels))
        swings = (money("lower", "NPV change if it is lower"), money("higher", "NPV change if it is higher"))
        impact = number("impact", "Impact", fmt="0.00")
        self._tornado = Table("tornado", "Tornado", (text("input", "Input"), *swings, impact), len(labels))
        self.inputs: tuple[Item, ...] = (*self._ranges.values(), *self._pair, *_SETTINGS)
        self.results: tuple[Item, ...] = (*_FIGURES, self._one_way, self._tornado, _TWO_WAY, _HISTOGRAM)

    def range_of(self, key: str) -> Field[float | None]:
        """Return the input that holds an uncertain figure's range."""
        return self._ranges[key]

    def settings(self, inputs: Inputs, **for_blanks: float) -> RiskSettings:
        keys = {label: key for key, label in self._labels.items()}
        down, across = (keys[inputs[field]] for field in self._pair)
        if down == across:
            raise InputError("The two-way table needs two different inputs. Pick another.", "risk_across")
        typed = {key: inputs[field] for key, field in self._ranges.items()}
        ranges = {key: for_blanks[key] if spread is None else spread for key, spread in typed.items()}
        return RiskSettings(ranges, (down, across), inputs[_DRAWS], inputs[_SEED], inputs[_CONFIDENCE])

    def values(self, risk: Risk) -> dict[str, Any]:
        draws = risk.monte_carlo
        widest = sorted(risk.one_way.items(), key=lambda item: -float(np.ptp(item[1])))
        counts, edges = np.histogram(draws.npv, np.linspace(draws.npv.min() - 0.5, draws.npv.max() + 0.5, _BINS + 1))
        irr = draws.irr[~np.isnan(draws.irr)]
        changes = risk.settings.multipliers(risk.settings.pair[0], STEPS) - 1
        return {
            "chance_of_loss": draws.chance_of_loss,
            "npv_median": np.median(draws.npv),
            "npv_mean": draws.npv.mean(),
            "npv_low": draws.interval[0],
            "npv_high": draws.interval[1],
            "irr_median": np.median(irr) if len(irr) >= 0.9 * len(draws.irr) else None,
            "close_call_margin": widest[0][1][len(STEPS) // 2] - np.quantile(draws.npv, CLOSE_CALL_CHANCE),
            "one_way": [[self._labels[key], *npv] for key, npv in widest],
            "tornado": [[self._labels[k], npv[0] - npv[2], npv[4] - npv[2], draws.impacts[k]] for k, npv in widest],
            "two_way": np.column_stack((changes, risk.two_way)),
            "npv_draws": {"npv": (edges[:-1] + edges[1:]) / 2, "share": counts / counts.sum()},
        }

    def draw(
        self,
        layout: Layout,
        waiting: Words = "Press Run to see the risk.",
        lead: Words = "",
        first: Section | None = None,
    ) -> Page:
        """Draw the sheet. ``lead`` replaces its opening sentence, and ``first`` holds results to show above its own."""
        page = layout.page("Risk", "How sure is it?", (32, 19, 15, 15, 15, 15), tab="answer")
        answer = sentence(
            "The project loses money in {chance} of {draws} trials. The input that matters most: {first}.",
            chance=share("chance_of_loss"),
            draws=figure(_DRAWS),
            first="INDEX(tornado_input,1)",
        )
        page.paragraph(when("ISNUMBER(chance_of_loss)", lead or answer, waiting), "lead", lines=2)
        draw_status(page)
        if first:
            page.section(first)
        page.heading("Monte Carlo")
        page.fields(*_FIGURES)
        overlap = {"overlap": 100}
        sides = (
            Series("Input lower", "tornado_lower", options=overlap),
            Series("Input higher", "tornado_higher"),
        )
        moves = Chart("bar", "What moves the result", "tornado_input", sides, y_title="Change in net present value")
        page.charts(moves, SPREAD_CHART)
        page.heading("How far each input may be off")
        page.fields(*self._ranges.values(), *self._pair, *_SETTINGS)
        page.paragraph(self._method, "note")
        page.new_sheet_of_paper()
        page.heading("Net present value as one input changes")
        page.table(self._one_way)
        page.heading("Net present value as two inputs change")
        down, across = self._pair
        page.paragraph(sentence("Down: {down}. Across: {across}.", down=down, across=across), "note", lines=1)
        page.table(_TWO_WAY)
        page.new_sheet_of_paper()
        page.heading("Figures behind the charts")
        page.table(self._tornado)
        page.paragraph("Impact: standard deviations that the NPV moves for one of the input, over all draws.", "note")
        page.table(_HISTOGRAM)
        return page
