"""Rules and cautions that keep a grant, a credit or a tax refund from flattering the verdict."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from xlcalc.finance.cash_flow import Project, owner_flows
from xlcalc.finance.depreciation import DECLINING_BALANCE
from xlcalc.finance.indicators import present_value
from xlcalc.finance.presets import PRESETS, US_FARM, is_mainly_for_sale
from xlcalc.power.tariff import SELL_ALL
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import NO, YES, Usual, money
from xlcalc.sheets.declaring.rulebook import UP_TO_DATE
from xlcalc.sheets.declaring.rules import Objection, Plausible, Quote, Rule
from xlcalc.sheets.declaring.sentences import sentence
from xlcalc.sheets.declaring.terms import either, equals, filled, total
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.studies.farm.appraisal import Appraisal
from xlcalc.templates.common.client import in_currency
from xlcalc.templates.common.solar import SOLAR_KW
from xlcalc.templates.common.turbines import machine_of
from xlcalc.templates.farm.energy import SIMULATED_KW
from xlcalc.templates.farm.inputs import battery, capital, finance, solar, tax
from xlcalc.templates.farm.inputs.facts import ELECTRICITY_RATE, EXPORT_SCHEME, TURBINE
from xlcalc.templates.farm.inputs.market import PLAN_IS_INDICATIVE
from xlcalc.templates.farm.inputs.plan import HAS_TURBINE
from xlcalc.templates.farm.inputs.presets import in_words
from xlcalc.templates.farm.inputs.region import region_of
from xlcalc.templates.farm.inputs.tariff import RATE_NEEDS_RUN

LIMIT_COST = money(
    "run_limit_cost", "What Canada's limit would cost", since=2, note="Where it seems to apply, but is not set."
)
_NOTABLE_SHARE_OF_THE_PRICE = 0.02
_SAME_GRANT = 0.02
_SHELF_LIFE = timedelta(days=366)
"""Each year has a budget, and the rules may change with it."""
_PRICE = capital.INSTALLED_COST + solar.INSTALLED_COST + battery.INSTALLED_COST
# The workbook has cells for the cost and the grant, which keep the rules' formulas short.
_COST = replace(_PRICE, formula="installed_cost")
_COST_IS_KNOWN = ~PLAN_IS_INDICATIVE | (UP_TO_DATE & filled(SIMULATED_KW))
_SHARE = total(tax.GRANT_SHARE) * _COST
_IS_CAPPED = filled(tax.GRANT_CAP) & _SHARE.above(total(tax.GRANT_CAP))
_GRANT = replace(total(tax.GRANT) + either(_IS_CAPPED, total(tax.GRANT_CAP), _SHARE), formula="whole_grant")
_CANADIAN_PRESETS = [name for name, preset in PRESETS.items() if preset.limits_sellers]
_IS_CANADIAN = equals(tax.PRESET, *_CANADIAN_PRESETS) | equals(tax.METHOD, DECLINING_BALANCE)
_IS_UNLIMITED = _IS_CANADIAN & tax.IS_TAXED & equals(tax.LIMITED, NO)

RULES: tuple[Rule, ...] = (
    Objection(
        tax.GRANT,
        _COST_IS_KNOWN & _GRANT.above(_COST),
        "The grant comes to {grant}, which is more than the installed cost of {cost}. Lower {place}, or the share.",
        "The grant is more than the installed cost.",
        {"grant": (_GRANT, tax.GRANT), "cost": (_COST, tax.GRANT)},
    ),
    Plausible(
        tax.GRANT,
        Usual(high=0.75, if_high="Few grants pay over three quarters of the cost."),
        either(_COST_IS_KNOWN, 1, 0) / _COST,
        _GRANT,
        "The whole grant, from {place} and the share below it,",
        ~_GRANT.above(_COST),
    ),
    Objection(
        tax.GRANT_SHARE,
        _COST_IS_KNOWN & total(tax.GRANT).above(0) & total(tax.GRANT).is_near(_SHARE, _SAME_GRANT),
        "{place} is {share}, which comes to the same as the fixed grant, and the two are added. If they are one "
        "grant, set one to 0.",
        "Is this the grant above, again?",
        {"share": (total(tax.GRANT_SHARE), tax.GRANT_SHARE)},
        total(tax.GRANT_SHARE),
    ),
    Quote(
        tax.GRANT,
        total(tax.GRANT),
        {"kind of plan": either(HAS_TURBINE, 1, 0), "turbine": machine_of(TURBINE), "size of array": total(SOLAR_KW)},
        "Enter this plan's grant there, or 0.",
        total(tax.GRANT).above(0),
        what="grant",
    ),
    Objection(
        tax.PRODUCTION_CREDIT,
        equals(tax.PRESET, US_FARM.name) & total(tax.TAX_CREDIT_RATE).above(0) & total(tax.PRODUCTION_CREDIT).above(0),
        "A US farm may take the federal investment credit or the production credit in {place}, not both. "
        "Set one to 0, unless this one is a state's.",
        "A US farm may not take both federal credits.",
        confirmed_by=total(tax.PRODUCTION_CREDIT),
    ),
)


def withhold_until_run(layout: Layout) -> None:
    """Where formulas follow a change, but only Run can say whether the figures are sound."""
    has_changed, studied = layout.rulebook.has_changed, f"study_ready=1,{UP_TO_DATE.formula}"
    layout.withhold_when(
        f"AND({studied},{(has_changed(ELECTRICITY_RATE) & RATE_NEEDS_RUN).formula})",
        sentence(
            "Under this tariff the saving at a new electricity rate is only approximate. {advice}", advice="run_advice"
        ),
    )
    for_sale = f"OR({equals(EXPORT_SCHEME, SELL_ALL).formula},farm_load_kwh<=net_energy_kwh/2)"
    makes_a_loss = "SUMPRODUCT((cash_depreciation>0)*(cash_taxable<0)*(1-cash_final))>0"
    not_cautioned = f"changed_input_count>0,{LIMIT_COST.name}=0"
    layout.withhold_when(
        f"AND({studied},{not_cautioned},{for_sale},{_IS_UNLIMITED.formula},{makes_a_loss})",
        sentence(
            "The energy is mainly for sale, so Canada would limit the depreciation: see {place}. {advice}",
            place=layout.place_of(tax.LIMITED),
            advice="run_advice",
        ),
    )


def limit_cost(inputs: Inputs, appraisal: Appraisal) -> int:
    """What Canada's limit on depreciation would take off the net present value, if it seems to apply but is not set."""
    year, project = appraisal.year, appraisal.project
    sells_all = appraisal.farm.tariff.export_scheme == SELL_ALL
    for_sale = is_mainly_for_sale(appraisal.mix.energy_kwh, year.total(year.load_kw), sells_all)
    if not (for_sale and _IS_UNLIMITED.evaluate(inputs.cells)):
        return 0
    limited = replace(project, depreciation=replace(project.depreciation, limited_to_income=True))
    return round(appraisal.net_present_value - _value(appraisal, limited))


