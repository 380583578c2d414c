"""The Risk sheet, which weighs the saving against today, and the risk in what wind, sun and storage add."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from xlcalc.finance.risk import RiskSettings, assess_risk
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import money, percent
from xlcalc.sheets.declaring.items import Section
from xlcalc.sheets.declaring.sentences import sentence, share, when, words_in
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.studies.hybrid.comparison import Proposal, System, judged_against
from xlcalc.studies.hybrid.model import Case, Designs
from xlcalc.studies.hybrid.uncertainty import savings_model
from xlcalc.templates.common.price_guides import INDICATIVE_RANGE
from xlcalc.templates.common.risk import RiskSheet, Uncertain
from xlcalc.templates.common.solar import SOLAR_UNCERTAINTY
from xlcalc.templates.common.transfer import speed_deviation, widened
from xlcalc.templates.hybrid.sized import ONLY_GENSETS

_DEVIATIONS_IN_A_RANGE = 3
UNCERTAIN_WIND = Uncertain("wind", "Wind speed", 0.15, "Run widens this for wind from elsewhere.")
RISK = RiskSheet(
    (
        Uncertain("fuel_price", "Diesel price", 0.3),
        UNCERTAIN_WIND,
        Uncertain("equipment", "Equipment prices", 0.2, "Run widens this for an indicative price."),
        Uncertain("upkeep", "Upkeep", 0.3),
        Uncertain("load", "Load", 0.1),
    ),
    "The charts and tables are against today. With a solar array, the draws vary the sun too.",
)
JUDGED_CHANCE = percent("judged_chance_of_loss", "Chance of a loss", since=2, note="Against the best gensets alone.")
JUDGED_MARGIN = money("judged_margin", "A gain below this is a close call", since=2)
RESULTS = (*RISK.results, JUDGED_CHANCE, JUDGED_MARGIN)


def has_indicative_price(case: Case, design: Proposal) -> bool:
    """Tell whether the price of a design's turbines or array is an estimate."""
    return _estimated_price(case, design) > 0


def _estimated_price(case: Case, design: Proposal) -> float:
    offer, solar = design.offer, case.solar
    turbines = design.turbine_count * offer.turbine.rated_kw * offer.price_per_kw if offer.is_indicative else 0.0
    per_kw = float(solar.price_at(np.array([design.solar_kw]))[0]) if solar and solar.is_indicative else 0.0
    return turbines + design.solar_kw * per_kw


def _estimated_share(case: Case, proposal: Proposal, system: System) -> float:
    """Of the investment."""
    estimated, whole = _estimated_price(case, proposal) * (1 - case.prices.grant_share), system.costs.equipment[0, 0]
    return float(estimated / whole) if estimated else 0.0


def risk_values(
    inputs: Inputs, typed: RiskSettings, case: Case, proposal: Proposal, systems: Mapping[str, System]
) -> dict[str, Any]:
    """Return the Risk sheet's results, with those against the system that the verdict compares with."""
    settings = widened(typed, "wind", speed_deviation(case.site))
    if estimated := _estimated_share(case, proposal, systems[proposal.system]):
        wider = estimated * INDICATIVE_RANGE + (1 - estimated) * typed.ranges["equipment"]
        settings = widened(settings, "equipment", wider / _DEVIATIONS_IN_A_RANGE)
    if proposal.solar_kw:
        sun = _DEVIATIONS_IN_A_RANGE * inputs[SOLAR_UNCERTAINTY]
        settings = replace(settings, ranges={**settings.ranges, "sun": sun})

    def against(gensets: Designs | None) -> dict[str, Any]:
        risk = assess_risk(savings_model(case, proposal, settings.ranges, gensets), case.prices.discount_rate, settings)
        return RISK.values(replace(risk, one_way={key: risk.one_way[key] for key in typed.ranges}))

    values = judged = against(None)
    if (rival := judged_against(proposal, systems)) is not systems["today"]:
        judged = against(rival.run.designs)
    return values | {JUDGED_CHANCE.name: judged["chance_of_loss"], JUDGED_MARGIN.name: judged["close_call_margin"]}


def draw_risk(layout: Layout) -> None:
    """Draw the Risk sheet."""
    waiting = when("needed_input_count>0", "The risk waits for the facts on the Inputs sheet.", words_in("run_advice"))
    against_gensets = sentence(", and against the best gensets alone in {chance}", chance=share(JUDGED_CHANCE))
    lead = sentence(
        "Against today, the proposal loses money in {today} of the trials{judged}. "
        "The input that matters most: {first}.",
        today=share("chance_of_loss"),
        judged=when(ONLY_GENSETS, "", against_gensets),
        first="INDEX(tornado_input,1)",
    )
    RISK.draw(layout, waiting, lead, Section("For the verdict", JUDGED_CHANCE, JUDGED_MARGIN))
