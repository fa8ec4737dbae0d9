"""Prices in USD, each with the year that it was true in."""

from typing import Annotated

from pydantic import Field

from reachbay.core.model.fields import NonNegative, Number, Share, declare
from reachbay.core.model.lifecycle.operation import Year
from reachbay.core.model.record import Record

YearlyRate = Annotated[Number, Field(ge=-0.5, le=1)]


class Prices(Record):
    inflation: YearlyRate = declare(
        "Inflation", "Raises every price from its price year; 0.02 is 2 %.", unit="per year", default=0.02
    )
    discount_rate: YearlyRate = declare(
        "Discount rate", "For the net present value; 0.07 is 7 %.", unit="per year", default=0.07
    )
    aircraft: NonNegative = declare("Aircraft", "Paid on entry into service.", unit="USD", default=50e6)
    aircraft_year: Year = declare("Aircraft price year", default=2008)
    economy_ticket: NonNegative = declare("Economy ticket", unit="USD", default=111.0)
    business_ticket: NonNegative = declare("Business ticket", unit="USD", default=334.0)
    ticket_year: Year = declare("Ticket price year", default=2008)
    labour_rate: NonNegative = declare("Labour", "For one man-hour (MH).", unit="USD/MH", default=70.0)
    labour_year: Year = declare("Labour price year", default=2009)
    material_year: Year = declare(
        "Material price year", "Also of spares, events and locations.", default=2009, assumed=True
    )
    delay: NonNegative = declare("Delay", "For each passenger and minute.", unit="USD/min", default=0.63)
    delay_year: Year = declare("Delay price year", default=2009)
    fuel: NonNegative = declare("Fuel", "For one US gallon.", unit="USD/gal", default=2.49)
    fuel_year: Year = declare("Fuel price year", default=2013)
    fuel_trend: YearlyRate | None = declare(
        "Fuel trend", "Replaces inflation for fuel.", unit="per year", default=None, blank="inflation"
    )
    fuel_density: Annotated[Number, Field(ge=0.01, le=100)] = declare(
        "Fuel density", "The mass of one US gallon.", unit="kg/gal", default=3.03, assumed=True
    )
    crew: NonNegative = declare(
        "Crew", "For each flight hour (FH), at the first year's prices.", unit="USD/FH", default=0.0
    )
    fees: NonNegative = declare(
        "Fees", "For each flight cycle (FC), at the first year's prices.", unit="USD/FC", default=0.0
    )
    tax_rate: Share = declare("Tax", "The share of each year's surplus that is paid as tax.", default=0.0)
