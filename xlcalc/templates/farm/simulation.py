"""What Run does for a farm."""

from dataclasses import replace
from functools import partial

from xlcalc.finance.risk import RiskSettings, assess_risk
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import YES
from xlcalc.sheets.template import Outcome, Progress
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.studies.farm.wind import Turbines
from xlcalc.templates.common.risk import RiskSheet, Uncertain
from xlcalc.templates.farm.basis import BASIS_RESULTS, basis_values
from xlcalc.templates.farm.bills import BILL_RESULTS, bill_values
from xlcalc.templates.farm.cash import CASH_RESULTS, cash_values, irr_note
from xlcalc.templates.farm.cautions import cautions, notes, objections
from xlcalc.templates.farm.choices import CHOICE_RESULTS, choice_notes, choice_objections, choice_values
from xlcalc.templates.farm.compare import COMPARE_RESULTS, compare_values
from xlcalc.templates.farm.energy import ENERGY_RESULTS, LIST_HOURS, energy_values
from xlcalc.templates.farm.energy_sources import SOURCE_RESULTS, source_values
from xlcalc.templates.farm.inputs.market import INDICATIVE_RANGE
from xlcalc.templates.farm.inputs.region import REGION_FIGURES, region_cautions, region_notes, region_values
from xlcalc.templates.farm.measuring import MEASURING_RESULTS, measuring_values
from xlcalc.templates.farm.money_rules import money_cautions, money_objections
from xlcalc.templates.farm.options import compared_turbines, listed_options
from xlcalc.templates.farm.prices import PRICE_RESULTS, price_values
from xlcalc.templates.farm.regional_terms import REGIONAL_RESULTS, TIER_RATE, regional_values
from xlcalc.templates.farm.report.headline import CAUTION
from xlcalc.templates.farm.searching import find_choices
from xlcalc.templates.farm.site_wind import SITE_RESULTS, Shelter, find_shelter, site_values
from xlcalc.templates.farm.study_inputs import read_study
from xlcalc.templates.farm.wind_cautions import wind_cautions, wind_notes

RISK = RiskSheet(
    (
        Uncertain("energy", "Energy produced", None, "Blank: three times the uncertainty behind P90."),
        Uncertain("price", "Installed cost", 0.2),
        Uncertain("rate", "Electricity rate", 0.2),
        Uncertain("rate_inflation", "Yearly rise in the rate", 0.6),
        Uncertain("operating", "Operating costs", 0.5),
        Uncertain("export_rate", "Export rate", 0.5),
    ),
    "Where its uncertainty follows the evidence, the energy varies in proportion (log-normally), as it does for P90.",
)
RESULTS = (
    *PRICE_RESULTS,
    *BASIS_RESULTS,
    CAUTION,
    *ENERGY_RESULTS,
    *SOURCE_RESULTS,
    *SITE_RESULTS,
    *MEASURING_RESULTS,
    *BILL_RESULTS,
    *CASH_RESULTS,
    *RISK.results,
    *COMPARE_RESULTS,
    *CHOICE_RESULTS,
    REGION_FIGURES,
    *REGIONAL_RESULTS,
)


def simulate(inputs: Inputs, progress: Progress) -> Outcome:
    progress("Simulating each hour")
    study = read_study(inputs)
    if study is None:
        return Outcome({})
    own = Appraisal(study.year, study.plan) if study.plan.kinds else None
    progress("Comparing turbines and towers")
    compared = compared_turbines(inputs, study)
    findings = find_choices(inputs, study, compared, own, partial(risk_settings, inputs), progress)
    appraisal = findings.shown if findings else own
    assert appraisal
    progress("Weighing the risk")
    risk = assess_risk(appraisal.cash_model(), appraisal.project.discount_rate, risk_settings(inputs, appraisal))
    listing, turbines = listed_options(inputs, compared, appraisal), appraisal.turbines
    shelter = find_shelter(turbines) if turbines else None
    wind = _about_the_wind(inputs, appraisal, turbines, shelter) if turbines and shelter else Outcome({})
    values = {
        **price_values(inputs, appraisal),
        **basis_values(inputs, study, appraisal, shelter),
        **wind.values,
        **energy_values(appraisal, inputs[LIST_HOURS] == YES),
        **source_values(appraisal),
        **bill_values(appraisal),
        **cash_values(inputs, appraisal),
        **RISK.values(risk),
        **compare_values(appraisal, listing),
        **choice_values(findings, is_own_plan=own is not None),
        **region_values(inputs),
        **regional_values(inputs, appraisal),
    }
    return Outcome(
        values,
        warnings=[
            *study.notes,
            *wind.warnings,
            *notes(inputs, appraisal),
            *region_notes(inputs, values.get(TIER_RATE.name)),
            *choice_notes(inputs, findings),
            *filter(None, [irr_note(appraisal)]),
        ],
        cautions=[
            *cautions(inputs, appraisal),
            *money_cautions(inputs, appraisal),
            *wind.cautions,
            *listing.cautions,
            *region_cautions(inputs),
        ],
        objections=[
            *objections(inputs, appraisal),
            *money_objections(inputs),
            *choice_objections(inputs, None if own else findings),
        ],
    )


def risk_settings(inputs: Inputs, appraisal: Appraisal) -> RiskSettings:
    """Return the Risk sheet's ranges, with a mix's own for its energy, and a wider one for any indicative price."""
    mix = appraisal.mix
    settings = RISK.settings(inputs, energy=3 * mix.confidence.long_term)
    if (highest := mix.confidence.highest_share) is not None:
        settings = replace(settings, log_normal={"energy": highest})
    typed = settings.ranges["price"]
    price = typed + mix.indicative_share * max(inputs[INDICATIVE_RANGE] - typed, 0)
    return replace(settings, ranges={**settings.ranges, "price": price})


def _about_the_wind(inputs: Inputs, appraisal: Appraisal, turbines: Turbines, shelter: Shelter) -> Outcome:
    return Outcome(
        site_values(inputs, turbines, shelter) | measuring_values(appraisal, turbines, shelter),
        warnings=list(wind_notes(inputs, turbines, shelter)),
        cautions=list(wind_cautions(inputs, turbines, shelter, gains=appraisal.net_present_value >= 0)),
    )
