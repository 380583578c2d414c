"""Rules that set the tariff as entered against what xlcalc knows of the region's main utility.

Each may be confirmed, since a farm can have another utility, or older terms.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlcalc.arrays import Floats
from xlcalc.power.tariff import NET_BILLING, NET_METERING, SELL_ALL, Tier
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import FOUR_PLACES, Field, money
from xlcalc.sheets.declaring.rulebook import UP_TO_DATE
from xlcalc.sheets.declaring.rules import Objection, Rule
from xlcalc.sheets.declaring.terms import either, equals, filled, total
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.templates.farm.inputs.facts import ELECTRICITY_RATE, EXPORT_RATE, EXPORT_SCHEME
from xlcalc.templates.farm.inputs.region import region_of
from xlcalc.templates.farm.inputs.tariff import HAS_TIERS, TIERED


def _rate(name: str, label: str) -> Field[float]:
    return money(name, label, "$/kWh", fmt=FOUR_PLACES, since=2)


TIER_RATE = _rate("regional_tier_rate", "A kWh's saving under the main utility's tiers")
_AS_ENTERED = _rate("entered_tier_rate", "The same under the tiers entered")
_EXPORT_PRICE = _rate("regional_export_rate", "The main utility's price for exports")
REGIONAL_RESULTS = (TIER_RATE, _AS_ENTERED, _EXPORT_PRICE)
_NOTABLY_MORE = 1.15
_RATE, _COUNTED = total(ELECTRICITY_RATE), either(HAS_TIERS, total(_AS_ENTERED), total(ELECTRICITY_RATE))
_BUYS_EXPORTS = UP_TO_DATE & filled(_EXPORT_PRICE)
_PAYS = {"pays": (total(_EXPORT_PRICE), _EXPORT_PRICE)}
RULES: tuple[Rule, ...] = (
    Objection(
        ELECTRICITY_RATE,
        UP_TO_DATE & filled(TIER_RATE) & _COUNTED.above(total(TIER_RATE) * _NOTABLY_MORE),
        'This farm uses enough to reach the main utility\'s cheaper tier, listed under "The place". A kWh then saves '
        f'about {{saves}}, not {{counted}}. Enter that in {{place}}, which is {{rate}}; or choose "{TIERED}", and '
        "enter the rate for use above so many kWh a month.",
        "At this use, the main utility charges less for the last kWh.",
        {"saves": (total(TIER_RATE), TIER_RATE), "counted": (_COUNTED, TIER_RATE), "rate": (_RATE, ELECTRICITY_RATE)},
        _RATE,
    ),
    Objection(
        EXPORT_SCHEME,
        _BUYS_EXPORTS & equals(EXPORT_SCHEME, NET_METERING),
        "Whatever it calls its programme, the main utility pays {pays} for each kWh exported. "
        f'That is "{NET_BILLING}": choose it in {{place}}. Net metering makes each worth {{rate}}.',
        f'The main utility\'s terms are "{NET_BILLING}".',
        {**_PAYS, "rate": (_RATE, ELECTRICITY_RATE)},
        _RATE,
    ),
    Objection(
        EXPORT_RATE,
        _BUYS_EXPORTS & total(EXPORT_RATE).above(total(_EXPORT_PRICE) * _NOTABLY_MORE),
        "The main utility pays {pays} for each kWh exported, but {place} is {rate}.",
        "The main utility pays less.",
        {**_PAYS, "rate": (total(EXPORT_RATE), EXPORT_RATE)},
        total(EXPORT_RATE),
    ),
)


def regional_values(inputs: Inputs, appraisal: Appraisal) -> dict[str, Any]:
    """Return the rules' figures. The tiers' are left out unless the plan saves kWh in a cheaper one."""
    region, year = region_of(inputs), appraisal.year
    tariff = year.farm.tariff
    if region is None or tariff.export_scheme == SELL_ALL:
        return {}
    values: dict[str, Any] = {}
    if region.export_rate and region.export_scheme and region.export_scheme.value == NET_BILLING:
        values[_EXPORT_PRICE.name] = region.export_rate.value
    used = np.maximum(year.meter.monthly(year.load_kw - year.existing_kw), 0)
    saved = np.clip(year.meter.monthly(np.zeros_like(year.load_kw) + appraisal.mix.supply().output_kw), 0, used)
    if region.typical_rate and region.lower_tiers and saved[used > region.lower_tiers[0].above_kwh].any():
        values[TIER_RATE.name] = _mean_rate(region.typical_rate.value, region.lower_tiers, used, saved)
        values[_AS_ENTERED.name] = _mean_rate(tariff.rate, tariff.tiers, used, saved)
    return values


def _mean_rate(rate: float, tiers: Sequence[Tier], used: Floats, saved: Floats) -> float:
    """Return the mean rate of the kWh that are taken off the top of each month's use."""
    steps = np.diff([rate, *(tier.rate for tier in tiers)])
    beyond = [np.clip(used - tier.above_kwh, 0, saved).sum() for tier in tiers]
    return rate + float(steps @ beyond / saved.sum())
