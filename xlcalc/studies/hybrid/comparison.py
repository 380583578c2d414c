"""Today's installation and the best gensets alone, beside the proposal with each kind of storage."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlcalc.arrays import Bools, Floats
from xlcalc.studies.hybrid.costs import Costs, net_present_cost, yearly_costs
from xlcalc.studies.hybrid.gensets import start_motors
from xlcalc.studies.hybrid.model import STORAGE_KINDS, Case, Designs, Gensets, TurbineOffer
from xlcalc.studies.hybrid.operation import Operation, operate, operate_today, turbine_output_kw

PROPOSED_SYSTEMS = ("wind", "battery", "air")
"""The proposal with each of ``STORAGE_KINDS``."""
SYSTEMS = ("today", "diesel", "best", *PROPOSED_SYSTEMS)
""""diesel" is the proposed gensets alone, and "best" the cheapest system without wind, sun or storage."""
UNMET_TOLERANCE = 1e-9
"""A share of the load that is only rounding error."""
_SAME_COST = 1e-9


@dataclass(frozen=True)
class Proposal:
    offer: TurbineOffer
    turbine_count: int
    genset_kw: float
    genset_count: int
    storage: str
    battery_kwh: float
    tank_m3: float
    solar_kw: float = 0.0
    kept_count: int = 0
    """Today's gensets, beside those of another size."""
    cycle_charges: bool = False

    @property
    def system(self) -> str:
        return PROPOSED_SYSTEMS[STORAGE_KINDS.index(self.storage)]

    @property
    def gensets(self) -> Gensets:
        return Gensets(self.genset_kw, self.genset_count, self.kept_count)

    @property
    def has_store(self) -> bool:
        return bool(self.design(self.system).storage[0])

    @property
    def has_only_gensets(self) -> bool:
        return not (self.turbine_count or self.solar_kw or self.has_store)

    def design(self, system: str) -> Designs:
        """Return the proposal's gensets alone for "diesel", or else all of it with that system's storage."""
        if system == "diesel":
            return Designs.alone([self.gensets])
        battery_kwh, tank_m3 = self.battery_kwh if system == "battery" else 0, self.tank_m3 if system == "air" else 0
        sizes = (self.turbine_count, self.genset_kw, self.genset_count, battery_kwh, tank_m3, self.solar_kw)
        return Designs.of((*sizes, self.kept_count, self.cycle_charges and battery_kwh > 0))


@dataclass(frozen=True)
class System:
    run: Operation
    """One design, hour by hour."""
    wind_kw: Floats
    solar_kw: Floats
    costs: Costs
    net_present_cost: float


def compare(
    case: Case, proposal: Proposal, other_gensets: Sequence[Gensets] = (), unmet_limit: float = 0.0
) -> dict[str, System]:
    """Simulate each of ``SYSTEMS``. "best" is picked from today's gensets, the proposal's and the others.

    It is the very object "today" unless other gensets cost less.
    """
    turbine_kw = turbine_output_kw(case, proposal.offer)

    def system(run: Operation) -> System:
        return _system(case, proposal.offer, turbine_kw, run)

    systems = {"today": system(operate_today(case, hourly=True))}
    for name in ("diesel", *PROPOSED_SYSTEMS):
        systems[name] = system(operate(case, turbine_kw, proposal.design(name), hourly=True))
    choices = [proposal.gensets, *other_gensets]
    alone = operate(case, turbine_kw, Designs.alone(choices))
    allowed = are_sound(case, alone, unmet_limit)
    # Whatever the proposed gensets save by being too few for the reserve or the margin, the wind does not save it.
    allowed[0] = alone.yearly.unmet_kwh[0] <= (unmet_limit + UNMET_TOLERANCE) * case.year.load_kwh
    cost = np.where(allowed, net_present_cost(case, yearly_costs(case, proposal.offer, alone)), np.inf)
    systems["best"] = systems["today"]
    if cost.min() < systems["today"].net_present_cost * (1 - _SAME_COST):
        systems["best"] = system(operate(case, turbine_kw, Designs.alone([choices[cost.argmin()]]), hourly=True))
    return {name: systems[name] for name in SYSTEMS}


def judged_against(proposal: Proposal, systems: Mapping[str, System]) -> System:
    """Return the system that the verdict compares with: the best gensets, or today's for a proposal of gensets."""
    return systems["today" if proposal.has_only_gensets else "best"]


def saved_by(case: Case, proposal: Proposal, systems: Mapping[str, System], variant: Proposal) -> float:
    """Return what a variant costs less than the proposal, or 0 if it serves the load less well."""
    whole = systems[proposal.system]
    if replace(variant, storage=proposal.storage) == proposal:
        other = systems[variant.system]
    else:
        turbine_kw = turbine_output_kw(case, variant.offer)
        other = _system(case, variant.offer, turbine_kw, operate(case, turbine_kw, variant.design(variant.system)))
    if other.run.yearly.shortage_kwh[0] > whole.run.yearly.shortage_kwh[0] + UNMET_TOLERANCE * case.year.load_kwh:
        return 0.0
    return whole.net_present_cost - other.net_present_cost


def are_sound(case: Case, run: Operation, unmet_limit: float) -> Bools:
    """Tell which designs serve the load and hold the reserve, within a share of the load, and can start motors."""
    serve = run.yearly.shortage_kwh <= (unmet_limit + UNMET_TOLERANCE) * case.year.load_kwh
    return serve & start_motors(case, run.designs)


def _system(case: Case, offer: TurbineOffer, turbine_kw: Floats, run: Operation) -> System:
    wind_kw, solar_kw = turbine_kw * run.designs.turbine_count[0], case.panel_kw * run.designs.solar_kw[0]
    costs = yearly_costs(case, offer, run)
    return System(run, wind_kw, solar_kw, costs, float(net_present_cost(case, costs)[0]))
