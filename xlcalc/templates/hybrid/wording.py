"""Designs in words, for the middle of a sentence."""

import re
from collections.abc import Sequence

from xlcalc.studies.hybrid.comparison import Proposal
from xlcalc.studies.hybrid.model import Baseline, Gensets
from xlcalc.templates.hybrid.inputs import AIR_STORAGE

_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
# By sound: an Eocycle, an SD6, an 8 kW, an 18 m, but a SWIFT and a 180 kW.
_TAKES_AN = re.compile(r"[AEÉIOaeio]|[FHLMNRSX][A-Z]{0,3}(?![A-Za-z])|8|1[18](?!\d)")


def describe(design: Proposal, today: Baseline) -> str:
    """Say what a design has, as an order would list it."""
    offer, parts = design.offer, []
    if count := design.turbine_count:
        tower = f"{offer.hub_height_m:g} m tower"
        towers = _counted(1, tower) if count == 1 else f"{tower}s"
        parts.append(f"{_counted(count, f'{offer.turbine.name} turbine')} on {towers}")
    if design.solar_kw:
        parts.append(f"{design.solar_kw:,g} kW of solar panels")
    if design.has_store and design.storage == AIR_STORAGE:
        parts.append(_counted(1, f"{round(design.tank_m3, 1):,g} m³ air tank"))
    elif design.has_store:
        strategy = " that the gensets also charge" if design.cycle_charges else ""
        parts.append(_counted(1, f"{design.battery_kwh:,g} kWh battery") + strategy)
    gensets = describe_gensets(design.gensets, today)
    return f"{_listed(parts)}, with {gensets}" if parts else f"only {gensets}"


def describe_gensets(gensets: Gensets, today: Baseline) -> str:
    """Say which gensets are bought, and which are today's."""
    kw, count, kept = gensets
    owned = min(count, today.genset_count) if kw == today.genset_kw else kept
    bought = count - owned if kw == today.genset_kw else count
    parts = [_counted(bought, f"new {kw:,g} kW genset")] if bought else []
    if owned:
        some = "" if owned == today.genset_count else f"{_number(owned)} of "
        todays = describe_today(today) if today.genset_count > 1 else f"{today.genset_kw:,g} kW genset"
        parts.append(f"{some}today's {todays}")
    return " beside ".join(parts) or "no gensets"


def describe_today(today: Baseline) -> str:
    """Say which gensets the site has, such as "two 20 kW gensets"."""
    return _counted(today.genset_count, f"{today.genset_kw:,g} kW genset")


def additions(design: Proposal) -> str:
    """Name what a design has besides gensets, such as "wind and storage"; "" if nothing."""
    held = {"wind": design.turbine_count, "solar": design.solar_kw, "storage": design.has_store}
    return _listed([name for name, has in held.items() if has])


def _counted(count: int, thing: str) -> str:
    if count == 1:
        return f"{'an' if _TAKES_AN.match(thing) else 'a'} {thing}"
    # Two figures side by side, as in "12 150 kW", would read as one.
    times = " ×" if count > len(_COUNTS) and thing[0].isdigit() else ""
    return f"{_number(count)}{times} {thing}s"


def _number(count: int) -> str:
    return _COUNTS[count - 1] if count <= len(_COUNTS) else f"{count:,}"


def _listed(parts: Sequence[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else "".join(parts)
