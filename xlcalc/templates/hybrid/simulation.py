"""What Run does for a hybrid study."""

from dataclasses import replace

from xlcalc.power.microgrid_kernel import compiled
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import YES
from xlcalc.sheets.template import Outcome, Progress
from xlcalc.studies.hybrid.comparison import compare
from xlcalc.studies.hybrid.space import gensets_to_try
from xlcalc.templates.common.solar import HAS_SOLAR, SOLAR_KW
from xlcalc.templates.common.sun import HAS_SUN, MONTHLY_SUN
from xlcalc.templates.common.turbines import beyond_class
from xlcalc.templates.hybrid import cautions
from xlcalc.templates.hybrid.assumptions import CHART_WEEK, LIST_HOURS
from xlcalc.templates.hybrid.comparison import comparison_values
from xlcalc.templates.hybrid.prices import UNMET_LIMIT
from xlcalc.templates.hybrid.risk import RISK, risk_values
from xlcalc.templates.hybrid.search import run_search
from xlcalc.templates.hybrid.search_chart import marked_values
from xlcalc.templates.hybrid.search_setup import SEARCH, read_sizes
from xlcalc.templates.hybrid.sized import HUB_SPEED, LOSING_PART, TOLERATED_UNMET, UNGUARDED_HOURS, sized_values
from xlcalc.templates.hybrid.solar import read_solar
from xlcalc.templates.hybrid.study_inputs import read_case, read_proposal
from xlcalc.templates.hybrid.year import year_values


def simulate(inputs: Inputs, progress: Progress) -> Outcome:
    """Search the designs, simulate each system and weigh the proposal's risk."""
    has_array = HAS_SOLAR.evaluate(inputs.cells)
    if has_array and not HAS_SUN.evaluate(inputs.cells):
        # An error would leave the Solar sheet hidden, where the sun can be typed.
        fix = f"Press Get weather, import a weather file, or type twelve means from {inputs.place(MONTHLY_SUN[0])} on."
        return Outcome({}, warnings=[f"There are no sun figures for {inputs.place(SOLAR_KW)}. {fix}"])
    case = read_case(inputs)
    if has_array or inputs[SEARCH] == YES:
        case = replace(case, solar=read_solar(inputs, case.year))
    ranges, entered, unmet_limit = RISK.settings(inputs), read_proposal(inputs, case), inputs[UNMET_LIMIT]
    progress("Preparing the simulation. The first Run on a computer takes a few seconds longer")
    compiled()
    searched = run_search(inputs, case, entered, progress)
    proposal = searched.proposal
    progress("Simulating each system")
    # The verdict is against any gensets that would do, and not only those of a narrowed search.
    sizes = read_sizes(inputs)
    choices = (gensets_to_try(case, proposal, s) for s in (replace(sizes, genset_kw=(), genset_count=()), sizes))
    systems = compare(case, proposal, [gensets for some in choices for gensets in some], unmet_limit)
    progress("Weighing the risk")
    values = (
        comparison_values(case, proposal, systems)
        | sized_values(case, proposal, systems)
        | year_values(case, proposal, systems, inputs[CHART_WEEK], inputs[LIST_HOURS] == YES)
        | risk_values(inputs, ranges, case, proposal, systems)
        | marked_values(proposal, systems)
        | searched.values
    )
    unmet_kwh = systems[proposal.system].run.yearly.unmet_kwh[0]
    # Above the limit a check fails instead.
    values[TOLERATED_UNMET.name] = unmet_kwh if unmet_kwh <= unmet_limit * case.year.load_kwh else None
    values[UNGUARDED_HOURS.name] = cautions.unguarded_hours(case, proposal, systems)
    losses = cautions.losing_parts(case, proposal, systems)
    values[LOSING_PART.name] = ", or without its ".join(losses) or None
    too_windy = beyond_class(proposal.offer.turbine, values[HUB_SPEED.name]) if proposal.turbine_count else ""
    return Outcome(
        values,
        warnings=[
            *case.year.notes,
            *searched.warnings,
            *cautions.notes(inputs, case),
            *cautions.oddities(case, proposal, systems),
        ],
        changes=searched.changes,
        cautions=[
            *cautions.shortfalls(inputs, case, proposal, systems),
            *cautions.no_reserve(inputs, case, proposal, systems),
            *cautions.behind_a_gain(inputs, proposal, systems, losses),
            *cautions.behind_a_loss(inputs, case, proposal, systems),
            *cautions.owed_to_gensets(inputs, proposal, systems),
            *filter(None, [too_windy]),
            *cautions.owed_to_minimum_load(inputs, case, proposal, systems),
            *cautions.on_the_choice(case, proposal, searched.choice),
            *cautions.unconfirmed(case, proposal, searched.choice),
        ],
        objections=list(cautions.nothing_proposed(inputs, case, proposal)),
    )
