"""Which of the best mixes to recommend: the highest gain that is not a close call."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlcalc.finance.risk import MonteCarlo
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.wind.evidence import must_be_measured


@dataclass(frozen=True, eq=False)
class Choice:
    appraisal: Appraisal
    draws: MonteCarlo

    @property
    def value(self) -> float:
        return self.appraisal.net_present_value


@dataclass(frozen=True)
class Advice:
    best: Choice | None
    """None is to do nothing."""
    is_close_call: bool = False
    bolder: Choice | None = None
    """One that is expected to gain more, but is less sure."""


def advise(choices: Sequence[Choice], close_call_chance: float) -> Advice:
    """Recommend the highest sure gain; else the highest gain, as a close call; else nothing."""
    gains = sorted((choice for choice in choices if choice.value > 0), key=lambda choice: -choice.value)
    if not gains:
        return Advice(None)
    likely = [choice for choice in gains if choice.draws.chance_of_loss <= close_call_chance]
    likely = [choice for choice in likely if choice.appraisal.flows.sum() >= 0]
    without_wind = max((choice.value for choice in likely if not choice.appraisal.turbines), default=0.0)
    best = next((choice for choice in likely if _wind_is_sure(choice.appraisal, without_wind)), None)
    if best is None:
        return Advice(gains[0], is_close_call=True)
    return Advice(best, bolder=None if best is gains[0] else gains[0])


def _wind_is_sure(appraisal: Appraisal, to_beat: float) -> bool:
    """Whether a turbine still adds value with P90 wind. Otherwise a sound array could carry a risky turbine."""
    turbines = appraisal.turbines
    if turbines is None:
        return True
    calmer = appraisal.mix.with_source(turbines.making(turbines.confidence.exceeded(0.9)))
    return not must_be_measured(turbines.wind.site) and appraisal.value_of(appraisal.savings_with(calmer)) >= to_beat
