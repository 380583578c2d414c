"""What Run tells the advisor and the client about a simulated proposal."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from xlcalc.finance.irr import describe_irr, irr_roots
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.studies.hybrid.comparison import UNMET_TOLERANCE, Proposal, System, compare, saved_by
from xlcalc.studies.hybrid.gensets import start_motors
from xlcalc.studies.hybrid.model import USUAL_RESERVE, Case
from xlcalc.templates.common.client import CURRENCY, in_currency
from xlcalc.templates.common.price_guides import INDICATIVE_RANGE
from xlcalc.templates.common.transfer import MEASURE_FIRST_ADVICE, MUST_BE_MEASURED
from xlcalc.templates.hybrid.assumptions import BASELINE_MIN_LOAD, MIN_LOAD, REFERENCE_SAVING, RESERVE_OF_WIND
from xlcalc.templates.hybrid.inputs import (
    AIR_STORAGE,
    BASELINE_GENSET_COUNT,
    BASELINE_GENSET_KW,
    BATTERY_STORAGE,
    NO_STORAGE,
    TURBINE_COUNT,
)
from xlcalc.templates.hybrid.risk import has_indicative_price
from xlcalc.templates.hybrid.rules import COMPARES_ANOTHER_SITE
from xlcalc.templates.hybrid.solar import RESERVE_OF_SOLAR
from xlcalc.templates.hybrid.wording import additions, describe_gensets

_TOKEN_RESERVE = 0.1
"""A smaller share of the wind's or the sun's output counts as no reserve."""
_NOTABLE_SHARE_OF_FUEL, _NOTABLE_SHARE_OF_SAVING = 0.1, 0.25
"""The fuel that today's gensets burn only to hold their minimum load is worth a caution when it reaches both."""


def shortfalls(inputs: Inputs, case: Case, proposal: Proposal, systems: Mapping[str, System]) -> Iterator[str]:
    """Say where the proposed gensets, or today's, are too small."""
    peak_kw = case.year.peak_kw
    for whose, name in (("The proposed", proposal.system), ("Today's", "today")):
        run = systems[name].run
        unmet_kwh, installed_kw = run.yearly.unmet_kwh[0], case.installed_kw(run.designs)[0]
        if unmet_kwh > UNMET_TOLERANCE * case.year.load_kwh:
            yield (
                f"{whose} gensets are too small: {installed_kw:,g} kW against a peak load of {peak_kw:,.1f} kW. "
                f"{unmet_kwh:,.1f} kWh a year ({unmet_kwh / case.year.load_kwh:.1%} of the load) is unmet, in "
                f"{run.yearly.unmet_hours[0]:,.0f} hours. The fuel figure leaves that out, and the costs charge "
                f"{inputs[CURRENCY]}{case.prices.unmet_price:,.2f} a kWh for it. Enter more or larger gensets."
            )
        elif run.yearly.shortage_kwh[0] > UNMET_TOLERANCE * case.year.load_kwh:
            yield f"{whose} gensets, {installed_kw:,g} kW, serve the load but are too small to always hold the reserve."
        elif case.peak_margin is not None and not start_motors(case, run.designs)[0]:
            yield (
                f"{whose} gensets, {installed_kw:,g} kW, may not start the site's motors: the peak load with its "
                f"margin is {peak_kw * (1 + case.peak_margin):,.1f} kW. Enter larger ones, or keep today's beside them."
            )


def lacks_reserve(case: Case, design: Proposal) -> bool:
    """Tell whether a design may stop its gensets with no useful battery and nothing held against a lull or a cloud."""
    reserve = case.reserve
    is_bare = (design.turbine_count and reserve.reserve_of_wind < _TOKEN_RESERVE) or (
        design.solar_kw and reserve.reserve_of_solar < _TOKEN_RESERVE
    )
    return bool(is_bare) and not _bridges_a_lull(case, design)


def _bridges_a_lull(case: Case, design: Proposal) -> bool:
    """Only a battery that can carry the mean load does. Stored air gives no power while the gensets are stopped."""
    battery_kw = design.battery_kwh * case.battery.battery_kw_per_kwh
    return design.storage == BATTERY_STORAGE and battery_kw >= case.year.load_kw.mean()


def _lack_of_battery(design: Proposal) -> str:
    return "too small a battery" if design.has_store and design.storage == BATTERY_STORAGE else "no battery"


