"""Federal tax rules for three kinds of farm, as they stood on a date.

A preset holds no income tax rate and no grant, since those are the farm's own facts.
"""

from dataclasses import dataclass, replace
from datetime import date

from xlcalc.finance.cash_flow import Project
from xlcalc.finance.depreciation import DECLINING_BALANCE, Depreciation


@dataclass(frozen=True)
class TaxPreset:
    """The fields after ``sources`` are those of ``Project``."""

    name: str
    country: str
    """Its ISO code."""
    checked_on: date
    who_qualifies: str
    until: str
    in_service_by: date
    """The last day on which a new project can enter service and still get every figure here."""
    limits_sellers: bool
    """Depreciation is limited to the project's income where the energy is mainly for sale."""
    sources: str
    tax_credit_rate: float
    credit_basis_reduction: float
    credit_basis_year: int
    grant_is_taxable: bool
    depreciation: Depreciation

    def applied_to(self, project: Project, mainly_for_sale: bool = False) -> Project:
        """The project under these rules."""
        return replace(
            project,
            tax_credit_rate=self.tax_credit_rate,
            credit_basis_reduction=self.credit_basis_reduction,
            credit_basis_year=self.credit_basis_year,
            grant_is_taxable=self.grant_is_taxable,
            depreciation=replace(self.depreciation, limited_to_income=self.limits_sellers and mainly_for_sale),
        )


def is_mainly_for_sale(made_kwh: float, farm_use_kwh: float, sells_all: bool) -> bool:
    """Whether Canada's limit on depreciation should be assumed.

    The Canada Revenue Agency lifts it when the farm uses more than half as much as is generated (interpretation
    2011-0396841E5). It said so of one Ontario programme that bought all output, but applied the limit under another
    (2009-034172), so a farm that sells all is taken to be limited.
    """
    return sells_all or farm_use_kwh <= made_kwh / 2


_CHECKED_ON = date(2026, 12, 20)
_CLASS_43_1 = Depreciation(DECLINING_BALANCE, rate=0.3, first_year_writeoff=1.0)
_CANADIAN_LIMIT = "Where the energy is mainly for sale, depreciation is limited to the project's income."
_CANADIAN_WRITEOFF = "The write-off is 100% if in use before 2030, 75% in 2030 and 2031, and 55% in 2032 and 2033."
_CANADIAN_REGULATIONS = "Income Tax Regulations 1100(2) and (24) to (26), class 43.1"

CANADIAN_CORPORATION = TaxPreset(
    name="Canadian corporation",
    country="CA",
    checked_on=_CHECKED_ON,
    who_qualifies=(
        "A taxable Canadian corporation that buys new equipment. The refundable credit is 30% only if it elects to "
        f"meet the wage and apprenticeship rules, and otherwise 20%. {_CANADIAN_LIMIT}"
    ),
    until=f"{_CANADIAN_WRITEOFF} The credit is whole through 2033, and 15% in 2034.",
    in_service_by=date(2029, 12, 31),
    limits_sellers=True,
    sources=f"Income Tax Act 127.45 and 127.46; {_CANADIAN_REGULATIONS}; CRA interpretation 2024-1027501E5.",
    tax_credit_rate=0.3,
    credit_basis_reduction=1.0,
    credit_basis_year=2,
    grant_is_taxable=False,
    depreciation=_CLASS_43_1,
)
CANADIAN_INDIVIDUAL = replace(
    CANADIAN_CORPORATION,
    name="Canadian individual",
    who_qualifies=(
        "A sole proprietor, for equipment that serves the farm business and not the house. Individuals do not get the "
        f"Clean Technology credit. {_CANADIAN_LIMIT}"
    ),
    until=_CANADIAN_WRITEOFF,
    sources=f"Income Tax Act 127.45; {_CANADIAN_REGULATIONS}; CRA interpretation 2011-0396841E5.",
    tax_credit_rate=0.0,
)
US_FARM = TaxPreset(
    name="US farm",
    country="US",
    checked_on=_CHECKED_ON,
    who_qualifies=(
        "A farm business with a new system under 1 MW that meets the limits on foreign suppliers, and with enough "
        "federal tax to use the credit. It may take this credit or the production credit, not both. A REAP grant is "
        "taxable, and is not assumed."
    ),
    until="Wind and solar begun after 4 July 2026 must be in service by 31 December 2027 to get either credit.",
    in_service_by=date(2027, 12, 31),
    limits_sellers=False,
    sources="Internal Revenue Code 48E, 45Y, 50(c), 168(e)(3)(B) and 168(k), as amended by Public Law 119-21.",
    tax_credit_rate=0.3,
    credit_basis_reduction=0.5,
    credit_basis_year=1,
    grant_is_taxable=True,
    depreciation=Depreciation("MACRS 5-year", first_year_writeoff=1.0),
)
PRESETS = {preset.name: preset for preset in (CANADIAN_CORPORATION, CANADIAN_INDIVIDUAL, US_FARM)}
