"""What Run searches, and the choices that it comes to."""

from collections.abc import Callable
from dataclasses import dataclass

from xlcalc.errors import InputError
from xlcalc.finance.risk import RiskSettings, monte_carlo
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import YES
from xlcalc.sheets.template import Progress
from xlcalc.studies.farm.advice import Advice, Choice, advise
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.studies.farm.comparison import Option
from xlcalc.studies.farm.search import MOST_GRANT_SHARE, array_sizes, battery_sizes, best_turbines, mixes_of, search
from xlcalc.studies.farm.solar import Sun
from xlcalc.studies.farm.sources import QUOTED, SOLAR, WIND, Mix, Source, Store
from xlcalc.studies.farm.wind import Turbines
from xlcalc.templates.common.risk import CLOSE_CALL_CHANCE
from xlcalc.templates.farm.inputs import battery, market, plan, solar, tariff, tax
from xlcalc.templates.farm.study_inputs import Study


@dataclass(frozen=True)
class Findings:
    choices: list[Choice]
    """The best of each kind and the advisor's own plan, best first."""
    advice: Advice
    tried: int
    largest_array_kw: float
    shown: Appraisal
    """The advisor's plan; or else the mix that is recommended; or else the one that comes nearest to paying."""


def find_choices(
    inputs: Inputs,
    study: Study,
    compared: list[Option],
    own: Appraisal | None,
    risk_of: Callable[[Appraisal], RiskSettings],
    progress: Progress,
) -> Findings | None:
    """Search the mixes, if there is sun to search with."""
    if not study.sun or (own and inputs[market.SEARCHES] != YES):
        return None
    found = search(study.year, mixes_to_try(inputs, study, study.sun, compared), progress)
    appraisals = [each for each in found.best if not (own and _is_same(each.mix, own.mix))] + ([own] if own else [])
    if not appraisals:
        raise _nothing_to_try(inputs)
    shown = own
    if not own and found.nearest and all(each.net_present_value <= 0 for each in appraisals):
        shown = next((each for each in appraisals if each.mix is found.nearest), None)
        if shown is None:
            appraisals.append(shown := Appraisal(study.year, found.nearest))
    choices = []
    for each in sorted(appraisals, key=lambda each: -each.net_present_value):
        progress(f"Weighing the risk of {each.mix.name}")
        draws = monte_carlo(each.cash_model(), each.project.discount_rate, risk_of(each), with_irr=False)
        choices.append(Choice(each, draws))
    largest = max((array.rated_kw for array in _arrays(inputs, study, study.sun)), default=0.0)
    advice = advise(choices, CLOSE_CALL_CHANCE)
    return Findings(choices, advice, found.tried, largest, shown or (advice.best or choices[0]).appraisal)


def mixes_to_try(inputs: Inputs, study: Study, sun: Sun, compared: list[Option]) -> list[Mix]:
    """Return every allowed mix of the best compared turbines, and the arrays and batteries that suit the farm."""
    turbines = _turbines(study, compared) if inputs[plan.TURBINE_COUNT] else []
    return mixes_of(study.year, (turbines, _arrays(inputs, study, sun)), _stores(inputs, study))


def _nothing_to_try(inputs: Inputs) -> InputError:
    grants = [cell for cell in (tax.GRANT, tax.GRANT_SHARE) if inputs[cell]]
    if not grants:
        return InputError(
            "No array or turbine fits under this limit. Raise it, or enter the size to study.", tariff.SIZE_LIMIT.name
        )
    limit = "" if inputs[tariff.SIZE_LIMIT] is None else f" that fits under {inputs.place(tariff.SIZE_LIMIT)}"
    return InputError(
        f"The grant would pay over {MOST_GRANT_SHARE:.0%} of every array or turbine{limit}. Lower it, or enter the "
        "plan that it is for.",
        grants[0].name,
    )


def _is_same(mix: Mix, other: Mix) -> bool:
    return mix.name == other.name and round(mix.price - other.price) == 0


def _planned(study: Study, kind: str) -> list[Source]:
    return [source for source in study.plan.sources if source.kind == kind]


def _turbines(study: Study, compared: list[Option]) -> list[Source]:
    """A turbine that the advisor has priced is not tried at an indicative price as well."""
    own, wind = _planned(study, WIND), study.wind
    others = (each for each in best_turbines(study.year, compared) if each.name not in [source.name for source in own])
    return own + [Turbines(wind.at(t.wind.site.hub_height_m), t.turbine, 1, t.purchase) for t in others if wind]


def _arrays(inputs: Inputs, study: Study, sun: Sun) -> list[Source]:
    """A quotation is better evidence of local prices than the guide, so other sizes follow it."""
    prices, own = solar.read_solar_market(inputs), _planned(study, SOLAR)
    if own and own[0].purchase.basis == QUOTED:
        prices = prices.through(own[0].rated_kw, own[0].purchase.price)
    sizes = array_sizes(study.year, sun, inputs[market.LARGEST_ARRAY])
    return own + [prices.panels(sun, size) for size in sizes if not (own and size == own[0].rated_kw)]


def _stores(inputs: Inputs, study: Study) -> list[Store]:
    prices, own = battery.read_battery_market(inputs), study.plan.store
    if not own:
        return [prices.store(size) for size in battery_sizes(study.year)]
    prices = prices.through(own.battery.capacity_kwh, own.purchase.price)
    return [own, *(prices.store(size) for size in battery_sizes(study.year) if size != own.battery.capacity_kwh)]