def money_objections(inputs: Inputs) -> Iterator[str]:
    """Why there can be no verdict, where that takes the farm's region to see."""
    preset, region = PRESETS.get(inputs[tax.PRESET]), region_of(inputs)
    if preset and region and preset.country != region.country:
        yield (
            f'{inputs.place(tax.PRESET)} is "{preset.name}", but the farm is in {region.name}. '
            f'Choose its own country\'s, or "{tax.NO_PRESET}".'
        )


def money_cautions(inputs: Inputs, appraisal: Appraisal) -> Iterator[str]:
    """What could overturn the verdict. The client's report shows these too."""
    project, value = appraisal.project, appraisal.net_present_value
    upgrade = "" if inputs.has(tax.LIMITED) else "upgrade the workbook and "
    if (cost := limit_cost(inputs, appraisal)) > 0:
        yield (
            "The energy is mainly for sale, and Canada then allows no tax refund from depreciation. That would take "
            f"{in_currency(inputs, cost)} off the net present value. Unless the farm is exempt, {upgrade}set "
            f'{inputs.place(tax.LIMITED)} to "{YES}".'
        )
    credited = _value(appraisal, replace(project, counts_life_left=True))
    if credited - value > _NOTABLE_SHARE_OF_THE_PRICE * project.price or value < 0 <= credited:
        yield (
            "An item is bought again, and the life that it has left at the end is not credited. To add "
            f"{in_currency(inputs, credited - value)} to the net present value for it, {upgrade}set "
            f'{inputs.place(finance.COUNTS_LIFE_LEFT)} to "{YES}".'
        )
    preset = PRESETS.get(inputs[tax.PRESET])
    if preset and not project.income_tax_rate:
        yield f"A preset holds no tax rate, so income tax is left out. Enter {inputs.place(tax.INCOME_TAX_RATE)}."
    if preset and date.today() > preset.in_service_by:
        yield (
            f'The tax preset "{preset.name}" is for a project in service by {in_words(preset.in_service_by)}. '
            "Check its credit and write-off against today's rules."
        )
    elif preset and date.today() - preset.checked_on > _SHELF_LIFE:
        yield f'The tax preset "{preset.name}" is old: it was checked on {in_words(preset.checked_on)}. Check it again.'


def money_notes(inputs: Inputs, project: Project) -> Iterator[str]:
    """For the advisor alone."""
    credits = project.tax_credit_rate or project.production_credit or project.depreciation.first_year_writeoff
    if (credits or project.budget.grant_at(project.price)) and not inputs[tax.INCENTIVES_DATE]:
        yield f"Incentive rules change. Confirm them, and enter the date in {inputs.place(tax.INCENTIVES_DATE)}."
    if project.loan_share and project.loan_years > project.life_years:
        yield f"The loan would outlast the project, so it is repaid over {project.life_years} years."


def _value(appraisal: Appraisal, project: Project) -> float:
    savings = appraisal.savings
    flows = owner_flows(project, savings.avoided, savings.export_income, energy_kwh=savings.made_kwh)
    return present_value(project.discount_rate, flows[0])