def unguarded_hours(case: Case, proposal: Proposal, systems: Mapping[str, System]) -> float:
    """Return the hours a year in which such a proposal has load and no genset running."""
    if not lacks_reserve(case, proposal):
        return 0.0
    is_stopped = systems[proposal.system].run.periods.genset_hours[:, 0] == 0
    return float((is_stopped & (case.year.load_kw > 0)).sum() * case.year.per_year)


def no_reserve(inputs: Inputs, case: Case, proposal: Proposal, systems: Mapping[str, System]) -> Iterator[str]:
    """Warn of a proposal that a lull would black out, with what the usual reserve would cost."""
    if hours := unguarded_hours(case, proposal, systems):
        usual = compare(replace(case, reserve=USUAL_RESERVE), proposal)
        dearer = usual[proposal.system].net_present_cost - systems[proposal.system].net_present_cost
        yield (
            f"For {hours:,.0f} hours a year the {additions(replace(proposal, storage=NO_STORAGE))} would carry the "
            f"site with no reserve to speak of and {_lack_of_battery(proposal)}, so a lull or a cloud would black it "
            f"out. The usual reserve would cost {in_currency(inputs, dearer)} more over the project. Add battery "
            f"storage, or raise {inputs.place(RESERVE_OF_WIND if proposal.turbine_count else RESERVE_OF_SOLAR)}."
        )


def losing_parts(case: Case, proposal: Proposal, systems: Mapping[str, System]) -> dict[str, float]:
    """Return what each part loses, where the rest of the proposal would do better without it. The worst is first."""
    parts = {
        "turbines" if proposal.turbine_count > 1 else "turbine": replace(proposal, turbine_count=0),
        "solar array": replace(proposal, solar_kw=0),
        "storage": replace(proposal, storage=NO_STORAGE),
    }
    # A battery that keeps the lights on is not there to save money.
    is_guarded = not lacks_reserve(case, proposal)
    losses = {
        part: saved_by(case, proposal, systems, rest)
        for part, rest in parts.items()
        if additions(rest) not in ("", additions(proposal)) and not (is_guarded and lacks_reserve(case, rest))
    }
    return {part: losses[part] for part in sorted(losses, key=losses.__getitem__, reverse=True) if losses[part] >= 1}


def behind_a_gain(
    inputs: Inputs, proposal: Proposal, systems: Mapping[str, System], losses: Mapping[str, float]
) -> Iterator[str]:
    """Say what a gain of the whole would hide: wind that must be measured, and parts that lose money."""
    if _added_value(proposal, systems) >= 0:
        if proposal.turbine_count and MUST_BE_MEASURED.evaluate(inputs.cells):
            yield MEASURE_FIRST_ADVICE
        for part, loss in losses.items():
            yield f"Without its {part}, the proposal would cost {in_currency(inputs, loss)} less, in present value."


def behind_a_loss(inputs: Inputs, case: Case, proposal: Proposal, systems: Mapping[str, System]) -> Iterator[str]:
    """Say how much of a loss comes from the proposal's gensets, which the headline would lay on what it adds."""
    best = systems["best"].run.designs.gensets(0)
    if _added_value(proposal, systems) < 0 and not proposal.has_only_gensets and best != proposal.gensets:
        saved = saved_by(case, proposal, systems, replace(proposal, **best._asdict()))
        if saved >= 1:
            yield (
                f"The proposal's gensets hold it back. With {describe_gensets(best, case.baseline)} instead, it would "
                f"cost {in_currency(inputs, saved)} less, in present value."
            )


def owed_to_gensets(inputs: Inputs, proposal: Proposal, systems: Mapping[str, System]) -> Iterator[str]:
    """Correct the headline of format 1, which credits the proposal with all that it saves on today."""
    today, best = systems["today"], systems["best"]
    if inputs.version == 1 and best is not today and not proposal.has_only_gensets:
        added = _added_value(proposal, systems)
        yield (
            "The headline compares with today, but other gensets alone would save "
            f"{in_currency(inputs, today.net_present_cost - best.net_present_cost)}. Against those, adding "
            f"{additions(proposal)} {'saves' if added >= 0 else 'loses'} {in_currency(inputs, abs(added))}."
        )


