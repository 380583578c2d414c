"""Some utilities charge less once a month's use passes a tier. A large farm then saves less than its basic rate."""

from dataclasses import replace

import numpy as np

from xlcalc.power.tariff import SELL_ALL
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import FOUR_PLACES, money
from xlcalc.sheets.declaring.rulebook import UP_TO_DATE
from xlcalc.sheets.declaring.rules import Objection, Rule
from xlcalc.sheets.declaring.terms import filled, total
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.templates.farm.cash import RUN_NPV
from xlcalc.templates.farm.inputs.facts import ELECTRICITY_RATE
from xlcalc.templates.farm.inputs.region import region_of
from xlcalc.templates.farm.inputs.tariff import HAS_TIERS, TIERED

TIER_RATE = money(
    "regional_tier_rate",
    "What a kWh would save under the main utility's tiers",
    "$/kWh",
    fmt=FOUR_PLACES,
    since=2,
    note="Blank unless the farm's use reaches a cheaper tier that xlcalc knows of.",
)
_NOTABLY_MORE = 1.15
_GAIN = replace(total(RUN_NPV), formula="SUM(net_present_value)")
RULES: tuple[Rule, ...] = (
    Objection(
        ELECTRICITY_RATE,
        UP_TO_DATE
        & filled(TIER_RATE)
        & ~HAS_TIERS
        & _GAIN.above(0)
        & total(ELECTRICITY_RATE).above(total(TIER_RATE) * _NOTABLY_MORE),
        "This farm uses enough to reach the main utility's cheaper tier, where a kWh saves about {saves}, not the "
        f'{{rate}} in {{place}}. Check a bill. Then enter that rate, or choose "{TIERED}" and enter the tiers.',
        "At this use, the main utility charges less for the last kWh.",
        {"saves": (total(TIER_RATE), TIER_RATE), "rate": (total(ELECTRICITY_RATE), ELECTRICITY_RATE)},
        total(ELECTRICITY_RATE),
    ),
)


def tier_rate(inputs: Inputs, appraisal: Appraisal) -> float | None:
    """Return the region's mean rate for the kWh that the plan takes off the top of each month's use.

    It is None where none of them is in a cheaper tier.
    """
    region, year = region_of(inputs), appraisal.year
    if not (region and region.typical_rate) or year.farm.tariff.export_scheme == SELL_ALL:
        return None
    used = np.maximum(year.meter.monthly(year.load_kw - year.existing_kw), 0)
    saved = np.clip(year.meter.monthly(np.zeros_like(year.load_kw) + appraisal.mix.supply().output_kw), 0, used)
    rate, less = region.typical_rate.value, 0.0
    for tier in region.lower_tiers:
        less += (rate - tier.rate) * float(np.clip(used - tier.above_kwh, 0, saved).sum())
        rate = tier.rate
    return region.typical_rate.value - less / float(saved.sum()) if less else None
