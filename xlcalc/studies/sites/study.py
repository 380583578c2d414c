"""The whole study: correlate, weigh, choose, and say what a reader should beware of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from xlcalc.arrays import Floats
from xlcalc.siting.correlation import correlations
from xlcalc.studies.sites.choosing import BY_COUNT, BY_NPV, BY_SPEED, Choice, Rules, choose
from xlcalc.studies.sites.data_warnings import DataWarnings, find_warnings, listed
from xlcalc.studies.sites.economics import Returns
from xlcalc.studies.sites.region import Region


@dataclass(frozen=True, eq=False)
class Study:
    region: Region
    rules: Rules
    returns: Returns
    correlation: Floats
    weights: Floats
    choice: Choice
    cautions: Sequence[str]
    """What to know before acting on the portfolio."""
    warnings: Sequence[str]
    notes: Mapping[int, Sequence[str]]
    """By site."""


def study_sites(
    region: Region, returns: Returns, forced: Sequence[int], rules: Rules, progress: Callable[[str], None]
) -> Study:
    progress("Correlating the sites")
    correlation = correlations(region.series(rules.correlation_basis))
    data_warnings = find_warnings(region, rules.correlation_basis, correlation)
    weights = {BY_COUNT: np.ones(len(region)), BY_SPEED: region.mean_speed, BY_NPV: returns.npv}[rules.site_weight]
    choice = choose(region, correlation, weights, forced, rules, progress)
    cautions = _cautions(choice, data_warnings, rules, returns)
    searches = {"portfolio": choice.portfolio, "set of masts": choice.representatives}
    late = [
        f"The time limit came first, so the {what} is the best found, and is not proven best. Raise the limit, or "
        "leave out sites that are of no interest."
        for what, found in searches.items()
        if not found.proven
    ]
    warnings = [*late, *data_warnings.warnings]
    return Study(region, rules, returns, correlation, weights, choice, cautions, warnings, data_warnings.notes)


def _cautions(choice: Choice, data_warnings: DataWarnings, rules: Rules, returns: Returns) -> list[str]:
    members, labels = choice.portfolio.members, data_warnings.region.labels
    if not choice.eligible.any():
        return ["No site has both usable speeds and the lowest mean speed asked for, so the portfolio is empty."]
    if not len(members):
        return ["No eligible site has a net present value above 0, so the portfolio is empty."]
    cautions = []
    if odd := [labels[site] for site in members if data_warnings.unlikely[site]]:
        cautions.append(f"The portfolio includes {listed(odd)}, where a speed looks like a mistake. Check it first.")
    if alone := [labels[site] for site in members if len(members) > 1 and not choice.partners[site, members].any()]:
        cautions.append(f"The portfolio includes {listed(alone)}, whose wind makes up for no other member's.")
    if losing := np.count_nonzero(returns.npv[members] < 0):
        fix = "" if rules.site_weight == BY_NPV else f' Aim for the most "{BY_NPV}" to keep only sites that pay.'
        cautions.append(f"A wind farm would not pay at {losing:,} of the portfolio's sites.{fix}")
    return cautions