def owed_to_minimum_load(
    inputs: Inputs, case: Case, proposal: Proposal, systems: Mapping[str, System]
) -> Iterator[str]:
    """Warn where much of the fuel saved on today is burnt only by an assumed minimum load."""
    today, curve = systems["today"], case.baseline.curve
    rival = systems[proposal.system] if systems["best"] is today else systems["best"]
    litres = today.run.yearly.fuel_litres[0]
    # Gensets alone dump only what their minimum load makes beyond the site's.
    wasted, saved = today.run.yearly.dumped_kwh[0] * curve.slope, litres - rival.run.yearly.fuel_litres[0]
    is_notable = saved > 0 and wasted >= max(_NOTABLE_SHARE_OF_FUEL * litres, _NOTABLE_SHARE_OF_SAVING * saved)
    if is_notable and inputs[BASELINE_MIN_LOAD] is None:
        yield (
            f"Today's {litres:,.0f} litres a year may be too high, and the savings with them. They assume that a "
            f"genset never runs below {curve.min_load:.0%} of its rating, which takes {wasted:,.0f} litres for power "
            f"that nobody uses. Check a year's fuel bills. If they show less, lower {inputs.place(MIN_LOAD)}."
        )


def on_the_choice(case: Case, proposal: Proposal, choice: Proposal | None) -> Iterator[str]:
    """Warn of a search's choice that a lull could black out, unless it is the proposal."""
    if choice and choice != proposal and lacks_reserve(case, choice):
        yield (
            f"The search's choice has no reserve to speak of and {_lack_of_battery(choice)}, so a lull or a cloud "
            "could black the site out. With a reserve it would save less than is shown."
        )


def unconfirmed(case: Case, proposal: Proposal, choice: Proposal | None) -> Iterator[str]:
    """Name the figures of the proposal and the search's choice that a supplier has yet to stand behind."""
    designs = {"the proposal": proposal} | ({"the search's choice": choice} if choice and choice != proposal else {})
    if with_air := [name for name, design in designs.items() if design.storage == AIR_STORAGE and design.has_store]:
        yield (
            f"The fuel that stored air saves in {' and '.join(with_air)} rests on a genset efficiency of "
            f"{case.air.engine.supercharged_efficiency:.0%}, which a supplier should guarantee."
        )
    if estimated := [name for name, design in designs.items() if has_indicative_price(case, design)]:
        yield (
            f"The cost of {' and of '.join(estimated)} rests on indicative prices, which may be "
            f"{INDICATIVE_RANGE:.0%} off. Get a quotation."
        )


def nothing_proposed(inputs: Inputs, case: Case, proposal: Proposal) -> Iterator[str]:
    """Object to a proposal that changes nothing."""
    today = case.baseline
    is_as_today = proposal.gensets == (today.genset_kw, today.genset_count, 0)
    if proposal.has_only_gensets and (is_as_today or (proposal.kept_count and not proposal.genset_count)):
        yield (
            f"The proposal is today's installation, so there is nothing to judge. Add turbines in "
            f"{inputs.place(TURBINE_COUNT)}, or solar, storage or other gensets."
        )


def notes(inputs: Inputs, case: Case) -> Iterator[str]:
    """Say what Run had to assume of the inputs."""
    # Later formats leave the comparison out by themselves.
    if inputs.version == 1 and COMPARES_ANOTHER_SITE.evaluate(inputs.cells):
        cell = inputs.place(REFERENCE_SAVING)
        yield f"The Summary compares with a saving that was published for another site. Clear {cell}."
    if inputs[BASELINE_GENSET_COUNT] is None and case.baseline.genset_count > 1:
        yield (
            f"Today's installation is taken as {case.baseline.genset_count:,} gensets of {case.baseline.genset_kw:,g} "
            f"kW, enough for the peak. If it differs, correct {inputs.place(BASELINE_GENSET_KW)} or enter "
            f"{inputs.place(BASELINE_GENSET_COUNT)}."
        )


def oddities(case: Case, proposal: Proposal, systems: Mapping[str, System]) -> Iterator[str]:
    """Explain results that would otherwise puzzle."""
    system = systems[proposal.system]
    year = system.run.yearly
    if proposal.storage == AIR_STORAGE and not year.charged_kwh[0]:
        yield (
            f"The compressor never starts: no surplus reaches the {case.air.compressor_min_kw:g} kW that it needs. "
            "Lower that figure, add turbines, or choose other storage."
        )
    elif proposal.storage == AIR_STORAGE and not year.supercharged_hours[0] and year.genset_hours[0]:
        yield "The gensets never run supercharged, because at the efficiency entered it would save no fuel."
    if warning := describe_irr(irr_roots((systems["today"].costs.total - system.costs.total)[0])):
        yield warning


def _added_value(proposal: Proposal, systems: Mapping[str, System]) -> float:
    return systems["best"].net_present_cost - systems[proposal.system].net_present_cost
